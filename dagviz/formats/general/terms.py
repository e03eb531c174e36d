"""Which columns hold the terms."""

import re
from collections import Counter
from collections.abc import Iterable, Sequence
from typing import NamedTuple

from dagviz.formats.entries.clues import ASPECT_WORDS
from dagviz.formats.entries.file import EntryFile
from dagviz.formats.entries.layout import LOOKED_AT, SCORE, TERM, TableLayout, share
from dagviz.formats.entries.negation import DENIAL
from dagviz.formats.tables.numbers import is_fraction, is_number
from dagviz.formats.tables.rows import Row
from dagviz.model.errors import DagvizError, quoted
from dagviz.model.ids import id_prefix

# Headings of columns whose terms speak of another term, or of the evidence, and not of the target.
_ASIDE = re.compile(
    r"(?!.*[0-9]{7})(.* )?(parents?|ancestors?|child(ren)?|descendants?|roots?|is a|with|from|onset|freq(uency)?"
    r"|modifiers?|severity|extensions?|alt|old|original|obsolete|replaced|slim|namespace|aspect|notes?|comments?"
    rf"|references?)( .*)?|{DENIAL.pattern}"
)
_RIVALS = re.compile(r"(.* )?(pred\w*|true|truth|known|actual|gold|expected|real|before|after|new)( .*)?")
_UNREAD = "it has terms, but not in a layout that dagviz reads. Save them as rows of target, term and score."


class _Merit(NamedTuple):
    """How likely a column is the main one. A later field decides only where the earlier ones tie."""

    is_headed: bool
    is_not_aside: bool
    starts_with_term: bool  # and is not a text that mentions one
    has_ids: bool  # and not names
    is_default: bool  # it is the second column, and has enough terms
    terms: int


def layout_by_terms(file: EntryFile) -> TableLayout:
    """Start a long table's layout at the first term of its main column of terms."""
    column, first = _main_column(file)
    rows = [row for row in file.table.sample if row.line >= first.line and (row.cell(column) or len(row.filled) > 1)]
    # If nearly all rows have the same width, a wider row counts as damaged.
    ((usual, count),) = Counter(len(row.cells) for row in rows).most_common(1)
    width = usual if count >= max(3, min(len(rows) - 1, 0.98 * len(rows))) else max(len(row.cells) for row in rows)
    data = [row for row in rows if row.cell(column)][:LOOKED_AT]
    return TableLayout("long", data, first.line, max(width, column + 1), terms=[column])


def _main_column(file: EntryFile) -> tuple[int, Row]:
    """Return the column that is chosen or headed as terms, or else has the most, and the first row with one there."""
    clues, sample, chosen = file.clues, file.table.sample, file.choices.term_column
    tops = [TableLayout("long", sample, 0, header=row.cells) for row in file.headers or sample[:1]]
    headed = {k for top in tops for k in top.titled(TERM)}
    aside = {k for top in (tops[0], tops[-1]) for k in top.titled(_ASIDE)}
    # Under such a heading, a bare number is an id that has lost its prefix.
    numbered = {k for top in tops for k in top.titled("(?!class|label|code).*", top.titled(TERM))}
    columns = list(range(min(tops[0].width, 100)))
    if chosen is not None:
        numbered = set(columns := _chosen_column(file, tops) or columns)

    def holds_term(k: int, cell: str) -> bool:
        is_bare = k in numbered and cell.isdigit() and clues.index.find_id(cell).how != "unknown"
        return is_bare or (clues.speaks_of_term(cell) and not (clues.ontology.is_go and ASPECT_WORDS.fullmatch(cell)))

    def merit(k: int) -> _Merit:
        ids = sum(not clues.by_name or clues.terms_in(row.cell(k))[0] in clues.ontology for row in found[k])
        return _Merit(
            is_headed=k in headed,
            is_not_aside=k not in aside,
            starts_with_term=any(clues.has_term(row.cell(k)) for row in found[k][:20]),
            has_ids=2 * ids >= len(rows),
            is_default=k == 1 and 2 * len(found[k]) >= len(rows),
            terms=len(found[k]),
        )

    for rows in (sample[:LOOKED_AT], sample):
        if found := {k: some for k in columns if (some := [row for row in rows if holds_term(k, row.cell(k))])}:
            best = max(found, key=merit)
            in_table = (row for row in found[best] if len(row.filled) > 1 or clues.has_term(row.cell(best)))
            return best, next(in_table, found[best][0])  # a title may mention a term
    if chosen is not None and len(columns) == 1:
        cells = quoted([row.cell(columns[0]) for row in sample[-3:]])
        raise DagvizError(f"Column {chosen!r} of {file.source.name} holds no terms, but cells such as {cells}.")
    raise _no_terms(file, sorted(headed))


def _chosen_column(file: EntryFile, tops: list[TableLayout]) -> list[int]:
    """Look for it in each row that may be the header."""
    chosen = str(file.choices.term_column)
    top = next((each for each in tops if chosen.split(",")[0].casefold() in map(str.casefold, each.header)), tops[0])
    top.header = [""] * (len(top.header) + 1 == len(file.table.sample[-1].cells)) + top.header  # R's is one short
    return top.find(chosen, file.source.name)[:1]


def _no_terms(file: EntryFile, headed: Sequence[int]) -> DagvizError:
    name, sample, ontology = file.source.name, file.table.sample, file.ontology
    if row := next((row for row in file.table.top if any(map(file.clues.speaks_of_term, row.cells))), None):
        return file.source.error(row.line, _UNREAD)
    ids = [cell for row in sample[:50] for cell in row.cells[:50] if id_prefix(cell) and ":" in cell]
    ids = ids or [row.cell(k) for k in headed[:1] for row in sample[1:4] if row.cell(k)]
    ontology.index.match(list(dict.fromkeys(ids)), name, ontology.title)  # which says that they are another's
    if len(sample) == 1 and headed:
        return DagvizError(f"{name} holds no terms: it has only the header {quoted(sample[0].cells)}.")
    return DagvizError(
        f"{name} holds no terms of {ontology.title}. Its rows look like {quoted(sample[-1].cells)}; "
        f"the ontology's ids look like {quoted(ontology.ids, 3)}. Give each term by its id, its name or its path."
    )


def find_term_columns(file: EntryFile, layout: TableLayout) -> None:
    """Find the columns that count beside the main one, and whether their cells need taking apart."""
    clues, rows = file.clues, [row for row in file.table.sample if row.line >= layout.first_line]
    if file.choices.term_column is not None:
        layout.terms = layout.find(file.choices.term_column, file.source.name) or layout.terms
    elif more := [k for k in layout.free[:100] if _holds_other_terms(file, layout, rows, k)]:
        layout.terms = _columns_to_read(file, layout, sorted(layout.terms + more))
    beyond = share(clues.speaks_of_term, [cell for row in rows for cell in row.cells[layout.width :]])
    if layout.terms == list(range(layout.terms[0], min(layout.width, 100))) and (layout.terms[1:] or beyond > 0.5):
        layout.terms, layout.rest = layout.terms[:1], layout.terms[0]
    _look_into_cells(file, layout, dict.fromkeys(row.cell(k) for row in rows for k in layout.terms))


def _look_into_cells(file: EntryFile, layout: TableLayout, cells: Iterable[str]) -> None:
    clues, line = file.clues, layout.data[0].line
    several = [cell for cell in cells if not clues.is_term(cell) and clues.speaks_of_term(cell)][:LOOKED_AT]
    scored = [each.score is not None for cell in several for each in clues.mentions(cell)]
    layout.lists = bool(several or layout.rest is not None or layout.terms[1:])
    layout.inner_scores = 3 * sum(scored) > len(scored)
    if layout.inner_scores and not all(scored):
        raise file.source.error(line, "some terms are followed by a score, and some not. Give each its own row.")
    # Text before an id may be its target, behind a separator that was not recognised, or a key as in GFF.
    for before in (cell.partition(clues.terms_in(cell)[0])[0] for cell in several if not clues.has_term(cell)):
        if "=" in before or (layout.width == 1 and len(before) > 1 and before[-1] not in "(['\""):
            raise file.source.error(line, _UNREAD)


def _holds_other_terms(file: EntryFile, layout: TableLayout, rows: Sequence[Row], k: int) -> bool:
    clues, main = file.clues, layout.terms[0]
    cells = [row.cell(k) for row in rows if row.cell(k)][:LOOKED_AT]
    are_terms = share(lambda cell: clues.speaks_of_term(cell) and not ASPECT_WORDS.fullmatch(cell), cells) >= 0.5
    if layout.titled(_ASIDE, [k]) or not are_terms:
        return False
    if not clues.index.prefix and (k == 0 or share(is_number, cells) == 1):
        return False  # targets and ranks may be written as such ids are
    terms = [[clues.index.find(row.cell(each)).term for each in (k, main)] for row in layout.data]
    return 2 * sum(one == other >= 0 for one, other in terms) <= len(terms)  # or it has the names of the same terms


def _columns_to_read(file: EntryFile, layout: TableLayout, every: list[int]) -> list[int]:
    """Return all columns of terms if they are of one kind, as in "MF, BP, CC" or "term 1, score 1, term 2, …"."""
    step = every[1] - every[0]
    paired = step in (2, 3) and all(layout.share(is_fraction, k + step - 1) == 1 for k in every[:2])
    scored = any(layout.share(is_fraction, k) == 1 and "." in "".join(layout.cells(k)) for k in layout.free)
    regular = every == list(range(every[0], every[-1] + 1, step)) and (step == 1 or paired)
    of_one_kind = _are_headed_alike(file, list(map(layout.title, every))) if layout.header else regular
    if of_one_kind and (paired or not scored):
        return every
    # A heading for terms decides between two columns, but beside a prediction, "label" may hold the truth.
    is_headed = len(every) == 2 and layout.titled(TERM, every) == layout.terms
    if is_headed and not layout.best_titled([_RIVALS, *SCORE], every):
        return layout.terms
    singly = [layout.fix("term", k) for k in (*layout.terms, *(k for k in every if k not in layout.terms))]
    raise layout.question(file.source.name, "term", [*singly[:5], layout.fix("term", *every)])


def _are_headed_alike(file: EntryFile, titles: list[str]) -> bool:
    """Whether the headings differ only in a number, or all name the ontology or an aspect and none a rival."""
    stems = {re.sub(r"\d+", "", title).strip() for title in titles if title and "unnamed" not in title}
    words = rf"\b({(file.clues.index.prefix or 'ec').lower()}\w?|ontology|terms?)\b"
    kindred = all(re.search(words, x) or any(map(ASPECT_WORDS.fullmatch, [x, *x.split()])) for x in titles)
    return len(stems) <= 1 or (kindred and not any(map(_RIVALS.fullmatch, titles)))
