"""Plotly charts of a comparison."""

from collections.abc import Mapping
from typing import Any

import pandas as pd
import plotly.graph_objects as go

from dagviz.drawing.charts import COLOURS, GREY, PATTERNS, figure_of, series_style, text

SOURCES = {"found": "true terms found", "avoided": "false terms avoided"}


def sources(table: pd.DataFrame, x_title: str) -> go.Figure:
    """Draw both sources of a gain as bars, and a mark at their sum. The table's first column names the groups."""
    x = [text(str(each)) for each in table.iloc[:, 0]]
    looks = [{"color": COLOURS[k * 4], "pattern": {"shape": PATTERNS[k], "fillmode": "overlay"}} for k in range(2)]
    bars = [
        go.Bar(x=x, y=table[name], name=SOURCES[name], marker=look) for name, look in zip(SOURCES, looks, strict=True)
    ]
    marker = {"symbol": "diamond", "size": 9, "color": "#ffffff", "line": {"color": "#15202b", "width": 2}}
    together = go.Scatter(x=x, y=table.gain, name="together", mode="markers", marker=marker)
    return figure_of([*bars, together], x_title, "gain in Fmax", 320, barmode="relative", xaxis_type="category")


def precision_recall(curves: Mapping[str, pd.DataFrame]) -> go.Figure:
    """The first is the flat scores' curve. A marker sits on each Fmax."""
    traces = []
    for k, (name, curve) in enumerate(curves.items()):
        flat: dict[str, Any] = {"line": {"color": GREY, "dash": "dot"}, "marker": {"symbol": "star"}}
        style = series_style(k - 1) if k else flat
        style["marker"] |= {"size": 12 * curve.best, "opacity": 1, "line_width": 0}
        hover = [f"threshold {t:.2f}" for t in curve.index]
        traces.append(
            go.Scatter(
                x=curve.recall, y=curve.precision, name=text(name, 60), mode="lines+markers", hovertext=hover, **style
            )
        )
    return figure_of(traces, "recall", "precision", 420, xaxis_range=[0, 1], yaxis_range=[0, 1.02])
