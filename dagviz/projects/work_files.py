"""A project as a work file, and a work file back into projects."""

from collections import defaultdict
from dataclasses import replace
from pathlib import Path
from typing import NamedTuple

from dagviz.formats.bundled import EXAMPLES
from dagviz.formats.work_file import Work, work_text
from dagviz.model.verdicts import Merge, Verdict
from dagviz.projects import edits, review
from dagviz.projects.files import alias_by_name, set_slot, with_scores
from dagviz.projects.project import Project, create, current, digests_of, example_project, projects_of, update
from dagviz.projects.store import Store, transaction

INCLUDED = 2_000_000  # bytes of a project's files that its work file holds; pasted text has no other copy


class Opened(NamedTuple):
    """A project that a work file was merged into, and which of the file's verdicts were new, newer or older."""

    project: Project
    merged: Merge


def work_file(store: Store, project: Project) -> bytes:
    project, contents, room = current(store, project), {}, INCLUDED
    for file in sorted({file for slot in project.slots.values() for file in slot.files}, key=lambda file: file.size):
        if file.size <= room and (content := store.content(project.id, file.digest)):
            contents[file.digest] = content.read_bytes() if isinstance(content, Path) else content.read()
            room -= file.size
    verdicts, edited = review.verdicts_of(store, project, cleared=True), edits.all_edits(store, project)
    return work_text(
        Work(verdicts, project.gaf, project.name, project.example, project.slots, contents, edited, project.place)
    )


def open_work(store: Store, browser: str, work: Work, name: str, open_project: Project | None = None) -> list[Opened]:
    """Put all that a work file holds into the projects that it belongs to, which are created if need be."""
    opened = _open_work(store, browser, work, f"opening {name}", open_project)
    store.settle_files()
    return opened


@transaction
def _open_work(store: Store, browser: str, work: Work, words: str, open_project: Project | None) -> list[Opened]:
    if work.example or work.slots:
        homes = [(_project_for(store, browser, work), work.verdicts)]
    else:
        # Version 1 holds all of a browser's verdicts, and only the name of its scores' file tells where each belongs.
        groups = defaultdict[tuple[str, str], list[Verdict]](list)
        for each in work.verdicts:
            groups[(each.data, "") if each.data in EXAMPLES else ("", each.source)].append(each)
        homes = [(_project_named(store, browser, *key, open_project), group) for key, group in groups.items()]
        homes = homes or ([(open_project, [])] if open_project else [])
    opened = []
    for project, verdicts in homes:
        merged = review.bring_in(store, project, [replace(each, data=project.data) for each in verdicts], words)
        gaf = project.gaf.completed_by(work.submission)
        name, place = project.name or work.name, project.place or work.place
        opened.append(Opened(update(store, project, gaf=gaf, name=name, place=place), merged))
    return opened


def _project_for(store: Store, browser: str, work: Work) -> Project:
    if work.example:
        project = example_project(store, browser, work.example)
    else:
        existing = with_scores(store, browser, work.slots["scores"]) if "scores" in work.slots else None
        project = existing or create(store, browser)
    for name, slot in work.slots.items():
        held = project.slots.get(name)
        # Files that were loaded just before the work file take its names and options, which decide the targets' names.
        is_fresh = held and digests_of([held]) <= digests_of([slot]) and not review.reviewed_targets(store, project)
        if not held or is_fresh:
            project = set_slot(store, project, name, slot)
    for digest in digests_of(project.slots.values()) & work.contents.keys():
        store.add_content(project.id, digest, work.contents[digest])
    for each in work.edits:
        scores = edits.EditedScores(project, each.target, each.checksum)
        if each.set_aside:
            edits.set_edits(store, scores, {**each.scores, **edits.edits_of(store, scores, True)}, set_aside=True)
        else:
            edits.take_in(store, scores, each.scores)
    return project


def _project_named(store: Store, browser: str, example: str, source: str, open_project: Project | None) -> Project:
    """Return the project for the verdicts that were given on an example, or on a file of this name."""
    if example:
        return example_project(store, browser, example)
    # Another project's file may merely share the name, so only the one that the user has open is trusted.
    if open_project and "scores" in open_project.slots and open_project.slots["scores"].name == source:
        return open_project
    alias = alias_by_name(source)
    waiting = (each for each in projects_of(store, browser) if alias in each.aliases)
    return next(waiting, None) or create(store, browser, name=source, aliases=(alias,))
