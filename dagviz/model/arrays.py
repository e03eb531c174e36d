"""Names for the arrays that pass between layers.

The compiled loops take their signatures from these names; they write only to `Out…` arguments.
"""

from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

Floats: TypeAlias = NDArray[np.float64]
Flags: TypeAlias = NDArray[np.bool_]
Indices: TypeAlias = NDArray[np.int32]
Offsets: TypeAlias = NDArray[np.int64]
Counts: TypeAlias = NDArray[np.uint8]  # targets × resamples: how often each is drawn
Matrix: TypeAlias = NDArray[np.float64]  # targets × terms
OutMatrix: TypeAlias = NDArray[np.float64]


def offsets_of(sizes: Offsets) -> Offsets:
    """Where consecutive runs of these sizes start, and where the last one ends."""
    return np.concatenate([[0], np.cumsum(sizes)]).astype(np.int64)


def owners(offsets: Offsets) -> Indices:
    """For each element, the run that it lies in."""
    return np.repeat(np.arange(len(offsets) - 1, dtype=np.int32), np.diff(offsets))


def spans(offsets: Offsets, runs: Offsets) -> Offsets:
    """The elements of these runs, one run after another."""
    sizes = offsets[runs + 1] - offsets[runs]
    start = offsets_of(sizes)
    return np.repeat(offsets[runs] - start[:-1], sizes) + np.arange(start[-1])


def widened(values: Any) -> Floats:
    """Return numbers as float64. A narrower float that stands for a short decimal becomes that decimal.

    >>> float(np.float32(0.7)), float(widened(np.float32(0.7)))
    (0.699999988079071, 0.7)
    """
    given = np.asarray(values)
    wide = given.astype(np.float64, copy=False)
    if given.dtype.kind != "f" or given.dtype.itemsize >= 8:
        return wide
    short = wide.round(np.finfo(given.dtype).precision)
    return np.where(short.astype(given.dtype) == given, short, wide)


def sort_in_place(keys: Offsets) -> Offsets:
    """Sort whole numbers from 0 up, and return the order as `argsort` does.

    Where there is room, each number's place rides in its low bits, which is several times as fast.
    """
    order, bits = np.arange(len(keys)), len(keys).bit_length()
    if keys.max(initial=0) >> (63 - bits):
        order = np.argsort(keys, kind="stable")
        keys[:] = keys[order]
        return order
    keys <<= bits
    keys |= order
    keys.sort()
    np.bitwise_and(keys, 2**bits - 1, out=order)
    keys >>= bits
    return order
