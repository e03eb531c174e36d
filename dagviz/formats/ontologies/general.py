"""A hierarchy in a table or in plain text. The options decide its form, or else the headings, or else the defaults."""

import re
from collections.abc import Sequence
from itertools import pairwise

from dagviz.formats.ontologies import children, edge_columns, edges, enzymes, levels, outlines, paths
from dagviz.formats.ontologies.edge_columns import are_alike, counts_rows, parent_after_name, relation_column
from dagviz.formats.ontologies.file import TABLE_FORMS, OntologyFile, as_form
from dagviz.formats.tables.numbers import number
from dagviz.formats.tables.rows import Row
from dagviz.formats.tables.text import ARROWS
from dagviz.model.draft import Draft
from dagviz.model.errors import DagvizError, found, guessed, quoted

NAME = "a table"
_READERS = dict(zip(TABLE_FORMS, (edges, children, levels, paths, outlines, enzymes), strict=True))
_PUNCTUATION = re.compile(r"[-=|<>→←:;,~]+")


def accepts(_: OntologyFile) -> bool:
    return True


def read(file: OntologyFile) -> Draft:
    if file.columns and file.form not in (None, "edges"):
        raise DagvizError(f"Columns can be chosen only for an edge list, and not with the form {file.form!r}.")
    stated = file.form or ("edges" if file.columns else _by_headings(file))
    form, *rivals = [stated] if stated else _by_default(file)
    draft: Draft = _READERS[form].read(file)
    draft.reading = {"form": _READERS[form].NAME, **draft.reading}
    if not stated and (mark := next(filter(_PUNCTUATION.fullmatch, draft.terms), None)):
        row = next((row for row in file.table.sample if mark in row.cells), file.table.sample[0])
        cause = (
            f"{quoted([mark])} would be a term, so its layout was not understood. Call its columns parent and child."
        )
        raise file.source.error(row.line, cause, [as_form(form)])
    plain = form == "edges" and not (stated or file.direction or file.table.separator in ARROWS)
    unlinked = plain and len(draft.terms) == 2 * len(draft.edges) > 2
    if (rivals or unlinked) and draft.edges:
        parent, child, _ = draft.edges[-1]
        reading = (
            f"No heading says how the file is laid out. It was read as “{TABLE_FORMS[form]}”, "
            f"so that {quoted([parent])} is the parent of {quoted([child])}."
        ) + (" No two edges share a term, so it may be only a list of names." if unlinked else "")
        draft.findings.insert(0, guessed(reading, {"form": form}, *map(as_form, rivals)))
    if draft.preview:
        draft.findings += found("columns", "info", "Columns that were not used", list(draft.preview.unused))
    elif form != "outline":  # an outline has no columns to show
        draft.preview = file.table.preview()
    return draft


def _by_headings(file: OntologyFile) -> str | None:
    if file.head and not re.search(r"(?m)^[ \t]*[^#\s]", file.head):
        return "outline"  # of Markdown headings alone, which in a table would be comments
    ends, ranks = edge_columns.by_headings(file.table), levels.by_headings(file.table)
    # "superclass" and "subclass" are the ends of an edge, unless they are two of several ranks.
    if ends and (not ranks or ends.parents[0] not in ranks[1] or len(ranks[1]) == 2):
        return "edges"
    return "levels" if ranks else "paths" if paths.has_heading(file.table) else None


def _by_default(file: OntologyFile) -> list[str]:
    """The form to take, followed by any others that are plausible."""
    if outlines.is_outline(file):
        return ["outline"]
    sample = file.table.sample
    rows = [row for row in sample[:500] if len(row.filled) > 1]
    skipped = counts_rows(rows)
    cells = [row.cells[skipped:] for row in rows]
    firsts = {row[0] for row in cells}
    # Edges are chained: a term that is a child on one row is a parent on another.
    chained, chained_further = (
        {cell for row in cells for cell in row[part] if cell in firsts and cell != row[0]}
        for part in (slice(1, 2), slice(2, None))
    )
    if not chained and enzymes.are_numbers(sample):
        grouped = len(firsts) < len(cells)
        return [
            "enzymes",
            *(["paths"] if not enzymes.says_so(file.head or str(sample)) else []),
            *(["edges"] if grouped else []),
        ]
    if file.table.separator in ARROWS:
        return ["levels" if any(len(row) > 2 for row in cells) else "edges"]
    if not chained and levels.column_of_paths(file.table) is not None:
        return ["levels"]
    if paths.are_paths(file) and not any(map(paths.is_path, chained)):
        return ["paths"]
    if not rows or relation_column(rows) is not None or parent_after_name(rows):
        return ["edges"]
    if not (chained or chained_further or file.direction):
        _refuse_other_lists(file, [row._replace(cells=row.cells[skipped:]) for row in rows])
    return _by_further_cells(cells, bool(chained), bool(chained_further))


def _by_further_cells(rows: Sequence[Sequence[str]], chained: bool, chained_further: bool) -> list[str]:
    """The cells after the second may be notes on an edge, more children, or deeper levels."""
    further = [cell for row in rows[1:] or rows for cell in row[2:] if cell]
    weights = not chained_further and None not in map(number, further)
    if not any(cell for row in rows for cell in row[2:]) or (
        further and weights and ("." in "".join(further) or number(rows[-1][1]) is None)
    ):
        return ["edges"]
    if len({row[0] for row in rows}) == len(rows):  # each parent has one row
        if chained_further:  # a gap or a repeat within a row suggests fixed columns
            return [
                "children",
                *(["edges"] if any("" in row[: sum(map(bool, row))] or row[0] in row[1:] for row in rows) else []),
            ]
        firsts = [row[0] for row in rows]
        words = not re.search(
            "[0-9 ]", "".join(firsts + further)
        )  # plain words cannot be told from notes by their look
        if chained and (len({sum(map(bool, row)) for row in rows}) > 1 if words else are_alike(firsts, further)):
            return ["children", "edges"]
        return ["edges", "children", *(["levels"] if not chained else [])]
    if len({tuple(row[:2]) for row in rows}) < len(set(map(tuple, rows))):  # rows branch after the second cell
        return ["edges", "levels"] if chained else ["levels", "edges"]
    return ["edges", *(["levels"] if not chained and len(set(further)) == len(further) else [])]


def _refuse_other_lists(file: OntologyFile, rows: Sequence[Row]) -> None:
    """No term on these rows is both a parent and a child, so they may not be edges at all."""
    may_have_header = len(rows) > 1 and all(row.cells[0] != rows[0].cells[0] for row in rows[1:])
    body = rows[1:] if may_have_header else rows
    firsts, seconds = ([row.cells[k] for row in body] for k in (0, 1))
    numeric = [
        k for k in range(1, min(len(body[0].cells), 20)) if all(number(row.cell(k) or "0") is not None for row in body)
    ]
    coded = [
        2 * sum(bool(re.fullmatch(r"\S*[0-9]\S*", cell)) for cell in some) > len(body) for some in (firsts, seconds)
    ]
    paired = len(set(firsts)) == len(set(seconds)) == len(set(zip(firsts, seconds, strict=True))) > 1
    if any(re.search("[.,]", row.cell(k)) for k in numeric for row in body):
        cause = "this looks like a table of scores, not an ontology. Are the two files swapped?"
    elif 1 in numeric and not coded[0] and len(set(firsts)) == len(firsts) > 1:
        cause = "each name has a number, but no number is a term's id. Write each parent by its name."
    elif paired and coded[0] != coded[1]:
        codes = sorted(set(firsts if coded[0] else seconds))
        cause = "its first two columns pair ids with names, and no heading says where the parents are."
        if any(re.fullmatch(r"[A-Z][0-9]+(\.[0-9]+)+", cell) for row in body for cell in row.cells[2:]):
            cause += " dagviz does not work them out from a column of tree numbers, as in MeSH."
        elif 4 * sum(later.startswith(code) for code, later in pairwise(codes)) > len(codes):
            cause += " dagviz does not work them out from codes that extend one another, as in ATC."
        cause += " Name a column 'parent', or name the columns of levels 'level 1', 'level 2' and so on."
    else:
        return
    raise file.source.error(body[0].line, cause, [as_form("edges")])
