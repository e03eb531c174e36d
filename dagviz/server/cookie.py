"""The cookie that tells browsers apart."""

import re
import secrets

from starlette.datastructures import Headers, MutableHeaders
from starlette.requests import HTTPConnection
from starlette.types import ASGIApp, Message, Receive, Scope, Send

COOKIE = "dagviz"
LASTING = f"Max-Age={400 * 86400}; Path=/; HttpOnly; SameSite=Lax"  # browsers allow no more than 400 days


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
                secure = "; Secure" if scope["scheme"] == "https" else ""
                headers.append("set-cookie", f"{COOKIE}={name}; {LASTING}{secure}")
            await send(message)

        await app(scope, receive, send_with_cookie)

    return serve
