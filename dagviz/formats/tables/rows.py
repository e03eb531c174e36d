"""Rows of text cells, a block at a time."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from dagviz.formats.tables.source import Source
from dagviz.model.arrays import Flags, Offsets, offsets_of
from dagviz.model.errors import DagvizError

COMMENT_MARKS = ("#", "!", "```")  # the last comes with a table that was copied out of Markdown
# Spreadsheets run cells that start so. dagviz writes an apostrophe before them, and takes it off again.
FORMULA = r"'*[=+\-@]"
ODD_SPACE, SINGLE_QUOTED = "[\xa0\u2007\u2009\u202f]", r"'([^'=+\-@][^']*)'"
TEXT = pa.large_string()


class Row(NamedTuple):
    line: int
    cells: list[str]
    comment: bool = False

    def cell(self, column: int) -> str:
        return self.cells[column] if column < len(self.cells) else ""

    @property
    def filled(self) -> list[str]:
        return [cell for cell in self.cells if cell]


@dataclass(frozen=True)
class Block:
    """Rows of any widths. Cell c of row r is cells[first[r] + c * step], and a last, empty one stands for none."""

    cells: pa.Array
    first: Offsets
    width: Offsets
    lines: Offsets
    comment: Flags
    step: int = 1

    @classmethod
    def of_rows(cls, rows: Iterable[Row]) -> Block:
        rows = [row for row in rows if "".join(row.cells).strip()]
        width = np.array([len(row.cells) for row in rows], np.int64)
        cells = pa.array([*(cell for row in rows for cell in row.cells), ""], TEXT)
        lines, comment = np.array([row.line for row in rows], np.int64), np.array([row.comment for row in rows], bool)
        return cls(cells, offsets_of(width)[:-1], width, lines, comment)

    @classmethod
    def of_columns(cls, columns: Sequence[pa.Array], first_line: int, marks: Sequence[str] = ()) -> Block:
        """`marks` start a comment."""
        count, cells = len(columns[0]), pa.concat_arrays([*columns, pa.array([""], TEXT)])
        rows, comment, filled = np.arange(count), np.zeros(count, np.bool_), np.zeros(count, np.bool_)
        for mark in marks:
            comment |= to_numpy(pc.starts_with(pc.utf8_ltrim_whitespace(columns[0]), mark))
        for column in columns:
            if not filled.all():
                filled |= to_numpy(pc.binary_length(pc.utf8_ltrim_whitespace(column))) > 0
        return cls(cells, rows, np.broadcast_to(len(columns), count), rows + first_line, comment, count).where(filled)

    def tidied(self, verbatim: bool) -> Block:
        """Take off padding, and the apostrophe that guards a formula. Unless `verbatim`, mend spaces and quotes too."""
        cells, text = self.cells, self.cells.buffers()[2].to_pybytes()
        if not text.isascii() or any(space in text for space in b" \t\r\n"):
            cells = pc.utf8_trim_whitespace(cells)
        if not (verbatim or text.isascii()):
            cells = pc.replace_substring_regex(cells, ODD_SPACE, " ")
        if b"'" in text and not verbatim:
            cells = pc.utf8_trim_whitespace(pc.replace_substring_regex(cells, f"^{SINGLE_QUOTED}$", r"\1"))
        if b"'" in text:
            cells = pc.replace_substring_regex(cells, f"^'({FORMULA})", r"\1")
        return replace(self, cells=cells)

    def __len__(self) -> int:
        return len(self.first)

    def where(self, keep: Flags | slice) -> Block:
        if not isinstance(keep, slice) and keep.all():
            return self
        return Block(self.cells, self.first[keep], self.width[keep], self.lines[keep], self.comment[keep], self.step)

    def column(self, k: int) -> pa.Array:
        """Return this cell of each row. Column −1 is a row's last cell."""
        if len(self) == self.step > 1 and 0 <= k < self.width[0]:  # no row has been left out, so it is in one piece
            return self.cells[k * self.step : (k + 1) * self.step]
        return self.columns([k])

    def columns(self, columns: Sequence[int]) -> pa.Array:
        """Return these cells of each row, row after row."""
        wanted, width = np.asarray(columns, np.int64), self.width[:, np.newaxis]
        places = self.first[:, np.newaxis] + np.where(wanted < 0, width - 1, wanted) * self.step
        return self.cells.take(np.where(wanted < width, places, len(self.cells) - 1).ravel())

    def lists(self, column: int) -> pa.Array:
        """Return for each row the list of its cells from this column on."""
        sizes = np.maximum(self.width - column, 0)
        start = offsets_of(sizes)
        places = np.repeat(self.first + (column - start[:-1]) * self.step, sizes) + np.arange(start[-1]) * self.step
        return pa.LargeListArray.from_arrays(start, self.cells.take(places))

    def rows(self) -> Iterator[Row]:
        return map(Row, self.lines.tolist(), self.lists(0).to_pylist(), self.comment.tolist())


def are_row_numbers(cells: Sequence[str]) -> bool:
    """Whether these cells count from 0 or from 1, as the numbers of rows do."""
    return len(cells) > 1 and list(cells) in ([str(n) for n in range(s, s + len(cells))] for s in (0, 1))


def filled_cells(lists: pa.Array) -> tuple[pa.Array, Offsets]:
    """Return the cells of these lists that are not empty, and the list that each is from."""
    filled = to_numpy(pc.not_equal(cells := lists.flatten(), ""))
    return cells.filter(filled), to_numpy(pc.list_parent_indices(lists))[filled]


def to_numpy(array: pa.Array) -> np.ndarray:
    converted: np.ndarray = array.to_numpy(zero_copy_only=False)
    return converted


@contextmanager
def readable(source: Source, kind: str) -> Iterator[None]:
    try:
        yield
    except (DagvizError, MemoryError):
        raise
    except Exception as error:  # these libraries have no one error for a damaged file
        raise DagvizError(f"{source.name} is not a readable {kind}: {error!r}") from None
