"""The whole course as one HTML file that needs no server and no network."""

import html
from collections.abc import Iterator
from functools import cache
from pathlib import Path
from typing import NamedTuple

from dagviz.course.exercises import METHODS, exercise, task
from dagviz.course.lessons import LESSONS, PRACTICE_MINUTES
from dagviz.course.lessons.bottom_up import fading
from dagviz.course.lessons.parts import LessonPart
from dagviz.course.markup import as_html
from dagviz.course.scenes import whole_scene
from dagviz.drawing.exports.page import PackedParts, document, self_contained
from dagviz.drawing.scene import Scene
from dagviz.methods.variant import METHOD_NAMES
from dagviz.story.wording import number
from dagviz.web.files import sources

HERE = Path(__file__).parent
TITLE = "Hierarchical score correction"
SEEDS = (1, 2)
EXPLAINED = 600  # terms of the real protein
OPENING = """
Classifiers score the terms of an ontology one by one, and so contradict each other. These lessons show how HTD, TPR and
ISO-TPR repair that.

**Page Down** goes through everything, step by step, and Page Up goes back. Space plays, and ← → step. For a
45-minute class, take the lessons that have a time, and one exercise.
"""
CLOSING = """
This file holds worked examples. Whatever computes new scores needs Python, and is in the dagviz app, under *Learn*:

- dragging a score, to see the results follow;
- the sandbox, for your own graph;
- more exercises, and worksheets to print.

Install dagviz as its README says, and run `dagviz`.
"""


class Slide(NamedTuple):
    key: str
    chapter: str
    title: str
    text: str  # HTML
    scene: Scene | None = None
    quiz: Scene | None = None
    colour: str | None = None


def _slides() -> Iterator[Slide]:
    for place, (key, lesson) in enumerate(LESSONS.items(), 1):
        for k, part in enumerate(lesson.parts(), 1):
            text, quiz = as_html(part.text) + _fading(part), part.scene(quiz=True) if part.can_quiz else None
            yield Slide(
                f"{key}-{k}",
                f"{place} · {lesson.title}{_in_class(lesson.minutes)}",
                part.title,
                text,
                part.scene(),
                quiz,
                part.colour,
            )
    for method, seed in ((method, seed) for method in METHODS for seed in SEEDS):
        title, scene = f"{METHOD_NAMES[method]}, exercise {seed}", whole_scene([exercise(seed, method)], quiz=True)
        yield Slide(
            f"{method}-exercise-{seed}", f"Practice{_in_class(PRACTICE_MINUTES)}", title, as_html(task(method)), scene
        )
    yield Slide("more", "Going on", "What the app adds", as_html(CLOSING))


def _in_class(minutes: int) -> str:
    return f" ({minutes} min)" if minutes else ""


def _fading(part: LessonPart) -> str:
    """Return a table of how a leaf's influence fades, where the app has a chart."""
    if not part.plotted:
        return ""
    top = "".join(
        f'<th scope="col">{each}</th>' for each in ("Levels above the leaf", *range(len(fading()[part.plotted[0]])))
    )
    rows = (
        f'<tr><th scope="row">{name}</th>' + "".join(f"<td>{number(x)}</td>" for x in fading()[name])
        for name in part.plotted
    )
    return f"<table><caption>How the leaf’s lift fades</caption><tr>{top}{''.join(rows)}</table>"


def _contents(slides: list[Slide]) -> str:
    chapters: dict[str, list[str]] = {}
    for slide in slides:
        chapters.setdefault(slide.chapter, []).append(f'<li><a href="#{slide.key}">{html.escape(slide.title)}</a></li>')
    lists = (f"<li><b>{html.escape(name)}</b><ul>{''.join(links)}</ul></li>" for name, links in chapters.items())
    return f'<nav aria-label="Table of contents"><ul>{"".join(lists)}</ul></nav>'


@cache
def course_page() -> bytes:
    slides = list(_slides())
    slides.insert(0, Slide("contents", "A short course from dagviz", TITLE, as_html(OPENING) + _contents(slides)))
    scenes = list(dict.fromkeys(each for slide in slides for each in (slide.scene, slide.quiz) if each))
    place = {scene: k for k, scene in enumerate(scenes)}
    parts = PackedParts()
    data = {
        "scenes": [self_contained(scene, parts, most=EXPLAINED) for scene in scenes],
        "parts": parts.by_name,
        "slides": [
            {"key": each.key, "chapter": each.chapter, "colour": each.colour}
            | {"scene": each.scene and place[each.scene], "quiz": each.quiz and place[each.quiz]}
            for each in slides
        ],
    }
    sections = "\n".join(
        f'<section data-slide="{each.key}" hidden><h1>{html.escape(each.title)}</h1>{each.text}</section>'
        for each in slides
    )
    body = (HERE / "book.html").read_text(encoding="utf-8").replace("<!-- slides -->", sections)
    return document(TITLE, body, "course/book.js", data, sources()["course/book.css"]).encode()
