"""What `compare` and `tune` do, with the whole results, for the app and the command line to show."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from numbers import Integral
from typing import Any, TypeAlias

import pandas as pd

from dagviz.analysis.calls import check_cutoff
from dagviz.analysis.comparison import Comparison, comparison, rows_of
from dagviz.analysis.evaluation import targets_to_count
from dagviz.analysis.information import COUNTED, given_information, information_accretion
from dagviz.analysis.resampling import RESAMPLES
from dagviz.analysis.study import FLAT, FREQUENCY, MAX, Progress, Study, for_part, shared_benchmarks
from dagviz.analysis.tuning import Tuning, cross_validate
from dagviz.api.arguments import Codes, Methods, Table, named_methods, scores_of, truth_for
from dagviz.formats.information import information_from, read_information
from dagviz.formats.tables.source import PathOrFile
from dagviz.methods.evidence import counted
from dagviz.methods.labels import shared_rows, with_distinct_targets
from dagviz.methods.own import Method
from dagviz.methods.variant import Thresholds, Variant
from dagviz.model.arrays import Floats
from dagviz.model.errors import DagvizError, quoted, warn
from dagviz.model.evidence import EXPERIMENTAL
from dagviz.model.ontology import Ontology
from dagviz.model.scores import Scores
from dagviz.story.trace import ASPECT_CODES

Weights: TypeAlias = "PathOrFile | Mapping[Any, float] | pd.Series[float] | None"


def compared(
    study: Study, methods: Methods, baseline: str, aspect: str | None, progress: Progress | None
) -> tuple[list[Comparison], str]:
    """Return each aspect's comparison, and the name of the baseline's row."""
    if not isinstance(baseline, str):
        raise DagvizError("Give the baseline as text: a method such as 'tpr,weight=0.7', or the name of one of yours.")
    named: dict[str, Method] = {name: name for name in (FLAT, MAX, FREQUENCY)}
    clashing = []
    for name, method in named_methods(study.flat.ontology, methods):
        if isinstance(method, Scores):
            method = with_distinct_targets(method, method)[0]
            shared_rows(study.flat, method)
        if named.setdefault(name, method) != method:
            clashing.append(name)
    owner = next((name for name in study.predictors if baseline.startswith(f"{name}: ")), next(iter(study.predictors)))
    name = baseline if baseline in named else baseline.removeprefix(f"{owner}: ")
    named.setdefault(name, name)
    for method in named.values():
        if isinstance(method, str) and method not in (FLAT, FREQUENCY):
            Variant.parse(method)  # refused before any work
    rows = rows_of(study, named)
    names = [study.name(predictor, each) for predictor, each, _ in rows]
    if twice := clashing + [each for each in names if names.count(each) > 1]:
        raise DagvizError(f"Two rows would be called {quoted(twice[:1])}. Give one of the methods another name.")
    shared, findings = shared_benchmarks(study, _full_name(aspect))
    results = [
        comparison(study, benchmark, rows, findings, for_part(progress, k, len(shared)))
        for k, benchmark in enumerate(shared.values())
    ]
    return results, name if name in names else study.name(owner, name)


def tuned(
    study: Study,
    method: str,
    parameter: str,
    baselines: Sequence[str],
    aspect: str | None,
    folds: int,
    progress: Progress | None,
) -> dict[str, Tuning]:
    variant = Variant.parse(str(method))
    _check_whole("folds", folds, 2)
    if not variant.description.takes_parameters:
        raise DagvizError(f"{variant.name} has no parameter to tune. Use tpr or iso-tpr.")
    every = study.benchmarks(_full_name(aspect))
    return {
        name: cross_validate(study, benchmark, variant, parameter, baselines, folds, for_part(progress, k, len(every)))
        for k, (name, benchmark) in enumerate(every.items())
    }


def study_of(
    ontology: Ontology,
    flat: Table | Mapping[str, Table],
    truth: Table,
    targets: str | None = None,
    ia: Weights = None,
    missing: str = "fill",
    thresholds: Mapping[str, float] | pd.Series[float] | Thresholds | None = None,
    seed: int = 0,
    resamples: int = RESAMPLES,
    codes: Codes = EXPERIMENTAL,
    cutoff: float | None = None,
) -> Study:
    cutoff = None if cutoff is None else check_cutoff(cutoff)
    _check_whole("seed", seed, 0)
    _check_whole("resamples", resamples, 100)
    given = {name: scores_of(ontology, x) for name, x in (flat if isinstance(flat, Mapping) else {FLAT: flat}).items()}
    if not given:
        raise DagvizError("There are no predictors to compare.")
    known = truth_for(truth, *given.values())
    pairs = {str(name): with_distinct_targets(each, known) for name, each in given.items()}
    # If rows that are paired by position got names of their own, take the annotations that have those names.
    known = min((each for _, each in pairs.values()), key=lambda each: each is not known)
    predictors = {name: scores for name, (scores, _) in pairs.items()}
    known = counted(known, codes, predictors.values())
    targets, missing = targets_to_count(predictors.values(), known, targets), Variant(missing=missing).missing
    if isinstance(thresholds, Mapping | pd.Series):
        thresholds = Thresholds.from_mapping(ontology, thresholds)
        warn(thresholds.findings)
    bits = _information(ia, known, next(iter(predictors.values())))
    has_given_weights = ia is not None and not (isinstance(ia, str) and ia == COUNTED)
    return Study(predictors, known, targets, missing, bits, thresholds, seed, resamples, has_given_weights, cutoff)


def _information(ia: Weights, truth: Scores, flat: Scores) -> Floats | None:
    if ia is None or (isinstance(ia, str) and ia == COUNTED):
        return None if ia is None else information_accretion(truth)
    ontology = truth.ontology
    table = information_from(ia, ontology) if isinstance(ia, Mapping | pd.Series) else read_information(ia, ontology)
    bits, findings = given_information(table, truth, flat)
    warn([*table.findings, *findings])
    return bits


def _full_name(aspect: str | None) -> str | None:
    return aspect and ASPECT_CODES.get(str(aspect).lower(), aspect)


def _check_whole(name: str, value: object, least: int) -> None:
    if isinstance(value, bool) or not isinstance(value, Integral) or int(value) < least:
        raise DagvizError(f"{name} must be a whole number from {least} up, not {value!r}.")
