"""Which column holds the targets, if any does: one that is headed so, or else the first that could be."""

import re
from collections.abc import Sequence

from dagviz.formats.entries.file import EntryFile
from dagviz.formats.entries.layout import (
    ABOUT,
    GROUP,
    NO_COLUMN,
    NOT_SCORE,
    PERSON,
    SCORE,
    TARGET,
    Candidates,
    TableLayout,
    is_gap,
    share,
)
from dagviz.formats.entries.negation import DENIAL, is_mark
from dagviz.formats.tables.numbers import is_fraction
from dagviz.formats.tables.rows import are_row_numbers

_INDEX = "|unnamed.*|index|row"  # the headings of a data frame's row numbers
_SPECIES = "(.* )?(species|organism|taxon(omy)?( id)?|tax ?id)"
_TARGET_LIST = "(.* )?(genes|proteins|members|targets|ids|symbols|list)"
# Cells that remark on an entry: its evidence, relation, frequency, date, grade or database, or a long text.
_REMARK = re.compile(
    r"EXP|I(DA|PI|MP|GI|EP|SS|SO|SA|SM|GC|BA|BD|KR|RD|EA|C)|H(TP|DA|MP|GI|EP)|RCA|[TN]AS|ND|PCS|(ECO|RO|PMID|GO_REF):\d+"
    r"|enables|contributes_to|involved_in|acts_upstream\w+|located_in|part_of|is_active_in|colocalizes_with"
    r"|[0-9]+ ?/ ?[0-9]+|\d{4}-\d\d-\d\d|[HML]|UniProt(KB)?|SGD|MGI|RGD|ZFIN|TAIR|FB|WB|\[\".*|(\S*[a-z]\S* ){15}.*"
    r"|(?i:yes|no|true|false|(very.)?(high|low)|med(ium)?|mid|moderate|strong|weak|(ncbi)?taxon:\d+)"
)
_ID = re.compile(r"[A-Z][A-Z0-9_.|-]{2,}|(?=\S*[0-9])\S+|[a-z]+[A-Z]\w*")
_PHRASE = re.compile("[a-z] [a-z]")


def find_target(file: EntryFile, layout: TableLayout) -> None:
    chosen, term = file.choices.target_column, layout.terms[0]
    if chosen in (None, 2, "2") and _has_rows_of_targets(file, layout):
        layout.target, layout.rest, layout.target_lists = 1, 1, ";"
        return
    filled = [k for k in layout.free[:100] if any(layout.cells(k))]
    headed, possible = _headed(layout, filled), [k for k in filled if _could_be_target(file, layout, k)]
    if chosen is not None:
        target = layout.find_one(chosen, file.source.name)
    else:
        candidates = _by_headings(layout, headed) if headed else _by_place(layout, possible, file.labels)
        target = layout.settle(file.source.name, "target", candidates)
    if target is not None:
        layout.target, layout.target_lists = target, _list_marks(layout, target) if target > term else ""
        layout.synonyms = [k for k in possible if k != target and k < term and not _is_doubtful(layout, k)][:1]
        layout.spares = [k for k in headed[1:] if chosen is None and _determines(layout, k, target)]


def _headed(layout: TableLayout, columns: Sequence[int]) -> list[int]:
    """Return the columns whose headings suggest targets, best first. Serial numbers count only if nothing else does."""
    plain = [k for k in columns if layout.share(is_fraction, k) < 1]
    headed = list(dict.fromkeys(k for pattern in TARGET for k in layout.titled(pattern, plain)))
    serial = [k for k in layout.titled("id", headed) if layout.is_numeric(k) and not layout.repeats(k)]
    return [k for k in headed if k not in serial] or serial or layout.titled(TARGET[0], columns)


def _by_headings(layout: TableLayout, headed: list[int]) -> Candidates:
    """The best heading wins. Its rivals are an equally good one that parts its rows, and a patient beside a gene."""
    best, equals = headed[0], layout.best_titled(TARGET, headed)
    rivals = [k for k in equals if k < layout.terms[0] and not _determines(layout, best, k)]
    people = [] if layout.best_titled([TARGET[0], PERSON], [best]) else layout.titled(PERSON, headed)
    return Candidates(best, rivals + people)


def _by_place(layout: TableLayout, possible: list[int], labels: bool) -> Candidates:
    """Where no heading names a target, the first likely column wins."""
    term, likely = layout.terms[0], [k for k in possible if not _is_doubtful(layout, k)]
    species, varied = layout.titled(_SPECIES, range(term)), list(filter(layout.varies, possible))
    if species and (varied == species or not (likely or varied)):
        return Candidates(species[0])
    if not likely:
        # After the terms of predictions, there are often remarks of the predictor's own.
        return _among_doubtful(layout, [k for k in possible if k < term or labels])
    first, *others = likely
    if _may_mark_rows(layout, first):
        return Candidates(first, [NO_COLUMN])
    if first > term:
        return Candidates(first, [k for k in others if not (layout.header and _determines(layout, first, k))])
    # A first column of plain words may be a group, such as a species.
    may_be_group = (
        others and not _determines(layout, first, others[0]) and not re.search("[0-9]", layout.cells(first)[0])
    )
    return Candidates(first, [k for k in others if k < term and may_be_group])


def _among_doubtful(layout: TableLayout, columns: list[int]) -> Candidates:
    """A target has each term once. So the default is a column that tells repeated terms apart, or else none."""
    term = layout.terms[0]
    varied = [k for k in columns if layout.varies(k) or (k > term and layout.is_numeric(k) and not layout.header)]
    if telling := [k for k in varied if _tells_terms_apart(layout, k)]:
        return Candidates(telling[0], [NO_COLUMN, *(k for k in varied if k != telling[0])])
    return Candidates(NO_COLUMN, varied)


def _tells_terms_apart(layout: TableLayout, k: int) -> bool:
    return layout.repeats(layout.terms[0]) and not layout.repeats(k, layout.terms[0])


def _may_mark_rows(layout: TableLayout, k: int) -> bool:
    """Row numbers, and the offsets or phrases of a text, differ from row to row as targets would."""
    cells, term = layout.cells(k), layout.terms[0]
    if layout.header or layout.repeats(k) or len(cells) < 2:
        return False
    are_numbers = "".join(cells).isdigit() and (are_row_numbers(cells) or term > 1) and not layout.repeats(term)
    return are_numbers or share(_PHRASE.search, cells) >= 0.3


def _could_be_target(file: EntryFile, layout: TableLayout, k: int) -> bool:
    """Not if the column describes the term or remarks on it, or holds scores or the numbers of the rows."""
    clues, cells, term = file.clues, layout.cells(k), layout.terms[0]
    pairs = [pair for pair in zip(cells, layout.cells(term), strict=True) if pair[0]]
    if 2 * sum(clues.describes(*pair) for pair in pairs) > len(cells) or all(clues.is_aspect(*x) for x in pairs):
        return False
    remarks = share(lambda cell: _REMARK.fullmatch(cell) or is_mark(cell), cells)
    if remarks > 0.9 or layout.best_titled([*SCORE, ABOUT, DENIAL], [k]):
        return False
    if all(map(is_gap, cells)):
        return k == 0 and (cells[0] == "NA" or file.has_as_text(cells[0]))
    if layout.is_numeric(k):
        return _could_be_ids(file, layout, k)
    # After the term, words are about it. They make more columns on some rows if they hold the separator.
    are_words = share(_PHRASE.search, cells) >= 0.3 or len({len(row.cells) for row in layout.data}) > 1
    return not (k > term and are_words) and (share(clues.is_term, cells) < 1 or not (k or clues.index.prefix))


def _could_be_ids(file: EntryFile, layout: TableLayout, k: int) -> bool:
    """Numbers, such as Entrez ids, are targets only where they cannot be the scores or the numbers of the rows."""
    may_be_index = layout.best_titled([_INDEX, NOT_SCORE], [k]) if layout.header else layout.width > 3
    if may_be_index and are_row_numbers(layout.cells(k)[:9]):
        return False
    is_whole, are_scores = layout.share(str.isdigit, k) == 1, layout.share(is_fraction, k) == 1
    has_score = bool(layout.scores) or any(layout.is_numeric(each) for each in layout.free if each != k)
    if k > layout.terms[0]:
        return is_whole and not are_scores and (file.labels or has_score) and not layout.titled(NOT_SCORE, [k])
    return (is_whole and not are_scores) or (has_score and (is_whole or not (layout.header or are_scores)))


def _is_doubtful(layout: TableLayout, k: int) -> bool:
    """Whether a column may as well number the rows, say where they came from or, after the terms, remark on them."""
    is_index = layout.header and layout.titled(_INDEX, [k]) and layout.is_numeric(k) and not layout.repeats(k)
    are_ids = layout.share(_ID.match, k) >= 0.5 and (layout.width == 2 or not layout.is_numeric(k))
    is_remark = k > layout.terms[0] and not (
        are_ids or _tells_terms_apart(layout, k) or layout.titled(_TARGET_LIST, [k])
    )
    return bool(is_index or is_remark or layout.best_titled([GROUP, _SPECIES], [k]))


def _determines(layout: TableLayout, first: int, second: int) -> bool:
    """Whether rows that agree in the first column agree in the second, as with an id and a symbol."""
    pairs = {pair for row in layout.data if not any(map(is_gap, pair := (row.cell(first), row.cell(second))))}
    return len(pairs) == len({key for key, _ in pairs})


def _list_marks(layout: TableLayout, k: int) -> str:
    """Return what separates several targets in one cell, as a pattern, if each term has one row that lists them."""
    text = "\n".join(layout.cells(k))
    if layout.titled(_TARGET_LIST, [k]):
        marks = "[,;/ ]+" if re.search(r"(sp|tr)\|", text) else "[,;/| ]+"
    elif layout.repeats(layout.terms[0]) or any(map(layout.is_numeric, layout.free)):
        return ""
    else:
        marks = "[,; ]+" if all(map(_ID.fullmatch, text.split())) else "[,;]+"
    return marks if re.search(marks, text) and not _PHRASE.search(text) else ""


def _has_rows_of_targets(file: EntryFile, layout: TableLayout) -> bool:
    """Whether each row is a term, and then any number of targets."""
    if layout.header or layout.terms != [0] or len({len(row.filled) for row in layout.data}) < 2 or layout.repeats(0):
        return False
    cells = [cell for row in layout.data for cell in row.filled[1:50]]
    are_ids = share(lambda cell: _ID.fullmatch(cell) and not (is_fraction(cell) or _REMARK.fullmatch(cell)), cells)
    return are_ids > 0.8 and not any(map(file.clues.is_term, cells))
