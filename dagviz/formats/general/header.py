"""Where a long table starts, and whether it has a header."""

from dagviz.formats.entries.file import EntryFile
from dagviz.formats.entries.layout import NOT_SCORE, SCORE, TARGET, TERM, TableLayout
from dagviz.formats.tables.headings import heading
from dagviz.formats.tables.numbers import is_blank, is_fraction, is_number
from dagviz.formats.tables.rows import Row, are_row_numbers
from dagviz.model.errors import Finding, quoted
from dagviz.model.ids import id_prefix, id_shape


def find_header(file: EntryFile, layout: TableLayout) -> None:
    """Look upwards from the first known term for a header, past any rows whose terms are unknown or missing."""
    numeric = list(filter(layout.is_numeric, layout.free))
    while (row := file.table.row_above(layout.first_line)) and _is_data(file, layout, row, numeric):
        layout.first_line = row.line
    if not row:
        return
    fits = len(row.cells) >= min(len(each.cells) for each in layout.data) - 1
    fits &= len(row.filled) >= min(2, layout.width) or len(row.cells) == layout.width == 2
    lined_up = len(row.filled) == layout.width > 2 and file.table.separator != " "
    if fits and (_heads_terms(row) or lined_up or not row.comment):
        layout.take_header(row)
        known = layout.best_titled([TERM, *TARGET, *SCORE, NOT_SCORE], range(layout.width))
        if not (known or numeric or row.comment or file.table.source.kind == "parquet" or file.table.records):
            message = f"Line {row.line}, {quoted(row.cells)}, has no known term, and was taken as the header."
            file.findings.append(Finding("header", "warning", message))


def _heads_terms(row: Row) -> bool:
    return any(TERM.fullmatch(heading(cell)) for cell in row.cells)


def _is_data(file: EntryFile, layout: TableLayout, row: Row, numeric: list[int]) -> bool:
    """Whether a row without a known term is built like the rows below it."""
    cell = row.cell(layout.terms[0])
    if row.comment or not row.line or are_row_numbers(row.cells):  # pandas numbers the columns that have no names
        return False
    is_id = bool(id_prefix(cell)) and ":" in cell
    if is_id or _heads_terms(row) or heading(cell) == "id":
        return is_id
    higher = file.table.row_above(row.line)
    if higher and _heads_terms(higher) and len(higher.cells) == len(row.cells):
        return True
    if is_blank(cell) and not (layout.terms[0] and row.cell(0)):  # a data frame's index has no heading
        return False
    if numeric:  # but the targets over a matrix may be numbers too
        return any(map(is_number if layout.terms[0] else is_fraction, map(row.cell, numeric)))
    is_alike = any(id_shape(text) in map(id_shape, layout.cells(k)) for k, text in enumerate(row.cells) if text)
    is_lower = higher and higher.line + 1 == row.line and len(higher.filled) == len(row.cells) and not higher.comment
    return len(row.cells) == len(layout.data[0].cells) and bool(is_alike or is_lower)
