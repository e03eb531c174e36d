"""The page links, the link that the browser sends, and the same link in full, which is sent back to it.

Streamlit's own navigation and query parameters are not used. It sends the page that is on screen with every click,
which undoes a page link that is still on its way, and a late run of its can write over a Back.
"""

from collections.abc import Sequence
from typing import NamedTuple
from urllib.parse import urlencode, urlsplit

import streamlit as st

from dagviz.server import assets
from dagviz.server.served import served
from dagviz.ui.state.tab import AS_OWNER, Tab
from dagviz.ui.widgets import inputs
from dagviz.ui.widgets.components import component
from dagviz.view import links
from dagviz.view.view import PAGES, View


class Sent(NamedTuple):
    """All that the browser tells a run. shell/types.d.ts describes it."""

    link: str
    serial: int = 0
    stamp: int = 0
    clicks: int = 0
    redirected: int = 0
    presses: Sequence[tuple[int, str]] = ()
    notice: str = ""


def page_link(page: str, words: str) -> str:
    return f'<a href="{links.path_to(page)}" data-page="{page}">{words}</a>'


def read_from_browser(tab: Tab) -> Sent:
    """Draw the page links, read the link, and act on the forms that have been filled in since the last run."""
    markup = '<nav class="pages" aria-label="Pages">\n{}\n</nav>'.format(
        "\n".join(map(page_link, PAGES, PAGES.values()))
    )
    data = {"folder": assets.folder(), "rules": links.RULES if tab.is_first_look else None}
    state = component("inbox", "inbox", data, markup, on_sent_change=lambda: None).get("sent")
    query = urlencode({name: st.query_params.get_all(name) for name in st.query_params}, doseq=True)
    sent = Sent(**state) if state else Sent(f"{urlsplit(st.context.url or '').path}?{query}")
    if sent.clicks != tab.clicks:
        tab.clicks = sent.clicks
        tab.dismiss_notices()
    tab.redirects = {number: change for number, change in tab.redirects.items() if number > sent.redirected}
    tab.serial, tab.is_first_look = sent.serial, not state
    tab.follow(sent.link)
    if not tab.runs:
        tab.has_arrived = not state  # or else the tab has only lost its connection for a while
        if not query and served() and tab.is_guest and tab.view.page not in ("learn", "data"):
            tab.notices.append(AS_OWNER)
    tab.notices += [sent.notice] if sent.notice else []
    inputs.take_changes(tab)
    for number, key in (press for press in sent.presses if press[0] > tab.pressed):
        with tab.refusals_as_notices():
            tab.actions.get(key, lambda: None)()
        tab.pressed = number
    return sent


def send_back(tab: Tab, sent: Sent, view: View) -> None:
    """Send the link with its defaults filled in and its faults left out, and what the forms have done to it."""
    # A link that names no data opens the last project, also for the pages that it leads on to.
    is_bare = (
        tab.is_first_look if view.page == "learn" else not links.split(sent.link)[1].keys() & links.PARAMETERS.keys()
    )
    last = tab.opening_the_last() if is_bare else {}
    data = {
        "serial": sent.serial,
        "stamp": sent.stamp,
        "full": None if tab.redirects or view.page == "learn" else links.parameters_of(view),
        "lastProject": {name: x for name, x in last.items() if view.section not in links.PARAMETERS[name].on.split()},
        "redirects": list(tab.redirects.items()),
        "visitor": tab.id if tab.cookie == tab.id else None,
        # Projects and work files are opened far down Your data, and what came of that is said at its top.
        "place": [view.section, *([view.project, tab.work_file and tab.work_file.number] * (view.page == "data"))],
    }
    component("frame", "frame-script", data)
