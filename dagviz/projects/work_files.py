"""A project as a work file, and a work file back into projects."""

from collections.abc import Mapping, Sequence
from contextlib import suppress
from dataclasses import replace
from pathlib import Path
from typing import NamedTuple

from dagviz.formats.work_file import Slot, Work
from dagviz.projects import edits, files, review
from dagviz.projects.merging import Merge, merge
from dagviz.projects.project import Project, create, current, digests_of, example_project, projects_of, update
from dagviz.projects.store import Store, transaction
from dagviz.projects.times import times_of


class Opened(NamedTuple):
    """A project that a work file went into, and what that changed."""

    project: Project
    merged: Merge
    added: Sequence[str]  # the names of the files that it has gained, unless it had none before


def work_of(store: Store, project: Project, originals: Mapping[str, Path] = {}) -> Work:
    """Return the whole project. `originals` has files that the store may lack, by their digests."""
    project, contents = current(store, project), dict[str, bytes]()
    for digest in sorted(digests_of(project.slots.values())):
        if content := store.content(project.id, digest) or originals.get(digest):
            with suppress(OSError):  # an original may be gone, or have changed
                file = files.NewFile("", content.read_bytes() if isinstance(content, Path) else content.read())
                contents |= {digest: file.content} if file.stored.digest == digest else {}
    verdicts, edited = review.verdicts_of(store, project), edits.all_edits(store, project)
    about = project.name, project.example, project.slots, contents, edited, project.place
    return Work(verdicts, project.gaf, times_of(store, project.id), *about)


def open_work(
    store: Store, browser: str, works: Sequence[Work], name: str, open_project: Project | None = None
) -> list[Opened]:
    """Put all that a work file holds into the projects that it belongs to, which are created if need be."""

    def open_all() -> list[Opened]:
        homes = ((work, _project_for(store, browser, work, open_project)) for work in works)
        return [_open(store, browser, project, work, f"opening {name}") for work, project in homes if project]

    opened = store.run(open_all, writing=True)
    store.settle_files()
    return opened


def _project_for(store: Store, browser: str, work: Work, open_project: Project | None) -> Project | None:
    if work.example:
        is_open = open_project and open_project.example == work.example
        return open_project if is_open else example_project(store, browser, work.example)
    if work.slots:
        same_scores = files.with_scores(store, browser, work.slots["scores"]) if "scores" in work.slots else []
        fitting = (each for each in same_scores if not files.replaced(each, files.joined(each, work.slots)))
        return next(fitting, None) or create(store, browser)
    if not work.verdicts:
        return open_project
    # Only the name of the scores' file is known. Another project's may merely share it, so only the open one counts.
    source = work.verdicts[0].source
    if open_project and "scores" in open_project.slots and open_project.slots["scores"].name == source:
        return open_project
    waiting = (each for each in projects_of(store, browser) if files.alias_by_name(source) in each.aliases)
    return next(waiting, None) or create(store, browser, name=source, aliases=(files.alias_by_name(source),))


@transaction
def _open(store: Store, browser: str, project: Project, work: Work, words: str) -> Opened:
    before, is_new = digests_of(project.slots.values()), not files.has_work(store, replace(project, name=""))
    slots: dict[str, Slot] = {}
    for name, slot in files.joined(project, work.slots).items():
        if slot and (held := project.slots.get(name)):
            # A file's name can decide its target's, so until there are verdicts here, the work file's names count.
            is_same = is_new and digests_of([held]) == digests_of([work.slots[name]])
            slots[name] = replace(work.slots[name] if is_same else slot, options=held.options)
        elif slot:
            slots[name] = slot
    project = files.put_slots(store, browser, project, slots, work.contents)
    project = update(store, project, name=project.name or work.name, place=project.place or work.place)
    for each in work.edits:
        scores = edits.EditedScores(project, each.target, each.checksum)
        if each.set_aside:
            edits.set_edits(store, scores, {**each.scores, **edits.edits_of(store, scores, True)}, set_aside=True)
        else:
            edits.take_in(store, scores, each.scores)
    merged = merge(store, project, work, words)
    added = [file.name for slot in slots.values() for file in slot.files if before and file.digest not in before]
    return Opened(current(store, project), merged, added)
