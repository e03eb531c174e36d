"""Overview: which targets to look at first, and which edges break the rule again and again."""

import streamlit as st

from dagviz.analysis import overview
from dagviz.analysis.violations import verdict
from dagviz.formats.bundled import credit
from dagviz.methods.compiled import ONE_TARGET, is_warming_up
from dagviz.ui.state.tab import Tab
from dagviz.ui.state.view import RANKINGS
from dagviz.ui.widgets import controls, inputs
from dagviz.ui.widgets.cutoff import cutoff_control
from dagviz.ui.widgets.downloads import download_menu
from dagviz.ui.widgets.tables import chart, show_table
from dagviz.ui.widgets.text import plain
from dagviz.ui.widgets.variant_controls import method_controls

EVERY_ASPECT = "all aspects"
EDGES_CHARTED = 10
HELP = {
    "violations": "Edges on which a child outscores its parent",
    "worst gap": "The most by which a child outscores its parent",
    "moved": "Euclidean distance between the flat and the corrected scores",
    "calls gained": "Most specific calls that the correction lifts to the cut-off or above",
    "calls lost": "Most specific calls that the correction takes below the cut-off",
}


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
        download_menu(tab, dataset)
    with controls.row():
        search = st.text_input(
            "Search the targets",
            placeholder="Search the targets",
            icon=":material/search:",
            label_visibility="collapsed",
            width=260,
            key="search",
            persist_state="session",
        )
        st.markdown("Count gaps from", width="content")
        least = st.number_input(
            "Least gap",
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
        st.space("stretch")
        st.markdown("Rank by", width="content")
        rankings = {name: column.capitalize() for name, column in RANKINGS.items()}
        inputs.segments("Rank by", rankings, *inputs.setter(view, "rank"), label_visibility="collapsed")
    place = st.empty()
    with place.container(), st.spinner("Correcting all targets…"):
        found = dataset.census(aspect, view.missing, least)
        if is_warming_up() and len(dataset.flat.values) > ONE_TARGET:  # which takes seconds, and this needs none of it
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
        summary = verdict(found.violations) if total or not least else f"No gap reaches {least:g}."
        if len(table):
            show_table(table, "Targets", f"**{summary}**", open_row, rows=15, hints=HELP)
        else:
            st.markdown("No target has that in its name.")
    if total:
        from dagviz.drawing import charts  # Plotly is slow to import, and the first page does not need it

        with right:
            edges = overview.edge_table(dataset.flat, found, EDGES_CHARTED)
            chart(charts.violated_edges(edges), "Edges violated most often")
            st.caption("An edge that is violated in most targets points at a badly trained term.")
            chart(charts.violations_by_level(overview.level_table(dataset.flat, found)), "Violations by level")
    st.caption(plain(f"{credit(dataset.ontology)} {dataset.note}"))
