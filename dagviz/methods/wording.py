"""Numbers and lists as the sentences write them."""

from collections.abc import Iterable, Sequence

import numpy as np

from dagviz.model.arrays import Floats, Offsets
from dagviz.model.caches import clearable_cache
from dagviz.model.scores import STRICT

MOST_DECIMALS = 13  # enough for any two scores that count as different


def _nudge(decimals: int) -> float:
    return min(STRICT, 10.0 ** -(decimals + 2))


def rounded(value: float, decimals: int) -> str:
    """Return a number as text. Halves are rounded up, as they would be by hand.

    >>> rounded(0.125, 2), rounded(0.565, 2)
    ('0.13', '0.57')
    """
    return f"{value + _nudge(decimals):.{decimals}f}"


@clearable_cache(4096)
def _usual(value: float) -> str:
    for decimals in (2, 3, 4):
        if abs(value - round(float(value), decimals)) <= STRICT:
            return rounded(value, decimals)
    return f"{value:.3g}" if value < 0.01 else rounded(value, 3)


def number(value: float, *rivals: float) -> str:
    """Two decimals, up to four where that is exact, and three significant digits for what is tiny.

    >>> number(0.5), number(0.7375), number(2 / 3), number(0.0000123456)
    ('0.50', '0.7375', '0.667', '1.23e-05')

    There are more where the value is compared with `rivals`, and rounding would take it halfway to one of them.

    >>> number(0.49996), number(0.49996, 0.5), number(0.49996, 0.3)
    ('0.500', '0.49996', '0.500')
    """
    text = _usual(value)
    if rivals and (error := abs(float(text) - value)) > STRICT:
        nearest = min((apart for rival in rivals if (apart := abs(rival - value)) > STRICT), default=1)
        for decimals in range(4, MOST_DECIMALS + 1):
            if error < nearest / 2:
                break
            text = rounded(value, decimals)
            error = abs(float(text) - value)
    return text


def decimals_of_rows(rows: Floats, cutoff: float) -> Offsets:
    """Return how many decimals each row of numbers is written with, in a table or in the map's tooltip.

    That is three, and more where two of its numbers, or one of them and 0 or the cut-off, would look the same.

    >>> decimals_of_rows(np.array([[0.12345, 0.3], [0.7, 0.49996]]), 0.5).tolist()
    [3, 5]
    """
    exact = np.sort(np.hstack([rows, np.tile([0, cutoff], (len(rows), 1))]), axis=1)
    apart, decimals, waiting = np.diff(exact, axis=1) > STRICT, np.full(len(rows), 3), np.arange(len(rows))
    for tried in range(3, MOST_DECIMALS):
        alike = np.diff((exact[waiting] + _nudge(tried)).round(tried), axis=1) == 0
        if not len(waiting := waiting[(apart[waiting] & alike).any(axis=1)]):
            break
        decimals[waiting] += 1
    return decimals


def equals(value: float, *rivals: float) -> str:
    """Return the end of a sum: "=" and the number, or "≈" if it had to be rounded.

    >>> equals(0.1 + 0.2), equals(1 / 3)
    ('= 0.30', '≈ 0.333')
    """
    text = number(value, *rivals)
    return f"{'=' if abs(float(text) - value) <= STRICT else '≈'} {text}"


def joined_numbers(values: Iterable[float], sign: str, *rivals: float) -> str:
    return sign.join(number(value, *rivals) for value in values)


def separated(names: Sequence[str]) -> str:
    """Semicolons part the names if any has a comma of its own.

    >>> separated(["a", "b"]), separated(["a", "b, c"])
    ('a, b', 'a; b, c')
    """
    return ("; " if any(", " in name for name in names) else ", ").join(names)


def listing(names: Sequence[str], limit: int = 3) -> str:
    """Names in a sentence.

    >>> listing(["a", "b"]), listing(["a", "b", "c", "d", "e"])
    ('a and b', 'a, b, c and 2 more')
    """
    parts = [*names[:limit], f"{len(names) - limit:,} more"] if len(names) > limit else list(names)
    return " and ".join(filter(None, [separated(parts[:-1]), *parts[-1:]]))
