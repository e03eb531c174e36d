"""Which column holds the targets, if any does: one that is headed so, or else the first that could be."""

import re
from collections.abc import Sequence
from typing import Literal

from dagviz.formats.entries.file import EntryFile
from dagviz.formats.entries.layout import (
    NOT_SCORE,
    PERSON,
    SCORE,
    TARGET,
    TableLayout,
    column,
    is_fraction,
    is_gap,
    share,
)
from dagviz.formats.entries.negation import DENIAL, is_mark
from dagviz.formats.general.guesses import Rivals, column_fix
from dagviz.formats.tables.rows import Row
from dagviz.formats.tables.text import SPACES
from dagviz.model.errors import DagvizError, found, quoted

# Headings, as `heading` reduces them, of what is said about a term, and of what groups rows.
_ABOUT = re.compile(
    r"(.* )?(desc(ription)?|definition|ontology|aspect|namespace|notes?|comments?|rank|grade|evidence( code)?"
    r"|qualifier|date|references?|status|level|frequency|(go|hpo|term) (name|label))"
)
_KIND = "(.* )?(source|model|type|category|domain)"  # targets may be called these too
_GROUP = re.compile(f"{_KIND}|(.* )?(db|database|method|tool)")
_SPECIES = re.compile(r"(.* )?(species|organism|taxon(omy)?( id)?|tax ?id)")
_INDEX = re.compile("|unnamed.*|index|row")
_TARGET_LIST = re.compile(r"(.* )?(genes|proteins|members|targets|ids|symbols|list)")
# The same two kinds, known by their cells.
_EVIDENCE = re.compile(
    r"EXP|I(DA|PI|MP|GI|EP|SS|SO|SA|SM|GC|BA|BD|KR|RD|EA|C)|H(TP|DA|MP|GI|EP)|RCA|[TN]AS|ND|PCS|(ECO|RO|PMID|GO_REF):\d+"
    r"|enables|contributes_to|involved_in|acts_upstream\w+|located_in|part_of|is_active_in|colocalizes_with"
    r"|(?i:yes|no|true|false)|[0-9]+ ?/ ?[0-9]+|\d{4}-\d\d-\d\d"
)
_GRADE_OR_SOURCE = re.compile(
    r"[HML]|(?i:(very.)?(high|low)|med(ium)?|mid|moderate|strong|weak)"
    r"|UniProt(KB)?|SGD|MGI|RGD|ZFIN|TAIR|FB|WB|(?i:(ncbi)?taxon):\d+"
)
_ACCESSION = re.compile(r"(?=\S*[0-9])(?=\S*[A-Za-z])\S+")
_SYMBOL = re.compile(r"[A-Z][A-Z0-9_.|-]{2,}|(?=\S*[0-9])\S+|[a-z]+[A-Z]\w*")
Cells = dict[int, list[str]]
Chance = Literal["likely", "unlikely", "never"]


class UnclearTarget(DagvizError):
    """A column with a heading such as "model" or "type" may or may not hold the targets."""


def find_target(
    file: EntryFile, layout: TableLayout, data: Sequence[Row], others: Sequence[int], numeric: Sequence[int]
) -> Rivals:
    if _rows_of_targets(file, layout, data):
        layout.target, layout.rest = 1, "targets"
        return []
    term, terms = layout.terms[0], column(data, layout.terms[0])
    cells = {k: column(data, k) for k in others[:100] if any(column(data, k))}
    chances = _chances(file, layout, data, cells, numeric)
    likely, unlikely = ([k for k in cells if chances[k] == chance] for chance in ("likely", "unlikely"))
    likely.sort(key=lambda k: (k > term, any(map(is_gap, cells[k])), k in numeric))
    named, listed = _named(layout, cells, numeric), layout.titled(_TARGET_LIST, [k for k in cells if k > term])
    if not (named or likely or listed):
        return _last_resort(file, layout, terms, {k: cells[k] for k in unlikely})

    layout.target = target = [*named, *likely, *listed][0]
    layout.synonyms = [k for k in likely if k != target and k < term][:1]
    layout.spares = [k for k in named[1:] if _decides(cells[k], cells[target])]
    if target in listed or (target > term and len(set(terms)) == len(terms) and not numeric):
        layout.target_lists = _list_marks(cells[target], headed=target in listed)
    if layout.target_lists:
        return []
    # These columns would part the rows of one target further.
    parting = [k for k in dict.fromkeys([*named, *likely, *unlikely]) if not _decides(cells[target], cells[k])]
    rivals = _rivals(file, layout, cells, named, likely, parting)
    repeats = len(set(zip(cells[target], terms, strict=True))) < len(terms)
    merged = [k for k in parting if (repeats or k in [*named, *likely]) and not _is_named_by(terms, cells[k])]
    message = "Columns that differ between rows which were merged into one target"
    layout.findings += found("merged", "warning", message, [layout.label(k) for k in merged if [k] not in rivals])
    return rivals


def is_no_name(layout: TableLayout, k: int) -> bool:
    """Whether a heading speaks against its column as the target."""
    return bool(layout.best_titled([_ABOUT, _GROUP, _SPECIES], [k]))


def _named(layout: TableLayout, cells: Cells, numeric: Sequence[int]) -> list[int]:
    """Return the columns whose headings suggest targets, best first. On a tie, serial numbers come last."""
    plain = [k for k in cells if k not in numeric or share(is_fraction, cells[k]) < 1]
    serial = [k for k in layout.titled("id", numeric) if k in cells and len(set(cells[k])) == len(cells[k])]
    named = [k for pattern in TARGET for k in sorted(layout.titled(pattern, plain), key=serial.__contains__)]
    return list(dict.fromkeys(named)) or layout.titled(TARGET[0], cells)


def _rivals(
    file: EntryFile, layout: TableLayout, cells: Cells, named: list[int], likely: list[int], parting: list[int]
) -> Rivals:
    assert layout.target is not None
    term, target, names = layout.terms[0], layout.target, cells[layout.target]
    if named:
        equals, people = layout.best_titled(TARGET, named), layout.titled(PERSON, named)
        return [[k] for k in named[1:] if (k in equals and k in parting) or (k in people and target not in people)]
    if target > term:
        return [[k] for k in likely[1:] if k in parting or not layout.header]
    # An id is known by its look, or by a second name for it in the next column.
    if likely[1:2] and likely[1] < term and likely[1] in parting and share(_ACCESSION.fullmatch, names) < 0.5:
        return [[k] for k in likely[1:] if k < term and k in parting]
    if likely[1:2] and likely[1] < target:  # it was passed over for its gaps
        return [[k] for k in likely[1:] if k < term and not any(map(is_gap, cells[k]))] + [[]]
    # Ranks, and offsets into a text or phrases of it, differ from row to row as targets would.
    numbers = all(map(str.isdigit, names)) and ((_counts(names) and not layout.header) or layout.width > 3)
    phrases = share(lambda name: " " in name, names) >= 0.3
    return [[]] if (numbers or phrases) and len(set(names)) == len(names) > 1 else []


def _last_resort(file: EntryFile, layout: TableLayout, terms: Sequence[str], cells: Cells) -> Rivals:
    """A target has each term once. So if terms repeat, a column that tells the repeats apart holds the targets."""
    varied = [k for k in cells if len(set(cells[k])) > 1]
    telling = [k for k in varied if len(set(zip(cells[k], terms, strict=True))) == len(terms) > len(set(terms))]
    telling += [k for k in varied if k < layout.terms[0] and share(_ACCESSION.fullmatch, cells[k]) == 1]
    if telling:
        layout.target = telling[0]
        return [[], *([k] for k in varied if k != layout.target)]
    if named := layout.titled(_KIND, [k for k in varied if k < layout.terms[0]]):
        cause = (
            f"{file.source.name} does not say whether column {quoted([layout.label(named[0])])} holds the targets, "
            f"such as {quoted(cells[named[0]][:1])}, or only says where one target's terms came from."
        )
        raise UnclearTarget(cause, fixes=[column_fix(layout, "target", each) for each in (named[:1], [])])
    # Words to the right of a term are mostly about it, and a data frame's index may have been filtered or sorted.
    words = [k for k in varied if " " not in "".join(cells[k])] + [k for k in cells if "".join(cells[k]).isdigit()]
    return [[k] for k in cells if (k in varied if k < layout.terms[0] else file.labels and k in words)]


def _chances(
    file: EntryFile, layout: TableLayout, data: Sequence[Row], cells: Cells, numeric: Sequence[int]
) -> dict[int, Chance]:
    term, terms, chances = layout.terms[0], column(data, layout.terms[0]), dict[int, Chance]()
    # Separators inside a name make more columns, on some rows.
    widths = {len(row.cells) for row in data}
    ragged = min(widths) - 1 if len(widths) > 1 else layout.width
    for k, texts in cells.items():
        is_name = 2 * sum(map(file.clues.describes, texts, terms)) > len(terms)
        ragged = k if is_name and k > term and file.table.separator == SPACES else ragged
        if is_name or term < k >= ragged or _is_about_term(file, layout, k, texts, terms):
            chances[k] = "never"
        elif k in numeric:
            chances[k] = _chance_of_numbers(file, layout, k, texts, numeric, terms)
        else:
            chances[k] = _chance_of_text(layout, k, texts, terms, first="likely" not in chances.values())
    # A species is the target only if nothing else can be, or nothing else varies.
    ids = [k for k in cells if chances[k] == "likely" or (chances[k] == "unlikely" and k in numeric and k > term)]
    for k in layout.titled(_SPECIES, [k for k in cells if k < term and chances[k] != "never"]):
        if all(len(set(cells[other])) == 1 < len(set(cells[k])) for other in ids):
            chances.update(dict.fromkeys(ids, "unlikely"))
            chances[k] = "likely"
            break
    return chances


def _is_about_term(file: EntryFile, layout: TableLayout, k: int, texts: Sequence[str], terms: Sequence[str]) -> bool:
    clues = file.clues
    return bool(
        layout.best_titled([*SCORE, _ABOUT, DENIAL], [k])
        or all(clues.is_aspect(*pair) for pair in zip(texts, terms, strict=True) if pair[0])
        or (share(clues.is_term, texts) == 1 and (k > 0 or clues.index.prefix))
        or share(lambda cell: _EVIDENCE.fullmatch(cell) or is_mark(cell), texts) == 1
        or (all(map(is_gap, texts)) and (k > 0 or not (texts[0] == "NA" or file.has_as_text(texts[0]))))
    )


def _chance_of_text(layout: TableLayout, k: int, texts: Sequence[str], terms: Sequence[str], first: bool) -> Chance:
    right, title = k > layout.terms[0], layout.title(k)
    if share(lambda cell: " " in cell and "," not in cell, texts) >= 0.3 and (right or not first):
        return "never" if _decides(terms, texts) else "unlikely"
    if layout.best_titled([_GROUP, _SPECIES], [k]) or share(_GRADE_OR_SOURCE.fullmatch, texts) == 1:
        return "unlikely"
    if right and (is_gap(texts[0]) or re.search(r"\b(name|label)$", title)):
        return "unlikely"
    ids = share(lambda cell: _SYMBOL.fullmatch(cell.split(",")[0].split(";")[0]), texts) >= 0.5
    return "unlikely" if right and not ids and len(set(texts)) > 1 and len(set(terms)) == len(terms) else "likely"


def _chance_of_numbers(
    file: EntryFile, layout: TableLayout, k: int, texts: Sequence[str], numeric: Sequence[int], terms: Sequence[str]
) -> Chance:
    """Numbers, such as Entrez ids, are targets only where they cannot be the scores or the numbers of the rows."""
    term, title = layout.terms[0], layout.title(k)
    whole, fractions = share(str.isdigit, texts) == 1, share(is_fraction, texts) == 1
    index = bool(layout.header and _INDEX.fullmatch(title))
    if _counts(texts[:9]) and (index or NOT_SCORE.fullmatch(title) if layout.header else layout.width > 3):
        return "never"
    if k > term:
        spare = whole and not fractions and not NOT_SCORE.fullmatch(title) and (file.labels or len(numeric) > 1)
        return "never" if not spare else "likely" if layout.width == 2 else "unlikely"
    unique = len(set(texts)) == len(texts) and (len(set(terms)) == len(terms) or layout.width > 3)
    if whole and ((index and unique) or layout.best_titled([_GROUP, _SPECIES], [k])):
        return "unlikely"
    score_follows = any(other > term for other in numeric) and (not layout.header or whole)
    return "likely" if (score_follows and (whole or not fractions)) or (whole and not fractions) else "never"


def _counts(cells: Sequence[str]) -> bool:
    return len(cells) > 1 and list(cells) in ([str(n) for n in range(s, s + len(cells))] for s in (0, 1))


def _decides(first: Sequence[str], second: Sequence[str]) -> bool:
    """Whether rows that agree in the first column agree in the second, as with an id and a symbol."""
    pairs = {pair for pair in zip(first, second, strict=True) if not any(map(is_gap, pair))}
    return len(pairs) == len({key for key, _ in pairs})


def _is_named_by(terms: Sequence[str], cells: Sequence[str]) -> bool:
    return len(set(terms)) < len(terms) and _decides(terms, cells)


def _list_marks(cells: Sequence[str], headed: bool) -> str:
    """What separates several targets in one cell, as a pattern, if anything does."""
    marks = r"[,;/|\s]+" if headed else r"[,;]\s*"
    if not any(re.search(marks, cell) for cell in cells) or any(re.search(r"\w \w.*[a-z] ", cell) for cell in cells):
        return ""
    return marks.replace("|", "") if any(re.match(r"(sp|tr)\|", cell) for cell in cells) else marks


def _rows_of_targets(file: EntryFile, layout: TableLayout, data: Sequence[Row]) -> bool:
    """A term, and then any number of targets."""
    if layout.header or layout.terms != [0] or len({len(row.filled) for row in data}) < 2:
        return False

    def is_name(cell: str) -> bool:
        about = is_fraction(cell) or _EVIDENCE.fullmatch(cell) or _GRADE_OR_SOURCE.fullmatch(cell)
        return bool(_SYMBOL.fullmatch(cell)) and not about

    cells = [cell for row in data for cell in row.filled[1:50]]
    unique = len(set(column(data, 0))) == len(data)
    return share(is_name, cells) > 0.8 and unique and not any(map(file.clues.is_term, cells))
