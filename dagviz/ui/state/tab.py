"""What Streamlit's runs keep for one browser tab: its notices and its forms. Each run reads the view anew."""

from __future__ import annotations

import secrets
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field
from typing import Any, NamedTuple
from weakref import WeakValueDictionary

import streamlit as st
from cachetools import LRUCache

from dagviz.model.errors import DagvizError
from dagviz.projects.folder import StoreError
from dagviz.projects.project import Project
from dagviz.projects.work_files import Opened
from dagviz.server.cookie import COOKIE
from dagviz.server.visitor import Visitor
from dagviz.server.workspace import Workspace
from dagviz.ui import internals
from dagviz.ui.state.settings import workspaces
from dagviz.view import links
from dagviz.view.links import Change

AS_OWNER = (
    "If you started this server, open the address that dagviz printed, or from Python the viewer’s url. With it, any "
    "browser sees all saved projects, and the data that the server was started on."
)


@dataclass
class Input:
    """A control in one of Streamlit's forms. `last_value` is the value that the browser last reported for it."""

    name: str
    options: object
    last_value: Any
    change: Callable[[Any], object]
    read: Callable[[Any], Any]
    once: bool = False  # it is spent by its first value, which is not kept
    run: int = 0  # the last that drew it
    key: str = field(default_factory=lambda: secrets.token_hex(6))


class WorkFile(NamedTuple):
    name: str
    opened: list[Opened]
    number: int


@dataclass(eq=False)
class Tab(Visitor):
    session: str | None = None  # Streamlit's name for its connection
    id: str = field(default_factory=lambda: secrets.token_hex(16))
    runs: int = 0  # that have drawn a whole page
    link: str = ""  # as the browser last sent it
    serial: int = 0  # the browser's count of changes at that time
    is_first_look: bool = True  # the browser has sent no link yet, so it is waiting for its first picture
    redirects: dict[int, Change] = field(default_factory=dict)  # what forms have done to it since, by number
    link_notices: list[str] = field(default_factory=list)
    notices: list[str] = field(default_factory=list)
    clicks: int = 0  # how many the browser had counted when the notices were last cleared
    has_arrived: bool = True  # by a link from outside, whose edits are yet to be taken in

    # The forms, with those of earlier pages, since a click can come before a new page has arrived.
    inputs: LRUCache[str, Input] = field(default_factory=lambda: LRUCache(120))
    actions: LRUCache[str, Callable[[], object]] = field(default_factory=lambda: LRUCache(400))
    pressed: int = 0  # the number of the last press that was acted on

    # What the user is in the middle of.
    own_project: str | None = None  # the last of the user's own that it showed, which stays in memory for it
    spared: dict[str, str] = field(default_factory=dict)  # for a project that a file started, the one open before
    work_file: WorkFile | None = None  # the last that was opened
    tried: dict[str, set[object]] = field(default_factory=dict)  # the methods that were compared, by data set
    noted: object = None  # the project and the place in it that were last recorded
    knows_of_damage: bool = False

    def __post_init__(self) -> None:
        self.cookie = self.cookie or self.id  # if the browser refuses cookies, each tab is on its own
        self.key = self.key or self.cookie
        _open[self.id] = self

    @property
    def is_open(self) -> bool:
        return self.session is None or internals.is_connected(self.session)

    @property
    def project_before(self) -> Project | None:
        return self.find_project(self.spared.get(str(self.view.project)))

    def follow(self, link: str) -> None:
        self.link, (page, given) = link, links.split(link)
        for change in self.redirects.values():
            given = {name: values for name, values in (given | change).items() if values}
        self.link_notices = self.read_link(page, given)

    def redirect(self, change: Change) -> None:
        """Have the browser change its address, as a form's result. The rest of this run already follows it."""
        self.redirects[max(time.time_ns() // 1000, max(self.redirects, default=0) + 1)] = change
        self.follow(self.link)

    def drop_forms(self) -> None:
        """Drop the forms, which may hold parts of a project that is gone."""
        self.inputs, self.actions, self.own_project = LRUCache(120), LRUCache(400), None

    @contextmanager
    def refusals_as_notices(self) -> Iterator[None]:
        """Show a click's error as a notice, so that later clicks still count.

        Only a store that cannot be used stops the run.
        """
        try:
            yield
        except StoreError:
            raise
        except DagvizError as error:
            self.notices.append(str(error))

    def dismiss_notices(self) -> None:
        """A notice lasts until the visitor next does something."""
        self.notices.clear()


_open = WeakValueDictionary[str, Tab]()


def this_tab() -> Tab:
    if "tab" not in st.session_state:
        cookies, everyone = st.context.cookies, workspaces()
        key = everyone.visitor(cookies) or ""
        st.session_state.tab = Tab(everyone, cookies.get(COOKIE, ""), key, session=internals.session())
    tab: Tab = st.session_state.tab
    return tab


def tabs_of(workspace: Workspace) -> list[Tab]:
    tabs = (reference() for reference in _open.valuerefs())
    return [tab for tab in tabs if tab and tab.key == workspace.cookie]
