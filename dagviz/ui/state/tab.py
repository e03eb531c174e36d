"""The state of one browser tab: its view, its notices, and what it may fetch. Only one run at a time touches it."""

from __future__ import annotations

import secrets
from collections.abc import Callable, Collection, Iterator, Mapping
from contextlib import contextmanager
from copy import copy
from dataclasses import dataclass, field, replace
from itertools import chain
from typing import Any, NamedTuple
from weakref import WeakValueDictionary

import streamlit as st

from dagviz.formats.bundled import EXAMPLES
from dagviz.methods.column import Column
from dagviz.model.arrays import Floats
from dagviz.model.errors import DagvizError
from dagviz.projects.edits import EditedScores, edits_of
from dagviz.projects.files import listed_projects
from dagviz.projects.folder import StoreError
from dagviz.projects.project import OWN, OWNER, Project, example_id, example_project, find, projects_of
from dagviz.projects.store import Store
from dagviz.server import project_links
from dagviz.server.budget import MB
from dagviz.server.cookie import COOKIE
from dagviz.server.offers import Offers, Stage
from dagviz.server.served import Served, is_shown_as_served, served, served_project
from dagviz.server.workspace import Workspace, browser_of, workspaces
from dagviz.story.call_list import CallList
from dagviz.ui import internals
from dagviz.view import links
from dagviz.view.caches import Memo, Recent
from dagviz.view.files import Download
from dagviz.view.view import SERVED, View

AS_OWNER = (
    "If you started this server, open the address that dagviz printed in the terminal. With it, any browser sees all "
    "saved projects, and the files that were named on the command line."
)


class StepRequest(NamedTuple):
    """A request that the player go to a step. The player owns the step, and obeys only when the number is new."""

    number: int = 0
    step: int | None = None
    scroll: bool = False


@dataclass
class Input:
    """A Streamlit control on the page. `last_value` is the value that the browser last reported for it."""

    name: str
    options: object
    last_value: Any
    change: Callable[[Any], object]
    read: Callable[[Any], Any]
    retired: bool = False  # a whole page has been drawn without it
    once: bool = False  # it is spent by its first value, which is not kept
    key: str = field(default_factory=lambda: secrets.token_hex(6))


def _result_bytes(result: Floats | CallList | str) -> int:
    """Estimate the size of a parameter's sweep, of a list of calls, or of that list as JSON."""
    if isinstance(result, CallList):
        traces = chain(result.traces, *result.other_predictors.values())
        return sum(24 * len(each.flat) for each in traces) + 2000 * len(result.calls)
    return len(result) if isinstance(result, str) else result.nbytes


@dataclass(eq=False)
class Tab:
    cookie: str | None
    session: str | None = None  # Streamlit's name for its connection
    visitor: str = ""  # the cookie that names its workspace, if that is not the browser's own
    view: View = field(init=False)
    step_request: StepRequest = field(default_factory=StepRequest)
    notices: list[str] = field(default_factory=list)
    notices_shown: int = 0
    acknowledged: int = 0  # the number of the browser's last message
    visit: int = 0  # how many links have been opened
    moves: int = 0  # how many runs have changed the link; each gets an entry in the browser's history
    arrived: bool = False  # by a link from outside, whose edits are yet to be taken in
    drawn: bool = False  # what lies below the fold waits for the first picture, so as not to delay it
    presenting: bool = False
    rooms: dict[Any, Any] = field(default_factory=dict)  # a small window's size, and a graph's room in it
    remembered: dict[str, Any] = field(default_factory=dict)  # what a page keeps between runs, and no link carries

    results: Memo = field(default_factory=lambda: Memo(6, 16 * MB, _result_bytes))
    own_project: str | None = None  # the last of the user's own that it showed, which stays in memory for it
    own_scores: str | None = None  # the identity of that project's data set, when this tab last ran
    refusals: dict[str, DagvizError] = field(default_factory=dict)  # of files that there was no room for, by slot

    # What this run shows.
    stage: Stage | None = None
    edited: EditedScores | None = None  # the scores that a what-if edit would be made on

    # What the browser may still be showing, since a click can come before a new page has arrived.
    offers: Offers = field(init=False)
    inputs: Recent[Input] = field(default_factory=lambda: Recent(120))
    actions: Recent[Callable[[], object]] = field(default_factory=lambda: Recent(400))
    sent: list[str] = field(default_factory=list)  # the latest of the files on offer that the browser is to fetch
    pressed: list[Callable[[], object]] = field(default_factory=list)  # by a shortcut

    def __post_init__(self) -> None:
        self.offers = Offers(self.cookie)
        self.id = self.offers.id
        self.visitor = self.visitor or self.cookie or self.id  # if the browser refuses cookies, each tab is on its own
        self.view = self._first_view()
        _open[self.id] = self

    @property
    def workspace(self) -> Workspace:
        return workspaces().of(self.visitor)

    @property
    def is_owner(self) -> bool:
        return self.workspace.browser == OWNER

    @property
    def is_guest(self) -> bool:
        """Whether this is a personal server, and the browser has not shown its secret."""
        return bool(workspaces().owner) and not self.is_owner

    @property
    def served(self) -> Served | None:
        """The command line's files, if there are any and this browser may see them."""
        return served()[0] if served() and not self.is_guest else None

    @property
    def store(self) -> Store:
        return workspaces().store

    @property
    def project(self) -> Project | None:
        """The project that the view names, as the store has it now."""
        if self.view.data == SERVED:
            return self.served and served_project(self.store, self.workspace)
        found = self.find_project(self.view.project) if self.view.project else None
        if found and found.data == self.view.data:
            return found
        return self._example_project(self.view.data) if self.view.data in EXAMPLES else None

    def _example_project(self, example: str) -> Project:
        """The owner goes on with what this browser did on an example before it had shown the secret."""
        earlier = self.is_owner and self.find_project(example_id(browser_of(self.cookie or self.id), example))
        return earlier or example_project(self.store, self.workspace.browser, example)

    def find_project(self, id: str | None) -> Project | None:
        return find(self.store, self.workspace.browser, id)

    def projects(self) -> list[Project]:
        return projects_of(self.store, self.workspace.browser)

    @property
    def edits(self) -> Mapping[str, float]:
        return edits_of(self.store, self.edited) if self.edited else {}

    @property
    def is_open(self) -> bool:
        return self.session is None or internals.is_connected(self.session)

    @property
    def caches(self) -> list[Recent[Any]]:
        return [self.results, self.inputs, self.actions, *self.offers.caches]

    def scratch(self) -> Tab:
        """Return a copy on which a change of the view can be tried, in another thread, without touching this tab."""
        other = copy(self)
        other.view, other.rooms, other.notices, other.stage = replace(self.view), dict(self.rooms), [], None
        return other

    def begin_run(self) -> None:
        self.stage = self.edited = None
        for cache in self.caches:
            cache.mark()

    def end_run(self) -> None:
        self.notices_shown, uploads = len(self.notices), self.workspace.loaded.get(str(self.own_project))
        for control in self.inputs.untouched():
            control.retired = True
        if self.own_scores != (identity := uploads.dataset.identity if uploads and uploads.dataset else None):
            # Nothing may keep replaced scores alive, since the budget no longer counts them.
            self.own_scores = identity
            for cache in self.caches:
                cache.sweep()

    def let_go(self, projects: Collection[str]) -> None:
        """If the tab has shown one of these projects, drop all that it has made and offered."""
        if self.own_project in projects:
            self.stage = self.edited = self.own_project = None
            for cache in self.caches:
                cache.mark()
                cache.sweep()

    def request_step(self, step: int | None = None, scroll: bool = False) -> None:
        self.step_request = StepRequest(self.step_request.number + 1, step, scroll)

    def send(self, file: Download) -> None:
        """Start a download that must hold all that the visitor has done up to now. It is kept until it is fetched."""
        files, token = self.offers.files, secrets.token_hex(6)

        def content() -> Iterator[bytes]:
            yield from file.content()
            files.drop(token)

        for unfetched in self.sent[:-3]:
            files.drop(unfetched)
        self.sent = [*self.sent[-3:], token]
        files.put(token, file._replace(content=content))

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
        del self.notices[: self.notices_shown]
        self.notices_shown = 0

    def go(self, page: str) -> None:
        self.view.exporting = False
        if page != self.view.page:
            self.view.term = None if "learn" in (page, self.view.page) else self.view.term
            self.view.page, self.presenting = page, False
            self.remembered.pop("work file", None)  # its report would go out of date
            self.request_step(self.view.first_step)

    def open_data(self, data: str, project: str | None = None) -> None:
        self.view.open_data(data, project)
        self.refusals.clear()
        self.remembered.pop("project before", None)
        self.remembered.pop("work file", None)
        self.request_step(self.view.first_step)

    def open_project(self, project: Project, with_method: bool = True) -> None:
        """Open it where it was left. Its method and cut-off come back too, since they decide its calls."""
        view, last = self.view, project_links.view_at(project.place)
        if self.served and project.id == self.workspace.served and is_shown_as_served(self.store, project):
            self.open_data(SERVED)
            if results := list(self.served.dataset.results):  # they were named in order to be compared
                view.variants = (*(Column(result=name) for name in results[:3]), Column(view.variant))
        else:
            is_usual = project.example and project.id == self._example_project(project.example).id
            self.open_data(project.data, None if is_usual else project.id)
        view.relations, view.predictor, view.target = last.relations, last.predictor, last.target
        if with_method and project.place:
            view.variant, view.missing, view.cutoff = last.variant, last.missing, last.cutoff
        elif with_method and not project.example:
            view.cutoff = last.cutoff  # the default, since another predictor's scores are on another scale

    def open_target(self, target: str | None, aspect: str | None = None) -> None:
        self.view.open_target(target, aspect)
        self.request_step(self.view.first_step)

    def open_link(self, link: str, arriving: bool) -> None:
        """Show what a link names.

        Back and Forward leave the what-if edits alone, which stay until the user resets them.
        """
        page, given = links.parse(link)
        if not arriving:
            given = {name: values for name, values in given.items() if name not in ("edit", "checksum")}
        # A link with parameters but no data has always meant the first example. Lessons name no data.
        is_bare = page == "learn" or not given.keys() & {*links.PARAMETERS, "method"}
        defaults = self._first_view()
        if is_bare and not self.visit and (last := self._last_project()):
            self.open_project(last, with_method=page != "learn")
            defaults = replace(self.view)
        self.notices, self.notices_shown = links.follow(self.view, page, given, defaults), 0
        if self.view.data == OWN and page != "learn":
            self._find_linked_project()
        if is_bare and not self.visit and page not in ("learn", "data") and served() and self.is_guest:
            self.notices.append(AS_OWNER)
        self.visit += 1
        self.arrived, self.presenting = arriving, self.presenting and page == "learn"
        self.request_step(self.view.first_step if self.view.step is None else self.view.step)

    def _first_view(self) -> View:
        return View(data=SERVED) if self.served else View()

    def _last_project(self) -> Project | None:
        """Return the project to open at the start. Files that were named on the command line come first."""
        return self.project if self.served else next(iter(listed_projects(self.store, self.workspace.browser)), None)

    def _find_linked_project(self) -> None:
        """Find this browser's project for the files that a link names. A link that names none gets the latest."""
        view, own = self.view, [each for each in self.projects() if not each.example]
        if named := self.find_project(view.project):
            view.data, view.files = named.data, ()
        elif view.files:
            match = project_links.best_match(view.files, own)
            view.project = match.id if match else view.project
        elif own and not view.project:
            view.project = own[0].id

    def link(self) -> str:
        """Return the link to what this run shows, without the player's step."""
        view = replace(self.view)
        if view.data == OWN and (project := self.project):
            view.files = project_links.files_of(project)[: project_links.NAMED]
        if self.stage and self.edited:
            view.view, view.edits = self.stage.scene.view, dict(self.edits)
            view.checksum = self.edited.checksum if view.data == OWN else None
        return links.link_to(view)


_open = WeakValueDictionary[str, Tab]()


def this_tab() -> Tab:
    if "tab" not in st.session_state:
        cookies = st.context.cookies
        st.session_state.tab = Tab(cookies.get(COOKIE), internals.session(), workspaces().visitor(cookies) or "")
    tab: Tab = st.session_state.tab
    return tab


def tabs_of(workspace: Workspace) -> list[Tab]:
    tabs = (reference() for reference in _open.valuerefs())
    return [tab for tab in tabs if tab and tab.visitor == workspace.cookie]
