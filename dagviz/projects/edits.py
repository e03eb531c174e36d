"""A project's what-if edits. They belong to the very scores that they were made on."""

import json
from collections.abc import Mapping
from typing import NamedTuple
from weakref import WeakKeyDictionary

from dagviz.formats.work_file import SavedEdits
from dagviz.projects.project import Project, short_hash, update
from dagviz.projects.store import Store, transaction
from dagviz.story.trace import Case

Edits = Mapping[str, float]
_checksums = WeakKeyDictionary[Case, str]()


class EditedScores(NamedTuple):
    """Names one target's flat scores in one aspect.

    Another score column gives another checksum, and so has edits of its own. The old ones return with the old column.
    """

    project: Project
    target: str
    checksum: str

    @classmethod
    def of(cls, project: Project, case: Case) -> "EditedScores":
        if case not in _checksums:
            # Sorted by id, because another release of the ontology numbers its terms differently.
            scored = [case.ids[node] for node in case.graph.given.tolist()]
            _checksums[case] = short_hash(sorted(zip(scored, case.given.round(9).tolist(), strict=True)))
        return cls(project, case.target, _checksums[case])


def edits_of(store: Store, scores: EditedScores, set_aside: bool = False) -> Edits:
    """Return the edits in force, or those that a link's edits have displaced."""
    sql = "SELECT scores FROM edits WHERE project = ? AND target = ? AND checksum = ? AND set_aside = ?"
    rows = store.query(sql, scores.project.id, scores.target, scores.checksum, set_aside)
    return rows[0][0] if rows else {}


def all_edits(store: Store, project: Project) -> list[SavedEdits]:
    rows = store.query("SELECT target, checksum, set_aside, scores FROM edits WHERE project = ?", project.id)
    return [SavedEdits(target, checksum, bool(aside), scores) for target, checksum, aside, scores in rows]


@transaction
def set_edits(store: Store, scores: EditedScores, edits: Edits, set_aside: bool = False) -> None:
    update(store, scores.project)
    key = scores.project.id, scores.target, scores.checksum, set_aside
    store.execute("DELETE FROM edits WHERE project = ? AND target = ? AND checksum = ? AND set_aside = ?", *key)
    if edits:
        store.execute("INSERT INTO edits VALUES (?, ?, ?, ?, ?)", *key, json.dumps(edits))


@transaction
def edit(store: Store, scores: EditedScores, term: str, score: float | None) -> None:
    """Give a term another flat score, or with None its own again."""
    others = {each: old for each, old in edits_of(store, scores).items() if each != term}
    set_edits(store, scores, others if score is None else others | {term: score})
    # Add the edit to those that were set aside too, so that "Bring back" does not drop it.
    if score is not None and (aside := edits_of(store, scores, set_aside=True)):
        set_edits(store, scores, {**aside, term: score}, set_aside=True)


@transaction
def take_in(store: Store, scores: EditedScores, brought: Edits) -> None:
    """Apply a link's or a work file's edits. The project's own are set aside if they differ, and never lost."""
    own = edits_of(store, scores)
    if not brought.items() <= own.items():
        if not own.items() <= brought.items():
            # If some are set aside already, those in force came from an earlier link, and must not replace them.
            set_edits(store, scores, {**own, **edits_of(store, scores, set_aside=True)}, set_aside=True)
        set_edits(store, scores, brought)


@transaction
def bring_back(store: Store, scores: EditedScores) -> None:
    if aside := edits_of(store, scores, set_aside=True):
        set_edits(store, scores, aside)
        set_edits(store, scores, {}, set_aside=True)
