"""Predictors and their annotations, and what must be left out to judge them on the same footing."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, replace

import numpy as np

from dagviz.analysis.evaluation import Benchmark, benchmarks
from dagviz.analysis.resampling import RESAMPLES
from dagviz.methods.engine import complete_scores
from dagviz.methods.folds import ThresholdFitter, result_terms
from dagviz.methods.labels import matching_rows
from dagviz.methods.own import Function
from dagviz.methods.variant import METHOD_NAMES, Thresholds, Variant
from dagviz.model.arrays import Floats, Indices
from dagviz.model.errors import DagvizError, Finding, make_finding, quoted
from dagviz.model.scores import Scores

FLAT, MAX, FREQUENCY = "flat", "max", "frequency"
USUAL = ("htd", "tpr", "iso-tpr")
Progress = Callable[[float], object]


def for_part(progress: Progress | None, part: int, parts: int) -> Progress:
    """Return the function that one of several equal parts of the work calls with the share of it that is done."""
    return lambda done: progress and progress((part + done) / parts)


def names_a_method(name: str) -> bool:
    """Return whether a name of the user's could be taken for a built-in row of a comparison."""
    taken = (FLAT, FREQUENCY, "term frequency", *METHOD_NAMES, *METHOD_NAMES.values())
    return name.casefold() in map(str.casefold, taken)


def as_yours(name: str) -> str:
    return f"{name} (yours)" if names_a_method(name) else name


@dataclass(frozen=True, eq=False)
class Study:
    """All that a comparison or a tuning depends on, but for the methods."""

    predictors: Mapping[str, Scores]
    truth: Scores
    targets: str = "annotated"
    missing: str = "fill"
    information: Floats | None = None  # asks for the weighted Fmax too
    thresholds: Thresholds | None = None
    seed: int = 0
    resamples: int = RESAMPLES
    has_given_weights: bool = False  # or else the information was counted in the annotations
    cutoff: float | None = None  # asks for precision, recall and F1 there too

    @property
    def flat(self) -> Scores:
        return next(iter(self.predictors.values()))

    def name(self, predictor: str, method: str) -> str:
        """Return a row's name. Term frequency and finished results belong to no predictor."""
        return method if len(self.predictors) == 1 or not predictor else f"{predictor}: {method}"

    def benchmarks(self, aspect: str | None = None) -> dict[str, Benchmark]:
        every = dict(benchmarks(self.flat, self.truth, self.targets, self.information))
        if not every:
            scores, truth = self.flat.source, self.truth.source
            raise DagvizError(f"No DAG has both scores in {scores} and annotations below its root in {truth}.")
        if aspect not in (None, *every):
            raise DagvizError(f"There are no scores with annotations in {aspect!r}, only in {quoted(list(every))}.")
        return every if aspect is None else {aspect: every[aspect]}

    def corrector(self, flat: Scores, benchmark: Benchmark) -> Callable[[str | Function], Scores]:
        """Return a function that corrects the benchmark's targets. Thresholds are fitted on other targets."""
        flat.check_roots(self.missing)
        part, rows = flat.in_dag(benchmark.dag), benchmark.rows.astype(np.int64)
        fitter = ThresholdFitter(part, self.truth, self.thresholds, self.seed)
        ours = part.aligned(benchmark.rows, benchmark.labels.targets)

        def scores(method: str | Function) -> Scores:
            if isinstance(method, Function):
                return complete_scores(method.corrected(ours, self.missing), self.missing)
            if method == FLAT:
                return complete_scores(ours, self.missing)
            return fitter.by_target(Variant.parse(method), self.missing).take(rows).corrected(ours)

        return scores


def for_predictor(benchmark: Benchmark, flat: Scores, study: Study) -> Benchmark:
    """With the rows of another predictor, which may call the targets by other names."""
    known, rows = matching_rows(flat, study.truth), np.full(len(study.truth.targets), -1, np.int32)
    rows[known[known >= 0]] = np.flatnonzero(known >= 0)
    return replace(benchmark, rows=rows[benchmark.known])


def shared_benchmarks(study: Study, aspect: str | None) -> tuple[dict[str, Benchmark], list[Finding]]:
    """Of the aspects that every predictor has, and of such targets too, unless all annotated ones count."""
    truth, findings = study.truth, list[Finding]()
    names, rows = np.array(truth.ontology.dag_names), np.arange(len(truth.targets))
    aspects = {name: set(names[truth.ontology.dag[result_terms(x)]].tolist()) for name, x in study.predictors.items()}
    has = np.array([np.isin(rows, matching_rows(flat, truth)) for flat in study.predictors.values()])
    has |= study.targets == "annotated"
    for name, own in zip(study.predictors, has, strict=True):
        lacking = sorted(({aspect} if aspect else set().union(*aspects.values())) - aspects[name])
        findings += _left_out(f"Aspects left out, since {name} has no scores in them", lacking)
        absent = [truth.targets[row] for row in rows[has.any(axis=0) & ~own]]
        findings += _left_out(f"Annotated targets left out, since {name} lacks them", absent)
    shared = {}
    for name, each in study.benchmarks(aspect).items():
        kept = np.flatnonzero(has[:, each.known].all(axis=0))
        if len(kept) and all(name in own for own in aspects.values()):
            shared[name] = replace(each, rows=each.rows[kept], known=each.known[kept], labels=each.labels.take(kept))
    if not shared:
        raise DagvizError(f"The predictors {quoted(list(study.predictors))} share no annotated target in one aspect.")
    return shared, findings


def shared_terms(each: Sequence[Indices], benchmark: Benchmark) -> tuple[Indices, list[Finding]]:
    terms, counts = np.unique(np.concatenate(each), return_counts=True)
    dropped = [benchmark.labels.ontology.ids[term] for term in terms[counts < len(each)]]
    message = "Terms left out of AUPRC and AUROC, since not every predictor scores them"
    return terms[counts == len(each)], _left_out(message, dropped)


def _left_out(message: str, cases: Sequence[str]) -> list[Finding]:
    return make_finding("left-out", "warning", message, cases)
