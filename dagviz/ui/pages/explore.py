"""Explore: one target, one variant, and why each score is what it is."""

import streamlit as st

from dagviz.model.errors import plural
from dagviz.ui.state.tab import Tab
from dagviz.ui.widgets import controls, link_controls, player, welcome
from dagviz.ui.widgets.cutoff import cutoff_control
from dagviz.ui.widgets.downloads import download_menu
from dagviz.ui.widgets.focus import focus_controls
from dagviz.ui.widgets.relations import relations_offer
from dagviz.ui.widgets.tables import show_table
from dagviz.ui.widgets.text import plain
from dagviz.ui.widgets.variant_controls import method_controls
from dagviz.view.scenes import scene_of
from dagviz.view.shown import Shown
from dagviz.view.tables import frame_of
from dagviz.view.view import EXPLORE_TABLES, ROWS, View

EMPTY = {"violations": "These scores already obey the true path rule.", "calls": "No scored term reaches the cut-off."}


def page(tab: Tab, shown: Shown | None) -> None:
    view = tab.view
    with st.container(key="welcome"):
        if view.data == View.data:
            welcome.welcome()
    top = controls.page_top(tab, shown)
    if shown is None:
        return
    player.show(view, player.revision_of(shown), {View.data: welcome.HEIGHT})
    with top:
        controls.case_controls(shown)
        method_controls(shown.view, shown.dataset)
        focus_controls(tab, shown, scene := scene_of(shown))
    if tab.is_first_look:  # what lies below the fold waits for the first picture, so as not to delay it
        return

    with st.container():
        relations_offer(scene.traces)
    with controls.row():
        link_controls.choice("segments", "Rows", "rows", ROWS)
        cutoff_control(shown)
        controls.edits_control(tab, shown)
        st.space("stretch")
        download_menu(tab, shown)
    link_controls.choice("tabs", "Tables", "table", EXPLORE_TABLES, width="stretch")
    with st.container(key="tab-panel"):
        name = EXPLORE_TABLES[view.table]
        heading = f"{plural(len(frame_of(shown, name)), 'row')} for {scene.title} under {scene.traces[0].name}."
        other = "No row is about that. Select another term in the graph."
        show_table(shown, name, plain(heading), empty=EMPTY.get(view.table, "") if view.rows == "all" else other)
