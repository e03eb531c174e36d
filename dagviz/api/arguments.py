"""Checking the arguments that several public functions take."""

from __future__ import annotations

import inspect
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import replace
from typing import Any, TypeAlias, cast

import numpy as np
import pandas as pd

from dagviz.formats.releases import check_release
from dagviz.methods.folds import result_terms
from dagviz.methods.labels import labels_for, propagated
from dagviz.methods.own import Function, Method
from dagviz.methods.variant import BOTTOM_UP_METHODS, PARAMETERS, Thresholds, Variant, is_rule, settings
from dagviz.model.dataframes import as_scores, check_ontology
from dagviz.model.errors import DagvizError, quoted, unknown, warn
from dagviz.model.ontology import Ontology
from dagviz.model.scores import DATAFRAME, Scores

Table: TypeAlias = "Scores | pd.DataFrame | pd.Series[Any]"
Threshold: TypeAlias = "float | Mapping[str, float] | pd.Series[float] | None"
Rule: TypeAlias = Callable[[Ontology, pd.DataFrame], Any]
Codes: TypeAlias = str | Iterable[str]
OneMethod: TypeAlias = "str | Rule | Table"
Methods: TypeAlias = "OneMethod | Sequence[OneMethod] | Mapping[str, OneMethod]"
TABLES = (Scores, pd.DataFrame, pd.Series)
OPTIONS = (*PARAMETERS, "missing")


def check_terms(ontology: Ontology, given: Table) -> None:
    """Refuse scores that were made for a newer GO than this one."""
    check_ontology(ontology)
    if isinstance(given, pd.DataFrame | pd.Series):
        check_release(ontology, DATAFRAME, list(map(str, given.axes[-1].tolist())))
    elif isinstance(given, Scores) and given.ontology is not ontology:
        check_release(ontology, given.source, [given.ontology.ids[term] for term in np.unique(given.terms)])


def scores_of(ontology: Ontology, given: Table) -> Scores:
    """Return a predictor's scores, or a method's result, on this ontology."""
    check_terms(ontology, given)
    return as_scores(ontology, given)


def truth_for(truth: Table, *predictors: Scores) -> Scores:
    """Return the annotations, propagated. If one frame has lost its index, some rows would be paired by chance."""
    known = propagated(as_scores(predictors[0].ontology, truth))
    numbered = tuple(map(str, range(len(known.targets))))
    for flat in predictors if known.source == DATAFRAME else ():
        both = flat.targets, known.targets
        if numbered in both and len(flat.targets) == len(numbered) and set(flat.targets) != set(known.targets):
            raise DagvizError(
                f"The scores have the rows {quoted(flat.targets, 3)}, but the annotations have "
                f"{quoted(known.targets, 3)}. Rows are paired by their labels, so give both the same index."
            )
    return known


def labels_of(scores: Scores, truth: Table | None) -> Scores | None:
    return None if truth is None else labels_for(scores, truth_for(truth, scores))


def named_methods(ontology: Ontology, given: Methods) -> list[tuple[str, Method]]:
    """Return each method with its name. Outside a mapping, a method is named by its text, function or file."""
    pairs: list[tuple[str, object]]
    if isinstance(given, Mapping):
        pairs = [(str(name), method) for name, method in given.items()]
    else:
        is_one = isinstance(given, (str, *TABLES)) or not isinstance(given, Iterable)
        pairs = [(name_of(each), each) for each in ([given] if is_one else cast(Iterable[OneMethod], given))]
    return [(name, _method_of(ontology, name, method)) for name, method in pairs]


def name_of(method: object) -> str:
    """Return a name for a method that the user has not named."""
    if isinstance(method, str | Scores):
        return method if isinstance(method, str) else method.source
    return str(getattr(method, "__name__", "function")) if callable(method) else "result"


def _method_of(ontology: Ontology, name: str, method: object) -> Method:
    if isinstance(method, str):
        return method
    if callable(method):
        return Function(name, method)
    if not isinstance(method, TABLES):
        raise DagvizError(
            f"The method {quoted([name])} is of type {type(method).__name__}. Give text such as 'tpr,weight=0.7', "
            "a function of the ontology and the flat scores, or a finished result as Scores or a DataFrame."
        )
    try:
        return replace(scores_of(ontology, method), source=name)
    except DagvizError as error:
        raise DagvizError(f"The result {quoted([name])} cannot be used. {error}") from None


def check_options(function: Callable[..., Any], options: Mapping[str, Any]) -> None:
    for name in options.keys() - set(OPTIONS):
        own = [each for each in inspect.signature(function).parameters if each != "options"]
        raise unknown(name, f"an option of {function.__name__}", [*OPTIONS, *own[2:]])


def variants_of(ontology: Ontology, methods: Sequence[str], options: Mapping[str, Any]) -> list[Variant]:
    """A method's own parameters win. Among several methods, the options go to those that can use them."""
    typed = [settings(str(method)) for method in methods]
    mixed = any(method in BOTTOM_UP_METHODS for method, _ in typed)
    for_all = {name: value for name, value in options.items() if name == "missing" or not mixed}
    return [variant_of(ontology, m, **{**(options if m in BOTTOM_UP_METHODS else for_all), **own}) for m, own in typed]


def variant_of(ontology: Ontology, method: str, **options: Any) -> Variant:
    check_ontology(ontology)
    if isinstance(method, str) and "," in method:
        method, own = settings(method)
        if twice := [name for name in own if options.get(name, getattr(Variant, name)) is not getattr(Variant, name)]:
            raise DagvizError(f"{quoted(twice)} is given both in the method and as an argument. Give it once.")
        options |= own
    threshold = options.get("threshold")
    if isinstance(threshold, str) and is_rule(threshold):
        raise DagvizError(f"'{threshold}' needs training data. Pass the result of dagviz.fit_thresholds.")
    if not isinstance(threshold, Mapping | pd.Series):
        return Variant(method, **options)
    options["threshold"] = 0.0
    variant = Variant(method, **options)
    per_term = Thresholds.from_mapping(ontology, threshold)
    warn(per_term.findings)
    return replace(variant, threshold=per_term)


def check_thresholds(scores: Scores, variant: Variant) -> None:
    if isinstance(variant.threshold, Thresholds):
        warn(variant.threshold.lacking(scores.ontology, result_terms(scores)))
