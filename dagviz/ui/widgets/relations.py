"""Offering to do without a relation on which the large violations gather."""

from collections.abc import Sequence
from functools import partial

import streamlit as st

from dagviz.formats.releases import bundled_go
from dagviz.story.relations import suspect_relation
from dagviz.story.trace import Trace
from dagviz.ui.state.tab import Tab
from dagviz.ui.widgets import controls, inputs
from dagviz.ui.widgets.text import plain


def relations_offer(tab: Tab, traces: Sequence[Trace]) -> None:
    ontology = traces[0].case.ontology
    if words := suspect_relation(traces):
        with controls.row():
            st.markdown(f":material/info: {plain(words)}", width="content")
            if bundled_go(ontology):
                inputs.button("Count only is_a edges", partial(setattr, tab.view, "relations", ("is_a",)))
