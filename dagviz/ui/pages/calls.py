"""Calls: what one target is predicted to do, and which of those terms the curator accepts."""

import streamlit as st

from dagviz.formats.bundled import credit
from dagviz.formats.releases import newest
from dagviz.ui.pages import export
from dagviz.ui.state.tab import Tab
from dagviz.ui.widgets import controls, link_controls
from dagviz.ui.widgets.components import component
from dagviz.ui.widgets.cutoff import cutoff_control
from dagviz.ui.widgets.projects import copy_offer, hidden_verdicts, unread_predictors
from dagviz.ui.widgets.relations import relations_offer
from dagviz.ui.widgets.text import plain
from dagviz.ui.widgets.variant_controls import method_controls
from dagviz.view.calls import open_calls
from dagviz.view.links import change
from dagviz.view.shown import Shown


def page(tab: Tab, shown: Shown | None) -> None:
    top = controls.page_top(tab, shown)
    if shown is None:
        return
    view, dataset = shown.view, shown.first
    with top:
        if view.export != "0":
            link_controls.button("Back to the calls", change(export=None), icon=":material/arrow_back:")
        else:
            controls.target_control(shown)
            method_controls(view, dataset)
            st.space("stretch")
            link_controls.button("Export", change(export=True), icon=":material/download:")
    with st.spinner("Loading the newest GO…"):
        judge = newest(dataset.ontology)
    if view.export != "0":
        export.show(tab, shown)
        return
    with controls.row():
        cutoff_control(shown)
    with st.container():
        unread_predictors(tab)
        hidden_verdicts(tab, dataset)
        copy_offer(tab, dataset)
        relations_offer(open_calls(shown).predictions.traces)
    component("calls", "calls", {"run": tab.runs})  # a form may have changed the verdicts
    flags = f"Terms are checked against the newer release {judge.release}." if judge is not dataset.ontology else ""
    has_edits = shown.target in shown.dataset.rows() and tab.edits_in_every_aspect(shown)
    edits = "What-if edits do not count here." if has_edits else ""
    st.caption(plain(f"{credit(dataset.ontology)} {flags} {dataset.note} {edits}"))
