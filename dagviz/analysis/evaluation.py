"""How well scores predict known annotations: CAFA's Fmax and Smin, and term-centric AUPRC and AUROC."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np
import pandas as pd

from dagviz.methods.labels import labels_for, unmatched_rows
from dagviz.methods.plan import result_terms
from dagviz.methods.thresholds import by_term
from dagviz.model.arrays import Flags, Floats, Indices, Matrix
from dagviz.model.errors import DagvizError, quoted
from dagviz.model.scores import STRICT, Scores

STEPS = 100
THRESHOLDS = np.arange(1, STEPS + 1) / STEPS
COLUMNS = (
    "fmax",
    "threshold",
    "precision",
    "recall",
    "coverage",
    "smin",
    "auprc",
    "auroc",
    "targets",
    "terms",
)
TARGET_SETS = ("annotated", "scored")
RESAMPLES = 1000


class Curves(NamedTuple):
    """For each target (row) and threshold (column), all that the target-centric measures average."""

    precision: Matrix  # 0 where nothing is called
    recall: Matrix
    covered: Matrix
    missed: Matrix  # information, in bits
    mistaken: Matrix

    def take(self, rows: Flags) -> Curves:
        return Curves(*(matrix[rows] for matrix in self))

    def precision_recall(self, weights: Matrix | None = None) -> tuple[Matrix, Matrix]:
        """Precision is averaged over the targets with a call, recall over all. Each row of weights is a resample."""
        weights = np.ones((1, len(self.recall))) if weights is None else weights
        precision = _ratio(weights @ self.precision, weights @ self.covered)
        return precision, _ratio(weights @ self.recall, weights.sum(axis=1, keepdims=True))

    def f_scores(self, weights: Matrix | None = None) -> Matrix:
        precision, recall = self.precision_recall(weights)
        return _ratio(2 * precision * recall, precision + recall)

    @property
    def fmax(self) -> float:
        return float(self.f_scores().max())

    def summary(self) -> dict[str, float]:
        best = int(self.f_scores()[0].argmax())
        precision, recall = (float(curve[0, best]) for curve in self.precision_recall())
        smin = np.hypot(self.missed.mean(axis=0), self.mistaken.mean(axis=0)).min()
        values = self.fmax, THRESHOLDS[best], precision, recall, self.covered[:, best].mean(), smin
        return dict(zip(COLUMNS, map(float, values), strict=False)) | {"targets": len(self.recall)}


def _ratio(above: Matrix, below: Matrix) -> Matrix:
    return np.asarray(np.divide(above, below, out=np.zeros(above.shape), where=below > 0))


@dataclass(frozen=True, eq=False)
class Benchmark:
    """The annotations of one DAG, for the targets that have more than its root."""

    dag: int
    rows: Indices  # of the scores
    labels: Scores  # a row for each of those, without the root
    unscored: Scores  # annotated targets that the scores lack, and that count as wholly missed
    information: Floats

    @cached_property
    def judged(self) -> Flags:
        ontology = self.labels.ontology
        return np.asarray((ontology.dag == self.dag) & (ontology.level > 0))

    def scores_of(self, scores: Scores) -> Scores:
        ours = scores.take(self.rows.astype(np.int64))
        return ours.where(self.judged[ours.terms])

    def curves(self, scores: Scores) -> Curves:
        """`scores` come from `scores_of`."""
        found = np.nan_to_num(scores.at(self.labels.rows, self.labels.terms))
        called, called_bits = self._above(scores, scores.values)
        hits, hit_bits = self._above(self.labels, found)
        true, true_bits = self._above(self.labels, self.labels.values)
        ours = Curves(
            _ratio(hits, called),
            hits / true,
            called.clip(max=1),
            true_bits - hit_bits,
            called_bits - hit_bits,
        )
        lost = self._above(self.unscored, self.unscored.values)[1]
        theirs = Curves(0 * lost, 0 * lost, 0 * lost, lost, 0 * lost)
        return Curves(*(np.vstack(pair) for pair in zip(ours, theirs, strict=True)))

    def _above(self, entries: Scores, values: Floats) -> tuple[Matrix, Matrix]:
        """How many of each target's entries reach each threshold, and how much information they hold."""
        bins = entries.rows.astype(np.int64) * (STEPS + 1) + ((values + STRICT) * STEPS).astype(np.int64)
        size = len(entries.targets) * (STEPS + 1)
        counts, bits = (
            np.bincount(bins, weights, size).reshape(-1, STEPS + 1)[:, :0:-1].cumsum(axis=1, dtype=np.float64)[:, ::-1]
            for weights in (None, self.information[entries.terms])
        )
        return counts, bits

    def areas(self, scores: Scores) -> dict[str, float]:
        """Means over the terms that a correction would hold, and that have both positives and negatives."""
        count, size = len(scores.targets) + len(self.unscored.targets), len(scores.ontology)
        unseen = np.bincount(self.unscored.terms, minlength=size)
        positives = np.bincount(self.labels.terms, minlength=size) + unseen
        wanted = np.isin(np.arange(size), result_terms(scores)) & self.judged & (positives > 0) & (positives < count)
        areas = [
            _areas(_padded(column, count), _padded(hits, positives[term]))
            for term, column, hits in by_term(scores, self.labels, wanted)
        ]
        auprc, auroc = np.mean(areas, axis=0) if areas else (np.nan, np.nan)
        return {"auprc": float(auprc), "auroc": float(auroc), "terms": len(areas)}


def _padded(values: Floats, size: int) -> Floats:
    return values if len(values) == size else np.concatenate([np.zeros(size - len(values)), values])


def _areas(scores: Floats, positives: Floats) -> tuple[float, float]:
    """Average precision, and the chance that a positive outscores a negative (ties count half). Both are sorted."""
    below, up_to = scores.searchsorted(positives, "left"), scores.searchsorted(positives, "right")
    count = len(positives)
    precision = (count - positives.searchsorted(positives, "left")) / (len(scores) - below)
    wins = (below.sum() + up_to.sum() - count * count) / 2
    return float(precision.sum()) / count, float(wins) / (count * (len(scores) - count))


def information_accretion(truth: Scores) -> Floats:
    """−log2 P(term | all its parents), counted in the annotations with one more target that has every term."""
    from scipy import sparse

    ontology, size = truth.ontology, len(truth.ontology)
    has = sparse.csr_array((np.ones(len(truth.terms), np.int32), truth.terms, truth.start), (len(truth.targets), size))
    edges = (np.ones(len(ontology.parents), np.int32), ontology.parents, ontology.parent_start)
    is_parent, needed = sparse.csr_array(edges, (size, size)).T.tocsr(), np.diff(ontology.parent_start)
    eligible = np.where(needed == 0, len(truth.targets), 0)
    for first in range(0, len(truth.targets), 2000):
        parents_had = has[first : first + 2000] @ is_parent
        eligible += np.bincount(parents_had.indices[parents_had.data == needed[parents_had.indices]], minlength=size)
    return np.asarray(-np.log2((np.bincount(truth.terms, minlength=size) + 1) / (eligible + 1)))


def benchmarks(scores: Scores, truth: Scores, targets: str = "annotated") -> Iterator[tuple[str, Benchmark]]:
    """One for each DAG that has both scores and annotations."""
    if targets not in TARGET_SETS:
        raise DagvizError(f"targets must be one of {quoted(TARGET_SETS)}, not {targets!r}.")
    ontology, information = scores.ontology, information_accretion(truth)
    labels = labels_for(scores, truth)
    others = truth.take(unmatched_rows(scores, truth) if targets == "annotated" else [])
    scored_dags = set(ontology.dag[result_terms(scores)].tolist())
    for dag, name in enumerate(ontology.dag_names):
        judged = (ontology.dag == dag) & (ontology.level > 0)
        (rows, ours), (_, theirs) = (_with_any(each.where(judged[each.terms])) for each in (labels, others))
        if dag in scored_dags and len(rows) + len(theirs.targets):
            yield name, Benchmark(dag, rows, ours, theirs, information)


def _with_any(labels: Scores) -> tuple[Indices, Scores]:
    rows = np.flatnonzero(np.diff(labels.start))
    return rows.astype(np.int32), labels.take(rows)


def evaluation_table(scores: Scores, truth: Scores, targets: str = "annotated") -> pd.DataFrame:
    rows = {}
    for name, benchmark in benchmarks(scores, truth, targets):
        ours = benchmark.scores_of(scores)
        rows[name] = benchmark.curves(ours).summary() | benchmark.areas(ours)
    if not rows:
        raise DagvizError(
            f"No DAG has both scores in {scores.source} and annotations below its root in {truth.source}."
        )
    return pd.DataFrame.from_dict(rows, orient="index")[list(COLUMNS)].rename_axis("aspect")


def gain_interval(curves: Curves, baseline: Curves, seed: int = 0) -> tuple[float, float]:
    """A 95% interval for the difference in Fmax, from resamples of the targets that both sides share."""
    count, random = len(curves.recall), np.random.default_rng(seed)
    gains = []
    for _ in range(RESAMPLES // 100):
        weights = random.multinomial(count, np.full(count, 1 / count), 100).astype(np.float64)
        gains.append(curves.f_scores(weights).max(axis=1) - baseline.f_scores(weights).max(axis=1))
    low, high = np.percentile(gains, [2.5, 97.5])
    return float(low), float(high)
