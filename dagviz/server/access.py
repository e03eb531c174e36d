"""Who may reach a server, and who owns a personal one.

Any web site can point a name of its own at 127.0.0.1, and any account on the machine can connect there. So a personal
server answers only under this machine's names, and its owner is whoever has the secret in the address that it prints.
"""

import hashlib
import logging
import os
import secrets
from collections.abc import Mapping, Sequence
from contextlib import suppress
from fnmatch import fnmatchcase
from functools import lru_cache
from pathlib import Path

from starlette.datastructures import Headers
from starlette.requests import HTTPConnection
from starlette.responses import PlainTextResponse, RedirectResponse
from starlette.types import ASGIApp, Receive, Scope, Send
from starlette.websockets import WebSocketClose

from dagviz.model.errors import shorten
from dagviz.server.cookie import attributes

PARAMETER, SECRET_FILE = "token", "dagviz.secret"
BY_PORT, COOKIES_KEPT = "dagviz-owner-port-", 20
log = logging.getLogger(__name__)


class Owner:
    """The secret of a personal server. It is kept beside the store, and without one it ends with the server."""

    def __init__(self, folder: Path | None, port: int) -> None:
        self.secret = secrets.token_hex(24)
        if folder:
            with suppress(OSError, ValueError):  # if the disk cannot keep it, it lasts until the server stops
                self.secret = _kept(folder / SECRET_FILE, self.secret)
        # A browser sends a host's cookies to all of its ports, so servers with other secrets need other names.
        self.cookie = (
            f"dagviz-owner-{hashlib.sha256(os.fsencode(folder)).hexdigest()[:8]}" if folder else f"{BY_PORT}{port}"
        )
        self._single_use = ""

    def single_use_token(self) -> str:
        """Return a token for starting a browser with. Other accounts can read a program's arguments."""
        self._single_use = secrets.token_hex(24)
        return self._single_use

    def accepts(self, token: str) -> bool:
        if token and _is_same(token, self._single_use):
            self._single_use = ""
            return True
        return _is_same(token, self.secret)

    def is_known_by(self, cookies: Mapping[str, str]) -> bool:
        return _is_same(cookies.get(self.cookie, ""), self.secret)


def _kept(path: Path, new: str) -> str:
    """Return the secret in this file. If there is none, the new one is written there."""
    with open(path, "a+", opener=lambda name, flags: os.open(name, flags, 0o600)) as file:
        if not file.tell():
            file.write(f"{new}\n")
        file.seek(0)
        kept = file.readline().strip()  # if two servers start together, both take the first line
    return kept if len(kept) == len(new) else new


def _is_same(given: str, secret: str) -> bool:
    return secrets.compare_digest(given.encode(errors="replace"), secret.encode())


def trading_the_secret(app: ASGIApp, owner: Owner) -> ASGIApp:
    """Answer an address that has the secret with a cookie, and send the browser on to the address without it."""

    async def serve(scope: Scope, receive: Receive, send: Send) -> None:
        if scope["type"] != "http" or PARAMETER not in (request := HTTPConnection(scope)).query_params:
            return await app(scope, receive, send)
        answer = RedirectResponse(request.url.remove_query_params(PARAMETER), 303, {"cache-control": "no-store"})
        if owner.accepts(request.query_params[PARAMETER]):
            answer.headers["set-cookie"] = f"{owner.cookie}={owner.secret}; {attributes(scope)}"
            # Each viewer has a port and so a cookie of its own. Browsers send the oldest first.
            others = [name for name in request.cookies if name.startswith(BY_PORT) and name != owner.cookie]
            for name in others[:-COOKIES_KEPT]:
                answer.headers.append("set-cookie", f"{name}=; {attributes(scope)}; Max-Age=0")
        return await answer(scope, receive, send)

    return serve


def refusing_other_names(app: ASGIApp, allowed: Sequence[str], headers: Sequence[str]) -> ASGIApp:
    """Refuse a request if one of these headers has a host name that fits none of the `allowed` patterns."""

    async def serve(scope: Scope, receive: Receive, send: Send) -> None:
        given = Headers(scope=scope) if scope["type"] != "lifespan" else {}
        for name in (_host_name(given[header]) for header in headers if header in given):
            if not any(fnmatchcase(name, pattern.lower()) for pattern in allowed):
                refusal = PlainTextResponse(_refusal(shorten(name)), 403, {"x-content-type-options": "nosniff"})
                return await (refusal if scope["type"] == "http" else WebSocketClose())(scope, receive, send)
        return await app(scope, receive, send)

    return serve


def is_from_our_page(headers: Mapping[str, str]) -> bool:
    """Return whether one of this server's own pages made a request.

    Any page on another port of this machine could send our cookie. A browser says where a request comes from, but
    over plain HTTP beyond this machine it gives only the origin. Our script states that again in a header of its own,
    which a browser lets no other origin send unless the server agrees. That works behind any proxy.
    """
    is_same_origin = headers.get("sec-fetch-site", "same-origin") == "same-origin"
    return is_same_origin and headers.get("x-dagviz-origin") == headers.get("origin", "")


def _host_name(header: str) -> str:
    """Return the name in a Host or an Origin header.

    >>> [_host_name(each) for each in ("LocalHost:8501", "http://[::1]:80", "[::1]", "https://example.org.")]
    ['localhost', '::1', '::1', 'example.org']
    """
    address = header.lower().removeprefix("http://").removeprefix("https://")
    name, _, port = address.rpartition(":")
    return (name if port.isdecimal() else address).strip("[]").removesuffix(".")


@lru_cache(16)
def _refusal(name: str) -> str:
    """Return the words for a refusal. They are logged once too, since a browser does not show a WebSocket's."""
    words = (
        f"dagviz does not answer under the name {name!r}. On its own machine, use the address that it printed when it "
        "started. If you run it behind a reverse proxy, start it with that name in the environment variable "
        "STREAMLIT_SERVER_ALLOWED_HOSTS (Streamlit's option server.allowedHosts). It is then a server for others: "
        "every visitor sees the files named on its command line, and projects are saved only with --store DIR."
    )
    log.warning(words)
    return words
