"""A table of users' text. `st.table` reads Markdown in each cell, which is slow, and cannot be scrolled by keyboard."""

from collections.abc import Iterable
from html import escape

import streamlit as st

_CELL = "padding: 0.2rem 1rem 0.2rem 0; border-bottom: 1px solid #8884; text-align: left; white-space: pre"


def text_table(headings: Iterable[str], rows: Iterable[Iterable[str]]) -> None:
    def row(tag: str, cells: Iterable[str]) -> str:
        return "<tr>" + "".join(f'<{tag} style="{_CELL}">{escape(text)}</{tag}>' for text in cells) + "</tr>"

    table = row("th", headings) + "".join(row("td", cells) for cells in rows)
    st.html(f'<div style="max-height: 26rem; overflow: auto" tabindex="0"><table>{table}</table></div>')
