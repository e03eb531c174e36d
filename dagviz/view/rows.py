"""One page of a table's rows, and the targets that match what is typed. The rest stay on the server."""

from typing import Any

import numpy as np
import pandas as pd

from dagviz.methods.wording import decimals_of_rows, rounded
from dagviz.story.glossary import meaning
from dagviz.view.shown import Shown
from dagviz.view.tables import TABLES, frame_of

LISTED = 500  # targets
MOVES = {"lowered": "lowered", "kept": "unchanged", "raised": "raised"}
# The screen's words for headings and cells. Downloads keep their own, which programs rely on.
HEADINGS = {
    "flat": "flat score",
    "parent flat": "parent’s flat score",
    "parent corrected": "parent’s corrected",
    "flat score": "the flat score was",
    "moved": "overall change",
    "found": "by finding true terms",
    "avoided": "by avoiding false terms",
}
CELLS = {
    "change": {"kept": "called before and after", "gained": "called only after", "lost": "called only before"},
    "outcome": {f"child {a}, parent {b}": f"child {MOVES[a]}, parent {MOVES[b]}" for a in MOVES for b in MOVES},
}


def targets_matching(shown: Shown, words: str) -> dict[str, Any]:
    is_calls = shown.view.page == "calls"
    targets = _rows_with_words((shown.first if is_calls else shown.dataset).target_list(is_calls), words).target
    return {"total": len(targets), "targets": targets[:LISTED].tolist()}


def table_rows(
    shown: Shown, name: str, start: int, count: int, words: str, sort: str, direction: str
) -> dict[str, Any]:
    """Return a page of the rows that hold `words`, sorted by the column `sort` if the table has it."""
    table, frame = TABLES[name], frame_of(shown, name)
    frame = _rows_with_words(
        frame.replace({x: CELLS[x] for x in CELLS if x in frame and frame[x].dtype.kind == "O"}), words
    )
    if sort in frame:
        frame = frame.sort_values(sort, ascending=direction != "descending", kind="stable")
    start = min(start, max(len(frame) - 1, 0) // count * count)  # the table may have become shorter
    some = frame.iloc[start : start + count]
    scores = some.select_dtypes("float").drop(columns=list(table.decimals), errors="ignore")
    decimals = decimals_of_rows(scores.to_numpy(float), shown.cutoff).tolist()
    cells = [
        [_text(x, value, table.decimals.get(x, places)) for x, value in zip(some.columns, row, strict=True)]
        for row, places in zip(some.itertuples(index=False, name=None), decimals, strict=True)
    ]
    columns = [_column(column, frame[column].dtype.kind in "iuf", shown.dataset.noun) for column in frame.columns]
    return {"start": start, "total": len(frame), "columns": columns, "rows": cells}


def _column(name: str, is_numeric: bool, noun: str) -> dict[str, Any]:
    is_about_targets = name in ("target", "targets", "share of targets", "held-out targets")
    label = name.replace("target", noun) if is_about_targets else HEADINGS.get(name, name)
    return {"name": name, "label": label, "hint": meaning(label), "numeric": is_numeric}


def _rows_with_words(frame: pd.DataFrame, words: str) -> pd.DataFrame:
    """Return the rows that hold these words. One whose term or target is just these words comes first."""
    if not (words := words.strip()):
        return frame
    texts = frame.select_dtypes(exclude=["number", "bool"]).fillna("").astype(str)
    holding = (texts[name].str.contains(words, case=False, regex=False).to_numpy() for name in texts)
    frame = frame[np.any([np.zeros(len(frame), bool), *holding], axis=0)]
    return frame.iloc[np.argsort(frame.iloc[:, 0].astype(str).str.lower() != words.lower(), kind="stable")]


def _text(column: str, value: Any, decimals: int) -> str:
    if pd.isna(value):
        return ""
    if isinstance(value, bool | np.bool_):
        return "yes" if value else "no"
    if isinstance(value, float):
        size = rounded(abs(value), decimals)
        return size if not float(size) else f"−{size}" if value < 0 else ("+" if column == "change" else "") + size
    return str(value)
