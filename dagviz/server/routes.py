"""The HTTP routes beside Streamlit's. All but the scripts' answer with only what this browser's cookie may see."""

import json
import logging
from collections.abc import Callable, Iterator
from functools import partial
from urllib.parse import quote

from starlette.concurrency import run_in_threadpool
from starlette.requests import Request
from starlette.responses import PlainTextResponse, Response, StreamingResponse
from starlette.routing import Route

from dagviz.drawing.player.data import as_json
from dagviz.model.errors import DagvizError
from dagviz.projects.folder import StoreError
from dagviz.server.access import is_from_our_page
from dagviz.server.answers import ANSWERS, Asked, NoData
from dagviz.server.assets import asset, gzipped
from dagviz.server.cookie import COOKIE
from dagviz.server.parts import parts
from dagviz.server.saving import save
from dagviz.server.visitor import Visitor
from dagviz.server.workspace import Workspaces
from dagviz.view import links
from dagviz.view.files import Download

PRIVATE = {"cache-control": "no-store", "x-content-type-options": "nosniff"}
LONGEST_CHANGE = 2_000_000  # bytes, which hold a verdict on about 5,000 calls
log = logging.getLogger(__name__)


def routes(base: str, everyone: Workspaces) -> list[Route]:
    return [
        Route(base + "/web/{version}/{name:path}", asset),
        Route(base + "/part/{name}", _part),
        Route(base + "/link/{page}/{name}", partial(_answer, everyone)),
        Route(base + "/save", partial(_save, everyone), methods=["POST"]),
    ]


def _visitor(everyone: Workspaces, request: Request) -> Visitor:
    """A browser that keeps no cookie gives the random name that its tab was given."""
    if not (cookie := request.cookies.get(COOKIE) or request.query_params.get("visitor")):
        raise NoData("This browser has lost dagviz’s cookie. Please reload the page.")
    return Visitor(everyone, cookie, everyone.visitor(request.cookies) or cookie)


def _responding(make: Callable[[], object]) -> Response:
    try:
        answer = make()
        return answer if isinstance(answer, Response) else Response(as_json(answer), 200, PRIVATE, "application/json")
    except NoData as error:
        return PlainTextResponse(str(error) or "The server no longer has this data.", 404, PRIVATE)
    except DagvizError as error:
        return PlainTextResponse(str(error), 503 if isinstance(error, StoreError) else 400, PRIVATE)
    except Exception:
        log.exception("A request failed.")  # its address holds the user's names
        return PlainTextResponse("The server met an error, and has written it to its log.", 500, PRIVATE)


def _answer(everyone: Workspaces, request: Request) -> Response:
    def make() -> object:
        visitor, (sections, answer) = _visitor(everyone, request), ANSWERS.get(request.path_params["name"], ("", str))
        visitor.read_link(*links.split(f"/{request.path_params['page']}?{request.url.query}"))
        if visitor.view.section not in sections.split():
            raise DagvizError("This link’s page has no such part.")
        made = answer(Asked(visitor, request.query_params, request.cookies.get(COOKIE)))
        if not isinstance(made, Download):
            return made
        # A page cannot see how its download went, so it asks whether the file can be had.
        return {"notice": made.notice} if "check" in request.query_params else _download(made)

    return _responding(make)


async def _save(everyone: Workspaces, request: Request) -> Response:
    if not is_from_our_page(request.headers):
        return PlainTextResponse("Only dagviz’s own pages may change a project.", 403, PRIVATE)
    body = b""
    async for piece in request.stream():
        if len(body := body + piece) > LONGEST_CHANGE:
            return PlainTextResponse("A change was not kept, because it is too long.", 400, PRIVATE)
    try:
        message = json.loads(body)
    except ValueError:
        return PlainTextResponse("A change must be JSON.", 400, PRIVATE)
    return await run_in_threadpool(_responding, lambda: save(_visitor(everyone, request), message))


async def _part(request: Request) -> Response:
    if not (content := parts.find(request.cookies.get(COOKIE), request.path_params["name"])):
        return PlainTextResponse("The server no longer has this part.", 410, PRIVATE)
    return gzipped(request, content, "application/json", "private, max-age=86400, immutable")


def _download(file: Download) -> Response:
    def content() -> Iterator[bytes]:
        yield b""  # so that the browser shows the download at once
        try:
            yield from file.content()
        except Exception as error:
            log.error("A download failed: %s", error)
            raise  # which breaks the connection, so that the browser does not keep half a file

    headers = {
        "content-disposition": f"attachment; filename*=UTF-8''{quote(file.name)}",
        "content-encoding": "identity",  # packing would take place in the loop that serves everyone
    }
    return StreamingResponse(content(), headers=PRIVATE | headers, media_type=file.media_type)
