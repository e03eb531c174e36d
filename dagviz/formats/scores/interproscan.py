"""InterProScan's TSV: a match on each row. Its score is the match's e-value, and says nothing of a term."""

from dagviz.formats.entries.file import EntryFile
from dagviz.formats.entries.layout import TableLayout
from dagviz.formats.tables.numbers import is_number

NAME = "InterProScan"


def _fits(cells: list[str]) -> bool:
    """A row has a length, a start, a stop and a status in these places. Its terms are in the 14th."""
    return len(cells) >= 11 and cells[9].upper() in ("T", "?", "TRUE") and all(is_number(cells[k]) for k in (2, 6, 7))


def read(file: EntryFile) -> TableLayout | None:
    return file.by_position(_fits, target=0, terms=[13], lists=True) if file.ontology.is_go else None
