"""One run of the app: read the link and the forms, and draw the link's page."""

from dataclasses import replace
from functools import partial
from pathlib import Path

import streamlit as st

from dagviz.drawing.text import font_faces
from dagviz.formats.bundled import OWN
from dagviz.methods.compiled import warm_up
from dagviz.model.errors import DagvizError
from dagviz.server import assets
from dagviz.ui import internals
from dagviz.ui.pages import calls, compare, explore, learn, overview, your_data
from dagviz.ui.state.arrival import take_in_edits
from dagviz.ui.state.projects import dataset_of, note_use
from dagviz.ui.state.tab import Tab, this_tab
from dagviz.ui.widgets import shell
from dagviz.ui.widgets.projects import store_trouble
from dagviz.ui.widgets.refusal import show_refusal
from dagviz.ui.widgets.text import plain, show_error
from dagviz.view.shown import Shown
from dagviz.view.view import Edit, View
from dagviz.web.files import FOLDER as WEB

HERE = Path(__file__).parent
PROGRESS_FROM = 200_000  # bytes in a file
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
    st.html(WEB / "shell/trouble.css")
    st.html(HERE / "page.css")
    internals.style()
    st.html(f"<style>{font_faces(assets.folder())}</style>")  # the player's own styles cannot declare a font
    tab = this_tab()
    try:
        _run(tab)
    except DagvizError as error:  # the store cannot be used
        show_error(error)


def _run(tab: Tab) -> None:
    frame = st.container(key="frame", gap=None)  # with gaps, it would cover the first row of controls
    with frame:
        sent = shell.read_from_browser(tab)
    notices, shown = st.container(key="notices"), None
    if tab.view.page == "learn":
        tab.link_notices = []  # the course completes its own link, and says what is wrong with it
    else:
        with notices, tab.refusals_as_notices():
            shown = _open(tab)
    with frame:
        shell.send_back(tab, sent, _in_full(tab, shown))
    # Each page has its own container, so that its tables are never drawn into another page's layout.
    with st.container(key=f"page-{tab.view.page}"):
        try:
            MODULES[tab.view.page].page(tab, shown)
        except DagvizError as error:
            show_refusal(error)
    if not tab.redirects:  # or else the link is about to change
        tab.notices = [*tab.link_notices, *(shown.notices if shown else ()), *tab.notices]
        note_use(tab, shown.view if shown else tab.view)
    with notices:
        store_trouble(tab)
        tab.notices = list(dict.fromkeys(tab.notices))
        for notice in tab.notices:
            st.warning(plain(notice), icon=":material/warning:")
    tab.work_file = tab.work_file if tab.view.page == "data" else None  # its report would go out of date
    tab.runs += 1


def _open(tab: Tab) -> Shown | None:
    """Read the data that the link names. With an example open, Your data is ready for a new project."""
    if tab.view.page == "data" and tab.view.data != OWN:
        return None
    sizes = [file.size for slot in project.slots.values() for file in slot.files] if (project := tab.project) else []
    with st.spinner("Loading the data…"):
        is_slow = tab.view.page == "data" and max(sizes, default=0) > PROGRESS_FROM
        bar = st.empty() if is_slow else None
        dataset = dataset_of(tab, partial(bar.progress, text="Reading…") if bar else None)
    if bar:
        bar.empty()
    if dataset and tab.has_arrived and tab.view.section in ("explore", "compare"):
        take_in_edits(tab, tab.shown(dataset))
        tab.has_arrived = False
    return tab.shown(dataset) if dataset else None


def _in_full(tab: Tab, shown: Shown | None) -> View:
    """Return the view as its link is to be shared. A link that still needs files stays whole until it has them."""
    if not shown or tab.view.needs:
        return tab.view
    is_own_case = tab.view.data == OWN and tab.view.section in ("explore", "compare")
    checksum = tab.edited(shown).checksum if is_own_case else None
    return replace(shown.view, edits=tuple(map(Edit._make, shown.edits.items())), checksum=checksum)
