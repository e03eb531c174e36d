"""Compare: two to four variants on one picture, and where they differ."""

from functools import partial

import numpy as np
import pandas as pd
import streamlit as st

from dagviz.analysis.tuning import PARAMETERS, varying, with_parameter
from dagviz.drawing.scene import Scene
from dagviz.methods.column import Column
from dagviz.methods.variant import Variant
from dagviz.model.errors import DagvizError
from dagviz.story import tables
from dagviz.story.trace import Case
from dagviz.ui.internals import Place
from dagviz.ui.pages import accuracy, gains, tuning
from dagviz.ui.state.open_case import OpenCase
from dagviz.ui.state.scenes import takes_edits
from dagviz.ui.state.tab import Tab
from dagviz.ui.widgets import controls, inputs, player
from dagviz.ui.widgets.focus import focus_controls
from dagviz.ui.widgets.refusal import show_refusal
from dagviz.ui.widgets.tables import chart, show_table, term_table
from dagviz.ui.widgets.text import plain
from dagviz.ui.widgets.variant_controls import method_controls
from dagviz.view.columns import name_of, predictor_of, sources_of, traces_of
from dagviz.view.dataset import Dataset
from dagviz.view.view import TABS

MAPPED = 15  # terms in the heat map
SCATTERED = 300
SWEPT = tuple(k / 20 for k in range(21))


def page(tab: Tab) -> None:
    view, (top, dataset) = tab.view, controls.page_top(tab)
    if dataset is None:
        return
    with st.container(key="comparison"):
        place = inputs.tabs("Comparison", TABS, view.tab, partial(gains.open_tab, tab))
    try:
        (_one_target if view.tab == "differ" else _all_targets)(tab, dataset, top, place)
    except DagvizError as error:
        with place:  # which keeps its height, and would push anything after it out of sight
            show_refusal(tab, error)


def _all_targets(tab: Tab, dataset: Dataset, top: Place, place: Place) -> None:
    with top:
        aspect = accuracy.aspect_control(tab, dataset)
        method_controls(tab, dataset)
    with place:
        if aspect:
            (accuracy.show if tab.view.tab == "better" else tuning.show)(tab, dataset, aspect)
        else:
            lack = (
                f"No scored {dataset.noun} has a known annotation."
                if dataset.truth
                else "To judge a method, dagviz needs annotations that are known to be true."
            )
            st.info(f"{lack} The GO and HPO examples have them, and you can add your own under “Your data”.")


def _one_target(tab: Tab, dataset: Dataset, top: Place, place: Place) -> None:
    view = tab.view
    with top:
        opened = controls.case_controls(tab, dataset)
    with place:
        scene = player.show_case(tab, opened)
    with top:
        method_controls(tab, dataset)
        focus_controls(tab, view.variants[0].variant or view.variant, scene)
    if tab.drawn:
        with place:
            with controls.row():
                if takes_edits(opened, view.variants):
                    controls.edits_control(tab, opened)
                elif tab.edits:
                    st.caption("What-if edits are left out beside a finished result or another predictor.")
            _differences(tab, opened, scene)


def _differences(tab: Tab, opened: OpenCase, scene: Scene) -> None:
    traces, frame = scene.traces, tables.disagreement_table(scene.traces)
    show_table(tables.variant_table(traces), "Variants", f"**What each method does to this {opened.dataset.noun}**")
    heading = f"**Terms on which they disagree: {len(frame):,} of {len(scene.case.graph):,}**"
    term_table(frame, "Disagreement", heading, scene, "The methods give the same scores, to two decimals.")
    has_one_input = len({trace.case for trace in traces}) == 1
    panels = [k for k, each in enumerate(tab.view.variants) if each.variant and each.variant.bottom_up]
    if has_one_input or panels:
        # Streamlit sends a chart again with every click, so they are drawn only for those who ask.
        charts = st.expander("Charts of the corrected scores", key="charts", on_change="rerun")
        with charts:
            if charts.open and has_one_input:
                _against_flat(scene, frame)
            if charts.open and panels:
                _sweeps(tab, opened, scene, panels)


def _against_flat(scene: Scene, frame: pd.DataFrame) -> None:
    from dagviz.drawing import charts  # Plotly is slow to import, and the first page does not need it

    traces, names = scene.traces, list(frame.columns[-len(scene.traces) :])
    left, right = st.columns(2, gap="medium")
    with left:
        if len(frame):
            chart(
                charts.change_map(frame.head(MAPPED), names),
                "Change from the flat score, for the terms on which they disagree most",
            )
    with right:
        nodes = np.argsort(-np.max([np.abs(trace.final - trace.flat) for trace in traces], axis=0))[:SCATTERED]
        results, terms = {trace.name: trace.final[nodes] for trace in traces}, [scene.case.names[k] for k in nodes]
        which = f", for the {SCATTERED} terms that move most" if len(scene.case.graph) > SCATTERED else ""
        chart(
            charts.flat_against_corrected(traces[0].flat[nodes], results, terms),
            f"Corrected score against flat score{which}",
        )


def _sweeps(tab: Tab, opened: OpenCase, scene: Scene, panels: list[int]) -> None:
    from dagviz.drawing import charts

    traces = scene.traces
    node = scene.case.nodes.get(str(tab.view.term), int(np.argmax(tables.spread(traces))))
    parameter = st.segmented_control(
        "Parameter to vary",
        PARAMETERS,
        default="weight",
        format_func=_parameter_label,
        required=True,
        key="sweep",
    )
    series = {k: _sweep(tab, opened, traces[k].case, tab.view.variants[k], str(parameter), node) for k in panels}
    figure = charts.lines(
        SWEPT, series, _parameter_label(str(parameter)), "corrected score", traces[panels[0]].flat[node]
    )
    chart(figure, "How one term depends on a parameter")
    st.caption(
        plain(f"{scene.case.names[node]} ({scene.case.ids[node]}). Select another term in the graph to see its curve.")
    )


def _parameter_label(parameter: str) -> str:
    return f"{'share of the children' if parameter == 'tau' else parameter} {PARAMETERS[parameter]}"


def _sweep(
    tab: Tab, opened: OpenCase, case: Case, column: Column, parameter: str, node: int
) -> tuple[str, list[float]]:
    view, dataset, variant = tab.view, opened.dataset, column.variant or Variant()

    def finals() -> np.ndarray:
        columns = [column._replace(variant=with_parameter(variant, parameter, value)) for value in SWEPT]
        traces = traces_of(dataset, {predictor_of(dataset, column): case}, columns, view.missing, view.cutoff)
        return np.array([trace.final for trace in traces])

    # Kept for all terms, so that selecting another costs nothing.
    key = opened.identity, sources_of(dataset, view.variants), view.missing, repr(tab.edits), column, parameter
    scores = tab.results.get(key, finals)
    return name_of(dataset, column, varying(variant, parameter, "varies")), scores[:, node].tolist()
