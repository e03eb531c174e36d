"""Files that release 0.3 saved. It read them without asking, so its reading is found once, and kept as options."""

from collections.abc import Callable, Collection, Sequence
from typing import Any

from dagviz.formats.entries.layout import NONE
from dagviz.formats.tables.source import Source
from dagviz.formats.tables.workbooks import first_rows
from dagviz.model.errors import DagvizError, by_default


def earlier_options(
    read: Callable[[dict[str, Any]], Any], sources: Sequence[Source], options: dict[str, Any], reviewed: Collection[str]
) -> dict[str, Any]:
    """Return the options with which `read` gives what 0.3 gave. `reviewed` are targets that it is known to have had."""
    sheet = next(filter(None, (_only_sheet(source) for source in sources if source.kind == "xlsx")), None)
    options = {"sheet": sheet, **options} if sheet else dict(options)
    # 0.3 left the spaces and quotes in a cell as they were. That needs an option only if it shows in the names.
    verbatim = {**options, "verbatim": True}
    before = _outcome(read, verbatim)
    options = options if _names(_outcome(read, options)) == _names(before) else verbatim
    if set(reviewed) <= set(_names(before)):
        return options
    # Today's rules take another column for the targets than 0.3 took.
    others = ({**options, "target_column": column} for column in (NONE, *before.columns[:20]))
    return next((other for other in others if set(reviewed) <= set(_names(_outcome(read, other)))), options)


def _outcome(read: Callable[[dict[str, Any]], Any], options: dict[str, Any]) -> Any:
    """Return what is read, or the refusal. The default answer to each question is added to the options."""
    try:
        return by_default(read, options)
    except DagvizError as error:
        return error


def _names(outcome: Any) -> Sequence[str]:
    return getattr(outcome, "ids", getattr(outcome, "targets", ()))


def _only_sheet(source: Source) -> str | None:
    """Of several sheets, 0.3 read the first visible one with five rows of several cells, or else with the most."""
    tops, hidden = first_rows(source)
    sizes = {name: min(5, sum(len(row.filled) > 1 for row in rows)) for name, rows in tops.items() if rows}
    shown = [name for name in sizes if name not in hidden]
    return max(shown, key=sizes.__getitem__) if shown[1:] else None
