"""Which project a new file belongs to.

Other scores start a new project, and the same scores open the existing one. Any other file stays in the open project,
unless it would take the place of a file that work has been done on. Then it starts a new project too.
"""

import hashlib
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any

from dagviz.formats.facts import OPTION, Fact
from dagviz.formats.work_file import ALWAYS_ADDED, Slot, StoredFile
from dagviz.model.verdicts import now
from dagviz.projects.project import Project, create, current, delete, digests_of, projects_of, short_hash, update
from dagviz.projects.store import Store, transaction
from dagviz.projects.times import mark_changed

Slots = Mapping[str, Slot | None]  # None empties a slot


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


def with_scores(store: Store, browser: str, scores: Slot) -> list[Project]:
    """Return the projects that have these score files, or had them before more were added. The best comes first."""
    alias = alias_of(scores)
    found = [each for each in projects_of(store, browser) if alias in each.aliases and "scores" in each.slots]
    found = [each for each in found if digests_of([scores]) <= digests_of([each.slots["scores"]])]
    return sorted(found, key=lambda each: (alias_of(each.slots["scores"]) != alias, each.browser != browser))


def replaced(project: Project, slots: Slots) -> list[str]:
    """Return the names of the files that the project would lose if it were given these slots."""
    held, lost = project.readable or project.slots, []
    for name, slot in slots.items():
        if name in held:
            lost += [file.name for file in held[name].files if not slot or file.digest not in digests_of([slot])]
        elif slot and name == "ontology" and project.readable:
            lost.append("the bundled ontology")
    return lost


def joined(project: Project, whole: Mapping[str, Slot]) -> Slots:
    """Return what a project's slots become with a whole set of files, such as a work file's or the command line's.

    A set that has scores and no ontology is on a bundled one.
    """
    slots: dict[str, Slot | None] = {"ontology": None} if "scores" in whole else {}
    for name, given in whole.items():
        held = project.slots.get(name)
        if held and digests_of([given]) <= digests_of([held]):
            slots[name] = replace(held, names={**given.names, **held.names})
        else:
            slots[name] = _with_more_files(held, given) if held and name in ALWAYS_ADDED else given
    return slots


def _with_more_files(held: Slot, given: Slot) -> Slot:
    """Return a slot with more files. A file of the same name, or the same short name, takes the old one's place."""
    new = [file for file in given.files if file.digest not in digests_of([held])]
    names, short_names = {file.name for file in new}, {given.names.get(file.digest) for file in new} - {None}
    kept = [file for file in held.files if file.name not in names and held.names.get(file.digest) not in short_names]
    return Slot((*kept, *new), held.options, {**given.names, **held.names}, held.is_current)


def load(
    store: Store,
    browser: str,
    project: Project | None,
    slot: str,
    files: Sequence[NewFile],
    adding: bool = False,
    inheriting: bool = True,
) -> Project:
    """Take files into a slot while `project` is open, and return the project that they belong to.

    Unless `inheriting` is false, a new project takes over the open one's ontology.
    """
    given = Slot(tuple(dict.fromkeys(file.stored for file in files)))  # hashed before the store is locked
    contents = {file.stored.digest: file.content for file in files}

    def place() -> Project:
        before = project and current(store, project)
        old = before.slots.get(slot) if before else None
        new = _with_more_files(old, given) if old and adding else given
        # Where scores are replaced, the same target's name may now stand for another protein.
        if slot == "scores" and not (old and adding and digests_of([old]) <= digests_of([new])):
            return _open_scores(store, browser, before, new, contents, inheriting)
        new = old if old and digests_of([old]) == digests_of([new]) else new
        if before and not (replaced(before, {slot: new}) and has_work(store, before)):
            return put_slots(store, browser, before, {slot: new}, contents)
        inherited = {"ontology": before.slots.get("ontology")} if before else {}
        return put_slots(store, browser, create(store, browser), {**inherited, slot: new}, contents, before)

    placed = store.run(place, writing=True)
    store.settle_files()
    return placed


def _open_scores(
    store: Store, browser: str, before: Project | None, scores: Slot, contents: Mapping[str, bytes], inheriting: bool
) -> Project:
    # People often load the ontology or the annotations first. Files that did not fit the project which was open were
    # meant for these scores, so they move with them, and that project gets back what it had.
    is_draft = bool(before and not before.readable and not has_work(store, before))
    moving = {
        name: slot
        for name, slot in (before.slots.items() if before and (before.readable or is_draft) else ())
        if before and name != "scores" and slot != before.readable.get(name) and (inheriting or name != "ontology")
    }
    same_scores = with_scores(store, browser, scores)
    project = next((each for each in same_scores if not (replaced(each, moving) and has_work(store, each))), None)
    if before and project and before.id == project.id:
        return put_slots(store, browser, project, {}, contents)
    slots: dict[str, Slot | None] = {}
    if project is None:
        waiting = (each for each in projects_of(store, browser) if alias_by_name(scores.name) in each.aliases)
        project = update(store, next(waiting, None) or create(store, browser), aliases=(), created=now())
        slots = {"scores": scores}
        if before and inheriting and "ontology" in before.slots:
            slots["ontology"] = before.slots["ontology"]
    for name, slot in moving.items():
        if name not in project.slots or digests_of([slot]) != digests_of([project.slots[name]]):
            slots[name] = slot
    project = put_slots(store, browser, project, slots, contents, before)
    if before and before.id != project.id and is_draft:
        delete(store, before)
    elif before and before.id != project.id and before.readable:
        update(store, before, slots=before.readable, used=before.used)
    return update(store, project)


@transaction
def put_slots(
    store: Store,
    browser: str,
    project: Project,
    slots: Slots,
    contents: Mapping[str, bytes] = {},
    source: Project | None = None,
) -> Project:
    """Give a project these slots, and its files their content: from `contents`, or else from the project `source`."""
    project = update(store, project)
    had = digests_of(project.slots.values()) & store.digests_of(project.id)
    for name, slot in slots.items():
        project = set_slot(store, project, name, slot)
    named = digests_of(project.slots.values())
    for digest in named & contents.keys():
        store.add_content(project.id, digest, contents[digest])
    for digest in named & store.digests_of(source.id) if source else ():
        store.execute("INSERT OR IGNORE INTO contents VALUES (?, ?)", project.id, digest)
    # A guest must not see the owner's files, so a guest's project becomes the owner's when the owner adds one.
    if project.browser != browser and named - had:
        store.execute("UPDATE projects SET browser = ? WHERE id = ?", browser, project.id)
        project = replace(project, browser=browser)
    return project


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
        changed = (option for option in options if slot.options.get(option) != chosen.get(option))
        mark_changed(store, project.id, (Fact(OPTION, option, name) for option in changed))


def listed_projects(store: Store, browser: str) -> list[Project]:
    """Return the projects worth listing. An example that was only looked at is not one."""
    return [each for each in projects_of(store, browser) if each.slots or has_work(store, each)]
