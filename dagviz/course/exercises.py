"""Random DAGs with pencil-friendly numbers. Links name them by seed, so what a seed gives must never change."""

import random
import string
from collections.abc import Iterator
from functools import lru_cache
from itertools import chain, permutations, product

import numpy as np

from dagviz.analysis.violations import violated
from dagviz.course.lessons.isotonic import SEARCHING, splitting_rule
from dagviz.course.sandbox import typed_case
from dagviz.methods.variant import Variant
from dagviz.model.arrays import Floats
from dagviz.story.steps import steps
from dagviz.story.timeline import timeline
from dagviz.story.trace import Case, Trace

LAST_SEED = 999_999
METHODS = ("htd", "tpr", "iso-tpr")
SIZE = 6
TASK = (
    "Press Play. The player stops before each step, and asks for a number. "
    "Work it out from the pseudocode beside the graph, and answer to two decimals."
)


def random_graphs(seed: int, size: int) -> Iterator[tuple[str, dict[str, float]]]:
    """Yield edges as the sandbox takes them, and scores."""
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
        yield "\n".join(edges), scores | {"root": 0.9}


def task(method: str) -> str:
    """Return an exercise's instructions, as HTML."""
    fitting = f"<p>After the bottom-up pass:</p>{splitting_rule()}{SEARCHING}"
    return f"<p>{TASK}</p>{fitting if method == 'iso-tpr' else ''}"


def exercise(seed: int, method: str) -> Trace:
    return Trace.of(_exercise_case(seed), Variant(method))


@lru_cache(maxsize=64)
def _exercise_case(seed: int) -> Case:
    """The seed's first graph that gives each method work to do, and that can be worked with a pencil."""
    for graph in random_graphs(seed, SIZE):
        case = typed_case(*graph, f"exercise {seed}")
        traces = (Trace.of(case, Variant(method)) for method in METHODS)
        if _instructive(case) and all(trace.changed.sum() >= 3 and _by_pencil(trace) for trace in traces):
            return case
    raise AssertionError("the graphs never end")


def _instructive(case: Case) -> bool:
    graph = case.graph
    has_two_parents = len(graph.parents.nodes) >= len(graph)
    return bool(has_two_parents and graph.level.max() in (3, 4) and violated(case.flat(), graph).sum() >= 2)


def _in_twentieths(scores: Floats) -> bool:
    return bool(np.allclose(scores * 20, (scores * 20).round(), rtol=0, atol=1e-9))


def _by_pencil(trace: Trace) -> bool:
    """Return whether every score has two decimals, and no partial fit splits a pool.

    This picks a seed's graph, so it must not change.
    """
    if not (_in_twentieths(trace.up) and _in_twentieths(trace.final)):
        return False
    levels = [np.flatnonzero(trace.level == level).tolist() for level in range(trace.level.max() + 1)]
    for order in product(*map(permutations, levels)) if trace.variant.isotonic else ():
        nodes = list(chain(*order))
        tied = np.zeros(len(trace.graph.parents.nodes), np.bool_)
        moments = timeline([trace], nodes, by_term=True)
        for moment, (step, _) in zip(moments, steps(trace, moments, nodes), strict=True):
            now = np.isin(np.arange(len(tied)), [edge for edge, state in step.lit.items() if state == "pooled"])
            if moment.phase == "down" and (np.any(tied & ~now) or not _in_twentieths(step.scores)):
                return False
            tied = now
    return True
