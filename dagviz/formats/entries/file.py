"""A file of scores or annotations as each form is shown it."""

import re
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any

from dagviz.formats.entries.clues import Clues, id_pattern
from dagviz.formats.entries.layout import LOOKED_AT, SHAPES, TableLayout
from dagviz.formats.tables.documents import is_json, is_records, load_json
from dagviz.formats.tables.headings import heading
from dagviz.formats.tables.numbers import RESCALINGS
from dagviz.formats.tables.rows import Row
from dagviz.formats.tables.source import Source
from dagviz.formats.tables.table import Table, read_table, texts_of
from dagviz.model.errors import DagvizError, Finding, Severity, check_choice, make_finding
from dagviz.model.ontology import Ontology
from dagviz.model.preview import Preview


@dataclass(frozen=True)
class Choices:
    """What the user has decided, as `dagviz.read_scores` describes it. None leaves it to be recognised."""

    form: str | None = None
    target_column: str | int | None = None
    term_column: str | int | None = None
    score_column: str | int | None = None
    rescale: str | None = None
    where: str | None = None
    duplicates: str | None = None
    unknown: str | None = None
    sheet: str | int | None = None
    encoding: str | None = None

    def __post_init__(self) -> None:
        allowed = {"form": SHAPES, "rescale": list(RESCALINGS), "duplicates": ["max"], "unknown": ["skip"]}
        for name, values in allowed.items():
            check_choice(name, getattr(self, name), values)

    @property
    def names_layout(self) -> bool:
        return any(each is not None for each in (self.form, self.target_column, self.term_column, self.score_column))


@dataclass
class EntryFile:
    source: Source
    ontology: Ontology
    choices: Choices
    labels: bool = False  # it is read as known annotations
    lone_target: str = ""  # the name of its target, if it names none
    layout: TableLayout | None = None  # as far as it has been recognised, if the file is a table
    findings: list[Finding] = field(default_factory=list)

    @cached_property
    def clues(self) -> Clues:
        ids, start = id_pattern(self.ontology), self.source.head or next(texts_of(self.source), "")
        return Clues(self.ontology, by_name=not (ids and ids.search(start)))

    @cached_property
    def document(self) -> Any:
        """The file's content if it is JSON, and otherwise None."""
        document: Any = load_json(self.source) if is_json(self.source.head) else None
        if is_records(document) and len(set().union(*document)) == sum(map(len, document)) and document[1:]:
            return {target: terms for each in document for target, terms in each.items()}  # a target on each line
        if isinstance(document, list) and document and all(map(is_records, document)):  # each line's best terms
            return [{"terms": each} for each in document]
        is_record = isinstance(document, dict) and any(isinstance(each, str) for each in document.values())
        return [document] if is_record and "\n" not in self.source.head.strip() else document

    @cached_property
    def table(self) -> Table:
        table = read_table(self.source, self.clues.has_term, self.document)
        table.top = self._after_vocabulary(table.top)
        return table

    def _after_vocabulary(self, rows: list[Row]) -> list[Row]:
        """A table of targets may follow a list of all the terms that it uses, as in DeepFRI's annotations."""
        is_term, speaks = self.clues.is_term, self.clues.speaks_of_term
        lists = [k for k, row in enumerate(rows[:20]) if len(row.filled) > 1 and all(map(is_term, row.filled))]
        later = range(lists[0], len(rows)) if lists and not self.clues.by_name else ()
        start = next((k for k in later if not speaks(rows[k].cells[0]) and any(map(speaks, rows[k].cells))), 0)
        if not start or start - 1 in lists or any(is_term(row.cells[0]) for row in rows[start:]):
            return rows
        return rows[start - 1 :]

    def note(self, code: str, severity: Severity, message: str, cases: Sequence[str], count: int | None = None) -> None:
        self.findings += make_finding(code, severity, message, cases, count)

    @contextmanager
    def previewing_errors(self) -> Iterator[None]:
        try:
            yield
        except DagvizError as error:
            error.preview = self.preview()
            raise

    def preview(self) -> Preview | None:
        """Return the first rows of a table, even if its layout was not recognised."""
        if (layout := self.layout) and layout.width:
            return self.table.preview(layout.first_line, layout.header, layout.roles)
        return self.table.preview() if "table" in vars(self) else None

    @cached_property
    def rows(self) -> list[Row]:
        """The first rows of several cells."""
        return [row for row in self.table.sample[:LOOKED_AT] if len(row.filled) > 1]

    @cached_property
    def headers(self) -> list[Row]:
        """The rows that may be a header."""
        above = self.table.row_above(self.rows[0].line) if self.rows else None
        return self.rows[:5] + ([above] if above else [])

    def headed(self, *headings: str) -> TableLayout | None:
        """Return the start of a named form's layout, if a row near the top has all these headings."""
        for row in self.headers:
            data = [each for each in self.rows if each.line > row.line]
            if data and set(map(heading, row.cells[:200])) >= set(headings):
                layout = TableLayout("long", data, row.line + 1, by_specification=True, negations=[])
                layout.take_header(row)
                return layout
        return None

    def by_position(self, fits: Callable[[list[str]], object], **roles: Any) -> TableLayout | None:
        """Return the layout of a named form whose columns are fixed, if at least half of the rows fit it."""
        rows = [row for row in self.rows if fits(row.cells)]
        if not rows or 2 * len(rows) < len(self.rows):
            return None
        layout = TableLayout("long", rows, rows[0].line, by_specification=True, **{"negations": [], **roles})
        if (above := self.table.row_above(rows[0].line)) and len(above.cells) == layout.width and not above.comment:
            if above.cells[0] == rows[0].cells[0] or any(map(self.clues.has_term, above.cells)):
                layout.first_line = self.rows[0].line  # no header, but a row that did not fit
            else:
                layout.take_header(above)
        return layout

    def has_as_text(self, cell: str) -> bool:
        """Whether it is marked with an apostrophe, as in dagviz's own tables, and so is meant as it stands."""
        return any(re.search(f"(?m)(^|[\t,])'{re.escape(cell)}([\t,]|$)", text) for text in texts_of(self.source))

    def take_quotes_as_text(self) -> None:
        """Unless a spreadsheet has saved the file, and quoted it by its own rules."""
        self.table.quotes = self.table.separator != "\t" or bool(re.search(r'(?m)^"[^!"]*"\t', self.source.head))

    def holding_terms(self, layout: TableLayout, headings: str) -> list[int]:
        """Of a report's columns for several ontologies, return those for this one. One may be empty at first."""
        columns = layout.titled(headings)
        held = [k for k in columns if any(map(self.clues.speaks_of_term, layout.cells(k)))]
        return [k for k in columns if k in held or not (held and any(len(cell) > 3 for cell in layout.cells(k)))]
