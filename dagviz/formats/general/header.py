"""Where a long table starts, and whether it has a header."""

from collections.abc import Sequence

from dagviz.formats.entries.file import EntryFile
from dagviz.formats.entries.layout import NOT_SCORE, SCORE, TARGET, TERM, TableLayout, column, is_fraction, is_number
from dagviz.formats.tables.headings import heading
from dagviz.formats.tables.numbers import is_blank
from dagviz.formats.tables.rows import Row
from dagviz.model.errors import Finding, quoted
from dagviz.model.ids import id_prefix, id_shape


def find_header(file: EntryFile, layout: TableLayout, data: Sequence[Row], numeric: Sequence[int]) -> None:
    """Look upwards from the first known term for a header, past any rows whose terms are unknown or missing."""
    (term,), narrowest = layout.terms, min(len(each.cells) for each in data)
    while (row := file.table.row_above(layout.first_line)) and _is_data(file, row, term, data, numeric):
        layout.first_line = row.line
    if not row:
        return
    known = any(TERM.fullmatch(heading(each)) for each in row.cells)
    fits = len(row.cells) >= narrowest - 1 and len(row.filled) >= min(2, layout.width)
    higher = file.table.row_above(row.line)
    if not known and higher and len(higher.cells) == len(row.cells) and TERM.fullmatch(heading(higher.cell(term))):
        row, known, fits = higher, True, True  # over a row of units or explanations
    lone_target = layout.width == 2 and len(row.cells) == 2 and not row.cells[0]
    lined_up = len(row.filled) == layout.width > 2 and file.table.separator != " "
    if (fits and (known or lined_up or not row.comment)) or lone_target:
        layout.take_header(row, data)
        if not (
            known or numeric or row.comment or layout.best_titled([*TARGET, *SCORE, NOT_SCORE], range(layout.width))
        ):
            message = f"Line {row.line}, {quoted(row.cells)}, has no known term, and was taken as the header."
            layout.findings.append(Finding("header", "warning", message))


def _is_data(file: EntryFile, row: Row, term: int, data: Sequence[Row], numeric: Sequence[int]) -> bool:
    """Whether a row without a known term is built like the rows below it."""
    cell, known = row.cell(term), any(TERM.fullmatch(heading(each)) for each in row.cells)
    if row.comment or TERM.fullmatch(heading(cell)) or heading(cell) == "id":
        return False
    if id_prefix(cell) or cell == "Text" or (any(map(file.clues.has_term, row.cells)) and not known):
        return True
    if is_blank(cell):
        scored = any(is_number(row.cell(k)) for k in numeric) and not known
        return term > 0 and bool(row.cell(0)) and (scored or not numeric)
    if any(is_fraction(row.cell(k)) for k in numeric):
        return True
    if row.cells == [str(k) for k in range(len(row.cells))] or len(row.cells) != len(data[0].cells) or known:
        return False  # pandas numbers the columns that have no names
    if numeric:
        # The targets over a matrix may be numbers too.
        return len(numeric) == 1 and is_number(row.cell(numeric[0])) and term > 0
    return any(id_shape(text) in map(id_shape, column(data, k)) for k, text in enumerate(row.cells) if text)
