"""Scores as people write them, and bringing them into [0, 1]."""

import re
from collections.abc import Callable

import numpy as np

from dagviz.model.arrays import Floats
from dagviz.model.errors import DagvizError, quoted

RESCALINGS = {
    "percent": "Take them as percentages",
    "max": "Divide by the greatest",
    "minmax": "Stretch from 0 to 1",
    "sigmoid": "Take them as logits",
    "distance": "Take them as distances",
}
NO_SCORE = frozenset({"", "na", "n/a", "#n/a", "<na>", "nan", "null", "none", "-", "–", "—", ".", "?"})
_WORDS = {"true": 1.0, "false": 0.0, "yes": 1.0, "no": 0.0, "inf": np.inf, "-inf": -np.inf}
_NUMBER = re.compile(r"'?([+-]?(?:[0-9]+[.,]?[0-9]*|[.,][0-9]+))(?:(e[+-]?[0-9]+)|\s?(%))?")


def number(cell: str) -> float | None:
    """A cell's value, or None when it is not a number.

    >>> number("45%"), number("0,5"), number("1E-3"), number("TRUE"), number("high")
    (0.45, 0.5, 0.001, 1.0, None)
    """
    cell = cell.lower().replace("−", "-")
    parts = _NUMBER.fullmatch(cell)
    if not parts:
        return _WORDS.get(cell)
    return float(parts[1].replace(",", ".") + ("e-2" if parts[3] else parts[2] or ""))


def is_number(cell: str) -> bool:
    return number(cell) is not None


def is_fraction(cell: str) -> bool:
    value = number(cell)
    return value is not None and 0 <= value <= 1


def is_blank(cell: str) -> bool:
    return cell.lower() in NO_SCORE


def rescalings_for(low: float, high: float) -> list[str]:
    """Return the rescalings that can take numbers of this range, the likeliest first.

    >>> rescalings_for(35, 60)[0], rescalings_for(-2, 3)
    ('percent', ['minmax', 'sigmoid'])
    """
    usable = {
        "percent": low >= 0 and 1 < high <= 100,  # a cell such as 45% is 0.45 already
        "max": low >= 0 and 0 < high < np.inf,
        "minmax": 0 < high - low < np.inf,
        "sigmoid": True,
        "distance": low >= 0,
    }
    return [name for name in RESCALINGS if usable[name]]


def rescaling(how: str, low: float, high: float, source: str) -> tuple[Callable[[Floats], Floats], str]:
    """Return the function that brings numbers of this range into [0, 1], and its formula."""
    if how not in (usable := rescalings_for(low, high)):
        raise DagvizError(
            f"The numbers of {source} run from {low:g} to {high:g}, so '{how}' cannot rescale them. "
            + ("They are scores as they stand." if 0 <= low <= high <= 1 else f"These can: {quoted(usable)}.")
        )
    functions: dict[str, tuple[Callable[[Floats], Floats], str]] = {
        "percent": (lambda x: (x / 100).round(15), "score / 100"),  # unrounded, 1.1 would give 0.011000000000000001
        "max": (lambda x: x / high, f"score / {high:g}"),
        "minmax": (lambda x: (x - low) / (high - low), f"(score − {low:g}) / {high - low:g}"),
        "sigmoid": (lambda x: np.exp(-np.logaddexp(0, -x)), "1 / (1 + exp(−score))"),
        "distance": (lambda x: 1 / (1 + x), "1 / (1 + distance)"),
    }
    return functions[how]
