"""Ontologies written as edge lists."""

import re
import unicodedata
from collections import defaultdict
from collections.abc import Container
from itertools import product

from dagviz.formats.ontologies.edge_columns import HEADINGS, EdgeColumns, edge_columns, usual_width
from dagviz.formats.ontologies.file import OntologyFile
from dagviz.formats.tables.headings import heading
from dagviz.formats.tables.rows import Row
from dagviz.formats.tables.text import SPACES
from dagviz.model.draft import Draft, Edge, Term, relation_name
from dagviz.model.errors import DagvizError, Finding, found, quoted
from dagviz.model.ids import id_prefix
from dagviz.model.limits import check_limit

NAME = "edge list"
_LIST_MARK = re.compile(r"[|;,\s\[]")
_EMPTY = ("", "[]")
_NO_PARENT = ("NA", "NaN", "nan", "None", "null", "NULL", "\\N", "-")


def read(file: OntologyFile) -> Draft:
    table, columns = file.table, edge_columns(file)
    draft = Draft(file.source.name, reading=table.reading, findings=columns.findings)
    left, right = sorted([columns.parents, columns.children])  # as written
    width = len(columns.header.cells) if columns.header else usual_width(table.sample)
    strict = not file.form and (table.separator == SPACES or width - 1 in (left[0], right[0]))
    pairs, ids = list(product(left, right)), {row.cell(columns.children[0]) for row in table.sample}
    # Where each term has a row, a root's parent is often written as NA.
    nothing = {*_EMPTY, *(word for word in _NO_PARENT if word not in ids and columns.stated)}
    lone: list[tuple[Row, str]] = []

    def take(row: Row, nothing: Container[str]) -> None:
        relation = relation_name("" if columns.relation is None else row.cell(columns.relation))
        ends = [(row.cell(a), row.cell(b)) for a, b in pairs]
        if edges := [Edge(a, b, relation) for a, b in ends if a not in nothing and b not in nothing]:
            draft.edges += edges
            draft.terms |= {end: Term() for edge in edges for end in edge[:2] if end not in draft.terms}
            _name_terms(draft, row, columns)
            check_limit("terms", len(draft.terms), draft.source)
        else:
            lone.append((row, next((end for end in ends[0] if end not in nothing), "")))

    for row in table.rows(columns.first_line, columns.header):
        if strict and any(row.cells[width:]):
            cause = f"it has {len(row.cells)} cells, but the table has {width} columns."
            raise table.source.error(row.line, f"{cause} Put quotes around ids that hold the separator.")
        take(row, nothing)
    if _is_na_a_term(draft, [term for _, term in lone], parent_first=left == columns.parents):
        rows, lone = [row for row, _ in lone], []
        for row in rows:
            take(row, _EMPTY)
    if not draft.edges:
        raise DagvizError(f"{draft.source} holds no edges. An edge list has a parent and a child on each row.")
    _mend_floats(draft, {term for _, term in lone})
    titles = [heading(columns.header.cell(k)) for k in (*left, *right)] if columns.header else []
    plural = any(re.search(r"children|parents|ids", each) for each in titles)
    _split_lists(draft, {term for _, term in lone}, plural)
    for row, _ in lone:  # a root is often listed without a parent, to give it a name
        _name_terms(draft, row, columns)
    skipped = [row.line for row, term in lone if term not in draft.terms]
    has_only_names = columns.header and re.fullmatch(
        HEADINGS["name"], heading(columns.header.cell(columns.children[0]))
    )
    if skipped and has_only_names and _point_nowhere(draft.edges, parent_first=left == columns.parents):
        cause = (
            f"{quoted([term for _, term in lone if term][:1])} is listed as a root, but no term names it as its parent"
        )
        advice = "The parents are numbers, but no column gives each term's number. Add a column of ids."
        raise table.source.error(skipped[0], f"{cause}. {advice}")
    table.tally.lines("no-edge", "warning", "Rows without two ids, skipped", skipped)
    draft.findings += table.tally.findings + _lookalikes(draft)

    likely = "parent-child" if left == columns.parents else "child-parent"
    draft.orient(file.direction, likely if columns.stated else None, likely, typed=columns.relation is not None)
    parents, children = (left, right) if draft.reading["direction"] == "parent-child" else (right, left)
    roles = dict.fromkeys(columns.names.values(), "name") | dict.fromkeys(parents, "parent")
    roles |= dict.fromkeys(children, "child") | ({} if columns.relation is None else {columns.relation: "relation"})
    draft.preview = table.preview(columns.first_line, columns.header, roles)
    return draft


def _is_na_a_term(draft: Draft, lone: list[str], parent_first: bool) -> bool:
    """Return whether a word such as NA is a name, as it is for North America.

    It is, if taking it for "no parent" would lose terms, and the other roots have no such row.
    """
    parents = {edge[0 if parent_first else 1] for edge in draft.edges}
    loses_terms = any(term and term not in draft.terms for term in lone)
    return loses_terms and parents.isdisjoint(lone) and not _point_nowhere(draft.edges, parent_first)


def _mend_floats(draft: Draft, lone: set[str]) -> None:
    """If a root's parent is empty, pandas writes all the other parents as 10.0."""
    floats = {term: term[:-2] for term in draft.terms if term.endswith(".0") and term[:-2].isdigit()}
    defined = floats and all(whole in draft.terms or whole in lone for whole in floats.values())
    is_own_parent = any(floats.get(a) == b or floats.get(b) == a for a, b, _ in draft.edges)  # then 1.0 is not 1
    if defined and not is_own_parent and any(all(edge[k] in floats for edge in draft.edges) for k in (0, 1)):
        draft.edges = [Edge(floats.get(a, a), floats.get(b, b), relation) for a, b, relation in draft.edges]
        draft.terms = dict.fromkeys(floats.values(), Term()) | {
            t: draft.terms[t] for t in draft.terms if t not in floats
        }


def _point_nowhere(edges: list[Edge], parent_first: bool) -> bool:
    """Return whether all parents are numbers and no child is, as when the column of ids was left out."""
    pairs = [(a, b) if parent_first else (b, a) for a, b, _ in edges]
    return all(parent.isdigit() and not child.isdigit() for parent, child in pairs)


def _name_terms(draft: Draft, row: Row, columns: EdgeColumns) -> None:
    for ids, names in columns.names.items():
        if row.cell(names) and row.cell(ids) in draft.terms:
            draft.terms[row.cell(ids)] = Term(row.cell(names))


def _split_lists(draft: Draft, lone: set[str], plural: bool) -> None:
    """A cell may list several parents or children. A name may hold such marks too, so they must divide terms."""
    ends = [{edge[k] for edge in draft.edges} for k in (0, 1)]
    known, lists = ends[0] | ends[1] | lone, {}
    for cell in filter(_LIST_MARK.search, (ends[0] ^ ends[1]) - lone):
        bare = cell.strip("[]{}") if cell[0] in "[{" else cell
        mark = next((mark for mark in "|;," if mark in bare), None)
        parts = [part.strip("'\" ") for part in bare.split(mark)]
        ids = all(map(id_prefix, parts))
        if not mark:
            divides = ids or (bare != cell and len(parts) == 1 and bare != parts[0])
        else:
            prose = ", " in cell and bare == cell
            defined = known.issuperset(parts) and (plural or not prose)
            divides = (
                ids
                or defined
                or bare != cell
                or (plural and not prose)
                or (mark == "|" and any(map(known.__contains__, parts)))
            )
        if divides and parts != [cell] and parts and all(parts):
            lists[cell] = parts
    if lists:
        edges = ((lists.get(a, [a]), lists.get(b, [b]), relation) for a, b, relation in draft.edges)
        draft.edges = [Edge(a, b, relation) for lefts, rights, relation in edges for a in lefts for b in rights]
        draft.terms = {term: about for term, about in draft.terms.items() if term not in lists}
        draft.terms |= {part: Term() for parts in lists.values() for part in parts if part not in draft.terms}
        draft.findings += found(
            "lists", "info", "Cells that list several terms, each of which got its edge", sorted(lists)
        )


def _lookalikes(draft: Draft) -> list[Finding]:
    """In a list that was typed by hand, "Kinase" beside "kinase" is more likely a slip than a second term."""
    spellings = defaultdict(list)
    for term in draft.terms:
        spellings[unicodedata.normalize("NFKC", term).casefold().rstrip(".")].append(term)
    cases = [" and ".join(terms) for terms in spellings.values() if len(terms) > 1]
    return found("lookalikes", "warning", "Ids that are nearly the same, kept as different terms", cases)
