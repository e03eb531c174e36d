"""Reading an ontology, in whichever form it comes."""

import gc
import threading
from collections.abc import Collection, Iterator
from contextlib import contextmanager
from dataclasses import replace
from functools import partial
from importlib import import_module
from typing import cast

from dagviz.formats.bundled import ONTOLOGIES, bundled_path
from dagviz.formats.ontologies.file import REPEATS, TABLE_FORMS, OntologyFile
from dagviz.formats.ontologies.indexed import read_index
from dagviz.formats.tables.source import PathOrFile, open_source
from dagviz.formats.tables.workbooks import dates_among, sheets_of
from dagviz.model.draft import Draft
from dagviz.model.errors import DagvizError, Finding, check_choice, plural, quoted
from dagviz.model.ontology import Ontology

# In the order tried. Each is a module with a NAME, and a function `read` that returns None for a file of another form.
_FORMS = "obo_graphs obo graphml rdf unread json_trees dot mermaid arff rcv1 expasy taxdump arrows general"
FORMS = [import_module(f"{__name__}.{name}") for name in _FORMS.split()]
_MAY_LACK_EDGES = ("OBO", "OBO Graphs JSON", "GraphML", "DOT", "Clus ARFF")  # an edge in these cannot be overlooked


@contextmanager
def _without_collecting() -> Iterator[None]:
    """Reading makes many small objects and no cycles. The collector would walk them again and again."""
    was_on = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        if was_on:
            gc.enable()


_bundled: dict[str, Ontology] = {}
_loading = threading.Lock()


def bundled_ontology(name: str) -> Ontology:
    """Read once in each process."""
    with _loading, _without_collecting():
        if name not in _bundled:
            _bundled[name] = read_index(bundled_path(ONTOLOGIES[name].file), partial(bundled_ontology, name))
        return _bundled[name]


@_without_collecting()
def read_ontology(
    path: PathOrFile,
    *,
    relations: Collection[str] | None = None,
    direction: str | None = None,
    form: str | None = None,
    parent_column: str | int | None = None,
    child_column: str | int | None = None,
    name_column: str | int | None = None,
    repeats: str | None = None,
    header: bool | None = None,
    level_columns: str | None = None,
    sheet: str | int | None = None,
    encoding: str | None = None,
) -> Ontology:
    """Read an ontology. The file's form is recognised from its content.

    Parameters
    ----------
    path : path or open file
        Or the name of a bundled one: "go-2026-06-15", "go" (of 2022-07-01) or "hpo".
    relations : collection of str, optional
        The relations that count as edges. By default those are is_a and part_of.
    direction : {"parent-child", "child-parent"}, optional
        Which end of an edge a table or a graph file writes first.
    form : {"edges", "children", "levels", "paths", "outline", "enzymes"}, optional
        How a table is laid out.
    parent_column, child_column, name_column : str or int, optional
        Where an edge list has its terms, as a heading or a number from 1.
    repeats : {"merge", "apart"}, optional
        Whether a name in several places of a tree is one term.
    header : bool, optional
        Whether a table's first row is a header.
    level_columns : str, optional
        The columns of a table of levels, from the top down, with commas between.
    sheet : str or int, optional
        Which sheets of a workbook to read, by name or by number from 1, with commas between.
    encoding : str, optional
        The text's encoding, such as "cp1251".

    Returns
    -------
    Ontology
        What was skipped is in its `.findings`. Whatever is left out is also a `DagvizWarning`.

    Raises
    ------
    DagvizError
        If the file cannot be read or can be read in several ways, or its graph has a cycle. The message names any
        options with which it could be read.

    Examples
    --------
    >>> from io import StringIO
    >>> read_ontology(StringIO("parent,child\\nenzyme,kinase\\n")).levels
    {'enzyme': 0, 'kinase': 1}
    """
    options = direction, form, parent_column, child_column, name_column, repeats, header, level_columns
    if isinstance(path, str) and path in ONTOLOGIES:
        if relations is None and all(each is None for each in options):
            return bundled_ontology(path)
        source = open_source(bundled_path(ONTOLOGIES[path].file), ONTOLOGIES[path].title)
    else:
        source = open_source(path)
    check_choice("form", form, TABLE_FORMS)
    check_choice("repeats", repeats, REPEATS)
    sheets, skipped = sheets_of(replace(source, chosen_encoding=encoding), sheet)
    draft, *more = (read_draft(OntologyFile(each, *options)) for each in sheets)
    for other in more:
        draft.terms |= {term: about for term, about in other.terms.items() if about.name or term not in draft.terms}
        draft.edges, draft.alternatives = draft.edges + other.edges, draft.alternatives | other.alternatives
        draft.findings, draft.reading["sheet"] = draft.findings + other.findings, ", ".join(x.sheet for x in sheets)
    draft.findings += skipped
    try:
        return Ontology.from_draft(draft, relations)
    except DagvizError as error:
        error.preview = draft.preview
        raise


def read_draft(file: OntologyFile) -> Draft:
    source = file.source
    try:
        reader, draft = next((reader, draft) for reader in FORMS if (draft := reader.read(file)))
    except DagvizError as error:
        error.preview = file.table.preview() if "table" in vars(file) else None
        raise
    draft.reading = {"form": reader.NAME, **draft.reading}
    form = draft.reading["form"]
    if file.direction is not None and "direction" not in draft.reading:
        raise DagvizError(f"{source.name} was read as {form}, which fixes its direction. Leave that option out.")
    if file.columns and not draft.preview:
        raise DagvizError(f"{source.name} is {form}, which has no columns to choose. Leave those options out.")
    if draft.terms and not draft.edges:
        message = f"Read as {form}, {source.name} has {plural(len(draft.terms), 'term')} but no edges."
        if form not in _MAY_LACK_EDGES:
            raise DagvizError(f"{message} Give each term, such as {quoted([[*draft.terms][-1]])}, its parent.")
        draft.findings.append(Finding("no-edges", "warning", message))
    draft.findings += dates_among(list(draft.terms)) if draft.preview else []
    return cast(Draft, draft)
