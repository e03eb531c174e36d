"""Random DAGs with pencil-friendly numbers. Links name them by seed, so what a seed gives must never change."""

import random
import string
from collections.abc import Iterator
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from dagviz.analysis.violations import violated
from dagviz.methods.variant import Variant
from dagviz.story.sandbox import typed_case
from dagviz.story.steps import steps
from dagviz.story.timeline import timeline
from dagviz.story.trace import Case, Trace

LAST_SEED = 999_999
METHODS = ("htd", "tpr", "iso-tpr")
SIZE = 6


class Graph(NamedTuple):
    edges: str
    scores: dict[str, float]


def random_graphs(seed: int, size: int) -> Iterator[Graph]:
    # Python promises the same sequence in every version for random() alone.
    chance = random.Random(seed).random
    names = ["root", *string.ascii_uppercase][:size]
    while True:
        edges = []
        for child in range(1, size):
            first = child - 1 - int(chance() * min(child, 2 + size // 4))
            second = 1 + int(chance() * (child - 1)) if child > 2 and chance() < 0.35 else first
            edges += [f"{names[parent]} > {names[child]}" for parent in sorted({first, second})]
        scores = {name: (1 + int(chance() * 9)) / 10 for name in names}
        yield Graph("\n".join(edges), scores | {"root": 0.9})


@lru_cache(maxsize=64)
def exercise(seed: int, method: str) -> Trace:
    """The seed's first graph on which every step comes out in two decimals, and the method has work to do."""
    for graph in random_graphs(seed, SIZE):
        trace = Trace.of(typed_case(*graph, f"exercise {seed}"), Variant(method))
        if _instructive(trace.case, trace) and _in_twentieths(trace):
            return trace
    raise AssertionError("the graphs never end")


def _instructive(case: Case, trace: Trace) -> bool:
    graph = case.graph
    has_two_parents = len(graph.parents.nodes) >= len(graph)
    branches = graph.level.max() in (3, 4)
    return bool(has_two_parents and branches and violated(trace.flat, graph).sum() >= 2 and trace.changed.sum() >= 3)


def _in_twentieths(trace: Trace) -> bool:
    nodes = list(range(len(trace.graph)))
    scores = np.array([step.scores for step in steps(trace, timeline([trace], nodes), nodes)]) * 20
    return bool(np.allclose(scores, scores.round(), rtol=0, atol=1e-9))
