"""A table on a page. It fetches its own rows, and can be downloaded."""

import streamlit as st

from dagviz.story.glossary import meaning
from dagviz.ui.state.tab import this_tab
from dagviz.ui.widgets import inputs, link_controls
from dagviz.ui.widgets.components import component
from dagviz.ui.widgets.player import revision_of
from dagviz.view.links import link_to
from dagviz.view.shown import Shown
from dagviz.view.tables import TABLES, frame_of

# The screen's words for headings. Downloads keep their own, which programs rely on.
HEADINGS = {
    "flat": "flat score",
    "parent flat": "parent’s flat score",
    "parent corrected": "parent’s corrected",
    "flat score": "the flat score was",
    "moved": "overall change",
    "distance from flat": "overall change",
    "variant": "method",
    "found": "by finding true terms",
    "avoided": "by avoiding false terms",
}


def _label(column: str, noun: str) -> str:
    if column in ("target", "share of targets", "held-out targets"):
        return column.replace("target", noun)
    return HEADINGS.get(column, column)


def show_table(shown: Shown, name: str, heading: str, rows: int = 10, empty: str = "") -> None:
    """Show `rows` rows at a time, under a `heading`. A table without rows gives way to the words `empty`."""
    table, frame = TABLES[name], frame_of(shown, name)
    if frame.empty:
        st.markdown(empty)
        return
    with st.container(horizontal=True, vertical_alignment="center"):
        st.markdown(heading)
        link_controls.download("Download all rows", "table", name, "tertiary", of=name)
    labels = [_label(column, shown.dataset.noun) for column in frame.columns]
    data = {
        "name": name,
        "serial": this_tab().serial,
        "link": link_to(shown.view),
        "revision": revision_of(shown),
        "subject": f"{shown.dataset.identity} {shown.view.target} {shown.view.aspect}",
        "columns": [
            {"name": label, "hint": meaning(label), "numeric": kind.kind in "iuf"}
            for label, kind in zip(labels, frame.dtypes, strict=True)
        ],
        "click": "select" if table.selects else "open" if table.open else None,
        "summaries": table.summaries,
        "total": len(frame),
        "rows": rows,
        "searchable": table.selects and len(frame) > rows,
    }
    component("table", f"table-{inputs.token(name)}", data)
