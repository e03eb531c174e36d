"""Offering to do without a relation on which the large violations gather."""

from collections.abc import Sequence

import streamlit as st

from dagviz.formats.releases import bundled_go
from dagviz.story.relations import suspect_relation
from dagviz.story.trace import Trace
from dagviz.ui.widgets import controls, link_controls
from dagviz.ui.widgets.text import plain
from dagviz.view.links import change


def relations_offer(traces: Sequence[Trace]) -> None:
    ontology = traces[0].case.ontology
    if words := suspect_relation(traces):
        with controls.row():
            st.markdown(f":material/info: {plain(words)}", width="content")
            if bundled_go(ontology):
                link_controls.button("Count only is_a edges", change(relations=["is_a"]))
