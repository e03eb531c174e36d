"""Where each term lies on the map. It depends on the flat scores alone, so it stays still across methods and steps."""

from itertools import pairwise
from typing import NamedTuple

import numpy as np

from dagviz.analysis.violations import gaps
from dagviz.model.arrays import Floats, Indices
from dagviz.story.trace import Case

NO_HOLDER = -1


class Icicle(NamedTuple):
    holder: Indices  # the parent that a term sits under
    left: Floats  # as shares of the map's width
    width: Floats
    level: Indices

    @property
    def levels(self) -> range:
        return range(int(self.level[0]), int(self.level[-1]) + 1)


def icicle(case: Case) -> Icicle:
    """A row per level. A term is as wide as its own interest, or as its children together if they need more.

    Children lie side by side under their holder, the widest first.
    """
    flat, level = case.flat(), case.graph.level
    holder, width = _parents_on_map(case, flat), _interest(case, flat)
    # Nodes are numbered level by level.
    top, *lower = (slice(*ends) for ends in pairwise([0, *np.flatnonzero(np.diff(level)) + 1, len(level)]))
    for row in reversed(lower):
        width = np.maximum(width, np.bincount(holder[row], width[row], len(width)))
    width /= width[top].sum()

    order = np.lexsort((-width, holder))
    before = np.cumsum(width[order]) - width[order]
    left = np.empty_like(width)
    left[order] = before - before[np.searchsorted(holder[order], holder[order])]
    for row in lower:
        left[row] += left[holder[row]]
    return Icicle(holder, left, width, level)


def _parents_on_map(case: Case, flat: Floats) -> Indices:
    """Return each term's best-scoring parent on the level just above. With longest-path levels, there always is one."""
    (parents, children), level = case.graph.edges, case.graph.level
    edges = np.flatnonzero(level[parents] == level[children] - 1)
    edges = edges[np.argsort(-flat[parents[edges]], kind="stable")]
    held, first = np.unique(children[edges], return_index=True)
    holder = np.full(len(flat), NO_HOLDER, np.int32)
    holder[held] = parents[edges[first]]
    return holder


def _interest(case: Case, flat: Floats) -> Floats:
    """Return the width that each term deserves. High scores and wide gaps earn more, and every term gets a little."""
    worst = np.zeros_like(flat)
    np.maximum.at(worst, case.graph.edges[1], gaps(flat, case.graph))
    return 0.4 * flat**2 + worst + 0.002
