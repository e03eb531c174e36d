"""What the fill of a box or a cell says. The browser is sent this scale's constants."""

from collections.abc import Sequence

import numpy as np

from dagviz.model.arrays import Floats

COLOURS = {"score": "By score", "change": "By change from the flat score", "disagreement": "By disagreement"}
FULL = 0.3  # the difference that gets the deepest colour
POWER = 0.5  # most differences are small, and the square root spreads those out


def tints(colour: str, scores: Floats, flat: Floats, every_panel: Sequence[Floats]) -> Floats:
    """Return a value from −1 to 1 for each term, given its score at this step in this panel and in all."""
    if colour == "score":
        return scores
    difference = scores - (flat if colour == "change" else np.mean(every_panel, axis=0))
    return np.asarray(np.sign(difference) * np.minimum(np.abs(difference) / FULL, 1) ** POWER)
