"""Calls: the terms that the predictor scored, at or above a cut-off. A filled-in ancestor is never one."""

from collections.abc import Mapping, Sequence
from numbers import Real
from typing import Any

import numpy as np

from dagviz.methods.catalogue.maximum import maximum
from dagviz.methods.subgraph import Subgraph
from dagviz.model.arrays import Flags, Floats, Matrix, widened
from dagviz.model.errors import DagvizError, quoted
from dagviz.model.scores import STRICT

CUTOFF = 0.5
NOTHING = -1.0  # below every cut-off


def check_cutoff(cutoff: object) -> float:
    if isinstance(cutoff, bool) or not isinstance(cutoff, Real) or not 0 <= float(cutoff) <= 1:
        raise DagvizError(f"cutoff must be a number from 0 to 1, not {cutoff!r}.")
    return float(widened(cutoff))


def cutoffs_of(names: Sequence[str], own: Mapping[Any, object], usual: object = CUTOFF) -> list[float]:
    """Return each predictor's cut-off. Those without one of their own have the usual one."""
    cutoffs = dict.fromkeys(names, check_cutoff(usual))
    for name, cutoff in own.items():
        if str(name) not in cutoffs:
            known = f"They are {quoted(names)}." if any(names) else "There is only one, so give a number."
            raise DagvizError(f"There is a cut-off for {quoted([str(name)])}, but no predictor of that name. {known}")
        cutoffs[str(name)] = check_cutoff(cutoff)
    return list(cutoffs.values())


def is_called(scores: Floats | Matrix, cutoff: float | Floats) -> Flags:
    return scores >= cutoff - STRICT


def specific_range(scores: Matrix, graph: Subgraph) -> tuple[Matrix, Matrix]:
    """A term is a most specific call at each cut-off above the first, its best scored descendant, up to the second."""
    own = np.ascontiguousarray(np.where(graph.scored, scores, NOTHING))
    best, below = own.copy(), np.full(own.shape, NOTHING)
    parents, children = graph.edges
    maximum(best, parents, children)
    for row in range(len(own)):
        np.maximum.at(below[row], parents, best[row, children])
    return below, own


def most_specific(scores: Floats, graph: Subgraph, cutoff: float) -> Flags:
    """The calls with no call below them."""
    below, own = specific_range(scores[np.newaxis], graph)
    return is_called(own[0], cutoff) & ~is_called(below[0], cutoff)
