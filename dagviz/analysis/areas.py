"""Term-centric AUPRC and AUROC, for many resamples of the targets at once."""

from __future__ import annotations

import numpy as np

from dagviz.methods.compiled import kernel
from dagviz.methods.thresholds import columns
from dagviz.model.arrays import Counts, Flags, Floats, Indices, Matrix, Offsets, OutMatrix, offsets_of
from dagviz.model.parallel import in_parallel
from dagviz.model.scores import Scores

TERMS_AT_ONCE = 128


def mean_areas(scores: Scores, labels: Scores, terms: Indices, drawn: Counts) -> Matrix:
    """AUPRC and AUROC, for each resample: means over those of `terms` that have both positives and negatives in it."""
    if not len(terms):
        return np.full((2, drawn.shape[1]), np.nan)
    (values, rows, start), (_, positives, positive_start) = columns(scores), columns(labels)

    def sums(some: Indices) -> Matrix:
        ranked = []
        for term in some.tolist():
            own = slice(start[term], start[term + 1])
            score, is_positive = np.zeros(len(drawn)), np.zeros(len(drawn), np.bool_)
            score[rows[own]] = values[own]
            is_positive[positives[positive_start[term] : positive_start[term + 1]]] = True
            # What ranks below every positive counts only in the total, as do the negatives that score 0.
            lowest = score[is_positive].min()
            order = np.flatnonzero(score >= lowest if lowest else (score > 0) | is_positive)
            order = order[np.argsort(-score[order])]
            ranked.append((order.astype(np.int32), score[order], is_positive[order]))
        targets, ranks, hits = map(np.concatenate, zip(*ranked, strict=True))
        total = np.zeros((3, drawn.shape[1]))
        _add_areas(targets, ranks, hits, offsets_of(np.array([len(each[0]) for each in ranked])), drawn, total)
        return total

    total = np.sum(list(in_parallel(sums, np.array_split(terms, -(-len(terms) // TERMS_AT_ONCE)))), axis=0)
    return np.asarray(np.divide(total[:2], total[2], out=np.full(total[:2].shape, np.nan), where=total[2] > 0))


@kernel(cost=10)
def _add_areas(targets: Indices, scores: Floats, hits: Flags, start: Offsets, drawn: Counts, total: OutMatrix) -> None:
    """Go down each term's ranking, with a running count for each resample. Ties count half in AUROC."""
    size, width = drawn.shape
    for term in range(len(start) - 1):
        seen, positives_seen = np.zeros(width, np.int32), np.zeros(width, np.int32)  # targets and positives so far
        before, earlier = np.zeros(width), np.zeros(width)  # the same, above the current score
        precisions, wins = np.zeros(width), np.zeros(width)
        first = start[term]
        while first < start[term + 1]:
            end, any_hit = first, False
            while end < start[term + 1] and scores[end] == scores[first]:
                any_hit, end = any_hit or hits[end], end + 1
            if any_hit:
                before[:] = seen
            for k in range(first, end):
                seen += drawn[targets[k]]
                if hits[k]:
                    positives_seen += drawn[targets[k]]
            if scores[first] == 0:
                seen[:] = size
            if any_hit:
                precisions += (positives_seen - earlier) * positives_seen / np.maximum(seen, 1)
                wins += (positives_seen - earlier) * (size - (before + seen) / 2)
                earlier[:] = positives_seen
            first = end
        counted = (earlier > 0) & (earlier < size)
        total[0] += counted * precisions / np.maximum(earlier, 1)
        total[1] += counted * (wins - earlier * earlier / 2) / np.maximum(earlier * (size - earlier), 1)
        total[2] += counted
