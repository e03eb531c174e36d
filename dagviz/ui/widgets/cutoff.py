"""The cut-off for a call, and help with choosing it."""

from functools import partial

import streamlit as st

from dagviz.analysis.calls import CUTOFF
from dagviz.drawing.calls.data import distribution_data
from dagviz.methods.evidence import evidence_note
from dagviz.model.errors import DagvizError, plural
from dagviz.story.call_list import CallList
from dagviz.ui.widgets import link_controls
from dagviz.ui.widgets.components import component
from dagviz.ui.widgets.refusal import show_refusal
from dagviz.ui.widgets.text import plain
from dagviz.view.links import change
from dagviz.view.shown import Shown


def cutoff_control(shown: Shown, calls: CallList | None = None) -> None:
    """Show the field for the cut-off. With one target's calls, show the distribution of its scores too."""
    st.markdown("Calls are the most specific terms that score at least", width="content")
    link_controls.control("number", "Cut-off for a call", "cutoff", 130)
    if calls:
        st.markdown("before or after correction", width="content")
        component("distribution", "distribution", distribution_data(calls) | {"usual": CUTOFF}, width=340)
    if shown.dataset.truth:
        menu = st.popover("How reliable is that?", type="tertiary", key="reliability", on_change="rerun")
        if menu.open:
            with menu, st.container(width=480, gap="xsmall"), st.spinner(f"Evaluating all {shown.dataset.noun}s…"):
                try:
                    _reliability(shown)
                except DagvizError as error:
                    show_refusal(error)


def _reliability(shown: Shown) -> None:
    view, dataset, wanted = shown.view, shown.dataset, shown.view.precision
    with st.container(horizontal=True, vertical_alignment="center"):
        st.markdown("The precision that you want", width="content")
        link_controls.control("number", "Wanted precision", "precision", 130)
    for aspect in (aspect for aspect in dataset.aspects() if aspect in dataset.benchmarks()):
        work = partial(dataset.precision_recall, aspect, view.variant, view.missing)
        curve = shown.runner(dataset, (aspect, view.variant, view.missing), aspect, "finding the best cut-off", work)
        where = f"{aspect.replace('_', ' ').capitalize()}, on " if dataset.ontology.is_go else "On "
        here, words = max(view.cutoff, 0.01), "nothing is called."
        if here in curve.index:
            words = f"precision is **{curve.precision[here]:.2f}** and recall **{curve.recall[here]:.2f}**."
        targets = plural(len(dataset.benchmarks()[aspect].rows), f"scored and annotated {dataset.noun}")
        st.markdown(f"{where}{targets}: at {here:.2f}, {words}")
        with st.container(horizontal=True, vertical_alignment="center", gap="xsmall"):
            for at in curve.index[curve.precision >= wanted][:1]:
                label = f"Use **{at:.2f}** for precision {curve.precision[at]:.2f}, recall {curve.recall[at]:.2f}"
                link_controls.button(label, change(cutoff=at), f"precise {aspect} {at}")
            if not (curve.precision >= wanted).any():
                st.caption(f"No cut-off reaches {wanted:.2f}.", width="content")
            for at in curve.index[curve.best]:
                label = f"Use **{at:.2f}** for the best balance"
                link_controls.button(label, change(cutoff=at), f"balanced {aspect} {at}")
    evidence = plain(" ".join(evidence_note(dataset.counted() or dataset.flat)))
    st.caption(
        f"Precision is the share of the terms called under {plain(view.variant.name)} that are known, and recall the "
        "share of the known terms that are called. Both count broad terms too. Annotations are incomplete, so some "
        f"calls that count as wrong are right: **this precision is a lower estimate.** {evidence}"
    )
