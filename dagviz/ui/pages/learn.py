"""Learn: the lessons, and the way to the exercises and the sandbox."""

from pathlib import Path

import streamlit as st

from dagviz.course.lessons import LESSONS, PRACTICE_MINUTES
from dagviz.course.lessons.bottom_up import fading
from dagviz.course.lessons.parts import LessonPart
from dagviz.ui import internals
from dagviz.ui.pages import practice, sandbox
from dagviz.ui.state.tab import Tab
from dagviz.ui.widgets import controls, link_controls, player
from dagviz.ui.widgets.components import component
from dagviz.ui.widgets.tables import chart
from dagviz.view.course import part_of
from dagviz.view.links import change
from dagviz.view.shown import Shown
from dagviz.view.view import View

TITLES = {key: f"{k} · {lesson.title}" for k, (key, lesson) in enumerate(LESSONS.items(), 1)}
SECTIONS = {"lesson": "Lessons", "practice": "Practice", "sandbox": "Sandbox"}
MINUTES = {key: lesson.minutes for key, lesson in LESSONS.items() if lesson.minutes} | {"practice": PRACTICE_MINUTES}


def page(tab: Tab, _: Shown | None) -> None:
    view = tab.view
    if view.present:
        st.html(Path(__file__).with_name("presenting.css"))
        internals.style(internals.PRESENTING_STYLES)
    with controls.row():
        if view.present:
            st.markdown(f"**{(TITLES | SECTIONS)[view.lesson]}**", width="content")
        else:
            _contents(view)
        st.space("stretch")
        stops = [(key, k + 1, key in MINUTES) for key, lesson in LESSONS.items() for k in range(lesson.length)]
        component("pager", "pager", {"stops": [*stops, ("practice", 1, True), ("sandbox", 1, False)]}, width="content")
    text, stage = st.columns([29, 71], gap="small")
    with text:
        {"lesson": _lesson, "practice": practice.show, "sandbox": sandbox.show}[view.section](tab)
    with stage:
        player.show(view)


def _contents(view: View) -> None:
    link_controls.choice("segments", "Section", "lesson", SECTIONS, "lesson", {"lesson": change(lesson=View.lesson)})
    if view.section == "lesson":
        titles = {key: f"{title} ({MINUTES[key]} min)" if key in MINUTES else title for key, title in TITLES.items()}
        link_controls.choice("select", "Lesson", "lesson", titles, view.lesson, width=310)
        link_controls.control("toggle", "Only the lessons for a 45-minute class", "short")


def _lesson(tab: Tab) -> None:
    view, length = tab.view, LESSONS[tab.view.lesson].length
    with st.container(), st.spinner("Loading the protein…"):
        part = part_of(view)
    st.subheader(part.title + (f" ({view.part}/{length})" if length > 1 else ""), anchor=False)
    st.markdown(part.text)
    _plot(part)
    if not part.whole:
        sandbox.stepping_controls(quiz=part.can_quiz)
    if view.moved:
        link_controls.button("Back to the scores of the text", change(move=None), icon=":material/undo:")
    elif not (part.whole or (view.quiz and part.can_quiz)):
        st.caption(sandbox.DRAGGING)
    if not view.present:
        link_controls.download("The whole course as one file", "teaching", style="tertiary", of="course")


def _plot(part: LessonPart) -> None:
    if part.plotted:
        from dagviz.drawing import charts  # Plotly is slow to import, and the first page does not need it

        series = {k: each for k, each in enumerate(fading().items()) if each[0] in part.plotted}
        levels, flat = list(range(len(series[0][1]))), float(part.traces[0].flat[1])
        figure = charts.lines(levels, series, "levels above the leaf", "bottom-up score", flat)
        figure.update_layout(height=270, xaxis_dtick=1)
        chart(figure, "How the leaf’s lift fades")
