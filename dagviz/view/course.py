"""What a link shows on Learn: a lesson's part, an exercise or the sandbox. None of them needs any data."""

from contextlib import suppress
from dataclasses import replace
from typing import Any

from dagviz.course.exercises import METHODS, exercise
from dagviz.course.lessons import LESSONS
from dagviz.course.lessons.parts import LessonPart
from dagviz.course.sandbox import forgiving_case, scores_text, typed_ontology, typed_scores
from dagviz.course.scenes import whole_scene
from dagviz.drawing.scene import Scene
from dagviz.methods.variant import Variant
from dagviz.model.caches import clearable_cache
from dagviz.model.errors import DagvizError
from dagviz.story.trace import Trace
from dagviz.view.view import View

EDGES = "function > enzyme > kinase\nfunction > receptor\nkinase > receptor kinase\nreceptor > receptor kinase"
SCORES = "function = 0.9\nenzyme = 0.2\nkinase = 0.6\nreceptor = 0.7\nreceptor kinase = 0.8"


def completed(view: View) -> tuple[View, list[str]]:
    """Return the view as the course can show it, with notices on what had to change."""
    if view.section == "lesson":
        if view.part > LESSONS[view.lesson].length:
            return replace(view, part=1), [f"This lesson has no part {view.part}."]
        return view, []
    if view.section == "practice":
        return view if view.variant.method in METHODS else replace(view, variant=Variant()), []
    edges, scores = EDGES if view.edges is None else view.edges, SCORES if view.scores is None else view.scores
    if view.moved:  # what is dragged in the sandbox goes into its text
        with suppress(DagvizError):  # the text has an error, which the page shows
            scores = scores_text(typed_scores(scores, typed_ontology(edges)) | dict(view.moved))
    view = replace(view, edges=edges, scores=scores, moved=())
    if isinstance(view.variant.threshold, str):
        notice = "The sandbox has nothing to fit thresholds on, so the method now runs threshold-free."
        return replace(view, variant=Variant(view.variant.method)), [notice]
    return view, []


def part_of(view: View) -> LessonPart:
    return LESSONS[view.lesson].parts()[view.part - 1]


def trace_of(view: View) -> Trace:
    """Return the exercise, or what is in the sandbox."""
    if view.section == "practice":
        return exercise(view.seed, view.variant.method)
    return Trace.of(forgiving_case(view.edges or "", view.scores or "")[0], replace(view.variant, missing=view.missing))


def scene_of(view: View) -> Scene:
    return _scene(view.drawn)


@clearable_cache(64)
def _scene(view: View) -> Scene:
    if view.section == "lesson":
        part = part_of(view)
        return part.scene(view.by_term, view.quiz, dict(view.moved), view.layout, view.room("learn", len(part.traces)))
    is_quiz = view.quiz or view.section == "practice"
    return whole_scene([trace_of(view)], view.by_term, is_quiz, True, view.splits, view.layout, view.room("learn", 1))


def player_options(view: View) -> dict[str, Any]:
    """Return what the player needs beside the scene. web/types.d.ts describes it, as `PlayerOptions`."""
    exercise = f"{view.seed} {view.variant.method}" if view.section == "practice" else ""
    options = {"subject": f"{view.lesson} {view.part} {exercise}", "legible": True, "grows": True}
    if view.section == "lesson" and (part := part_of(view)).whole:
        return options | {"captioned": True, "colour": part.colour, "isExample": True}
    return options
