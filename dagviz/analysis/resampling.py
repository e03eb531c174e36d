"""Intervals for a gain, from resamples of the targets that both sides share."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from dagviz.methods.folds import by_name
from dagviz.model.arrays import Counts, Floats
from dagviz.model.scores import STRICT

RESAMPLES = 1000
TAIL = 2.5  # the percentage of the resamples on each side of an interval


class Gain(NamedTuple):
    """A difference, and its 95% interval."""

    gain: float
    low: float
    high: float

    @property
    def word(self) -> str:
        """For a measure of which more is better."""
        return "better than" if self.low > 0 else "worse than" if self.high < 0 else "not distinguishable from"


def resamples(targets: Sequence[str], seed: int, count: int = RESAMPLES) -> Counts:
    """How often each target is drawn. The first column is the sample itself."""
    size, random, order = len(targets), np.random.default_rng(seed), by_name(targets)
    drawn = np.ones((count + 1, size), np.uint8)
    for row in drawn[1:]:
        row[order] = np.bincount(random.integers(size, size=size), minlength=size)
    return np.ascontiguousarray(drawn.T)


def gain(ours: Floats, theirs: Floats, tail: float = TAIL) -> Gain:
    """Each has a measure for each column of `resamples`, or NaN where it has none."""
    observed, drawn = _differences(ours, theirs)
    low, high = np.percentile(drawn, [tail, 100 - tail]) if len(drawn) else (np.nan, np.nan)
    return Gain(observed, float(np.minimum(low, observed)), float(np.maximum(high, observed)))


def centred_gain(ours: Floats, theirs: Floats) -> Gain:
    """Return the gain in a mean over terms, with an interval that is moved so that its median is that gain.

    A resample loses over a third of the terms that only one target has, and repeats the positives of other rare terms.
    That shifts all resamples' means the same way, by more than they spread. Only their spread says something.
    """
    observed, drawn = _differences(ours, theirs)
    low, middle, high = np.percentile(drawn, [TAIL, 50, 100 - TAIL]) if len(drawn) else (np.nan,) * 3
    return Gain(observed, observed + float(low - middle), observed + float(high - middle))


def gain_of_best(contenders: Sequence[Floats], theirs: Floats) -> Gain:
    """Return the first one's gain, with an interval that allows for its having been picked as the best of them all.

    The interval is widened until only 2.5% of the resamples put any contender below its own lower limit. Similar
    contenders need little widening, and unrelated ones as much as under Šidák's correction.
    """
    if len(contenders) == 1:
        return gain(contenders[0], theirs)
    drawn = [_differences(each, theirs)[1] for each in contenders]
    ranks = [np.searchsorted(np.sort(each), each, "right") - 1 for each in drawn]
    tail = 100 * np.percentile(np.min(ranks, axis=0), TAIL) / (len(drawn[0]) - 1)
    return gain(contenders[0], theirs, min(float(tail), TAIL))


def _differences(ours: Floats, theirs: Floats) -> tuple[float, Floats]:
    """Return the difference in the sample, and in each resample that has one."""
    differences = ours - theirs
    differences[np.abs(differences) <= STRICT] = 0
    return float(differences[0]), differences[1:][~np.isnan(differences[1:])]
