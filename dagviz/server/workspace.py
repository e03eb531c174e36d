"""What the server holds in memory for each browser. All of it can be made again from the store."""

from __future__ import annotations

import hashlib
import threading
import time
from collections.abc import Mapping

from dagviz.projects.project import OWNER
from dagviz.projects.store import Store
from dagviz.server.access import Owner
from dagviz.server.budget import MB, Budget
from dagviz.server.cookie import COOKIE
from dagviz.server.settings import Settings
from dagviz.server.uploads import Uploads
from dagviz.view.caches import Memo


def browser_of(cookie: str) -> str:
    """Return a browser's name in the store. That is a hash, because the cookie itself opens its projects."""
    return hashlib.sha256(cookie.encode(errors="replace")).hexdigest()


class Workspace:
    def __init__(self, cookie: str, is_owner: bool) -> None:
        self.cookie, self.browser = cookie, OWNER if is_owner else browser_of(cookie)
        self.loaded: dict[str, Uploads] = {}  # the projects that its tabs have open, by their ids
        self.results = Memo(6)  # of comparing and tuning
        self.served: str | None = None  # the id of its project for the files that were named on the command line
        self.last_used = time.time()
        self.has_tab = False  # as of the last tidying

    def unload(self, project: str) -> None:
        if uploads := self.loaded.pop(project, None):
            uploads.release()
        self.drop_results(project)

    def drop_results(self, project: str | None = None) -> None:
        """Drop the results of one project, or of all. A result's key starts with its project's id."""
        self.results.drop(lambda key: project in (None, key[0]))


class Workspaces:
    """Every browser's workspace, by its cookie, with the store and the budget that they share."""

    def __init__(self, settings: Settings) -> None:
        self.settings, self.budget = settings, Budget(round(settings.memory * MB))
        self.store = Store(settings.folder, self._reserve).open()
        # A viewer's address may get into a notebook, so its secret is a new one.
        self.owner = None if settings.hosted else Owner(None if settings.is_viewer else settings.folder, settings.port)
        self._all: dict[str, Workspace] = {}
        self._lock = threading.Lock()

    def _reserve(self, size: int) -> None:
        self.budget.grow(self, size, "this change")

    def visitor(self, cookies: Mapping[str, str]) -> str | None:
        """Return the cookie that names a browser's workspace. All the owner's browsers share one."""
        return self.owner.secret if self.owner and self.owner.is_known_by(cookies) else cookies.get(COOKIE)

    def all(self) -> list[Workspace]:
        with self._lock:
            return list(self._all.values())

    def of(self, cookie: str) -> Workspace:
        with self._lock:
            if cookie not in self._all:
                self._all[cookie] = Workspace(cookie, cookie == (self.owner and self.owner.secret))
            self._all[cookie].last_used = time.time()
            return self._all[cookie]

    def remove(self, cookie: str) -> None:
        with self._lock:
            self._all.pop(cookie, None)
