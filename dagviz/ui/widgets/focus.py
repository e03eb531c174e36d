"""The controls that choose which of a target's terms the graph draws."""

from functools import partial

import streamlit as st

from dagviz.drawing.graph.focus import FOCUSES, MAX_SIZE
from dagviz.drawing.graph.picture import SIZES
from dagviz.drawing.scene import Scene
from dagviz.methods.variant import Variant
from dagviz.ui.state.tab import Tab
from dagviz.ui.widgets import inputs
from dagviz.ui.widgets.components import component
from dagviz.ui.widgets.text import plain
from dagviz.view.view import View


def focus_controls(tab: Tab, variant: Variant, scene: Scene) -> None:
    """Show the menu and the search box that choose the terms to draw.

    "Largest changes" would rank them under `variant`.
    """
    view, case = tab.view, scene.case
    panels, drawn = len(scene.traces), len(scene.picture.nodes)

    def choose(focus: str) -> None:
        # A page's own focus is not kept, or it would displace that of the next page.
        view.refocus(None if focus == View().focus_for(panels) else focus)
        view.ranked_by = variant if focus == "changes" else Variant()
        if focus == "chosen" and view.term in case.nodes:
            view.add_terms(view.term)

    with st.popover("Terms to draw", key="focus menu"), st.container(width=380):
        focuses = {name: words.capitalize() for name, words in FOCUSES.items() if panels > 1 or name != "differences"}
        inputs.radio("Draw in the graph", focuses, view.focus_for(panels), choose)
        if view.focus == "changes" and view.ranked_by != variant:
            st.caption(f"The picture still shows the largest changes under {plain(view.ranked_by.name)}.")
            inputs.button(f"Rank by {plain(variant.name)}", partial(choose, "changes"))
        if view.terms:
            labels = {term: _term_label(term, case.names[case.nodes[term]]) for term in view.terms}
            inputs.several("Chosen terms", labels, *inputs.setter(view, "terms"))
        elif view.focus == "chosen":
            st.caption("Choose terms with the search box, or from the tables.")
        if view.focus != "chosen":
            resize = partial(setattr, view, "size")
            inputs.slider("Terms, at most", 1, MAX_SIZE, view.size or min(drawn, MAX_SIZE) or SIZES[panels], resize)
            if view.size:
                inputs.button("Draw as many as are readable", partial(resize, None), type="tertiary")
        layouts = {"vertical": "Root on top", "horizontal": "Left to right", "scale": "Scale"}
        inputs.segments("Layout", layouts, scene.picture.layout_name, partial(setattr, view, "layout"))
        inputs.toggle("Step term by term", *inputs.setter(view, "by_term"))

    component("find", "find", {"tab": tab.id, "stage": tab.stage and tab.stage.token, "find": view.find})


def _term_label(term: str, name: str) -> str:
    """Return a term's name with its id, since two terms may have the same name."""
    return term if name == term else f"{name} · {term}"
