"""The course as one HTML page, which carries each lesson's words and pictures, and a few exercises."""

from collections.abc import Iterator
from dataclasses import replace
from functools import cache

from dagviz.course.exercises import METHODS
from dagviz.course.lessons import LESSONS
from dagviz.drawing.exports.page import PHONE, PackedParts, document, self_contained
from dagviz.methods.variant import Variant
from dagviz.view import course, links
from dagviz.view.course_contents import contents, lesson_text
from dagviz.view.view import Room, View
from dagviz.web.files import sources

TITLE = "Hierarchical score correction"
EXERCISES = 2  # for each method
EXPLAINED = 600  # terms of the real protein
PHONE_ROOMS = tuple(Room("learn", panels, (PHONE[0] // panels, PHONE[1])) for panels in (1, 2, 3))
STYLES = ("controls/controls.css", "course/course.css", "shell/trouble.css", "site/page.css")


def _views() -> Iterator[tuple[str, View]]:
    """Yield what the page carries, by the keys that web/site/saved.js looks for."""
    for key, lesson in LESSONS.items():
        for part in range(1, lesson.length + 1):
            yield f"{key} {part}", (view := View("learn", key, part))
            if course.part_of(view).can_quiz:
                yield f"{key} {part} quiz", replace(view, quiz=True)
    for method in METHODS:
        for seed in range(1, EXERCISES + 1):
            yield f"practice {method} {seed}", View("learn", "practice", variant=Variant(method), seed=seed)


@cache
def course_page(runtime: str | None = None) -> bytes:
    """Without the folder of a `runtime` beside it, the page cannot compute, and needs no other file."""
    parts, saved, listed = PackedParts(), {}, contents("site" if runtime else "file")
    for key, view in _views():
        laptop, phone = course.scene_of(view), course.scene_of(replace(view, rooms=PHONE_ROOMS))
        scenes = [replace(each, sliders=each.sliders and bool(runtime)) for each in dict.fromkeys((laptop, phone))]
        saved[key] = {
            "scenes": [self_contained(each, parts, most=EXPLAINED, narrow=False) for each in scenes],
            "options": course.player_options(view),
            "text": lesson_text(view) if view.section == "lesson" and not view.quiz else None,
        }
    if runtime:
        listed["licences"] = f"{runtime}/licences.txt"
    else:
        listed["practice"]["lastSeed"] = EXERCISES
    data = {"contents": listed, "rules": links.RULES, "saved": saved, "parts": parts.by_name, "runtime": runtime}
    return document(TITLE, "", "site/start.js", data, "".join(sources()[name] for name in STYLES)).encode()
