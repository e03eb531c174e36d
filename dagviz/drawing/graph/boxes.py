"""Fitting a term's name and score into a box. An id would be too small to read there, so the tooltip has it."""

from typing import NamedTuple

from dagviz.drawing.text import text_width, words, wrapped
from dagviz.model.caches import clearable_cache

NAME_SIZE, LINE = 12.0, 13.0
SCORE_SIZE, WAS_SIZE = 12.5, 10.5
PADDING = 6.0
FOLD_HEIGHT, FOLD_WIDTH = 16.0, 102.0  # the strip on top of a box, and the least that holds its words
SCORE_WIDTH = 76.0  # "0.000 → 0.000"
LONGEST_WORD = 180.0
COLUMN_WIDTH, COLUMNS_HEIGHT = 39.0, 27.0


class Shape(NamedTuple):
    name_width: float
    most_lines: int
    footer: str  # the score stands "below" the name or "beside" it
    columns: tuple[int, ...] = ()  # instead of that: the stages whose scores stand side by side


# From narrow and tall to wide and low. The layout takes the one that lets the picture be largest.
SHAPES = (
    Shape(82, 4, "below"),
    Shape(104, 4, "below"),
    Shape(132, 3, "below"),
    Shape(180, 3, "below"),
    Shape(125, 3, "beside"),
    Shape(185, 2, "beside"),
)


class Label(NamedTuple):
    lines: tuple[str, ...]
    width: float
    height: float
    footer: str
    columns: tuple[int, ...] = ()

    @property
    def footer_height(self) -> float:
        return {"columns": COLUMNS_HEIGHT, "beside": 0, "below": LINE + 2}[self.footer]


@clearable_cache(8192)
def label(name: str, shape: Shape) -> Label:
    least = COLUMN_WIDTH * len(shape.columns) or SCORE_WIDTH
    # A long word widens its box rather than being split, up to a point.
    longest = min(max(text_width(word.rstrip(), NAME_SIZE) for word in words(name)), LONGEST_WORD)
    lines = tuple(wrapped(name, NAME_SIZE, max(shape.name_width, least, longest), shape.most_lines))
    name_width = max((text_width(line, NAME_SIZE) for line in lines), default=0)
    if shape.footer == "beside":
        width = name_width + SCORE_WIDTH + 2 * PADDING + 4
        return Label(lines, width, LINE * max(2, len(lines)) + 6, shape.footer)
    text = Label(lines, max(name_width, least) + 2 * PADDING, LINE * len(lines) + 7, shape.footer, shape.columns)
    return text._replace(height=text.height + text.footer_height)
