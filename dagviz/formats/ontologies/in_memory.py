"""Hierarchies that a Python program holds: pairs, a DataFrame of edges, or paths of labels."""

import io
from collections import Counter
from collections.abc import Iterable, Iterator, Mapping
from itertools import product
from typing import Any

import networkx as nx
import numpy as np
import pandas as pd

from dagviz.formats.ontologies.edge_columns import edge_columns
from dagviz.formats.ontologies.file import REPEATS, OntologyFile
from dagviz.formats.ontologies.lineages import Path, add_lineages
from dagviz.formats.tables.source import open_source
from dagviz.model.draft import Draft, Edge, Term, draft_from_networkx, relation_name
from dagviz.model.errors import DagvizError, check_choice, shorten, unknown
from dagviz.model.ontology import Ontology

EDGE_LIST = "the edge list"
COLUMNS = ("parent_column", "child_column", "name_column")


def from_edges(edges: Any, options: Mapping[str, Any]) -> Ontology:
    has_headings = isinstance(edges, pd.DataFrame) and not isinstance(edges.columns, pd.RangeIndex)
    allowed = ["direction", "relations", *COLUMNS * has_headings]
    for name in options.keys() - set(allowed):
        raise unknown(name, "an option for these edges", allowed)
    direction, columns = options.get("direction"), {name: options.get(name) for name in COLUMNS}
    draft = _from_table(edges, direction, columns) if has_headings else _from_pairs(edges, direction)
    return Ontology.from_draft(draft, options.get("relations"))


def _from_pairs(pairs: Any, direction: str | None) -> Draft:
    graph: nx.DiGraph[Any] = nx.DiGraph()
    for row in _rows(pairs, "(parent, child) pairs"):
        if len(row) != 2 or any(isinstance(end, list | set) for end in row):
            raise DagvizError(f"An edge is a (parent, child) pair, but one is {shorten(repr(row))}.")
        nx.add_path(graph, [end for end in map(_label, row) if end != ""])  # a root may be listed without a parent
    return draft_from_networkx(graph, direction, EDGE_LIST)


def _from_table(table: pd.DataFrame, direction: str | None, chosen: Mapping[str, Any]) -> Draft:
    """The headings mean what they would in a file. The cells are taken as they are, and one may hold a list."""
    if any(table.index.names) or not pd.api.types.is_integer_dtype(table.index):  # or else it only counts the rows
        table = table.reset_index(names=None if any(table.index.names) else "id", allow_duplicates=True)
    if table.empty or not table.columns.is_unique:
        raise DagvizError("A DataFrame of edges needs at least one row, and a different heading for each column.")
    text = table.astype(object).map(lambda cell: str(_label(cell))).rename(columns=str).to_parquet(index=False)
    columns = edge_columns(OntologyFile(open_source(io.BytesIO(text), EDGE_LIST), direction, header=True, **chosen))
    draft = Draft(EDGE_LIST)

    def terms(row: list[Any], places: list[int]) -> list[str]:
        cells = (each for k in places for each in (row[k] if _is_list(row[k]) else [row[k]]))
        return list(filter(None, (str(_label(cell)) for cell in cells)))

    for row in _rows(table, "edges"):
        ends = [terms(row, places) for places in (columns.parents, columns.children)]
        relation = relation_name("" if columns.relation is None else str(_label(row[columns.relation])))
        draft.edges += [Edge(parent, child, relation) for parent, child in product(*ends)]
        draft.terms |= {term: Term() for end in ends for term in end if term not in draft.terms}
        for ids, k in columns.names.items():
            draft.terms |= {term: Term(name) for term, name in product(terms(row, [ids]), terms(row, [k]))}
    columns.orient(draft, direction)
    return draft


def from_paths(rows: Any, repeats: str) -> Ontology:
    check_choice("repeats", repeats, REPEATS)
    draft, paths = Draft("the list of paths"), list(dict.fromkeys(_paths(rows)))
    add_lineages(draft, _without_padding(paths) if len(set(map(len, paths))) == 1 else paths, repeats)
    return Ontology.from_draft(draft)


def _without_padding(paths: list[Path]) -> Iterator[Path]:
    """Where all paths are equally long, a label that repeats its parent is padding, unless it has siblings."""
    children = Counter(start[:-1] for start in {path[: k + 1] for path in paths for k in range(len(path))})
    for path in paths:
        yield tuple(x for k, x in enumerate(path) if not k or x != path[k - 1] or children[path[:k]] > 1)


def _paths(rows: Any) -> Iterator[Path]:
    for row in _rows(rows, "paths, each a list of labels from the top down"):
        if not all(map(pd.api.types.is_scalar, row)):  # a target with several paths
            yield from _paths(row)
            continue
        labels = [str(_label(cell)) for cell in row]
        if labels[: len(filled := list(filter(None, labels)))] != filled:
            raise DagvizError(f"In the path {shorten(repr(labels))}, a level is empty, though a deeper one is not.")
        yield tuple(filled)


def _rows(given: Any, wanted: str) -> Iterator[list[Any]]:
    rows = given.itertuples(index=False) if isinstance(given, pd.DataFrame) else given
    for row in rows if _is_list(rows) else [rows]:
        if not _is_list(row):
            raise DagvizError(f"Give a list, an array or a DataFrame of {wanted}. This has {shorten(repr(row))}.")
        yield row.tolist() if isinstance(row, np.ndarray) else list(row)


def _is_list(given: object) -> bool:
    return isinstance(given, Iterable) and not isinstance(given, str | dict)


def _label(cell: Any) -> Any:
    """An empty cell gives "". pandas turns the whole numbers beside one into floats, and that is undone here."""
    if pd.isna(cell) is True:
        return ""
    return int(cell) if isinstance(cell, float) and cell.is_integer() else cell
