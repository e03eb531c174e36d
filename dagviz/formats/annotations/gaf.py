"""GAF 1.0 to 2.2: database, id, symbol, qualifier and term, and then the evidence. Quotes are plain text."""

from dagviz.formats.entries.collection import Entries
from dagviz.formats.entries.columns import read_named
from dagviz.formats.entries.file import EntryFile
from dagviz.formats.tables.rows import Row

NAME = "GAF"
DETAILS = {
    "database": 0,
    "id": 1,
    "symbol": 2,
    "reference": 5,
    "evidence": 6,
    "name": 9,
    "object_type": 11,
    "taxon": 12,
}


def _rows(file: EntryFile) -> list[Row]:
    declared = "gaf-version" in file.head[:2000]
    rows = (row for row in file.rows if len(row.cells) > 4 and file.clues.is_term(row.cells[4]))
    return [row for row in rows if declared or (len(row.cells) >= 13 and row.cells[8] in ("P", "F", "C"))]


def accepts(file: EntryFile) -> bool:
    return 2 * len(_rows(file)) >= len(file.rows) > 0


def read(file: EntryFile) -> Entries:
    file.take_quotes_as_text()
    return read_named(
        file, file.by_position(_rows(file), target=1, synonyms=[2], terms=[4], negations=[3], details=DETAILS)
    )
