"""Fitting a term's name and score into a box. An id would be too small to read there, so the tooltip has it."""

from collections import Counter
from collections.abc import Sequence
from itertools import takewhile
from typing import NamedTuple

from dagviz.drawing.text import text_width, words, wrapped
from dagviz.model.caches import clearable_cache

NAME_SIZE, LINE = 12.0, 13.0
LEGIBLE, LARGEST_ZOOM = 11.05 / NAME_SIZE, 1.4  # at the least zoom, names are 11 pixels high
SCORE_SIZE, WAS_SIZE = 12.5, 10.5
PADDING = 6.0
FOLD_HEIGHT, FOLD_WIDTH = 16.0, 102.0  # the strip on top of a box, and the least that holds its words
SCORE_WIDTH = 76.0  # "0.000 → 0.000"
LONGEST_WORD = 180.0
GAUGE_HEIGHT = 8.5


class Shape(NamedTuple):
    name_width: float
    most_lines: int
    footer: str  # the score and its gauge stand "below" the name or "beside" it
    least_width: float = SCORE_WIDTH


# From narrow and tall to wide and low. The layout takes the one that lets the picture be largest.
SHAPES = (
    Shape(82, 4, "below"),
    Shape(104, 4, "below"),
    Shape(132, 3, "below"),
    Shape(180, 3, "below"),
    Shape(125, 3, "beside"),
    Shape(185, 2, "beside"),
)
# Where there is room to spare, all boxes are equally wide, and their gauges long.
ROOMY_SHAPES = tuple(Shape(width, 3, "below", width) for width in (104, 132, 170))


class Label(NamedTuple):
    lines: tuple[str, ...]
    width: float
    height: float
    footer: str

    @property
    def footer_height(self) -> float:
        return 0 if self.footer == "beside" else LINE + GAUGE_HEIGHT


@clearable_cache(8192)
def label(name: str, shape: Shape) -> Label:
    # A long word widens its box rather than being split, up to a point.
    longest = min(max(text_width(word.rstrip(), NAME_SIZE) for word in words(name)), LONGEST_WORD)
    lines = tuple(wrapped(name, NAME_SIZE, max(shape.name_width, longest), shape.most_lines))
    name_width = max((text_width(line, NAME_SIZE) for line in lines), default=0)
    if shape.footer == "beside":
        width = name_width + SCORE_WIDTH + 2 * PADDING + 4
        return Label(lines, width, LINE * max(2, len(lines)) + 6, shape.footer)
    text = Label(lines, max(name_width, shape.least_width) + 2 * PADDING, LINE * len(lines) + 7, shape.footer)
    return text._replace(height=text.height + text.footer_height)


def distinct_labels(names: Sequence[str], ids: Sequence[str], shape: Shape) -> list[Label]:
    """Return a label for each name, no two alike.

    Names that would be cut short before they differ lose their common start instead. Equal names get their ids.

    >>> names = ["binding of ions by a protein", "binding of ions by a lipid", "other", "other"]
    >>> [" ".join(each.lines) for each in distinct_labels(names, "WXYZ", Shape(60, 1, "below"))]
    ['…protein', '…lipid', 'Y other', 'Z other']
    """
    labels = [label(name, shape) for name in names]
    for lines in [lines for lines, count in Counter(each.lines for each in labels).items() if count > 1]:
        alike = [k for k, each in enumerate(labels) if each.lines == lines]
        places = zip(*(words(names[k])[:-2] for k in alike), strict=False)
        start = len(list(takewhile(lambda found: len(set(found)) == 1, places)))
        ends = [label("…" + "".join(words(names[k])[start:]), shape) for k in alike]
        taken = {each.lines for each in labels}
        if len({each.lines for each in ends} - taken) < len(alike):
            ends = [
                label(f"{ids[k]} {names[k]}".removesuffix(f" {ids[k]}"), shape._replace(most_lines=99)) for k in alike
            ]
        for k, each in zip(alike, ends, strict=True):
            labels[k] = each
    return labels
