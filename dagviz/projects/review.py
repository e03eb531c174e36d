"""A project's verdicts, and the history that lets each change be undone."""

import json
import secrets
from collections.abc import Collection, Container, Iterable, Sequence
from dataclasses import asdict, replace
from typing import Any, NamedTuple

from dagviz.model.errors import DagvizError, plural
from dagviz.model.verdicts import UNDECIDED, Merge, Verdict, merge, now
from dagviz.projects.project import Project, current, projects_of, update
from dagviz.projects.store import Store, transaction

STEPS_KEPT = 1_000
# The states of a step. An undone step is dropped by the next change, and can then not be redone.
DONE, UNDONE, DROPPED = "done", "undone", "dropped"


class Change(NamedTuple):
    target: str
    call: str
    before: Verdict | None
    after: Verdict | None


class Step(NamedTuple):
    """The changes that one undo takes back."""

    id: str  # chosen by the browser, so that a message which is sent twice counts once
    words: str  # such as "the verdict on DNA binding"
    size: int  # how many verdicts it changed
    first: Change


class Progress(NamedTuple):
    verdicts: int
    targets: int  # that have a verdict
    comments: int

    def __str__(self) -> str:
        parts = [f"{plural(self.verdicts, 'verdict')} on {plural(self.targets, 'target')}"] if self.verdicts else []
        return ", ".join(parts + ([plural(self.comments, "comment")] if self.comments else [])) or "no verdicts"


def verdicts_of(store: Store, project: Project, target: str | None = None, cleared: bool = False) -> list[Verdict]:
    """Return the verdicts and comments. Cleared ones are stored too, so that an older work file cannot revive them."""
    condition, values = ("", []) if target is None else ("AND target = ?", [target])
    condition += "" if cleared else " AND (decided OR commented)"
    rows = store.query(f"SELECT record FROM verdicts WHERE project = ? {condition} ORDER BY rowid", project.id, *values)
    return [Verdict(**record) for (record,) in rows]


def decided_calls(store: Store, project: Project) -> set[tuple[str, str]]:
    return set(store.query("SELECT target, call FROM verdicts WHERE project = ? AND decided", project.id))


def reviewed_targets(store: Store, project: Project) -> list[str]:
    sql = "SELECT DISTINCT target FROM verdicts WHERE project = ? AND (decided OR commented)"
    return [target for (target,) in store.query(sql, project.id)]


def progress_of(store: Store, project: Project) -> Progress:
    counts = "total(decided), count(DISTINCT CASE WHEN decided THEN target END), total(commented)"
    return Progress(*map(int, store.query(f"SELECT {counts} FROM verdicts WHERE project = ?", project.id)[0]))


@transaction
def decide(store: Store, project: Project, step: str, new: Verdict) -> None:
    """Give, swap or clear a verdict. The call's comment stays."""
    old = _verdict_on(store, project, new.target, new.call) or new
    _change(store, project, step, f"the verdict on {new.name}", [replace(new, comment=old.comment)])


@transaction
def comment(store: Store, project: Project, step: str, new: Verdict, was: str) -> bool:
    """Change a comment that read `was`. If another tab has changed it since, keep both texts and return True."""
    old = _verdict_on(store, project, new.target, new.call) or replace(new, verdict=UNDECIDED, comment=was)
    changed, crossed = replace(old, comment=new.comment, time=new.time), old.comment not in (was, new.comment)
    changed = changed.keeping_comment(old) if crossed else changed
    return _change(store, project, step, f"the comment on {new.name}", [changed]) and crossed


@transaction
def bring_in(store: Store, project: Project, verdicts: Iterable[Verdict], words: str) -> Merge:
    """Add verdicts from a work file. Where the project has one on the same call, the newer stays."""
    held = {each.key: each for each in verdicts_of(store, project, cleared=True)}
    merged = merge(held, verdicts)
    taken = [*merged.added, *(each.keeping_comment(held[each.key]) for each in merged.newer)]
    _change(store, project, secrets.token_hex(8), words, taken)
    return merged


@transaction
def overrule(store: Store, project: Project, verdicts: Iterable[Verdict], words: str) -> None:
    """Take these verdicts although the project's own are newer. Both comments are kept."""
    pairs = ((each, _verdict_on(store, project, each.target, each.call) or each) for each in verdicts)
    taken = [replace(new, time=now()).keeping_comment(old) for new, old in pairs]
    _change(store, project, secrets.token_hex(8), words, taken)


def on_offer(
    store: Store, project: Project, targets: Container[str], terms: Container[str]
) -> list[tuple[Project, list[Verdict]]]:
    """Return the earlier projects' verdicts on targets of the same name, for calls that have none here."""
    offers = []
    for other in [] if project.example else projects_of(store, project.browser):
        # A project that has never been read came from a work file, so it is earlier work whatever its date.
        is_earlier = other.created < project.created or not other.readable
        if other.example or other.id in (project.id, *project.offered) or not is_earlier:
            continue
        if shared := [target for target in reviewed_targets(store, other) if target in targets]:
            here = set(store.query("SELECT target, call FROM verdicts WHERE project = ?", project.id))
            theirs = (each for target in shared for each in verdicts_of(store, other, target))
            if new := [each for each in theirs if each.call in terms and (each.target, each.call) not in here]:
                offers.append((other, new))
    return offers


@transaction
def answer_offer(store: Store, project: Project, others: Collection[Project], verdicts: Sequence[Verdict] = ()) -> None:
    """Copy these verdicts, if any, and stop offering those of the `others`."""
    here = {each.key for each in verdicts_of(store, project)}
    words = "copying from another project"
    _change(store, project, secrets.token_hex(8), words, [each for each in verdicts if each.key not in here])
    update(store, project, offered=(*current(store, project).offered, *(each.id for each in others)))


def next_steps(store: Store, project: Project, state: str, count: int) -> list[Step]:
    """Return the steps that undo (for DONE) or redo (for UNDONE) would take, the first of them first."""
    order = "DESC" if state == DONE else "ASC"
    sql = f"SELECT id, words, size, first FROM history WHERE project = ? AND state = ? ORDER BY number {order} LIMIT ?"
    rows = store.query(sql, project.id, state, count)
    return [Step(id, words, size, _parse_change(*first)) for id, words, size, first in rows]


def _parse_change(target: str, call: str, *records: dict[str, Any] | None) -> Change:
    return Change(target, call, *(Verdict(**record) if record else None for record in records))


@transaction
def turn(store: Store, project: Project, id: str, undoing: bool) -> Step | None:
    """Undo or redo the step with this id, and return it. Return None if that has been done already."""
    before, after = (DONE, UNDONE) if undoing else (UNDONE, DONE)
    if not store.query("SELECT 1 FROM history WHERE project = ? AND id = ? AND state = ?", project.id, id, before):
        return None
    (step,) = next_steps(store, project, before, 1)
    if step.id != id:
        word = "undone" if undoing else "redone"
        raise DagvizError(
            f"Nothing was {word}, because another tab has changed {step.words} since. Look, and try again."
        )
    update(store, project)
    ((changes,),) = store.query("SELECT changes FROM history WHERE project = ? AND id = ?", project.id, id)
    for change in (_parse_change(*each) for each in (reversed(changes) if undoing else changes)):
        _put(store, project, change.target, change.call, change.before if undoing else change.after)
    store.execute("UPDATE history SET state = ? WHERE project = ? AND id = ?", after, project.id, id)
    return step


def _verdict_on(store: Store, project: Project, target: str, call: str) -> Verdict | None:
    rows = store.query(
        "SELECT record FROM verdicts WHERE project = ? AND target = ? AND call = ?", project.id, target, call
    )
    return Verdict(**rows[0][0]) if rows else None


def _change(store: Store, project: Project, id: str, words: str, verdicts: Sequence[Verdict]) -> bool:
    """Store the verdicts as one step, and return True, unless the history has that step already."""
    if not verdicts or store.query("SELECT 1 FROM history WHERE project = ? AND id = ?", project.id, id):
        return False
    update(store, project)
    changes = []
    for verdict in (replace(each, data=project.data) for each in verdicts):
        changes.append(
            (verdict.target, verdict.call, _verdict_on(store, project, verdict.target, verdict.call), verdict)
        )
        _put(store, project, verdict.target, verdict.call, verdict)
    sql = "UPDATE history SET state = ?, changes = '[]' WHERE project = ? AND state = ?"
    store.execute(sql, DROPPED, project.id, UNDONE)
    sql = "INSERT INTO history VALUES (NULL, ?, ?, ?, ?, ?, ?, ?)"
    first, every = (json.dumps(each, default=asdict) for each in (changes[0], changes))
    store.execute(sql, project.id, id, DONE, words, len(changes), first, every)
    oldest = "SELECT number FROM history WHERE project = ?1 ORDER BY number DESC LIMIT 1 OFFSET ?2"
    store.execute(f"DELETE FROM history WHERE project = ?1 AND number <= ({oldest})", project.id, STEPS_KEPT)
    return True


def _put(store: Store, project: Project, target: str, call: str, verdict: Verdict | None) -> None:
    if verdict is None:
        store.execute("DELETE FROM verdicts WHERE project = ? AND target = ? AND call = ?", project.id, target, call)
        return
    sql = """INSERT INTO verdicts VALUES (?1, ?2, ?3, ?4, ?5, ?6)
        ON CONFLICT (project, target, call) DO UPDATE SET decided = ?4, commented = ?5, record = ?6"""
    decided, commented = verdict.verdict != UNDECIDED, bool(verdict.comment)
    store.execute(sql, project.id, target, call, decided, commented, json.dumps(asdict(verdict)))
