"""Which columns hold the terms."""

import re
from collections.abc import Sequence

from dagviz.formats.entries.clues import ASPECT_WORDS
from dagviz.formats.entries.file import LOOKED_AT, EntryFile
from dagviz.formats.entries.layout import TERM, TableLayout, column, is_fraction, is_number, share
from dagviz.formats.entries.negation import DENIAL
from dagviz.formats.general.guesses import Rivals
from dagviz.formats.tables.headings import heading
from dagviz.formats.tables.numbers import is_blank
from dagviz.formats.tables.rows import Row
from dagviz.model.errors import DagvizError, quoted
from dagviz.model.ids import id_prefix

# Columns whose terms speak of another term, or of the evidence, and not of the target.
_ASIDE = re.compile(
    r"(.* )?(parents?|ancestors?|child(ren)?|descendants?|roots?|is a|with|from|onset|freq(uency)?|modifiers?|severity"
    r"|extensions?|alt|old|original|obsolete|replaced|slim|namespace|aspect|path|notes?|comments?|references?)( .*)?"
)
_UNREAD = "it has terms, but not in a layout that dagviz reads. Save them as rows of target, term and score."
_RIVALS = re.compile(r"(.* )?(pred\w*|true|truth|known|actual|gold|expected|real|before|after|new)( .*)?")


def main_term_column(file: EntryFile) -> tuple[int, Row]:
    """The column with the most terms, and the first row that has one there."""
    clues, sample = file.clues, file.table.sample
    width = max(len(row.cells) for row in sample)
    headings = [*(file.rows[:5] or sample[:1]), *filter(None, [file.table.row_above(sample[0].line)])]
    named = {k for row in headings for k, cell in enumerate(row.cells) if TERM.fullmatch(heading(cell))}
    aside = {k for row in headings[:1] + headings[-1:] for k, cell in enumerate(row.cells) if _is_aside(cell, file)}
    candidates = list(range(min(width, 100)))
    if file.choices.term_column is not None:
        wanted = str(file.choices.term_column).strip().casefold()
        names = {wanted, wanted.split(",")[0]}
        header = next((row for row in headings if names & set(map(str.casefold, row.cells))), headings[0]).cells
        header = ([""] if len(header) + 1 == len(sample[-1].cells) else []) + header
        candidates = TableLayout("long", 0, header=header, width=width).find(wanted, file.source.name)[:1] or candidates
        named = set(candidates)

    for rows in (sample[:LOOKED_AT], sample):
        found = {k: [row for row in rows if clues.speaks_of_term(row.cell(k))] for k in candidates}
        for k in named & set(candidates):
            if not found.get(k + 1):  # under a heading that says so, a bare number is an id that lost its prefix
                found[k] = [row for row in rows if clues.speaks_of_term(row.cell(k)) or clues.is_known(row.cell(k))]
        merits = {
            k: (k in named, k not in aside, any(clues.has_term(row.cell(k)) for row in some[:20]), len(some), k == 1)
            for k, some in found.items()
            if some
        }
        if merits:
            best = max(merits, key=merits.__getitem__)
            # A title may mention a term.
            in_table = (row for row in found[best] if len(row.filled) > 1 or clues.has_term(row.cell(best)))
            return best, next(in_table, found[best][0])
    if file.choices.term_column is not None and len(candidates) == 1:
        cells = quoted([row.cell(candidates[0]) for row in sample[-3:]])
        raise DagvizError(
            f"Column {file.choices.term_column!r} of {file.source.name} holds no terms, but cells such as {cells}."
        )
    raise _no_terms(file, sorted(named))


def _is_aside(cell: str, file: EntryFile) -> bool:
    title = heading(cell)
    return bool(_ASIDE.fullmatch(title) or DENIAL.fullmatch(title)) and not file.clues.speaks_of_term(cell)


def _no_terms(file: EntryFile, named: Sequence[int]) -> DagvizError:
    name, sample, ontology = file.source.name, file.table.sample, file.clues.ontology
    for row in file.table.top:
        if any(map(file.clues.speaks_of_term, row.cells)):
            return file.source.error(row.line, _UNREAD)
    ids = list(dict.fromkeys(cell for row in sample[:50] for cell in row.cells[:50] if id_prefix(cell)))
    ontology.index.match(
        ids or [row.cell(k) for k in named[:1] for row in sample[1:4] if row.cell(k)], name, ontology.title
    )
    if len(sample) == 1 and named:
        return DagvizError(
            f"{name} holds no terms: it has only one row, which is the header {quoted(sample[0].cells)}."
        )
    return DagvizError(
        f"{name} holds no terms of {ontology.title}. Its rows look like {quoted(sample[-1].cells)}; "
        f"the ontology's ids look like {quoted(ontology.ids, 3)}. Add a column of term ids."
    )


def find_term_columns(file: EntryFile, layout: TableLayout, data: Sequence[Row]) -> Rivals:
    """All the columns that count beside the main one, and whether their cells need taking apart."""
    clues, (main,) = file.clues, layout.terms
    rows = [row for row in file.table.sample if row.line >= layout.first_line]
    rivals: Rivals = []
    if file.choices.term_column is not None:
        layout.terms = layout.find(file.choices.term_column, file.source.name) or [main]
    else:
        more = [k for k in range(min(layout.width, 100)) if k != main and _holds_terms(file, layout, rows, k)]
        layout.terms, *rivals = _together(file, layout, data, main, more) if more else [[main]]
    widest = max(len(row.cells) for row in rows)
    trailing = layout.terms == list(range(layout.terms[0], min(widest, 100)))
    if trailing and (
        len(layout.terms) > 1 or any(clues.has_term(cell) for row in rows for cell in row.cells[layout.width :])
    ):
        layout.terms, layout.rest = layout.terms[:1], "terms"
    elif layout.terms == [layout.width - 1] and widest > layout.width:
        beyond = [cell for row in rows for cell in row.cells[layout.width :]]
        layout.rest = "terms" if share(clues.speaks_of_term, beyond) > 0.5 else ""

    _look_into_cells(file, layout, rows, data)
    return rivals


def _look_into_cells(file: EntryFile, layout: TableLayout, rows: Sequence[Row], data: Sequence[Row]) -> None:
    clues, main = file.clues, layout.terms[0]
    cells = {row.cell(k) for row in rows for k in layout.terms}
    several = [cell for cell in cells if not clues.is_term(cell) and clues.speaks_of_term(cell)]
    layout.lists = bool(several or layout.rest or len(layout.terms) > 1)
    mentions = [each for cell in sorted(several)[:LOOKED_AT] for each in clues.mentions(cell)]
    scored = sum(each.score is not None for each in mentions)
    layout.inner_scores = 3 * scored > len(mentions)
    for row in data:
        # Text before an id may be its target, behind a separator that was not recognised, or a key as in GFF.
        cell = row.cell(main)
        before = (
            "" if clues.has_term(cell) or not clues.speaks_of_term(cell) else cell.partition(clues.terms_in(cell)[0])[0]
        )
        if "=" in before or (layout.width == 1 and len(before) > 1 and before[-1] not in "(['\""):
            raise file.source.error(row.line, _UNREAD)
    if layout.inner_scores and scored < len(mentions):
        raise file.source.error(
            data[0].line, "some terms are followed by a score, and some not. Give each its own row."
        )


def _holds_terms(file: EntryFile, layout: TableLayout, rows: Sequence[Row], k: int) -> bool:
    cells = [cell for cell in dict.fromkeys(column(rows, k)) if not is_blank(cell)][:LOOKED_AT]
    if not cells or _is_aside(layout.header[k] if k < len(layout.header) else "", file):
        return False
    if not file.clues.index.prefix and (k == 0 or share(is_number, cells) == 1):
        return False  # targets and ranks may be written as such ids are
    return share(file.clues.speaks_of_term, cells) >= 0.5


def _together(file: EntryFile, layout: TableLayout, data: Sequence[Row], main: int, more: list[int]) -> Rivals:
    """The columns to read, followed by any other plausible choices."""
    every = sorted([main, *more])
    if all(column(data, k) == column(data, main) for k in more) and len(data) > 1:
        return [[main]]
    prefix = (file.clues.index.prefix or "ec").lower()
    titles = [layout.title(k) for k in every]
    alike = len({re.sub(r"\d+", "", title).strip() for title in titles if title and "unnamed" not in title}) <= 1
    kindred = all(
        re.search(rf"\b({prefix}\w?|ontology|terms?)\b", title)
        or any(map(ASPECT_WORDS.fullmatch, [title, *title.split()]))
        for title in titles
    )
    step = every[1] - every[0]
    paired = step in (2, 3) and all(share(is_fraction, column(data, k + step - 1)) == 1 for k in every[:2])
    regular = every == list(range(every[0], every[-1] + 1, step)) and (step == 1 or paired)
    scored = any(
        share(is_fraction, column(data, k)) == 1 and "." in "".join(column(data, k)) for k in range(layout.width)
    )
    if (paired or not scored) and not any(map(_RIVALS.fullmatch, titles)):
        if (alike or kindred) if layout.header else regular:
            return [every]
    elif paired and alike:
        return [every]
    if layout.titled(TERM, every) == [main]:
        return [[main]]
    return [[main], *([k] for k in more[:4]), every]
