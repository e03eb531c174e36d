"""One run of the app: take in what the visitor did, draw the page, and write its address."""

from pathlib import Path

import streamlit as st

from dagviz.drawing.text import font_faces
from dagviz.methods.compiled import warm_up
from dagviz.model.errors import DagvizError
from dagviz.server import assets
from dagviz.ui import internals
from dagviz.ui.pages import calls, compare, explore, learn, overview, your_data
from dagviz.ui.state.projects import note_use
from dagviz.ui.state.tab import Tab, this_tab
from dagviz.ui.widgets import shell
from dagviz.ui.widgets.projects import store_trouble
from dagviz.ui.widgets.refusal import show_refusal
from dagviz.ui.widgets.text import plain, show_error
from dagviz.web.files import FOLDER as WEB

HERE = Path(__file__).parent
MODULES = {
    "explore": explore,
    "calls": calls,
    "overview": overview,
    "compare": compare,
    "learn": learn,
    "data": your_data,
}


def main() -> None:
    warm_up(delay=2)  # by then the first page is up
    st.set_page_config(page_title="dagviz", page_icon=str(HERE / "logo.svg"), layout="wide")
    st.logo(str(HERE / "logo.svg"))
    st.html(WEB / "colours.css")
    st.html(HERE / "page.css")
    internals.style(internals.STYLES)
    st.html(f"<style>{font_faces(assets.folder())}</style>")  # the player's own styles cannot declare a font
    tab = this_tab()
    try:
        _run(tab)
    except DagvizError as error:  # the store cannot be used
        show_error(error)


def _run(tab: Tab) -> None:
    ends = st.container(key="frame", gap=None)  # with gaps, it would cover the first row of controls
    with ends:
        shell.take_in(tab)
    notices = st.container(key="notices")
    tab.begin_run()
    # A container for each page, lest one's tables be drawn into the layout of another.
    with st.container(key=f"page-{tab.view.page}"):
        try:
            MODULES[tab.view.page].page(tab)
        except DagvizError as error:
            show_refusal(tab, error)
    with notices:
        store_trouble(tab)
        for notice in dict.fromkeys(tab.notices):
            st.warning(plain(notice), icon=":material/warning:")
    with ends:
        shell.write_address(tab)
    note_use(tab)
    tab.end_run()
