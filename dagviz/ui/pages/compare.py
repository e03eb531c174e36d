"""Compare: two to four variants on one picture, and where they differ."""

import numpy as np
import pandas as pd
import streamlit as st

from dagviz.analysis.tuning import PARAMETERS, varying, with_parameter
from dagviz.drawing.scene import Scene
from dagviz.methods.column import Column
from dagviz.methods.variant import Variant
from dagviz.model.errors import DagvizError
from dagviz.story.side_by_side import spread
from dagviz.story.trace import Case
from dagviz.ui.internals import Place
from dagviz.ui.pages import accuracy, tuning
from dagviz.ui.state.tab import Tab
from dagviz.ui.widgets import controls, link_controls, player
from dagviz.ui.widgets.focus import focus_controls
from dagviz.ui.widgets.refusal import show_refusal
from dagviz.ui.widgets.tables import chart, show_table
from dagviz.ui.widgets.text import plain
from dagviz.ui.widgets.variant_controls import method_controls
from dagviz.view.columns import name_of, predictor_of, traces_of
from dagviz.view.scenes import scene_of
from dagviz.view.shown import Shown
from dagviz.view.tables import frame_of
from dagviz.view.view import TABS

MAPPED = 15  # terms in the heat map
SCATTERED = 300
SWEPT = tuple(k / 20 for k in range(21))


def page(tab: Tab, shown: Shown | None) -> None:
    top = controls.page_top(tab, shown)
    if shown is None:
        return
    with st.container(key="comparison"):
        link_controls.choice("tabs", "Comparison", "tab", TABS)
    place = st.container(key="tab-panel")
    try:
        (_one_target if shown.view.tab == "differ" else _all_targets)(tab, shown, top, place)
    except DagvizError as error:
        with place:  # which keeps its height, and would push anything after it out of sight
            show_refusal(error)


def _all_targets(tab: Tab, shown: Shown, top: Place, place: Place) -> None:
    dataset = shown.dataset
    with top:
        controls.aspect_control(shown, list(dataset.benchmarks()))
        method_controls(shown.view, dataset)
    with place:
        if dataset.benchmarks():
            (accuracy.show if shown.view.tab == "better" else tuning.show)(tab, shown)
        else:
            lack = (
                f"No scored {dataset.noun} has a known annotation."
                if dataset.truth
                else "To judge a method, dagviz needs annotations that are known to be true."
            )
            st.info(f"{lack} The GO and HPO examples have them, and you can add your own under “Your data”.")


def _one_target(tab: Tab, shown: Shown, top: Place, place: Place) -> None:
    with place:
        player.show(shown.view, player.revision_of(shown))
    with top:
        controls.case_controls(shown)
        method_controls(shown.view, shown.dataset)
        focus_controls(tab, shown, scene := scene_of(shown))
    if not tab.is_first_look:  # what lies below the fold waits for the first picture, so as not to delay it
        with place:
            if shown.takes_edits:
                with controls.row():
                    controls.edits_control(tab, shown)
            _differences(shown, scene)


def _differences(shown: Shown, scene: Scene) -> None:
    frame = frame_of(shown, "Disagreement")
    show_table(shown, "Variants", f"**What each method does to this {shown.dataset.noun}**")
    heading = f"**Terms on which they disagree: {len(frame):,} of {len(scene.case.graph):,}**"
    show_table(shown, "Disagreement", heading, empty="The methods give the same scores, to two decimals.")
    has_one_input = len({trace.case for trace in scene.traces}) == 1
    panels = [k for k, each in enumerate(shown.columns) if each.variant and each.variant.bottom_up]
    if has_one_input or panels:
        # Streamlit sends a chart again with every click, so they are drawn only for those who ask.
        charts = st.expander("Charts of the corrected scores", key="charts", on_change="rerun")
        with charts:
            if charts.open and has_one_input:
                _against_flat(shown, scene, frame)
            if charts.open and panels:
                _sweeps(shown, scene, panels)


def _against_flat(shown: Shown, scene: Scene, frame: pd.DataFrame) -> None:
    from dagviz.drawing import charts  # Plotly is slow to import, and the first page does not need it

    traces, names = scene.traces, list(frame.columns[-len(scene.traces) :])
    left, right = st.columns(2, gap="medium")
    with left:
        if len(frame):
            chart(
                charts.change_map(frame.head(MAPPED), names),
                "Change from the flat score, for the terms on which they disagree most",
                shown,
            )
    with right:
        nodes = np.argsort(-np.max([np.abs(trace.final - trace.flat) for trace in traces], axis=0))[:SCATTERED]
        results, terms = {trace.name: trace.final[nodes] for trace in traces}, [scene.case.names[k] for k in nodes]
        which = f", for the {SCATTERED} terms that move most" if len(scene.case.graph) > SCATTERED else ""
        chart(
            charts.flat_against_corrected(traces[0].flat[nodes], results, terms),
            f"Corrected score against flat score{which}",
            shown,
        )


def _sweeps(shown: Shown, scene: Scene, panels: list[int]) -> None:
    from dagviz.drawing import charts

    traces = scene.traces
    node = scene.case.nodes.get(str(shown.view.term), int(np.argmax(spread(traces))))
    parameter = st.segmented_control(
        "Parameter to vary",
        PARAMETERS,
        default="weight",
        format_func=_parameter_label,
        required=True,
        key="sweep",
    )
    series = {k: _sweep(shown, traces[k].case, shown.columns[k], str(parameter), node) for k in panels}
    figure = charts.lines(
        SWEPT, series, _parameter_label(str(parameter)), "corrected score", traces[panels[0]].flat[node]
    )
    chart(figure, "How one term depends on a parameter", shown)
    st.caption(
        plain(f"{scene.case.names[node]} ({scene.case.ids[node]}). Select another term in the graph to see its curve.")
    )


def _parameter_label(parameter: str) -> str:
    return f"{'share of the children' if parameter == 'tau' else parameter} {PARAMETERS[parameter]}"


def _sweep(shown: Shown, case: Case, column: Column, parameter: str, node: int) -> tuple[str, list[float]]:
    view, dataset, variant = shown.view, shown.dataset, column.variant or Variant()

    def finals() -> pd.DataFrame:
        columns = [column._replace(variant=with_parameter(variant, parameter, value)) for value in SWEPT]
        traces = traces_of(dataset, {predictor_of(dataset, column): case}, columns, view.missing, view.cutoff)
        return pd.DataFrame(np.array([trace.final for trace in traces]).T)

    # Kept for all terms, so that selecting another costs nothing.
    scores = dataset.frames.get((column, parameter, view.drawn, *shown.edits.items()), finals)
    return name_of(dataset, column, varying(variant, parameter, "varies")), scores.iloc[node].tolist()
