"""A variant's passes over a subgraph. Each row of a matrix is corrected by itself."""

import numpy as np

from dagviz.methods.baselines import conjunction, disjunction, maximum
from dagviz.methods.bottom_up import bottom_up
from dagviz.methods.isotonic import isotonic
from dagviz.methods.subgraph import Subgraph
from dagviz.methods.top_down import top_down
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


def first_pass(scores: OutMatrix, graph: Subgraph, variant: Variant) -> None:
    """From flat to bottom-up scores, in place. Only TPR and ISO-TPR have this pass."""
    if variant.bottom_up:
        bottom_up(scores, graph, variant)


def last_pass(scores: OutMatrix, graph: Subgraph, variant: Variant) -> None:
    """From there to scores that obey the rule exactly, in place."""
    if variant.isotonic:
        isotonic(scores, graph)
        return
    if variant.method == "and":
        conjunction(scores, *graph.ancestors)
    elif variant.method == "or":
        disjunction(scores, *graph.descendants)
    elif variant.method not in ("htd", "tpr", "max"):
        raise NotImplementedError(f"The method {variant.method} has no last pass.")
    # After And and Or this mends only rounding.
    enforce = maximum if variant.method in ("max", "or") else top_down
    enforce(scores, *graph.edges)
