"""All that the Python side needs of Streamlit beyond its documented interface. web/shell/streamlit.js has the rest.

Each item says why it is needed, and tests/ui/test_internals.py or browser/test_internals.py checks it.
"""

import asyncio
import gc
import inspect
import socket
import sys
from collections.abc import Sequence
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress

import streamlit as st
from starlette.requests import Request
from starlette.types import Message, Scope

# Two types that documented functions return, but that have no documented name.
from streamlit.delta_generator import DeltaGenerator as Place
from streamlit.runtime.uploaded_file_manager import UploadedFile

from dagviz.model.errors import DagvizError

__all__ = ["Place", "UploadedFile"]

UPLOADS = "_stcore/upload_file"
# Streamlit has no setting for any of these, so they are reached by its markup.
STYLES = {
    # The graph needs the width that Streamlit leaves as margins. The player measures its room only once this holds.
    "stMainBlockContainer": "--page-styled: 1; padding-inline: 1.2rem;",
    # Captions are too faint to meet WCAG's contrast ratio.
    "stCaptionContainer": "opacity: 0.78 !important;",
}


def style() -> None:
    st.html(
        "<style>{}</style>".format("".join(f'[data-testid="{name}"] {{ {rule} }}' for name, rule in STYLES.items()))
    )


def run(arguments: Sequence[str]) -> None:
    """Do what the `streamlit` command does, in this process, so that files named on our command line are read once."""
    from streamlit.web import cli

    cli.main(list(arguments), prog_name="streamlit", standalone_mode=False)


def address() -> str:
    """Return the app's address, with the port that Streamlit has found."""
    from streamlit.web.server import server_util

    return server_util.get_url(server_util.get_display_address(st.get_option("server.address") or "localhost"))


def print_addresses() -> None:
    """Print Streamlit's usual addresses. config.toml holds them back, since they lack a personal server's secret."""
    from streamlit import config
    from streamlit.web import bootstrap

    config.set_option("logger.hideWelcomeMessage", False)
    bootstrap._print_url(False)


def open_browser(address: str) -> None:
    """Open the user's browser, which `streamlit run` does not do for a script that defines an `st.App`."""
    from streamlit import cli_util

    cli_util.open_browser(address)


def session() -> str | None:
    """Return Streamlit's name for the connection of the tab that is being drawn."""
    from streamlit.runtime.scriptrunner import get_script_run_ctx

    context = get_script_run_ctx()
    return context.session_id if context else None


def is_connected(name: str) -> bool:
    """Return whether a tab is still open.

    Streamlit keeps a closed tab's session in case it reconnects, but its scores should leave memory before that.
    """
    from streamlit import runtime

    return runtime.get_instance().is_active_session(name)


def forget_upload(file: UploadedFile) -> None:
    """Make Streamlit drop an uploaded file. It would keep it in memory until the tab closes, outside our budget."""
    from streamlit import runtime

    runtime.get_instance().uploaded_file_mgr.remove_file(session(), file.file_id)  # type: ignore[attr-defined]


def is_upload(scope: Scope) -> bool:
    """Return whether a request uploads a file.

    We must refuse some before they are received, and Streamlit has no hook that runs so early.
    """
    return bool(scope["type"] == "http" and scope["method"] == "PUT" and f"/{UPLOADS}/" in scope["path"])


def answer_without_delay() -> None:
    """Turn off Nagle's algorithm. With it, a small answer waits 40 ms for the last one's ACK.

    asyncio turns it off on sockets of its own making, but not on the one that Streamlit opens. By the time that an
    app is loaded that socket is open, and nothing refers to it by name. New connections inherit its setting.
    """
    port = st.get_option("server.port")
    for each in gc.get_objects():
        if type(each) is socket.socket and each.family in (socket.AF_INET, socket.AF_INET6):
            with suppress(OSError):  # it is closed, or not bound
                if each.getsockname()[1] == port:
                    each.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)


def protect_privacy() -> None:
    """Apply both patches, and make sure that they hold. Another Streamlit must not undo them unnoticed."""
    for patch, promise in (
        (_keep_uploads_off_the_disk, "keep uploads off the disk and within the memory budget"),
        (_stop_outside_look_ups, "stop Streamlit from asking a web service for this machine's address"),
    ):
        try:
            holds = patch()
        except (AttributeError, ImportError, OSError):
            holds = False
        if not holds:
            raise DagvizError(
                f"With Streamlit {st.__version__}, dagviz cannot {promise}, so it does not start. "
                "Install the Streamlit that requirements.txt names, or a newer dagviz."
            )


def _keep_uploads_off_the_disk() -> bool:
    """Stop Starlette, which parses uploads for Streamlit, from writing those of over 1 MB to a temporary file."""
    from starlette.formparsers import MultiPartParser
    from streamlit.runtime.memory_uploaded_file_manager import MemoryUploadedFileManager
    from streamlit.web.server.starlette import starlette_routes

    MultiPartParser.spool_max_size = sys.maxsize
    return (
        callable(MemoryUploadedFileManager.remove_file)
        and starlette_routes.BASE_ROUTE_UPLOAD_FILE == UPLOADS
        and ".form()" in inspect.getsource(starlette_routes.create_upload_routes)
        and _stays_in_memory(bytes(2**21))
    )


def upload_body(content: bytes, media_type: str) -> tuple[str, bytes]:
    """Return the content type and the body of a request that uploads one file, as Streamlit's page sends it."""
    part = f'Content-Disposition: form-data; name="file"; filename="file"\r\nContent-Type: {media_type}'
    return "multipart/form-data; boundary=edge", f"--edge\r\n{part}\r\n\r\n".encode() + content + b"\r\n--edge--\r\n"


def _stays_in_memory(content: bytes) -> bool:
    content_type, body = upload_body(content, "text/plain")

    async def receive() -> Message:
        return {"type": "http.request", "body": body}

    async def parse() -> bool:
        async with Request(
            {"type": "http", "headers": [(b"content-type", content_type.encode())]}, receive
        ).form() as form:
            return form["file"].file.name is None  # type: ignore[union-attr]

    with ThreadPoolExecutor(1) as thread:  # the caller's thread may have a running loop already
        return thread.submit(asyncio.run, parse()).result()


def _stop_outside_look_ups() -> bool:
    """Stop Streamlit from asking a web service for this machine's address.

    It does so to print that address, and to judge a request from another origin.
    """
    from streamlit import net_util
    from streamlit.web import bootstrap
    from streamlit.web.server import server_util

    original = net_util.get_external_ip
    net_util.get_external_ip = lambda: None  # type: ignore[assignment]
    modules = [module for name, module in list(sys.modules.items()) if name.startswith("streamlit.") and module]
    has_own_copy = any(value is original for module in modules for value in list(vars(module).values()))
    return not has_own_copy and all(
        "net_util.get_external_ip" in inspect.getsource(caller) for caller in (bootstrap, server_util)
    )
