"""Overview: which targets to look at first, and which edges break the rule again and again."""

import streamlit as st

from dagviz.analysis import overview
from dagviz.analysis.violations import verdict
from dagviz.formats.bundled import credit
from dagviz.methods.compiled import ONE_TARGET, is_warming_up
from dagviz.ui.state.tab import Tab
from dagviz.ui.widgets import controls, inputs
from dagviz.ui.widgets.cutoff import cutoff_control
from dagviz.ui.widgets.downloads import download_menu
from dagviz.ui.widgets.tables import chart, show_table
from dagviz.ui.widgets.text import plain
from dagviz.ui.widgets.variant_controls import method_controls
from dagviz.view.view import RANKINGS

EVERY_ASPECT = "all aspects"
EDGES_CHARTED = 10


def page(tab: Tab) -> None:
    view, (top, dataset) = tab.view, controls.page_top(tab)
    if dataset is None:
        return
    source, aspect = view.source, None
    with top:
        if len(dataset.aspects()) > 1:
            chosen = st.segmented_control(
                "GO aspect",
                [EVERY_ASPECT, *dataset.aspects()],
                default=EVERY_ASPECT,
                format_func=controls.aspect_label,
                required=True,
                label_visibility="collapsed",
                key="overview aspect",
                persist_state="session",
            )
            aspect = chosen if chosen in dataset.aspects() else None
        method_controls(tab, dataset)
        st.space("stretch")
        rankings = {name: f"Rank by {column}" for name, column in RANKINGS.items()}
        inputs.select("Rank by", rankings, *inputs.setter(view, "rank"), label_visibility="collapsed", width=185)
        download_menu(tab, dataset)
    with controls.row():
        search = st.text_input(
            f"Find a {dataset.noun}",
            placeholder=f"Find a {dataset.noun}",
            icon=":material/search:",
            label_visibility="collapsed",
            width=170,
            key="search",
            persist_state="session",
        )
        st.markdown("Ignore violations smaller than", width="content")
        least = st.number_input(
            "Ignore violations smaller than",
            0.0,
            1.0,
            0.0,
            0.05,
            label_visibility="collapsed",
            width=130,
            required=True,
            key="least gap",
            persist_state="session",
        )
        cutoff_control(tab, dataset)
    place = st.empty()
    with place.container(), st.spinner(f"Correcting all {dataset.noun}s…"):
        found = dataset.census(aspect, view.missing, least)
        # Compiling the methods takes seconds, so show the violations first. They need no compiled code.
        if is_warming_up() and len(dataset.flat.values) > ONE_TARGET:
            early = overview.census_table(dataset.flat, found).sort_values("worst gap", ascending=False)
            show_table(early, "Targets so far", "**The violations, while the corrections are being made**", rows=15)
        changes = dataset.changes(aspect, view.variant, view.missing)
    place.empty()

    every = overview.target_table(dataset.flat, found, changes, view.cutoff)
    every = every.sort_values(
        list(dict.fromkeys([RANKINGS[view.rank], "worst gap", "violations"])), ascending=False, kind="stable"
    )
    table = every[every.target.str.contains(search.strip(), case=False, regex=False)]

    def open_row(target: str) -> None:
        if view.source == source:
            tab.open_target(target, aspect if target in dataset.rows() and aspect in dataset.cases(target) else None)
            view.cell = aspect
            tab.go("explore" if view.rank == "gap" else "calls")

    total = int(found.violations.sum())
    left, right = st.columns([6, 5], gap="medium")
    with left:
        summary = (
            verdict(found.violations, dataset.noun) if total or not least else f"No violation is as large as {least:g}."
        )
        if len(table):
            show_table(table, "Targets", f"**{summary}**", open_row, rows=15)
        else:
            st.markdown(f"No {dataset.noun} has that in its name.")
    if total:
        from dagviz.drawing import charts  # Plotly is slow to import, and the first page does not need it

        with right:
            edges = overview.edge_table(dataset.flat, found, EDGES_CHARTED)
            chart(charts.violated_edges(edges, dataset.noun), "Edges violated most often")
            st.caption(
                f"If an edge is violated in most {dataset.noun}s, one of its two terms is probably badly trained."
            )
            chart(charts.violations_by_level(overview.level_table(dataset.flat, found)), "Violations by level")
    st.caption(plain(f"{credit(dataset.ontology)} {dataset.note}"))
