"""The files named on the command line, or the data given to `dagviz.show`.

All who may see them share their scores, and each gets a project.
"""

import hashlib
import json
from collections.abc import Mapping, Sequence
from contextlib import suppress
from dataclasses import replace
from functools import cache
from pathlib import Path
from typing import Any, NamedTuple

from dagviz.formats.bundled import ONTOLOGIES
from dagviz.formats.work_file import Slot, StoredFile, options_from
from dagviz.model.scores import Scores
from dagviz.projects import files, project
from dagviz.projects.names import names_of
from dagviz.projects.project import OWNER, Project, digests_of
from dagviz.projects.reading import bring_up_to_date
from dagviz.projects.store import Store, transaction
from dagviz.server.budget import MB, NoRoom
from dagviz.server.settings import UPLOAD_SIZE
from dagviz.server.workspace import Workspace
from dagviz.view.dataset import Dataset
from dagviz.view.origin import origin_of

NamedPaths = Sequence[tuple[str, str]]


class Served(NamedTuple):
    dataset: Dataset
    slots: Mapping[str, Slot]
    paths: Mapping[str, Path]  # by the files' digests
    is_from_memory: bool = False


@cache
def served() -> list[Served]:
    """Holds the command line's files, if there are any."""
    return []


def serve(
    dataset: Dataset, ontology: str, named: Mapping[str, NamedPaths], truth: str | None, flags: Mapping[str, Any]
) -> None:
    """Describe the files and their flags as a project's slots. `dataset` is what they were read as.

    `named` has the files of the scores, the other predictors and the results, each with its name if it was given one.
    """
    paths: dict[str, Path] = {}

    def stored(path: Path) -> StoredFile:
        if not path.is_file():
            return _without_a_file("stdin" if path.name == "-" else path.name, dataset.flat)
        with path.open("rb") as file:
            name = hashlib.file_digest(file, "sha256").hexdigest()
        paths[name] = path.absolute()
        return StoredFile(path.name, name, path.stat().st_size)

    def slot(names: Sequence[str], options: Mapping[str, Any]) -> Slot:
        chosen = {name: value for name, value in options.items() if value is not None}
        return Slot(tuple(stored(Path(name)) for name in names), chosen)

    options, slots = options_from(flags, "scores"), {}
    if ontology in ONTOLOGIES:
        options["bundled"] = ontology
    elif Path(ontology).exists():
        slots["ontology"], options["relations"] = slot([ontology], options_from(flags, "ontology")), None
    for role, pairs in ((role, pairs) for role, pairs in named.items() if pairs):
        plain = slot([path for _, path in pairs], options if role == "scores" else {})
        names = {file.digest: name for file, (name, _) in zip(plain.files, pairs, strict=True) if name}
        slots[role] = replace(plain, names=names)
    if truth:
        slots["truth"] = slot([truth], options_from(flags, "truth"))
    origin = origin_of(slots, names_of(slots, dataset.flat.source), dataset.flat)
    served()[:] = [Served(replace(dataset, origin=origin), slots, paths)]


def serve_from_memory(dataset: Dataset) -> None:
    served()[:] = [Served(dataset, {"scores": Slot((_without_a_file(dataset.title, dataset.flat),))}, {}, True)]


def _without_a_file(name: str, flat: Scores) -> StoredFile:
    """Describe scores from a pipe or from memory. They have no file to hash, so their values are hashed."""
    digest = hashlib.sha256(repr(flat.targets).encode() + flat.terms.tobytes() + flat.values.tobytes())
    return StoredFile(name, digest.hexdigest(), 0)


def forget_if_unused(store: Store) -> None:
    """Delete the project of scores from memory, unless it has verdicts, edits or files that were added."""
    for each in files.with_scores(store, OWNER, served()[0].slots["scores"]):
        if not files.has_work(store, each) and not store.digests_of(each.id):
            project.delete(store, each)
    store.settle_files()


def served_project(store: Store, workspace: Workspace) -> Project:
    """Return this browser's project for the files. It is the one that they had last time, if there is one."""
    slots, paths = served()[0].slots, served()[0].paths
    if (saved := project.find(store, workspace.browser, workspace.served)) and _is_as_served(saved):
        return saved
    for each in files.with_scores(store, workspace.browser, slots["scores"]):
        bring_up_to_date(store, each)  # so that its options can be compared with the flags
    saved = _project_for(store, workspace.browser, slots)
    workspace.served = saved.id
    # With a copy in the store, the project also opens when the server is started without these files.
    # A host's files are not copied, since a visitor could then download the columns that were not served.
    for digest, path in paths.items() if store.folder and workspace.browser == OWNER else ():
        with suppress(OSError, NoRoom):
            if path.stat().st_size <= UPLOAD_SIZE * MB and not store.content(saved.id, digest):
                file = files.NewFile(path.name, path.read_bytes())
                saved = files.put_slots(store, OWNER, saved, {}, {file.stored.digest: file.content})
                store.settle_files()
    return saved


def is_shown_as_served(store: Store, saved: Project) -> bool:
    """Whether the command line's files stand for the project. A review with further files is read from the store."""
    has_more = saved.slots.keys() - served()[0].slots.keys() and not saved.lacking(store.digests_of(saved.id))
    return _is_as_served(saved) and not (has_more and files.has_work(store, saved))


def _is_as_served(saved: Project) -> bool:
    """Whether a project could be given the command line's files without losing one, and reads them the same way."""
    slots = served()[0].slots
    if files.replaced(saved, files.joined(saved, slots)):
        return False
    return all(_options(saved.slots[name]) == _options(slots[name]) for name in slots.keys() & saved.slots.keys())


def _options(slot: Slot) -> str:
    return json.dumps(slot.options, sort_keys=True)  # as stored, where a tuple has become a list


@transaction
def _project_for(store: Store, browser: str, slots: Mapping[str, Slot]) -> Project:
    """Return a project with these files. One with work in it is taken only if nothing in it has to change."""
    same_scores = files.with_scores(store, browser, slots["scores"])
    if saved := next(filter(_is_as_served, same_scores), None):
        given = files.joined(saved, slots)
    else:
        untouched = (each for each in same_scores if each.browser == browser and not files.has_work(store, each))
        saved, given = next(untouched, None) or project.create(store, browser), {"ontology": None, **slots}
    # The files go by their present names, since that is what the page shows.
    for name, slot in slots.items():
        if (held := given[name]) and digests_of([held]) == digests_of([slot]):
            given = {**given, name: slot}
    saved = files.put_slots(store, browser, saved, given)
    return project.update(store, saved, readable=saved.slots)
