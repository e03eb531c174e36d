"""A table that stays on the server. The browser asks for the rows that are in view, as text."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from typing import Any

import numpy as np
import pandas as pd

from dagviz.analysis.calls import CUTOFF
from dagviz.story.wording import decimals_of_rows, rounded


@dataclass(frozen=True)
class Table:
    frame: pd.DataFrame
    cutoff: float = CUTOFF  # no score is rounded across it
    decimals: Mapping[str, int] = field(default_factory=dict)  # for the columns of numbers that are not scores
    subject: str = ""  # what the rows are about; a click on a row of another subject is dropped
    click: Callable[[str], None] | None = None  # is given the row's term or target
    action: Callable[[str], str] = lambda _: "open"  # the words on the button of that term's or target's row

    @property
    def keys(self) -> "pd.Series[str]":
        return self.frame["term" if "term" in self.frame else "target"]


def table_rows(table: Table, rows: slice, order: int | None, descending: bool, words: str) -> dict[str, Any]:
    """Return some of the rows that hold `words`, sorted by the column at the place `order`."""
    frame = table.frame
    if words:
        texts = frame.select_dtypes(exclude=["number", "bool"]).fillna("").astype(str)
        holding = (texts[name].str.contains(words, case=False, regex=False).to_numpy() for name in texts)
        frame = frame[np.any([np.zeros(len(frame), bool), *holding], axis=0)]
        if table.click:  # a whole term or target comes before those that only hold these words
            frame = frame.iloc[np.argsort(frame[table.keys.name].str.lower() != words.lower(), kind="stable")]
    if order is not None:
        frame = frame.sort_values(frame.columns[order], ascending=not descending, kind="stable")
    shown = frame.iloc[rows]
    scores = shown.select_dtypes("float").drop(columns=list(table.decimals), errors="ignore")
    decimals = decimals_of_rows(scores.to_numpy(float), table.cutoff).tolist()
    keys = shown[table.keys.name].tolist() if table.click else [None] * len(shown)
    return {
        "total": len(frame),
        "subject": table.subject,
        "rows": [
            {
                "key": key,
                "action": key and table.action(key),
                "cells": [_text(name, value, table.decimals.get(name, places)) for name, value in record.items()],
            }
            for key, record, places in zip(keys, _records(shown), decimals, strict=True)
        ],
    }


def _records(frame: pd.DataFrame) -> list[dict[str, Any]]:
    return [dict(zip(frame.columns, row, strict=True)) for row in frame.itertuples(index=False, name=None)]


def _text(column: str, value: Any, decimals: int) -> str:
    if pd.isna(value):
        return ""
    if isinstance(value, bool | np.bool_):
        return "yes" if value else "no"
    if isinstance(value, float):
        size = rounded(abs(value), decimals)
        return size if not float(size) else f"−{size}" if value < 0 else ("+" if column == "change" else "") + size
    return str(value)
