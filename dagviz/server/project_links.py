"""How a link names a project of the user's own: by its id, and for other browsers by its files."""

from collections.abc import Sequence

from dagviz.model.errors import shorten
from dagviz.projects.project import Project, scores_first
from dagviz.view import links
from dagviz.view.origin import DIGITS
from dagviz.view.view import View

NAMED = 8  # files in one link


def files_of(project: Project) -> tuple[str, ...]:
    """The values of the link's parameter `file`, such as "flat.tsv~0a1b2c3d". A file of scores comes first."""
    every = [file for slot in scores_first(project.slots) for file in slot.files]
    return tuple(f"{shorten(file.name)}~{file.digest[:DIGITS]}" for file in every)


def name_of(file: str) -> str:
    return file.rpartition("~")[0] or file


def lacking(files: Sequence[str], project: Project | None) -> list[str]:
    """Those of a link's files whose content the project does not have, under any name."""
    held = {file[-DIGITS:] for file in files_of(project)} if project else set()
    return [file for file in files if file[-DIGITS:] not in held]


def best_match(files: Sequence[str], projects: Sequence[Project]) -> Project | None:
    """The project that has the link's first file of scores and most of its other files."""
    found = [each for each in projects if "scores" in each.slots and not lacking(files[:1], each)]
    return min(found, key=lambda each: len(lacking(files, each)), default=None)


def place_of(view: View) -> str:
    """What a project remembers of a view, so that a review goes on where it stopped."""
    names = ("relations", "predictor", "target", "variant", "missing", "cutoff", "cutoff_of", "agreed")
    kept = {name: getattr(view, name) for name in names}
    link = links.link_to(View("calls", **kept))
    return link.replace(f"data={View.data}&", "", 1)
