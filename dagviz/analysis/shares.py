"""Where a gain in Fmax comes from. Recall is a sum over true calls, and precision is 1 less a sum over false ones."""

from typing import NamedTuple

import numpy as np
import pandas as pd

from dagviz.analysis.calls import is_called
from dagviz.analysis.curves import THRESHOLDS, Curves, f_score, ratio
from dagviz.analysis.evaluation import Benchmark
from dagviz.model.arrays import Floats
from dagviz.model.scores import Scores

GAINS = ["found", "avoided", "gain"]  # from true terms found, from false terms avoided, and from both
# The upper end of each band of the targets that have a term.
BANDS = {"none": 0, "≤ 1%": 0.01, "1–3%": 0.03, "3–10%": 0.1, "10–30%": 0.3, "> 30%": 1}


class ErrorShares(NamedTuple):
    """Each term's, or each target's, part of the recall and of 1 − precision."""

    recall: Floats
    error: Floats


class Shares(NamedTuple):
    threshold: float  # which reaches Fmax; all the rest is taken there
    terms: ErrorShares
    targets: ErrorShares
    f: Floats  # each target's own F-score


def shares_of(scores: Scores, labels: Scores, curves: Curves) -> Shares:
    best, size = curves.best, len(scores.ontology)
    hits, called, true = (each[:, best] for each in curves[:3])
    entries = np.flatnonzero(is_called(scores.values, THRESHOLDS[best]))
    rows, terms = (scores.start.searchsorted(entries, "right") - 1).astype(np.int32), scores.terms[entries]
    right = labels.at(rows, terms) == 1
    recall = np.where(right, 1 / true[rows], 0) / len(true)
    error = np.where(right, 0, 1 / called[rows]) / max(1, int(np.count_nonzero(called)))
    by_term, by_target = (
        ErrorShares(*(np.bincount(owner, each, count).astype(np.float64) for each in (recall, error)))
        for owner, count in ((terms, size), (rows, len(true)))
    )
    return Shares(float(THRESHOLDS[best]), by_term, by_target, f_score(ratio(hits, called), ratio(hits, true)))


def _gains(ours: ErrorShares, theirs: ErrorShares) -> pd.DataFrame:
    """These add up to the gain exactly, since F − f = 2 (Rr (P − p) + Pp (R − r)) / ((P + R)(p + r))."""
    (p, r), (p2, r2) = ((1 - each.error.sum(), each.recall.sum()) for each in (ours, theirs))
    if min(r, r2) == 0:  # one side has F = 0, so the gain is the other's F, which its true calls share
        found = sum(sign * 2 * a / (a + b) * x.recall for sign, a, b, x in ((1, p, r, ours), (-1, p2, r2, theirs)) if b)
        return pd.DataFrame({"found": found + 0 * ours.recall, "avoided": 0.0}).assign(gain=lambda each: each.found)
    scale = 2 / ((p + r) * (p2 + r2))
    found, avoided = scale * p * p2 * (ours.recall - theirs.recall), scale * r * r2 * (theirs.error - ours.error)
    return pd.DataFrame({"found": found, "avoided": avoided, "gain": found + avoided})


def by_term(ours: Shares, theirs: Shares, benchmark: Benchmark) -> pd.DataFrame:
    """Return the terms that either side calls, the greatest gain first."""
    ontology, terms = benchmark.labels.ontology, np.flatnonzero(np.any([*ours.terms, *theirs.terms], axis=0))
    about = {
        "term": [ontology.ids[term] for term in terms],
        "name": [ontology.labels[term] for term in terms],
        "level": ontology.level[terms],
        "frequency": benchmark.positives[terms] / len(benchmark.rows),
    }
    return _best_first(pd.DataFrame(about, terms).join(_gains(ours.terms, theirs.terms)))


def by_level(ours: Shares, theirs: Shares, benchmark: Benchmark) -> pd.DataFrame:
    return by_term(ours, theirs, benchmark).groupby("level")[GAINS].sum().reset_index()


def by_frequency(ours: Shares, theirs: Shares, benchmark: Benchmark) -> pd.DataFrame:
    band = np.searchsorted(list(BANDS.values()), benchmark.positives / len(benchmark.rows))
    sums = _gains(ours.terms, theirs.terms).groupby(band).sum()
    return sums.rename(dict(enumerate(BANDS))).reset_index(names="frequency")


def by_target(ours: Shares, theirs: Shares, benchmark: Benchmark) -> pd.DataFrame:
    about = {"target": benchmark.labels.targets, "f_score": ours.f, "baseline_f_score": theirs.f}
    return _best_first(pd.DataFrame(about).join(_gains(ours.targets, theirs.targets)))


def _best_first(table: pd.DataFrame) -> pd.DataFrame:
    return table.sort_values("gain", ascending=False, kind="stable", ignore_index=True)


BREAKDOWNS = {"term": by_term, "level": by_level, "frequency": by_frequency, "target": by_target}
