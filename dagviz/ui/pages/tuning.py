"""Compare's tab "Tuning": a parameter chosen by cross-validation, and judged on held-out targets."""

from functools import partial

import streamlit as st

from dagviz.analysis.study import MAX
from dagviz.analysis.tuning import GRID, PARAMETERS, Tuning, varying
from dagviz.methods.variant import Variant
from dagviz.model.errors import plural
from dagviz.story.verdict import interval, tuning_cautions
from dagviz.ui.pages.accuracy import codes_control, show_command, with_progress
from dagviz.ui.state.tab import Tab
from dagviz.ui.widgets import link_controls
from dagviz.ui.widgets.tables import show_table
from dagviz.ui.widgets.text import plain
from dagviz.view.columns import name_of
from dagviz.view.dataset import Dataset
from dagviz.view.links import change
from dagviz.view.shown import Shown
from dagviz.view.studies import tunable, tuning_of
from dagviz.view.view import TUNED


def show(tab: Tab, shown: Shown) -> None:
    view, dataset = shown.view, shown.dataset
    panels = {number: name_of(dataset, column) for number, column in tunable(shown).items()}
    with st.container(horizontal=True, vertical_alignment="bottom"):
        link_controls.choice("select", "Method", "panel", panels, next(iter(panels)), width=220, labelled=True)
        link_controls.choice("select", "What to choose", "tune", TUNED, width=340, labelled=True)
        link_controls.control("number", "Folds", "folds", 120, least=2, most=10, labelled=True)
        link_controls.control("number", "Seed", "fold_seed", 130, least=0, most=10**6, labelled=True)
        codes_control(shown, labelled=True)
        link_controls.button("Cross-validate", change(run=True), type="primary")
    if not view.run:
        st.caption(
            f"The {dataset.noun}s are split into folds. For each fold, the parameter is chosen on the other folds: "
            f"the value among {GRID[0]:g}, {GRID[1]:g}, …, {GRID[-1]:g} with the best Fmax, or thresholds fitted there."
        )
        return
    result, variant, predictor, command = with_progress(f"Tuning on all {dataset.noun}s…", partial(tuning_of, shown))
    _result(result, variant, view.tune, shown.first.of(predictor))
    show_table(shown, "Folds", "**Fold by fold**")
    show_command(command, dataset)


def _result(result: Tuning, variant: Variant, what: str, dataset: Dataset) -> None:
    name = varying(variant, what, "tuned") if what in PARAMETERS else result.answer.name
    st.subheader(plain(f"{name} is {result.gains[MAX].word} Max."), anchor=False)
    count = plural(sum(fold.targets for fold in result.folds), dataset.noun)
    fmax = f"Fmax on held-out {dataset.noun}s: **{result.fmax:.4f}**, for the {count} of {plain(dataset.name)}."
    lines = [" ".join([fmax, *map(plain, result.notes)])]
    for other, gain in result.gains.items():
        against = f"{Variant.parse(other).name}, at {result.fmax - gain.gain:.4f}"
        lines.append(f"- {plain(f'Against {against}: {interval(gain)}.')}")
    how = "with `--train` on these files" if result.answer.fitted else "the choice on all of these"
    lines.append(f"- For new {dataset.noun}s, use `{result.answer}`, {how}.")
    lines += [f"- :material/warning: {each}" for each in tuning_cautions(result)]
    st.markdown("\n".join(lines))
