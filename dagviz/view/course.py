"""What a link shows on Learn: a lesson's part, an exercise or the sandbox.

None of them needs any data, and this module needs only NumPy. So both the app's server and a static site run it.
"""

from collections.abc import Callable, Mapping
from contextlib import suppress
from dataclasses import replace
from functools import partial
from typing import Any

from dagviz.course import sandbox
from dagviz.course.exercises import METHODS, exercise
from dagviz.course.lessons import LESSONS, parts_of
from dagviz.course.lessons.parts import ANIMAL_SCORES, ANIMALS, LessonPart
from dagviz.course.sandbox import forgiving_case, scores_text, typed_ontology, typed_scores
from dagviz.course.scenes import whole_scene
from dagviz.course.worksheet import worksheet
from dagviz.drawing.scene import Scene
from dagviz.methods.variant import Variant
from dagviz.model.caches import clearable_cache
from dagviz.model.errors import DagvizError, quoted
from dagviz.story.trace import Trace
from dagviz.view import links
from dagviz.view.view import View

Data = dict[str, Any]


def completed(view: View) -> tuple[View, list[str]]:
    """Return the view as the course can show it, with notices on what had to change."""
    if view.section == "lesson":
        return _completed_lesson(view)
    if view.section == "practice":
        return replace(view, variant=Variant(view.variant.method if view.variant.method in METHODS else "tpr")), []
    edges, usual = (ANIMALS, ANIMAL_SCORES) if view.edges is None else (view.edges, {})
    scores = scores_text(usual) if view.scores is None else view.scores
    if view.moved:  # what is dragged in the sandbox goes into its text
        with suppress(DagvizError):  # the text has an error, which the page shows
            scores = scores_text(typed_scores(scores, typed_ontology(edges)) | dict(view.moved))
    view = replace(view, edges=edges, scores=scores, moved=())
    if isinstance(view.variant.threshold, str):
        notice = "The sandbox has nothing to fit thresholds on, so the method now runs threshold-free."
        return replace(view, variant=Variant(view.variant.method)), [notice]
    return view, []


def _completed_lesson(view: View) -> tuple[View, list[str]]:
    if view.part > LESSONS[view.lesson].length:
        return replace(view, part=1, moved=()), [f"This lesson has no part {view.part}."]
    terms = part_of(view).traces[0].case.ids if view.moved and not LESSONS[view.lesson].is_real else []
    if lacking := [term for term, _ in view.moved if term not in terms]:
        kept = tuple(each for each in view.moved if each.term in terms)
        return replace(view, moved=kept), [f"The link moves {quoted(lacking)}, which this lesson has no slider for."]
    return view, []


def part_of(view: View) -> LessonPart:
    return parts_of(view.lesson)[view.part - 1]


def _texts(view: View) -> tuple[str, str]:
    return view.edges or "", view.scores or ""


def trace_of(view: View) -> Trace:
    """Return the exercise, or what is in the sandbox."""
    if view.section == "practice":
        return exercise(view.seed, view.variant.method)
    return Trace.of(forgiving_case(*_texts(view))[0], replace(view.variant, missing=view.missing))


def scene_of(view: View) -> Scene:
    return _scene(view.drawn)


@clearable_cache(64)
def _scene(view: View) -> Scene:
    if view.section != "lesson":
        traces, is_quiz = [trace_of(view)], view.quiz or view.section == "practice"
    elif (part := part_of(view)).whole:
        return part.whole
    else:
        traces, is_quiz = part.changed(dict(view.moved), view.slider), view.quiz and part.can_quiz
    splits = view.splits or view.section == "lesson"
    return whole_scene(traces, view.by_term, is_quiz, True, splits, view.layout, view.room("learn", len(traces)))


def player_options(view: View) -> Data:
    """Return what the player needs beside the scene. course/types.d.ts describes it, as `PlayerOptions`."""
    exercise = f"{view.seed} {view.variant.method}" if view.section == "practice" else ""
    options = {"subject": f"{view.lesson} {view.part} {exercise}", "legible": True, "grows": True}
    if view.section == "lesson" and (part := part_of(view)).whole:
        return options | {"captioned": True, "colour": part.colour, "isExample": True}
    return options


def read(query: str) -> tuple[View, list[str]]:
    """Return the completed view of a link's query, with all notices."""
    given, notices = links.read(*links.split(f"learn?{query}"))
    view, more = completed(given)
    return view, notices + more


def _completion(query: str, _: Mapping[str, str]) -> Data:
    """course/types.d.ts describes this, as `Completion`."""
    view, notices = read(query)
    answer: Data = {"link": links.parameters_of(view), "notices": notices}
    if view.section != "sandbox":
        return answer
    try:
        case, notes = forgiving_case(*_texts(view))
    except DagvizError as error:
        return answer | {"error": error.cause}
    edges, scores = sandbox.in_own_form(*_texts(view))
    terms = sandbox.typable_names(case.ontology)
    return answer | {"sandbox": {"notes": notes, "terms": terms, "texts": {"edges": edges, "scores": scores}}}


def _with_edge(query: str, asked: Mapping[str, str], afresh: bool = False) -> Data:
    """Add an edge to the link's graph, or start `afresh` with that edge alone."""
    view, ends = read(query)[0], (asked.get("parent", ""), asked.get("child", ""))
    try:
        edges, scores = sandbox.new_graph(*ends) if afresh else sandbox.with_edge(*_texts(view), *ends)
    except DagvizError as error:
        return {"error": error.cause}
    return {"change": links.change(edges=edges, scores=scores, step=0)}


def _worksheet(query: str, asked: Mapping[str, str]) -> Data:
    view, is_key = read(query)[0], asked.get("of") == "answer-key"
    seed = f"-{view.seed}" if view.section == "practice" else ""
    name = f"{'answer-key' if is_key else 'worksheet'}-{view.variant.method}{seed}.html"
    return {"name": name, "html": worksheet(trace_of(view), view.title, is_key).decode()}


# What the course asks for beside scenes. Each takes a request's query, as text and by name.
ANSWERS: dict[str, Callable[[str, Mapping[str, str]], Data]] = {
    "completion": _completion,
    "with-edge": _with_edge,
    "new-graph": partial(_with_edge, afresh=True),
    "worksheet": _worksheet,
}
