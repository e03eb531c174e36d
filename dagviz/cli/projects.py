"""The command that lists, exports and deletes the store's projects."""

import os
import sqlite3
import warnings
from pathlib import Path

import click
import pandas as pd

from dagviz.cli.terminal import ending_of, report, say, write
from dagviz.formats.output.writing import frame_text, verdicts_text
from dagviz.model.errors import DagvizError, found, quoted, shorten
from dagviz.model.scores import Scores
from dagviz.projects import folder as disk
from dagviz.projects.exports import gaf_of, gaf_selection
from dagviz.projects.files import listed_projects
from dagviz.projects.project import Project, delete
from dagviz.projects.reading import read_slot
from dagviz.projects.review import progress_of, verdicts_of
from dagviz.projects.store import Store
from dagviz.projects.work_files import work_file

COLUMNS = ("id", "name", "verdicts", "targets", "comments", "created", "used", "files")
KINDS = (".json", ".tsv", ".gaf")


@click.command()
@click.argument("name", required=False)
@click.option("--store", "named", metavar="DIR", help="The store's folder.  [default: your data folder]")
@click.option("-o", "--output", metavar="OUT", help="OUT.json is a work file, OUT.tsv a table and OUT.gaf a GAF.")
@click.option("--delete", "deleting", is_flag=True, help="Delete NAME for good, with the copies of its files.")
def projects(name: str | None, named: str | None, output: str | None, deleting: bool) -> None:
    """List the saved projects of every browser, or export the one with this NAME or id.

    Without -o, its verdicts are printed as a table. To get a project back after clearing your cookies, export it
    with -o work.json, and open that file in the app, under Your data.
    """
    if deleting and (name is None or output):
        raise click.UsageError("--delete needs a NAME, and does not go with -o.")
    store = _existing_store(named)
    every = listed_projects(store, None) if store else []
    kind = f".{ending_of(output)}" if output not in (None, "-") else ".tsv"
    if name is None and kind == ".tsv":
        rows = [_row(store, each) for each in every if store]
        return write([frame_text(pd.DataFrame(rows, columns=COLUMNS))], output)
    if kind not in KINDS:
        raise DagvizError(f"The name after -o must end in one of {quoted(KINDS)}, which says what to write.")
    project = _choose(every, name)
    assert store
    if deleting:
        return _delete(store, project)
    if kind == ".json":
        content = work_file(store, project)
    else:
        content = _gaf(store, project) if kind == ".gaf" else verdicts_text(verdicts_of(store, project))
    say(f"{project.title}: {progress_of(store, project)}.")
    return write([content], output, kind.lstrip("."))


def _existing_store(named: str | None) -> Store | None:
    setting = named or os.environ.get(disk.SETTING)
    is_default = not setting or (setting == disk.NO_STORE and not named)
    folder = disk.default_folder() if is_default else Path(str(setting)).expanduser()
    try:
        if (folder / disk.DATABASE).exists() and disk.check(folder):
            say(f"The store is in {folder}.")
            return Store(folder)
    except disk.DamagedStore as error:
        raise DagvizError(f"{error} Nothing was changed. The app will set it aside, and start a new one.") from None
    except sqlite3.OperationalError as error:
        raise DagvizError(f"The store in {folder} cannot be read: {error}.") from None
    say(f"There is no store in {folder} yet.")
    return None


def _row(store: Store, project: Project) -> tuple[object, ...]:
    times = (f"{time[:19]}Z" for time in (project.created, project.used))
    return project.id, project.title, *progress_of(store, project), *times, ", ".join(project.file_names)


def _choose(every: list[Project], name: str | None) -> Project:
    matches = [each for each in every if each.id == name] or [each for each in every if name in (None, each.title)]
    if len(matches) == 1:
        return matches[0]
    if matches:
        choices = "; ".join(f"{each.id} ({each.title}, last used {each.used[:10]})" for each in matches)
        raise DagvizError(f"There are several such projects. Name one by its id: {choices}.")
    names = f"It has {quoted([each.title for each in every], 10)}." if every else "It is empty."
    raise DagvizError(f"The store has no project{f' called {shorten(name)!r}' if name else ''}. {names}")


def _delete(store: Store, project: Project) -> None:
    progress = progress_of(store, project)
    delete(store, project)
    store.settle_files()
    if store.failure:
        raise DagvizError(f"{project.title} could not be deleted whole, because {store.failure}.")
    say(f"Deleted {project.title}, which had {progress}.")


def _gaf(store: Store, project: Project) -> bytes:
    flat = _scores(store, project)
    if flat and not flat.ontology.is_go:
        raise DagvizError("A GAF holds only terms of the Gene Ontology. A .tsv holds any.")
    if problems := project.gaf.problems():
        raise DagvizError(
            f"This project's GAF details are incomplete. {' '.join(problems)} Fill them in on the Calls page, under "
            "Export. If your browser no longer has the project, export it as .json and open that under Your data."
        )
    (written, left_out), elsewhere = gaf_selection(store, project, flat)
    report(project.title, found("left-out", "warning", "Accepted, but left out", left_out))
    report(
        project.title, found("left-out", "warning", "Accepted on targets that the scores no longer have", [], elsewhere)
    )
    if not written:
        raise DagvizError(f"{project.title} has no accepted term that a GAF can hold.")
    return gaf_of(store, project, flat)


def _scores(store: Store, project: Project) -> Scores | None:
    """Verdicts can be exported even if their scores can no longer be read."""
    if "scores" not in project.slots:
        return None
    try:
        with warnings.catch_warnings(action="ignore"):  # they were shown when the files were loaded
            ontology = read_slot(store, project, "ontology") if "ontology" in project.slots else None
            flat: Scores = read_slot(store, project, "scores", ontology)
    except DagvizError as error:
        say(f"warning: The scores could not be read, so the terms are checked against the newest GO. {error.cause}")
        return None
    return flat
