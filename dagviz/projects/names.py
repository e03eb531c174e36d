"""The short names of a project's predictors and results. Each is its file's name until the user gives it another."""

from collections.abc import Mapping
from dataclasses import replace

from dagviz.analysis.study import FLAT, FREQUENCY, names_a_method
from dagviz.formats.work_file import Slot
from dagviz.methods.variant import METHOD_NAMES
from dagviz.model.errors import DagvizError, quoted, shorten
from dagviz.projects.files import set_slot
from dagviz.projects.project import Project, current
from dagviz.projects.store import Store, transaction

NAMED_SLOTS = ("scores", "predictors", "results")
LONGEST_NAME = 40
_METHODS = (FLAT, FREQUENCY, *METHOD_NAMES)  # which name rows of a comparison too


def groups_of(slot: Slot) -> dict[str, list[int]]:
    """Return the places of each predictor's or result's files, by the first one's digest.

    Each file is one, except that the command line joins files by giving them the same name.
    """
    groups: dict[str, list[int]] = {}
    for k, file in enumerate(slot.files):
        groups.setdefault(slot.names.get(file.digest, file.digest), []).append(k)
    return {slot.files[places[0]].digest: places for places in groups.values()}


def names_of(slots: Mapping[str, Slot], first: str) -> dict[tuple[str, str], str]:
    """Return a distinct name for each slot and digest. `first` is what the main scores are called by default."""
    names: dict[tuple[str, str], str] = {}
    for role, slot in ((role, slots[role]) for role in NAMED_SLOTS if role in slots):
        for places in [[0]] if role == "scores" else groups_of(slot).values():
            file = slot.files[places[0]]
            name = wanted = slot.names.get(file.digest) or (first if role == "scores" else file.name)
            count = 1
            while name in names.values() or (role == "results" and name in _METHODS):
                name = f"{wanted} ({(count := count + 1)})"
            names[role, file.digest] = name
    return names


@transaction
def rename(store: Store, project: Project, role: str, digest: str, name: str, first: str) -> None:
    """Give a predictor or a result a short name. An empty one brings back the file's name."""
    slots, name = current(store, project).slots, shorten(name, LONGEST_NAME)
    names = names_of(slots, first)
    if names.pop((role, digest), None) is None:
        return  # it has been removed in another tab
    if name in names.values() or names_a_method(name):
        raise DagvizError(f"The name {quoted([name])} is taken by another predictor, result or method.")
    slot = slots[role]
    files = {slot.files[k].digest for k in groups_of(slot)[digest]}
    kept = {each: old for each, old in slot.names.items() if each not in files}
    if name or len(files) == 1:
        set_slot(store, project, role, replace(slot, names=kept | dict.fromkeys(files if name else (), name)))
