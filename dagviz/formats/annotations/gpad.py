"""GPAD. Both versions have the term in the fourth column, and the evidence in the sixth.

1.1 starts with database, id and qualifier; 2.0 with database:id, negation and relation.
"""

import re

from dagviz.formats.entries.collection import Entries
from dagviz.formats.entries.columns import read_named
from dagviz.formats.entries.file import EntryFile
from dagviz.formats.tables.rows import Row

NAME = "GPAD"
DETAILS = {"reference": 4, "evidence": 5}


def _rows(file: EntryFile) -> list[Row]:
    declared = re.search("gpad?-version", file.head[:2000])
    rows = (row for row in file.rows if len(row.cells) > 3 and file.clues.is_term(row.cells[3]))
    return [row for row in rows if declared or (len(row.cells) >= 10 and row.cells[5].startswith("ECO:"))]


def accepts(file: EntryFile) -> bool:
    return 2 * len(_rows(file)) >= len(file.rows) > 0


def read(file: EntryFile) -> Entries:
    file.take_quotes_as_text()
    rows = _rows(file)
    if not all(row.cells[1] in ("", "NOT") for row in rows):
        details = DETAILS | {"database": 0, "id": 1}
        return read_named(file, file.by_position(rows, target=1, terms=[3], negations=[2], details=details))
    entries = read_named(
        file, file.by_position(rows, target=0, terms=[3], negations=[1, 2], details=DETAILS | {"id": 0})
    )
    for target in entries.targets:
        entries.also_call(target, target.partition(":")[2])
    return entries
