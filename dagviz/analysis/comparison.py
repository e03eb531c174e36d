"""The measures of one predictor, and of methods and predictors side by side, with an interval for each gain."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np
import pandas as pd

from dagviz.analysis.areas import mean_areas
from dagviz.analysis.curves import STEPS
from dagviz.analysis.evaluation import Benchmark, what_counts, with_notes
from dagviz.analysis.fixed_cutoff import AT_CUTOFF, measures_at
from dagviz.analysis.resampling import Gain, centred_gain, gain, gain_of_best, resamples
from dagviz.analysis.shares import Shares, shares_of
from dagviz.analysis.study import FLAT, FREQUENCY, Progress, Study, for_predictor, shared_terms
from dagviz.analysis.violations import count_violations
from dagviz.methods.engine import complete_scores
from dagviz.methods.folds import FOLDS, deal_into_folds
from dagviz.methods.own import Method
from dagviz.model.arrays import Floats
from dagviz.model.errors import Finding, make_finding
from dagviz.model.scores import STRICT, Scores

WITHOUT_CUTOFF = {"fmax": "Fmax", "wfmax": "Weighted Fmax", "smin": "Smin", "auprc": "AUPRC", "auroc": "AUROC"}
MEASURES = WITHOUT_CUTOFF | AT_CUTOFF
MEANS_OVER_TERMS = ("auprc", "auroc", "macro_f1", "macro_precision", "macro_recall")
Row = tuple[str, str, Method]  # the predictor, the method's name and the method


class Judged(NamedTuple):
    predictor: str  # empty for term frequency and for a finished result
    name: str  # of the method, as the user gave it
    built_in: str | None  # the method's text, unless it is the user's own
    curve: pd.DataFrame  # precision against recall
    measures: dict[str, Floats]  # for the sample, and then for each resample
    shares: Shares
    violations: int

    @property
    def fmax(self) -> float:
        return float(self.measures["fmax"][0])


@dataclass(frozen=True, eq=False)
class Comparison:
    aspect: str
    benchmark: Benchmark
    rows: dict[str, Judged]
    terms: int  # that the areas average over
    findings: Sequence[Finding]
    notes: list[str]  # on the targets that count as missed, and the evidence that counts
    has_given_weights: bool
    cutoff: float | None

    @property
    def has_own_methods(self) -> bool:
        return any(row.built_in is None for row in self.rows.values())

    def row_of(self, predictor: str, built_in: str) -> str:
        return next(name for name, row in self.rows.items() if (row.predictor, row.built_in) == (predictor, built_in))

    def gain(self, name: str, baseline: str, measure: str = "fmax") -> Gain:
        interval = centred_gain if measure in MEANS_OVER_TERMS else gain
        return interval(self.rows[name].measures[measure], self.rows[baseline].measures[measure])

    def gain_of_best(self, names: Sequence[str], baseline: str) -> Gain:
        """Return the gain in Fmax of the first of these rows, allowing for its having been picked from among them."""
        return gain_of_best([self.rows[name].measures["fmax"] for name in names], self.rows[baseline].measures["fmax"])

    def table(self, baseline: str) -> pd.DataFrame:
        """Built-in methods leave no violations, so those are listed only if the user's own are among the rows."""
        rows = [
            (self.aspect, name, measure, self.rows[name].measures[measure][0], *self.gain(name, baseline, measure))
            for measure in self.rows[baseline].measures
            for name in self.rows
        ]
        if self.has_own_methods:
            theirs = self.rows[baseline].violations
            for name, row in self.rows.items():
                rows.append((self.aspect, name, "violations", row.violations, row.violations - theirs, np.nan, np.nan))
        return pd.DataFrame(rows, columns=["aspect", "scores", "measure", "value", *Gain._fields])


def evaluation_table(study: Study) -> pd.DataFrame:
    """Return a row of measures for each aspect of the first predictor's scores."""
    rows, notes = {}, {}
    for name, benchmark in study.benchmarks().items():
        completed, count = complete_scores(benchmark.scores_of(study.flat), study.missing), len(benchmark.rows)
        ours, notes[name] = benchmark.without_root(completed), what_counts(benchmark, {"": completed}, study.targets)
        curves, terms, once = benchmark.curves(ours), benchmark.ranked_terms(ours), np.ones((count, 1), np.uint8)
        auprc, auroc = mean_areas(ours, benchmark.labels, terms, once)[:, 0].tolist()
        rows[name] = curves.summary() | {"auprc": auprc, "auroc": auroc, "targets": count, "terms": len(terms)}
        rows[name] |= {} if study.information is None else {"wfmax": curves.weighted.fmax}
        rows[name] |= {key: each[0] for key, each in measures_at(study.cutoff, ours, benchmark.labels, once).items()}
    return with_notes(pd.DataFrame.from_dict(rows, orient="index").rename_axis("aspect"), notes)


def rows_of(study: Study, methods: Mapping[str, Method]) -> list[Row]:
    """Each method has a row for each predictor. Finished results and then term frequency follow, with one each."""
    alone = [name for name, method in methods.items() if isinstance(method, Scores) or method == FREQUENCY]
    rows = [(each, name, methods[name]) for each in study.predictors for name in methods if name not in alone]
    return rows + [("", name, methods[name]) for name in sorted(alone, key=lambda name: name == FREQUENCY)]


def comparison(
    study: Study, benchmark: Benchmark, rows: Sequence[Row], findings: Sequence[Finding], progress: Progress
) -> Comparison:
    correctors = {
        predictor: study.corrector(flat, for_predictor(benchmark, flat, study) if k else benchmark)
        for k, (predictor, flat) in enumerate(study.predictors.items())
    }
    given = {predictor: corrector(FLAT) for predictor, corrector in correctors.items()}
    terms, dropped = shared_terms(list(map(benchmark.ranked_terms, given.values())), benchmark)
    drawn = resamples(benchmark.labels.targets, study.seed, study.resamples)
    findings, judged = [*findings, *dropped], dict[str, Judged]()
    for predictor, name, method in rows:
        if isinstance(method, Scores):
            scores = complete_scores(for_predictor(benchmark, method, study).scores_of(method), study.missing)
            findings += _gaps_in_result(scores, given[rows[0][0]])
        else:
            scores = frequencies(benchmark, study.seed) if method == FREQUENCY else correctors[predictor](method)
        built_in = method if isinstance(method, str) else None
        violations = count_violations(scores, study.missing) if built_in in (None, FLAT) else 0
        scores = benchmark.without_root(scores)
        # Frequency should give all targets the same score. It varies a little between folds, which would bias the
        # areas, so all its scores count as tied there.
        ranking = scores.where(scores.values < 0) if method == FREQUENCY else scores
        curves, (auprc, auroc) = benchmark.curves(scores), mean_areas(ranking, benchmark.labels, terms, drawn)
        measures = {"fmax": curves.f_scores(drawn).max(axis=1)}
        measures |= {"wfmax": curves.weighted.f_scores(drawn).max(axis=1)} if study.information is not None else {}
        measures |= {"smin": curves.smin(drawn), "auprc": auprc, "auroc": auroc}
        measures |= measures_at(study.cutoff, scores, benchmark.labels, drawn)
        curve, shares = curves.frame(), shares_of(scores, benchmark.labels, curves)
        judged[study.name(predictor, name)] = Judged(predictor, name, built_in, curve, measures, shares, violations)
        del curves  # or else it would still take up memory while the next row's is made
        progress(len(judged) / len(rows))
    aspect, notes = benchmark.labels.ontology.dag_names[benchmark.dag], what_counts(benchmark, given, study.targets)
    return Comparison(aspect, benchmark, judged, len(terms), findings, notes, study.has_given_weights, study.cutoff)


def _gaps_in_result(result: Scores, flat: Scores) -> list[Finding]:
    rows = np.flatnonzero((np.diff(result.start) == 0) & (np.diff(flat.start) > 0))
    message = f"Targets that have flat scores but none in {result.source}, where they count as missed"
    missed = make_finding("unscored-targets", "warning", message, [flat.targets[row] for row in rows])
    lacking = np.setdiff1d(flat.terms[flat.values > 0], result.terms)
    terms = [flat.ontology.ids[term] for term in lacking if flat.ontology.level[term]]
    message = f"Terms that have flat scores but none in {result.source}, where they count as 0"
    return missed + make_finding("unscored-terms", "warning", message, terms)


def frequencies(benchmark: Benchmark, seed: int) -> Scores:
    """Each term's share of the targets in the other folds. Terms that reach no threshold are left out."""
    labels, size = benchmark.labels, len(benchmark.positives)
    fold = deal_into_folds(labels.targets, FOLDS, seed)
    own = np.bincount(fold[labels.rows].astype(np.int64) * size + labels.terms, minlength=FOLDS * size)
    others = len(fold) - np.bincount(fold, minlength=FOLDS)
    shares = (benchmark.positives - own.reshape(FOLDS, size)) / others.clip(1)[:, np.newaxis]
    terms = np.flatnonzero(shares.max(axis=0) >= 1 / STEPS - STRICT).astype(np.int32)
    start = np.arange(len(fold) + 1) * len(terms)
    return replace(labels, start=start, terms=np.tile(terms, len(fold)), values=shares[:, terms][fold].ravel())
