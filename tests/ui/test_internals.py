"""What we need of Streamlit beyond its documented interface stays in two files, and a patch that fails says so."""

import re
import socket

import pytest
import streamlit as st
from starlette.formparsers import MultiPartParser
from streamlit import cli_util, net_util
from streamlit.web import bootstrap
from streamlit.web.server.starlette import starlette_routes

import dagviz
from dagviz.ui import internals
from tests.helpers import ROOT


@pytest.fixture(autouse=True)
def unpatched(monkeypatch):
    monkeypatch.setattr(MultiPartParser, "spool_max_size", 2**20)
    monkeypatch.setattr(net_util, "get_external_ip", lambda: "an outside answer")


def test_no_other_file_knows_streamlits_internals():
    inside = re.compile(r"data-testid|from streamlit\b|import streamlit\.")
    sources = [path for path in (ROOT / "dagviz").rglob("*") if path.suffix in (".py", ".js", ".css")]
    knowing = [path.name for path in sources if inside.search(path.read_text(encoding="utf-8"))]
    assert sorted(knowing) == ["internals.py", "streamlit.js"]


def test_the_patches_hold():
    assert not internals._stays_in_memory(bytes(2**21))
    internals.protect_privacy()
    assert (internals._stays_in_memory(bytes(2**21)), net_util.get_external_ip()) == (True, None)


def ignore_the_setting(monkeypatch):
    plain = MultiPartParser.__init__

    def init(self, *arguments, **options):
        plain(self, *arguments, **options)
        self.spool_max_size = 2**20

    monkeypatch.setattr(MultiPartParser, "__init__", init)


@pytest.mark.parametrize(
    ("upgrade", "promise"),
    [
        (ignore_the_setting, "off the disk"),
        (lambda patch: patch.setattr(starlette_routes, "BASE_ROUTE_UPLOAD_FILE", "_stcore/other"), "off the disk"),
        (lambda patch: patch.delattr(starlette_routes, "create_upload_routes"), "off the disk"),
        (lambda patch: patch.delattr(net_util, "get_external_ip"), "web service"),
        (lambda patch: patch.setattr(bootstrap, "look_up", net_util.get_external_ip, raising=False), "web service"),
    ],
)
def test_a_streamlit_that_undoes_a_patch_is_refused(monkeypatch, upgrade, promise):
    upgrade(monkeypatch)
    with pytest.raises(dagviz.DagvizError, match=f"With Streamlit {st.__version__}, dagviz cannot .*{promise}"):
        internals.protect_privacy()


def test_connections_to_the_servers_socket_answer_without_delay(monkeypatch):
    with socket.create_server(("127.0.0.1", 0)) as server:
        monkeypatch.setattr(st, "get_option", {"server.port": server.getsockname()[1]}.get)
        internals.answer_without_delay()
        with socket.create_connection(server.getsockname()), server.accept()[0] as connection:
            assert connection.getsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY)


def test_the_browser_is_opened_at_the_apps_address(monkeypatch):
    opened = []
    monkeypatch.setattr(cli_util, "open_browser", opened.append)
    internals.open_browser(internals.address())
    assert re.fullmatch(r"http://(localhost|127\.0\.0\.1):8501", *opened)
