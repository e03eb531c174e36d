"""dagviz.show: from a script, in this process, and in JupyterLab with the example notebook."""

import enum
import json
import os
import re
import shutil
import signal
import subprocess
import sys
import time
from contextlib import suppress
from pathlib import Path
from types import SimpleNamespace
from urllib.parse import urlsplit

import pandas as pd
import psutil
import pytest
from playwright.sync_api import expect

import dagviz
from dagviz.server.access import BY_PORT, COOKIES_KEPT
from tests.helpers import ROOT, dag
from tests.ui.browser.conftest import new_profile
from tests.ui.browser.test_owner import ask

CHAIN = dag("r a b")
FLAT = pd.DataFrame({"a": [0.2, 0.9], "b": [0.8, 0.6]}, index=["secretase", "other"])
TRUTH = pd.DataFrame({"a": [1, 1], "b": [1, 0]}, index=FLAT.index)
SCRIPT = """
import multiprocessing, time, pandas as pd, dagviz
viewer = dagviz.show(dagviz.Ontology.from_edges([("r", "a")]), pd.Series({"a": 0.5}))
"""


@pytest.fixture
def opened(tmp_path, monkeypatch):
    """The addresses that `show` has given to the user's browser."""
    addresses = []
    monkeypatch.setenv("DAGVIZ_STORE", str(tmp_path / "store"))
    monkeypatch.setattr("webbrowser.open", addresses.append)
    yield addresses
    for viewer in dagviz.api.viewer._viewers.values():
        viewer.close()


def viewers_of(pid):
    found = []
    for child in psutil.Process(pid).children(recursive=True):
        with suppress(psutil.Error):
            found += [child] * ("dagviz.ui.viewer" in child.cmdline())
    return found


def eventually(is_so):
    deadline = time.monotonic() + 60
    while not is_so():
        assert time.monotonic() < deadline
        time.sleep(0.1)


def assert_end(processes):
    """A process without a parent may never be collected, in a container."""

    def has_ended(process):
        with suppress(psutil.NoSuchProcess):
            return process.status() == psutil.STATUS_ZOMBIE
        return True

    eventually(lambda: all(map(has_ended, processes)))


def projects(folder):
    command = [sys.executable, "-m", "dagviz", "projects", "--store", folder / "store"]
    return subprocess.run(command, capture_output=True, text=True, check=True).stdout


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        ((FLAT[:0],), "no scores"),
        (({},), "no scores"),
        ((FLAT, TRUTH.set_axis(["x", "y"])), "same kind of id"),
        (({"A": FLAT, "B": FLAT.set_axis(["x", "y"])},), "B has none of the targets of A"),
        (({"A": FLAT}, None, {"A": FLAT}), "Two sets of scores are called 'A'"),
        ((FLAT, None, {"mine": lambda ontology, flat: 1 / 0}), "'mine' raised ZeroDivisionError"),
        ((FLAT, None, ["tpr"]), "Choose 'tpr' in the app"),
    ],
)
def test_bad_data_is_refused_before_anything_starts(opened, arguments, words):
    with pytest.raises(dagviz.DagvizError, match=words):
        dagviz.show(CHAIN, *arguments)
    assert (opened, viewers_of(os.getpid())) == ([], [])


@pytest.mark.slow
def test_an_app_that_cannot_start_says_why(opened, monkeypatch):
    monkeypatch.setenv("DAGVIZ_MEMORY", "lots")
    with pytest.raises(dagviz.DagvizError, match=r"(?s)did not start.*DAGVIZ_MEMORY must be a number"):
        dagviz.show(CHAIN, FLAT)


def test_only_its_owner_sees_the_data(opened, visitor, monkeypatch, tmp_path):
    def half(ontology, flat):
        callers.append(os.getpid())
        return flat / 2

    monkeypatch.setenv("STREAMLIT_SERVER_ALLOWED_HOSTS", "class.test")  # as for some other server of the user's
    callers = []
    viewer = dagviz.show(CHAIN, {"A": FLAT, "B": 1 - FLAT}, TRUTH, {"max": half})
    (first,), server = opened, SimpleNamespace(port=urlsplit(viewer.url).port)
    assert callers == [os.getpid()]
    assert viewer.url.partition("=")[2] not in first + repr(viewer) + viewer._repr_html_()

    owner = visitor(stranger=True, address=first).open("")
    assert owner.scores("a") == [0.2]
    owner.go_to("Compare")
    assert owner.scores("b") == [0.4, 0.5]
    owner.tab("Which is better")
    # At 0.5, A's TPR calls all four, of which three are known. Half of A's scores calls none.
    assert owner.rows(0, 2, 3, table=1)[2::3] == ["A: TPR / 0.7500 / 1.0000", "B: TPR / 1.0000 / 0.3333"]
    owner.shows("max (yours)")
    expect(owner.page.get_by_text("To repeat this")).to_have_count(0)

    guest = visitor(stranger=True, address=first).open("")  # with a token that has been used
    guest.shows("the viewer’s url")
    assert "secretase" not in guest.page.content()
    assert ask(server, "/link/explore/scene?data=files&visitor=x")[0] == 404
    assert ask(server, "/", Host="class.test")[0] == 403
    other = visitor(stranger=True, address=viewer.url)
    other.page.context.add_cookies([{"name": f"{BY_PORT}{k}", "value": "x", "url": first} for k in range(30)])
    assert other.open("").scores("a") == [0.2]
    assert sum(each["name"].startswith(BY_PORT) for each in other.page.context.cookies()) == COOKIES_KEPT + 1

    viewer.close()
    viewer.close()
    assert (viewers_of(os.getpid()), repr(viewer)) == ([], "<Viewer, closed>")
    assert [path for path in tmp_path.rglob("*.*") if b"secretase" in path.read_bytes()] == []


@pytest.mark.slow
def test_a_new_viewer_replaces_the_old_and_has_its_verdicts(opened, visitor, tmp_path):
    kind = enum.Enum("Kind", "r a b")  # which no other process can import
    ontology = dagviz.Ontology.from_edges([(kind.r, kind.a), (kind.a, kind.b)])
    flat = FLAT.set_axis([kind.a, kind.b], axis=1).set_axis([7, 7])
    app = visitor(stranger=True, address=dagviz.show(ontology, flat).url).open("")
    app.go_to("Calls")
    app.page.locator("[data-call]").get_by_role("button", name="Accept").first.click()
    app.shows("Saved")
    (old,) = viewers_of(os.getpid())
    app.page.goto("about:blank")
    app.address = dagviz.show(ontology, flat).url
    assert (old.is_running(), len(viewers_of(os.getpid()))) == (False, 1)
    app.open("").go_to("Calls")
    expect(app.page.locator("[data-call][data-verdict^=accept]")).to_have_count(1)
    assert "the DataFrame" in projects(tmp_path)


@pytest.mark.slow
def test_a_frame_on_another_site_gets_the_data(opened, browser, tmp_path):
    """That is how an editor shows a notebook."""
    (tmp_path / "page.html").write_text((viewer := dagviz.show(CHAIN, FLAT))._repr_html_())
    with new_profile(browser) as context:
        page = context.new_page()
        for _ in range(2):  # the second time, the token has been used
            page.goto((tmp_path / "page.html").as_uri())
            expect(page.frame_locator("iframe").locator('.term[data-term="b"]')).to_have_attribute("data-score", "0.8")
        viewer.close()
        dagviz.show(CHAIN, 1 - FLAT)
        page.goto((tmp_path / "page.html").as_uri())
        expect(page.frame_locator("iframe").get_by_text("Run its cell again")).to_be_visible()


@pytest.mark.slow
@pytest.mark.parametrize("ending", ["by itself", "killed", "in a terminal"])
def test_it_ends_with_its_script(ending, tmp_path):
    more = "multiprocessing.Process(target=time.sleep, args=[99]).start(); input()" if ending == "killed" else ""
    if ending == "in a terminal":  # a background job would pass on that Ctrl+C is ignored
        more = "import signal; signal.signal(signal.SIGINT, signal.default_int_handler)"
    stdin = os.openpty()[1] if ending == "in a terminal" else subprocess.PIPE
    line, environment = [sys.executable, "-c", SCRIPT + more], os.environ | {"BROWSER": "true", "TMPDIR": str(tmp_path)}
    with subprocess.Popen(line, stdin=stdin, stderr=subprocess.PIPE, text=True, env=environment) as script:
        eventually(lambda: viewers_of(script.pid))
        (viewer,) = viewers_of(script.pid)
        assert re.fullmatch(r"Open dagviz at http://127.0.0.1:\d+/\?token=\w+\n", script.stderr.readline())
        if ending == "killed":
            eventually(lambda: len(psutil.Process(script.pid).children()) == 2)
            (worker,) = set(psutil.Process(script.pid).children()) - {viewer}
            script.kill()
            assert_end([viewer])
            worker.kill()
        elif ending == "in a terminal":
            assert "until you press Ctrl+C" in script.stderr.readline()
            assert viewer.is_running()
            script.send_signal(signal.SIGINT)
        else:
            assert "because the script has ended" in script.stderr.readline()
        assert (script.wait(60), script.stderr.read()) == (-9 if ending == "killed" else 0, "")
    assert_end([viewer])
    assert list(tmp_path.iterdir()) == []


@pytest.fixture
def jupyter(tmp_path):
    """JupyterLab on the example notebook, with folders of its own, and with nothing to ask the network."""
    shutil.copy(ROOT / "docs/notebook.ipynb", tmp_path)
    names = ("JUPYTER_CONFIG_DIR", "JUPYTER_DATA_DIR", "JUPYTER_RUNTIME_DIR", "IPYTHONDIR", "TMPDIR")
    for name in names:
        (tmp_path / name).mkdir()
    environment = {name: str(tmp_path / name) for name in names} | {"DAGVIZ_STORE": str(tmp_path / "store")}
    flags = "--no-browser --allow-root --ip=127.0.0.1 --port=0 --expose-app-in-browser --LabApp.news_url=None"
    flags += " --LabApp.extension_manager=readonly --LabApp.check_for_updates_class=jupyterlab.NeverCheckForUpdate"
    line = [sys.executable, "-m", "jupyterlab", *flags.split()]
    with subprocess.Popen(line, cwd=tmp_path, env=os.environ | environment, stderr=subprocess.DEVNULL) as process:
        about = Path(environment["JUPYTER_RUNTIME_DIR"], f"jpserver-{process.pid}.json")
        eventually(lambda: about.exists() and about.read_text().endswith("}"))
        yield SimpleNamespace(**json.loads(about.read_text()))
        process.terminate()


@pytest.mark.slow
def test_the_example_notebook_in_jupyterlab(browser, jupyter, tmp_path):
    def command(name):
        page.evaluate("name => jupyterapp.commands.execute(name).then(() => null)", name)

    def scrolled_to(cell):
        page.evaluate("k => { jupyterapp.shell.currentWidget.content.activeCellIndex = k; }", cell)
        page.evaluate("k => jupyterapp.shell.currentWidget.content.scrollToItem(k, 'start')", cell)

    with new_profile(browser) as context:
        page = context.new_page()
        page.goto(f"http://localhost:{jupyter.port}/lab/tree/notebook.ipynb?token={jupyter.token}")
        page.get_by_text("| Idle").wait_for(timeout=90_000)
        command("notebook:run-all-cells")
        app, player = (page.frame_locator(f"iframe[title='{title}']") for title in ("dagviz", "dagviz player"))
        scrolled_to(9)
        expect(page.get_by_text("my_tpr is not TPR")).to_be_visible()
        expect(player.locator(".notes")).to_contain_text("Top-down")
        scrolled_to(5)
        expect(app.locator('.term[data-term="even"]')).to_be_visible()
        app.get_by_role("link", name="Compare", exact=True).click()
        expect(app.get_by_text("blend").locator("visible=true").first).to_be_visible()

        (old,) = viewers_of(jupyter.pid)
        command("notebook:run-cell")
        (new,) = viewers_of(jupyter.pid)
        assert not old.is_running()
        command("notebook:interrupt-kernel")
        expect(app.locator('.term[data-term="even"]')).to_be_visible()

        command("docmanager:save")
        outputs = [cell.get("outputs") for cell in json.loads((tmp_path / "notebook.ipynb").read_bytes())["cells"]]
        assert [len(each) for each in outputs if each is not None] == [1] * 5  # so there is no warning
        assert "Gain in Micro F1" in "".join(outputs[7][0]["data"]["image/svg+xml"])
        secrets = [cookie["value"] for cookie in context.cookies() if cookie["name"].startswith("dagviz-owner")]
        assert [secret in json.dumps(outputs) for secret in secrets] == [False, False]

        processes = [new, *new.children(recursive=True)]
        new.parent().kill()
        assert_end(processes)
    assert list((tmp_path / "TMPDIR").iterdir()) == []
    assert "DataFrame" not in projects(tmp_path)
