"""Correcting many targets: in batches that fit the cache, on all cores."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from dagviz.methods.passes import completed, downward_pass, upward_pass
from dagviz.methods.subgraph import Subgraph
from dagviz.methods.variant import Variant
from dagviz.model.arrays import Matrix, OutMatrix, offsets_of
from dagviz.model.parallel import in_parallel
from dagviz.model.scores import Scores

BATCH_SIZE = 150_000  # scores


class Batch(NamedTuple):
    """Some targets' scores on their subgraph.

    Targets that score the same terms share one part and have a row each. Other targets have
    a part each, side by side in a single row.
    """

    graph: Subgraph
    given: Matrix
    targets: range

    def target_of(self, rows: np.ndarray, nodes: np.ndarray) -> np.ndarray:
        parts = np.searchsorted(self.graph.parts, nodes, "right") - 1
        targets: np.ndarray = self.targets.start + rows + parts
        return targets


def batches(scores: Scores) -> Iterator[Batch]:
    if scores.matrix is not None:
        terms, matrix = scores.matrix
        graph = Subgraph.above(scores.ontology, terms)
        for rows in row_ranges(len(matrix), len(graph)):
            yield Batch(graph, matrix[rows.start : rows.stop], rows)
        return
    first = 0
    # Smaller batches, because ancestors can outnumber sparse scores many times over.
    for chunk in scores.chunks(BATCH_SIZE // 4):
        graph = Subgraph.above(scores.ontology, chunk.terms, chunk.start)
        yield Batch(graph, chunk.values[np.newaxis], range(first, first + len(chunk.targets)))
        first += len(chunk.targets)


def row_ranges(count: int, width: int) -> list[range]:
    step = max(1, BATCH_SIZE // max(1, width))
    return [range(first, min(first + step, count)) for first in range(0, count, step)]


def corrected(given: Matrix, graph: Subgraph, variant: Variant, out: OutMatrix | None = None) -> Matrix:
    scores = completed(given, graph, variant.missing, out)
    upward_pass(scores, graph, variant)
    downward_pass(scores, graph, variant)
    return scores


def correct_scores(scores: Scores, variant: Variant) -> Scores:
    """The corrected score of every scored term and its ancestors."""
    return _mapped(scores, lambda batch, out: corrected(batch.given, batch.graph, variant, out))


def complete_scores(scores: Scores, missing: str) -> Scores:
    """The flat score of every scored term and its ancestors."""
    return _mapped(scores, lambda batch, out: completed(batch.given, batch.graph, missing, out))


def _mapped(scores: Scores, passes: Callable[[Batch, OutMatrix | None], Matrix]) -> Scores:
    if not len(scores.values):
        return scores
    if scores.matrix is None:
        pieces = in_parallel(lambda b: (np.diff(b.graph.parts), b.graph.terms, passes(b, None)[0]), batches(scores))
        return from_pieces(scores, list(pieces))
    work = list(batches(scores))
    graph, count = work[0].graph, len(scores.targets)
    out = np.empty((count, len(graph)))
    list(in_parallel(lambda batch: passes(batch, out[batch.targets.start : batch.targets.stop]), work))
    terms = scores.terms if len(graph) == len(graph.given) else np.tile(graph.terms, count)
    return replace(scores, start=np.arange(count + 1) * len(graph), terms=terms, values=out.ravel())


def from_pieces(scores: Scores, pieces: Sequence[tuple[np.ndarray, ...]]) -> Scores:
    """Each piece has the sizes of some targets, their terms and their values."""
    sizes, terms, values = (np.concatenate(column) for column in zip(*pieces, strict=True))
    return replace(scores, start=offsets_of(sizes), terms=terms, values=values)
