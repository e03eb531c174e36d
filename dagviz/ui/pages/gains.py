"""The lower half of "Which is better": the terms and the targets that a gain comes from."""

import streamlit as st

from dagviz.story.verdict import title
from dagviz.ui.widgets import controls, link_controls
from dagviz.ui.widgets.tables import chart, show_table
from dagviz.view.shown import Shown
from dagviz.view.studies import Compared, row_in_link
from dagviz.view.tables import frame_of


def show(shown: Shown, compared: Compared) -> None:
    from dagviz.drawing import gain_charts  # Plotly is slow to import, and the first page does not need it

    result, baseline, gainer, _ = compared
    titles = {row_in_link(shown, result, name): title(result, name) for name in result.rows if name != baseline}
    with controls.row():
        st.subheader("Where the gain comes from", anchor=False, width="content")
        link_controls.choice("select", "Whose gain", "gain", titles, row_in_link(shown, result, gainer), width=260)
    st.caption("Each method is taken at the cut-off where it reaches its Fmax. A chart’s bars add up to its gain.")
    axes = {"By level": "level of the term", "By frequency": f"share of the {shown.dataset.noun}s that have the term"}
    for column, (name, axis) in zip(st.columns(2, gap="medium"), axes.items(), strict=True):
        with column:
            chart(gain_charts.sources(frame_of(shown, name), axis), name, shown, has_table=True)
    for names in (("Terms that gain", "Terms that lose"), ("Most helped", "Most hurt")):
        for column, name in zip(st.columns(2, gap="medium"), names, strict=True):
            with column:
                show_table(shown, name, f"**{name}**: {len(frame_of(shown, name)):,}", 8, f"**{name}**: none")
