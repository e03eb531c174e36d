"""A header of terms, with numbers below them."""

from dagviz.formats.entries.file import EntryFile
from dagviz.formats.entries.layout import TARGET, TERM, TableLayout, column, is_number, share
from dagviz.formats.general.targets import is_no_name
from dagviz.formats.tables.headings import heading
from dagviz.formats.tables.rows import Row
from dagviz.model.errors import DagvizError, quoted


def wide_layout(file: EntryFile) -> TableLayout | None:
    table, clues, free = file.table, file.clues, file.choices.form is None
    header = next((row for row in table.sample[:50] if any(map(clues.is_term, row.cells))), None)
    commented = table.row_above(table.sample[0].line)
    if commented and sum(map(clues.is_term, commented.cells)) > len(commented.cells) / 2:
        header = commented
    named = header is None  # as in "kinase activity (GO:0016301)"
    is_term = clues.speaks_of_term if named else clues.is_term
    header = header or next((row for row in file.rows[:5] if any(map(is_term, row.cells))), None)
    data = [row for row in table.sample if header and row.line > header.line][:50]
    if header is None or not data:
        return None
    # Under a heading such as "term", that row is the first of a long table.
    first = next(k for k, cell in enumerate(header.cells) if is_term(cell))
    above = (row for row in file.rows if row.line < header.line)
    if free and any(TERM.fullmatch(heading(cell)) for row in above for cell in row.cells[: first + 2]):
        return None
    layout = TableLayout("wide", data[0].line, width=max(len(row.cells) for row in data), lists=named)
    layout.take_header(header, data)
    terms = [k for k, cell in enumerate(layout.header) if is_term(cell)]
    below = [cell for k in terms[:200] for cell in column(data, k)]
    # With ids that are numbers themselves, the terms of a long table would pass for scores.
    if free and (share(is_number, below) < 0.5 or (len(terms) <= 2 and share(clues.is_term, below) > 0.9)):
        return None
    if named and len({tuple(clues.terms_in(layout.header[k])) for k in terms}) < len(terms):
        headings = quoted([layout.header[k] for k in terms])
        raise DagvizError(f"{file.source.name} has several columns for one term: {headings}. Keep one for each.")

    others = sorted(set(range(layout.width)) - set(terms))
    layout.target = _target(file, layout, data, others)
    others = [k for k in others if k != layout.target and layout.title(k)]
    text = [k for k in others if any(column(data, k)) and not share(is_number, column(data, k))]
    layout.scores = [k for k in sorted({*terms, *others} - set(text)) if k != layout.target]
    return layout


def _target(file: EntryFile, layout: TableLayout, data: list[Row], others: list[int]) -> int | None:
    if file.choices.target_column is not None:
        return next(iter(layout.find(file.choices.target_column, file.source.name)), None)
    filled = [k for k in others if any(column(data, k))]
    text = [k for k in filled if share(is_number, column(data, k)) < 1]
    # Each row is of another target, so a column that repeats itself is a species or a group.
    text.sort(key=lambda k: (-len(set(column(data, k))), is_no_name(layout, k)))
    outer = [k for k in filled if k == 0 or layout.title(k) == "index"]
    return next(iter(layout.best_titled(TARGET, filled) or text or outer), None)
