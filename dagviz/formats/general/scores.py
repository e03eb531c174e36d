"""Which column holds the scores, if any does."""

import re

from dagviz.formats.entries.columns import split_scores
from dagviz.formats.entries.file import EntryFile
from dagviz.formats.entries.layout import (
    DISTANCE,
    LAST,
    NO_COLUMN,
    NO_SCORES,
    NOT_SCORE,
    SCORE,
    Candidates,
    TableLayout,
)
from dagviz.formats.entries.negation import DENIAL
from dagviz.formats.tables.numbers import RESCALINGS, is_fraction, number
from dagviz.model.errors import Question, SuggestedFix, quoted

_LABEL = re.compile(r"(is )?(labels?|value|y|truth|true|annotated|annotation|present|observed|positive|class)")
_DECIMAL = re.compile(r"[01]?\.[0-9]+([eE]-?[0-9]+)?|[0-9.]+ ?%")
_AS_DISTANCES = SuggestedFix(RESCALINGS["distance"], {"rescale": "distance"})


def find_scores(file: EntryFile, layout: TableLayout) -> None:
    numeric = [k for k in layout.free if layout.is_numeric(k) and not layout.titled(DENIAL, [k])]
    if layout.inner_scores or layout.rest is not None:
        _check_clean(file, layout)
    elif len(layout.terms) > 1:  # each may have its score before the next, or all may share one
        beside = [k + layout.terms[1] - layout.terms[0] - 1 for k in layout.terms]
        shared = layout.best_titled(SCORE, numeric)[:1] * len(beside)
        layout.scores = [] if file.labels else beside if set(beside[:2]) <= set(numeric) else shared
    else:
        distances = [] if file.labels else layout.titled(f"(.* )?({DISTANCE})", numeric)
        asked_for = distances[:1] if file.choices.rescale == "distance" else []
        layout.scores = asked_for or _parallel(file, layout) or _last_cell(layout) or _one_column(file, layout, numeric)
        if distances and not layout.scores:
            cause = f"column '{layout.label(distances[0])}' holds distances, of which lower is better, and not scores."
            raise file.source.error(layout.data[0].line, cause, [_AS_DISTANCES, NO_SCORES])


def _check_clean(file: EntryFile, layout: TableLayout) -> None:
    """CLEAN writes distances or, in later versions, scores, in the same way."""
    cell = layout.data[0].cell(layout.terms[0])
    if re.match(r"EC:[-n0-9.]+/[0-9.]", cell) and not (file.choices.form or file.choices.rescale):
        as_scores = SuggestedFix("They are scores", {"form": "long"})
        cause = f"The number in {quoted([cell])}, in {file.source.name}, may be a distance, of which lower is better."
        raise Question(cause, _AS_DISTANCES, as_scores, default=as_scores.options)


def _parallel(file: EntryFile, layout: TableLayout) -> list[int]:
    """Return a column of lists of scores, beside the lists of terms."""
    counts = [len(file.clues.mentions(cell)) for cell in layout.cells(layout.terms[0])] if layout.lists else []

    def is_parallel(k: int) -> bool:
        lists = [(cell, split_scores(cell, count)) for cell, count in zip(layout.cells(k), counts, strict=False)]
        return any(each[:1] != [cell] for cell, each in lists if each)

    parallel = list(filter(is_parallel, layout.free))
    return (layout.best_titled(SCORE, parallel) or parallel)[:1]


def _last_cell(layout: TableLayout) -> list[int]:
    """Take each row's last cell as its score, if names hold the separator and so make rows differ in length.

    One row with two scores is not such a case, but two rows that have run together.
    """
    rows = [row.cells for row in layout.data]
    ragged = len(set(map(len, rows))) > 1 and all(_DECIMAL.fullmatch(cells[-1]) for cells in rows)
    return [LAST] if ragged and sum(any(map(_DECIMAL.fullmatch, cells[:-1])) for cells in rows) != 1 else []


def _one_column(file: EntryFile, layout: TableLayout, numeric: list[int]) -> list[int]:
    if not (candidates := _candidates(file, layout, numeric)):
        return []
    k, *rivals = candidates
    values = {value for value in map(number, layout.cells(k)) if value is not None}
    cut = [row for row in layout.data if row.cell(k) == "0" and row.cell(k + 1).isdigit()]
    if cut and values <= {0, 1} and file.table.separator == "," and not (layout.header or rivals):
        cause = f"'0,{cut[0].cell(k + 1)}' seems to be one score, which its comma cuts in two. Write it with a point."
        raise file.source.error(cut[0].line, cause, [layout.fix("score", each) for each in (k, k + 1)])
    is_doubtful = not layout.best_titled([*SCORE, _LABEL], [k]) and _may_be_no_score(file, layout, k, values)
    layout.settle(file.source.name, "score", Candidates(k, [*rivals, NO_COLUMN] if is_doubtful else rivals))
    return [k]


def _may_be_no_score(file: EntryFile, layout: TableLayout, k: int, values: set[float]) -> bool:
    """Under an unknown heading, 0 and 1 may be a flag such as "reviewed". Tiny numbers may be e-values."""
    if layout.header and values <= {0, 1}:
        return 0 in values if file.labels or layout.width > 4 else layout.share(str.isalpha, k) == 1
    return max(values, default=1) < 1e-3 and min(values - {0}, default=1) < 1e-9


def _candidates(file: EntryFile, layout: TableLayout, numeric: list[int]) -> list[int]:
    """Return the columns with the best heading for a score, or else those of numbers. Numbers from 0 to 1 go first."""
    is_report = layout.lists and layout.width > 3
    if is_report and (not layout.header or layout.titled(r"(.* )?e ?val(ue)?")):
        return []  # in the report of a search, the numbers speak of the match and not of its terms
    # One damaged score must not make another column the score.
    fractions = [k for k in numeric if layout.share(is_fraction, k) >= (0.9 if "." in "".join(layout.cells(k)) else 1)]
    plain = [k for k in numeric if not layout.titled(NOT_SCORE, [k]) and (layout.title(k) or not layout.header)]
    plain += layout.titled(SCORE[-1], set(numeric) - set(plain))
    if file.labels or is_report:
        plain = [k for k in plain if k in fractions and not layout.titled("(.* )?freq(uency)?", [k])]
    # A column that calls itself the score is held to that, whatever it holds.
    claimed = [] if layout.lists or file.labels else layout.titled("scores?", layout.free)
    candidates = layout.best_titled([_LABEL, *SCORE] if file.labels else SCORE, sorted({*plain, *claimed})) or plain
    return [k for k in candidates if k in fractions] or candidates
