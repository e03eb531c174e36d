"""Which column holds the scores, if any does."""

import re
from collections.abc import Sequence

from dagviz.formats.entries.columns import split_scores
from dagviz.formats.entries.file import EntryFile
from dagviz.formats.entries.layout import (
    DISTANCE,
    LAST,
    NOT_SCORE,
    SCORE,
    TableLayout,
    column,
    is_fraction,
    is_number,
    share,
)
from dagviz.formats.general.guesses import Rivals, column_fix
from dagviz.formats.tables.numbers import number
from dagviz.formats.tables.rows import Row
from dagviz.model.errors import SuggestedFix

_LABEL = re.compile(r"(is )?(labels?|value|y|truth|true|annotated|annotation|present|observed|positive|class)")
_DECIMAL = re.compile(r"[01]?\.[0-9]+([eE]-?[0-9]+)?|[0-9.]+ ?%")


def find_scores(
    file: EntryFile, layout: TableLayout, data: Sequence[Row], others: Sequence[int], numeric: Sequence[int]
) -> Rivals:
    term = layout.terms[0]
    if layout.inner_scores or layout.rest:
        return []
    if len(layout.terms) > 1:
        step = layout.terms[1] - term
        beside = [k + step - 1 for k in layout.terms]
        layout.scores = beside if step > 1 and set(beside[:2]) <= set(numeric) and not file.labels else []
        return []
    distances = [] if file.labels else layout.titled(f"(.* )?({DISTANCE})", numeric)
    asked_for = distances[:1] if file.rescale == "distance" else []
    layout.scores = asked_for or _parallel(file, layout, data, others) or _last_cell(data)
    if layout.scores:
        return []
    candidates = _candidates(file, layout, data, others, numeric)
    layout.scores = candidates[:1]
    if distances and not candidates:
        cause = (
            f"column '{layout.label(distances[0])}' holds distances, of which lower is better, and none holds scores."
        )
        fixes = [
            SuggestedFix("Turn the distances into scores", {"rescale": "distance"}),
            column_fix(layout, "score", []),
        ]
        raise file.source.error(data[0].line, cause, fixes)
    if not candidates:
        return []
    k = candidates[0]
    if file.table.separator == "," and not layout.header and len(candidates) == 1 and k + 1 in numeric:
        cut = [row for row in data if row.cell(k) == "0" and row.cell(k + 1).isdigit()]
        if cut and set(column(data, k)) <= {"0", "1"}:
            cause = (
                f"'0,{cut[0].cell(k + 1)}' seems to be one score, which its comma cuts in two. Write it with a point."
            )
            raise file.source.error(cut[0].line, cause, [column_fix(layout, "score", [each]) for each in (k, k + 1)])
    rivals = [[each] for each in candidates[1:]]
    return [*rivals, []] if _is_doubtful(file, layout, column(data, k), k) else rivals


def _parallel(file: EntryFile, layout: TableLayout, data: Sequence[Row], others: Sequence[int]) -> list[int]:
    """A column of lists of scores, beside the lists of terms."""
    counts = [len(file.clues.mentions(row.cell(layout.terms[0]))) for row in data] if layout.lists else []

    def is_parallel(k: int) -> bool:
        lists = [(row.cell(k), split_scores(row.cell(k), count)) for row, count in zip(data, counts, strict=False)]
        return any(len(set(each)) > 1 or each[:1] != [cell] for cell, each in lists if each)

    parallel = list(filter(is_parallel, others))
    return (layout.best_titled(SCORE, parallel) or parallel)[:1]


def _last_cell(data: Sequence[Row]) -> list[int]:
    """Take each row's last cell as its score, if names hold the separator and so make rows differ in length.

    A row with two scores is not such a case, but two rows that have run together.
    """
    ragged = len({len(row.cells) for row in data}) > 1 and all(_DECIMAL.fullmatch(row.cells[-1]) for row in data)
    joined = ragged and sum(sum(map(bool, map(_DECIMAL.fullmatch, row.cells))) > 1 for row in data) == 1
    return [LAST] if ragged and not joined else []


def _candidates(
    file: EntryFile, layout: TableLayout, data: Sequence[Row], others: Sequence[int], numeric: Sequence[int]
) -> list[int]:
    # One damaged score must not make another column the score.
    least = {k: 0.9 if "." in "".join(column(data, k)) else 1 for k in numeric}
    fractions, listed = [k for k in numeric if share(is_fraction, column(data, k)) >= least[k]], layout.lists
    if listed and layout.width > 3 and (not layout.header or layout.titled(r"(.* )?e ?val(ue)?")):
        return []  # in the report of a search, the numbers speak of the match and not of its terms
    # A column that calls itself the score is held to that, whatever it holds.
    claimed = [] if listed or file.labels else layout.titled("scores?", others)
    plain = [k for k in numeric if not NOT_SCORE.fullmatch(layout.title(k)) and (layout.title(k) or not layout.header)]
    plain += layout.titled(SCORE[-1], numeric)
    if file.labels or (listed and layout.width > 3):
        plain = [k for k in plain if k in fractions and not layout.titled("(.* )?freq(uency)?", [k])]
    candidates = layout.best_titled(SCORE, sorted({*plain, *claimed})) or sorted(set(plain))
    if file.labels:
        candidates = layout.titled(_LABEL, plain) or candidates
    return [k for k in candidates if k in fractions] or candidates


def _is_doubtful(file: EntryFile, layout: TableLayout, cells: Sequence[str], k: int) -> bool:
    values = [value for value in map(number, cells) if value is not None]
    if not values or layout.best_titled([*SCORE, _LABEL], [k]):
        return False
    if file.labels or (layout.width > 4 and set(values) <= {0, 1}):  # a flag such as "reviewed" is no label
        return bool(layout.header) and set(values) <= {0, 1} and 0 in values
    words = share(lambda cell: is_number(cell) and cell.isalpha(), cells) == 1
    return (words and bool(layout.header)) or (max(values) < 1e-3 and 0 < min(filter(None, values), default=0) < 1e-9)
