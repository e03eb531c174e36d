"""A file of scores or annotations as each form is shown it."""

import re
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

from dagviz.formats.entries.clues import Clues
from dagviz.formats.entries.layout import TableLayout
from dagviz.formats.tables.documents import is_json, load_json
from dagviz.formats.tables.headings import heading
from dagviz.formats.tables.rows import Row
from dagviz.formats.tables.source import Source
from dagviz.formats.tables.table import Table, read_table, texts_of
from dagviz.model.preview import Preview

LOOKED_AT = 300  # rows, for telling what a column holds


@dataclass(frozen=True)
class Choices:
    """What the user has decided. None leaves it to be recognised."""

    form: str | None = None
    target_column: str | int | None = None
    term_column: str | int | None = None
    score_column: str | int | None = None


@dataclass
class EntryFile:
    source: Source
    clues: Clues
    choices: Choices
    labels: bool = False  # it is read as known annotations
    lone_target: str = ""  # the name of its target, if it names none
    rescale: str | None = None  # what will be done to its scores

    @cached_property
    def head(self) -> str:
        return self.source.head()

    @cached_property
    def document(self) -> Any:
        return load_json(self.source)

    @cached_property
    def table(self) -> Table:
        table = read_table(self.source, self.clues.has_term)
        table.watched = f"{self.clues.index.prefix}:" if self.clues.index.prefix else ""
        top = self._after_vocabulary(table.top)
        return table if top is table.top else replace(table, top=top)

    def _after_vocabulary(self, rows: list[Row]) -> list[Row]:
        """A table of targets may follow a list of all the terms that it uses."""
        is_term, speaks = self.clues.is_term, self.clues.speaks_of_term
        lists = [k for k, row in enumerate(rows[:20]) if len(row.filled) > 1 and all(map(is_term, row.filled))]
        later = range(lists[0], len(rows)) if lists else ()
        start = next((k for k in later if not speaks(rows[k].cells[0]) and any(map(speaks, rows[k].cells))), 0)
        if not start or start - 1 in lists or any(is_term(row.cells[0]) for row in rows[start:]):
            return rows
        return rows[start - 1 :]

    def preview(self, layout: TableLayout | None) -> Preview | None:
        """Return the first rows of a table, even if its layout was not recognised."""
        if layout is None or not layout.width:
            return self.table.preview() if "table" in vars(self) and not is_json(self.head) else None
        header = layout.header_row._replace(cells=layout.header) if layout.header_row else None
        return self.table.preview(layout.first_line, header, layout.roles)

    @cached_property
    def rows(self) -> list[Row]:
        """The first rows of several cells."""
        return [row for row in self.table.sample[:LOOKED_AT] if len(row.filled) > 1]

    @cached_property
    def _headers(self) -> list[tuple[Row, set[str]]]:
        above = self.table.row_above(self.rows[0].line) if self.rows else None
        return [(row, set(map(heading, row.cells[:200]))) for row in (*self.rows[:5], *filter(None, [above]))]

    def headed(self, *headings: str) -> TableLayout | None:
        """The start of a layout, if a row near the top has all these headings."""
        for row, found in self._headers:
            data = [each for each in self.rows if each.line > row.line]
            if found >= set(headings) and data:
                layout = TableLayout("long", row.line + 1, width=max(len(each.cells) for each in data))
                layout.take_header(row, data)
                layout.width = max(layout.width, len(layout.header))
                return layout
        return None

    def by_position(self, rows: list[Row], **roles: Any) -> TableLayout:
        """For a form whose columns are fixed, from the first of these rows."""
        width = max(len(row.cells) for row in rows)
        layout = TableLayout("long", rows[0].line, width=width, by_specification=True, **roles)
        if (above := self.table.row_above(rows[0].line)) and len(above.cells) == width and not above.comment:
            if above.cells[0] == rows[0].cells[0] or any(map(self.clues.has_term, above.cells)):
                layout.first_line = self.rows[0].line  # no header, but a row that the form's test passed over
            else:
                layout.take_header(above, rows)
        return layout

    def has_as_text(self, cell: str) -> bool:
        """Whether it is marked with an apostrophe, as in dagviz's own tables, and so is meant as it stands."""
        return any(re.search(f"(?m)(^|[\t,])'{re.escape(cell)}([\t,]|$)", text) for text in texts_of(self.source))

    def take_quotes_as_text(self) -> None:
        """Unless a spreadsheet has saved the file, and quoted it by its own rules."""
        self.table.quotes = self.table.separator != "\t" or bool(re.search(r'(?m)^"[^!"]*"\t', self.head))

    def holding_terms(self, layout: TableLayout, columns: list[int]) -> list[int]:
        """Of a report's columns for several ontologies, those for this one. One may be empty at first."""
        data = [row for row in self.table.sample if row.line >= layout.first_line]
        held = [k for k in columns if any(self.clues.speaks_of_term(row.cell(k)) for row in data)]
        return [k for k in columns if k in held or not (held and any(len(row.cell(k)) > 3 for row in data))]
