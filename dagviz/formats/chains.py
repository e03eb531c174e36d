"""Lines of the form "parent > child", which both the sandbox and the reader of ontologies take."""

import re
from collections.abc import Iterator

from dagviz.model.errors import DagvizError, shorten

ARROW = re.compile(r"-{0,2}>|→")


def chains(text: str, source: str, arrow: re.Pattern[str] = ARROW) -> Iterator[tuple[int, tuple[str, ...]]]:
    """Yield each line's number and its terms.

    >>> list(chains("a > b -> c d", "Edges"))
    [(1, ('a', 'b', 'c d'))]
    """
    for k, line in enumerate(map(str.strip, text.split("\n")), 1):
        terms = tuple(map(str.strip, arrow.split(line)))
        if line and not all(terms):
            raise DagvizError(f"{source}, line {k}: '{shorten(line)}' is not of the form parent > child.")
        if line:
            yield k, terms
