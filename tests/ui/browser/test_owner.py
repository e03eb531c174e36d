"""A personal server answers only under this machine's names, and shows its owner's files to nobody else."""

import os
import sys
from contextlib import closing
from http.client import HTTPConnection

import pytest
from playwright.sync_api import expect

from benchmarks.harness import Server
from dagviz.server.access import SECRET_FILE, Owner
from tests.helpers import ROOT
from tests.ui.browser.test_projects import FIRST, reviewing, verdicts
from tests.ui.browser.test_restarts import QUICK

HANDSHAKE = {"Connection": "Upgrade", "Upgrade": "websocket", "Sec-WebSocket-Version": "13"}
HANDSHAKE["Sec-WebSocket-Key"] = "A" * 22 + "=="
ROUTES = ("/", "/data", "/_stcore/health", "/part/x", "/save", "/link/explore/scene", "/web/x/dom.js")
# `streamlit run app.py`, with the port that `Server` gives.
RUN = f"cli.main(['run', {str(ROOT / 'app.py')!r}, '--server.port', sys.argv[2], '--server.headless=true'])"
STREAMLIT_RUN = (sys.executable, "-c", f"import sys; from streamlit.web import cli; {RUN}")


def ask(server, path, **headers):
    with closing(HTTPConnection("127.0.0.1", server.port)) as connection:
        connection.request("GET", path, headers={name.replace("_", "-"): text for name, text in headers.items()})
        answer = connection.getresponse()
        return answer.status, answer.read().decode(errors="replace") if answer.status != 101 else "", answer.headers


def socket_status(server, **headers):
    return ask(server, "/_stcore/stream", **HANDSHAKE, **headers)[0]


@pytest.fixture(scope="module")
def server(tmp_path_factory):
    folder = tmp_path_factory.mktemp("personal")
    (folder / "o.csv").write_text("parent,child\nr,a\na,b\n")
    (folder / "private.tsv").write_text("secretase a 0.25\nsecretase b 0.75\n")
    with Server(folder, "o.csv", "private.tsv", environment=QUICK) as server:
        yield server


def assert_refuses_other_names(server):
    for name in ("other.test", f"other.test:{server.port}", "localhost.other.test", "127.0.0.1.other.test"):
        assert {ask(server, path, Host=name)[0] for path in ROUTES} == {403}
        assert socket_status(server, Host=name, Origin=f"http://{name}") == 403
    for name in ("localhost:1", "127.0.0.1", "[::1]:8501"):
        assert (ask(server, "/", Host=name)[0], socket_status(server, Host=name, Origin=f"http://{name}")) == (200, 101)


def test_other_names_are_refused_on_every_route_with_advice_for_a_proxy(server):
    assert_refuses_other_names(server)
    status, words, headers = ask(server, f"/?token={server.token}", X_Forwarded_Host="proxy.test")
    assert (status, "'proxy.test'" in words, "STREAMLIT_SERVER_ALLOWED_HOSTS" in words) == (403, True, True)
    assert "set-cookie" not in headers


@pytest.mark.slow
def test_other_names_are_refused_under_streamlit_run_even_if_it_lets_any_origin_in(tmp_path):
    with Server(tmp_path, command=STREAMLIT_RUN, environment={"STREAMLIT_SERVER_ENABLE_CORS": "false"}) as server:
        assert_refuses_other_names(server)
        assert socket_status(server, Origin="https://proxy.test") == 403
        assert (len(server.token), server.said.count("http://127.0.0.1")) == (48, 1)


@pytest.mark.slow
def test_the_advice_makes_a_server_for_others(tmp_path):
    environment = {"STREAMLIT_SERVER_ALLOWED_HOSTS": "proxy.test", "DAGVIZ_STORE": ""}
    with Server(tmp_path, environment=environment) as server:
        assert [ask(server, "/", Host=name)[0] for name in ("proxy.test", "other.test")] == [200, 403]
        assert socket_status(server, Host="proxy.test", Origin="https://proxy.test") == 101
        assert [words in server.said for words in ("in memory only", server.address, "token")] == [True, True, False]


@pytest.mark.slow
def test_only_the_owner_sees_the_command_lines_files_and_the_stores_path(server, visitor):
    owner = visitor(address=server.address).open(f"/?token={server.token}")
    assert (owner.scores("b"), server.token in owner.page.url + owner.page.content()) == ([0.75], False)
    owner.page.go_back()
    assert server.token not in owner.page.url
    owner.open("/data").shows(str(server.folder / "store"))
    link = owner.open("/calls").page.url.removeprefix(server.address)
    guest = visitor(stranger=True, address=server.address)
    for path in ("/?token=wrong", link, "/data"):
        guest.open(path).shows("open the address that dagviz printed")
        seen = guest.page.locator("body").aria_snapshot()
        assert [word for word in ("private", "secretase", str(server.folder)) if word in seen] == []
    assert guest.open("/?data=small").terms("violated") == ["EX:06", "EX:07", "EX:10"]


@pytest.mark.slow
def test_the_owner_sees_every_project_in_any_browser_and_under_either_name(server, visitor):
    guest = visitor(stranger=True, address=server.address)
    guest.open("/calls?data=small").button("Reject").first.click()
    reviewing(guest.settle(), FIRST, "guest.txt").type("a")
    guest.settle()
    owner = visitor(stranger=True, address=f"http://localhost:{server.port}").open(f"/data?token={server.token}")
    expect(owner.project("guest.txt")).to_contain_text("1 verdict")
    owner.project("Small example").get_by_role("button", name="Open").click()
    for _ in range(2):
        expect(owner.page.locator("[data-verdict=rejected]")).to_have_count(1)
        owner.settle().page.reload()
    assert verdicts(guest.open("/calls?data=own")) == ["a-"]
    expect(guest.open("/data").page.locator("[class*=st-key-project-]")).to_have_count(2)


@pytest.mark.slow
@pytest.mark.parametrize(
    ("setting", "words"),
    [
        ({"STREAMLIT_SERVER_MAX_UPLOAD_SIZE": "1"}, "It will have over 2 MB, and the upload limit is 1 MB"),
        ({"STREAMLIT_SERVER_ALLOWED_HOSTS": "127.0.0.1 class.test"}, "will not include 'large.tsv'"),
    ],
)
def test_a_limit_to_a_work_file_is_stated_before_the_download(visitor, tmp_path, setting, words):
    (tmp_path / "large.tsv").write_text(FIRST * 40_000)
    with Server(tmp_path, "auto", "large.tsv", environment=QUICK | setting) as server:
        app = visitor(address=server.address)
        app.open("/calls" if "STREAMLIT_SERVER_ALLOWED_HOSTS" in setting else f"/calls?token={server.token}")
        app.press("Export")
        app.shows(words)


def test_the_secret_outlasts_the_server_and_only_its_user_can_read_it(tmp_path):
    assert Owner(tmp_path, 1).secret == Owner(tmp_path, 2).secret != Owner(None, 1).secret
    assert os.name == "nt" or (tmp_path / SECRET_FILE).stat().st_mode & 0o077 == 0
    (tmp_path / SECRET_FILE).write_text("\n")
    assert not Owner(tmp_path, 1).accepts("")


def test_the_token_that_a_browser_is_started_with_works_once():
    owner = Owner(None, 1)
    token = owner.single_use_token()
    assert [owner.accepts(each) for each in (token, token, "", owner.secret)] == [True, False, False, True]
