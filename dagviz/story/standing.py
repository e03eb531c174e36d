"""How each edge and each term stands with the true path rule, at one step."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from dagviz.analysis.violations import gaps
from dagviz.methods.subgraph import Subgraph
from dagviz.model.arrays import Floats
from dagviz.model.scores import STRICT

# From the least urgent to the most. Enforced: violated at an earlier step, and not now. Created: a pass caused it.
RULES = ("", "enforced", "violated created", "violated")
OBEYED, ENFORCED, CREATED, VIOLATED = range(4)
NOTABLE = 0.05  # a wider gap is always marked on the map; a narrower one may fade


class Standing(NamedTuple):
    edges: NDArray[np.uint8]  # places in RULES
    terms: NDArray[np.uint8]  # the most urgent among a term's edges to its parents
    gap: Floats  # by how much a term outscores a parent; once enforced, the most by which it did

    @property
    def violations(self) -> int:
        return int((self.edges >= CREATED).sum())


class Record:
    """Remembers what was violated, as the steps go by."""

    def __init__(self, graph: Subgraph, flat: Floats) -> None:
        self.graph = graph
        self.at_first = gaps(flat, graph) > STRICT
        self.ever = np.zeros_like(self.at_first)
        self.widest = np.zeros(len(graph))

    def after(self, scores: Floats, is_fitting: bool = False) -> Standing:
        """While an isotonic fit is under way, any score may still change, so nothing counts as repaired."""
        gap, children = gaps(scores, self.graph), self.graph.edges[1]
        now = gap > STRICT
        self.ever |= now
        repaired = OBEYED if is_fitting else self.ever * ENFORCED
        edges = np.where(now, np.where(self.at_first, VIOLATED, CREATED), repaired).astype(np.uint8)
        terms, worst = np.zeros(len(scores), np.uint8), np.zeros(len(scores))
        np.maximum.at(terms, children, edges)
        np.maximum.at(worst, children[now], gap[now])
        self.widest = np.maximum(self.widest, worst)
        return Standing(edges, terms, np.where(terms == ENFORCED, self.widest, worst))
