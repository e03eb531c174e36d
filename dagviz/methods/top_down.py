"""The top-down pass: HTD, and the second half of TPR."""

from __future__ import annotations

from dagviz.methods.compiled import kernel
from dagviz.model.arrays import Indices, OutMatrix


@kernel()
def top_down(scores: OutMatrix, parents: Indices, children: Indices) -> None:
    """score[i] = min(score[i], its parents' results), in place.

    Edges come in the order of their children's levels, so a parent is final before it is read.
    """
    for row in range(len(scores)):
        score = scores[row]
        for e in range(len(parents)):
            score[children[e]] = min(score[children[e]], score[parents[e]])
