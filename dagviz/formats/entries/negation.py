"""The ways in which a table says that a term does not apply."""

import re
from collections.abc import Callable
from functools import partial

from dagviz.formats.entries.layout import TableLayout
from dagviz.formats.tables.numbers import is_blank, number
from dagviz.model.errors import DagvizError, shorten
from dagviz.model.verdicts import ACCEPTED

# Headings as `heading` reduces them.
DENIAL = re.compile(
    r"(.* )?(exclud(ed?|es)|exclusion|negat(ed|ion|ives?)|absent|ruled out|not (observed|present))( .*)?|(is )?not|neg"
)
_AFFIRMATION = re.compile(r"(is )?(observed|present|presence|positive|affected|annotated)|(.* )?(status|observation)")
_QUALIFIER = re.compile(r"(.* )?(qualifiers?|relation(ship)?s?|predicate)")
_FREQUENCY = re.compile(r"(.* )?freq(uency)?( .*)?")

_RELATION = (
    r"(enables|contributes.to|involved.in|acts.upstream\D*|located.in"
    r"|part.of|is.active.in|colocalizes.with|has.\w+|RO:\d+)"
)
_MARK = re.compile(
    rf"NOT([|_ ,;]+{_RELATION})*|{_RELATION}[|,;]NOT|HP:0040285|(?i:excluded|negated|absent|not.(observed|present))"
)
_NO = {"n", "f", "not", "neg", "negative", "-1", "unknown", "uncertain"}
_YES = {"y", "t", "x", "not", "neg", "negative"}


def is_mark(cell: str) -> bool:
    """What denies a row under any heading, or none."""
    return bool(_MARK.fullmatch(cell))


def is_doubt(cell: str) -> bool:
    """Such a row is skipped too, but does not say that its term is false."""
    return cell.lower() in ("unknown", "uncertain")


def denial_test(layout: TableLayout, column: int, prefix: str | None, predicted: bool) -> Callable[[str], bool]:
    """Return the test of whether a cell denies its row, which depends on the column's heading.

    `predicted` says that the rows have a predictor's scores, against which a frequency says nothing.
    """
    title = layout.title(column)
    if re.fullmatch(r"(is |term |hpo )?\w+( out| observed| present)?", title) and DENIAL.fullmatch(title):
        return partial(_is_flagged, label=layout.label(column))
    if title == "verdict" and layout.negations:
        return lambda cell: cell != ACCEPTED
    if _QUALIFIER.fullmatch(title) or (layout.negations is not None and not _FREQUENCY.fullmatch(title)):
        is_denial = _is_never if prefix == "HP" else is_mark
        return lambda cell: is_denial(cell) or "not" in re.split(r"[|_ ,;]", cell.lower())
    if _FREQUENCY.fullmatch(title):
        return lambda cell: not predicted and (_is_never(cell) or number(cell) == 0)
    # Beside a predictor's score, a plain yes or no is the truth, and denies no prediction.
    if _AFFIRMATION.fullmatch(title) and not layout.scores:
        return lambda cell: is_mark(cell) or cell.lower() in _NO or number(cell) == 0
    return _is_never if prefix == "HP" and not title and not predicted else is_mark


def _is_flagged(cell: str, label: str) -> bool:
    """Under a heading such as "excluded", a cell must say yes or no."""
    if is_mark(cell) or cell.lower() in _YES or number(cell) == 1:
        return True
    if is_blank(cell) or number(cell) == 0 or cell.lower() in ("n", "f", "observed", "present"):
        return False
    advice = "Write true or false there, or rename the column."
    raise DagvizError(f"'{shorten(cell)}' under '{label}' says neither yes nor no. {advice}")


def _is_never(frequency: str) -> bool:
    return is_mark(frequency) or bool(re.fullmatch(r"0 ?/ ?\d+|0(\.0+)? ?%|(?i:excluded.*)", frequency))
