"""A table on a page. It fetches its own rows, and can be downloaded."""

import streamlit as st

from dagviz.ui.state.tab import this_tab
from dagviz.ui.widgets import inputs, link_controls
from dagviz.ui.widgets.components import component
from dagviz.ui.widgets.player import revision_of
from dagviz.view.links import link_to
from dagviz.view.shown import Shown
from dagviz.view.tables import TABLES, frame_of


def show_table(shown: Shown, name: str, heading: str, rows: int = 10, empty: str = "") -> None:
    """Show `rows` rows at a time, under a `heading`. A table without rows gives way to the words `empty`."""
    table, frame = TABLES[name], frame_of(shown, name)
    if frame.empty:
        st.markdown(empty)
        return
    with st.container(horizontal=True, vertical_alignment="center"):
        st.markdown(heading)
        link_controls.download("Download all rows", "table", name, "tertiary", of=name)
    data = {
        "name": name,
        "serial": this_tab().serial,
        "link": link_to(shown.view),
        "revision": revision_of(shown),
        "subject": f"{shown.dataset.identity} {shown.view.target} {shown.view.aspect}",
        "click": "select" if table.selects else "open" if table.open else None,
        "summaries": table.summaries,
        "total": len(frame),
        "rows": rows,
    }
    component("table", f"table-{inputs.token(name)}", data)
