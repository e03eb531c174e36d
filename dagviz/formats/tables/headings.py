"""The names of columns."""

import re
from collections import Counter
from collections.abc import Sequence

from dagviz.model.caches import clearable_cache
from dagviz.model.errors import DagvizError, quoted


@clearable_cache(4096)
def heading(cell: str) -> str:
    """A header cell reduced to lower-case words.

    >>> heading("GO_term/EC number"), heading("#parentID")
    ('go term ec number', 'parent id')
    """
    return " ".join(re.findall(r"[^\W_]+", re.sub(r"(?<=[a-z])(?=[A-Z])", " ", cell).lower()))


def column_labels(header: Sequence[str], width: int) -> list[str]:
    """How columns are shown, and how the user can name them: by their heading, or their number from 1."""
    counts, names = Counter(header), [*header, *[""] * width]
    return [name if name and counts[name] == 1 else str(k + 1) for k, name in enumerate(names[:width])]


def find_column(wanted: str | int, header: Sequence[str], width: int, source: str, kind: str = "column") -> int:
    name = str(wanted).strip()
    for names, key in ((list(header), name), ([cell.casefold() for cell in header], name.casefold())):
        if names.count(key) == 1:
            return names.index(key)
    if name.isascii() and name.isdigit() and 1 <= int(name) <= width:
        return int(name) - 1
    labels = column_labels(header, width)
    raise DagvizError(f"{source} has no one {kind} {name!r}. Name one of {quoted(labels, 20)}, or give its number.")
