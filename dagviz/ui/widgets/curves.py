"""The chart of precision against recall."""

from collections.abc import Mapping

import pandas as pd
import streamlit as st

# Okabe and Ito's colours, less those that fade on white or on black, and then a grey.
COLOURS = ["#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#56b4e9", "#888888"]
DESCRIPTION = "Precision and recall at each cut-off. A ring shows where Fmax is reached."


def show_curves(curves: Mapping[str, pd.DataFrame]) -> None:
    """Show a line for each name. The lines differ in their dashes as well as in colour."""
    points = pd.concat(curves, names=["scores", "cut-off"]).reset_index()
    share = {"type": "quantitative", "scale": {"domain": [0, 1]}}
    legend = {"title": None, "symbolType": "stroke", "symbolSize": 600, "orient": "bottom", "columns": 3}
    names = {"field": "scores", "sort": None, "legend": legend}
    encoding = {
        "x": {"field": "recall", **share},
        "y": {"field": "precision", **share},
        "color": {**names, "scale": {"range": COLOURS}},
        "tooltip": [{"field": "scores"}, {"field": "cut-off"}],
    }
    zoom = {"name": "zoom", "select": {"type": "interval", "zoom": "wheel![event.ctrlKey]"}, "bind": "scales"}
    lines = {"mark": "line", "params": [zoom], "encoding": {"strokeDash": names, "order": {"field": "cut-off"}}}
    rings = {"mark": {"type": "point", "size": 90}, "transform": [{"filter": {"field": "best", "equal": True}}]}
    st.markdown(f"**{DESCRIPTION}**")
    # If the height were fitted too, zoomed lines would run over the axis.
    size = {"height": 320, "autosize": {"type": "fit-x", "contains": "padding"}}
    st.vega_lite_chart(points, {"encoding": encoding, "layer": [lines, rings], **size}, alt=DESCRIPTION)
    st.caption("Ctrl + wheel zooms, and a double-click goes back.")
