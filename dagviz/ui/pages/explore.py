"""Explore: one target, one variant, and why each score is what it is."""

from collections.abc import Callable

import pandas as pd
import streamlit as st

from dagviz.analysis.known import known_of
from dagviz.drawing.scene import Scene
from dagviz.formats.releases import newest
from dagviz.model.errors import plural
from dagviz.story import tables
from dagviz.story.calls import call_frame, calls_of
from dagviz.story.trace import Trace
from dagviz.ui.state.open_case import OpenCase
from dagviz.ui.state.tab import Tab
from dagviz.ui.widgets import controls, player, welcome
from dagviz.ui.widgets.cutoff import cutoff_control
from dagviz.ui.widgets.downloads import download_menu
from dagviz.ui.widgets.focus import focus_controls
from dagviz.ui.widgets.relations import relations_offer
from dagviz.ui.widgets.tables import term_table
from dagviz.ui.widgets.text import plain
from dagviz.ui.widgets.variant_controls import method_controls
from dagviz.view.view import View

ROWS = ("All rows", "Drawn terms", "Selected term")


def page(tab: Tab) -> None:
    view, is_first_screen = tab.view, tab.view.data == View.data
    with st.container(key="welcome"):
        if is_first_screen:
            welcome.welcome()
    top, dataset = controls.page_top(tab)
    if dataset is None:
        return
    with top:
        opened = controls.case_controls(tab, dataset)
    scene = player.show_case(tab, opened, welcome.HEIGHT if is_first_screen else 0)
    with top:
        method_controls(tab, dataset)
        focus_controls(tab, view.variant, scene)
    if not tab.drawn:
        return

    with st.container():
        relations_offer(tab, scene.traces)
    with controls.row():
        rows = st.segmented_control(
            "Rows", ROWS, default=ROWS[0], required=True, label_visibility="collapsed", key="rows"
        )
        cutoff_control(tab, dataset)
        controls.edits_control(tab, opened)
        st.space("stretch")
        download_menu(tab, dataset, opened)
    _tables(view, opened, scene, str(rows))


def _tables(view: View, opened: OpenCase, scene: Scene, rows: str) -> None:
    trace = scene.traces[0]
    known = scene.known if opened.dataset.truth else None
    kinds: dict[str, tuple[Callable[[], pd.DataFrame], str]] = {
        "Violations before": (
            lambda: tables.violation_table(trace),
            "These scores already obey the true path rule.",
        ),
        "All terms": (lambda: tables.term_table(trace, known), ""),
        "Calls": (lambda: _call_table(opened, trace), "No scored term reaches the cut-off."),
    }
    for tab, (name, (make, empty)) in zip(
        st.tabs(list(kinds), key="tables", on_change="rerun"), kinds.items(), strict=True
    ):
        if tab.open:
            with tab:
                frame = make()
                some = _narrowed(frame, scene, rows, view.term)
                heading = plain(f"{plural(len(some), 'row')} for {scene.title} under {trace.name}.")
                other = "No row is about that. Select another term in the graph."
                term_table(some, name, heading, scene, empty if frame.empty else other)


def _call_table(opened: OpenCase, trace: Trace) -> pd.DataFrame:
    known = known_of(opened.dataset.labels(), opened.row)
    frame = call_frame(calls_of(trace, known, newest(trace.case.ontology)))
    return frame.drop(columns=["target", "aspect", *(["known"] if known is None else [])])


def _narrowed(frame: pd.DataFrame, scene: Scene, rows: str, term: str | None) -> pd.DataFrame:
    if rows == "Drawn terms":
        return frame[frame["term"].isin([scene.case.ids[node] for node in scene.picture.nodes])]
    if rows == "Selected term":
        return frame[frame.filter(["term", "parent"]).eq(str(term)).any(axis=1)]
    return frame
