"""Max: the greatest score over a term and its descendants (Obozinski et al. 2008)."""

from __future__ import annotations

from typing import TYPE_CHECKING

from dagviz.methods.compiled import kernel
from dagviz.methods.method import Line, Method, Pass
from dagviz.methods.wording import joined_numbers, number
from dagviz.methods.working import (
    SPELLED_OUT,
    Working,
    highest_first,
    names_of,
    numbers,
)
from dagviz.model.arrays import Indices, OutMatrix

if TYPE_CHECKING:
    from dagviz.methods.subgraph import Subgraph
    from dagviz.methods.variant import Variant
    from dagviz.story.trace import Trace


@kernel()
def maximum(scores: OutMatrix, parents: Indices, children: Indices) -> None:
    for row in range(len(scores)):
        score = scores[row]
        for e in range(len(parents) - 1, -1, -1):
            score[parents[e]] = max(score[parents[e]], score[children[e]])


class Maximum(Pass):
    title = "Bottom-up"

    def run(self, scores: OutMatrix, graph: Subgraph, variant: Variant) -> None:
        maximum(scores, *graph.edges)

    def rule(self, trace: Trace) -> str:
        return "Each term takes the highest score among itself and its descendants"

    def lines(self, trace: Trace) -> list[Line]:
        return [Line("up", 1, f"{trace.after_going_up}[i] ← max(flat[i], {trace.after_going_up}[children])")]

    def working(self, trace: Trace, i: int) -> Working:
        flat, children = float(trace.flat[i]), highest_first(trace.graph.children.of(i), trace.up)
        higher, rivals = children[trace.up[children] > flat], trace.rivals(i)
        if not len(higher):
            return Working(i, "", f"has no higher child, and keeps {number(flat, *rivals)}")
        inputs = joined_numbers([flat, *trace.up[higher[:SPELLED_OUT]]], ", ", *rivals)
        formula = f"max({inputs}) = {number(trace.up[i], *rivals)}"
        note = f"takes the score of {names_of(trace, higher[:1])}"
        return Working(i, formula, note, higher, numbers(trace.up[higher], *rivals))

    def reason(self, trace: Trace, i: int, score: str) -> tuple[str, int]:
        # A child may only have passed the score on, so name the term that was given it.
        cause = i
        while not trace.graph.scored[cause] or trace.flat[cause] < trace.up[cause]:
            children = trace.graph.children.of(cause)
            cause = int(children[trace.up[children].argmax()])
        return f"raised to {score} by its descendant", cause


METHOD = Method(
    key="max",
    name="Max",
    full_name="maximum",
    does="gives each term the highest score among itself and its descendants",
    when="It is the simplest repair, and so the baseline to beat.",
    up=Maximum(),
    place=5,
    can_exceed_highest=False,
)
