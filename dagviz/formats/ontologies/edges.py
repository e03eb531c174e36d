"""Ontologies written as edge lists."""

import re
from collections.abc import Set
from itertools import product

from dagviz.formats.ontologies.edge_columns import HEADINGS, EdgeColumns, edge_columns, full_rows
from dagviz.formats.ontologies.file import OntologyFile
from dagviz.formats.tables.headings import heading
from dagviz.formats.tables.rows import Row
from dagviz.formats.tables.text import SPACES
from dagviz.model.draft import Draft, Edge, Term, relation_name
from dagviz.model.errors import DagvizError
from dagviz.model.ids import id_prefix
from dagviz.model.limits import check_limit

NAME = "edge list"
_EMPTY = {"", "[]"}
_NO_PARENT = {"NA", "NaN", "nan", "None", "null", "NULL", "\\N", "-"}


def read(file: OntologyFile, draft: Draft) -> None:
    columns = edge_columns(file)
    _add_edges(file, columns, draft)
    columns.orient(draft, file.direction)
    roles = dict.fromkeys(columns.names.values(), "name") | dict.fromkeys(columns.parents, "parent")
    roles |= dict.fromkeys(columns.children, "child")
    roles |= {} if columns.relation is None else {columns.relation: "relation"}
    draft.preview = file.table.preview(columns.first_line, columns.header.cells if columns.header else (), roles)


def _add_edges(file: OntologyFile, columns: EdgeColumns, draft: Draft) -> None:
    written, names = _written(file, columns)
    nothing = _words_for_nothing(list(written), columns.stated)
    # A root is often listed without a parent, to give it a name.
    lone = {line: {*edge[:2]} - nothing for edge, line in written.items() if not nothing.isdisjoint(edge[:2])}
    if not (edges := [edge for edge in written if nothing.isdisjoint(edge[:2])]):
        raise DagvizError(f"{draft.source} holds no edges. An edge list has a parent and a child on each row.")
    titles = [heading((columns.header or Row(0, [])).cell(k)) for k in (*columns.parents, *columns.children)]
    meant = _meanings(edges, set().union(*lone.values()), plural=bool(re.search("children|parents|ids", str(titles))))
    for a, b, relation in edges:
        draft.edges += [Edge(*ends, relation) for ends in product(meant.get(a, [a]), meant.get(b, [b]))]
    draft.terms = {term: Term(names.get(term, "")) for edge in draft.edges for term in edge[:2]}
    skipped = [line for line, ends in lone.items() if draft.terms.keys().isdisjoint(ends)]
    if skipped and re.fullmatch(HEADINGS["name"], titles[-1]) and all(a.isdigit() > b.isdigit() for a, b, _ in edges):
        cause = "this root is no term's parent. The parents are numbers, but no column gives each term's number."
        raise file.source.error(skipped[0], f"{cause} Add a column of ids.")
    file.table.note("no-edge", "warning", "Rows without two ids, skipped", skipped)
    lists = sorted(cell for cell, terms in meant.items() if terms[1:])
    draft.note("lists", "info", "Cells that list several terms", lists)


def _written(file: OntologyFile, columns: EdgeColumns) -> tuple[dict[Edge, int], dict[str, str]]:
    """Return each edge as its cells state it, with its line, and the terms' names."""
    table, written, names = file.table, dict[Edge, int](), dict[str, str]()
    width = len((columns.header or full_rows(table.sample)[0]).cells)
    is_strict = not file.form and (table.separator == SPACES or width - 1 in (columns.parents[0], columns.children[0]))
    for row in table.rows(columns.first_line, columns.header):
        if is_strict and any(row.cells[width:]):
            raise table.too_wide(row.line, len(row.cells), width)
        relation = relation_name("" if columns.relation is None else row.cell(columns.relation))
        for parent, child in product(columns.parents, columns.children):
            written[Edge(row.cell(parent), row.cell(child), relation)] = row.line
        names |= {row.cell(ids): row.cell(k) for ids, k in columns.names.items() if row.cell(k)}
        check_limit("edges", len(written), file.source.name)
    return written, names


def _words_for_nothing(edges: list[Edge], stated: bool) -> Set[str]:
    """Where each term has a row, a root's parent is often written as NA. But that may also be North America.

    It is a name if it is a child too, or if none of its children is a parent while other parents are names.
    """
    parents, children = ({edge[k] for edge in edges} for k in (0, 1))
    words = (parents & _NO_PARENT) - children if stated else set()
    has_roots = any(parent in words and child in parents for parent, child, _ in edges)
    return _EMPTY | (words if has_roots or all(map(str.isdigit, parents - words - _EMPTY)) else set())


def _meanings(edges: list[Edge], lone: Set[str], plural: bool) -> dict[str, list[str]]:
    """Return the terms of each cell that is not simply an id: a list, or a parent that pandas wrote as 10.0."""
    parents, children = ({edge[k] for edge in edges} for k in (0, 1))
    known = parents | children | lone
    floats = {parent: [parent.removesuffix(".0")] for parent in parents if re.fullmatch(r"[0-9]+\.0", parent)}
    if len(floats) == len(parents) and all(floats[a][0] in known and floats[a] != [b] for a, b, _ in edges):
        return floats
    cells = filter(re.compile(r"[|;,\s\[]").search, (parents ^ children) - lone)
    return {cell: parts for cell in cells if (parts := _listed(cell, known, plural))}


def _listed(cell: str, known: Set[str], plural: bool) -> list[str]:
    """Return the terms that a cell lists, if it does. A name may hold the same marks, so they must divide terms."""
    bare = cell.strip("[]{}") if cell[0] in "[{" else cell
    mark = next((mark for mark in "|;," if mark in bare), None)
    parts = [part.strip("'\" ") for part in bare.split(mark)]
    if not all(parts) or parts == [cell]:
        return []
    if all(map(id_prefix, parts)) or (bare != cell and (mark or parts == [bare[1:-1]])):
        return parts
    are_known = [part in known for part in parts]
    if ", " in cell:  # as in prose
        return parts if all(are_known) and plural else []
    return parts if mark and (all(are_known) or plural or (mark == "|" and any(are_known))) else []
