"""Learn: the lessons, and the way to the exercises and the sandbox."""

from dataclasses import replace
from functools import partial
from pathlib import Path

import streamlit as st

from dagviz.course.lessons import LESSONS, PRACTICE_MINUTES
from dagviz.course.lessons.bottom_up import fading
from dagviz.course.lessons.parts import LessonPart
from dagviz.ui import internals
from dagviz.ui.internals import Place
from dagviz.ui.pages import practice, sandbox
from dagviz.ui.state.scenes import stage_of
from dagviz.ui.state.tab import Tab
from dagviz.ui.widgets import controls, inputs, player
from dagviz.ui.widgets.tables import chart
from dagviz.view.files import Download

TITLES = {key: f"{k} · {lesson.title}" for k, (key, lesson) in enumerate(LESSONS.items(), 1)}
SECTIONS = {"lesson": "Lessons", "practice": "Practice", "sandbox": "Sandbox"}
MINUTES = {key: lesson.minutes for key, lesson in LESSONS.items() if lesson.minutes} | {"practice": PRACTICE_MINUTES}
SHORT_CLASS, LAST_LESSON = "45-minute class", "last lesson"


def page(tab: Tab) -> None:
    view = tab.view
    if tab.presenting:
        st.html(Path(__file__).with_name("presenting.css"))
        internals.style(internals.PRESENTING_STYLES)
    with controls.row():
        if tab.presenting:
            st.markdown(f"**{(TITLES | SECTIONS)[view.lesson]}**", width="content")
        else:
            _contents(tab)
        st.space("stretch")
        _turning_buttons(tab)
    text, stage = st.columns([29, 71], gap="small")
    {"lesson": _lesson, "practice": practice.show, "sandbox": sandbox.show}[view.section](tab, text, stage)


def _contents(tab: Tab) -> None:
    view, kept = tab.view, tab.remembered

    def open_section(section: str) -> None:
        _open(tab, kept.get(LAST_LESSON, next(iter(LESSONS))) if section == "lesson" else section)

    inputs.segments("Section", SECTIONS, view.section, open_section, label_visibility="collapsed")
    if view.section == "lesson":
        kept[LAST_LESSON] = view.lesson
        titles = {key: f"{title} ({MINUTES[key]} min)" if key in MINUTES else title for key, title in TITLES.items()}
        inputs.select("Lesson", titles, view.lesson, partial(_open, tab), label_visibility="collapsed", width=310)
        label = "Only the lessons for a 45-minute class"
        inputs.toggle(label, kept.get(SHORT_CLASS, False), partial(kept.__setitem__, SHORT_CLASS))


def _open(tab: Tab, lesson: str, part: int = 1, step: int = 0) -> None:
    tab.view.lesson, tab.view.part, tab.view.term, tab.view.moved = lesson, part, None, {}
    tab.view.colour = tab.view.layout = None
    tab.request_step(step)


def _turning_buttons(tab: Tab) -> None:
    view = tab.view
    stops = [(key, k + 1) for key, lesson in LESSONS.items() for k in range(lesson.length)]
    stops += [("practice", 1), ("sandbox", 1)]

    def stop(turns: int) -> tuple[str, int] | None:
        """Return the next or the previous lesson and part.

        It is worked out at the press, so that two quick presses turn two pages.
        """
        here = stops.index((view.lesson, view.part if (view.lesson, view.part) in stops else 1))
        ahead = stops[here + 1 :] if turns > 0 else stops[:here][::-1]
        wanted = {*MINUTES, view.lesson} if tab.remembered.get(SHORT_CLASS) else {*LESSONS, *SECTIONS}
        return next((each for each in ahead if each[0] in wanted), None)

    def turn(turns: int) -> None:
        if there := stop(turns):
            _open(tab, *there, step=-1 if tab.presenting and turns < 0 else 0)

    if (view.lesson, view.part) not in stops:
        tab.notices.append(f"This lesson has no part {view.part}.")
        view.part = 1
    # A presenter's remote control sends these keys. While presenting, the player has them until its steps end.
    for label, key, turns in (("Back", "PageUp", -1), ("Next", "PageDown", 1)):
        inputs.button(label, partial(turn, turns), shortcut=key, disabled=not stop(turns))
    label = "Leave" if tab.presenting else "Present"
    inputs.button(label, lambda: setattr(tab, "presenting", not tab.presenting), "present", shortcut="P")


def _lesson(tab: Tab, text: Place, stage: Place) -> None:
    view = tab.view
    with text.container(), st.spinner("Loading the protein…"):
        parts = LESSONS[view.lesson].parts()
    part, place = parts[view.part - 1], view.showing
    view.moved = {term: x for term, x in view.moved.items() if term in part.traces[0].case.nodes and not part.whole}

    def move(term: str, score: float | None) -> None:
        if view.showing == place:
            others = {each: old for each, old in view.moved.items() if each != term}
            view.moved = others if score is None else others | {term: score}

    with text:
        of = f" ({view.part}/{len(parts)})" if len(parts) > 1 else ""
        st.subheader(part.title + of, anchor=False)
        st.markdown(part.text)
        _plot(part)
        if not part.whole:
            sandbox.stepping_controls(view, quiz=part.can_quiz)
        if view.moved:
            inputs.button("Back to the scores of the text", partial(setattr, view, "moved", {}), icon=":material/undo:")
        elif not (part.whole or (view.quiz and part.can_quiz)):
            st.caption(sandbox.DRAGGING)
        if not tab.presenting:
            inputs.download(
                "The whole course as one file", Download("course.html", _course, "text/html"), type="tertiary"
            )
    with stage:
        subject = f"{view.lesson} {view.part}"
        settings = view.by_term, view.quiz, view.moved, view.layout, tab.rooms.get(("learn", len(part.traces)))
        staged = stage_of(tab, settings, partial(part.scene, *settings))
        mapped = {"captioned": True, "colour": view.colour or part.colour} if part.whole else {}
        player.show(tab, replace(staged, edit=move if staged.scene.sliders else None), subject, **mapped)


def _course() -> list[bytes]:
    from dagviz.course.book import course_page

    return [course_page()]


def _plot(part: LessonPart) -> None:
    if part.plotted:
        from dagviz.drawing import charts  # Plotly is slow to import, and the first page does not need it

        series = {k: each for k, each in enumerate(fading().items()) if each[0] in part.plotted}
        levels, flat = list(range(len(series[0][1]))), float(part.traces[0].flat[1])
        figure = charts.lines(levels, series, "levels above the leaf", "bottom-up score", flat)
        figure.update_layout(height=270, xaxis_dtick=1)
        chart(figure, "How the leaf’s lift fades")
