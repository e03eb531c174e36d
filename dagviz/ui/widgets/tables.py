"""Tables on a page: clickable, and downloadable in a form that is safe to open in a spreadsheet."""

from collections.abc import Callable, Mapping
from functools import partial
from typing import Any

import pandas as pd
import streamlit as st
from streamlit.column_config import NumberColumn

from dagviz.drawing.scene import Scene
from dagviz.formats.bundled import demonstration
from dagviz.formats.output.writing import frame_text
from dagviz.server.files import File, file_name
from dagviz.story.tables import rounded_rows
from dagviz.ui.state.projects import dataset_of
from dagviz.ui.state.tab import this_tab
from dagviz.ui.widgets import inputs
from dagviz.ui.widgets.text import plain

BUTTONS = "graph"


def show_table(
    frame: pd.DataFrame,
    name: str,
    heading: str,
    on_click: Callable[[str], None] | None = None,
    buttons: "pd.Series[str] | str" = "open",
    columns: dict[str, Any] | None = None,
    height: int | None = None,
    hints: Mapping[str, str] = {},
) -> None:
    """`heading` is Markdown. `on_click` gets the term or target of a clicked row, which also has one of `buttons`."""
    tab, config, key = this_tab(), dict(columns or {}), f"table {name}"
    with st.container(horizontal=True, vertical_alignment="center"):
        st.markdown(heading)
        inputs.download("Download this table", table_file(frame, table_name(name)), key, type="tertiary")
    shown = frame.copy(deep=False)
    scores = rounded_rows(frame.select_dtypes("float").drop(columns=list(config), errors="ignore"), tab.view.cutoff)
    for column in scores:
        # A column has one format. Where its rows need different numbers of digits, their points line up on the left.
        short = scores[column].equals(scores[column].round(3))
        style = ("%+.3f" if column == "change" else "%.3f") if short else "plain"
        shown[column], config[str(column)] = scores[column], NumberColumn(format=style, alignment="left")
    for column, words in hints.items():
        config.setdefault(column, NumberColumn(format="%d"))["help"] = words
    if on_click:
        shown.insert(0, BUTTONS, buttons)
        key, config[BUTTONS] = _clickable(key, frame["term" if "term" in frame else "target"].tolist(), on_click)
    st.dataframe(
        shown,
        key=key,
        alt=name,
        hide_index=True,
        height=height if height and len(frame) * 33 > height else "auto",
        placeholder="",
        column_config=config,
        on_select="rerun" if on_click else "ignore",
        selection_mode="single-cell",
    )


def _clickable(name: str, rows: list[str], on_click: Callable[[str], None]) -> tuple[str, Any]:
    """The table's key and its column of buttons. Other rows get another key, so a click means the row that was seen."""

    def select(cells: list[tuple[int, str]]) -> None:
        # The keyboard arrives in the buttons' column, and moves up and down it without opening anything.
        if cells and cells[0][1] != BUTTONS:
            on_click(rows[cells[0][0]])

    tab, last = this_tab(), inputs.held(name)
    cells = last.heard if last and last.options == rows else []
    key = inputs.bind(name, cells, select, rows, lambda said: list(said["selection"]["cells"]))

    def press() -> None:
        if click := st.session_state.get(f"{key} button"):
            tab.pressed.append(partial(on_click, rows[click.row]))

    return key, st.column_config.ButtonColumn(width=90, key=f"{key} button", on_click=press)


def table_file(frame: pd.DataFrame, name: str) -> File:
    return File(name, lambda: [frame_text(frame)])


def table_name(*parts: str) -> str:
    """A table has no place for a caption that programs would skip, so its name says if it is a demonstration."""
    dataset = dataset_of(this_tab())
    return f"{file_name(*['demonstration'] * bool(dataset and demonstration(dataset.flat)), *parts)}.tsv"


def term_table(frame: pd.DataFrame, name: str, heading: str, scene: Scene, empty: str) -> None:
    """A click on a row draws and selects its term. The rows of the selected term are marked."""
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
            tab.give_cue(scroll=True)

    drawn = frame["term"].isin([scene.case.ids[node] for node in scene.picture.nodes])
    buttons = drawn.map({True: "select", False: "draw"}).mask(frame["term"] == view.term, "▶ selected")
    show_table(frame, name, heading, select, buttons)


def chart(figure: Any, description: str, table: pd.DataFrame | None = None) -> None:
    """`table` has its figures, for a download."""
    with st.container(horizontal=True, vertical_alignment="center"):
        st.markdown(f"**{plain(description)}**")
        if table is not None:
            inputs.download(
                "Download this table", table_file(table, table_name(description)), description, type="tertiary"
            )
    config = {
        "displaylogo": False,
        "displayModeBar": True,
        "modeBarButtons": [["toImage"]],
        "toImageButtonOptions": {"format": "svg", "filename": table_name(description).removesuffix(".tsv")},
    }
    st.plotly_chart(figure, config=config, alt=description, key=f"chart {description}")
