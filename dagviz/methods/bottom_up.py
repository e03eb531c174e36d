"""TPR's bottom-up pass: positive children, or descendants, lift a term's score."""

from __future__ import annotations

from typing import TYPE_CHECKING

import numpy as np

from dagviz.methods.compiled import helper, kernel
from dagviz.methods.subgraph import Links, Subgraph
from dagviz.model.arrays import Flags, Floats, Indices, Offsets, OutMatrix
from dagviz.model.scores import STRICT

if TYPE_CHECKING:
    from dagviz.methods.variant import Variant

UNSET = -1.0


@helper
def is_positive(up: float, bar: float) -> bool:
    """`bar` is the candidate's threshold or, threshold-free, the flat score of the term above."""
    return up - bar > STRICT


@helper
def plain(flat: float, total: float, count: float) -> float:
    return (flat + total) / (1 + count)


@helper
def weighted(flat: float, total: float, count: float, w: float) -> float:
    return w * flat + (1 - w) * total / count


@helper
def decay(distance: int, farthest: int) -> float:
    return (farthest - distance + 1) / farthest


def candidates(graph: Subgraph, variant: Variant) -> Links:
    return graph.children if variant.evidence == "children" else graph.descendants


def reached(graph: Subgraph, variant: Variant) -> Flags:
    """The terms that the pass may change: the root only on request, and only if it was scored."""
    return (graph.level > 0) | (graph.scored & variant.update_root)


def bottom_up(scores: OutMatrix, graph: Subgraph, variant: Variant) -> None:
    """Replace flat scores by bottom-up scores."""
    start, nodes = candidates(graph, variant)
    order = np.flatnonzero(reached(graph, variant) & (start[1:] > start[:-1]))[::-1].astype(np.int32)
    _bottom_up(
        scores,
        order,
        start,
        nodes,
        graph.children.start,
        graph.level,
        variant.thresholds_of(graph.terms),
        UNSET if variant.weight is None else variant.weight,
        UNSET if variant.tau is None else variant.tau,
        variant.evidence == "decay",
    )


@helper
def _positives(up: Floats, flat: float, t: Floats, nodes: Indices, first: int, last: int) -> tuple[float, float]:
    """The sum and the number of the positive scores among nodes[first:last]."""
    total, count = 0.0, 0.0
    for k in range(first, last):
        j = nodes[k]
        # Multiplying is quicker than a branch that cannot be predicted.
        u = 1.0 * is_positive(up[j], t[j] if len(t) else flat)
        total += u * up[j]
        count += u
    return total, count


@helper
def _decayed(
    up: Floats, i: int, t: Floats, nodes: Indices, first: int, last: int, level: Indices
) -> tuple[float, float]:
    """Σ u·up and Σ u over the positive descendants of term i."""
    farthest = 1
    for k in range(first, last):
        j = nodes[k]
        farthest = max(farthest, (level[j] - level[i]) * is_positive(up[j], t[j] if len(t) else up[i]))
    total, count = 0.0, 0.0
    for k in range(first, last):
        j = nodes[k]
        u = decay(level[j] - level[i], farthest) * is_positive(up[j], t[j] if len(t) else up[i])
        total += u * up[j]
        count += u
    return total, count


@kernel(cost=10)
def _bottom_up(
    scores: OutMatrix,
    order: Indices,
    start: Offsets,
    nodes: Indices,
    child_start: Offsets,
    level: Indices,
    t: Floats,
    w: float,
    tau: float,
    decays: bool,
) -> None:
    for row in range(len(scores)):
        up = scores[row]
        for i in order:
            flat, first, last = up[i], start[i], start[i + 1]
            if tau != UNSET:
                split = first + child_start[i + 1] - child_start[i]
                near, near_count = _positives(up, flat, t, nodes, first, split)
                far, far_count = _positives(up, flat, t, nodes, split, last)
                count = near_count + far_count
                new = tau * plain(flat, near, near_count) + (1 - tau) * plain(flat, far, far_count)
            else:
                if decays:
                    total, count = _decayed(up, i, t, nodes, first, last, level)
                else:
                    total, count = _positives(up, flat, t, nodes, first, last)
                new = weighted(flat, total, count, w) if w != UNSET and count else plain(flat, total, count)
            up[i] = min(new, 1.0) if count else flat
