"""And: the product over a term and its ancestors (Obozinski et al. 2008)."""

from __future__ import annotations

from typing import TYPE_CHECKING

import numpy as np

from dagviz.methods.compiled import kernel
from dagviz.methods.method import Line, Method, Pass
from dagviz.methods.top_down import top_down
from dagviz.methods.wording import equals, joined_numbers, number
from dagviz.methods.working import (
    SPELLED_OUT,
    Working,
    at_the_top,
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
def conjunction(scores: OutMatrix, start: Offsets, ancestors: Indices) -> None:
    """Deepest first, so that a term's ancestors are still flat."""
    for row in range(len(scores)):
        score = scores[row]
        for i in range(len(score) - 1, -1, -1):
            product = score[i]
            for k in range(start[i], start[i + 1]):
                product *= score[ancestors[k]]
            score[i] = product


class Product(Pass):
    title = "Top-down"

    def run(self, scores: OutMatrix, graph: Subgraph, variant: Variant) -> None:
        conjunction(scores, *graph.ancestors)
        top_down(scores, *graph.edges)  # which mends only rounding

    def rule(self, trace: Trace) -> str:
        return "Each term is multiplied by the flat scores of all its ancestors"

    def lines(self, trace: Trace) -> list[Line]:
        return [Line("down", 1, "final[i] ← flat[i] × Π flat[ancestors]")]

    def working(self, trace: Trace, i: int) -> Working:
        if not len(above := trace.graph.ancestors.of(i)):
            return at_the_top(trace, i)
        scores = trace.flat[above]
        rest = joined_numbers(scores.tolist(), " × ") if len(above) <= SPELLED_OUT else number(float(np.prod(scores)))
        formula = f"{number(trace.flat[i])} × {rest} {equals(trace.final[i], *trace.rivals(i))}"
        note = f"is multiplied by the flat scores of {plural(len(above), 'ancestor')}: {names_of(trace, above)}"
        return Working(i, formula, note, above, numbers(scores))

    def reason(self, trace: Trace, i: int, score: str) -> tuple[str, int]:
        above = trace.graph.ancestors.of(i)
        return f"lowered to {score} by its ancestors, most by", int(above[trace.flat[above].argmin()])

    def travelling(self, trace: Trace, work: Working, scores: Floats) -> tuple[Indices, Floats]:
        return work.inputs, trace.flat


METHOD = Method(
    key="and",
    name="And",
    full_name="product",
    does="multiplies each term’s score by those of all its ancestors",
    when="It is a baseline.",
    down=Product(),
    place=6,
    can_exceed_highest=False,  # it only lowers scores
)
