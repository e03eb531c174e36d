"""The sheets of an Excel workbook, and their rows."""

import datetime
import re
import warnings
from collections import defaultdict
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import replace
from itertools import islice
from typing import Any

from dagviz.formats.tables.headings import find_column, heading
from dagviz.formats.tables.rows import COMMENT_MARKS, Block, Row, readable
from dagviz.formats.tables.source import Source
from dagviz.model.errors import Finding, Question, SuggestedFix, make_finding, quoted

_MONTH = "(Jan|Feb|Mar|Apr|May|Jun|Jul|Aug|Sep|Oct|Nov|Dec)"
_DATE = re.compile(rf"\d{{4}}-\d\d-\d\d( 00:00:00)?|\d\d?[-. ]+{_MONTH}(-\d+)?|{_MONTH}-\d\d|\d\d?/\d\d?/20\d\d")


def dates_among(ids: Sequence[str]) -> list[Finding]:
    """The harm outlasts saving as text, so this is asked of every file."""
    message = "Ids that look like dates, as a spreadsheet makes of SEPT2 or 01.02; restore them in the file"
    return make_finding("dates", "warning", message, list(filter(_DATE.fullmatch, ids)))


def sheets_of(
    source: Source, wanted: str | int | None, has_term: Callable[[str], bool] | None = None
) -> tuple[list[Source], list[Finding]]:
    """Return the sheets that are `wanted`, or else all tables if they have the same headings. Any other file is one."""
    if source.kind != "xlsx":
        return [source], []
    tops, hidden = first_rows(source)
    if wanted is not None:
        names = [str(wanted)] if str(wanted) in tops else str(wanted).split(",")
        chosen = [find_column(name, list(tops), len(tops), source.name, "sheet") for name in names]
        return [replace(source, sheet=list(tops)[k]) for k in chosen], []
    tables = _tables({name: rows for name, rows in tops.items() if name not in hidden} or tops, has_term)
    alike = defaultdict(list)  # the terms over a wide table's columns do not count as headings
    for name in tables:
        cells = next((row.filled for row in tops[name] if row.filled[1:]), [name])
        alike[tuple(heading(cell) for cell in cells if not (has_term and has_term(cell)))].append(name)
    if len(alike) > 1:
        fixes = [_choice(list(tops), some) for some in (*list(alike.values())[:12], tables)]
        raise Question(f"{source.name} has sheets with different headings. Which should be read?", *fixes)
    others = [name + " (hidden)" * (name in hidden) for name in tops if tops[name] and name not in tables]
    findings = make_finding("sheets", "warning", "Sheets that are hidden or hold no table of terms, skipped", others)
    return [replace(source, sheet=name) for name in tables], findings


def _choice(every: list[str], names: list[str]) -> SuggestedFix:
    option = ",".join(str(every.index(name) + 1) if "," in name else name for name in names)
    return SuggestedFix(f"{'Sheets' if names[1:] else 'Sheet'} {quoted(names, 9)}", {"sheet": option})


def _tables(tops: dict[str, list[Row]], has_term: Callable[[str], bool] | None) -> list[str]:
    """Return the sheets that hold a term or, with no test, two rows of several cells. Or else the fullest."""
    sizes = {name: (sum(len(row.filled) > 1 for row in rows), len(rows)) for name, rows in tops.items()}
    if has_term:
        tables = [name for name, rows in tops.items() if any(has_term(x) for row in rows for x in row.filled[:100])]
    else:
        tables = [name for name in tops if sizes[name][0] > 1]
    return tables or [max(tops, key=sizes.__getitem__)]


def first_rows(source: Source) -> tuple[dict[str, list[Row]], set[str]]:
    """Return the first rows of each sheet, and the names of the hidden sheets."""
    with _opened(source) as book:
        tops = {sheet.title: [row for row in islice(_rows(sheet), 200) if row.filled] for sheet in book.worksheets}
        return tops, {sheet.title for sheet in book.worksheets if sheet.sheet_state != "visible"}


def xlsx_blocks(source: Source) -> Iterator[Block]:
    with _opened(source) as book:
        rows = _rows(book[source.sheet])
        while some := list(islice(rows, 20_000)):
            yield Block.of_rows(some)


@contextmanager
def _opened(source: Source) -> Iterator[Any]:
    import openpyxl

    with readable(source, "Excel workbook"), source.open() as stream:
        with warnings.catch_warnings(action="ignore"):  # about styles, which do not matter here
            book = openpyxl.load_workbook(stream, read_only=True, data_only=True)
        yield book


def _rows(sheet: Any) -> Iterator[Row]:
    sheet.reset_dimensions()  # some writers state them wrongly
    for number, values in enumerate(sheet.iter_rows(values_only=True), 1):
        cells = list(map(_cell_text, values))
        yield Row(number, cells, bool(cells) and cells[0].startswith(COMMENT_MARKS))


def _cell_text(value: object) -> str:
    if isinstance(value, datetime.datetime):
        return value.date().isoformat()
    if isinstance(value, float) and value.is_integer():
        return str(int(value))
    return "" if value is None else str(value).strip()
