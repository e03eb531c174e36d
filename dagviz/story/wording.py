"""Numbers and lists as the sentences write them."""

from collections.abc import Iterable, Sequence
from functools import lru_cache

from dagviz.model.scores import STRICT


def rounded(value: float, decimals: int) -> str:
    """Halves go up, as with a pencil.

    >>> rounded(0.125, 2), rounded(0.565, 2)
    ('0.13', '0.57')
    """
    return f"{value + STRICT:.{decimals}f}"


@lru_cache(maxsize=4096)
def number(value: float) -> str:
    """Two decimals, up to four where that is exact, and three significant digits for what is tiny.

    >>> number(0.5), number(0.7375), number(2 / 3), number(0.0000123456)
    ('0.50', '0.7375', '0.667', '1.23e-05')
    """
    for decimals in (2, 3, 4):
        if abs(value - round(value, decimals)) <= STRICT:
            return rounded(value, decimals)
    return f"{value:.3g}" if value < 0.01 else rounded(value, 3)


def equals(value: float) -> str:
    """The end of a sum.

    >>> equals(0.1 + 0.2), equals(1 / 3)
    ('= 0.30', '≈ 0.333')
    """
    text = number(value)
    return f"{'=' if abs(float(text) - value) <= STRICT else '≈'} {text}"


def joined(values: Iterable[float], sign: str) -> str:
    return sign.join(map(number, values))


def listing(names: Sequence[str], limit: int = 3) -> str:
    """Names in a sentence.

    >>> listing(["a", "b"]), listing(["a", "b", "c", "d", "e"])
    ('a and b', 'a, b, c and 2 more')
    """
    parts = [*names[:limit], f"{len(names) - limit:,} more"] if len(names) > limit else list(names)
    return " and ".join(filter(None, [", ".join(parts[:-1]), *parts[-1:]]))
