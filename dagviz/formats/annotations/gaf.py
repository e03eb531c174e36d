"""GAF 1.0 to 2.2: database, id, symbol, qualifier and term, and then the evidence. Quotes are plain text."""

from dagviz.formats.entries.file import EntryFile
from dagviz.formats.entries.layout import TableLayout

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


def read(file: EntryFile) -> TableLayout | None:
    def fits(cells: list[str]) -> bool:
        is_marked = "gaf-version" in file.source.head[:2000] or (len(cells) >= 13 and cells[8] in ("P", "F", "C"))
        return is_marked and len(cells) > 4 and file.clues.is_term(cells[4])

    if layout := file.by_position(fits, target=1, synonyms=[2], terms=[4], negations=[3], details=DETAILS):
        file.take_quotes_as_text()
    return layout
