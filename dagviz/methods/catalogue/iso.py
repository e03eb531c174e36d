"""ISO: the scores nearest to the flat ones that obey the rule. ISO-TPR ends with the same fit."""

from __future__ import annotations

from typing import TYPE_CHECKING

import numpy as np

from dagviz.methods.isotonic import isotonic
from dagviz.methods.method import Line, Method, Pass
from dagviz.methods.subgraph import Links, joined_by
from dagviz.methods.wording import equals, number
from dagviz.methods.working import (
    SPELLED_OUT,
    Working,
    edges_within,
    names_of,
    numbers,
    total_of,
)
from dagviz.model.arrays import Flags, Floats, Offsets, OutMatrix
from dagviz.model.scores import STRICT

if TYPE_CHECKING:
    from dagviz.methods.subgraph import Subgraph
    from dagviz.methods.variant import Variant
    from dagviz.story.trace import Trace


class Fitting(Pass):
    """A deeper term can change any score above it, so this is no single sweep. story/steps.py shows it apart."""

    title = "Isotonic fit"

    def run(self, scores: OutMatrix, graph: Subgraph, variant: Variant) -> None:
        isotonic(scores, graph)

    def rule(self, trace: Trace) -> str:
        if trace.flaw == "greedy":
            return "All terms that are in conflict are pooled at once"
        return "These are the nearest scores that obey the rule"

    def lines(self, trace: Trace) -> list[Line]:
        own = trace.before_coming_down
        if trace.splits:
            start = (
                "without the added root, each connected piece is a" if trace.has_added_root else "put all terms in one"
            )
            return [
                Line("join", 0, f"{start} block, at the mean of {own}"),
                Line("blocks", 0, "for each block, old or new:"),
                Line("search", 1, f"T ← the top part with the greatest Σ ({own} − mean)"),
                Line("pool", 1, "if that is not above 0:  final ← mean"),
                Line("split", 1, "else:  split T from the rest; each piece is a block, at its own mean"),
            ]
        if trace.flaw == "greedy":
            return [Line("down", 0, "pool all terms in conflict at their mean (wrong!)")]
        return [
            Line("down", 0, f"final ← the valid scores nearest to {own}:"),
            Line("pool", 1, f"terms that end with one score form a pool, at their mean {own}"),
        ]

    def working(self, trace: Trace, i: int) -> Working:
        return pool_mean(trace, i, trace.final, trace.pools)

    def reason(self, trace: Trace, i: int, score: str) -> tuple[str, int]:
        if trace.final[i] < trace.up[i]:
            ancestors = _tied(trace, i, trace.graph.parents)
            return f"lowered to {score} in a pool with its ancestor", min(ancestors, key=trace.up.item)
        descendants = _tied(trace, i, trace.graph.children)
        return f"raised to {score} in a pool with its descendant", max(descendants, key=trace.up.item)

    def explain(self, trace: Trace, i: int, drawn: Flags) -> tuple[list[tuple[str, Working]], list[int]]:
        work = self.working(trace, i)
        return [(self.title, work)], edges_within(trace, work.inputs, drawn)


def pools_of(trace: Trace, fit: Floats, inside: Flags) -> Offsets:
    """Return for each node the first node of its pool, or −1.

    A pool is connected terms of one score, some of which were moved to it. Only the terms `inside` have been fitted.
    """
    parents, children = trace.graph.edges
    tight = inside[children] & (np.abs(fit[parents] - fit[children]) <= STRICT)
    first = joined_by(len(fit), parents[tight], children[tight])
    return np.where(np.isin(first, first[inside & (np.abs(fit - trace.up) > STRICT)]), first, -1)


def pool_mean(trace: Trace, i: int, fit: Floats, pools: Offsets) -> Working:
    if pools[i] < 0:
        return Working(i, "", f"is pooled with no other term, and keeps {number(fit[i], *trace.rivals(i))}")
    pool = np.flatnonzero(pools == pools[i]).astype(np.int32)
    scores = trace.up[pool]
    total = f"({total_of(scores)})" if len(pool) <= SPELLED_OUT else total_of(scores)
    note = f"is pooled with {names_of(trace, pool[pool != i])}"
    return Working(i, f"{total} / {len(pool)} {equals(fit[i], *trace.rivals(i))}", note, pool, numbers(scores))


def _tied(trace: Trace, i: int, links: Links) -> list[int]:
    """The terms in one direction that end on the same score. Rounding can hide a tie, so the nearest always counts."""
    near = links.of(i)
    queue = [i, int(near[np.abs(trace.final[near] - trace.final[i]).argmin()])]
    seen = set(queue)
    for node in queue:
        for other in links.of(node).tolist():
            if other not in seen and abs(trace.final[other] - trace.final[i]) <= STRICT:
                seen.add(other)
                queue.append(other)
    return queue[1:]


METHOD = Method(
    key="iso",
    name="ISO",
    full_name="isotonic regression",
    does="finds the scores nearest to the flat ones that obey the rule",
    when="It is a baseline, and has nothing to do with the evidence code ISO.",
    down=Fitting(),
    place=4,
    can_exceed_highest=False,
)
