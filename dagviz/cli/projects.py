"""The command that lists, exports and deletes the store's projects."""

import os
import sqlite3
import warnings
from collections.abc import Iterable
from pathlib import Path
from typing import Any

import click
import pandas as pd

from dagviz.cli.output import TABLES, ending_of, separator_for, write, write_table
from dagviz.cli.terminal import alert, say
from dagviz.formats.output.writing import verdicts_text
from dagviz.formats.work_file import work_text
from dagviz.model.errors import DagvizError, quoted, shorten
from dagviz.model.scores import Scores
from dagviz.projects import folder as disk
from dagviz.projects.exports import gaf_of, gaf_rows
from dagviz.projects.files import listed_projects
from dagviz.projects.project import OWNER, Project, delete
from dagviz.projects.reading import read_slot
from dagviz.projects.review import progress_of, verdicts_of
from dagviz.projects.store import Store
from dagviz.projects.work_files import work_of

COLUMNS = ("id", "name", "verdicts", "targets", "comments", "created", "used", "files")
KINDS = (".json", ".tsv", ".csv", ".gaf")


@click.command()
@click.argument("name", required=False)
@click.option("--store", "named", metavar="DIR", help="The store's folder.  [default: your data folder]")
@click.option(
    "-o", "--output", metavar="OUT", help="OUT.json is a work file, OUT.tsv or .csv a table, and OUT.gaf a GAF."
)
@click.option("--delete", "deleting", is_flag=True, help="Delete NAME for good, with the copies of its files.")
def projects(name: str | None, named: str | None, output: str | None, deleting: bool) -> None:
    """List the saved projects, or export the one with this NAME or id.

    Without -o, its verdicts are printed as a table.
    """
    if deleting and (name is None or output):
        raise click.UsageError("--delete needs a NAME, and does not go with -o.")
    store = _existing_store(named)
    every = listed_projects(store, OWNER) if store else []
    kind = f".{ending_of(output)}" if output not in (None, "-") else ".tsv"
    if name is None and kind[1:] in TABLES:
        rows = [_row(store, each) for each in every if store]
        return write_table(pd.DataFrame(rows, columns=COLUMNS), output)
    if kind not in KINDS:
        raise DagvizError(f"The name after -o must end in one of {quoted(KINDS)}, which says what to write.")
    project = _choose(every, name)
    assert store
    if deleting:
        return _delete(store, project)
    content: Iterable[bytes]
    if kind == ".json":
        content = work_text(work := work_of(store, project))
        if lacking := project.lacking(work.contents):
            alert(f"warning: The work file cannot hold {quoted(lacking)}, of which the store has no sound copy.")
    elif kind == ".gaf":
        content = [_gaf(store, project)]
    else:
        content = [verdicts_text(verdicts_of(store, project), separator_for(output))]
    say(f"{project.title}: {progress_of(store, project)}.")
    return write(content, output)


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
    predictors, truth = _scores(store, project)
    if predictors and not predictors[0].ontology.is_go:
        raise DagvizError("A GAF holds only terms of the Gene Ontology. A .tsv holds any.")
    if not (rows := gaf_rows(store, project, predictors, truth)):
        raise DagvizError(f"{project.title} has no accepted term that a GAF can hold.")
    if not any(row.is_written for row in rows):
        raise DagvizError(
            f"None of this project's accepted terms can go into a GAF yet. {rows[0].cause} Put that right on the Calls "
            "page, under Export."
        )
    for row in rows:
        if not row.is_written:
            alert(f"warning: Accepted, but left out: {row.cause}")
        elif row.problems:
            say(f"note: {shorten(row.verdict.target)} {row.claim.term}: {' '.join(x.text for x in row.problems)}")
    return gaf_of(project, rows, predictors)


def _scores(store: Store, project: Project) -> tuple[list[Scores], Scores | None]:
    """Return the predictors and the annotations. Verdicts can be exported even if those can no longer be read."""

    def read(slot: str, given: object = None) -> Any:
        return read_slot(store, project, slot, given) if slot in project.slots else None

    predictors: list[Scores] = []
    try:
        with warnings.catch_warnings(action="ignore"):  # they were shown when the files were loaded
            if flat := read("scores", read("ontology")):
                predictors.append(flat)
                predictors += (read("predictors", flat) or {}).values()
                return predictors, read("truth", flat)
    except DagvizError as error:
        effect = "the known annotations are not used" if predictors else "the terms are checked against the newest GO"
        alert(f"warning: A file could not be read, so {effect}. {error.cause}")
    return predictors, None
