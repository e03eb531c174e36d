"""The lessons. Each part is a few paragraphs of Markdown and the runs that they speak of.

Every score in the text is taken from those runs, and a test checks each claim.
"""

from collections.abc import Callable
from functools import cache
from typing import NamedTuple

from dagviz.course.lessons.baselines import baselines
from dagviz.course.lessons.bottom_up import influence, tpr
from dagviz.course.lessons.helping import when_it_helps
from dagviz.course.lessons.isotonic import iso
from dagviz.course.lessons.parts import LessonPart
from dagviz.course.lessons.reading import paper
from dagviz.course.lessons.real import reading_the_map
from dagviz.course.lessons.top_down import htd, levels, rule


class Lesson(NamedTuple):
    title: str
    make_parts: Callable[[], list[LessonPart]]
    length: int  # known without making the parts, which can take seconds
    minutes: int = 0  # in a 45-minute class, which skips the lessons that have none
    is_real: bool = False  # it shows a real protein, as it is


# Links name these keys, and the parts by their places.
LESSONS = {
    "rule": Lesson("The true path rule", rule, 2, 5),
    "levels": Lesson("Levels", levels, 2, 4),
    "htd": Lesson("HTD", htd, 1, 4),
    "tpr": Lesson("TPR", tpr, 3, 9),
    "influence": Lesson("Weights and descendants", influence, 2),
    "iso": Lesson("ISO-TPR", iso, 5, 13),
    "baselines": Lesson("Max, And and Or", baselines, 2),
    "map": Lesson("A real protein", reading_the_map, 2, is_real=True),
    "helps": Lesson("When does correction help?", when_it_helps, 2, 4, is_real=True),
    "paper": Lesson("Reading the paper", paper, 2),
}


@cache
def parts_of(lesson: str) -> list[LessonPart]:
    return LESSONS[lesson].make_parts()
