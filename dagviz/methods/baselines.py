"""Max, And and Or (Obozinski et al. 2008). Each works in place."""

from __future__ import annotations

from dagviz.methods.compiled import kernel
from dagviz.model.arrays import Indices, Offsets, OutMatrix


@kernel()
def maximum(scores: OutMatrix, parents: Indices, children: Indices) -> None:
    """The greatest score over a term and its descendants."""
    for row in range(len(scores)):
        score = scores[row]
        for e in range(len(parents) - 1, -1, -1):
            score[parents[e]] = max(score[parents[e]], score[children[e]])


@kernel(cost=10)
def conjunction(scores: OutMatrix, start: Offsets, ancestors: Indices) -> None:
    """The product over a term and its ancestors. Deepest first, so that those are still flat."""
    for row in range(len(scores)):
        score = scores[row]
        for i in range(len(score) - 1, -1, -1):
            product = score[i]
            for k in range(start[i], start[i + 1]):
                product *= score[ancestors[k]]
            score[i] = product


@kernel(cost=10)
def disjunction(scores: OutMatrix, start: Offsets, descendants: Indices) -> None:
    """1 − Π(1 − score) over a term and its descendants, summed so that tiny scores keep their digits."""
    for row in range(len(scores)):
        score = scores[row]
        for i in range(len(score)):
            either = score[i]
            for k in range(start[i], start[i + 1]):
                either += score[descendants[k]] * (1 - either)
            score[i] = either
