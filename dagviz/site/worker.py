"""What a static site runs in the browser, in the place of the app's routes. web/site/worker.js calls it."""

from collections.abc import Callable, Mapping
from urllib.parse import parse_qsl

from dagviz.drawing.player.data import as_json, scene_index
from dagviz.drawing.player.explanations import explanations_data
from dagviz.model.errors import DagvizError
from dagviz.view import course

MOST_PARTS = 500
_parts: dict[str, str] = {}  # the least recently used comes first


def answer(route: str) -> tuple[int, str]:
    """Return the status and the text that the app's server would."""
    path, _, query = route.partition("?")
    name = path.rpartition("/")[2]
    if "/part/" in path:
        return (200, _parts[name]) if name in _parts else (410, "This part has to be made again.")
    try:
        return 200, as_json(_make_answer(name, query, dict(parse_qsl(query, keep_blank_values=True)))).decode()
    except DagvizError as error:
        return 400, str(error)


def _make_answer(name: str, query: str, asked: Mapping[str, str]) -> object:
    if name in course.ANSWERS:
        return course.ANSWERS[name](query, asked)
    view = course.read(query)[0]
    if name == "explanation":
        return explanations_data(course.scene_of(view), [int(asked["node"])])
    index = scene_index(course.scene_of(view), _keep, int(asked["one_step"]) if "one_step" in asked else None)
    return {"index": index, "options": course.player_options(view)}


def _keep(made_from: str, make: Callable[[], object]) -> str:
    _parts[made_from] = _parts.pop(made_from, "") or as_json(make()).decode()
    if len(_parts) > MOST_PARTS:
        del _parts[next(iter(_parts))]
    return made_from
