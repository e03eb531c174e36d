"""Opening the app on data in memory.

Streamlit takes over `__main__` and the signals of its process, so the app runs in another one: ui/viewer.py. It gets
the data through a pipe, and ends when that pipe closes, however this process ends.
"""

from __future__ import annotations

import atexit
import html
import json
import logging
import os
import pickle
import subprocess
import sys
import threading
import webbrowser
from collections.abc import Iterable, Iterator, Mapping
from contextlib import suppress
from dataclasses import replace
from typing import IO, Any, NamedTuple

from dagviz.analysis.study import as_yours
from dagviz.api.arguments import Methods, Table, named_methods, scores_of, truth_for
from dagviz.methods.labels import matching_rows, shared_rows, with_distinct_targets
from dagviz.methods.own import Function
from dagviz.model.dataframes import check_ontology
from dagviz.model.errors import DagvizError, quoted
from dagviz.model.ontology import Ontology
from dagviz.model.scores import DATAFRAME, Scores

READY = "dagviz is ready: "  # the app's process prints this, and then its address and its two tokens as JSON
_viewers: dict[str | None, Viewer] = {}  # by the notebook's cell that opened each
log = logging.getLogger(__name__)


class Data(NamedTuple):
    predictors: dict[str, Scores]
    truth: Scores | None
    results: dict[str, Scores]


def show(
    ontology: Ontology, flat: Table | Mapping[str, Table], truth: Table | None = None, results: Methods | None = None
) -> Viewer:
    """Open the app on your data: below the cell in a notebook, and otherwise in a browser.

    The viewer takes the place of the last one from the same cell or script, and ends with this process. Only a browser
    that it is opened in sees the data. A script that is run in a terminal waits at its end for Ctrl+C.

    Parameters
    ----------
    ontology : Ontology
        The DAG.
    flat : Scores, DataFrame or mapping
        The classifier's scores, or several predictors' by name.
    truth : Scores or DataFrame, optional
        Known annotations, as from `read_annotations`, or 0 and 1 in a DataFrame.
    results : mapping, optional
        Your own methods by name, as finished results or as functions `rule(ontology, flat)`. A function is run here
        and now, on the first predictor's scores.

    Returns
    -------
    Viewer
        Its `.url` opens the data in any browser on this machine, and `.close()` stops it.

    Raises
    ------
    DagvizError
        If the data cannot be used, a function fails, or the app cannot start.
    """
    data, cell = _checked(ontology, flat, truth, results), _cell_id()
    if cell in _viewers:
        _viewers[cell].close()
    viewer = _viewers[cell] = Viewer()
    viewer._start(data)
    return viewer


def _checked(
    ontology: Ontology, flat: Table | Mapping[str, Table], truth: Table | None, results: Methods | None
) -> Data:
    """Refuse bad data here, where the caller sees it."""
    check_ontology(ontology)
    ontology = replace(ontology, nodes={}) if ontology.nodes else ontology  # the app may not know their classes

    def named(scores: Scores, name: str) -> Scores:
        return replace(with_distinct_targets(scores, scores)[0], source=name)

    given = flat if isinstance(flat, Mapping) else {flat.source if isinstance(flat, Scores) else DATAFRAME: flat}
    checked = {str(name): scores_of(ontology, each) for name, each in given.items()}
    predictors = {name: named(each, name) for name, each in checked.items()}
    if not predictors or not all(len(each.values) for each in predictors.values()):
        raise DagvizError("There are no scores to show.")
    first, finished = next(iter(predictors.values())), dict[str, Scores]()
    for name, method in named_methods(ontology, () if results is None else results):
        if isinstance(method, str):
            raise DagvizError(f"results takes functions and finished scores. Choose {quoted([method])} in the app.")
        if (name := as_yours(name)) in (*predictors, *finished):
            raise DagvizError(f"Two sets of scores are called {quoted([name])}. Give one of them another name.")
        finished[name] = named(method.corrected(first, "fill") if isinstance(method, Function) else method, name)
    for each in (*predictors.values(), *finished.values()):
        shared_rows(first, each)
    known = None if truth is None else truth_for(truth, *checked.values())
    if known:
        matching_rows(first, known := named(known, "the annotations"))
    return Data(predictors, known, finished)


def _kernel() -> Any:
    """Return IPython's shell if this process is a notebook's kernel."""
    shell = (ipython := sys.modules.get("IPython")) and ipython.get_ipython()
    return shell if hasattr(shell, "kernel") else None


def _cell_id() -> str | None:
    return shell.get_parent().get("metadata", {}).get("cellId") if (shell := _kernel()) else None


class Viewer:
    """The app, on data in memory."""

    url: str
    """The address with its secret. Keep it out of a notebook that you share while the viewer is open."""

    def __init__(self) -> None:
        self._address, self._token, self._shown_in = "", "", None
        self._process = subprocess.Popen(
            [sys.executable, "-P", "-u", "-m", "dagviz.ui.viewer"],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            stderr=subprocess.STDOUT,
            env=os.environ | {"PYTHONPATH": os.pathsep.join(sys.path)},
            # Interrupting a cell signals the kernel's whole group of processes.
            start_new_session=True,
            creationflags=getattr(subprocess, "CREATE_NEW_PROCESS_GROUP", 0),
        )

    def _start(self, data: Data) -> None:
        assert self._process.stdin and self._process.stdout
        lines, said = _lines(self._process.stdout), list[str]()
        try:
            with suppress(OSError):  # it has ended, and has said why
                pickle.dump(data, self._process.stdin)
                self._process.stdin.flush()
            while (line := next(lines, None)) is not None and not line.startswith(READY):
                said.append(line)
            if line is None:
                raise DagvizError("\n".join(["The app did not start.", *said]))
        except BaseException:
            self.close()
            raise
        self._address, secret, self._token = json.loads(line.removeprefix(READY))
        self.url = f"{self._address}/?token={secret}"
        threading.Thread(target=_log, args=[lines], daemon=True).start()
        if _kernel():
            self._ipython_display_()
        else:
            print(f"Open dagviz at {self.url}", file=sys.stderr)
            webbrowser.open(f"{self._address}/?token={self._token}")

    def close(self) -> None:
        """Stop the app. Verdicts that were given in it stay in your data folder."""
        self._close_pipe()
        self._process.wait()

    def _close_pipe(self) -> None:
        assert self._process.stdin
        with suppress(OSError):
            self._process.stdin.close()

    def __repr__(self) -> str:
        return f"<Viewer at {self._address}>" if self._process.poll() is None else "<Viewer, closed>"

    def _repr_html_(self) -> str:
        """The notebook's file will hold this, so it has a token that works only once, and not the secret.

        A browser keeps a frame's cookies best if the frame has the notebook's own host name.
        """
        address = json.dumps(f"{self._address}/?token={self._token}")
        page = f"""<meta name="color-scheme" content="light dark">
<p style="font-family: sans-serif" hidden>This viewer has been closed. Run its cell again. If the kernel is on another
machine, this browser must be able to reach <a>{html.escape(self._address)}</a>.</p>
<script>
const app = new URL({address});
if (new URL(document.baseURI).hostname === "localhost") app.hostname = "localhost";
document.querySelector("a").href = app;
fetch(app.origin, {{ mode: "no-cors", method: "HEAD" }})
  .then(() => location.replace(app), () => document.querySelector("p").removeAttribute("hidden"));
</script>"""
        style = "width: 100%; height: clamp(600px, 100vh - 130px, 900px); border: 0"
        frame = f'title="dagviz" style="{style}" allow="fullscreen *; clipboard-write *"'
        return f'<iframe {frame} srcdoc="{html.escape(page)}"></iframe>'

    def _ipython_display_(self) -> None:
        """`show` displays the viewer, so a cell that ends with it must not do so again."""
        shell = _kernel()
        if shell is None:
            print(repr(self))
        elif self._shown_in != shell.get_parent():
            self._shown_in = shell.get_parent()
            shell.display_pub.publish({"text/html": self._repr_html_(), "text/plain": repr(self)})


def _lines(stream: IO[bytes]) -> Iterator[str]:
    with stream:
        yield from (line.decode(errors="replace").rstrip() for line in stream)


def _log(lines: Iterable[str]) -> None:
    for line in filter(None, lines):
        log.warning("%s", line)


@atexit.register
def _at_exit() -> None:
    """A script's viewer would be gone before it is seen, so wait if there is someone to press Ctrl+C."""
    is_script = not (_kernel() or hasattr(sys, "ps1") or hasattr(sys, "last_value"))  # the last is set by an exception
    for viewer in _viewers.values():
        is_wanted = is_script and viewer._process.poll() is None
        if is_wanted and os.isatty(0):
            with suppress(KeyboardInterrupt):
                print("dagviz stays open until you press Ctrl+C.", file=sys.stderr)
                viewer._process.wait()
        elif is_wanted:
            print("dagviz closes, because the script has ended. To keep it open, end with input().", file=sys.stderr)
        viewer.close()


def _after_fork() -> None:
    """A worker of `multiprocessing` must not hold the pipes open."""
    while _viewers:
        _viewers.popitem()[1]._close_pipe()


if sys.platform != "win32":
    os.register_at_fork(after_in_child=_after_fork)
