"""Calls: what one target is predicted to do, and which of those terms the curator accepts."""

import streamlit as st

from dagviz.formats.bundled import credit
from dagviz.formats.releases import newest
from dagviz.ui.state.open_case import edits_in_every_aspect
from dagviz.ui.state.tab import Tab
from dagviz.ui.widgets import controls
from dagviz.ui.widgets.call_list import show_calls
from dagviz.ui.widgets.export import export_controls
from dagviz.ui.widgets.projects import copy_offer, hidden_verdicts
from dagviz.ui.widgets.text import plain
from dagviz.ui.widgets.variant_controls import method_controls


def page(tab: Tab) -> None:
    top, dataset = controls.page_top(tab)
    if dataset is None:
        return
    with top:
        target = controls.target_control(tab, dataset)
        method_controls(tab, dataset)
    with controls.row():
        controls.cutoff_control(tab, dataset)
        st.space("stretch")
        export_controls(tab, dataset)
    with st.container():
        with st.spinner("Loading the newest GO…"):
            judge = newest(dataset.ontology)
        hidden_verdicts(tab, dataset)
        copy_offer(tab, dataset)
    show_calls(tab, dataset, target)
    flags = f"Flags follow release {judge.release}." if judge is not dataset.ontology else ""
    edited = bool(edits_in_every_aspect(tab, dataset, target))
    st.caption(
        plain(f"{credit(dataset.ontology)} {flags} {dataset.note}" + " What-if edits do not count here." * edited)
    )
