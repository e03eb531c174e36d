"""Which project a new file belongs to.

Other scores start a new project, the same scores open the existing one, and anything else stays in the open project.
"""

import hashlib
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any

from dagviz.formats.work_file import Slot, StoredFile
from dagviz.model.verdicts import now
from dagviz.projects.project import Project, create, current, delete, digests_of, projects_of, short_hash, update
from dagviz.projects.store import Store, transaction


@dataclass(frozen=True)
class NewFile:
    name: str
    content: bytes = field(repr=False)

    @cached_property
    def stored(self) -> StoredFile:
        return StoredFile(self.name, hashlib.sha256(self.content).hexdigest(), len(self.content))


def alias_of(scores: Slot) -> str:
    """Return a key for some files' content, which does not depend on their names or their order."""
    return short_hash(sorted(digests_of([scores])))


def alias_by_name(name: str) -> str:
    """Return a key for a file's name. A work file of version 1 says only what its scores' file was called."""
    return f"named {name}"


def with_scores(store: Store, browser: str, scores: Slot) -> Project | None:
    """Return the project that has these score files, or else one that had them before more were added."""
    alias = alias_of(scores)
    found = [each for each in projects_of(store, browser) if alias in each.aliases and "scores" in each.slots]
    found = [each for each in found if digests_of([scores]) <= digests_of([each.slots["scores"]])]
    return min(found, key=lambda each: alias_of(each.slots["scores"]) != alias, default=None)


def load(
    store: Store, browser: str, project: Project | None, slot: str, files: Sequence[NewFile], adding: bool = False
) -> Project:
    """Take files into a slot while `project` is open, and return the project that they belong to."""
    given = Slot(tuple(dict.fromkeys(file.stored for file in files)))  # hashed before the store is locked
    project = _load(store, browser, project, slot, given, {file.stored.digest: file.content for file in files}, adding)
    store.settle_files()
    return project


@transaction
def _load(
    store: Store,
    browser: str,
    project: Project | None,
    slot: str,
    given: Slot,
    contents: Mapping[str, bytes],
    adding: bool,
) -> Project:
    project = project and current(store, project)
    old, new_project = project.slots.get(slot) if project else None, slot == "scores"
    if old and adding:
        # A file of the same name takes the old one's place. For scores that makes a new project, because the same
        # target's name may now stand for another protein.
        names = {file.name for file in given.files if file not in old.files}
        kept = [file for file in old.files if file.name not in names]
        given = Slot((*kept, *(file for file in given.files if file.digest not in digests_of([Slot(tuple(kept))]))))
        given, new_project = replace(old, files=given.files), new_project and len(kept) < len(old.files)
    if new_project:
        project = _open_scores(store, browser, project, given)
    elif not (old and not adding and digests_of([old]) == digests_of([given])):
        project = set_slot(store, project or create(store, browser), slot, given)
    assert project
    for digest, content in contents.items():
        store.add_content(project.id, digest, content)
    return project


def _open_scores(store: Store, browser: str, before: Project | None, scores: Slot) -> Project:
    waiting = (each for each in projects_of(store, browser) if alias_by_name(scores.name) in each.aliases)
    project = with_scores(store, browser, scores)
    is_new = project is None
    if project is None:
        project = next(waiting, None) or create(store, browser)
        project = set_slot(store, update(store, project, aliases=(), created=now()), "scores", scores)
    if before is None or before.id == project.id:
        return update(store, project)

    # People often load the ontology or the annotations first. Files that did not fit the project which was open were
    # meant for these scores, so they move here, and that project gets back what it had.
    is_draft = not before.readable and not has_work(store, before)
    strays = {
        name: slot
        for name, slot in before.slots.items()
        if name != "scores" and slot != before.readable.get(name) and (before.readable or is_draft)
    }
    inherited = {"ontology": before.slots["ontology"]} if is_new and "ontology" in before.slots else {}
    for name, slot in (inherited | strays).items():
        if name not in project.slots or digests_of([slot]) != digests_of([project.slots[name]]):
            project = set_slot(store, project, name, slot)
    for digest in digests_of(project.slots.values()):
        sql = "INSERT OR IGNORE INTO contents SELECT ?, digest FROM contents WHERE project = ? AND digest = ?"
        store.execute(sql, project.id, before.id, digest)
    if is_draft:
        delete(store, before)
    elif before.readable:
        update(store, before, slots=before.readable, used=before.used)
    return update(store, project)


def supply(store: Store, project: Project, file: NewFile) -> None:
    """Give a project the content of a file that it names. Other content is ignored."""
    if file.stored.digest in digests_of(project.slots.values()):
        store.run(lambda: store.add_content(project.id, file.stored.digest, file.content), writing=True)
        store.settle_files()


def has_work(store: Store, project: Project) -> bool:
    """Whether the project holds anything that its files alone would not bring back."""
    rows = (
        store.query(f"SELECT 1 FROM {table} WHERE project = ? LIMIT 1", project.id) for table in ("verdicts", "edits")
    )
    return any(rows) or bool(project.name) or project.gaf != Project("", "").gaf


@transaction
def set_slot(store: Store, project: Project, name: str, slot: Slot | None) -> Project:
    """Put these files into one of the project's slots, or with None empty it."""
    project = current(store, project)
    slots = {**project.slots, name: slot} if slot else {key: each for key, each in project.slots.items() if key != name}
    aliases = (*project.aliases, *([alias_of(slot)] if slot and name == "scores" else []))
    return update(store, project, slots=slots, aliases=tuple(dict.fromkeys(aliases)))


@transaction
def set_options(store: Store, project: Project, name: str, options: Mapping[str, Any]) -> None:
    """Change how a slot's files are read. An option that is None goes back to being recognised."""
    if slot := current(store, project).slots.get(name):
        chosen = {option: value for option, value in {**slot.options, **options}.items() if value is not None}
        set_slot(store, project, name, replace(slot, options=chosen))


def listed_projects(store: Store, browser: str) -> list[Project]:
    """Return the projects worth listing. An example that was only looked at is not one."""
    return [each for each in projects_of(store, browser) if each.slots or has_work(store, each)]
