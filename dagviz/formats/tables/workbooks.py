"""The rows of an Excel workbook."""

import datetime
import re
import warnings
from collections.abc import Iterator, Sequence
from itertools import islice

from dagviz.formats.tables.rows import COMMENT_MARKS, Block, Row, guarded
from dagviz.formats.tables.source import Source
from dagviz.model.errors import Finding, found

_MONTH = "(Jan|Feb|Mar|Apr|May|Jun|Jul|Aug|Sep|Oct|Nov|Dec)"
_DATE = re.compile(rf"\d{{4}}-\d\d-\d\d( 00:00:00)?|\d\d?[-. ]+{_MONTH}(-\d+)?|{_MONTH}-\d\d|\d\d?/\d\d?/20\d\d")


def dates_among(ids: Sequence[str]) -> list[Finding]:
    """The harm outlasts saving as text, so this is asked of every file."""
    message = "Ids that look like dates, as a spreadsheet makes of SEPT2 or 01.02; restore them in the file"
    return found("dates", "warning", message, list(filter(_DATE.fullmatch, ids)))


def xlsx_blocks(source: Source) -> Iterator[Block]:
    rows = guarded(source, "Excel workbook", _sheet_rows(source))
    while some := list(islice(rows, 20_000)):
        yield Block.listed(some)


def _sheet_rows(source: Source) -> Iterator[Row]:
    import openpyxl

    with source.open() as stream:
        with warnings.catch_warnings(action="ignore"):  # about styles, which do not matter here
            book = openpyxl.load_workbook(stream, read_only=True, data_only=True)
        sizes = {}
        for sheet in book.worksheets:
            sheet.reset_dimensions()  # some writers state them wrongly
            top = islice(sheet.iter_rows(values_only=True), 200)
            sizes[sheet.title] = sum(sum(value is not None for value in row) > 1 for row in top)
        shown = {title: size for title, size in sizes.items() if book[title].sheet_state == "visible"} or sizes
        # The first sheet with a table: a cover sheet has at most a few rows of several cells.
        title = next(title for title, size in shown.items() if size >= min(5, max(shown.values())))
        others = [
            other + (" (hidden)" if other not in shown else "") for other in sizes if sizes[other] and other != title
        ]
        notes = found("sheets", "warning", f"Sheet '{title}' was read. Other sheets, skipped", others)
        source.findings += [note for note in notes if note not in source.findings]
        for number, values in enumerate(book[title].iter_rows(values_only=True), 1):
            cells = [_cell_text(value) for value in values]
            yield Row(number, cells, bool(cells) and cells[0].startswith(COMMENT_MARKS))


def _cell_text(value: object) -> str:
    if isinstance(value, datetime.datetime):
        return value.date().isoformat()
    if isinstance(value, float) and value.is_integer():
        return str(int(value))
    return "" if value is None else str(value)
