"""Calls: what one target is predicted to do, and which of those terms the curator accepts."""

from functools import partial

import streamlit as st

from dagviz.formats.bundled import credit
from dagviz.formats.releases import newest
from dagviz.ui.pages import export
from dagviz.ui.state.calls import call_list_of
from dagviz.ui.state.open_case import edits_in_every_aspect
from dagviz.ui.state.tab import Tab
from dagviz.ui.widgets import controls, inputs
from dagviz.ui.widgets.call_list import show_calls
from dagviz.ui.widgets.cutoff import cutoff_control
from dagviz.ui.widgets.projects import copy_offer, hidden_verdicts
from dagviz.ui.widgets.relations import relations_offer
from dagviz.ui.widgets.text import plain
from dagviz.ui.widgets.variant_controls import method_controls


def page(tab: Tab) -> None:
    view, (top, dataset) = tab.view, controls.page_top(tab)
    if dataset is None:
        return
    with top:
        if view.exporting:
            inputs.button("Back to the calls", partial(setattr, view, "exporting", False), icon=":material/arrow_back:")
        else:
            target = controls.target_control(tab, dataset)
            method_controls(tab, dataset)
            st.space("stretch")
            inputs.button("Export", partial(setattr, view, "exporting", True), icon=":material/download:")
    with st.spinner("Loading the newest GO…"):
        judge = newest(dataset.ontology)
    if view.exporting:
        export.show(tab, dataset)
        return
    story = dataset.identity, target, view.variant, view.missing, view.cutoff
    calls = tab.results.get(story, lambda: call_list_of(view, dataset, target))
    with controls.row():
        cutoff_control(tab, dataset, calls)
    with st.container():
        hidden_verdicts(tab, dataset)
        copy_offer(tab, dataset)
        relations_offer(tab, calls.traces)
    show_calls(tab, dataset, calls, story)
    flags = f"Terms are checked against the newer release {judge.release}." if judge is not dataset.ontology else ""
    edited = bool(edits_in_every_aspect(tab, dataset, target))
    st.caption(
        plain(
            f"{credit(dataset.ontology)} {flags} {dataset.note}"
            + (" What-if edits do not count here." if edited else "")
        )
    )
