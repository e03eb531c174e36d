"""The arithmetic behind one term's score, and what the methods share in writing it out.

It names the inputs; the result is always the engine's.
"""

from __future__ import annotations

from collections.abc import Sequence
from typing import TYPE_CHECKING, NamedTuple

import numpy as np

from dagviz.methods.wording import joined_numbers, listing, number
from dagviz.model.arrays import Flags, Floats, Indices

if TYPE_CHECKING:
    from dagviz.story.trace import Trace

SPELLED_OUT = 4  # more inputs than this appear in a formula as their total
NONE: Indices = np.empty(0, np.int32)


class Working(NamedTuple):
    node: int
    formula: str  # such as "min(0.90, 0.30) = 0.30", whose left side the tests evaluate; empty if the score is kept
    note: str  # completes a sentence that begins with the term's name
    inputs: Indices = NONE  # the terms whose scores went in
    values: Sequence[str] = ()  # and what each gave


def names_of(trace: Trace, nodes: Indices) -> str:
    return listing([trace.case.mention(node) for node in nodes.tolist()])


def highest_first(nodes: Indices, scores: Floats) -> Indices:
    return nodes[np.argsort(-scores[nodes], kind="stable")]


def total_of(values: Floats) -> str:
    return joined_numbers(values.tolist(), " + ") if len(values) <= SPELLED_OUT else number(float(values.sum()))


def numbers(values: Floats, *rivals: float) -> list[str]:
    return [number(value, *rivals) for value in values.tolist()]


def at_the_top(trace: Trace, i: int) -> Working:
    """Return what a downward pass says of a term without parents."""
    where = "is the root" if trace.level[i] == 0 else "has only the added root above it"
    return Working(i, "", f"{where}, and keeps {number(trace.own[i], *trace.rivals(i))}")


def moved_by_descendants(trace: Trace, work: Working, score: str) -> tuple[str, int]:
    """Return an upward pass's reason, from a sum whose inputs are highest first.

    Under a threshold, a positive child can be lower than its parent, and pull it down.
    """
    raised = trace.up[work.node] > trace.flat[work.node]
    cause = int(work.inputs[0 if raised else -1])
    # A filled-in term only passes a score on, so name the term that was given it.
    while not trace.graph.scored[cause] and len(children := trace.graph.children.of(cause)):
        cause = int(children[trace.up[children].argmax()])
    by = "by its descendants, most by" if len(work.inputs) > 1 else "by its descendant"
    return f"{'raised' if raised else 'lowered'} to {score} {by}", cause


def edges_within(trace: Trace, nodes: Indices, drawn: Flags) -> list[int]:
    parents, children = trace.graph.edges
    inside = np.zeros_like(drawn)
    inside[nodes] = drawn[nodes]
    edges: list[int] = np.flatnonzero(inside[parents] & inside[children]).tolist()
    return edges


def carrying_edges(trace: Trace, work: Working, drawn: Flags) -> list[int]:
    """Return the drawn edges along which a sum's inputs reach its term."""
    i, inputs = work.node, work.inputs[drawn[work.inputs]].tolist()
    if not inputs:
        return []
    if np.isin(work.inputs, trace.graph.children.of(i)).all():
        return [edge for edge in trace.graph.child_edges.of(i).tolist() if trace.graph.edges[1][edge] in inputs]
    return _edges_between(trace, inputs, [i], drawn) if inputs[0] < i else _edges_between(trace, [i], inputs, drawn)


def _edges_between(trace: Trace, upper: Sequence[int], lower: Sequence[int], drawn: Flags) -> list[int]:
    """The drawn edges on any path that climbs from one of `lower` to one of `upper`."""
    parents, children = trace.graph.edges
    edges = np.flatnonzero(drawn[children])
    triples = list(zip(edges.tolist(), parents[edges].tolist(), children[edges].tolist(), strict=True))
    below, above = set(upper), set(lower)
    for _, parent, child in triples:
        if parent in below:
            below.add(child)
    for _, parent, child in reversed(triples):
        if child in above:
            above.add(parent)
    return [edge for edge, parent, child in triples if parent in below and child in above]
