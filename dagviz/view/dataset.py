"""Scores with all that the pages derive from them. Results are kept on the dataset, and go when it does."""

from __future__ import annotations

import gc
import secrets
from collections.abc import Callable, Hashable, Mapping
from dataclasses import dataclass, field, replace
from functools import wraps
from typing import Concatenate, ParamSpec, TypeVar
from weakref import WeakValueDictionary

import numpy as np
import pandas as pd

from dagviz.analysis import overview
from dagviz.analysis.evaluation import Benchmark, benchmarks, targets_to_count
from dagviz.analysis.information import given_information, information_accretion
from dagviz.analysis.study import Study
from dagviz.analysis.themes import ThemeFinder
from dagviz.api.reading import read_annotations
from dagviz.drawing.scene import Scene
from dagviz.formats.bundled import EXAMPLES, ONTOLOGIES, bundled_path, noun_for
from dagviz.formats.ontologies import bundled_ontology, read_ontology
from dagviz.formats.reading import read_flat
from dagviz.formats.releases import bundled_go, go_with_relations
from dagviz.methods.evidence import counted
from dagviz.methods.folds import ThresholdFitter, VariantByTarget, result_terms
from dagviz.methods.labels import labels_for, propagated_on, shared_rows
from dagviz.methods.targets import Targets
from dagviz.methods.variant import Thresholds, Variant
from dagviz.model.arrays import Indices
from dagviz.model.errors import DagvizError
from dagviz.model.evidence import EXPERIMENTAL
from dagviz.model.ontology import Ontology
from dagviz.model.scores import Scores
from dagviz.story.call_list import CallList
from dagviz.story.side_by_side import merged, on_one_graph
from dagviz.story.trace import Case, cases_of
from dagviz.view.caches import Memo
from dagviz.view.origin import Origin, as_argument

P = ParamSpec("P")
R = TypeVar("R")


def memoised(size: int) -> Callable[[Callable[Concatenate[Dataset, P], R]], Callable[Concatenate[Dataset, P], R]]:
    """Keep a method's latest results on its dataset. Unlike `functools.lru_cache`, this lets the dataset be freed."""

    def keep(method: Callable[Concatenate[Dataset, P], R]) -> Callable[Concatenate[Dataset, P], R]:
        @wraps(method)
        def lookup(self: Dataset, /, *args: P.args, **kwargs: P.kwargs) -> R:
            memo = self.memos.get(method.__name__) or self.memos.setdefault(method.__name__, Memo(size))
            return memo.get((args, *kwargs.items()), lambda: method(self, *args, **kwargs))

        return lookup

    return keep


def _bytes_of_scene(scene: Scene) -> int:
    return 50_000 + len(scene.case.graph) * (150 + 24 * len(scene.traces))


def _bytes_of_frame(frame: pd.DataFrame) -> int:
    return 10_000 + int(frame.memory_usage().sum())


def _bytes_of_calls(calls: CallList) -> int:
    return 10_000 + 50 * calls.predictions.own.size + 2000 * len(calls.calls)


@dataclass(frozen=True, eq=False)
class Dataset:
    title: str
    flat: Scores
    truth: Scores | None = None
    thresholds: Thresholds | None = None
    ia: Scores | None = None
    predictors: Mapping[str, Scores] = field(default_factory=dict)  # all of them by their short names, with `flat`
    results: Mapping[str, Scores] = field(default_factory=dict)  # finished ones, which the user's own methods made
    codes: str = EXPERIMENTAL  # the evidence that counts in measures and in fitting. Calls shows all of `truth`.
    origin: Origin = field(default_factory=Origin)
    note: str = ""
    first_target: str | None = None
    targets: str | None = None  # that count in a comparison, unless the user chooses
    identity: str = field(default_factory=lambda: secrets.token_hex(8))
    # Of comparing and tuning, for as long as some browser keeps them.
    studies: WeakValueDictionary[Hashable, Memo] = field(default_factory=WeakValueDictionary, init=False, repr=False)
    memos: dict[str, Memo] = field(default_factory=dict, init=False, repr=False)
    # What views of this data have shown, by the view.
    scenes: Memo = field(default_factory=lambda: Memo(32 * 10**6, _bytes_of_scene), init=False, repr=False)
    frames: Memo = field(default_factory=lambda: Memo(16 * 10**6, _bytes_of_frame), init=False, repr=False)
    call_lists: Memo = field(default_factory=lambda: Memo(16 * 10**6, _bytes_of_calls), init=False, repr=False)

    def __post_init__(self) -> None:
        object.__setattr__(self, "predictors", self.predictors or {self.flat.source: self.flat})

    @property
    def noun(self) -> str:
        return noun_for(self.flat)

    @property
    def ontology(self) -> Ontology:
        return self.flat.ontology

    @property
    def name(self) -> str:
        """The name of the predictor whose scores are in `flat`."""
        return next(name for name, scores in self.predictors.items() if scores is self.flat)

    def of(self, predictor: str) -> Dataset:
        """Return the same data with another of its predictors as `flat`."""
        return self if predictor == self.name else self._of(predictor)

    @memoised(8)
    def _of(self, predictor: str) -> Dataset:
        flat = self.predictors[predictor]
        target = self.first_target if self.first_target in flat.targets else None
        return replace(self, title=flat.source, flat=flat, first_target=target, identity=f"{self.identity} {predictor}")

    @memoised(1)
    def with_relations(self, relations: tuple[str, ...]) -> Dataset:
        """Return the same data on the same bundled GO, with these relations as its edges."""
        old, new = self.ontology, go_with_relations(str(bundled_go(self.ontology)), relations)
        predictors = {name: each.on(new) for name, each in self.predictors.items()}
        thresholds = self.thresholds and replace(self.thresholds, values=self.thresholds.values[old.numbers(new.ids)])
        return replace(
            self,
            flat=predictors[self.name],
            predictors=predictors,
            results={name: each.on(new) for name, each in self.results.items()},
            truth=self.truth and propagated_on(self.truth, new),
            thresholds=thresholds,
            ia=self.ia and self.ia.on(new),
            origin=self.origin._replace(reading={**self.origin.reading, "relations": relations}),
            identity=f"{self.identity} {relations}",
        )

    @memoised(1)
    def with_codes(self, codes: str) -> Dataset:
        origin = self.origin._replace(reading={**self.origin.reading, "codes": codes})
        return replace(self, codes=codes, origin=origin, identity=f"{self.identity} {codes}")

    @memoised(2)
    def check_roots(self, missing: str) -> None:
        for scores in self.predictors.values():
            scores.check_roots(missing)

    @memoised(16)
    def rows_in(self, source: str) -> Indices:
        """Return each target's row in a predictor or a result, which may know it by another name, or −1."""
        try:
            return shared_rows(self.flat, {**self.predictors, **self.results}[source])
        except DagvizError:  # each shares targets with the first predictor, but two others need not
            return np.full(len(self.flat.targets), -1, np.int32)

    def check_targets(self) -> None:
        self.labels()
        for scores in (*self.predictors.values(), *self.results.values()):
            shared_rows(self.flat, scores)

    @memoised(8)
    def side_by_side(self, case: Case, sources: tuple[str, ...]) -> tuple[Case, dict[str, Case]]:
        """Return the case to lay out, and the target's case in each of these predictors and results, on one graph."""
        if not (others := [name for name in sources if name != self.name]):
            return case, {self.name: case}
        every, row = {**self.predictors, **self.results}, [self.rows()[case.target]]
        scores = [every[name].aligned(self.rows_in(name)[row], (case.target,)) for name in others]
        cases = dict(zip([self.name, *others], on_one_graph(case, scores), strict=True))
        return merged([cases[name] for name in sources if name in self.predictors]), cases

    def unshared(self, case: Case) -> list[int]:
        """Return the case's scored nodes that no other predictor scores, if there are others."""
        row, alone = self.rows()[case.target], case.graph.scored & (len(self.predictors) > 1)
        for name, scores in self.predictors.items():
            if name != self.name and (theirs := self.rows_in(name)[row]) >= 0:
                alone &= ~np.isin(case.graph.terms, scores.terms[scores.start[theirs] : scores.start[theirs + 1]])
        return np.flatnonzero(alone).tolist()

    @memoised(1)
    def rows(self) -> dict[str, int]:
        """Return the row of each target that has something to draw."""
        return {self.flat.targets[row]: row for row in np.flatnonzero(np.diff(self.flat.start)).tolist()}

    @memoised(1)
    def all_targets(self) -> Targets:
        return Targets.of(list(self.predictors.values()))

    @memoised(2)
    def target_list(self, of_all_predictors: bool) -> pd.DataFrame:
        return pd.DataFrame({"target": list(self.all_targets().scored if of_all_predictors else self.rows())})

    @memoised(1)
    def labels(self) -> Scores | None:
        return self.truth and labels_for(self.flat, self.truth)

    @memoised(1)
    def all_labels(self) -> Scores | None:
        """Return the annotations with the rows of `all_targets`."""
        joined = self.all_targets().joined
        return self.labels() if joined is self.flat else self.truth and labels_for(joined, self.truth)

    @memoised(1)
    def aspects(self) -> list[str]:
        return [self.ontology.dag_names[dag] for dag in np.unique(self.ontology.dag[result_terms(self.flat)])]

    @memoised(1)
    def theme_finder(self) -> ThemeFinder:
        return ThemeFinder(self.ontology)

    @memoised(32)
    def cases(self, target: str) -> dict[str, Case]:
        return cases_of(self.flat, self.rows()[target])

    @memoised(3)
    def part(self, aspect: str | None) -> Scores:
        return self.flat if aspect is None else self.flat.in_dag(self.ontology.dag_names.index(aspect))

    @memoised(1)
    def counted(self) -> Scores | None:
        """Return the annotations that count as truth."""
        return self.truth and counted(self.truth, self.codes, [self.flat])

    @memoised(1)
    def fitter(self) -> ThresholdFitter:
        return ThresholdFitter(self.flat, self.counted(), self.thresholds)

    def by_target(self, variant: Variant, missing: str) -> VariantByTarget:
        # Only fitting needs annotations that count, and there may be none.
        fitter = self.fitter() if variant.fitted else ThresholdFitter(self.flat, None, self.thresholds)
        return fitter.by_target(variant, missing)

    @memoised(8)
    def census(self, aspect: str | None, missing: str, least_gap: float) -> overview.Census:
        return overview.census(self.part(aspect), missing, least_gap)

    @memoised(6)
    def changes(self, aspect: str | None, variant: Variant, missing: str) -> overview.Changes:
        return overview.changes(self.part(aspect), self.by_target(variant, missing))

    @memoised(2)
    def benchmarks(self, targets: str = "scored") -> dict[str, Benchmark]:
        return dict(benchmarks(self.flat, truth, targets)) if (truth := self.counted()) else {}

    def precision_recall(self, aspect: str, variant: Variant, missing: str) -> pd.DataFrame:
        benchmark, fixed = self.benchmarks()[aspect], self.by_target(variant, missing).corrected(self.part(aspect))
        return benchmark.curves(benchmark.scores_of(fixed)).frame()

    @memoised(2)
    def study(self, missing: str, targets: str | None) -> Study:
        """Return the data for comparing and tuning."""
        truth, predictors = self.counted(), {self.name: self.flat, **self.predictors}
        assert truth
        bits = given_information(self.ia, truth, self.flat)[0] if self.ia else information_accretion(truth)
        targets = targets_to_count(predictors.values(), truth, targets or self.targets)
        return Study(predictors, truth, targets, missing, bits, self.thresholds, has_given_weights=bool(self.ia))


_examples = Memo(len(EXAMPLES))


def example(name: str) -> Dataset:
    """Return a bundled example. All visitors share it, unlike their uploads."""

    def load() -> Dataset:
        about = EXAMPLES[name]
        named = about.ontology in ONTOLOGIES
        ontology = bundled_ontology(about.ontology) if named else read_ontology(bundled_path(about.ontology))
        truth = read_annotations(bundled_path(about.truth), ontology) if about.truth else None
        files = about.predictors or {about.scores: about.scores}
        every = {name: read_flat(bundled_path(file), ontology) for name, file in files.items()}
        gc.freeze()  # these stay for good, and each full collection would take 0.2 s to walk them
        first, *others = (as_argument(name, file) for name, file in files.items())
        note = "The files are in the folder example_ontologies of dagviz’s source."
        origin = Origin((about.ontology, first, str(about.truth)), predictors=others, note=note)
        flat = next(iter(every.values()))
        data = Dataset(about.title, flat, truth, predictors=every, origin=origin, note=about.note)
        return replace(data, first_target=about.target, targets=about.targets)

    return _examples.get(name, load)
