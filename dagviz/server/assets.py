"""The scripts, styles and fonts, under an address that changes whenever one of them does."""

import gzip
from functools import cache

from starlette.requests import Request
from starlette.responses import PlainTextResponse, Response

from dagviz.drawing.player.data import digest
from dagviz.drawing.text import web_fonts
from dagviz.web.files import sources

# Not from `mimetypes`, which on Windows may call a script plain text.
MEDIA_TYPES = {"js": "text/javascript", "css": "text/css", "woff2": "font/woff2"}


@cache
def _files() -> dict[str, bytes]:
    contents = {name: text.encode() for name, text in sources().items()} | web_fonts()
    return {name: gzip.compress(content, 6, mtime=0) for name, content in contents.items()}


@cache
def folder() -> str:
    """Return their address, relative to any page of the app."""
    return f"./web/{digest(*_files().values())[:12]}"


def gzipped(request: Request, content: bytes, media_type: str, caching: str) -> Response:
    """Answer with content that was packed beforehand. Packing it now would hold up the loop that serves everyone."""
    headers = {"cache-control": caching, "vary": "accept-encoding", "x-content-type-options": "nosniff"}
    if "gzip" in request.headers.get("accept-encoding", ""):
        return Response(content, 200, headers | {"content-encoding": "gzip"}, media_type)
    return Response(gzip.decompress(content), 200, headers, media_type)


async def asset(request: Request) -> Response:
    name, version = request.path_params["name"], request.path_params["version"]
    if name not in _files():
        return PlainTextResponse("There is no such file.", 404)
    # After a failure, the browser asks again under another version. Such an answer is not for keeping.
    caching = "public, max-age=31536000, immutable" if folder().endswith(f"/{version}") else "no-store"
    return gzipped(request, _files()[name], MEDIA_TYPES[name.rpartition(".")[2]], caching)
