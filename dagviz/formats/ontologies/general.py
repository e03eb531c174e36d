"""A hierarchy in a table or in plain text. The options decide its form, or else the headings, or else the defaults."""

import re
from collections.abc import Sequence

from dagviz.formats.ontologies import children, edge_columns, edges, enzymes, levels, outlines, paths
from dagviz.formats.ontologies.file import TABLE_FORMS, OntologyFile, as_form
from dagviz.formats.ontologies.first_row import counts_rows
from dagviz.formats.tables.numbers import is_number
from dagviz.model.draft import Draft
from dagviz.model.errors import DagvizError, Question, SuggestedFix, quoted

NAME = "a table"
_READERS = dict(zip(TABLE_FORMS, (edges, children, levels, paths, outlines, enzymes), strict=True))
_NO_TERM = re.compile(r"[-=|<>→←:;,~]+$|[\"{]|<\w+[ >]|.*(</\w|[\"{}]$)")  # punctuation, quotes or markup
_CODE = re.compile(r"\S*[0-9]\S*")
Rows = Sequence[Sequence[str]]


def read(file: OntologyFile) -> Draft:
    if file.columns and file.form not in (None, "edges"):
        raise DagvizError(f"Columns can be chosen only for an edge list, and not with the form {file.form!r}.")
    stated = "levels" if file.level_columns else file.form or ("edges" if file.columns else _by_headings(file))
    form = stated or _by_default(file)
    draft = Draft(file.source.name, reading={"form": _READERS[form].NAME})
    _READERS[form].read(file, draft)
    if not stated and 10 * len(odd := list(filter(_NO_TERM.match, draft.terms))) > len(draft.terms):
        cause = f"{quoted(odd[:1])} would be a term of {draft.source}, so its layout was not understood."
        raise Question(f"{cause} Save it as a table with the columns parent and child.", as_form(form))
    draft.note("columns", "info", "Columns not used", list(draft.preview.unused) if draft.preview else [])
    draft.findings += draft.lookalikes()
    if form != "outline":
        draft.reading |= file.table.reading
        draft.findings[:0] = file.table.findings
        draft.preview = draft.preview or file.table.preview()
    return draft


def _by_headings(file: OntologyFile) -> str | None:
    if file.source.head and not re.search(r"(?m)^[ \t]*[^#\s]", file.source.head):
        return "outline"  # of Markdown headings alone, which in a table would be comments
    ends, ranks = edge_columns.by_headings(file), levels.by_headings(file.table)
    # "superclass" and "subclass" are the ends of an edge, unless they are two of several ranks.
    if ends and (not ranks or ends.parents[0] not in ranks.columns or len(ranks.columns) == 2):
        return "edges"
    return "levels" if ranks else "paths" if paths.has_heading(file.table) else None


def _by_default(file: OntologyFile) -> str:
    if file.document is None and outlines.is_outline(file):
        return "outline"
    rows = [row for row in file.table.sample[:500] if len(row.filled) > 1]
    skipped = counts_rows(rows)
    cells = [row.cells[skipped:] for row in rows]
    linked = _linked(cells, 1, 2)
    if not linked and enzymes.are_numbers(file.table.sample):
        return "enzymes"
    if not linked and levels.column_of_paths(file.table) is not None:
        return "levels"
    if paths.are_paths(file.table) and not any(map(paths.is_path, linked)):
        return "paths"
    is_plain = not rows or edge_columns.relation_column(rows) is not None or edge_columns.parent_after_name(rows)
    return "edges" if is_plain else _by_rows(file, cells)


def _by_rows(file: OntologyFile, rows: Rows) -> str:
    """Return the one form that fits these rows, or ask."""
    may_be_headed = rows[1:] and set(rows[0]).isdisjoint(cell for row in rows[1:] for cell in row if cell)
    is_flat = not _linked(rows, 1, None)  # no term would be both a parent and a child
    fixes = levels.likely_levels(file.table) if may_be_headed and is_flat and rows[0][2:] else []
    if is_flat and not (fixes or file.direction) and (cause := _why_no_edges(rows[1:] if may_be_headed else rows)):
        raise Question(f"{file.source.name} {cause}", as_form("edges"))
    form, *rivals = _forms(rows)
    if rivals or fixes:
        cause = f"No heading says how {file.source.name} is laid out. It starts with {quoted(rows[0])}."
        bare = SuggestedFix("Levels, with no header", {"form": "levels", "header": False})
        others = [bare if fixes and each == "levels" else as_form(each) for each in (form, *rivals)]
        raise Question(cause, *fixes, *others, default={"form": form})
    return form


def _linked(rows: Rows, start: int, stop: int | None) -> set[str]:
    """Return the cells in this part of a row that start another row, as a child that has children does."""
    firsts = {row[0] for row in rows}
    return {cell for row in rows for cell in row[start:stop] if cell in firsts and cell != row[0]}


def _forms(rows: Rows) -> list[str]:
    """Return the forms that fit, the default first. Cells after the second may be notes, children or deeper levels."""
    further, is_linked = [cell for row in rows[1:] or rows for cell in row[2:] if cell], _linked(rows, 1, 2)
    are_weights = further and all(map(is_number, further)) and ("." in "".join(further) or not is_number(rows[-1][1]))
    if not any(any(row[2:]) for row in rows) or (are_weights and not _linked(rows, 2, None)):
        return ["edges"]
    if len({row[0] for row in rows}) == len(rows):
        return _forms_with_a_row_each(rows)
    if len({tuple(row[:2]) for row in rows}) < len(set(map(tuple, rows))):  # rows branch after the second cell
        return ["edges", "levels"] if is_linked else ["levels"]
    return ["edges"] if is_linked or len(set(further)) < len(further) else ["edges", "levels"]


def _forms_with_a_row_each(rows: Rows) -> list[str]:
    """Each parent has one row. Its further cells are children if they have some, or if rows differ in length."""
    widths = {sum(map(bool, row)) for row in rows}
    if _linked(rows, 2, None):  # but a gap or a repeat within a row suggests fixed columns
        has_gaps = any("" in row[: sum(map(bool, row))] or row[0] in row[1:] for row in rows)
        return ["children", "edges"] if has_gaps else ["children"]
    if not _linked(rows, 1, 2):
        return ["edges", "children", "levels"]
    if len(widths) > 1:
        return ["children"] if max(widths) > 3 else ["children", "edges"]
    return ["children", "edges"] if all(_CODE.fullmatch(row[2]) for row in rows) else ["edges", "children"]


def _why_no_edges(rows: Rows) -> str:
    """Return what else these rows are, if that shows."""
    firsts, seconds, *more = ([row[k] for row in rows if row[k:]] for k in range(min(len(rows[0]), 20)))
    numeric = [cells for cells in (seconds, *more) if all(is_number(cell or "0") for cell in cells)]
    are_codes = [2 * len(list(filter(_CODE.fullmatch, cells))) > len(rows) for cells in (firsts, seconds)]
    if any(re.search("[.,]", "".join(cells)) for cells in numeric):
        return "looks like a table of scores, not an ontology. Are the two files swapped?"
    if seconds in numeric and not are_codes[0] and len(set(firsts)) == len(firsts) > 1:
        return "gives each name a number, but no number is a term's id. Write each parent by its name."
    if are_codes[0] != are_codes[1] and len(set(firsts)) == len(set(seconds)) == len({(*x[:2],) for x in rows}) > 1:
        return (
            "pairs ids with names, and no heading says where the parents are. dagviz does not work them out from tree "
            "numbers, as in MeSH, or from codes that extend one another, as in ATC. Add a column 'parent'."
        )
    return ""
