"""Files that release 0.3 saved. It read them without asking, so its reading is found once, and kept as options."""

import re
from collections.abc import Callable, Collection, Sequence
from contextlib import suppress
from typing import Any

from dagviz.formats.entries.layout import NONE
from dagviz.formats.tables.rows import ODD_SPACE, SINGLE_QUOTED
from dagviz.formats.tables.source import Source
from dagviz.formats.tables.table import texts_of
from dagviz.formats.tables.workbooks import first_rows
from dagviz.model.errors import DagvizError, by_default

_MENDED = re.compile(rf"(?m)\S{ODD_SPACE}\S|(^|[\t,;]){SINGLE_QUOTED}($|[\t,;])|^[^\s#!,;]+( [^\s,;]+)+  +\S")


def earlier_options(
    read: Callable[[dict[str, Any]], Any], sources: Sequence[Source], options: dict[str, Any], reviewed: Collection[str]
) -> dict[str, Any]:
    """Return the options with which `read` gives what 0.3 gave. `reviewed` are targets that it is known to have had."""
    options = dict(options)
    if any(
        _MENDED.search(text)
        for source in sources
        for text in texts_of(source)
        if "'" in text or "  " in text or not text.isascii()
    ):
        options["verbatim"] = True
    for source in sources:
        if source.kind == "xlsx" and "sheet" not in options and (sheet := _only_sheet(source)):
            options["sheet"] = sheet
    try:
        result = by_default(read, options)
        if set(reviewed) <= set(result.targets if reviewed else ()):
            return options
    except DagvizError as error:
        result = error  # which has the table's columns too
    # Today's rules take another column for the targets than 0.3 took.
    for column in (NONE, *result.columns[:20]) if reviewed else ():
        with suppress(DagvizError):
            if set(reviewed) <= set(by_default(read, other := {**options, "target_column": column}).targets):
                return other
    return options


def _only_sheet(source: Source) -> str | None:
    """Of several sheets, 0.3 read the first visible one with five rows of several cells, or else with the most."""
    tops, hidden = first_rows(source)
    sizes = {name: min(5, sum(len(row.filled) > 1 for row in rows)) for name, rows in tops.items() if rows}
    shown = [name for name in sizes if name not in hidden]
    return max(shown, key=sizes.__getitem__) if shown[1:] else None
