"""Edges that break the true path rule."""

from collections.abc import Iterator
from typing import TYPE_CHECKING, NamedTuple

import numpy as np

from dagviz.methods.engine import batches
from dagviz.methods.passes import completed
from dagviz.methods.subgraph import Subgraph
from dagviz.model.arrays import Flags, Floats, Indices, Matrix, Offsets
from dagviz.model.errors import plural
from dagviz.model.scores import STRICT, Scores

if TYPE_CHECKING:
    import pandas as pd


class Violations(NamedTuple):
    """Side by side: the row of the target, the two terms, and by how much the child is higher."""

    target: Indices
    parent: Indices
    child: Indices
    gap: Floats

    def to_frame(self, scores: Scores) -> "pd.DataFrame":
        """In the order of the targets, each one's widest gap first."""
        import pandas as pd

        ids, targets = pd.Index(scores.ontology.ids), pd.Index(scores.targets, dtype=str)
        named = {"target": targets[self.target], "parent": ids[self.parent], "child": ids[self.child], "gap": self.gap}
        return pd.DataFrame(named).take(np.lexsort((-self.gap, self.target))).reset_index(drop=True)


def gaps(scores: Floats | Matrix, graph: Subgraph) -> Floats:
    """Child minus parent, on each edge."""
    parents, children = graph.edges
    return np.asarray(scores[..., children] - scores[..., parents])


def violated(scores: Floats, graph: Subgraph) -> Flags:
    return gaps(scores, graph) > STRICT


def verdict(counts: Offsets, noun: str = "target") -> str:
    """One sentence on the numbers of violations per target."""
    if not counts.any():
        return "These scores already obey the true path rule."
    where = f", in {np.count_nonzero(counts):,} of {len(counts):,} {noun}s" if len(counts) > 1 else ""
    return f"{plural(int(counts.sum()), 'violation')} of the true path rule{where}."


def violation_batches(scores: Scores, missing: str) -> Iterator[Violations]:
    """The violations in the completed scores, which are what every method sees. A target lies in one batch."""
    for batch in batches(scores):
        graph = batch.graph
        gap = gaps(completed(batch.given, graph, missing), graph)
        rows, edges = np.nonzero(gap > STRICT)
        parents, children = (end[edges] for end in graph.edges)
        targets = batch.target_of(rows, children).astype(np.int32)
        yield Violations(targets, graph.terms[parents], graph.terms[children], gap[rows, edges])


def find_violations(scores: Scores, missing: str) -> Violations:
    nothing = np.empty(0, np.int32)
    pieces = [Violations(nothing, nothing, nothing, np.empty(0)), *violation_batches(scores, missing)]
    return Violations(*(np.concatenate(column) for column in zip(*pieces, strict=True)))


def count_violations(scores: Scores, missing: str) -> int:
    return sum(len(batch.gap) for batch in violation_batches(scores, missing))
