"""The real app in a real browser, for the browser tests, the benchmarks and the README's picture."""

import os
import re
import shutil
import socket
import subprocess
import sys
import tempfile
import threading
import time
from collections.abc import Iterator, Mapping, Sequence
from contextlib import closing, contextmanager
from functools import partial
from http.client import HTTPConnection
from http.server import SimpleHTTPRequestHandler, ThreadingHTTPServer
from pathlib import Path
from typing import Self

from playwright.sync_api import Browser, Page, ViewportSize, sync_playwright

LAPTOP: ViewportSize = {"width": 1366, "height": 768}
COMMAND = (sys.executable, "-m", "dagviz")
_QUIET = ["--server.headless=true", "--server.address=127.0.0.1", "--browser.gatherUsageStats=false"]
_RUN = f"cli.main(['run', sys.argv[1], '--server.port', sys.argv[3], *{_QUIET}])"
# Runs any Streamlit script. It takes the flags that `Server` gives dagviz.
STREAMLIT = (sys.executable, "-c", f"import sys; from streamlit.web import cli; {_RUN}")
_FLAGS = "--disable-background-networking --disable-component-update --disable-sync --disable-quic --no-first-run"


def chromium_path() -> str | None:
    names = (os.environ.get("CHROMIUM", ""), "chromium", "chromium-browser", "google-chrome")
    return next(filter(None, map(shutil.which, names)), None)


@contextmanager
def chromium() -> Iterator[Browser]:
    """The one on PATH or in $CHROMIUM, or else Playwright's own."""
    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=chromium_path(), args=[*_FLAGS.split(), "--disable-gpu"])
        yield browser
        browser.close()


class Server:
    """The app on a free loopback port, started from `folder`. Its store is there too, never in the user's own."""

    def __init__(
        self, folder: Path, *arguments: str, command: Sequence[str] = COMMAND, environment: Mapping[str, str] = {}
    ) -> None:
        with socket.socket() as probe:
            probe.bind(("127.0.0.1", 0))
            self.port = probe.getsockname()[1]
        self.address, self.folder, self.log = f"http://127.0.0.1:{self.port}", folder, folder / f"{self.port}.log"
        self.line = [*command, *arguments, "--port", str(self.port), "--no-browser"]
        folders = {"DAGVIZ_STORE": str(folder / "store"), "XDG_DATA_HOME": str(folder / "data")}
        self.environment = {**os.environ, **folders, **environment}

    def __enter__(self) -> Self:
        self.start()
        return self

    def __exit__(self, *_: object) -> None:
        crashed = self.process.poll() is not None
        self.kill()
        if "Traceback" in self.said or crashed:
            raise RuntimeError(f"The server failed:\n{self.said}")

    @property
    def said(self) -> str:
        return self.log.read_text(errors="replace")

    @property
    def token(self) -> str:
        """The owner's secret, which a personal server prints just before it answers."""
        with closing(HTTPConnection("127.0.0.1", self.port)) as connection:
            connection.request("HEAD", "/")
            connection.getresponse()
        return str(re.findall(r"\?token=(\w+)", self.said)[-1])

    def start(self) -> None:
        with self.log.open("a") as log:
            self.process = subprocess.Popen(self.line, cwd=self.folder, stdout=log, stderr=log, env=self.environment)
        while not _listens(self.port):
            if self.process.poll() is not None:
                raise RuntimeError(f"The server did not start:\n{self.said}")
            time.sleep(0.05)

    def kill(self) -> None:
        """With SIGKILL, so that it has no chance to finish anything."""
        self.process.kill()
        self.process.wait()


@contextmanager
def running_app(
    *arguments: str, command: Sequence[str] = COMMAND, environment: Mapping[str, str] = {}
) -> Iterator[str]:
    """Serve from an empty folder, and yield the address. As behind a proxy, all visitors are alike."""
    environment = {"STREAMLIT_SERVER_ALLOWED_HOSTS": "127.0.0.1 class.test", **environment}
    with (
        tempfile.TemporaryDirectory() as folder,
        Server(Path(folder), *arguments, command=command, environment=environment) as server,
    ):
        yield server.address


class _PlainestHost(SimpleHTTPRequestHandler):
    """It knows only two media types, and refuses a long address, as some static hosts do."""

    def guess_type(self, path: object) -> str:
        return {".html": "text/html", ".js": "text/javascript"}.get(Path(str(path)).suffix, "application/octet-stream")

    def do_GET(self) -> None:
        if len(self.path) > 8000:
            self.send_error(414)
        else:
            super().do_GET()

    def log_message(self, *_: object) -> None:
        pass


@contextmanager
def static_host(folder: Path) -> Iterator[str]:
    """Serve a folder's files on a free loopback port, and yield the address."""
    with ThreadingHTTPServer(("127.0.0.1", 0), partial(_PlainestHost, directory=str(folder))) as server:
        threading.Thread(target=server.serve_forever, daemon=True).start()
        yield f"http://127.0.0.1:{server.server_port}"
        server.shutdown()


def write_site(folder: Path) -> None:
    """Run `dagviz site`, with its runtime cached in this checkout."""
    environment = {**os.environ, "XDG_CACHE_HOME": str(Path(__file__).parents[1] / "build/cache")}
    subprocess.run([*COMMAND, "site", "--quiet", "-o", folder], check=True, env=environment)


def _listens(port: int) -> bool:
    with socket.socket() as client:
        return client.connect_ex(("127.0.0.1", port)) == 0


def settle(page: Page) -> None:
    """Wait until Streamlit has drawn the address, and no run or request has been under way for a moment."""
    page.evaluate("window.idleSince = null")
    page.wait_for_function(
        """() => {
            const state = document.querySelector('[data-testid=stApp]')?.dataset.testScriptState;
            const isBusy = window.dagvizFrame?.isBusy ?? document.querySelector('.st-key-frame');
            const idle = window.dagvizSite ? !dagvizSite.isFetching() : state === 'notRunning' && !isBusy;
            window.idleSince = idle ? (window.idleSince ?? performance.now()) : null;
            return idle && performance.now() - window.idleSince > 250;
        }""",
        polling=20,
    )


def choose(page: Page, label: str, option: str) -> None:
    """Pick from a select box by typing, as a user would."""
    box = page.get_by_role("combobox", name=label)
    box.scroll_into_view_if_needed()
    if names := box.locator("option").all_text_contents():
        box.select_option(label=next(name for name in names if name.startswith((option, f"Yours: {option}"))))
        return
    box.click()
    box.fill(option)
    page.get_by_role("option", name=option).locator("visible=true").first.click()
