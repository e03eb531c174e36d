"""Work outlasts the server. `KILLS=50` kills it more often."""

import os
import random
import sys

import pytest
from playwright.sync_api import expect

from benchmarks.harness import Server
from dagviz.projects.project import OWNER, projects_of
from dagviz.projects.review import verdicts_of
from dagviz.projects.store import Store
from tests.ui.browser.test_calls import export
from tests.ui.browser.test_files import OBO, ONTOLOGY, SCORES
from tests.ui.browser.test_projects import FIRST, reviewing, verdicts

pytestmark = pytest.mark.slow

QUICK = {"NUMBA_DISABLE_JIT": "1"}  # so that a server which is about to be killed compiles nothing
PERSONAL = QUICK | {"DAGVIZ_STORE": ""}
personal = pytest.mark.skipif(sys.platform != "linux", reason="only there does XDG_DATA_HOME move the data folder")
SHOWN_AS_SAVED = """rows => rows
    .filter(({ dataset }) => dataset.keeping === "saved" && dataset.verdict !== "undecided")
    .map(({ dataset }) => [dataset.call, dataset.verdict])"""
DIALOG_WATCH = """() => new MutationObserver((changes) => changes.some(({ addedNodes }) =>
    [...addedNodes].some((each) => each.textContent.includes("Connection error"))) && console.log("dialog")
).observe(document.body, { childList: true })"""


def has_state(app, words):
    expect(app.page.locator(".keeping")).to_have_text(words)


def test_uploads_edits_and_verdicts_outlast_the_server(visitor, tmp_path):
    with Server(tmp_path, environment=QUICK) as server:
        app = visitor(address=server.address)
        app.open("/data").upload(ONTOLOGY, OBO, "mine.obo")
        app.upload(SCORES, "p T:3 0.1\nq T:2 0.2\nq T:3 0.8\n")
        app.press("Open in Explore")
        app.choose("Target", "q")
        app.edit("T:2", 0.6)
        app.go_to("Calls")
        app.pick("Max")
        app.button("Reject").click()
        has_state(app.settle(), "Saved")
        server.kill()
        server.start()
        assert verdicts(app.open("/calls")) == ["r"]
        assert app.page.url.endswith("target=q&method=max")
        app.go_to("Explore")
        assert app.scores("T:2") == [0.6]
        assert f"Projects are saved in {tmp_path / 'store'}" in server.said


def test_a_method_that_is_chosen_while_the_server_is_away_stays_chosen(visitor, tmp_path):
    with Server(tmp_path, environment=QUICK) as server:
        app = visitor(address=server.address).open("/?data=small&method=tpr")
        server.kill()
        app.shows("dagviz’s server is not answering")
        # Streamlit's own dialog comes once it has tried a few times. It is closed before it can be seen.
        with app.page.expect_console_message(lambda message: message.text == "dialog"):
            app.page.evaluate(DIALOG_WATCH)
        expect(app.page.get_by_role("dialog")).to_have_count(0)
        app.page.locator(".baselines").click()
        app.page.get_by_role("radio", name="Max").click()
        server.start()
        app.page.get_by_text("for example protein under Max").wait_for(timeout=90_000)
        expect(app.page.get_by_role("alert")).to_have_count(0)


def test_nothing_shown_as_saved_is_lost_to_a_kill_in_a_quick_review(visitor, tmp_path):
    dice, given = random.Random(0), {}
    with Server(tmp_path, environment=QUICK) as server:
        app = visitor(address=server.address)
        app.open("/data").upload(ONTOLOGY, "parent,child\n" + "".join(f"r,T{k}\n" for k in range(60)), "dag.csv")
        app.upload(SCORES, "".join(f"p{p} T{k} 0.9\n" for p in range(100) for k in range(60)))
        rows, store = app.page.locator(".call"), Store(tmp_path / "store")
        for round in range(int(os.environ.get("KILLS", 3))):
            app.open(f"/calls?data=own&target=p{round}")
            expect(app.page.locator(".call:focus")).to_have_count(1)
            keys = dice.choices("aru", k=dice.randint(15, 55))
            app.page.keyboard.type("".join(keys), delay=dice.uniform(0, 40))
            server.kill()
            given[f"p{round}"] = len(keys) + 1
            saved = rows.evaluate_all(SHOWN_AS_SAVED)
            app.page.keyboard.type("a")
            has_state(app, "Saving…")
            (project,) = projects_of(store, OWNER)
            stored = {each.call: each.verdict for each in verdicts_of(store, project, f"p{round}")}
            print(f"{len(keys)} given, {len(saved)} shown as saved, {len(stored)} stored")
            assert dict(saved).items() <= stored.items()
            server.start()
        # The browser has sent the others again.
        has_state(app.open("/calls"), "Saved")
        assert {target: len(verdicts_of(store, project, target)) for target in given} == given


@personal
def test_two_servers_share_a_store_and_the_command_lines_files_are_a_project(visitor, tmp_path):
    (tmp_path / "flat.txt").write_text(FIRST)
    with (
        Server(tmp_path, "auto", "flat.txt", environment=PERSONAL) as first,
        Server(tmp_path, environment=PERSONAL) as second,
    ):
        one = visitor(address=first.address).open(f"/calls?token={first.token}")
        one.button("Accept").first.click()
        has_state(one.settle(), "Saved")
        two = visitor(address=second.address).open("/calls")
        two.button("Reject").last.click()
        two.settle()
        assert verdicts(one.open("/calls?data=files")) == verdicts(two) == ["ar"]


@pytest.mark.skipif(sys.platform != "linux", reason="it limits the size of another process's files")
def test_a_disk_that_takes_nothing_is_reported_and_loses_nothing(visitor, tmp_path):
    from resource import RLIM_INFINITY, RLIMIT_FSIZE, prlimit

    with Server(tmp_path, environment=QUICK) as server:
        app = visitor(address=server.address)
        keys = reviewing(app, FIRST, "mine.txt")
        prlimit(server.process.pid, RLIMIT_FSIZE, (0, RLIM_INFINITY))
        keys.type("ar")
        has_state(app, "Not saved")
        app.shows("Your latest work is not saved, because the disk")
        assert '"rejected"' in export(app, "Download a work file")
        prlimit(server.process.pid, RLIMIT_FSIZE, (RLIM_INFINITY, RLIM_INFINITY))
        has_state(app, "Saved")
        server.kill()
        server.start()
        assert verdicts(app.open("/calls")) == ["ar"]


@personal
@pytest.mark.parametrize(("flags", "saves"), [(["--memory", "8000"], True), (["--no-store"], False)])
def test_a_personal_server_writes_to_disk_unless_it_is_told_not_to(visitor, tmp_path, flags, saves):
    with Server(tmp_path, *flags, environment=PERSONAL) as server:
        app = visitor(address=server.address)
        reviewing(app, FIRST, "mine.txt").type("a")
        has_state(app, "Saved" if saves else "Kept until the server stops")
        written = {path.relative_to(tmp_path).parts[:2] for path in tmp_path.rglob("dagviz.s*")}
        assert written == ({("data", "dagviz")} if saves else set())
        assert ("in memory only" in server.said, (tmp_path / "data").exists()) == (not saves, saves)
        app.go_to("Your data")
        app.shows("Projects are saved" if saves else "in the server’s memory")
