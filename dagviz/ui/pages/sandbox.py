"""Sandbox: type a small DAG and its scores, and see any method on it."""

import secrets
from contextlib import suppress
from dataclasses import replace
from functools import partial
from typing import Any

import pandas as pd
import streamlit as st

from dagviz.course.exercises import LAST_SEED, random_graphs
from dagviz.course.sandbox import LONGEST_TEXT, forgiving_case, scores_text, typed_ontology, typed_scores
from dagviz.course.scenes import whole_scene
from dagviz.course.worksheet import worksheet
from dagviz.drawing.exports.convert import converted_apart
from dagviz.drawing.exports.files import ALL, MEDIA_TYPES, exported
from dagviz.drawing.scene import Scene
from dagviz.methods.variant import Variant
from dagviz.model.errors import DagvizError
from dagviz.server.offers import Choice
from dagviz.story.trace import Case, Trace
from dagviz.ui.internals import Place
from dagviz.ui.state.scenes import stage_with_choice
from dagviz.ui.state.tab import Tab
from dagviz.ui.widgets import controls, inputs, player
from dagviz.ui.widgets.tables import table_file
from dagviz.ui.widgets.text import plain, show_error
from dagviz.ui.widgets.variant_controls import method_controls
from dagviz.view.files import whole_file
from dagviz.view.view import View

EDGES = "function > enzyme > kinase\nfunction > receptor\nkinase > receptor kinase\nreceptor > receptor kinase"
SCORES = "function = 0.9\nenzyme = 0.2\nkinase = 0.6\nreceptor = 0.7\nreceptor kinase = 0.8"
TITLE = "title of the teaching material"
DRAGGING = "Drag a term’s ring sideways to change its flat score, or Tab to it and use the arrow keys."


def stepping_controls(view: View, quiz: bool = True, splits: bool = False) -> None:
    with st.container(horizontal=True):
        inputs.toggle("Term by term", *inputs.setter(view, "by_term"))
        if quiz:
            inputs.toggle("Quiz me", *inputs.setter(view, "quiz"))
        if splits:
            inputs.toggle("Split by split", *inputs.setter(view, "splits"))


def show(tab: Tab, text: Place, stage: Place) -> None:
    view = tab.view
    view.edges, view.scores = (
        EDGES if view.edges is None else view.edges,
        SCORES if view.scores is None else view.scores,
    )
    if isinstance(view.variant.threshold, str):
        tab.notices.append("The sandbox has nothing to fit thresholds on, so the method now runs threshold-free.")
        view.variant = Variant(view.variant.method)
    with text:
        method_controls(tab, None)
        for label, field in (("Edges: parent > child", "edges"), ("Scores: term = score", "scores")):
            inputs.text_area(label, *inputs.setter(view, field), height=140, max_chars=LONGEST_TEXT)
        with st.container():  # even if it stays empty, or the controls below are made anew when a note comes or goes
            typed = _checked(tab, view.edges, view.scores)
        stepping_controls(view, splits=view.variant.isotonic and not view.quiz)
        with controls.row():
            _generator(tab)
            if typed:
                case = forgiving_case(*typed)[0]
                _downloads(tab, case)
        if typed:
            st.caption(f"{DRAGGING} This page’s address holds your graph, so you can hand it out as a link.")
    if typed:
        with stage:
            editable = typed == (view.edges, view.scores)
            settings = {"by_term": view.by_term, "quiz": view.quiz, "splits": view.splits, "layout": view.layout}
            settings |= {"sliders": editable, "room": tab.rooms.get(("learn", 1))}
            make, choice = partial(_scene, case, settings), Choice(view.columns, view.missing)
            staged = stage_with_choice(tab, (typed, settings), choice, make)
            player.show(tab, replace(staged, edit=partial(_edit, tab) if editable else None), "sandbox")


def _scene(case: Case, settings: dict[str, Any], choice: Choice) -> Scene:
    if not (variant := choice.variants[0].variant):
        raise DagvizError("The sandbox shows only the built-in methods.")
    trace = Trace.of(case, replace(variant, missing=choice.missing))
    return whole_scene([trace], **settings)


def _checked(tab: Tab, edges: str, scores: str) -> tuple[str, str] | None:
    """Return the edges and scores to draw.

    If these texts have an error, show it and return the last ones that had none.
    """
    try:
        notes = forgiving_case(edges, scores)[1]
    except DagvizError as error:
        stale = " The picture shows the last graph that worked." if "sandbox" in tab.remembered else ""
        show_error(DagvizError(f"{error.cause}{stale}"))
    else:
        tab.remembered["sandbox"] = edges, scores
        if notes:
            st.info(plain(" ".join(notes)))
    sound: tuple[str, str] | None = tab.remembered.get("sandbox")
    return sound


def _edit(tab: Tab, term: str, score: float | None) -> None:
    view = tab.view
    with suppress(DagvizError):  # the text has just been spoilt, and the page will say how
        view.scores = scores_text(
            typed_scores(view.scores or "", typed_ontology(view.edges or "")) | {term: score or 0.0}
        )


def _generator(tab: Tab) -> None:
    view, kept = tab.view, tab.remembered

    def generate() -> None:
        graph = next(random_graphs(secrets.randbelow(LAST_SEED), kept["size"]))
        view.edges, view.scores, view.term = graph.edges, scores_text(graph.scores), None
        tab.request_step(0)

    with st.popover("Random graph"):
        inputs.slider("Terms", 3, 25, kept.setdefault("size", 8), lambda size: kept.update(size=size))
        inputs.button("Replace the sandbox with a random graph", generate)


def _downloads(tab: Tab, case: Case) -> None:
    view, title = tab.view, tab.remembered.get(TITLE, "")
    variant, by_term, splits = replace(view.variant, missing=view.missing), view.by_term, view.splits

    def slides() -> bytes:
        scene = whole_scene([Trace.of(case, variant)], by_term, splits=splits, layout=view.layout)
        return exported(scene, "pdf", ALL, convert=converted_apart, title=tab.remembered.get(TITLE))

    def sheet(answers: bool) -> bytes:
        return worksheet(Trace.of(case, variant), tab.remembered.get(TITLE), answers)

    edges = pd.DataFrame(list(case.ontology.to_networkx().edges), columns=["parent", "child"])
    scores = pd.DataFrame(
        {"target": case.target, "term": [case.ids[node] for node in case.graph.given], "score": case.given}
    )
    with st.popover("Slides and worksheet", icon=":material/download:", key="material"):
        inputs.text("Title", title, partial(tab.remembered.__setitem__, TITLE), max_chars=80)
        # A click on one of these also leaves the field above, so each must wait until Python has the title.
        for label, file in {
            "Slides, one for each step": whole_file("slides.pdf", slides, MEDIA_TYPES["pdf"]),
            "Worksheet": whole_file("worksheet.html", partial(sheet, False), "text/html"),
            "Answer key": whole_file("answer-key.html", partial(sheet, True), "text/html"),
        }.items():
            inputs.button(label, partial(tab.send, file), icon=":material/download:")
        inputs.download("Edges as a table", table_file(edges, "sandbox.edges.tsv"), type="tertiary")
        inputs.download("Scores as a table", table_file(scores, "sandbox.scores.tsv"), type="tertiary")
