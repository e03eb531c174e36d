"""What the app needs of HTTP beyond Streamlit: a cookie for each browser, downloads, and a door for uploads."""

import asyncio
import re
import secrets
import sys
import time
from collections.abc import AsyncIterator, Iterator
from concurrent.futures import ThreadPoolExecutor
from contextlib import asynccontextmanager, suppress
from typing import Any
from urllib.parse import quote

import streamlit as st
from starlette.concurrency import run_in_threadpool
from starlette.datastructures import Headers, MutableHeaders
from starlette.formparsers import MultiPartParser
from starlette.middleware import Middleware
from starlette.requests import HTTPConnection, Request
from starlette.responses import PlainTextResponse, Response, StreamingResponse
from starlette.routing import Route
from starlette.types import ASGIApp, Message, Receive, Scope, Send
from streamlit import cli_util, net_util
from streamlit.web.server import server_util

from dagviz.formats.bundled import EXAMPLES
from dagviz.model.errors import DagvizError
from dagviz.server.budget import MB, NoRoom
from dagviz.server.files import File, picture_file
from dagviz.ui.state.dataset import example
from dagviz.ui.state.projects import tidy
from dagviz.ui.state.tab import tab_of
from dagviz.ui.state.workspace import COOKIE, workspaces
from dagviz.ui.widgets.uploads import REFUSED

COOKIE_DAYS = 400  # the longest that browsers allow; each visit renews it
TIDY_EVERY = 3  # seconds
_reader = ThreadPoolExecutor(1)


def parts() -> dict[str, Any]:
    """Arguments for `st.App`."""
    _open_the_store()
    MultiPartParser.spool_max_size = sys.maxsize  # or an upload of over 1 MB would pass through a temporary file
    # Streamlit would ask a web service, to print the address and to judge a request from another origin.
    net_util.get_external_ip = lambda: None  # type: ignore[assignment]
    base = f"/{st.get_option('server.baseUrlPath').strip('/')}".rstrip("/")
    return {
        "routes": [Route(base + "/file/{tab}/{token}", _download)],
        "middleware": [Middleware(_knowing_browsers), Middleware(_admitting_uploads)],
        "lifespan": _lifespan,
    }


def _open_the_store() -> None:
    """Say where work is kept. A bad setting or a newer release's store stops the server before it starts."""
    try:
        store, settings = workspaces().store, workspaces().settings
    except DagvizError as error:
        print(f"error: {error}", file=sys.stderr)
        sys.exit(2)
    if store.failure:
        words = (
            f"warning: Projects cannot be saved in {store.folder}, because {store.failure}. They are kept in memory."
        )
    else:
        words = settings.in_words
    print(words, flush=True)
    if store.damage:
        print(f"warning: {store.damage}", flush=True)


@asynccontextmanager
async def _lifespan(_: object) -> AsyncIterator[None]:
    async def keep_tidy() -> None:
        while True:
            await asyncio.sleep(TIDY_EVERY)
            with suppress(DagvizError):  # a store that cannot be read now is tried again
                await run_in_threadpool(tidy, time.time())

    if not st.get_option("server.headless"):
        host = server_util.get_display_address(st.get_option("server.address") or "localhost")
        cli_util.open_browser(server_util.get_url(host))
    tidying = asyncio.create_task(keep_tidy())
    yield
    tidying.cancel()
    workspaces().store.retry()


def _knowing_browsers(app: ASGIApp) -> ASGIApp:
    async def serve(scope: Scope, receive: Receive, send: Send) -> None:
        browser = HTTPConnection(scope).cookies.get(COOKIE, "") if scope["type"] != "lifespan" else ""

        async def send_with_cookie(message: Message) -> None:
            headers = MutableHeaders(scope=message) if message["type"] == "http.response.start" else None
            # A page from the browser's cache would come without a cookie if the user has cleared theirs.
            is_cached_page = message.get("status") == 304 and "text/html" in Headers(scope=scope).get("accept", "")
            if headers is not None and (is_cached_page or headers.get("content-type", "").startswith("text/html")):
                headers["cache-control"] = "no-store"
                name = browser if re.fullmatch("[0-9a-f]{32}", browser) else secrets.token_hex(16)
                terms = f"Max-Age={COOKIE_DAYS * 86400}; Path=/; HttpOnly; SameSite=Lax"
                _load_ahead(HTTPConnection(scope).query_params.get("data"))
                headers.append("set-cookie", f"{COOKIE}={name}; {terms}" + "; Secure" * (scope["scheme"] == "https"))
            await send(message)

        if scope["type"] == "websocket":
            with workspaces().connected(browser):
                await app(scope, receive, send)
        else:
            await app(scope, receive, send_with_cookie)

    return serve


def _load_ahead(data: str | None) -> None:
    """The example that a link names is read while the browser is busy with Streamlit's scripts."""
    if data in EXAMPLES:
        _reader.submit(lambda: example(data).ontology.terms[0])


def _admitting_uploads(app: ASGIApp) -> ASGIApp:
    """A file counts against the budget from before its first byte is read."""

    async def serve(scope: Scope, receive: Receive, send: Send) -> None:
        if scope["type"] != "http" or scope["method"] != "PUT" or "/_stcore/upload_file/" not in scope["path"]:
            return await app(scope, receive, send)
        budget, transfer = workspaces().budget, object()
        length = MutableHeaders(scope=scope).get("content-length", "")
        size = int(length) if length.isdecimal() else st.get_option("server.maxUploadSize") * MB
        try:
            budget.hold(transfer, 2 * size, f"this file of {size / MB:,.1f} MB")  # it is copied once on its way
        except NoRoom as refusal:
            receive = await _in_its_place(scope, receive, refusal)
        try:
            await app(scope, receive, send)
        finally:
            budget.release(transfer)

    return serve


async def _in_its_place(scope: Scope, receive: Receive, refusal: NoRoom) -> Receive:
    """Discard the file, and hand on its refusal as the upload. Of a failed request Streamlit shows only the code."""
    while (await receive()).get("more_body"):
        pass
    part = f'Content-Disposition: form-data; name="file"; filename="refused"\r\nContent-Type: {REFUSED}'
    body = f"--edge\r\n{part}\r\n\r\n{refusal}\r\n--edge--\r\n".encode()
    headers = MutableHeaders(scope=scope)
    headers["content-type"], headers["content-length"] = "multipart/form-data; boundary=edge", str(len(body))

    async def stand_in() -> Message:
        return {"type": "http.request", "body": body, "more_body": False}

    return stand_in


def _download(request: Request) -> Response:
    tab, token = tab_of(request.path_params["tab"], request.cookies.get(COOKIE)), request.path_params["token"]
    stage = tab and tab.stages.find(token)
    file = picture_file(stage.scene, request.query_params) if stage else tab and tab.files.find(token)
    if not isinstance(file, File):
        return PlainTextResponse("This file is no longer on offer. Reload the page, and ask for it again.", 404)

    def content() -> Iterator[bytes]:
        yield b""  # so that the browser shows the download at once
        yield from file.content()

    headers = {
        "content-disposition": f"attachment; filename*=UTF-8''{quote(file.name)}",
        "content-encoding": "identity",  # packing would take place in the loop that serves everyone
        "cache-control": "no-store",
        "x-content-type-options": "nosniff",
    }
    return StreamingResponse(content(), headers=headers, media_type=file.media_type)
