"""A project: what a user loaded together. Verdicts, what-if edits and GAF details each belong to one."""

from __future__ import annotations

import hashlib
import json
import secrets
from collections.abc import Container, Iterable, Mapping
from dataclasses import asdict, dataclass, field, fields, replace
from typing import Any

from dagviz.formats.bundled import EXAMPLES, OWN
from dagviz.formats.facts import detail_facts, differing
from dagviz.formats.output.gaf_details import Submission
from dagviz.formats.work_file import Slot, parse_slots
from dagviz.model.errors import DagvizError, shorten
from dagviz.model.verdicts import now
from dagviz.projects.store import Store, transaction
from dagviz.projects.times import mark_changed

OWNER = "owner"  # stands for any browser of a personal server's owner, who sees the other browsers' projects too


@dataclass(frozen=True)
class Project:
    """One row of the store, as it was when it was read."""

    id: str
    browser: str  # a hash of the cookie of the browser that it belongs to, or OWNER
    example: str = ""  # the key of a bundled example, which has no files of its own
    name: str = ""  # as the user gave it
    created: str = field(default_factory=now)
    used: str = field(default_factory=now)
    slots: Mapping[str, Slot] = field(default_factory=dict)  # "scores", "ontology", "truth" and so on
    readable: Mapping[str, Slot] = field(default_factory=dict)  # the slots as they last read without an error
    aliases: tuple[str, ...] = ()  # one for each set of score files that opens this project when it is loaded
    gaf: Submission = field(default_factory=Submission)
    place: str = ""  # the target, method and cut-off that were last open, as a link
    offered: tuple[str, ...] = ()  # the projects whose verdicts the user has copied here, or has declined to

    @property
    def title(self) -> str:
        if self.example:
            return self.name or (EXAMPLES[self.example].title if self.example in EXAMPLES else self.example)
        first = self.slots.get("scores") or next(iter(self.slots.values()), None)
        return shorten(self.name or (first.name if first else "New project"))

    @property
    def data(self) -> str:
        return self.example or OWN

    @property
    def file_names(self) -> list[str]:
        return [file.name for slot in scores_first(self.slots) for file in slot.files]

    def lacking(self, digests: Container[str]) -> list[str]:
        """Return the names of its files that are not among these."""
        return [file.name for slot in scores_first(self.slots) for file in slot.files if file.digest not in digests]


COLUMNS = tuple(each.name for each in fields(Project))


def scores_first(slots: Mapping[str, Slot]) -> list[Slot]:
    return [slots[name] for name in sorted(slots, key=lambda name: name != "scores")]


def short_hash(*parts: object) -> str:
    return hashlib.sha256(json.dumps(parts).encode()).hexdigest()[:12]


def example_id(browser: str, example: str) -> str:
    return short_hash(browser, example)


def example_project(store: Store, browser: str, example: str) -> Project:
    """Return a browser's project for a bundled example. It gets a row in the store when it is first changed."""
    project = Project(example_id(browser, example), browser, example)
    return next(iter(_select(store, "WHERE id = ?", project.id)), project)


def find(store: Store, browser: str, id: str | None) -> Project | None:
    """Return the project with this id, if this browser may see it."""
    if example := next((name for name in EXAMPLES if example_id(browser, name) == id), None):
        return example_project(store, browser, example)
    return next(iter(_select(store, "WHERE id = ? AND ? IN (browser, ?)", id, browser, OWNER)), None)


def projects_of(store: Store, browser: str) -> list[Project]:
    """Return the projects that a browser may see. The one that was last used comes first."""
    return _select(store, "WHERE ? IN (browser, ?) ORDER BY used DESC, rowid DESC", browser, OWNER)


def current(store: Store, project: Project) -> Project:
    """Read a project again, since another tab or another server may have changed it."""
    if found := find(store, project.browser, project.id):
        return found
    raise DagvizError(f"The project {project.title} has been deleted.")


@transaction
def create(store: Store, /, browser: str, **values: Any) -> Project:
    project = Project(secrets.token_hex(6), browser, **values)
    _insert(store, project)
    return project


@transaction
def update(store: Store, /, project: Project, **values: Any) -> Project:
    """Change these fields, and note that the project was used now. A file that is no longer named is let go."""
    project = replace(current(store, project), **(values := {"used": now(), **values}))
    _insert(store, project)
    changes = ", ".join(f"{name} = ?" for name in values)
    store.execute(f"UPDATE projects SET {changes} WHERE id = ?", *map(_json, values.values()), project.id)
    if values.keys() & {"slots", "readable"}:
        for digest in store.digests_of(project.id) - digests_of([*project.slots.values(), *project.readable.values()]):
            store.execute("DELETE FROM contents WHERE project = ? AND digest = ?", project.id, digest)
    return project


@transaction
def set_gaf_detail(store: Store, project: Project, name: str, text: str, target: str = "", term: str = "") -> None:
    before = current(store, project).gaf
    after = update(store, project, gaf=before.answered(name, text, target, term)).gaf
    mark_changed(store, project.id, differing(detail_facts(before), detail_facts(after)))


@transaction
def delete(store: Store, project: Project) -> None:
    """Delete a project with all that belongs to it. `Store.settle_files` then removes its files."""
    store.execute("DELETE FROM projects WHERE id = ?", project.id)


def digests_of(slots: Iterable[Slot]) -> set[str]:
    return {file.digest for slot in slots for file in slot.files}


def _insert(store: Store, project: Project) -> None:
    values = [project.id, project.browser, project.example, *(_json(getattr(project, name)) for name in COLUMNS[3:])]
    store.execute(f"INSERT OR IGNORE INTO projects VALUES ({', '.join('?' * len(values))})", *values)


def _json(value: object) -> str:
    return json.dumps(value, default=asdict)


def _select(store: Store, condition: str, *values: object) -> list[Project]:
    parsers: dict[str, Any] = {"slots": parse_slots, "readable": parse_slots, "aliases": tuple, "offered": tuple}
    parsers["gaf"] = Submission.parse
    projects = []
    for row in store.query(f"SELECT {', '.join(COLUMNS)} FROM projects {condition}", *values):
        rest = {name: parsers.get(name, str)(value) for name, value in zip(COLUMNS[3:], row[3:], strict=True)}
        projects.append(Project(row[0], row[1], row[2], **rest))
    return projects
