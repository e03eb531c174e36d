"""The rows of a table that are in view, and the targets that match what is typed. The rest stay on the server."""

from typing import Any

import numpy as np
import pandas as pd

from dagviz.story.wording import decimals_of_rows, rounded
from dagviz.view.scenes import scene_of
from dagviz.view.shown import Shown
from dagviz.view.tables import TABLES, frame_of

LISTED = 500  # targets
MOVES = {"lowered": "lowered", "kept": "unchanged", "raised": "raised"}
# The screen's words for cells. Downloads keep their own, which programs rely on.
CELLS = {
    "change": {"kept": "called before and after", "gained": "called only after", "lost": "called only before"},
    "outcome": {f"child {a}, parent {b}": f"child {MOVES[a]}, parent {MOVES[b]}" for a in MOVES for b in MOVES},
}


def targets_matching(shown: Shown, words: str) -> dict[str, Any]:
    is_calls = shown.view.page == "calls"
    targets = _holding((shown.first if is_calls else shown.dataset).target_list(is_calls), words).target
    return {"total": len(targets), "targets": targets[:LISTED].tolist()}


def table_rows(shown: Shown, name: str, rows: slice, order: int | None, descending: bool, words: str) -> dict[str, Any]:
    """Return some of the rows that hold `words`, sorted by the column at the place `order`."""
    table, frame = TABLES[name], frame_of(shown, name)
    frame = _holding(frame.replace({x: CELLS[x] for x in CELLS if x in frame and frame[x].dtype.kind == "O"}), words)
    if order is not None:
        frame = frame.sort_values(frame.columns[order], ascending=not descending, kind="stable")
    some = frame.iloc[rows]
    scores = some.select_dtypes("float").drop(columns=list(table.decimals), errors="ignore")
    decimals = decimals_of_rows(scores.to_numpy(float), shown.cutoff).tolist()
    cells = [
        [_text(x, value, table.decimals.get(x, places)) for x, value in zip(some.columns, row, strict=True)]
        for row, places in zip(some.itertuples(index=False, name=None), decimals, strict=True)
    ]
    actions = _actions_on_terms(shown, some.term) if table.selects else ["open"] * len(some)
    return {"total": len(frame), "rows": [{"action": x, "cells": row} for x, row in zip(actions, cells, strict=True)]}


def _holding(frame: pd.DataFrame, words: str) -> pd.DataFrame:
    """Return the rows that hold these words. One whose term or target is just these words comes first."""
    if not (words := words.strip()):
        return frame
    texts = frame.select_dtypes(exclude=["number", "bool"]).fillna("").astype(str)
    holding = (texts[name].str.contains(words, case=False, regex=False).to_numpy() for name in texts)
    frame = frame[np.any([np.zeros(len(frame), bool), *holding], axis=0)]
    return frame.iloc[np.argsort(frame.iloc[:, 0].astype(str).str.lower() != words.lower(), kind="stable")]


def _actions_on_terms(shown: Shown, terms: "pd.Series[str]") -> list[str]:
    scene = scene_of(shown)
    drawn = {scene.case.ids[node] for node in scene.marks}
    return ["▶ selected" if term == shown.view.term else "select" if term in drawn else "draw" for term in terms]


def _text(column: str, value: Any, decimals: int) -> str:
    if pd.isna(value):
        return ""
    if isinstance(value, bool | np.bool_):
        return "yes" if value else "no"
    if isinstance(value, float):
        size = rounded(abs(value), decimals)
        return size if not float(size) else f"−{size}" if value < 0 else ("+" if column == "change" else "") + size
    return str(value)
