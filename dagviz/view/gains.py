"""The terms and the targets that a gain comes from, and what a click on such a target shows."""

from itertools import chain, zip_longest

import pandas as pd

from dagviz.analysis import shares
from dagviz.analysis.comparison import Judged
from dagviz.analysis.study import FLAT, FREQUENCY
from dagviz.drawing.exports.animation import known_nodes
from dagviz.methods.column import Column
from dagviz.methods.variant import Variant
from dagviz.model.errors import plural
from dagviz.model.scores import STRICT
from dagviz.story.side_by_side import called, lost_and_gained, spread
from dagviz.view.columns import sources_of, traces_of
from dagviz.view.links import Change, change
from dagviz.view.shown import Shown
from dagviz.view.studies import comparison_of

DRAWN = 4  # of the terms that a target loses or gains
TERM_COLUMNS = {"frequency": "share of targets", "gain": "gain in Fmax"}
TARGET_COLUMNS = {"f_score": "F-score", "baseline_f_score": "baseline’s"}


def breakdown(by: str, shown: Shown) -> pd.DataFrame:
    result, baseline, gainer, _ = comparison_of(shown)
    return shares.BREAKDOWNS[by](result.rows[gainer].shares, result.rows[baseline].shares, result.benchmark)


def terms(sign: int, shown: Shown) -> pd.DataFrame:
    """Return the terms that gain, or with the sign −1 those that lose."""
    frame = breakdown("term", shown)[["term", "name", *TERM_COLUMNS]]
    return _largest_first(frame, sign * frame.gain).rename(columns=TERM_COLUMNS)


def targets(sign: int, shown: Shown) -> pd.DataFrame:
    """Return the targets that are helped, or with the sign −1 those that are hurt."""
    frame = breakdown("target", shown)[["target", *TARGET_COLUMNS]]
    frame = frame.assign(change=frame.f_score - frame.baseline_f_score)
    return _largest_first(frame, sign * frame.change).rename(columns=TARGET_COLUMNS)


def _largest_first(frame: pd.DataFrame, gain: "pd.Series[float]") -> pd.DataFrame:
    return frame.loc[gain[gain > STRICT].sort_values(ascending=False, kind="stable").index]


def _column_of(shown: Shown, row: Judged) -> Column:
    if row.built_in is None:
        return Column(result=row.name)
    variant = None if row.built_in == FLAT else Variant.parse(row.built_in)
    return Column(variant, None if row.predictor == shown.dataset.name else row.predictor)


def open_target(sign: int, shown: Shown, target: str) -> Change:
    """Show the method beside its baseline, on the terms that made this target's F-score rise or fall."""
    (result, baseline, gainer, _), view, dataset = comparison_of(shown), shown.view, shown.dataset
    rows, aspect = (result.rows[gainer], result.rows[baseline]), result.aspect
    if any(row.built_in == FREQUENCY for row in rows):
        return change(notice="Term frequency is no correction, so it has no picture.")
    if target not in dataset.rows() or aspect not in dataset.cases(target):
        return change(notice=f"{dataset.name} has no scores for {target} here. Choose another predictor to see it.")
    columns, thresholds = [_column_of(shown, row) for row in rows], [row.shares.threshold for row in rows]
    case, cases = dataset.side_by_side(dataset.cases(target)[aspect], sources_of(dataset, columns))
    traces = traces_of(dataset, cases, columns, view.missing, view.cutoff)
    better, worse = [called(trace, threshold) for trace, threshold in zip(traces, thresholds, strict=True)][::sign]
    known = known_nodes(case, dataset.labels(), dataset.rows()[target])
    true, false = lost_and_gained(worse, better, known, spread(traces))

    verbs = ("loses", "wrongly calls") if sign < 0 else ("finds", "no longer calls")
    counts = [plural(len(true), "known term"), plural(len(false), "term") + " that the annotations lack"]
    changes = [f"{verb} {count}" for verb, count, some in zip(verbs, counts, (true, false), strict=True) if some]
    return change(
        tab=None,
        pair=[each.renamed(dataset.origin.in_link) for each in columns],
        target=target,
        aspect=view.aspect,
        focus="chosen",
        show=[case.ids[node] for node in chain(*zip_longest(true, false)) if node is not None][:DRAWN],
        notice=f"Against {traces[1].name}, {traces[0].name} {' and '.join(changes)}. Each is cut off where it reaches "
        f"its Fmax: {traces[0].name} at {thresholds[0]:g}, and {traces[1].name} at {thresholds[1]:g}.",
    )
