"""Compare: two to four variants on one picture, and where they differ."""

import streamlit as st

from dagviz.model.errors import DagvizError
from dagviz.ui.internals import Place
from dagviz.ui.pages import accuracy, tuning
from dagviz.ui.state.tab import Tab
from dagviz.ui.widgets import controls, link_controls, player
from dagviz.ui.widgets.focus import focus_controls
from dagviz.ui.widgets.refusal import show_refusal
from dagviz.ui.widgets.tables import show_table
from dagviz.ui.widgets.variant_controls import method_controls
from dagviz.view.scenes import scene_of
from dagviz.view.shown import Shown
from dagviz.view.tables import frame_of
from dagviz.view.view import TABS


def page(tab: Tab, shown: Shown | None) -> None:
    top = controls.page_top(tab, shown)
    if shown is None:
        return
    with st.container(key="comparison"):
        link_controls.choice("tabs", "Comparison", "tab", TABS)
    place = st.container(key="tab-panel")
    try:
        (_one_target if shown.view.tab == "differ" else _all_targets)(tab, shown, top, place)
    except DagvizError as error:
        with place:  # which keeps its height, and would push anything after it out of sight
            show_refusal(error)


def _all_targets(tab: Tab, shown: Shown, top: Place, place: Place) -> None:
    dataset = shown.dataset
    with top:
        controls.aspect_control(shown, list(dataset.benchmarks()))
        method_controls(shown.view, dataset)
    with place:
        if dataset.benchmarks():
            (accuracy.show if shown.view.tab == "better" else tuning.show)(tab, shown)
        else:
            lack = (
                f"No scored {dataset.noun} has a known annotation."
                if dataset.truth
                else "To judge a method, dagviz needs annotations that are known to be true."
            )
            st.info(f"{lack} The GO and HPO examples have them, and you can add your own under “Your data”.")


def _one_target(tab: Tab, shown: Shown, top: Place, place: Place) -> None:
    with place:
        player.show(shown.view, player.revision_of(shown))
    with top:
        controls.case_controls(shown)
        method_controls(shown.view, shown.dataset)
        focus_controls(tab, shown, scene := scene_of(shown))
    if not tab.is_first_look:  # what lies below the fold waits for the first picture, so as not to delay it
        with place:
            if shown.takes_edits:
                with controls.row():
                    controls.edits_control(tab, shown)
            count = f"{len(frame_of(shown, 'Disagreement')):,} of {len(scene.case.graph):,}"
            same = "The methods give the same scores, to two decimals."
            show_table(shown, "Disagreement", f"**Terms on which they disagree: {count}**", empty=same)
