"""The methods as one would first write them: a target at a time, over a networkx graph, or by a general solver."""

from __future__ import annotations

from collections.abc import Mapping, Sequence

import clarabel
import networkx as nx
import numpy as np
from scipy import sparse


def htd(graph: nx.DiGraph[str], order: Sequence[str], flat: Mapping[str, float]) -> dict[str, float]:
    final: dict[str, float] = {}
    for term in order:
        final[term] = min([flat[term], *(final[parent] for parent in graph.predecessors(term))])
    return final


def tpr(graph: nx.DiGraph[str], order: Sequence[str], flat: Mapping[str, float]) -> dict[str, float]:
    up = dict(flat)
    for term in reversed(order[1:]):
        positives = [up[child] for child in graph.successors(term) if up[child] - flat[term] > 1e-12]
        up[term] = (flat[term] + sum(positives)) / (1 + len(positives))
    return htd(graph, order, up)


class Solver:
    """Isotonic regression as a quadratic programme, at Clarabel's default settings."""

    def __init__(self, graph: nx.DiGraph[str], order: Sequence[str]) -> None:
        self.child_minus_parent = sparse.csc_matrix(nx.incidence_matrix(graph, list(order), oriented=True).T)
        self.settings = clarabel.DefaultSettings()
        self.settings.verbose = False

    def iso(self, flat: np.ndarray) -> np.ndarray:
        edges, terms = self.child_minus_parent.shape
        problem = sparse.identity(terms, format="csc"), -flat, self.child_minus_parent, np.zeros(edges)
        return np.array(clarabel.DefaultSolver(*problem, [clarabel.NonnegativeConeT(edges)], self.settings).solve().x)
