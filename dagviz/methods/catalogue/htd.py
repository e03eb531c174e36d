"""HTD: each term is capped at its lowest parent. TPR ends with the same pass."""

from __future__ import annotations

from itertools import pairwise
from typing import TYPE_CHECKING

import numpy as np

from dagviz.methods.method import Line, Method, Pass
from dagviz.methods.top_down import top_down
from dagviz.methods.wording import joined_numbers, number
from dagviz.methods.working import (
    Working,
    at_the_top,
    numbers,
)
from dagviz.model.arrays import Flags, Floats, Indices, OutMatrix
from dagviz.model.scores import STRICT

if TYPE_CHECKING:
    from dagviz.methods.subgraph import Subgraph
    from dagviz.methods.variant import Variant
    from dagviz.story.trace import Trace


class Capping(Pass):
    title = "Top-down"

    def run(self, scores: OutMatrix, graph: Subgraph, variant: Variant) -> None:
        top_down(scores, *graph.edges)

    def rule(self, trace: Trace) -> str:
        if trace.flaw == "literal":
            return "Each term goes back to its flat score, capped at its lowest parent"
        return "Each term is capped at its lowest parent"

    def lines(self, trace: Trace) -> list[Line]:
        return [Line("down", 1, f"final[i] ← min({trace.before_coming_down}[i], final[parents])")]

    def working(self, trace: Trace, i: int) -> Working:
        own, parents, rivals = float(trace.own[i]), trace.graph.parents.of(i), trace.rivals(i)
        if not len(parents):
            return at_the_top(trace, i)
        # On true levels every parent is final by now; on shortest ones it may not be.
        seen = np.where(trace.level[parents] <= trace.level[i], trace.final[parents], trace.own[parents])
        note = f"is not above {'its parent' if len(parents) == 1 else 'any parent'}"
        if own - trace.final[i] > STRICT:
            note = f"is capped by {trace.case.mention(parents[seen.argmin()])}"
        formula = f"min({joined_numbers([own, *seen], ', ', *rivals)}) = {number(trace.final[i], *rivals)}"
        return Working(i, formula, note, parents, numbers(seen, *rivals))

    def reason(self, trace: Trace, i: int, score: str) -> tuple[str, int]:
        return f"capped at {score} by its ancestor", _cap_path(trace, i)[-1]

    def travelling(self, trace: Trace, work: Working, scores: Floats) -> tuple[Indices, Floats]:
        """Only the parent whose score it takes."""
        return work.inputs[np.abs(scores[work.inputs] - scores[work.node]) <= STRICT][:1], scores

    def explain(self, trace: Trace, i: int, drawn: Flags) -> tuple[list[tuple[str, Working]], list[int]]:
        """Follow a cap back to the ancestor that first set it."""
        sections, parents, path = [(self.title, self.working(trace, i))], trace.graph.parents, _cap_path(trace, i)
        edges = [
            int(parents.start[child]) + parents.of(child).tolist().index(parent) for child, parent in pairwise(path)
        ]
        if len(path) > 2:
            down = np.array(path[:0:-1], np.int32)
            note = f"was first set by its ancestor {trace.case.mention(path[-1])}, and came down this path"
            cap, owns = float(trace.final[down[0]]), trace.own[down[1:]].tolist()
            values = [number(cap, *owns)] + [f"capped from {number(own, cap)}" for own in owns]
            sections.append(("The cap", Working(i, "", note, down, values)))
        return sections, edges


def _cap_path(trace: Trace, i: int) -> list[int]:
    """Return the path from a term, along the lowest parents, to the first ancestor that was not capped itself."""
    path = [i]
    while trace.own.item(path[-1]) - trace.final.item(path[-1]) > STRICT and trace.flaw != "shortest":
        parents = trace.graph.parents.of(path[-1])
        path.append(min(parents.tolist(), key=trace.final.item))
    return path


METHOD = Method(
    key="htd",
    name="HTD",
    full_name="hierarchical top-down",
    does="lowers each term to its lowest parent",
    when="Choose it if you trust the general terms more than the specific ones.",
    down=Capping(),
    place=1,
    is_baseline=False,
    can_exceed_highest=False,
)
