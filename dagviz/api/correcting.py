"""Correcting scores, and listing their violations and calls."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import replace
from itertools import chain, repeat
from typing import Any, overload

import pandas as pd

from dagviz.analysis.calls import CUTOFF, cutoffs_of
from dagviz.analysis.violations import find_violations
from dagviz.api.arguments import (
    Table,
    Threshold,
    check_options,
    check_terms,
    check_thresholds,
    labels_of,
    scores_of,
    variant_of,
)
from dagviz.formats.releases import newest
from dagviz.methods.dense import correct_frame
from dagviz.methods.engine import correct_scores
from dagviz.methods.targets import Targets
from dagviz.methods.variant import Thresholds, Variant
from dagviz.model.dataframes import as_frame, as_scores
from dagviz.model.errors import DagvizError
from dagviz.model.ontology import Ontology
from dagviz.model.scores import Scores
from dagviz.story.calls import all_calls, call_frame
from dagviz.story.predictions import Predictor


@overload
def correct(ontology: Ontology, flat: Scores, method: str = ..., *args: Any, **options: Any) -> Scores: ...
@overload
def correct(ontology: Ontology, flat: pd.DataFrame, method: str = ..., *args: Any, **options: Any) -> pd.DataFrame: ...
@overload
def correct(
    ontology: Ontology, flat: pd.Series[Any], method: str = ..., *args: Any, **options: Any
) -> pd.Series[float]: ...
def correct(
    ontology: Ontology,
    flat: Table,
    method: str = "tpr",
    threshold: Threshold = None,
    weight: float | None = None,
    evidence: str = "children",
    tau: float | None = None,
    update_root: bool = False,
    missing: str = "fill",
) -> Table:
    """Return scores that obey the true path rule, so that no term scores higher than any of its parents.

    Parameters
    ----------
    ontology : Ontology
        The DAG, as from `read_ontology`.
    flat : Scores, DataFrame or Series
        The classifier's scores. A DataFrame has targets as rows, terms as columns, and NaN for no score. A Series has
        one target's scores by term.
    method : str
        "htd", "tpr", "iso-tpr", or one of the baselines "iso", "max", "and" and "or". It may carry parameters, as in
        "tpr,weight=0.7".
    threshold : float or mapping, optional
        In the bottom-up pass, a term below is positive if it scores above this. `fit_thresholds` gives one for each
        term. By default it must score above the flat score of the term that it may raise.
    weight : float, optional
        The share of a term's own flat score, against the mean of its positives. By default all count alike.
    evidence : {"children", "descendants", "decay"}
        Which terms may raise a term. With "decay", descendants count less the further down they lie.
    tau : float, optional
        The share of the children, against deeper descendants.
    update_root : bool
        Let the bottom-up pass raise a scored root too, as HEMDAG does.
    missing : {"fill", "zero"}
        An ancestor without a score takes that of its best scored descendant, or 0. Only with "zero" may a root score 0
        for every target.

    Returns
    -------
    Scores, DataFrame or Series
        The same kind as `flat`. It holds the scored terms and their ancestors.

    Raises
    ------
    DagvizError
        If a score lies outside [0, 1], no term is in the ontology, or an option is not valid.

    Examples
    --------
    >>> chain = Ontology.from_edges([("root", "a"), ("a", "b")])
    >>> correct(chain, pd.DataFrame({"root": [0.9], "a": [0.2], "b": [0.8]}), "iso-tpr")
       root     a     b
    0   0.9  0.65  0.65
    """
    options = {"threshold": threshold, "weight": weight, "evidence": evidence, "tau": tau, "update_root": update_root}
    variant = variant_of(ontology, method, **options, missing=missing)
    check_terms(ontology, flat)
    if isinstance(flat, Scores):
        scores = as_scores(ontology, flat)
        scores.check_roots(missing)
        check_thresholds(scores, variant)
        return correct_scores(scores, variant)
    if isinstance(variant.threshold, Thresholds):
        check_thresholds(as_scores(ontology, flat), variant)
    fixed = correct_frame(ontology, as_frame(flat), variant)
    return pd.Series(fixed.to_numpy()[0], fixed.columns, name=flat.name) if isinstance(flat, pd.Series) else fixed


def violations(ontology: Ontology, flat: Table, missing: str = "fill") -> pd.DataFrame:
    """Return the edges on which a child outscores its parent.

    Parameters
    ----------
    ontology, flat, missing
        As in `correct`.

    Returns
    -------
    DataFrame
        A row for each violation, with `target`, `parent`, `child` and `gap`.

    Examples
    --------
    >>> chain = Ontology.from_edges([("root", "a"), ("a", "b")])
    >>> violations(chain, pd.DataFrame({"root": 0.9, "a": 0.2, "b": 0.8}, index=["p"]))
      target parent child  gap
    0      p      a     b  0.6
    """
    scores = scores_of(ontology, flat)
    return find_violations(scores, Variant(missing=missing).missing).to_frame(scores)


def calls(
    ontology: Ontology,
    flat: Table | Mapping[str, Table],
    method: str = "tpr",
    *,
    cutoff: float | Mapping[str, float] = CUTOFF,
    agreed: bool = False,
    truth: Table | None = None,
    **options: Any,
) -> pd.DataFrame:
    """Return each target's most specific calls, before or after correction.

    A call is a term that the predictor scored, at or above the cut-off. It is most specific if no call lies below it.
    Several predictors' calls are listed together, with one row for each target and term.

    Parameters
    ----------
    ontology, method, **options
        As in `correct`.
    flat : Scores, DataFrame or mapping
        The classifier's scores as in `correct`, or several predictors' by name.
    cutoff : float or mapping
        The least score of a call. A mapping gives it by the predictors' names, and any that it leaves out have 0.5.
    agreed : bool
        Keep only the calls on which the predictors agree: at least two, and all that score the target in that aspect.
        A predictor agrees with a term if it calls that term or one below it.
    truth : Scores or DataFrame
        Known annotations, as from `read_annotations`, or 0 and 1 in a DataFrame.

    Returns
    -------
    DataFrame
        `target`, `aspect`, `term`, `name`, and the `flat` and `corrected` scores. `change` is "kept", "gained" or
        "lost". `known` says whether `truth` holds the term, and is missing without it. `flags` has warnings such as
        "obsolete", with "; " between them, which for GO follow the newest bundled release. `reason` names the term
        that raised or capped it.

        With named predictors, `called_by` lists those that agree with the term, with "; " between them. `predictor`
        names the one that `flat`, `corrected`, `change` and `reason` are about, which is the surest of those that call
        the term. `flat_NAME` and `corrected_NAME` have each one's scores.

    Examples
    --------
    >>> chain = Ontology.from_edges([("root", "a"), ("a", "b")])
    >>> calls(chain, pd.DataFrame({"a": [0.2], "b": [0.7]}))[["term", "change", "reason"]]
      term change                             reason
    0    b   lost  Capped at 0.45 by its ancestor a.
    """
    check_options(calls, options)
    if isinstance(flat, Mapping):
        given = {str(name): replace(scores_of(ontology, each), source=str(name)) for name, each in flat.items()}
    else:
        given = {"": scores_of(ontology, flat)}
    if len(given) < 1 + agreed:
        raise DagvizError(f"Give {'two predictors' if agreed else 'a predictor'} or more, as in {{'A': a, 'B': b}}.")
    names, variant = list(given), variant_of(ontology, method, **options)
    cutoffs = cutoffs_of(names, cutoff) if isinstance(cutoff, Mapping) else cutoffs_of(names, {}, cutoff)
    for scores in given.values():
        scores.check_roots(variant.missing)
        check_thresholds(scores, variant)
    targets = Targets.of(list(given.values()))
    predictors = list(map(Predictor, names, targets.aligned(), repeat(variant), cutoffs))
    by_target = all_calls(predictors, labels_of(targets.joined, truth), newest(ontology), agreed)
    return call_frame(chain.from_iterable(by_target), names)
