"""The course's words and its list of lessons, as JSON for web/course. course/types.d.ts describes them."""

from dagviz.course.exercises import LAST_SEED, METHODS, task
from dagviz.course.lessons import LESSONS
from dagviz.course.markup import as_html
from dagviz.course.sandbox import LONGEST_TEXT
from dagviz.methods.variant import METHOD_NAMES
from dagviz.view.course import Data, part_of
from dagviz.view.method_list import method_list
from dagviz.view.view import FIELDS, View

SLIDERS = {"threshold": "Threshold t, on the right", "weight": "Weight w, on the right"}


def contents(host: str) -> Data:
    """`host` is "app", "site" or "file". The file cannot compute, so it has no sandbox."""
    titles, pages = {}, []
    for k, (key, lesson) in enumerate(LESSONS.items(), 1):
        titles[key] = f"{k} · {lesson.title}" + (f" ({lesson.minutes} min)" if lesson.minutes else "")
        pages += [_page(key, part, lesson.minutes > 0) for part in range(1, lesson.length + 1)]
    pages.append(_page("practice", is_in_short_class=True))
    return {
        "host": host,
        "lessons": titles,
        "pages": pages if host == "file" else [*pages, _page("sandbox")],
        "practice": {
            "lastSeed": LAST_SEED,
            "methods": [{"method": each, "name": METHOD_NAMES[each], "task": task(each)} for each in METHODS],
        },
        "longest": {"text": LONGEST_TEXT, "title": FIELDS["title"].longest},
        "variants": method_list(),
    }


def _page(lesson: str, part: int = 1, is_in_short_class: bool = False) -> Data:
    link = {"lesson": lesson, "part": str(part) if part > 1 else None}
    return {"section": View("learn", lesson).section, "link": link, "isInShortClass": is_in_short_class}


def lesson_text(view: View) -> Data:
    part, length = part_of(view), LESSONS[view.lesson].length
    value = part.slider and getattr(part.traces[-1].variant, part.slider)
    return {
        "title": part.title + (f" ({view.part}/{length})" if length > 1 else ""),
        "html": as_html(part.text),
        "canQuiz": part.can_quiz,
        "isReal": bool(part.whole),
        "slider": part.slider and {"label": SLIDERS[part.slider], "value": value},
    }
