"""Where a table keeps its targets, terms and scores, and the headings that give that away."""

import re
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, field

from dagviz.formats.tables.headings import column_labels, find_column, heading
from dagviz.formats.tables.numbers import is_blank, number
from dagviz.formats.tables.rows import Row
from dagviz.model.errors import Finding

SHAPES = ("long", "wide", "transposed")  # what `form=` may name
NONE = "none"  # in the place of a column: the file has no such column
LAST = -1  # a row's last cell, wherever that falls

# Headings as `heading` reduces them. Where there are several patterns, the earlier wins.
TERM = re.compile(
    r"((go|hpo?|ec) ?)?(term|class|label)s?( ?(ids?|accession))?( ec number)?|(go|hpo?) ?(id)?s?|ec( number)?"
)
SCORE = [
    re.compile(r"corrected"),
    re.compile(r"(.* )?ppv"),
    re.compile(
        r"(.* )?(scores?|prob(a|s|ability|abilities)?|conf(idences?)?|pred(iction|icted)?|likelihood|flat)( .*)?"
    ),
    re.compile(r"reliability( index)?|ri|certainty|posterior"),
]
DISTANCE = "dist(ance)?|euclid(ean|ian)"
NOT_SCORE = re.compile(
    r"(.* )?(rank|[epq] ?val(ue)?|length|len|(start|stop|end|begin)( \w+)?"
    r"|offset|index|id|count|taxon|taxid|level|depth|date|year|row|no|n"
    rf"|{DISTANCE}|fdr|p ?adj(ust)?|pmid|fold)|unnamed.*"
)
PERSON = "(patient|case|individual|subject|proband)( id)?"
TARGET = [
    re.compile(
        r"(target|protein|query|qpid|entry|accession|uniprot( ?kb)?|sequence|seq|sample|document"
        r"|gene product|db object)s? ?(id|name|acc(ession)?)?"
    ),
    re.compile(r"((entrez )?gene |hgnc |db object |official )?symbol|genes?( name)?"),
    re.compile(
        r"(.* )?(gene|protein|transcript)( stable)? ?id|id"
        r"|locus( tag| id| name)?|entrez ?(id)?|orf( id)?|transcript"
    ),
    re.compile(f"{PERSON}|disease( id)?"),
]


@dataclass
class TableLayout:
    shape: str  # one of SHAPES, or "blocks": a target's name, and then its rows
    first_line: int
    header_row: Row | None = None
    header: list[str] = field(default_factory=list)  # lined up with the rows below it
    width: int = 0
    target: int | None = None
    synonyms: list[int] = field(default_factory=list)  # other names of the target
    spares: list[int] = field(default_factory=list)  # other columns of targets, in case that one has gaps
    terms: list[int] = field(default_factory=list)
    scores: list[int] = field(default_factory=list)  # none for bare terms, one for each column of terms, or a matrix
    negations: list[int] | None = None  # where a row may be denied; None is anywhere
    lists: bool = False  # a cell may hold several terms, or other text around one
    inner_scores: bool = False  # and in it, a term is followed by its score
    target_lists: str = ""  # what separates the targets in one cell
    rest: str = ""  # "terms" or "targets": every cell from that column on holds more of them
    only: tuple[int, str] | None = None  # a column, and the pattern of the rows that count
    by_specification: bool = False  # so rows may be of any width, or lack their target
    database: int | None = None  # a column that holds the prefix of each target
    # Evidence and gene products, where no heading names them: a column, or a text that holds for all rows.
    details: dict[str, int | str] = field(default_factory=dict)
    findings: list[Finding] = field(default_factory=list)  # of how it was recognised

    @property
    def labels(self) -> list[str]:
        return column_labels(self.header, self.width)

    @property
    def used(self) -> set[int]:
        roles = {*self.terms, *self.scores, *self.synonyms, *([] if self.target is None else [self.target])}
        start = max(self.terms) if self.rest == "terms" else self.target if self.rest else None
        return roles | set(range(self.width if start is None else start, self.width))

    @property
    def roles(self) -> dict[int, str]:
        """The role of each used column, by its index. In a matrix, the scores' headings are the terms or targets."""
        rest = {"terms": "term", "targets": "target"}.get(self.rest, "target synonym")
        scores = [self.width - 1 if k == LAST else k for k in self.scores]
        roles = dict.fromkeys(self.used - {LAST}, rest) | dict.fromkeys(scores, "score")
        return roles | dict.fromkeys(self.terms, "term") | ({} if self.target is None else {self.target: "target"})

    def label(self, column: int) -> str:
        return "last" if column == LAST else column_labels(self.header, max(self.width, column + 1))[column]

    def title(self, column: int) -> str:
        return heading(self.header[column]) if 0 <= column < len(self.header) else ""

    def titled(self, pattern: str | re.Pattern[str], columns: Iterable[int] | None = None) -> list[int]:
        return [k for k in (range(self.width) if columns is None else columns) if re.fullmatch(pattern, self.title(k))]

    def best_titled(self, patterns: Sequence[re.Pattern[str]], columns: Sequence[int]) -> list[int]:
        """The columns whose headings match the earliest pattern that any matches."""
        return next(filter(None, (self.titled(pattern, columns) for pattern in patterns)), [])

    def find(self, wanted: str | int, source: str) -> list[int]:
        """The columns that a user names: one, none, or several with commas between them."""
        names = [str(wanted).strip()]
        if names[0].casefold() not in map(str.casefold, self.header):
            names = [] if names[0].casefold() == NONE else names[0].split(",")
        return [find_column(name, self.header, self.width, source) for name in names]

    def take_header(self, row: Row, data: Sequence[Row]) -> None:
        cells = row.cells
        if row.comment and len(cells) > self.width == len(row.filled):  # lined up by eye, with extra tabs
            cells = row.filled
        # R leaves the column of row names without a heading.
        short = len(cells) + 1 == self.width and all(len(each.cells) == self.width for each in data)
        short = short and not any(TERM.fullmatch(heading(row.cell(k))) for k in self.terms)
        self.header_row, self.header = row, [""] * short + cells
        self.width = len(self.header) if row.filled and not row.comment and not self.rest else self.width


def column(rows: Sequence[Row], index: int) -> list[str]:
    return [row.cell(index) for row in rows]


def share(test: Callable[[str], object], cells: Sequence[str]) -> float:
    """The part of the filled cells that passes a test."""
    filled = [cell for cell in cells if not is_blank(cell)]
    return sum(bool(test(cell)) for cell in filled) / len(filled) if filled else 0.0


def is_number(cell: str) -> bool:
    return number(cell) is not None


def is_fraction(cell: str) -> bool:
    value = number(cell)
    return value is not None and 0 <= value <= 1


def is_gap(cell: str) -> bool:
    """Where a name should be: nothing, punctuation such as "-", or R's NA."""
    return cell in ("NA", "N/A", "#N/A") or not any(map(str.isalnum, cell))
