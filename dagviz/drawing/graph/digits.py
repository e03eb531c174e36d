"""Writing the boxes' scores with as few decimals as keep every mark true."""

from collections.abc import Sequence

import numpy as np

from dagviz.drawing.graph.boxes import SCORE_SIZE, SCORE_WIDTH, WAS_SIZE
from dagviz.drawing.text import text_width
from dagviz.methods.wording import MOST_DECIMALS, rounded
from dagviz.model.scores import STRICT
from dagviz.story.trace import Trace


def decimals_for(traces: Sequence[Trace], nodes: Sequence[int]) -> int:
    """Two where the flat scores have no more, as in a lesson; otherwise three."""
    flat = traces[0].flat[list(nodes)]
    return 2 if np.allclose(flat, flat.round(2), rtol=0, atol=STRICT) else 3


def written(scores: Sequence[float], pairs: Sequence[tuple[int, int]], decimals: int) -> list[str]:
    """Return the scores as texts, with enough decimals that each of the pairs compares as its scores do.

    They are rounded to three at least. Zeros at the end are dropped, down to `decimals`.

    >>> written([0.4996, 0.5, 0.1234], [(1, 0)], 2)
    ['0.4996', '0.50', '0.123']
    """
    places = [3] * len(scores)
    texts = [rounded(score, 3) for score in scores]
    pairs = [(a, b) for a, b in pairs if abs(scores[a] - scores[b]) < 0.002]  # rounding keeps the others apart
    while True:
        wrong = [(a, b) for a, b in pairs if (scores[a] - scores[b] > STRICT) != (float(texts[a]) > float(texts[b]))]
        inexact = {k for pair in wrong for k in pair if float(texts[k]) != scores[k] and places[k] < MOST_DECIMALS}
        if not inexact:
            return [text[: decimals + 2] + text[decimals + 2 :].rstrip("0") for text in texts]
        for k in inexact:
            places[k] += 1
            texts[k] = rounded(scores[k], places[k])


def score_prefix(before: str, now: str) -> str:
    """What stands in front of a score that has moved. Where the old score has no room, an arrow says which way.

    >>> score_prefix("0.80", "0.50"), score_prefix("0.50001", "0.49999")
    ('0.80 → ', '↓ ')
    """
    room = SCORE_WIDTH - text_width(now, SCORE_SIZE, bold=True)
    fitting = (text for text in (f"{before} → ", f"{before}→") if text_width(text, WAS_SIZE) <= room)
    return next(fitting, "↑ " if float(now) > float(before) else "↓ ")
