"""A whole file at a glance: which targets and edges break the rule, and what a correction changes."""

from typing import NamedTuple

import numpy as np
import pandas as pd

from dagviz.analysis.calls import specific_range
from dagviz.analysis.violations import violation_batches
from dagviz.methods.engine import batches
from dagviz.methods.folds import VariantByTarget
from dagviz.methods.passes import completed
from dagviz.model.arrays import Floats, Matrix, Offsets
from dagviz.model.scores import STRICT, Scores

CUTOFF_STEPS = 100


class Census(NamedTuple):
    """The violations of the flat scores."""

    violations: Offsets  # per target
    worst: Floats
    edge_count: Offsets  # per edge of the ontology
    edge_gap: Floats  # summed


class Changes(NamedTuple):
    """Per target. Most specific calls are counted for every cut-off at once, so moving it corrects nothing again."""

    distance: Floats
    gained: np.ndarray  # targets × cut-offs
    lost: np.ndarray


def census(flat: Scores, missing: str, least_gap: float = 0.0) -> Census:
    ontology, targets = flat.ontology, len(flat.targets)
    edges = ontology.edge_children.astype(np.int64) * len(ontology) + ontology.parents
    total = Census(np.zeros(targets, np.int64), np.zeros(targets), np.zeros(len(edges), np.int64), np.zeros(len(edges)))
    for batch in violation_batches(flat, missing):
        wide = batch.gap >= least_gap - STRICT
        target, parent, child, gap = batch.target[wide], batch.parent[wide], batch.child[wide], batch.gap[wide]
        edge = np.searchsorted(edges, child.astype(np.int64) * len(ontology) + parent)
        np.add.at(total.violations, target, 1)
        np.maximum.at(total.worst, target, gap)
        np.add.at(total.edge_count, edge, 1)
        np.add.at(total.edge_gap, edge, gap)
    return total


def changes(flat: Scores, by_target: VariantByTarget) -> Changes:
    parts = []
    for chunk, fixed in by_target.pieces(flat):
        for batch in batches(chunk):
            graph, count = batch.graph, len(batch.targets)
            before = completed(batch.given, graph, by_target.variants[0].missing)
            entries = slice(fixed.start[batch.targets.start], fixed.start[batch.targets.stop])
            after, rows = fixed.values[entries].reshape(before.shape), fixed.rows[entries] - batch.targets.start
            distance = np.sqrt(np.bincount(rows, (after - before).ravel() ** 2, count))
            (old_below, old), (new_below, new) = (
                map(_cutoffs, specific_range(each, graph)) for each in (before, after)
            )
            gained = _runs(rows, np.maximum(old, new_below), new, count)
            parts.append((distance, gained, _runs(rows, np.maximum(new, old_below), old, count)))
    return Changes(*(np.concatenate(column) for column in zip(*parts, strict=True)))


def _cutoffs(scores: Matrix) -> Offsets:
    """How many of the cut-offs each score reaches."""
    return (np.floor((scores.ravel() + STRICT) * CUTOFF_STEPS).astype(np.int64) + 1).clip(0)


def _runs(rows: np.ndarray, first: np.ndarray, end: np.ndarray, count: int) -> np.ndarray:
    """How many of each target's runs first ≤ k < end cover each k."""
    width, real = CUTOFF_STEPS + 2, first < end
    starts, ends = (np.bincount(rows[real] * width + k[real], minlength=count * width) for k in (first, end))
    return (starts - ends).reshape(count, width).cumsum(axis=1, dtype=np.int32)


def target_table(flat: Scores, counts: Census, changed: Changes, cutoff: float) -> pd.DataFrame:
    column = round(cutoff * CUTOFF_STEPS)
    before = {"target": flat.targets, "violations": counts.violations, "worst gap": counts.worst}
    calls = {"calls gained": changed.gained[:, column], "calls lost": changed.lost[:, column]}
    return pd.DataFrame({**before, "moved": changed.distance, **calls})


def edge_table(flat: Scores, counts: Census, count: int) -> pd.DataFrame:
    """The edges that are violated in the most targets."""
    ontology = flat.ontology
    edges = np.lexsort((-counts.edge_gap, -counts.edge_count))[: min(count, np.count_nonzero(counts.edge_count))]
    ends = {"child": ontology.edge_children[edges], "parent": ontology.parents[edges]}
    ids = {end: [ontology.ids[term] for term in terms] for end, terms in ends.items()}
    names = {f"{end} name": [ontology.labels[term] for term in terms] for end, terms in ends.items()}
    sizes = {"targets": counts.edge_count[edges], "mean gap": counts.edge_gap[edges] / counts.edge_count[edges]}
    return pd.DataFrame(ids | names | sizes)
