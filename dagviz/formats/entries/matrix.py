"""From the rows of a wide or a transposed table to entries."""

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from dagviz.formats.entries.collection import Entries
from dagviz.formats.entries.columns import TableReader
from dagviz.formats.entries.file import EntryFile
from dagviz.formats.entries.layout import TableLayout
from dagviz.formats.tables.rows import TEXT
from dagviz.model.limits import LIMITS, check_limit


def read_matrix(file: EntryFile, layout: TableLayout) -> Entries:
    reader, headings = TableReader(file, layout), [layout.header[k] for k in layout.scores]
    entries, table, count = reader.entries, file.table, 0

    def ids(cells: list[str]) -> list[str]:
        """Leave out the name that may stand beside each."""
        found = ((cell, file.clues.terms_in(cell) if layout.lists else ()) for cell in cells)
        return [terms[0] if len(terms) == 1 else cell for cell, terms in found]

    # Count first where the limit is in reach, so that a refusal takes no memory.
    for block in table.body(layout.first_line) if file.source.lines * len(headings) > LIMITS["scores"] else ():
        count += pc.is_in(block.columns(layout.scores), pa.array(["", "NA"], TEXT)).false_count
        check_limit("scores", count, file.source.name)
    for block in table.body(layout.first_line, layout.header_row):
        reader.check_width(block := block.where(reader.chosen_rows(block)))
        short = block.lines[block.width <= max(layout.scores, default=0)]
        table.note("short", "warning", "Rows that end early; their last cells have no score", short)
        lines = np.repeat(block.lines, len(headings))
        values = entries.parse_scores(block.columns(layout.scores), lines)
        if layout.shape == "transposed":
            terms = np.repeat(entries.term_numbers(ids(block.column(layout.terms[0]).to_pylist())), len(headings))
            entries.add(np.tile(entries.target_numbers(headings), len(block)), terms, values, lines)
            continue
        if layout.target is None and (len(block) > 1 or entries.targets):
            table.note("unnamed", "warning", "Rows without a target, named by their line", block.lines)
            targets = entries.target_numbers([f"line {line}" for line in block.lines])
        else:
            targets = reader.targets(block, reader.target_cells(block))
        entries.add(
            np.repeat(targets, len(headings)), np.tile(entries.term_numbers(ids(headings)), len(block)), values, lines
        )
    return entries
