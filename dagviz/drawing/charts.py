"""Plotly charts. Series differ in line style or symbol as well as in colour."""

import html
from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np
import pandas as pd
import plotly.graph_objects as go

from dagviz.model.errors import shorten
from dagviz.story.wording import number

# Okabe and Ito's colours, less those that fade on white or on black.
COLOURS = ("#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#56b4e9")
DASHES = ("solid", "dash", "dashdot", "longdash", "dot", "longdashdot")
SYMBOLS = ("circle", "square", "diamond", "triangle-up", "cross", "x")
PATTERNS = ("", "/", ".", "x")
GREY = "#8794a3"


def text(words: str, limit: int = 44) -> str:
    """Shorten and escape a label, since Plotly reads some HTML in labels."""
    return html.escape(shorten(words, limit), quote=False)


def figure_of(traces: Sequence[Any], x: str, y: str, height: int = 340, **layout: Any) -> go.Figure:
    legend = {"orientation": "h", "yanchor": "bottom", "y": 1.01, "x": 0, "title": None}
    margin = {"l": 8, "r": 8, "t": 30, "b": 8}  # the top is for the button that saves the chart
    figure = go.Figure(traces, {"height": height, "margin": margin, "legend": legend, "template": "none", **layout})
    figure.update_xaxes(title=x, automargin=True)
    figure.update_yaxes(title=y, automargin=True)
    return figure


def series_style(k: int) -> dict[str, Any]:
    return {
        "line": {"color": COLOURS[k % 6], "dash": DASHES[(k + k // 6) % 6]},
        "marker": {"symbol": SYMBOLS[k % 6], "size": 7},
    }


def violations_by_level(table: pd.DataFrame) -> go.Figure:
    bars = [
        go.Bar(
            x=part.level,
            y=part.violations,
            name=str(aspect).replace("_", " "),
            marker={"color": COLOURS[k], "pattern": {"shape": PATTERNS[k], "fillmode": "overlay"}},
        )
        for k, (aspect, part) in enumerate(table.groupby("aspect", sort=False))
    ]
    ticks = {"dtick": 1 + int(table.level.max()) // 25}
    return figure_of(bars, "level of the child", "violations", 380, barmode="stack", xaxis=ticks)


def violated_edges(table: pd.DataFrame, noun: str) -> go.Figure:
    pairs = list(zip(table["child name"], table["parent name"], strict=True))
    hover = [
        f"{text(child, 90)} ({text(a)})<br>outscores {text(parent, 90)} ({text(b)})<br>mean gap {number(gap)}"
        for (child, parent), a, b, gap in zip(pairs, table.child, table.parent, table["mean gap"], strict=True)
    ]
    bar = go.Bar(x=table.targets, orientation="h", marker_color="#7a8794", hovertext=hover, hoverinfo="text+x")
    labels = row_labels([f"<b>{text(child, 56)}</b><br>outscores {text(parent, 46)}" for child, parent in pairs])
    return figure_of([bar], f"{noun}s in which the edge is violated", "", 380, yaxis=labels)


def row_labels(labels: Sequence[str]) -> dict[str, Any]:
    """Return an axis that places rows by number, since two terms may share a name."""
    return {
        "tickvals": list(range(len(labels))),
        "ticktext": labels,
        "autorange": "reversed",
        "tickfont_size": 11,
    }


def change_map(table: pd.DataFrame, variants: Sequence[str]) -> go.Figure:
    """Terms × variants: corrected minus flat."""
    change = table[list(variants)].to_numpy() - table[["flat"]].to_numpy()
    reach = max(float(np.nan_to_num(np.abs(change)).max()), 0.01)
    cells = go.Heatmap(
        z=change,
        x=[text(name, 120).replace(" (", "<br>(") for name in variants],
        zmin=-reach,
        zmax=reach,
        colorscale=[[0, "#e8853d"], [0.5, "#f7f7f7"], [1, "#4a9be0"]],
        texttemplate="%{z:+.3f}",
        textfont={"color": "#15202b"},
        hoverinfo="skip",
        showscale=False,
        xgap=2,
        ygap=2,
    )
    labels = row_labels([text(name) for name in table["name"]]) | {"showgrid": False}
    return figure_of([cells], "", "", 70 + 22 * len(table), yaxis=labels, xaxis={"side": "top"})


def flat_against_corrected(flat: np.ndarray, results: Mapping[str, np.ndarray], names: Sequence[str]) -> go.Figure:
    hover = [text(name, 80) for name in names]
    traces = [_reference([0, 1], [0, 1], "unchanged")]
    for k, (variant, final) in enumerate(results.items()):
        marker = {"color": COLOURS[k], "symbol": f"{SYMBOLS[k]}-open", "size": 9 if len(flat) < 50 else 6}
        traces.append(
            go.Scatter(x=flat, y=final, name=text(variant, 80), mode="markers", marker=marker, hovertext=hover)
        )
    return figure_of(traces, "flat", "corrected", 400)


def _reference(x: Any, y: Any, name: str) -> go.Scatter:
    return go.Scatter(x=x, y=y, name=name, mode="lines", line={"color": GREY, "dash": "dot"})


def lines(
    x: Sequence[float], series: Mapping[int, tuple[str, Sequence[float]]], x_title: str, y_title: str, flat: float
) -> go.Figure:
    """A score against a parameter or a depth, with the flat score for reference. A series' key picks its style."""
    traces = [
        go.Scatter(x=x, y=y, name=text(name, 80), mode="lines+markers", **series_style(k))
        for k, (name, y) in series.items()
    ]
    return figure_of([*traces, _reference([x[0], x[-1]], [flat, flat], "flat")], x_title, y_title)
