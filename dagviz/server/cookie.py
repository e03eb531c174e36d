"""The cookie that tells browsers apart."""

import re
import secrets

from starlette.datastructures import Headers, MutableHeaders
from starlette.requests import HTTPConnection
from starlette.types import ASGIApp, Message, Receive, Scope, Send

COOKIE = "dagviz"
LASTING = f"Max-Age={400 * 86400}; Path=/; HttpOnly"  # browsers allow no more than 400 days


def attributes(scope: Scope) -> str:
    """In a frame on another site, such as an editor's notebook, a cookie is kept only if it is for that site alone."""
    headers = Headers(scope=scope)
    if (headers.get("sec-fetch-dest"), headers.get("sec-fetch-site")) == ("iframe", "cross-site"):
        return f"{LASTING}; SameSite=None; Secure; Partitioned"
    return f"{LASTING}; SameSite=Lax" + ("; Secure" if scope["scheme"] == "https" else "")


def giving_cookies(app: ASGIApp) -> ASGIApp:
    """Send the cookie with every page."""

    async def serve(scope: Scope, receive: Receive, send: Send) -> None:
        async def send_with_cookie(message: Message) -> None:
            headers = MutableHeaders(scope=message) if message["type"] == "http.response.start" else None
            # A page from the browser's cache would come without a cookie if the user has cleared theirs.
            is_cached_page = message.get("status") == 304 and "text/html" in Headers(scope=scope).get("accept", "")
            if headers is not None and (is_cached_page or headers.get("content-type", "").startswith("text/html")):
                headers["cache-control"] = "no-store"
                browser = HTTPConnection(scope).cookies.get(COOKIE, "")
                name = browser if re.fullmatch("[0-9a-f]{32}", browser) else secrets.token_hex(16)
                headers.append("set-cookie", f"{COOKIE}={name}; {attributes(scope)}")
            await send(message)

        await app(scope, receive, send_with_cookie)

    return serve
