"""The page links, the messages that come from the browser, and the address that is sent back to it.

Streamlit's own navigation and query parameters are not used. It sends the page that is on screen with every click,
which undoes a page link that is still on its way, and a late run of its can write over a Back.
"""

from typing import Any
from urllib.parse import urlencode, urlsplit

import streamlit as st

from dagviz.ui.state import messages
from dagviz.ui.state.tab import Tab
from dagviz.ui.widgets import inputs
from dagviz.ui.widgets.components import component
from dagviz.view.links import link_to, path_to
from dagviz.view.view import PAGES


def page_link(page: str, words: str) -> str:
    return f'<a href="{path_to(page)}" data-page="{page}">{words}</a>'


def take_in(tab: Tab) -> None:
    """Draw the page links, and apply all that the visitor has done since the last run."""
    links = "\n".join(page_link(*each) for each in PAGES.items())
    markup = f'<nav class="pages" aria-label="Pages">\n{links}\n</nav>'
    sent = component("inbox", "inbox", {}, markup, on_messages_change=lambda: None).get("messages")
    if not tab.visit:
        query = urlencode({name: st.query_params.get_all(name) for name in st.query_params}, doseq=True)
        tab.open_link(f"{urlsplit(st.context.url or '').path}?{query}", arriving=True)
    link_before = link_to(tab.view)
    links_opened, others = messages.unacknowledged(tab, sent)
    # We cannot tell which came first. Taking links, then controls, then the other messages loses none of them.
    for message in links_opened:
        messages.apply(tab, message)
    inputs.take_changes(tab)
    for message in others:
        messages.apply(tab, message)
    while tab.pressed:
        tab.dismiss_notices()
        with tab.refusals_as_notices():
            tab.pressed.pop(0)()
    link = link_to(tab.view)
    tab.moves += link != link_before
    # The history gets its entry before the new page is drawn, or a quick Back would go one entry too far.
    component("address", "next address", {"early": True, "link": link, **_progress(tab)})


def _progress(tab: Tab) -> dict[str, Any]:
    return {"visit": f"{tab.id} {tab.visit}", "moves": tab.moves, "acknowledged": tab.acknowledged}


def write_address(tab: Tab) -> None:
    data = {
        "link": tab.link(),
        "page": tab.view.page,
        "summary": f"{tab.view.source} {tab.remembered.get('work files')}",
        "tab": tab.id,
        "stage": tab.stage and tab.stage.token,
        "stepRequest": f"{tab.id} {tab.step_request.number}",
        "step": tab.step_request.step,
        "files": tab.sent,
    }
    component("address", "address", data | _progress(tab))
