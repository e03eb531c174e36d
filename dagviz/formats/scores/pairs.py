"""A target, and then cells of term|score: DeepGOPlus, and HEMDAG's lists."""

import pyarrow.compute as pc

from dagviz.formats.entries.collection import Entries
from dagviz.formats.entries.file import Choices, EntryFile
from dagviz.formats.entries.layout import TableLayout, is_number
from dagviz.formats.tables.rows import Row, to_numpy

NAME = "term|score cells"


def _rows(file: EntryFile) -> list[Row]:
    is_pair = file.clues.is_pair
    return [row for row in file.rows[:200] if any(map(is_pair, row.cells[1:3])) and not is_pair(row.cells[0])]


def accepts(file: EntryFile) -> bool:
    cells = (cell for row in file.rows[:200] for cell in row.cells[:3] if "|" in cell)
    return (
        file.choices == Choices()
        and bool(_rows(file))
        and all(len(file.clues.terms_in(cell)) < 2 or not file.clues.speaks_of_term(cell) for cell in cells)
    )


def read(file: EntryFile) -> Entries:
    # The first rows may hold only terms that the ontology lacks.
    scored = (
        row for row in file.rows if any("|" in cell and is_number(cell.split("|")[-1]) for cell in row.cells[1:3])
    )
    first_line = next(scored).line
    table, entries = file.table, Entries(file.source, TableLayout("long", first_line, target=0))
    for block in table.body(first_line):
        cells, rows = block.beyond(1)
        pairs = pc.extract_regex(cells, r"^(?P<term>[^|]*?)\s*\|(?:.*\|)?\s*(?P<score>[^|]*)$")
        bad = to_numpy(pairs.is_null())
        table.tally.lines("no-pair", "warning", "Cells that are not term|score, skipped", block.lines[rows[bad]])
        pairs, lines, names = pairs.filter(~bad), block.lines[rows[~bad]], block.columns([0])
        if (unnamed := to_numpy(pc.equal(names, ""))).any():
            raise file.source.error(block.lines[unnamed.argmax()], "the target is empty. Fill it in on every row.")
        targets = entries.target_numbers(names)[rows[~bad]]
        entries.add(
            targets, entries.term_numbers(pairs.field("term")), entries.parse_scores(pairs.field("score"), lines), lines
        )
    entries.findings += table.tally.findings
    return entries
