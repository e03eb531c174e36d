"""What a lesson is made of."""

from collections.abc import Callable, Mapping
from dataclasses import replace
from typing import Any, NamedTuple

from dagviz.course.flaws import FLAWS
from dagviz.course.sandbox import typed_case
from dagviz.drawing.scene import Scene
from dagviz.methods.variant import Variant
from dagviz.methods.wording import number, rounded
from dagviz.story.trace import Case, Trace


class LessonPart(NamedTuple):
    title: str
    text: str
    traces: tuple[Trace, ...]
    slider: str | None = None  # the parameter of the last method that the reader can set
    whole: Scene | None = None  # a real protein's, which is shown as it is
    colour: str | None = None

    @property
    def can_quiz(self) -> bool:
        return len(self.traces) == 1 and not self.whole

    def changed(self, moved: Mapping[str, float], setting: float | None = None) -> list[Trace]:
        """Return the traces after the reader has `moved` flat scores, and put the part's own slider at a `setting`."""
        traces = list(self.traces)
        if self.slider and setting is not None:
            parameter: dict[str, Any] = {self.slider: setting}
            traces[-1] = Trace.of(traces[-1].case, replace(traces[-1].variant, **parameter))
        return [_run_on(trace, trace.case.with_edits(moved)) for trace in traces] if moved else traces


def _run_on(trace: Trace, case: Case) -> Trace:
    return FLAWS[trace.flaw](case) if trace.flaw else Trace.of(case, trace.variant)


def squared_distance(trace: Trace) -> str:
    """Return the squared distance between the final and the bottom-up scores, as text."""
    return number(float(((trace.final - trace.up) ** 2).sum()))


def run(case: Case, variant: str) -> Trace:
    return Trace.of(case, Variant.parse(variant))


def scores_of(trace: Trace) -> tuple[Callable[[str], str], ...]:
    """Three functions from a term to its text: its flat, its bottom-up and its final score."""
    return tuple(
        lambda term, scores=scores: rounded(scores[trace.case.nodes[term]], 2)
        for scores in (trace.flat, trace.up, trace.final)
    )


def lesson_case(edges: str, scores: dict[str, float]) -> Case:
    return typed_case(edges.replace("; ", "\n"), scores, "lesson")


# The first lessons and the sandbox use this graph, which needs no biology.
ANIMALS = "animal > mammal > bat\nanimal > flying animal > bat\nmammal > horse\nflying animal > owl"
ANIMAL_SCORES = {"animal": 1, "mammal": 0.3, "flying animal": 0.7, "bat": 0.9, "horse": 0.1, "owl": 0.4}
