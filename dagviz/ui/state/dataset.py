"""Scores with all that the pages derive from them. Results are kept on the dataset, and go when it does."""

from __future__ import annotations

import gc
import secrets
from collections.abc import Callable, Hashable, Mapping
from dataclasses import dataclass, field
from functools import wraps
from typing import Concatenate, ParamSpec, TypeVar
from weakref import WeakValueDictionary

import numpy as np
import pandas as pd

from dagviz.analysis import overview
from dagviz.analysis.evaluation import Benchmark, benchmarks
from dagviz.analysis.information import given_information, information_accretion
from dagviz.analysis.ribbon import ribbon_terms
from dagviz.analysis.study import Study
from dagviz.api.reading import read_annotations
from dagviz.formats.bundled import EXAMPLES, ONTOLOGIES, bundled_path
from dagviz.formats.ontologies import bundled_ontology, read_ontology
from dagviz.formats.reading import read_scores
from dagviz.formats.releases import newest
from dagviz.methods.folds import ThresholdFitter, VariantByTarget, result_terms
from dagviz.methods.labels import labels_for
from dagviz.methods.variant import Thresholds, Variant
from dagviz.model.ontology import Ontology
from dagviz.model.scores import Scores
from dagviz.server.caches import Memo
from dagviz.story.trace import Case, cases_of
from dagviz.ui.state.origin import Origin

P = ParamSpec("P")
R = TypeVar("R")


def kept(size: int) -> Callable[[Callable[Concatenate[Dataset, P], R]], Callable[Concatenate[Dataset, P], R]]:
    def keep(method: Callable[Concatenate[Dataset, P], R]) -> Callable[Concatenate[Dataset, P], R]:
        @wraps(method)
        def lookup(self: Dataset, /, *args: P.args, **kwargs: P.kwargs) -> R:
            memo = self.memos.setdefault(method.__name__, Memo(size))
            return memo.get((args, *kwargs.items()), lambda: method(self, *args, **kwargs))

        return lookup

    return keep


@dataclass(frozen=True, eq=False)
class Dataset:
    title: str
    flat: Scores
    truth: Scores | None = None
    thresholds: Thresholds | None = None
    ia: Scores | None = None
    predictors: Mapping[str, Scores] | None = None  # others, to compare with
    origin: Origin = field(default_factory=Origin)
    note: str = ""
    first_target: str | None = None
    identity: str = field(default_factory=lambda: secrets.token_hex(8))
    # Of comparing and tuning, for as long as some browser keeps them.
    results: WeakValueDictionary[Hashable, Memo] = field(default_factory=WeakValueDictionary, init=False, repr=False)
    memos: dict[str, Memo] = field(default_factory=dict, init=False, repr=False)

    @property
    def ontology(self) -> Ontology:
        return self.flat.ontology

    @kept(1)
    def rows(self) -> dict[str, int]:
        """The targets that have something to draw."""
        return {self.flat.targets[row]: row for row in np.flatnonzero(np.diff(self.flat.start)).tolist()}

    @kept(1)
    def target_list(self) -> pd.DataFrame:
        return pd.DataFrame({"target": list(self.rows())})

    @kept(1)
    def labels(self) -> Scores | None:
        return self.truth and labels_for(self.flat, self.truth)

    @kept(1)
    def aspects(self) -> list[str]:
        return [self.ontology.dag_names[dag] for dag in np.unique(self.ontology.dag[result_terms(self.flat)])]

    @kept(1)
    def ribbon(self) -> list[int]:
        return ribbon_terms(self.ontology, newest(self.ontology))

    @kept(32)
    def cases(self, target: str) -> dict[str, Case]:
        return cases_of(self.flat, self.rows()[target])

    @kept(3)
    def part(self, aspect: str | None) -> Scores:
        return self.flat if aspect is None else self.flat.in_dag(self.ontology.dag_names.index(aspect))

    @kept(1)
    def fitter(self) -> ThresholdFitter:
        return ThresholdFitter(self.flat, self.truth, self.thresholds)

    def by_target(self, variant: Variant, missing: str) -> VariantByTarget:
        return self.fitter().by_target(variant, missing)

    @kept(8)
    def census(self, aspect: str | None, missing: str, least_gap: float) -> overview.Census:
        return overview.census(self.part(aspect), missing, least_gap)

    @kept(6)
    def changes(self, aspect: str | None, variant: Variant, missing: str) -> overview.Changes:
        return overview.changes(self.part(aspect), self.by_target(variant, missing))

    @kept(1)
    def benchmarks(self) -> dict[str, Benchmark]:
        return dict(benchmarks(self.flat, self.truth, "scored")) if self.truth else {}

    def at_fmax(self, aspect: str, variant: Variant, missing: str) -> dict[str, float]:
        benchmark = self.benchmarks()[aspect]
        return benchmark.curves(
            benchmark.scores_of(self.by_target(variant, missing).corrected(self.part(aspect)))
        ).summary()

    @kept(2)
    def study(self, missing: str) -> Study:
        """Only the scored targets count, since an upload is often a few of those that a GAF annotates."""
        assert self.truth
        bits = given_information(self.ia, self.truth, self.flat)[0] if self.ia else information_accretion(self.truth)
        predictors = {self.flat.source: self.flat, **(self.predictors or {})}
        return Study(predictors, self.truth, "scored", missing, bits, self.thresholds)


_examples = Memo(len(EXAMPLES))


def example(name: str) -> Dataset:
    """Shared by all visitors, unlike uploads."""

    def load() -> Dataset:
        about = EXAMPLES[name]
        named = about.ontology in ONTOLOGIES
        ontology = bundled_ontology(about.ontology) if named else read_ontology(bundled_path(about.ontology))
        truth = read_annotations(bundled_path(about.truth), ontology) if about.truth else None
        flat = read_scores(bundled_path(about.scores), ontology)
        gc.freeze()  # these stay for good, and each full collection would take 0.2 s to walk them
        files = about.ontology, about.scores, str(about.truth)
        origin = Origin(files, note="The files are in the folder example_ontologies of dagviz’s source.")
        return Dataset(about.title, flat, truth, origin=origin, note=about.note, first_target=about.target)

    return _examples.get(name, load)
