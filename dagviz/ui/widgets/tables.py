"""Tables on a page: clickable, and downloadable in a form that is safe to open in a spreadsheet."""

import secrets
from collections.abc import Callable, Mapping
from typing import Any

import pandas as pd
import streamlit as st

from dagviz.drawing.player.data import digest
from dagviz.drawing.scene import Scene
from dagviz.formats.bundled import demonstration
from dagviz.formats.output.writing import frame_text
from dagviz.story.glossary import meaning
from dagviz.ui.state.projects import dataset_of
from dagviz.ui.state.tab import this_tab
from dagviz.ui.widgets import inputs
from dagviz.ui.widgets.components import component
from dagviz.ui.widgets.text import plain
from dagviz.view.files import Download, file_name
from dagviz.view.tables import Table

# The screen's words for headings and cells. Downloads keep their own, which programs rely on.
HEADINGS = {
    "flat": "flat score",
    "parent flat": "parent’s flat score",
    "parent corrected": "parent’s corrected",
    "flat score": "the flat score was",
    "moved": "overall change",
    "distance from flat": "overall change",
    "variant": "method",
}
MOVES = {"lowered": "lowered", "kept": "unchanged", "raised": "raised"}
CELLS = {
    "change": {"kept": "called before and after", "gained": "called only after", "lost": "called only before"},
    "outcome": {f"child {a}, parent {b}": f"child {MOVES[a]}, parent {MOVES[b]}" for a in MOVES for b in MOVES},
}


def _label(column: str, noun: str) -> str:
    if column in ("target", "share of targets", "held-out targets"):
        return column.replace("target", noun)
    return HEADINGS.get(column, column)


def show_table(
    frame: pd.DataFrame,
    name: str,
    heading: str,
    on_click: Callable[[str], None] | None = None,
    action: Callable[[str], str] = lambda _: "open",
    decimals: Mapping[str, int] = {},
    rows: int = 10,
    searchable: bool = False,
) -> None:
    """Show `rows` rows at a time, under a `heading` in Markdown.

    `on_click` gets the term or target of a clicked row, and `action` makes of that the words on the row's button.
    Columns of fractions are written as scores, unless `decimals` names them.
    """
    tab, token = this_tab(), digest(name)
    with st.container(horizontal=True, vertical_alignment="center"):
        st.markdown(heading)
        inputs.download("Download all rows", table_file(frame, table_name(name)), f"table {name}", type="tertiary")
    dataset = dataset_of(tab)
    labels = {column: _label(column, dataset.noun if dataset else "target") for column in frame.columns}
    table = Table(
        frame.replace({x: CELLS[x] for x in CELLS if x in frame and frame[x].dtype.kind == "O"}),
        tab.view.cutoff,
        decimals,
        digest(tab.view.showing),
        on_click,
        action,
    )
    tab.offers.tables.put(token, table)
    data = {
        "tab": tab.id,
        "token": token,
        "run": secrets.token_hex(4),  # the rows may have changed with any run
        "name": name,
        "subject": table.subject,
        "columns": [
            {"name": labels[column], "hint": meaning(labels[column]), "numeric": kind.kind in "iuf"}
            for column, kind in zip(frame.columns, frame.dtypes, strict=True)
        ],
        "clickable": on_click is not None,
        "total": len(frame),
        "rows": rows,
        "searchable": searchable,
    }
    component("table", f"table-{token}", data)


def table_file(frame: pd.DataFrame, name: str) -> Download:
    return Download(name, lambda: [frame_text(frame)], held=int(frame.memory_usage().sum()))


def table_name(*parts: str) -> str:
    """Return a table's file name.

    It says if the scores are a demonstration, since a table has no place for a caption.
    """
    dataset = dataset_of(this_tab())
    if dataset and demonstration(dataset.flat):
        parts = ("demonstration", *parts)
    return f"{file_name(*parts)}.tsv"


def term_table(frame: pd.DataFrame, name: str, heading: str, scene: Scene, empty: str) -> None:
    """Show a table of terms. A click on a row draws and selects its term, and the selected term's rows are marked."""
    tab = this_tab()
    view, subject = tab.view, tab.view.showing
    if frame.empty:
        st.markdown(empty)
        return

    def select(term: str) -> None:
        if view.showing == subject:
            view.term = term
            if scene.case.nodes[term] not in scene.marks:
                view.add_terms(term)
            tab.request_step(scroll=True)

    selected = view.term

    def action(term: str) -> str:
        return "▶ selected" if term == selected else "select" if scene.case.nodes[term] in scene.marks else "draw"

    show_table(frame, name, heading, select, action, searchable=len(frame) > 10)


def chart(figure: Any, description: str, table: pd.DataFrame | None = None) -> None:
    """Show a chart under its description. If `table` holds its figures, they can be downloaded."""
    with st.container(horizontal=True, vertical_alignment="center"):
        st.markdown(f"**{plain(description)}**")
        if table is not None:
            inputs.download(
                "Download all rows", table_file(table, table_name(description)), description, type="tertiary"
            )
    config = {
        "displaylogo": False,
        "displayModeBar": True,
        "modeBarButtons": [["toImage"]],
        "toImageButtonOptions": {"format": "svg", "filename": table_name(description).removesuffix(".tsv")},
    }
    st.plotly_chart(figure, config=config, alt=description, key=f"chart {description}")
