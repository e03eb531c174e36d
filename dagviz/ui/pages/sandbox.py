"""Sandbox: type a small DAG and its scores, and see any method on it."""

import secrets

import streamlit as st

from dagviz.course.exercises import LAST_SEED, random_graphs
from dagviz.course.sandbox import LONGEST_TEXT, forgiving_case, scores_text
from dagviz.model.errors import DagvizError
from dagviz.ui.state.tab import Tab
from dagviz.ui.widgets import controls, inputs, link_controls
from dagviz.ui.widgets.text import plain, show_error
from dagviz.ui.widgets.variant_controls import method_controls
from dagviz.view.links import change

DRAGGING = "Drag a term’s ring sideways to change its flat score, or Tab to it and use the arrow keys."
FILES = {
    "slides": "Slides, one for each step",
    "worksheet": "Worksheet",
    "answer-key": "Answer key",
    "edges": "Edges as a table",
    "scores": "Scores as a table",
}


def stepping_controls(quiz: bool = True, splits: bool = False) -> None:
    with st.container(horizontal=True):
        link_controls.control("toggle", "Term by term", "by_term")
        if quiz:
            link_controls.control("toggle", "Quiz me", "quiz")
        if splits:
            link_controls.control("toggle", "Split by split", "splits")


def show(tab: Tab) -> None:
    view = tab.view
    method_controls(view, None)
    for label, name in (("Edges: parent > child", "edges"), ("Scores: term = score", "scores")):
        link_controls.control("lines", label, name, "stretch", most=LONGEST_TEXT, labelled=True)
    with st.container():  # even if it stays empty, or the controls below are made anew when a note comes or goes
        is_sound = _check(view.edges or "", view.scores or "")
    stepping_controls(splits=view.variant.isotonic and not view.quiz)
    with controls.row():
        _generator(tab)
        with st.popover("Slides and worksheet", icon=":material/download:", key="material", disabled=not is_sound):
            link_controls.control("text", "Title", "title", "stretch", most=80, labelled=True)
            for name, label in FILES.items():
                link_controls.download(
                    label, "teaching", style="tertiary" if "table" in label else "secondary", of=name
                )
    if is_sound:
        st.caption(f"{DRAGGING} This page’s address holds your graph, so you can hand it out as a link.")


def _check(edges: str, scores: str) -> bool:
    """Say what is wrong with the texts, and return whether they can be drawn."""
    try:
        notes = forgiving_case(edges, scores)[1]
    except DagvizError as error:
        show_error(f"{error.cause} The picture stays as it was until that is put right.")
        return False
    if notes:
        st.info(plain(" ".join(notes)))
    return True


def _generator(tab: Tab) -> None:
    def generate() -> None:
        graph = next(random_graphs(secrets.randbelow(LAST_SEED), st.session_state.get("random size", 8)))
        tab.redirect(change(edges=graph.edges, scores=scores_text(graph.scores), step=0))

    with st.popover("Random graph"):
        st.slider("Terms", 3, 25, 8, key="random size")
        inputs.button("Replace the sandbox with a random graph", generate)
