"""A target, and then cells of term|score: DeepGOPlus, and HEMDAG's lists."""

import pyarrow.compute as pc

from dagviz.formats.entries.collection import Entries
from dagviz.formats.entries.file import EntryFile
from dagviz.formats.entries.layout import TableLayout
from dagviz.formats.tables.numbers import is_number
from dagviz.formats.tables.rows import filled_cells, to_numpy

NAME = "term|score cells"


def read(file: EntryFile) -> Entries | None:
    def is_pair(cell: str) -> bool:
        term, _, score = (part.strip() for part in cell.rpartition("|"))
        return is_number(score) and file.clues.is_term(term) and not file.clues.is_term(score)

    if file.choices.names_layout or file.choices.where:
        return None
    # The first rows may hold only terms that the ontology lacks.
    rows = [row for row in file.rows if any("|" in cell and is_number(cell.split("|")[-1]) for cell in row.cells[1:3])]
    cells = [cell for row in rows for cell in row.cells[1:3]]
    has_lists = any(sum(map(file.clues.is_term, file.clues.terms_in(cell))) > 1 for cell in cells)
    if has_lists or not any(map(is_pair, cells)) or is_pair(rows[0].cells[0]):
        return None
    table, entries, file.layout = file.table, Entries(file), TableLayout("long", [], rows[0].line, target=0)
    for block in table.body(rows[0].line):
        listed, owners = filled_cells(block.lists(1))
        pairs = pc.extract_regex(listed, r"^(?P<term>[^|]*?)\s*\|(?:.*\|)?\s*(?P<score>[^|]*)$")
        bad, names = to_numpy(pairs.is_null()), block.column(0)
        table.note("no-pair", "warning", "Cells that are not term|score, skipped", block.lines[owners[bad]])
        if (unnamed := to_numpy(pc.equal(names, ""))).any():
            raise file.source.error(block.lines[unnamed.argmax()], "the target is empty. Fill it in on every row.")
        pairs, lines, targets = pairs.filter(~bad), block.lines[owners[~bad]], entries.target_numbers(names)
        values = entries.parse_scores(pairs.field("score"), lines)
        entries.add(targets[owners[~bad]], entries.term_numbers(pairs.field("term")), values, lines)
    return entries
