"""The cut-off for a call, and help with choosing it."""

from functools import partial

import streamlit as st

from dagviz.methods.evidence import evidence_note
from dagviz.model.errors import DagvizError, plural, shorten
from dagviz.ui.widgets import link_controls
from dagviz.ui.widgets.refusal import show_refusal
from dagviz.ui.widgets.text import plain
from dagviz.view.dataset import Dataset
from dagviz.view.links import change
from dagviz.view.shown import Shown


def cutoff_control(shown: Shown) -> None:
    st.markdown("Calls are the most specific terms that score at least", width="content")
    link_controls.control("number", "Cut-off for a call", "cutoff", 130)
    if len(shown.first.predictors) > 1:
        _own_cutoffs(shown)
        if shown.view.page in ("calls", "overview"):
            link_controls.control("toggle", "Only where predictors agree", "agreed")
    if shown.dataset.truth:
        menu = st.popover("How reliable is that?", type="tertiary", key="reliability", on_change="rerun")
        if menu.open:
            with menu, st.container(width=480, gap="xsmall"), st.spinner(f"Evaluating all {shown.dataset.noun}s…"):
                _reliability(shown)


def _own_cutoffs(shown: Shown) -> None:
    own = ", ".join(f"{shorten(name, 20)}: {cutoff:.2f}" for name, cutoff in shown.own_cutoffs.items())
    with st.popover(plain(own) or "Per predictor", type="secondary" if own else "tertiary", key="own cutoffs"):
        for name in shown.first.predictors:
            settings = {"entry": shown.first.origin.in_link(name), "shown": str(shown.view.cutoff), "labelled": True}
            link_controls.control("number", f"Cut-off for {name}", "cutoff_of", 260, **settings)
        link_controls.button("Use one cut-off for all", change(cutoff_of=None), disabled=not own)


def _reliability(shown: Shown) -> None:
    view, dataset = shown.view, shown.dataset
    with st.container(horizontal=True, vertical_alignment="center"):
        st.markdown("The precision that you want", width="content")
        link_controls.control("number", "Wanted precision", "precision", 130)
    try:
        for name in shown.first.predictors if view.page == "calls" else [dataset.name]:
            _reliability_of(shown, shown.first.of(name))
    except DagvizError as error:
        show_refusal(error)
        return
    evidence = plain(" ".join(evidence_note(dataset.counted() or dataset.flat)))
    st.caption(
        f"Precision is the share of the terms called under {plain(view.variant.name)} that are known, and recall the "
        "share of the known terms that are called. Both count broad terms too. Annotations are incomplete, so some "
        f"calls that count as wrong are right: **this precision is a lower estimate.** {evidence}"
    )


def _reliability_of(shown: Shown, dataset: Dataset) -> None:
    view, wanted, is_alone = shown.view, shown.view.precision, len(dataset.predictors) == 1

    def offer(words: str, cutoff: float, slot: str) -> None:
        own = {**shown.own_cutoffs, dataset.name: cutoff}
        entries = [f"{dataset.origin.in_link(name)}={score:g}" for name, score in own.items()]
        chosen = change(cutoff=cutoff) if is_alone else change(cutoff_of=entries)
        link_controls.button(f"Use **{cutoff:.2f}** for {words}", chosen, f"{slot} {dataset.name} {cutoff}")

    for aspect in (aspect for aspect in dataset.aspects() if aspect in dataset.benchmarks()):
        work = partial(dataset.precision_recall, aspect, view.variant, view.missing)
        curve = shown.runner(dataset, (aspect, view.variant, view.missing), aspect, "finding the best cut-off", work)
        where = f"{aspect.replace('_', ' ').capitalize()}, on " if dataset.ontology.is_go else "On "
        here, words = max(shown.own_cutoffs.get(dataset.name, view.cutoff), 0.01), "nothing is called."
        if here in curve.index:
            words = f"precision is **{curve.precision[here]:.2f}** and recall **{curve.recall[here]:.2f}**."
        targets = plural(len(dataset.benchmarks()[aspect].rows), f"scored and annotated {dataset.noun}")
        st.markdown(f"{'' if is_alone else f'**{plain(dataset.name)}.** '}{where}{targets}: at {here:.2f}, {words}")
        with st.container(horizontal=True, vertical_alignment="center", gap="xsmall"):
            for at in curve.index[curve.precision >= wanted][:1]:
                offer(f"precision {curve.precision[at]:.2f}, recall {curve.recall[at]:.2f}", at, f"precise {aspect}")
            if not (curve.precision >= wanted).any():
                st.caption(f"No cut-off reaches {wanted:.2f}.", width="content")
            for at in curve.index[curve.best]:
                offer("the best balance", at, f"balanced {aspect}")
