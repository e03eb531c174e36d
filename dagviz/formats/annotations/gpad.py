"""GPAD. Both versions have the term in the fourth column, and the evidence in the sixth.

1.1 starts with database, id and qualifier; 2.0 with database:id, negation and relation.
"""

import re

from dagviz.formats.entries.file import EntryFile
from dagviz.formats.entries.layout import TableLayout

NAME = "GPAD"
DETAILS = {"reference": 4, "evidence": 5}


def read(file: EntryFile) -> TableLayout | None:
    is_declared = re.search("gpad?-version", file.source.head[:2000])

    def fits(cells: list[str]) -> bool:
        is_marked = is_declared or (len(cells) >= 10 and cells[5].startswith("ECO:"))
        return bool(is_marked) and len(cells) > 3 and file.clues.is_term(cells[3])

    if layout := file.by_position(fits, target=1, terms=[3], negations=[2], details=DETAILS | {"database": 0, "id": 1}):
        file.take_quotes_as_text()
        if set(layout.cells(1)) <= {"", "NOT"}:
            layout.target, layout.negations, layout.details = 0, [1, 2], {**DETAILS, "id": 0}
            layout.is_prefixed = True
    return layout
