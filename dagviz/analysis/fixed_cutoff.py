"""Precision, recall and F1 at a fixed cut-off, micro and macro, for many resamples of the targets at once."""

from __future__ import annotations

import numpy as np

from dagviz.analysis.calls import is_called
from dagviz.analysis.curves import ratio
from dagviz.methods.compiled import kernel
from dagviz.methods.thresholds import columns
from dagviz.model.arrays import Counts, Floats, Indices, Offsets, OutMatrix
from dagviz.model.scores import Scores

AT_CUTOFF = {
    "micro_f1": "Micro F1",
    "micro_precision": "Micro precision",
    "micro_recall": "Micro recall",
    "macro_f1": "Macro F1",
    "macro_precision": "Macro precision",
    "macro_recall": "Macro recall",
}
TERMS_AT_ONCE = 256


def measures_at(cutoff: float | None, scores: Scores, labels: Scores, drawn: Counts) -> dict[str, Floats]:
    """Return each measure for each resample, or none without a cut-off. `scores` and `labels` have the same rows.

    Micro pools all calls. Macro is the mean over the terms that some target is known to have, so that every method is
    judged on the same terms. One that is never called has the precision 0.
    """
    if cutoff is None:
        return {}
    called = scores.where(is_called(scores.values, cutoff))
    hits = labels.where(~np.isnan(called.at(labels.rows, labels.terms)))
    by_term, terms = [columns(each) for each in (hits, called, labels)], np.union1d(called.terms, labels.terms)
    pooled, summed, counted = np.zeros((3, drawn.shape[1])), np.zeros((3, drawn.shape[1])), np.zeros(drawn.shape[1])
    for some in np.array_split(terms, len(terms) // TERMS_AT_ONCE + 1):
        counts = np.zeros((3, len(some), drawn.shape[1]))  # of hits, calls and known annotations
        for (_, targets, start), out in zip(by_term, counts, strict=True):
            _count_targets(targets, start, some, drawn, out)
        pooled += counts.sum(axis=1)
        summed += _f1_precision_recall(*counts).sum(axis=1)
        counted += (counts[2] > 0).sum(axis=0)
    return dict(zip(AT_CUTOFF, [*_f1_precision_recall(*pooled), *ratio(summed, counted)], strict=True))


def _f1_precision_recall(hits: Floats, called: Floats, known: Floats) -> Floats:
    return np.array([ratio(2 * hits, called + known), ratio(hits, called), ratio(hits, known)])


@kernel()
def _count_targets(targets: Indices, start: Offsets, terms: Indices, drawn: Counts, out: OutMatrix) -> None:
    """Add up how often each term's targets are drawn. Term t has targets[start[t]:start[t + 1]]."""
    for k, term in enumerate(terms):
        total = np.zeros(drawn.shape[1], np.int32)
        for target in targets[start[term] : start[term + 1]]:
            total += drawn[target]
        out[k] = total
