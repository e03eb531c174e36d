"""Which separator a text has, judged by its first lines."""

import re
from collections import Counter
from collections.abc import Callable, Sequence
from typing import NamedTuple

from dagviz.formats.tables.numbers import is_number
from dagviz.formats.tables.text import GAPS, HEADER_RULE, MARKDOWN, SPACES, text_rows

SEPARATORS = {"\t": "tabs", ";": "semicolons", ",": "commas", "|": "bars", "=": "equals signs"}
SEPARATORS |= dict.fromkeys((GAPS, SPACES), "spaces")


class _Merit(NamedTuple):
    """How well a separator fits. A later field decides only where the earlier ones tie."""

    terms: float = 0  # how many terms and numbers get a cell of their own, weighted by the kind of separator
    regularity: float = 0
    unweighted_terms: int = 0


def separator_of(lines: Sequence[str], has_term: Callable[[str], bool] | None) -> str:
    """Markdown and tabs are known by their looks. Otherwise each separator is tried, and the best one is taken.

    `has_term` is None for an ontology's own file, whose terms are not known yet.
    """
    if any(map(HEADER_RULE.fullmatch, lines)) or all(re.fullmatch(r"\s*\|.*\|.*\|\s*", line) for line in lines):
        return MARKDOWN
    if _has_tabs(lines):
        return SPACES if _is_lined_up_by_eye(lines) else "\t"
    if has_term is None:
        return max(("\t", ";", ",", "|", SPACES), key=lambda mark: _merit(lines, mark, lambda _: False))
    return max(SEPARATORS, key=lambda mark: _merit(lines, mark, has_term))


def _has_tabs(lines: Sequence[str]) -> bool:
    """Most lines must have a tab. A third are enough, unless commas or semicolons part all lines alike."""
    tabbed = sum("\t" in line.strip() for line in lines) / len(lines)
    return tabbed > 1 / 2 or (tabbed >= 1 / 3 and all(_regularity(lines, mark) < 1 for mark in ",;"))


def _is_lined_up_by_eye(lines: Sequence[str]) -> bool:
    """Whether some lines lack a tab or double it, so that only runs of white space part all lines alike."""
    is_uneven = any("\t" not in line or "\t\t" in line.strip() for line in lines)
    return is_uneven and _regularity(lines, "\t") < 1 and _regularity(lines, SPACES) == 1


def _regularity(lines: Sequence[str], mark: str) -> float:
    """Return the share of the lines that have the commonest number of cells, other than one."""
    widths = Counter(len(row.cells) for row in text_rows(lines, mark) if len(row.cells) > 1)
    return max(widths.values(), default=0) / len(lines)


def _merit(lines: Sequence[str], mark: str, has_term: Callable[[str], bool]) -> _Merit:
    rows = [list(map(str.strip, row.cells[:30])) for row in text_rows(lines, mark) if len(row.cells) > 1]
    if all(cells[0].endswith((",", ";")) for cells in rows):  # these spaces only follow the real separator
        return _Merit()
    with_term = sum(any(map(has_term, cells)) for cells in rows)
    with_number = sum(any(map(is_number, cells)) for cells in rows)
    terms = 2 * with_term + with_number if with_term else 0
    weight = 0.7 if mark in (SPACES, GAPS, "|") else 1  # these stand inside ids and names too
    is_wrong = 2 * sum(_holds_several_cells(cells[0], has_term) for cells in rows) > len(rows)
    return _Merit(0 if is_wrong else terms * weight, _regularity(lines, mark) * weight**2, terms)


def _holds_several_cells(first: str, has_term: Callable[[str], bool]) -> bool:
    """The wrong separator leaves the right one in a row's first cell, as ";" does in "p,GO:1;GO:2"."""
    return not has_term(first) and (bool(re.search(r"[,;(\[]", first)) or any(map(has_term, first.split(" ")[1:])))
