"""The lower half of "Which is better": the terms and the targets that a gain comes from."""

import streamlit as st

from dagviz.story.verdict import title
from dagviz.ui.widgets import controls, link_controls
from dagviz.ui.widgets.tables import show_table
from dagviz.view.shown import Shown
from dagviz.view.studies import Compared, row_in_link
from dagviz.view.tables import frame_of


def show(shown: Shown, compared: Compared) -> None:
    result, baseline, gainer, _ = compared
    titles = {row_in_link(shown, result, name): title(result, name) for name in result.rows if name != baseline}
    with controls.row():
        st.subheader("Where the gain comes from", anchor=False, width="content")
        link_controls.choice("select", "Whose gain", "gain", titles, row_in_link(shown, result, gainer), width=260)
    st.caption(
        "Each method is taken at the cut-off where it reaches its Fmax. A table’s gains add up to the whole gain. "
        f"A term’s frequency is the share of the {shown.dataset.noun}s that have it."
    )
    for column, name in zip(st.columns(2, gap="medium"), ("By level", "By frequency"), strict=True):
        with column:
            show_table(shown, name, f"**{name}**")
    for names in (("Terms that gain", "Terms that lose"), ("Most helped", "Most hurt")):
        for column, name in zip(st.columns(2, gap="medium"), names, strict=True):
            with column:
                show_table(shown, name, f"**{name}**: {len(frame_of(shown, name)):,}", 8, f"**{name}**: none")
