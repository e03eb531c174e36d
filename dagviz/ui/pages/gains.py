"""The lower half of "Which is better": the terms and the targets that a gain comes from."""

from collections.abc import Callable
from functools import partial
from itertools import chain, zip_longest

import pandas as pd
import streamlit as st

from dagviz.analysis import shares
from dagviz.analysis.comparison import Comparison, Judged
from dagviz.analysis.study import FLAT, FREQUENCY
from dagviz.drawing.exports.animation import known_nodes
from dagviz.methods.column import Column
from dagviz.methods.variant import Variant
from dagviz.model.errors import plural
from dagviz.model.scores import STRICT
from dagviz.story.side_by_side import called, lost_and_gained
from dagviz.story.tables import spread
from dagviz.story.verdict import contenders, title
from dagviz.ui.state.tab import Tab
from dagviz.ui.widgets import controls, inputs
from dagviz.ui.widgets.tables import chart, show_table
from dagviz.view.columns import sources_of, traces_of
from dagviz.view.dataset import Dataset

DRAWN = 4  # of the terms that a target loses or gains
TERM_COLUMNS = {"frequency": "share of targets", "gain": "gain in Fmax"}
TARGET_COLUMNS = {"f_score": "F-score", "baseline_f_score": "baseline’s"}


def show(tab: Tab, dataset: Dataset, result: Comparison, baseline: str) -> None:
    from dagviz.drawing import gain_charts  # Plotly is slow to import, and the first page does not need it

    titles = {name: title(result, name) for name in result.rows if name != baseline}
    name = tab.remembered.get("source of gain", "")
    name = name if name in titles else contenders(result, baseline)[0]
    with controls.row():
        st.subheader("Where the gain comes from", anchor=False, width="content")
        change = partial(tab.remembered.__setitem__, "source of gain")
        inputs.select("Whose gain", titles, name, change, label_visibility="collapsed", width=260)
    st.caption("Each method is taken at the cut-off where it reaches its Fmax. A chart’s bars add up to its gain.")
    ours, theirs = result.rows[name], result.rows[baseline]
    tables = {by: split(ours.shares, theirs.shares, result.benchmark) for by, split in shares.BREAKDOWNS.items()}
    axes = {"level": "level of the term", "frequency": f"share of the {dataset.noun}s that have the term"}
    for column, (by, axis) in zip(st.columns(2, gap="medium"), axes.items(), strict=True):
        with column:
            chart(gain_charts.sources(tables[by], axis), f"By {by}", tables[by])

    terms = tables["term"][["term", "name", *TERM_COLUMNS]]
    _both_ends(terms.rename(columns=TERM_COLUMNS), terms.gain, ("Terms that gain", "Terms that lose"))
    targets = tables["target"].assign(change=lambda each: each.f_score - each.baseline_f_score)
    targets = targets[["target", *TARGET_COLUMNS, "change"]].rename(columns=TARGET_COLUMNS)
    is_drawable = FREQUENCY not in (ours.built_in, theirs.built_in)
    opener = partial(_open_target, tab, dataset, tab.view.source, result.aspect, ours, theirs) if is_drawable else None
    _both_ends(targets, targets.change, ("Most helped", "Most hurt"), opener)


def _both_ends(
    frame: pd.DataFrame,
    gain: "pd.Series[float]",
    headings: tuple[str, str],
    opener: Callable[[bool, str], None] | None = None,
) -> None:
    decimals = {TERM_COLUMNS["frequency"]: 3, TERM_COLUMNS["gain"]: 5}
    for column, heading, sign in zip(st.columns(2, gap="medium"), headings, (1, -1), strict=True):
        some = frame.loc[(sign * gain)[sign * gain > STRICT].sort_values(ascending=False, kind="stable").index]
        with column:
            if len(some):
                click = opener and partial(opener, sign < 0)
                show_table(some, heading, f"**{heading}**: {len(some):,}", click, decimals=decimals, rows=8)
            else:
                st.markdown(f"**{heading}**: none")


def _column_of(dataset: Dataset, row: Judged) -> Column:
    if row.built_in is None:
        return Column(result=row.name)
    variant = None if row.built_in == FLAT else Variant.parse(row.built_in)
    return Column(variant, None if row.predictor == dataset.name else row.predictor)


def _open_target(
    tab: Tab, dataset: Dataset, source: str, aspect: str, ours: Judged, theirs: Judged, is_hurt: bool, target: str
) -> None:
    """Show the method beside its baseline, on the terms that made this target's F-score fall or rise."""
    view, columns = tab.view, (_column_of(dataset, ours), _column_of(dataset, theirs))
    if view.source != source:
        return
    if target not in dataset.rows() or aspect not in dataset.cases(target):
        tab.notices.append(f"{dataset.name} has no scores for {target} here. Choose another predictor to see it.")
        return
    case, cases = dataset.side_by_side(dataset.cases(target)[aspect], sources_of(dataset, columns))
    traces = traces_of(dataset, cases, columns, view.missing, view.cutoff)
    known, thresholds = (
        known_nodes(case, dataset.labels(), dataset.rows()[target]),
        [x.shares.threshold for x in (ours, theirs)],
    )
    calls = [called(trace, threshold) for trace, threshold in zip(traces, thresholds, strict=True)]
    worse, better = calls if is_hurt else calls[::-1]
    true, false = lost_and_gained(worse, better, known, spread(traces))

    tab.remembered["panels before"] = view.variants, columns
    view.tab, view.variants = "differ", columns
    tab.open_target(target, aspect)
    view.refocus("chosen")
    view.add_terms(*[case.ids[node] for node in chain(*zip_longest(true, false)) if node is not None][:DRAWN])
    tab.request_step(-1, scroll=True)
    verbs = ("loses", "wrongly calls") if is_hurt else ("finds", "no longer calls")
    counts = [plural(len(true), "known term"), plural(len(false), "term") + " that the annotations lack"]
    changes = [f"{verb} {count}" for verb, count, some in zip(verbs, counts, (true, false), strict=True) if some]
    tab.notices.append(
        f"Against {traces[1].name}, {traces[0].name} {' and '.join(changes)}. Each is cut off where it reaches its "
        f"Fmax: {traces[0].name} at {thresholds[0]:g}, and {traces[1].name} at {thresholds[1]:g}."
    )


def open_tab(tab: Tab, name: str) -> None:
    """Open one of Compare's tabs.

    If a target was opened beside its baseline, bring back all the methods that were compared before that.
    """
    before, pair = tab.remembered.pop("panels before", (None, None))
    if tab.view.variants == pair:
        tab.view.variants = before
    tab.view.tab = name
