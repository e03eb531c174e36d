"""Or: 1 − Π(1 − score) over a term and its descendants (Obozinski et al. 2008)."""

from __future__ import annotations

from typing import TYPE_CHECKING

import numpy as np

from dagviz.methods.catalogue.maximum import maximum
from dagviz.methods.compiled import kernel
from dagviz.methods.method import Line, Method, Pass
from dagviz.methods.wording import equals, number
from dagviz.methods.working import (
    SPELLED_OUT,
    Working,
    highest_first,
    moved_by_descendants,
    names_of,
    numbers,
)
from dagviz.model.arrays import Floats, Indices, Offsets, OutMatrix
from dagviz.model.errors import plural

if TYPE_CHECKING:
    from dagviz.methods.subgraph import Subgraph
    from dagviz.methods.variant import Variant
    from dagviz.story.trace import Trace


@kernel(cost=10)
def disjunction(scores: OutMatrix, start: Offsets, descendants: Indices) -> None:
    """Written as a sum, so that tiny scores keep their digits."""
    for row in range(len(scores)):
        score = scores[row]
        for i in range(len(score)):
            either = score[i]
            for k in range(start[i], start[i + 1]):
                either += score[descendants[k]] * (1 - either)
            score[i] = either


class ProbabilisticOr(Pass):
    title = "Bottom-up"

    def run(self, scores: OutMatrix, graph: Subgraph, variant: Variant) -> None:
        disjunction(scores, *graph.descendants)
        maximum(scores, *graph.edges)  # which mends only rounding

    def rule(self, trace: Trace) -> str:
        return "Each term takes the chance that it, or any descendant, is true"

    def lines(self, trace: Trace) -> list[Line]:
        return [Line("up", 1, "final[i] ← 1 − Π (1 − flat[j]), over i and its descendants j")]

    def working(self, trace: Trace, i: int) -> Working:
        flat, below = float(trace.flat[i]), highest_first(trace.graph.descendants.of(i), trace.flat)
        if not len(below):
            return Working(i, "", f"has no scored descendants, and keeps {number(flat, *trace.rivals(i))}")
        scores = trace.flat[below]
        rest = " × ".join(f"(1 − {text})" for text in numbers(scores[:SPELLED_OUT]))
        rest = rest if len(below) <= SPELLED_OUT else number(float(np.prod(1 - scores)))
        note = f"is combined with the flat scores of {plural(len(below), 'descendant')}: {names_of(trace, below)}"
        formula = f"1 − (1 − {number(flat)}) × {rest} {equals(trace.final[i], *trace.rivals(i))}"
        return Working(i, formula, note, below, numbers(scores))

    def reason(self, trace: Trace, i: int, score: str) -> tuple[str, int]:
        return moved_by_descendants(trace, self.working(trace, i), score)

    def travelling(self, trace: Trace, work: Working, scores: Floats) -> tuple[Indices, Floats]:
        return work.inputs, trace.flat


METHOD = Method(
    key="or",
    name="Or",
    full_name="probabilistic or",
    does="gives each term the chance that it, or any descendant, is true",
    when="It is a baseline.",
    up=ProbabilisticOr(),
    place=7,
)
