"""Overview: which targets to look at first, and which edges break the rule again and again."""

import streamlit as st

from dagviz.analysis.violations import verdict
from dagviz.formats.bundled import credit
from dagviz.ui.state.tab import Tab
from dagviz.ui.widgets import controls, link_controls
from dagviz.ui.widgets.cutoff import cutoff_control
from dagviz.ui.widgets.downloads import download_menu
from dagviz.ui.widgets.tables import show_table
from dagviz.ui.widgets.text import plain
from dagviz.ui.widgets.variant_controls import method_controls
from dagviz.view.links import change
from dagviz.view.shown import Shown
from dagviz.view.tables import aspect_within, census_of, frame_of
from dagviz.view.view import RANKINGS

ROWS = 13


def page(tab: Tab, shown: Shown | None) -> None:
    top = controls.page_top(tab, shown)
    if shown is None:
        return
    view, dataset, noun = shown.view, shown.dataset, shown.dataset.noun
    with top:
        if len(dataset.aspects()) > 1:
            aspects = {"all": "All aspects"} | {name: controls.aspect_label(name) for name in dataset.aspects()}
            chosen = view.within and aspect_within(shown)
            link_controls.choice(
                "segments", "GO aspect", "within", aspects, chosen or "all", {"all": change(within=None)}
            )
        method_controls(view, dataset)
        st.space("stretch")
        rankings = {name: f"Rank by {column}" for name, column in RANKINGS.items()}
        link_controls.choice("select", "Rank by", "rank", rankings, width=185)
        download_menu(tab, shown)
    with controls.row():
        link_controls.control("text", f"Find a {noun}", "search", 170)
        st.markdown("Ignore violations smaller than", width="content")
        link_controls.control("number", "Ignore violations smaller than", "gap", 130)
        cutoff_control(shown)
    with st.spinner(f"Correcting all {noun}s…"):
        census = census_of(shown)
        frame_of(shown, "Targets")

    total = int(census.violations.sum())
    summary = (
        verdict(census.violations, noun) if total or not view.gap else f"No violation is as large as {view.gap:g}."
    )
    whose = f" The numbers are for “{plain(dataset.name)}”. The top calls and the review are for all predictors."
    heading = f"**{summary}**{whose if len(dataset.predictors) > 1 else ''}"
    show_table(shown, "Targets", heading, ROWS, f"No {noun} has that in its name.")
    if total:
        show_table(shown, "Violated edges", "**Edges violated most often**")
        st.caption(f"If an edge is violated in most {noun}s, one of its two terms is probably badly trained.")
    st.caption(plain(f"{credit(dataset.ontology)} {dataset.note}"))
