"""What each route answers: a function of the link, and of the data that this browser may see."""

import threading
from collections.abc import Callable, Collection
from datetime import tzinfo
from functools import cached_property, partial
from typing import Any

from starlette.datastructures import QueryParams

from dagviz.drawing.exports import gains
from dagviz.drawing.graph.picture import ADDED
from dagviz.drawing.player.data import scene_index
from dagviz.drawing.player.explanations import explanations_data
from dagviz.drawing.scene import Scene
from dagviz.methods.compiled import is_warming_up
from dagviz.model.errors import DagvizError, shorten
from dagviz.projects.project import Project
from dagviz.projects.review import verdicts_of
from dagviz.server import exports
from dagviz.server.call_list import call_list_data
from dagviz.server.parts import parts
from dagviz.server.visitor import Visitor
from dagviz.site.page import course_page
from dagviz.story import results_table
from dagviz.story.search import terms_to_accept
from dagviz.view import calls, course, files, rows, scenes, search, tables
from dagviz.view.course_contents import lesson_text
from dagviz.view.files import Download
from dagviz.view.links import Change
from dagviz.view.shown import Shown
from dagviz.view.view import ANY_DATA, COURSE, LONGEST_NAME, ONE_CASE, View, between, one_of

MOST_ROWS, MOST_SUMMARIES = 500, 20
_working_ahead = threading.Lock()


class NoData(Exception):
    """The link's data has been deleted, or belongs to another browser. The answer does not say which."""


class Asked:
    """One request: its visitor with the link, and the parameters that it has beside the link's."""

    def __init__(self, visitor: Visitor, given: QueryParams, cookie: str | None) -> None:
        self.visitor, self.given, self.cookie, self.store = visitor, given, cookie, visitor.store

    def value(self, name: str, parse: Callable[[str], Any] = str) -> Any:
        if len(text := self.given.get(name, "")) > LONGEST_NAME:
            raise DagvizError(f"{name} is longer than {LONGEST_NAME} characters.")
        try:
            return parse(text)
        except DagvizError as error:
            raise DagvizError(f"{name} cannot be '{shorten(text, 40)}': {error}") from None

    def choice(self, name: str, choices: Collection[str]) -> str:
        return str(self.value(name, one_of(choices)))

    def number(self, name: str, least: int, most: int) -> int | None:
        return self.value(name, between(least, most)) if name in self.given else None

    @cached_property
    def shown(self) -> Shown:
        if not (dataset := self.visitor.dataset()):
            raise NoData
        dataset.check_roots(self.visitor.view.missing)
        return self.visitor.shown(dataset)

    @property
    def lesson(self) -> View:
        return course.completed(self.visitor.view)[0]

    @property
    def scene(self) -> Scene:
        return course.scene_of(self.lesson) if self.visitor.view.page == "learn" else scenes.scene_of(self.shown)

    @property
    def project(self) -> Project:
        """The one that `of` names, or else the link's."""
        project = self.visitor.find_project(self.given["of"]) if "of" in self.given else self.visitor.project
        if not project:
            raise NoData
        return project

    @property
    def table(self) -> str:
        section = self.visitor.view.section
        return self.choice("of", [name for name, each in tables.TABLES.items() if each.section == section])

    @property
    def zone(self) -> tzinfo:
        return exports.time_zone(self.value("zone"), self.number("offset", -1439, 1439))


def _scene(asked: Asked) -> object:
    """Answer with a scene's index, and the player's options.

    A request that is made `ahead` of a click must not slow anyone down, so it may get null, which means "ask again
    later".
    """
    ahead = "ahead" in asked.given
    if ahead and (is_warming_up() or not _working_ahead.acquire(blocking=False)):
        return None
    try:
        index = scene_index(asked.scene, partial(parts.keep, asked.cookie), asked.number("one_step", 0, 10**6))
    finally:
        if ahead:
            _working_ahead.release()
    if asked.visitor.view.page == "learn":
        return {"index": index, "options": course.player_options(asked.lesson)}
    project, target, checksum = asked.visitor.edited(asked.shown)
    edited = {"project": project.id, "target": target, "checksum": checksum}
    return {"index": index, "options": scenes.player_options(asked.shown), "edited": edited}


def _explanation(asked: Asked) -> object:
    scene = asked.scene
    return explanations_data(scene, [asked.value("node", between(ADDED, len(scene.case.graph) - 1))])


def _for_the_course(name: str, asked: Asked) -> object:
    return course.ANSWERS[name](str(asked.given), asked.given)


def _rows(asked: Asked) -> object:
    start, count = asked.value("start", between(0, 10**9)), asked.value("count", between(1, MOST_ROWS))
    return rows.table_rows(asked.shown, asked.table, start, count, *map(asked.value, ("text", "sort", "direction")))


def _terms(asked: Asked) -> object:
    found = calls.open_calls(asked.shown)
    return terms_to_accept(found.predictions.traces, found.newest, asked.value("text"), asked.value("near"))


def _summaries(asked: Asked) -> object:
    verdicts = partial(verdicts_of, asked.store, asked.project)
    return [calls.summary_of(asked.shown, name, verdicts) for name in asked.given.getlist("for")[:MOST_SUMMARIES]]


def _open_row(asked: Asked) -> Change:
    open_row = tables.TABLES[asked.table].open
    return open_row(asked.shown, asked.value("key")) if open_row else {}


def _corrected(asked: Asked, is_one: bool) -> Download:
    edits = asked.visitor.edits_in_every_aspect(asked.shown) if is_one else None
    return files.corrected_file(asked.shown, asked.choice("form", files.FORMS), edits)


def _comparison(asked: Asked) -> Download:
    return files.comparison_file(asked.shown, asked.choice("kind", [*gains.KINDS, *results_table.KINDS, "tsv"]))


PLAYING, ANYWHERE = f"{ONE_CASE} {COURSE}", f"{ANY_DATA} {COURSE} data"
# By name: the sections whose links it takes, and the function.
ANSWERS: dict[str, tuple[str, Callable[[Asked], object]]] = {
    "scene": (PLAYING, _scene),
    "explanation": (PLAYING, _explanation),
    "matches": (ONE_CASE, lambda x: search.matches(x.shown, x.value("text"))),
    "targets": (ANY_DATA, lambda x: rows.targets_matching(x.shown, x.value("text"))),
    "summaries": (ANY_DATA, _summaries),
    "rows": (ANY_DATA, _rows),
    "calls": ("calls", lambda x: call_list_data(x.store, x.project, x.shown, x.value("held"))),
    "terms": ("calls", _terms),
    "gaf-form": ("calls", lambda x: exports.gaf_form_data(x.store, x.project, x.shown)),
    "lesson": ("lesson", lambda x: lesson_text(x.lesson)),
    **{name: (COURSE, partial(_for_the_course, name)) for name in course.ANSWERS},
    # For clicks whose effect depends on the data. These answer with a change of the link.
    "find": (ONE_CASE, lambda x: search.find_term(x.shown, x.value("text"))),
    "expand": (ONE_CASE, lambda x: search.expand_term(x.shown, x.value("key"))),
    "open-row": (ANY_DATA, _open_row),
    "explore": ("calls", lambda x: calls.open_in_explore(x.shown, x.value("key"))),
    "next": ("calls", lambda x: calls.open_next_unreviewed(x.shown, partial(verdicts_of, x.store, x.project))),
    # Downloads.
    "picture": (PLAYING, lambda x: files.picture_file(x.scene, x.given)),
    "table": (ANY_DATA, lambda x: files.table_file(x.shown, x.table)),
    "comparison": ("accuracy", _comparison),
    "one-target": ("explore", partial(_corrected, is_one=True)),
    "all-targets": (ANY_DATA, partial(_corrected, is_one=False)),
    "teaching": (ANYWHERE, lambda x: files.TEACHING[x.choice("of", files.TEACHING)](x.lesson)),
    "course": (COURSE, lambda _: files.whole_file("course.html", course_page)),
    "verdicts": ("calls", lambda x: exports.verdicts_file(x.store, x.project)),
    "review": ("calls", lambda x: exports.review_file(x.store, x.project, x.shown, x.zone)),
    "gaf": ("calls", lambda x: exports.gaf_file(x.store, x.project, x.shown, x.zone)),
    "work": (ANYWHERE, lambda x: exports.work_file(x.visitor, x.project, x.zone)),
}
