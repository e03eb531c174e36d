"""Where a table keeps its targets, terms and scores, and the headings that give that away."""

import re
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from dagviz.formats.tables.headings import column_labels, find_column, heading
from dagviz.formats.tables.numbers import is_blank, is_number
from dagviz.formats.tables.rows import Row
from dagviz.model.errors import Question, SuggestedFix, quoted

SHAPES = ("long", "wide", "transposed")  # what `form=` may name
NONE = "none"  # in the place of a column: the file has no such column
LINE = "line"  # in the place of the target's column: each row is a target, named by its line
NO_COLUMN = None  # among the candidates for a role: no column has it
LAST = -1  # a row's last cell, wherever that falls
LOOKED_AT = 300  # rows, for telling what a column holds
NO_SCORES = SuggestedFix("No column is a score", {"score_column": NONE})
ONE_TARGET = SuggestedFix("The file is of one target", {"target_column": NONE})

# Headings as `heading` reduces them. Where there are several patterns, the earlier wins.
TERM = re.compile(
    r"((go|hpo?|ec) ?)?(term|class|label)s?( ?(ids?|accession))?( ec number)?|(go|hpo?) ?(id)?s?|ec( number)?|codes?"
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
ABOUT = (
    r"(.* )?(desc(ription)?|definition|ontology|aspect|namespace|notes?|comments?|rank|grade|evidence( code)?"
    r"|qualifier|date|references?|status|level|frequency|(go|hpo|term) (name|label)|term ec number name)"
)
GROUP = "(.* )?(source|model|type|category|domain|db|database|method|tool)"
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


class Candidates(NamedTuple):
    """The column that has a role by default, and those that may have it instead. With any rival, the user is asked."""

    default: int | None
    rivals: Sequence[int | None] = ()


@dataclass
class TableLayout:
    shape: str  # one of SHAPES, or "blocks": a target's name, and then its rows
    data: list[Row]  # the first rows of data, from which the columns are told
    first_line: int
    width: int = 0
    header_row: Row | None = None
    header: list[str] = field(default_factory=list)  # lined up with the rows below it
    target: int | None = None
    synonyms: list[int] = field(default_factory=list)  # other names of the target
    spares: list[int] = field(default_factory=list)  # other columns of targets, in case that one has gaps
    terms: list[int] = field(default_factory=list)
    scores: list[int] = field(default_factory=list)  # none for bare terms, one for each column of terms, or a matrix
    negations: list[int] | None = None  # where a row may be denied; None is anywhere
    lists: bool = False  # a cell may hold several terms, or other text around one
    inner_scores: bool = False  # and in it, a term is followed by its score
    target_lists: str = ""  # what separates the targets in one cell, as a pattern
    rest: int | None = None  # a column of terms or of targets whose list goes on to the end of the row
    only: dict[int, str] = field(default_factory=dict)  # the pattern that a column must fit, for its row to count
    by_specification: bool = False  # so rows may be of any width, or lack their target
    database: int | None = None  # a column that holds the prefix of each target
    is_prefixed: bool = False  # each target starts with its database, and is also known without that
    # Evidence and gene products, where no heading names them: a column, or a text that holds for all rows.
    details: dict[str, int | str] = field(default_factory=dict)

    def __post_init__(self) -> None:
        self.width = self.width or max((len(row.cells) for row in self.data), default=0)

    @property
    def roles(self) -> dict[int, str]:
        """The role of each used column, by its index. In a matrix, the scores' headings are the terms or targets."""
        roles = dict.fromkeys(self.synonyms, "target synonym") | dict.fromkeys(self.terms, "term")
        roles |= {k % self.width: "score" for k in self.scores}
        roles |= {} if self.target is None else {self.target: "target"}
        return roles | ({} if self.rest is None else dict.fromkeys(range(self.rest, self.width), roles[self.rest]))

    @property
    def free(self) -> list[int]:
        """The columns that have no role yet."""
        return sorted(set(range(self.width)) - set(self.roles))[:200]

    def cells(self, column: int) -> list[str]:
        return [row.cell(column) for row in self.data]

    def share(self, test: Callable[[str], object], column: int) -> float:
        """Return the part of a column's filled cells that passes a test."""
        return share(test, self.cells(column))

    def is_numeric(self, column: int) -> bool:
        return self.share(is_number, column) >= 0.5

    def varies(self, column: int) -> bool:
        return len(set(self.cells(column))) > 1

    def repeats(self, *columns: int) -> bool:
        """Whether two rows agree in all of these columns."""
        return len({tuple(map(row.cell, columns)) for row in self.data}) < len(self.data)

    def label(self, column: int) -> str:
        return "last" if column == LAST else column_labels(self.header, max(self.width, column + 1))[column]

    def title(self, column: int) -> str:
        return heading(self.header[column]) if 0 <= column < len(self.header) else ""

    def titled(self, pattern: str | re.Pattern[str], columns: Iterable[int] | None = None) -> list[int]:
        return [k for k in (range(self.width) if columns is None else columns) if re.fullmatch(pattern, self.title(k))]

    def best_titled(self, patterns: Sequence[str | re.Pattern[str]], columns: Sequence[int]) -> list[int]:
        """Return the columns whose headings match the earliest pattern that any matches."""
        return next(filter(None, (self.titled(pattern, columns) for pattern in patterns)), [])

    def find(self, wanted: str | int, source: str) -> list[int]:
        """Return the columns that a user names: one, none, or several with commas between them."""
        names = [str(wanted).strip()]
        if names[0].casefold() not in map(str.casefold, self.header):
            names = [] if names[0].casefold() in (NONE, LINE) else names[0].split(",")
        return [find_column(name, self.header, self.width, source) for name in names]

    def take_header(self, row: Row) -> None:
        cells = row.cells
        if row.comment and len(cells) > self.width == len(row.filled):  # lined up by eye, with extra tabs
            cells = row.filled
        # R leaves the column of row names without a heading.
        short = len(cells) + 1 == self.width and all(len(each.cells) == self.width for each in self.data)
        short = short and not any(TERM.fullmatch(heading(row.cell(k))) for k in self.terms)
        self.header_row, self.header = row, [""] * short + cells
        self.width = max(len(self.header), self.width if row.comment or self.by_specification else 0)

    def find_one(self, wanted: str | int, source: str) -> int | None:
        return next(iter(self.find(wanted, source)), NO_COLUMN)

    def fix(self, role: str, *columns: int) -> SuggestedFix:
        """Return the fix that gives these columns a role."""
        labels = [self.label(k) for k in columns]
        words = f"{role.capitalize()}s from {'columns' if labels[1:] else 'column'} {quoted(labels)}"
        return SuggestedFix(words, {f"{role}_column": ",".join(labels)})

    def question(self, source: str, role: str, fixes: Sequence[SuggestedFix]) -> Question:
        """Ask which columns have a role. The first fix is the default."""
        row = self.data[0]
        cause = f"{source} does not say which column is the {role}. Line {row.line} has {quoted(row.filled, 8)}."
        return Question(cause, *fixes[:9])

    def settle(self, source: str, role: str, candidates: Candidates) -> int | None:
        """Return the column of targets or of scores, or ask if it has rivals."""
        if candidates.rivals:
            absent, every = NO_SCORES if role == "score" else ONE_TARGET, (candidates.default, *candidates.rivals)
            raise self.question(source, role, [absent if k is None else self.fix(role, k) for k in every])
        return candidates.default


def share(test: Callable[[str], object], cells: Sequence[str]) -> float:
    filled = [cell for cell in cells if not is_blank(cell)]
    return sum(bool(test(cell)) for cell in filled) / len(filled) if filled else 0.0


def is_gap(cell: str) -> bool:
    """Where a name should be: nothing, punctuation such as "-", or R's NA."""
    return cell in ("NA", "N/A", "#N/A") or not any(map(str.isalnum, cell))
