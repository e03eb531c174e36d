"""What the fill of a box or a cell says. The browser is sent this scale's constants."""

from collections.abc import Sequence

import numpy as np

from dagviz.model.arrays import Floats
from dagviz.story.trace import Trace

COLOURS = {"score": "Colour: score", "change": "Colour: change", "disagreement": "Colour: disagreement"}
FULL = 0.3  # the difference that gets the deepest colour
POWER = 0.5  # most differences are small, and the square root spreads those out


def from_mean(traces: Sequence[Trace], panel: int) -> Floats:
    """How far one variant's result lies from the mean of all."""
    return np.asarray(traces[panel].final - np.mean([trace.final for trace in traces], axis=0))


def tints(colour: str, traces: Sequence[Trace], panel: int, scores: Floats) -> Floats:
    """From −1 to 1 for each term."""
    if colour == "score":
        return scores
    difference = scores - traces[panel].flat if colour == "change" else from_mean(traces, panel)
    return np.asarray(np.sign(difference) * np.minimum(np.abs(difference) / FULL, 1) ** POWER)
