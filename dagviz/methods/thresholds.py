"""Per-term thresholds, fitted on training scores and labels."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from dagviz.methods.engine import complete_scores
from dagviz.methods.labels import labels_for, matching_rows
from dagviz.methods.variant import DEFAULT_THRESHOLD, Thresholds, percentile_of
from dagviz.model.arrays import Flags, Floats, Indices, Offsets
from dagviz.model.errors import CASES_KEPT, make_finding
from dagviz.model.scores import STRICT, Scores


def fmax_threshold(scores: Floats, positives: Floats) -> float:
    """The t with the best F-score under `score > t`; of equals, the highest. Both inputs are sorted.

    >>> fmax_threshold(np.array([0.1, 0.3, 0.6, 0.8]), np.array([0.6, 0.8]))
    0.3
    """
    # F changes only where t passes a score, so the scores and 0 are all that need trying.
    tried = np.concatenate([scores[::-1], [0.0]])
    called = len(scores) - np.searchsorted(scores, tried + STRICT, "right")
    hits = len(positives) - np.searchsorted(positives, tried + STRICT, "right")
    return float(tried[np.argmax(hits / (called + len(positives)))])


def by_term(scores: Scores, labels: Scores, wanted: Flags) -> Iterator[tuple[int, Floats, Floats]]:
    """Each wanted term with its sorted scores, and those of its positives, where no score counts as 0."""
    found = replace(labels, values=np.nan_to_num(scores.at(labels.rows, labels.terms)))
    (every, _, start), (hits, _, hit_start) = columns(scores), columns(found)
    for term in np.flatnonzero(wanted).tolist():
        yield term, np.sort(every[start[term] : start[term + 1]]), np.sort(hits[hit_start[term] : hit_start[term + 1]])


def columns(scores: Scores) -> tuple[Floats, Indices, Offsets]:
    """Return the values sorted by term, the row of each, and the place at which each term's values start."""
    start = np.concatenate([[0], np.cumsum(np.bincount(scores.terms, minlength=len(scores.ontology)))])
    # NumPy sorts 16-bit numbers in linear time, and both GO and the HPO have few enough terms for that.
    order = np.argsort(scores.terms.astype(np.min_scalar_type(len(scores.ontology))), kind="stable")
    return scores.values[order], scores.rows[order].astype(np.int32, copy=False), start


def fit(flat: Scores, truth: Scores, rule: str) -> Thresholds:
    """Fit on the targets that are in both. Scores are completed first, as the passes will see them."""
    ontology, k = flat.ontology, percentile_of(rule)
    flat = flat.take(np.flatnonzero(matching_rows(flat, truth) >= 0))
    scores, labels = complete_scores(flat, "fill"), labels_for(flat, truth)
    # A protein that is annotated in other aspects only is unstudied in this one, not a negative example.
    studied = np.zeros((len(scores.targets), len(ontology.dag_names)), np.bool_)
    studied[labels.rows, ontology.dag[labels.terms]] = True
    studied[~studied.any(axis=1)] = True
    values = np.full(len(ontology), np.nan)
    scored = np.bincount(scores.terms, minlength=len(ontology)) > 0
    values[scored] = DEFAULT_THRESHOLD
    training = scores.where(studied[scores.rows, ontology.dag[scores.terms]])
    annotated = np.bincount(labels.terms, minlength=len(ontology)) > 0
    for term, column, positives in by_term(training, labels, scored & annotated):
        values[term] = fmax_threshold(column, positives) if k is None else np.percentile(positives, k)
    unseen = np.flatnonzero(scored & ~annotated)
    message = f"Terms with no positive example, given the threshold {DEFAULT_THRESHOLD}"
    cases = [ontology.ids[term] for term in unseen[:CASES_KEPT]]
    return Thresholds(values, rule, tuple(make_finding("no-positives", "warning", message, cases, len(unseen))))
