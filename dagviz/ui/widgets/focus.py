"""The controls that choose which of a target's terms the graph draws."""

import streamlit as st

from dagviz.drawing.graph.focus import FOCUSES, MAX_SIZE
from dagviz.drawing.graph.picture import SIZES
from dagviz.drawing.scene import Scene
from dagviz.model.errors import plural
from dagviz.ui.state.tab import Tab
from dagviz.ui.widgets import link_controls
from dagviz.ui.widgets.components import component
from dagviz.ui.widgets.text import plain
from dagviz.view.links import change
from dagviz.view.shown import Shown
from dagviz.view.view import View


def focus_controls(tab: Tab, shown: Shown, scene: Scene) -> None:
    """Show the menu and the search box that choose the terms to draw."""
    view, case, panels = shown.view, scene.case, len(scene.traces)
    variant, usual = view.columns[0].variant or view.variant, View().focus_for(panels)
    if left_out := [term for term in view.terms if scene.picture.boxes and case.nodes[term] not in scene.marks]:
        tab.notices.append(f"A picture holds {MAX_SIZE} terms, so there was no room for {len(left_out)} more.")
    focuses = {name: words.capitalize() for name, words in FOCUSES.items() if panels > 1 or name != "differences"}
    changes = {
        usual: change(focus=None),  # a page's own focus is not kept, or it would displace that of the next page
        "changes": change(focus="changes", ranked_by=variant),
        "chosen": change(focus="chosen") | {"show+": [view.term] if view.term in case.nodes and view.term else []},
    }
    with st.popover("Terms to draw", key="focus menu"), st.container(width=280):
        link_controls.choice(
            "select", "Draw in the graph", "focus", focuses, usual, changes, labelled=True, width="stretch"
        )
        if view.focus == "changes" and view.ranked_by != variant:
            st.caption(f"The picture still shows the largest changes under {plain(view.ranked_by.name)}.")
            link_controls.button(f"Rank by {plain(variant.name)}", changes["changes"])
        if view.terms:
            link_controls.button(f"Clear {plural(len(view.terms), 'chosen term')}", change(show=None), "clear")
        elif view.focus == "chosen":
            st.caption("Choose terms with the search box.")
        if view.focus != "chosen":
            drawn = min(len(scene.picture.nodes), MAX_SIZE) or SIZES[panels]
            link_controls.control(
                "number", "Terms, at most", "size", "stretch", shown=str(drawn), most=MAX_SIZE, labelled=True
            )
            if view.size:
                link_controls.button("Draw as many as are readable", change(size=None), type="tertiary")
        link_controls.control("toggle", "Step term by term", "by_term")
    component("find", "find", {})
