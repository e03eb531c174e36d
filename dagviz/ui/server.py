"""Putting the server together from our routes, the checks on visitors, the store and the check on uploads."""

import asyncio
import json
import logging
import sys
import time
from collections.abc import AsyncIterator
from concurrent.futures import ThreadPoolExecutor
from contextlib import asynccontextmanager
from typing import Any

import streamlit as st
from starlette.concurrency import run_in_threadpool
from starlette.datastructures import MutableHeaders
from starlette.middleware import Middleware
from starlette.requests import HTTPConnection
from starlette.types import ASGIApp, Message, Receive, Scope, Send

from dagviz.api.viewer import READY
from dagviz.formats.bundled import EXAMPLES
from dagviz.model.errors import DagvizError
from dagviz.server.access import PARAMETER, refusing_other_names, trading_the_secret
from dagviz.server.budget import MB, NoRoom
from dagviz.server.cookie import giving_cookies
from dagviz.server.routes import routes
from dagviz.ui import internals
from dagviz.ui.state.projects import tidy
from dagviz.ui.state.settings import workspaces
from dagviz.ui.widgets.uploads import REFUSED
from dagviz.view.dataset import example

TIDY_EVERY = 3  # seconds
TURN = 0.001  # seconds for which a busy thread keeps the others waiting; a request needs many turns
log = logging.getLogger(__name__)
_reader = ThreadPoolExecutor(1)


def parts() -> dict[str, Any]:
    """Return the arguments for `st.App`. A bad setting, store or Streamlit stops the server before it starts."""
    logging.basicConfig(format="%(asctime)s %(levelname)s %(name)s: %(message)s")
    try:
        internals.protect_privacy()
        _open_the_store()
    except DagvizError as error:
        print(f"error: {error}", file=sys.stderr)
        sys.exit(2)
    settings, owner, checks = workspaces().settings, workspaces().owner, []
    if settings.names:
        # A proxy may put our own name into Host. The other two headers then have the name that the browser used.
        headers = ("host",) if settings.hosted else ("host", "x-forwarded-host", "origin")
        checks.append(Middleware(refusing_other_names, settings.names, headers))
    if owner:
        checks.append(Middleware(trading_the_secret, owner))
    return {
        "routes": routes(f"/{st.get_option('server.baseUrlPath').strip('/')}".rstrip("/"), workspaces()),
        "middleware": [*checks, *map(Middleware, (giving_cookies, _reading_ahead, _admitting_uploads))],
        "lifespan": _lifespan,
    }


def _open_the_store() -> None:
    """Say where work is kept."""
    store = workspaces().store
    trouble = f"warning: Projects cannot be saved in {store.folder}, because {store.failure}. They are kept in memory."
    print(trouble if store.failure else workspaces().settings.in_words, flush=True)
    if store.damage:
        print(f"warning: {store.damage}", flush=True)


def _announce() -> None:
    """Give the owner their address, and open the browser."""
    address = internals.address()
    if (owner := workspaces().owner) and workspaces().settings.is_viewer:
        print(READY + json.dumps([address, owner.secret, owner.single_use_token()]), flush=True)
    elif owner:
        print(f"\nOpen dagviz at {address}/?{PARAMETER}={owner.secret}", flush=True)
        print("Keep this address to yourself: it opens your files and projects in any browser.\n", flush=True)
        address += f"/?{PARAMETER}={owner.single_use_token()}"
    else:
        internals.print_addresses()
    if not st.get_option("server.headless"):
        internals.open_browser(address)


@asynccontextmanager
async def _lifespan(_: object) -> AsyncIterator[None]:
    async def keep_tidy() -> None:
        while True:
            await asyncio.sleep(TIDY_EVERY)
            try:
                await run_in_threadpool(tidy, time.time())
            except DagvizError as error:  # a store that cannot be read now is tried again
                log.warning("Unused projects could not be tidied away: %s", error)
            except Exception:
                log.exception("Unused projects could not be tidied away.")

    internals.answer_without_delay()
    sys.setswitchinterval(TURN)
    _announce()
    tidying = asyncio.create_task(keep_tidy())
    yield
    tidying.cancel()
    workspaces().store.retry()


def _reading_ahead(app: ASGIApp) -> ASGIApp:
    """Read the example that a link names, while the browser is busy with Streamlit's scripts."""

    async def serve(scope: Scope, receive: Receive, send: Send) -> None:
        if scope["type"] == "http" and (data := HTTPConnection(scope).query_params.get("data")) in EXAMPLES:
            _reader.submit(lambda: example(data).ontology.terms[0])
        return await app(scope, receive, send)

    return serve


def _admitting_uploads(app: ASGIApp) -> ASGIApp:
    """A file counts against the budget from before its first byte is read."""

    async def serve(scope: Scope, receive: Receive, send: Send) -> None:
        if not internals.is_upload(scope):
            return await app(scope, receive, send)
        budget, transfer = workspaces().budget, object()
        length = MutableHeaders(scope=scope).get("content-length", "")
        size = int(length) if length.isdecimal() else st.get_option("server.maxUploadSize") * MB
        try:
            budget.hold(transfer, 2 * size, f"this file of {size / MB:,.1f} MB")  # it is copied once on its way
        except NoRoom as refusal:
            receive = await _replace_with_refusal(scope, receive, refusal)
        try:
            await app(scope, receive, send)
        finally:
            budget.release(transfer)

    return serve


async def _replace_with_refusal(scope: Scope, receive: Receive, refusal: NoRoom) -> Receive:
    """Discard a refused file, and pass the error on as if it were the upload.

    For a failed request, Streamlit would show only the status code.
    """
    while (await receive()).get("more_body"):
        pass
    content_type, body = internals.upload_body(str(refusal).encode(), REFUSED)
    headers = MutableHeaders(scope=scope)
    headers["content-type"], headers["content-length"] = content_type, str(len(body))

    async def stand_in() -> Message:
        return {"type": "http.request", "body": body, "more_body": False}

    return stand_in
