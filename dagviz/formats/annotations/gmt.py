"""GMT gene sets: a name, a description, and then any number of genes. Either of the first two has the term's id."""

import re

from dagviz.formats.entries.file import EntryFile
from dagviz.formats.entries.layout import TERM, TableLayout
from dagviz.formats.tables.headings import heading
from dagviz.formats.tables.rows import Row
from dagviz.formats.tables.text import SPACES

NAME = "GMT"
_GENE = re.compile(r"(?![01]?[.,][0-9]+([eE]-?[0-9]+)?$|[0-9.]+(%|[eE]-[0-9]+)$)[^\s,]+")  # no score


def read(file: EntryFile) -> TableLayout | None:
    speaks = file.clues.speaks_of_term
    title = file.rows[:1] if file.rows and not any(map(speaks, file.rows[0].cells[:2])) else []
    rows = file.rows[len(title) :]
    term = next((k for k in (0, 1) if all(speaks(row.cell(k)) for row in rows)), None)
    if term is None or file.choices.form or any(TERM.fullmatch(heading(cell)) for row in title for cell in row.cells):
        return None
    genes = {cell for row in rows for cell in row.cells[2:200] if cell}
    if genes <= {"0", "1"} or not all(map(_GENE.fullmatch, genes)) or any(map(file.clues.is_term, genes)):
        return None
    if len({row.cell(term) for row in rows}) < len(rows):
        return None
    if not (".gmt" in file.source.name.lower() or _are_sets(file, rows, term)):
        return None
    return file.by_position(
        lambda cells: speaks(cells[term]), terms=[term], lists=True, target=2, rest=2, target_lists=";"
    )


def _are_sets(file: EntryFile, rows: list[Row], term: int) -> bool:
    """In a table, a column keeps to its own kind of cell. Sets differ in size, and share genes at any place."""
    places = {place for row in rows for place in enumerate(row.cells[2:200]) if place[1]}
    vary = len({len(row.filled) for row in rows}) > 1 or len(places) > len({gene for _, gene in places})

    def is_described(row: Row) -> bool:
        text = row.cells[1 - term]
        is_words = text.lower() in ("", "na", "-") or " " in text or "://" in text or file.clues.speaks_of_term(text)
        return is_words or file.clues.describes(text, file.clues.terms_in(row.cells[term])[0])

    return vary and file.table.separator != SPACES and 2 * sum(map(is_described, rows)) >= len(rows)
