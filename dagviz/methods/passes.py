"""A variant's passes over a subgraph. Each row of a matrix is corrected by itself."""

import numpy as np

from dagviz.methods.catalogue.maximum import maximum
from dagviz.methods.subgraph import Subgraph
from dagviz.methods.variant import Variant
from dagviz.model.arrays import Matrix, OutMatrix


def completed(given: Matrix, graph: Subgraph, missing: str, out: OutMatrix | None = None) -> Matrix:
    """The flat score of every node: as given, 1 at an unscored root, else by the `missing` rule."""
    flat = np.empty((len(given), len(graph))) if out is None else out
    if len(graph.given) == len(graph):
        flat[:] = given
        return flat
    flat[:] = 0
    flat[:, graph.given] = given
    if missing == "fill" and graph.level[~graph.scored].any():
        maximum(flat, *graph.edges)
        flat[:, graph.given] = given
    flat[:, (graph.level == 0) & ~graph.scored] = 1
    return flat


def upward_pass(scores: OutMatrix, graph: Subgraph, variant: Variant) -> None:
    """From flat to bottom-up scores, in place, if the method has an upward pass."""
    if up := variant.description.up:
        up.run(scores, graph, variant)


def downward_pass(scores: OutMatrix, graph: Subgraph, variant: Variant) -> None:
    """From there to the result, in place, if it has a downward pass."""
    if down := variant.description.down:
        down.run(scores, graph, variant)
