"""The HTTP routes beside Streamlit's. All but the scripts' answer only the browser that was offered the data."""

import logging
import threading
from collections.abc import Callable, Iterator
from contextlib import nullcontext
from dataclasses import replace
from functools import partial
from typing import TypeVar
from urllib.parse import quote

from starlette.requests import Request
from starlette.responses import PlainTextResponse, Response, StreamingResponse
from starlette.routing import Route

from dagviz.drawing.graph.picture import ADDED, SIZES
from dagviz.drawing.player.data import as_json, scene_index
from dagviz.drawing.player.explanations import explanations_data
from dagviz.drawing.scene import Scene
from dagviz.methods.column import Column
from dagviz.methods.compiled import is_warming_up
from dagviz.methods.variant import MISSING
from dagviz.model.errors import DagvizError, quoted, shorten
from dagviz.server.assets import asset, gzipped
from dagviz.server.cookie import COOKIE
from dagviz.server.offers import Choice, Offers, Stage, offers_of
from dagviz.server.parts import parts
from dagviz.server.priority import answering_a_click, giving_way
from dagviz.story.search import matching_nodes, suggestions
from dagviz.view.files import picture_file
from dagviz.view.tables import table_rows

T = TypeVar("T")
MOST_ROWS, LONGEST_TEXT = 500, 500
PRIVATE = {"cache-control": "no-store", "x-content-type-options": "nosniff"}
log = logging.getLogger(__name__)
_working_ahead = threading.Lock()


class NotOnOffer(Exception):
    """What was asked for has been replaced, or belongs to another browser. The answer does not say which."""


def routes(base: str) -> list[Route]:
    answers = {"scene": _scene, "next": _next, "explanation": _explanation, "matches": _matches, "rows": _rows}
    answers["terms"] = _terms
    return [
        Route(base + "/web/{version}/{name:path}", asset),
        Route(base + "/part/{name}", _part),
        Route(base + "/file/{tab}/{token}", partial(_answer, _download)),
        *(Route(f"{base}/tab/{{tab}}/{{token}}/{name}", partial(_answer, each)) for name, each in answers.items()),
    ]


def _answer(make: Callable[[Request, Offers], object], request: Request) -> Response:
    try:
        with answering_a_click() if make is not _download and "ahead" not in request.query_params else nullcontext():
            answer = make(request, _found(offers_of(request.path_params["tab"], request.cookies.get(COOKIE))))
        return answer if isinstance(answer, Response) else Response(as_json(answer), 200, PRIVATE, "application/json")
    except NotOnOffer:
        return _gone()
    except DagvizError as error:
        return PlainTextResponse(str(error), 400, PRIVATE)
    except Exception:
        log.exception("The request for %s failed.", make.__name__.lstrip("_"))  # its address is a secret
        return PlainTextResponse("The server met an error, and has written it to its log.", 500, PRIVATE)


def _found(thing: T | None) -> T:
    if thing is None:
        raise NotOnOffer
    return thing


def _gone() -> Response:
    return PlainTextResponse("The server no longer has this data.", 404, PRIVATE)


def _text(request: Request, name: str) -> str:
    if len(text := request.query_params.get(name, "")) > LONGEST_TEXT:
        raise DagvizError(f"{name} is longer than {LONGEST_TEXT} characters.")
    return text


def _whole(request: Request, name: str, least: int, most: int) -> int:
    text = _text(request, name)
    if not text.removeprefix("-").isdecimal() or not least <= int(text) <= most:
        raise DagvizError(f"{name} must be a whole number from {least} to {most}, not '{shorten(text, 40)}'.")
    return int(text)


def _variants(request: Request, name: str) -> tuple[Column, ...]:
    texts = request.query_params.getlist(name)
    if len(texts) > max(SIZES) or any(len(text) > LONGEST_TEXT for text in texts):
        raise DagvizError(f"{name} may be given {max(SIZES)} times, with up to {LONGEST_TEXT} characters each.")
    return tuple(map(Column.parse, texts))


def _stage(request: Request, offers: Offers) -> Stage:
    return _found(offers.stages.find(request.path_params["token"]))


def _choice(request: Request) -> Choice | None:
    if (missing := _text(request, "missing") or "fill") not in MISSING:
        raise DagvizError(f"missing must be one of {quoted(MISSING)}, not '{shorten(missing, 40)}'.")
    variants = _variants(request, "variant")
    return Choice(variants, missing, _variants(request, "laid_out_for")) if variants else None


def _chosen_scene(request: Request, offers: Offers) -> Scene:
    return _stage(request, offers).scene_for(_choice(request))


def _next(request: Request, offers: Offers) -> object:
    stage = _stage(request, offers)
    choice = _found(_choice(request) or stage.choice)
    return _found(stage.foresee)(choice, _text(request, "target"), _text(request, "term"))


def _scene(request: Request, offers: Offers) -> object:
    """Answer with a scene's index.

    A request that is made `ahead` of a click must not slow anyone down, so it may get null, which means "ask again
    later".
    """
    ahead = "ahead" in request.query_params
    if ahead and (is_warming_up() or not _working_ahead.acquire(blocking=False)):
        return None
    try:
        scene = _chosen_scene(request, offers)
        only = _whole(request, "only", 0, 10**6) if "only" in request.query_params else None
        return scene_index(scene, partial(parts.keep, offers.cookie), only)
    finally:
        if ahead:
            _working_ahead.release()


async def _part(request: Request) -> Response:
    if not (content := parts.find(request.cookies.get(COOKIE), request.path_params["name"])):
        return _gone()
    return gzipped(request, content, "application/json", "private, max-age=86400, immutable")


def _explanation(request: Request, offers: Offers) -> object:
    scene = _chosen_scene(request, offers)
    return explanations_data(scene, [_whole(request, "node", ADDED, len(scene.case.graph) - 1)])


def _matches(request: Request, offers: Offers) -> object:
    stage, words = _stage(request, offers), _text(request, "text")
    case = stage.scene.case
    return {"nodes": matching_nodes(case, words), "terms": suggestions(case, stage.cases.values(), words)}


def _terms(request: Request, offers: Offers) -> object:
    return _found(offers.searches.find(request.path_params["token"]))(_text(request, "text"), _text(request, "near"))


def _rows(request: Request, offers: Offers) -> object:
    table = _found(offers.tables.find(request.path_params["token"]))
    start, count = _whole(request, "start", 0, 10**9), _whole(request, "count", 1, MOST_ROWS)
    order = _whole(request, "order", 0, table.frame.shape[1] - 1) if "order" in request.query_params else None
    descending, words = "descending" in request.query_params, _text(request, "text").strip()
    return table_rows(table, slice(start, start + count), order, descending, words)


def _download(request: Request, offers: Offers) -> object:
    # The frames of a saved picture are large, so they are made on a copy that is not kept.
    file = offers.files.find(request.path_params["token"]) or picture_file(
        replace(_chosen_scene(request, offers)), request.query_params
    )
    if "check" in request.query_params:  # a page cannot see how its download went, so it asks whether it could work
        return file.name

    def content() -> Iterator[bytes]:
        yield b""  # so that the browser shows the download at once
        try:
            yield from giving_way(file.content)
        except Exception as error:
            log.error("A download failed: %s", error)
            raise  # which breaks the connection, so that the browser does not keep half a file

    headers = {
        "content-disposition": f"attachment; filename*=UTF-8''{quote(file.name)}",
        "content-encoding": "identity",  # packing would take place in the loop that serves everyone
    }
    return StreamingResponse(content(), headers=PRIVATE | headers, media_type=file.media_type)
