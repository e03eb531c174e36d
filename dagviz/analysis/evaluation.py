"""Which targets and terms count when scores are judged against known annotations."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
import pandas as pd

from dagviz.analysis.curves import STEPS, Curves
from dagviz.analysis.information import information_accretion
from dagviz.methods.evidence import evidence_note
from dagviz.methods.folds import result_terms
from dagviz.methods.labels import TARGET_SETS, annotated_rows, matching_rows, unmatched_rows
from dagviz.model.arrays import Flags, Floats, Indices, Matrix
from dagviz.model.errors import DagvizError, SuggestedFix, check_choice
from dagviz.model.scores import STRICT, Scores


@dataclass(frozen=True, eq=False)
class Benchmark:
    """The annotations of one DAG, for the targets that have more than its root."""

    dag: int
    rows: Indices  # of the scores; −1 for a target that they lack, which counts as wholly missed
    known: Indices  # its row of the annotations
    labels: Scores  # a row for each target, without the root
    information: Floats

    @cached_property
    def judged(self) -> Flags:
        ontology = self.labels.ontology
        return np.asarray((ontology.dag == self.dag) & (ontology.level > 0))

    @cached_property
    def positives(self) -> np.ndarray:
        return np.bincount(self.labels.terms, minlength=len(self.labels.ontology))

    def scores_of(self, scores: Scores) -> Scores:
        """Return the scores of its targets in its DAG, with a row for each."""
        return scores.aligned(self.rows, self.labels.targets).in_dag(self.dag)

    def without_root(self, scores: Scores) -> Scores:
        return scores if (judged := self.judged[scores.terms]).all() else scores.where(judged)

    def curves(self, scores: Scores) -> Curves:
        """`scores` have a row for each of its targets."""
        scores = self.without_root(scores)
        hits = replace(self.labels, values=np.nan_to_num(scores.at(self.labels.rows, self.labels.terms)))
        counts, bits = zip(*map(self._above, (hits, scores, self.labels)), strict=True)
        return Curves(*counts, *bits)

    def _above(self, entries: Scores) -> tuple[Matrix, Matrix]:
        """How many of each target's entries reach each threshold, and how much information they hold."""
        bins = entries.rows.astype(np.int64) * (STEPS + 1) + ((entries.values + STRICT) * STEPS).astype(np.int64)
        size = len(entries.targets) * (STEPS + 1)
        counts, bits = (
            np.bincount(bins, weights, size).reshape(-1, STEPS + 1)[:, :0:-1].cumsum(axis=1, dtype=np.float64)[:, ::-1]
            for weights in (None, self.information[entries.terms])
        )
        return counts, bits

    def ranked_terms(self, scores: Scores) -> Indices:
        """Those that the areas average over: a correction would hold them, and they have positives and negatives."""
        terms = result_terms(scores)
        return terms[(self.positives[terms] > 0) & (self.positives[terms] < len(self.rows))]


def benchmarks(
    scores: Scores, truth: Scores, targets: str = "annotated", information: Floats | None = None
) -> Iterator[tuple[str, Benchmark]]:
    """One for each DAG that has both scores and annotations. Without `information`, it is counted in the latter."""
    ontology, bits = scores.ontology, information_accretion(truth) if information is None else information
    lacking = unmatched_rows(scores, truth).tolist() if targets == "annotated" else []
    known = np.array([*matching_rows(scores, truth), *lacking], np.int32)
    labels = truth.aligned(known, (*scores.targets, *(truth.targets[row] for row in lacking)))
    for dag in np.unique(ontology.dag[result_terms(scores)]).tolist():
        inside = labels.where(((ontology.dag == dag) & (ontology.level > 0))[labels.terms])
        if len(kept := np.flatnonzero(np.diff(inside.start))):
            rows = np.where(kept < len(scores.targets), kept, -1).astype(np.int32)
            yield ontology.dag_names[dag], Benchmark(dag, rows, known[kept], inside.take(kept), bits)


def targets_to_count(predictors: Iterable[Scores], truth: Scores, targets: str | None) -> str:
    """By default every annotated target counts. But if a predictor lacks most of them, the user must choose."""
    check_choice("targets", targets, TARGET_SETS)
    for flat in predictors if targets is None else ():
        annotated = annotated_rows(flat, truth)
        if 2 * (lacking := len(np.setdiff1d(annotated, matching_rows(flat, truth)))) > len(annotated):
            raise DagvizError(
                f"Of the {len(annotated):,} annotated targets in {truth.source}, {lacking:,} have no scores in "
                f"{flat.source}. Choose which targets count.",
                fixes=[
                    SuggestedFix("Only those that have scores", {"targets": "scored"}),
                    SuggestedFix("All, and those without scores as missed", {"targets": "annotated"}),
                ],
            )
    return targets or "annotated"


def what_counts(benchmark: Benchmark, judged: Mapping[str, Scores], targets: str) -> list[str]:
    """Say how many targets each of these has no scores for, and which evidence counts. They have a row per target."""
    sentences = ["Annotated targets without scores are left out."] if targets == "scored" else []
    for name, scores in judged.items():
        if count := int((np.diff(scores.start) == 0).sum()):
            where = f" in {name}" if len(judged) > 1 else ""
            have = f"has no scores{where}, and counts" if count == 1 else f"have no scores{where}, and count"
            sentences.append(f"{count:,} of the {len(benchmark.rows):,} {have} as missed.")
    return sentences + evidence_note(benchmark.labels)


def with_notes(table: pd.DataFrame, notes: Mapping[str, list[str]]) -> pd.DataFrame:
    """Let a table of measures say, for each aspect, what was counted."""
    table.attrs["notes"] = {aspect: " ".join(sentences) for aspect, sentences in notes.items() if sentences}
    return table
