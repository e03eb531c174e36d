"""Hierarchies that a Python program holds: pairs, a DataFrame of edges, or paths of labels."""

import io
from collections.abc import Iterable, Iterator, Mapping
from itertools import groupby
from typing import Any

import networkx as nx
import numpy as np
import pandas as pd

from dagviz.formats.ontologies import read_ontology
from dagviz.formats.ontologies.file import REPEATS
from dagviz.formats.ontologies.lineages import Path, add_lineages
from dagviz.model.draft import Draft, draft_from_networkx
from dagviz.model.errors import DagvizError, check_choice, shorten
from dagviz.model.ontology import Ontology


def from_edges(edges: Any, options: Mapping[str, Any]) -> Ontology:
    if isinstance(edges, pd.DataFrame) and not isinstance(edges.columns, pd.RangeIndex):
        # Its headings mean what they would in a file. An index of whole numbers with no name only counts the rows.
        if edges.index.names == [None] and not pd.api.types.is_integer_dtype(edges.index):
            edges = edges.rename_axis("id")
        table = io.BytesIO(edges.convert_dtypes().to_csv(index=any(edges.index.names)).encode())
        table.name = "the edge list"
        return read_ontology(table, **{"form": "edges", "header": True, **options})
    if others := options.keys() - {"direction", "relations"}:
        raise DagvizError(f"{min(others)} is not an option for pairs. They take direction and relations.")
    graph: nx.DiGraph[Any] = nx.DiGraph()
    for row in _rows(edges, "(parent, child) pairs"):
        if len(row) != 2 or any(isinstance(end, list | set) for end in row):
            raise DagvizError(f"An edge is a (parent, child) pair, but one is {shorten(repr(row))}.")
        nx.add_path(graph, [end for end in map(_label, row) if end != ""])  # a root may be listed without a parent
    draft = draft_from_networkx(graph, options.get("direction"), "the edge list")
    return Ontology.from_draft(draft, options.get("relations"))


def from_paths(paths: Any, repeats: str) -> Ontology:
    check_choice("repeats", repeats, REPEATS)
    draft = Draft("the list of paths")
    add_lineages(draft, _paths(paths), repeats)
    return Ontology.from_draft(draft)


def _paths(rows: Any) -> Iterator[Path]:
    for row in _rows(rows, "paths, each a list of labels from the top down"):
        if not all(map(pd.api.types.is_scalar, row)):  # a target with several paths
            yield from _paths(row)
            continue
        labels = [str(_label(cell)) for cell in row]
        if labels[: len(filled := list(filter(None, labels)))] != filled:
            raise DagvizError(f"In the path {shorten(repr(labels))}, a level is empty, though a deeper one is not.")
        yield tuple(label for label, _ in groupby(filled))  # a short path may be padded with its last label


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
