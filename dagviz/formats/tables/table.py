"""A table whose separator has been recognised, with a sample to recognise the rest from."""

import re
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from itertools import islice
from typing import Any

import numpy as np
import pyarrow.compute as pc

from dagviz.formats.tables.documents import is_records, record_rows
from dagviz.formats.tables.headings import column_labels
from dagviz.formats.tables.numbers import is_number
from dagviz.formats.tables.parquet import parquet_blocks
from dagviz.formats.tables.rows import COMMENT_MARKS, Block, Row, to_numpy
from dagviz.formats.tables.separators import SEPARATORS, separator_of
from dagviz.formats.tables.source import Source
from dagviz.formats.tables.text import GAPS, SPACES, text_blocks
from dagviz.formats.tables.workbooks import first_rows, xlsx_blocks
from dagviz.model.errors import CASES_KEPT, DagvizError, Finding, Severity, shorten
from dagviz.model.preview import Preview

SAMPLE_ROWS, SAMPLE_CELLS, PREVIEW_ROWS = 3_000, 100_000, 6
CAFA_KEYWORD = r"^(AUTHOR|MODEL|KEYWORDS|ACCURACY|END)(\s|$)"


@dataclass
class Table:
    source: Source
    separator: str = "\t"
    records: list[Row] | None = None  # all its rows, if it was JSON
    quotes: bool = True  # False where a form's specification makes them plain text
    models: dict[int, str] = field(default_factory=dict)  # CAFA's MODEL lines that `body` has met, with their numbers
    noted: dict[str, Finding] = field(default_factory=dict)  # by their message, which lacks the count so far

    def blocks(self) -> Iterator[Block]:
        if self.records:
            blocks = iter([Block.of_rows(self.records)])
        elif self.source.kind == "text":
            blocks = text_blocks(self.source, self.separator, self.quotes)
        else:
            blocks = xlsx_blocks(self.source) if self.source.kind == "xlsx" else parquet_blocks(self.source)
        return (block.tidied(self.source.verbatim) for block in blocks if len(block))

    @cached_property
    def top(self) -> list[Row]:
        """The first rows, with the comments among them."""
        rows: list[Row] = []
        for block in self.blocks():
            wanted = min(SAMPLE_ROWS, max(20, SAMPLE_CELLS * len(block) // int(block.width.sum())))
            rows += block.where(slice(wanted)).rows()
            if len(rows) >= wanted:
                break
        return rows

    @cached_property
    def sample(self) -> list[Row]:
        if rows := [row for row in self.top if not row.comment and not is_cafa_keyword(row.cells)]:
            return rows
        raise DagvizError(f"{self.source.name} holds no rows of data.")

    @property
    def reading(self) -> dict[str, str]:
        if self.source.kind == "text" and not self.records:
            separator = SEPARATORS.get(self.separator, "bars, as in Markdown")
            return {"separator": separator, "encoding": self.source.encoding}
        sheet = {"sheet": self.source.sheet} if self.source.sheet else {}
        return {"container": "JSON" if self.records else self.source.kind, **sheet}

    def note(self, code: str, severity: Severity, message: str, lines: Sequence[int] | np.ndarray) -> None:
        """Add these lines to a finding."""
        before = self.noted.get(message, Finding(code, severity, message, count=0))
        cases = (*before.cases, *(f"line {line}" for line in lines[:CASES_KEPT]))[:CASES_KEPT]
        self.noted[message] = replace(before, count=before.count + len(lines), cases=cases)

    @property
    def findings(self) -> list[Finding]:
        return [replace(each, message=f"{each.message}: {each.count:,}") for each in self.noted.values() if each.count]

    def row_above(self, line: int) -> Row | None:
        """Return the row before this line. A comment counts, without its mark: headers are often written so."""
        above = [row for row in self.top if row.line < line and not is_cafa_keyword(row.cells)]
        plain = [row for row in above if not row.comment and len(row.filled) > 1]
        if plain or not above:
            return plain[-1] if plain else None
        cells = [above[-1].cells[0].lstrip("".join(COMMENT_MARKS) + " "), *above[-1].cells[1:]]
        if "<tab>" in cells[0]:  # as the HPO's older files spell it
            cells = cells[0].removeprefix("Format:").strip().split("<tab>")
        return above[-1]._replace(cells=cells[1:] if self.separator == SPACES and not cells[0] else cells)

    def preview(self, first_line: int = 0, titles: Sequence[str] = (), roles: Mapping[int, str] = {}) -> Preview:
        rows = [row for row in self.sample if row.line >= first_line]
        shown = [row.cells for row in rows[:PREVIEW_ROWS]]
        labels = column_labels(titles, max(map(len, [titles, *shown])))
        cells = {name: {row.cell(k)[:50]: None for row in rows} for k, name in enumerate(labels[:30]) if k not in roles}
        unused = {label: list(filter(None, some)) for label, some in cells.items() if any(some)}
        titles, *shown = ([shorten(cell, 200) for cell in row[:100]] for row in (titles, *shown))
        return Preview(labels, shown, roles, titles, unused)

    def rows(self, first_line: int, header: Row | None = None) -> Iterator[Row]:
        return (row for block in self.body(first_line, header) for row in block.rows())

    def body(self, first_line: int, header: Row | None = None) -> Iterator[Block]:
        """Yield the rows from this line on, less comments, CAFA's keywords and repeats of the header."""
        self.noted.clear()
        titles = [row.line for row in self.sample if row.line < first_line and not (header and row.line == header.line)]
        self.note("title", "info", "Lines above the table, skipped", titles)
        for block in self.blocks():
            within = block.lines >= first_line
            comments = block.lines[within & block.comment]
            self.note("comments", "info", "Comment lines within the table, skipped", comments)
            keep, first = within & ~block.comment, block.column(0).dictionary_encode()
            starts = pc.match_substring_regex(first.dictionary, CAFA_KEYWORD)
            starts = pc.or_(starts, pc.equal(first.dictionary, header.cell(0))) if header else starts
            suspects = to_numpy(starts)[to_numpy(first.indices)]
            for k, row in zip(np.flatnonzero(suspects), block.where(suspects).rows(), strict=True):
                if header and row.cells == header.cells and keep[k]:
                    self.note("headers", "info", "Repeats of the header, skipped", [row.line])
                    keep[k] = False
                elif is_cafa_keyword(row.cells):
                    keep[k] = False
                    self.models |= {row.line: row.filled[-1].split()[-1]} if row.cells[0].startswith("MODEL") else {}
            if keep.any():
                yield block.where(keep)

    def too_wide(self, line: int, cells: int, width: int) -> DagvizError:
        advice = "Put quotes around cells that hold the separator."
        return self.source.error(line, f"it has {cells} cells, but the table has {width} columns. {advice}")

    def models_at(self, lines: np.ndarray) -> np.ndarray:
        """Return the number of the CAFA model that each of these lines belongs to."""
        return np.array(["", *self.models.values()])[np.searchsorted(list(self.models), lines)]


def is_cafa_keyword(cells: Sequence[str]) -> bool:
    """Return whether this is a line of a CAFA submission's frame, and not a target that shares its name."""
    keyword = re.match(CAFA_KEYWORD, cells[0]) if cells else None
    if not keyword:
        return False
    words = " ".join(cells).split()[1:]
    if keyword[1] in ("END", "MODEL"):
        return not words or (keyword[1] == "MODEL" and len(words) == 1 and words[0].isdigit())
    return keyword[1] == "ACCURACY" or not any(is_number(word) and "." in word for word in words)


def read_table(source: Source, has_term: Callable[[str], bool] | None = None, document: Any = None) -> Table:
    """`document` is the file's content, if that is JSON."""
    if is_records(document):
        return Table(source, records=record_rows(document))
    lines = (line[:5_000] for line in source.head.split("\n") if line.strip())
    data = (line for line in lines if not line.lstrip().startswith(COMMENT_MARKS) and not is_cafa_keyword([line]))
    separator = separator_of(some, has_term) if (some := list(islice(data, 200))) else "\t"
    return Table(source, SPACES if separator == GAPS and source.verbatim else separator)


def texts_of(source: Source) -> Iterator[str]:
    """Yield all that a file holds, in pieces, to be searched."""
    if source.kind == "text":
        return source.blocks()
    if source.kind == "xlsx" and not source.sheet:
        return (text for name in first_rows(source)[0] for text in texts_of(replace(source, sheet=name)))
    return ("\t".join(block.cells.to_pylist()) for block in Table(source).blocks())
