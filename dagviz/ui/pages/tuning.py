"""Compare's tab "Tuning": a parameter chosen by cross-validation, and judged on held-out targets."""

from dataclasses import replace
from functools import partial

import pandas as pd
import streamlit as st

from dagviz.analysis.study import MAX
from dagviz.analysis.tuning import GRID, PARAMETERS, Tuning, untuned, varying
from dagviz.api.studies import tuned
from dagviz.methods.folds import FOLDS
from dagviz.methods.variant import Variant
from dagviz.story.verdict import interval, tuning_cautions
from dagviz.ui.pages.accuracy import codes_control, show_command, worked_out
from dagviz.ui.state.tab import Tab
from dagviz.ui.widgets import inputs
from dagviz.ui.widgets.tables import show_table
from dagviz.ui.widgets.text import plain
from dagviz.view.dataset import Dataset

ASKED = "asked"
TUNED = {
    "threshold": "Threshold t",
    "weight": "Weight w",
    "tau": "Share τ of the children, on descendants",
    "fmax": "A threshold per term, for the best F-score",
    "percentile:10": "A threshold per term, the 10th percentile of its positives",
    "percentile:50": "A threshold per term, the median of its positives",
}


def show(tab: Tab, dataset: Dataset, aspect: str) -> None:
    view = tab.view
    variants = list(dict.fromkeys(x.variant for x in view.variants if x.variant and x.variant.bottom_up)) or [Variant()]
    with st.container(horizontal=True, vertical_alignment="bottom"):
        variant = st.selectbox("Method", variants, format_func=lambda each: each.name)
        what = st.selectbox("What to choose", TUNED, index=1, format_func=TUNED.__getitem__)
        count = st.number_input("Folds", 2, 10, FOLDS, width=120)
        seed = st.number_input("Seed", 0, 10**6, 0, width=120)
        codes_control(tab, dataset)
        key = (dataset.identity, aspect, variant, what, view.missing, count, seed)
        # Remembered, so that a click while it runs starts it again and does not cancel it.
        inputs.button("Cross-validate", lambda: tab.remembered.update(tuning=ASKED), type="primary")
    if tab.remembered.get("tuning") == ASKED:  # for what the controls hold now, which may be newer than the button
        tab.remembered["tuning"] = key
    if tab.remembered.get("tuning") != key:
        st.caption(
            f"The {dataset.noun}s are split into folds. For each fold, the parameter is chosen on the other folds: "
            f"the value among {GRID[0]:g}, {GRID[1]:g}, …, {GRID[-1]:g} with the best Fmax, or thresholds fitted there."
        )
        return
    study, baselines = replace(dataset.study(view.missing, "scored"), seed=seed), [MAX, str(untuned(variant))]
    work = partial(tuned, study, str(variant), what, baselines, aspect, count)
    kind = "tuning" if what in PARAMETERS else "fitting thresholds"
    _result(worked_out(tab, dataset, key, aspect, kind, work)[aspect], variant, what, dataset)
    flags = {"method": variant, "parameter": what, "folds": count, "seed": seed}
    show_command(tab, dataset, "tune", aspect, flags.items())


def _result(result: Tuning, variant: Variant, what: str, dataset: Dataset) -> None:
    name = varying(variant, what, "tuned") if what in PARAMETERS else result.answer.name
    st.subheader(plain(f"{name} is {result.gains[MAX].word} Max."), anchor=False)
    count = sum(fold.targets for fold in result.folds)
    fmax = f"Fmax on held-out {dataset.noun}s: **{result.fmax:.4f}**, for the {count:,} of {plain(dataset.name)}."
    lines = [" ".join([fmax, *map(plain, result.notes)])]
    for other, gain in result.gains.items():
        against = f"{Variant.parse(other).name}, at {result.fmax - gain.gain:.4f}"
        lines.append(f"- {plain(f'Against {against}: {interval(gain)}.')}")
    how = "with `--train` on these files" if result.answer.fitted else "the choice on all of these"
    lines.append(f"- For new {dataset.noun}s, use `{result.answer}`, {how}.")
    lines += [f"- :material/warning: {each}" for each in tuning_cautions(result)]
    st.markdown("\n".join(lines))
    heading = "**Fold by fold**"
    chosen = f"{PARAMETERS.get(what)} chosen on the other folds"
    frame = pd.DataFrame(result.folds).set_axis(["held-out targets", chosen, "Max’s Fmax", "tuned Fmax"], axis=1)
    frame.insert(0, "fold", range(1, len(frame) + 1))
    show_table(frame.dropna(axis=1), "Folds", heading, decimals={chosen: 1})
