"""Which variant corrects which targets. Thresholds are never fitted on the targets that they are applied to."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import lru_cache

import numpy as np

from dagviz.methods import thresholds
from dagviz.methods.engine import correct_scores, from_pieces
from dagviz.methods.labels import matching_rows
from dagviz.methods.subgraph import Subgraph
from dagviz.methods.variant import GIVEN, Thresholds, Variant
from dagviz.model.arrays import Flags, Indices, Offsets
from dagviz.model.errors import DagvizError
from dagviz.model.scores import Scores

FOLDS = 5
CHUNK_SIZE = 400_000  # flat scores; their ancestors can be several times as many


@dataclass(frozen=True, eq=False)
class VariantByTarget:
    """One variant for all targets, or one for each fold, with thresholds that were fitted on the others."""

    variants: tuple[Variant, ...]
    fold: Indices | None = None  # for each target, which variant is its own

    def variant_of(self, row: int) -> Variant:
        return self.variants[0 if self.fold is None else self.fold[row]]

    def take(self, rows: Offsets) -> VariantByTarget:
        """For these of its targets."""
        return self if self.fold is None else replace(self, fold=self.fold[rows])

    def pieces(self, flat: Scores, size: int | None = None) -> Iterator[tuple[Scores, Scores]]:
        """The flat and the corrected scores, a few targets at a time, in order."""
        first = 0
        for chunk in flat.chunks(size or CHUNK_SIZE):
            yield chunk, self.corrected(chunk, first)
            first += len(chunk.targets)

    def corrected(self, flat: Scores, first: int = 0) -> Scores:
        """`flat` holds its targets from row `first` on."""
        if self.fold is None:
            return correct_scores(flat, self.variants[0])
        fold = self.fold[first : first + len(flat.targets)]
        parts = [correct_scores(flat.take(np.flatnonzero(fold == k)), each) for k, each in enumerate(self.variants)]
        by_fold = from_pieces(flat, [(np.diff(part.start), part.terms, part.values) for part in parts])
        return replace(by_fold.take(np.argsort(np.argsort(fold, kind="stable"))), targets=flat.targets)


class ThresholdFitter:
    """Gives a variant the per-term thresholds that it names. `given` are thresholds from a table."""

    def __init__(self, flat: Scores, truth: Scores | None, given: Thresholds | None, seed: int = 0) -> None:
        self.given = given

        @lru_cache(maxsize=4)
        def fitted(rule: str) -> tuple[list[Thresholds], Indices]:
            if truth is None:
                raise DagvizError("Fitting thresholds needs known annotations, and this data has none.")
            fold = folds(flat, truth, seed=seed)
            return list(out_of_fold(flat, truth, rule, fold)), fold

        self.fitted = fitted

    def by_target(self, variant: Variant, missing: str) -> VariantByTarget:
        variant = replace(variant, missing=missing)
        if variant.fitted:
            thresholds, fold = self.fitted(str(variant.threshold))
            return VariantByTarget(tuple(variant.given(each) for each in thresholds), fold)
        if variant.threshold != GIVEN:
            return VariantByTarget((variant,))
        if self.given is None:
            raise DagvizError("No table of thresholds is loaded with this data.")
        return VariantByTarget((variant.given(self.given),))


def result_terms(flat: Scores) -> Indices:
    """Every term that a correction of these scores will hold."""
    used = np.zeros(len(flat.ontology), np.bool_)
    used[flat.terms] = True
    return Subgraph.above(flat.ontology, np.flatnonzero(used).astype(np.int32)).terms


def folds(flat: Scores, truth: Scores, count: int = FOLDS, seed: int = 0) -> Indices:
    """A fold for each target, with the annotated ones dealt evenly."""
    annotated = matching_rows(flat, truth) >= 0
    if annotated.sum() < count:
        raise DagvizError(f"{count} folds need {count} targets with known annotations; there are {annotated.sum()}.")
    return deal_into_folds(flat.targets, count, seed, annotated)


def deal_into_folds(targets: Sequence[str], count: int, seed: int, first: Flags | None = None) -> Indices:
    order = by_name(targets)[np.random.default_rng(seed).permutation(len(targets))]
    fold = np.empty(len(order), np.int32)
    fold[order if first is None else order[np.argsort(~first[order], kind="stable")]] = np.arange(len(order)) % count
    return fold


def by_name(targets: Sequence[str]) -> Offsets:
    """What is drawn at random is dealt in this order, so that the order of a file's rows changes nothing."""
    return np.argsort(np.array(targets, object), kind="stable")


def out_of_fold(flat: Scores, truth: Scores, rule: str, fold: Indices) -> Iterator[Thresholds]:
    """For each fold, thresholds fitted on all the others."""
    return (thresholds.fit(flat.take(np.flatnonzero(fold != k)), truth, rule) for k in range(int(fold.max()) + 1))
