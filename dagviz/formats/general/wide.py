"""A matrix of scores: wide, with a header of terms, or transposed, with a header of targets."""

from dagviz.formats.entries.file import EntryFile
from dagviz.formats.entries.layout import ABOUT, GROUP, NO_SCORES, NOT_SCORE, SCORE, TARGET, TERM, TableLayout, share
from dagviz.formats.tables.headings import heading
from dagviz.formats.tables.numbers import is_fraction, is_number
from dagviz.formats.tables.rows import Row
from dagviz.model.errors import DagvizError, quoted


def wide_layout(file: EntryFile) -> TableLayout | None:
    clues, header = file.clues, _first_row_of_terms(file)
    data = [row for row in file.table.sample if header and row.line > header.line][:50]
    if not header or not (data or _is_lone_header(file, header)):
        return None
    if not data:
        raise file.source.error(header.line, "this is a header of terms, and no rows follow it.", [NO_SCORES])
    layout = TableLayout("wide", data, data[0].line, negations=[], lists=not any(map(clues.is_term, header.cells)))
    layout.take_header(header)
    is_term = clues.speaks_of_term if layout.lists else clues.is_term  # as in "kinase activity (GO:0016301)"
    terms = [k for k, cell in enumerate(layout.header) if is_term(cell)]
    if file.choices.form is None and not _heads_numbers(file, layout, terms):
        return None
    if layout.lists and len({tuple(clues.terms_in(layout.header[k])) for k in terms}) < len(terms):
        headings = quoted([layout.header[k] for k in terms])
        raise DagvizError(f"{file.source.name} has several columns for one term: {headings}. Keep one for each.")
    others = sorted(set(range(layout.width)) - set(terms))
    layout.target = _target(file, layout, others)
    unknown = [k for k in others if k != layout.target and layout.title(k)]
    layout.scores = sorted(terms + [k for k in unknown if layout.share(is_number, k) or not any(layout.cells(k))])
    return layout


def _first_row_of_terms(file: EntryFile) -> Row | None:
    table, clues = file.table, file.clues
    commented = table.row_above(table.sample[0].line)
    if commented and sum(map(clues.is_term, commented.cells)) > len(commented.cells) / 2:
        return commented
    plain = next((row for row in table.sample[:50] if any(map(clues.is_term, row.cells))), None)
    return plain or next((row for row in file.rows[:5] if any(map(clues.speaks_of_term, row.cells))), None)


def _is_lone_header(file: EntryFile, row: Row) -> bool:
    """A header with no rows could pass for one target and its terms."""
    title = heading(row.cells[0])
    is_headed = not title or (title != "query" and any(each.fullmatch(title) for each in TARGET))
    has_terms = sum(map(file.clues.speaks_of_term, row.cells)) > 1
    return is_headed and has_terms and len(file.table.sample) == 1 and file.choices.score_column is None


def _heads_numbers(file: EntryFile, layout: TableLayout, terms: list[int]) -> bool:
    """Whether these terms stand over scores, and are not the first row of a long table whose ids are numbers."""
    is_term, below = file.clues.is_term, [cell for k in terms[:200] for cell in layout.cells(k)]
    above = [row for row in file.rows if layout.header_row and row.line < layout.header_row.line]
    if any(TERM.fullmatch(heading(cell)) for row in above for cell in row.cells[: terms[0] + 2]):
        return False
    has_score = any(is_fraction(cell) and "." in cell and not is_term(cell) for cell in layout.header)
    has_term_column = any(layout.share(is_term, k) > 0.5 for k in layout.titled(TERM))
    are_ids = len(terms) <= 2 and share(is_term, below) > share(is_fraction, below)
    return share(is_number, below) >= 0.5 and not (has_score or has_term_column or are_ids)


def _target(file: EntryFile, layout: TableLayout, others: list[int]) -> int | None:
    if file.choices.target_column is not None:
        return layout.find_one(file.choices.target_column, file.source.name)
    filled = [k for k in others if any(layout.cells(k))]
    text = [k for k in filled if layout.share(is_number, k) < 1]
    # Each row is of another target, so a column that repeats itself is a species or a group.
    text.sort(key=lambda k: (-len(set(layout.cells(k))), bool(layout.best_titled([ABOUT, GROUP], [k]))))
    outer = [k for k in filled if k == 0 or layout.title(k) == "index"]
    return next(iter(layout.best_titled(TARGET, filled) or text or outer), None)


def is_transposed(file: EntryFile, layout: TableLayout) -> bool:
    """Whether a table with no column of targets has several named columns of numbers, none of them a score."""
    if file.choices.form or len(layout.terms) > 1 or layout.rest is not None:
        return file.choices.form == "transposed"
    numeric = list(filter(layout.is_numeric, layout.free))
    named = [k for k in numeric if layout.title(k) and not layout.titled(NOT_SCORE, [k])]
    is_one = len(named) == 1 and layout.terms == [0] and not layout.title(0)
    return layout.target is None and (len(named) > 1 or is_one) and not layout.best_titled(SCORE, numeric)


def transpose(file: EntryFile, layout: TableLayout) -> None:
    if not layout.header:
        raise DagvizError(f"{file.source.name} has no header of targets, which a transposed table needs.")
    named = [k for k in range(layout.width) if k not in layout.terms and layout.title(k)]
    apart = [k for k in layout.titled(NOT_SCORE, named) if layout.share(is_fraction, k) < 1]
    layout.shape, layout.terms, layout.negations = "transposed", layout.terms[:1], []
    layout.scores = [k for k in named if k not in apart and (layout.is_numeric(k) or not layout.share(bool, k))]
