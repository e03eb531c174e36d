"""One target's scores from all predictors, and which terms they call.

A predictor agrees with a term if it calls that term or one below it.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from dagviz.analysis.calls import NOTHING, is_called, specific_range
from dagviz.methods.engine import batches
from dagviz.methods.variant import Variant
from dagviz.model.arrays import Flags, Floats, Indices, Matrix, Offsets
from dagviz.model.ontology import Ontology
from dagviz.model.scores import Scores
from dagviz.story.trace import Case, Trace

FLAT, CORRECTED = 0, 1  # the two stages of a score


class Predictor(NamedTuple):
    name: str
    scores: Scores
    variant: Variant
    cutoff: float


class _Part(NamedTuple):
    """One target's part of a trace, which may hold others too."""

    trace: Trace
    nodes: Indices
    terms: Indices
    below: Matrix  # stages × terms, as `specific_range` gives them
    own: Matrix


@dataclass(frozen=True, eq=False)
class Predictions:
    """The arrays have a column for each term that some predictor scores, and for each ancestor of those."""

    traces: Sequence[Trace]  # one for each predictor
    cutoffs: Floats
    terms: Indices
    nodes: Indices  # predictors × terms: the term's node in each trace, or −1
    own: Floats  # predictors × stages × terms: the term's score, or NOTHING
    below: Floats  # the same, for the best score below the term

    @property
    def ontology(self) -> Ontology:
        return self.traces[0].case.ontology

    def column(self, term: str) -> int | None:
        found = np.flatnonzero(self.terms == self.ontology.index.position.get(term, -1))
        return int(found[0]) if len(found) else None

    @cached_property
    def called(self) -> Flags:
        """Predictors × stages × terms."""
        return is_called(self.own, self.cutoffs[:, np.newaxis, np.newaxis])

    @cached_property
    def called_below(self) -> Flags:
        return is_called(self.below, self.cutoffs[:, np.newaxis, np.newaxis])

    @cached_property
    def agreeing(self) -> Flags:
        """Predictors × terms: those that agree after correction or, if none does, those that did before."""
        before, after = np.moveaxis(self.called | self.called_below, 1, 0)
        return np.asarray(np.where(after.any(axis=0), after, before))

    @cached_property
    def agreed(self) -> Flags:
        """The terms on which at least two agree, and so does every predictor that has scores in the term's aspect."""
        dags = self.ontology.dag[self.terms]
        present = sum(np.isin(dags, dags[nodes >= 0]) for nodes in self.nodes)
        return np.asarray(self.agreeing.sum(axis=0) >= np.maximum(2, present))

    def listed(self, only_agreed: bool = False) -> Flags:
        """Return the terms that are some predictor's most specific calls, before or after correction."""
        listed = np.asarray((self.called & ~self.called_below).any(axis=(0, 1)))
        return listed & self.agreed if only_agreed else listed

    def surest(self, columns: Offsets) -> Offsets:
        """Return for each of these terms the predictor that speaks for it.

        One that calls it after correction comes first, then one that called it before, and then the highest score.
        """
        if len(self.traces) == 1:
            return np.zeros(len(columns), np.int64)
        called, score = self.called[..., columns], self.own[:, CORRECTED, columns]
        keys = -score, ~called[:, FLAT], ~called[:, CORRECTED], self.nodes[:, columns] < 0
        return np.asarray(np.lexsort(keys, axis=0)[0])

    def scores(self, columns: Offsets) -> Floats:
        """Return terms × predictors × stages, with NaN where a predictor has no score."""
        own = np.moveaxis(self.own[..., columns], 2, 0)
        return np.where(own == NOTHING, np.nan, own)


def predictions_of(predictors: Sequence[Predictor]) -> Iterator[Predictions]:
    """Yield each target's. The predictors' scores must have the same rows."""
    cutoffs = np.array([each.cutoff for each in predictors])
    for parts in zip(*map(_parts, predictors), strict=True):
        traces = [part.trace for part in parts]
        if len(parts) == 1:
            _, nodes, terms, below, own = parts[0]
            yield Predictions(traces, cutoffs, terms, nodes[np.newaxis], own[np.newaxis], below[np.newaxis])
            continue
        terms = np.unique(np.concatenate([part.terms for part in parts]))
        nodes = np.full((len(parts), len(terms)), -1, np.int32)
        own, below = np.full((2, len(parts), 2, len(terms)), NOTHING)
        for k, part in enumerate(parts):
            columns = np.searchsorted(terms, part.terms)
            nodes[k, columns], own[k][:, columns], below[k][:, columns] = part.nodes, part.own, part.below
        yield Predictions(traces, cutoffs, terms, nodes, own, below)


def _parts(predictor: Predictor) -> Iterator[_Part]:
    """Targets share a graph, or a trace, as they do in the engine."""
    for graph, scores, _ in batches(predictor.scores):
        nodes = np.arange(len(graph), dtype=np.int32)
        for given in scores:
            trace = Trace.of(Case("", graph, given), predictor.variant, predictor.cutoff)
            below, own = specific_range(np.stack([trace.flat, trace.final]), graph)
            for first, end in pairwise(graph.parts.tolist()):
                yield _Part(trace, nodes[first:end], graph.terms[first:end], below[:, first:end], own[:, first:end])
