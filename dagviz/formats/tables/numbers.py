"""Scores as people write them, and bringing them into [0, 1]."""

import re
from collections.abc import Callable

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from dagviz.model.arrays import Floats
from dagviz.model.errors import DagvizError, Finding, quoted

RESCALINGS = {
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


def is_blank(cell: str) -> bool:
    return cell.lower() in NO_SCORE


def numbers(cells: pa.Array, refuse: Callable[[int, str], DagvizError]) -> Floats:
    """The value of each cell, NaN for no score. `refuse` words the error for the first bad one."""
    try:
        filled = pc.if_else(pc.is_in(cells, pa.array(["", "NA"], cells.type)), None, cells)
        return np.asarray(filled.cast(pa.float64()).to_numpy(zero_copy_only=False), np.float64)
    except pa.ArrowInvalid:
        coded = cells.dictionary_encode()
    values, codes = [], coded.indices.to_numpy()
    for code, cell in enumerate(coded.dictionary.to_pylist()):
        values.append(np.nan if is_blank(cell) else number(cell))
        if values[-1] is None:
            raise refuse(int(np.argmax(codes == code)), cell)
    return np.asarray(np.array(values, np.float64)[codes])


def rescaled(values: Floats, how: str, source: str) -> tuple[Floats, Finding]:
    """Map all of a file's scores by one function, which keeps their order, or for distances turns it round."""
    if not isinstance(how, str) or how not in RESCALINGS:
        raise DagvizError(f"rescale must be one of {quoted(list(RESCALINGS))}, not {how!r}.")
    low, high = float(values.min()), float(values.max())
    span = f"from {low:g} to {high:g}"
    if how == "sigmoid":
        values, formula = np.exp(-np.logaddexp(0, -values)), "1 / (1 + exp(−score))"
    elif how == "distance":
        if low < 0:
            raise DagvizError(f"The numbers of {source} run {span}, but a distance is never negative.")
        values, formula = 1 / (1 + values), "1 / (1 + distance)"
    elif not np.isfinite(high - low):
        raise DagvizError(f"The scores of {source} run {span}. Only 'sigmoid' can rescale those.")
    elif how == "max":
        if low < 0 or high == 0:
            raise DagvizError(f"The scores of {source} run {span}, so 'max' cannot work. Use 'minmax' or 'sigmoid'.")
        values, formula = values / high, f"score / {high:g}"
    else:
        if low == high:
            raise DagvizError(f"Every score of {source} is {low:g}, so 'minmax' cannot work. Use 'max' or 'sigmoid'.")
        values, formula = (values - low) / (high - low), f"(score − {low:g}) / {high - low:g}"
    return values, Finding("rescaled", "info", f"Scores {span} were rescaled as {formula}.", len(values))
