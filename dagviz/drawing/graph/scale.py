"""The scale's layout: a row for each term, with its name at the left, and one axis from 0 to 1 for all."""

from collections.abc import Sequence
from typing import NamedTuple

from dagviz.drawing.graph.boxes import LARGEST_ZOOM, LEGIBLE, LINE, NAME_SIZE, SCORE_WIDTH, Shape, distinct_labels
from dagviz.drawing.graph.layout import Point
from dagviz.drawing.graph.rows import Box
from dagviz.drawing.text import text_width

LEAST_ROW, USUAL_ROW, TALLEST_ROW = 14.0, 22.0, 40.0  # for a name of one line
TOP, BOTTOM = 20.0, 4.0  # the axis is labelled above the rows
INSET = 12.0  # before 0 and after 1
ICONS, FOLD_WIDTH = 18.0, 42.0  # left and right of a name
NUMBER_WIDTH = 38.0  # of a score without the one that it moved from
USUAL_AXIS, SHORTEST_AXIS = 260.0, 24.0


class ScaleLayout(NamedTuple):
    width: float  # of what each panel draws
    height: float
    shared: float  # side by side, the width of the names, which stand left of the first panel, and so left of x = 0
    panels: int
    left: float  # of the axis
    length: float
    names_end: float
    numbers: float  # the room for the scores as text, right of the axis
    is_narrow: bool  # a level is then labelled with its number alone
    order: tuple[int, ...]  # the boxes from the top down. The rest are by box.
    lines: tuple[tuple[str, ...], ...]
    middles: tuple[float, ...]
    heights: tuple[float, ...]


def lay_out_scale(boxes: Sequence[Box], order: Sequence[int], canvas: Point, panels: int) -> ScaleLayout:
    """Fill the room that these panels have together. A few short rows are laid out small, to be drawn enlarged."""
    names, is_narrow = [box.name for box in boxes], canvas[0] * panels < 500
    folds = FOLD_WIDTH if any(box.fold for box in boxes) else 0
    around = (8 if is_narrow else 56) + ICONS + folds
    longest = max(text_width(name[:200], NAME_SIZE) for name in names)
    roomy = around + longest + panels * (USUAL_AXIS + SCORE_WIDTH), TOP + USUAL_ROW * len(boxes) + BOTTOM
    zoom = max(min(canvas[0] * panels / roomy[0], canvas[1] / roomy[1], LARGEST_ZOOM), LEGIBLE + 0.001)
    width, height = canvas[0] * panels / zoom, canvas[1] / zoom

    most = max(min((0.5 if panels == 1 else 0.36 if is_narrow else 0.27) * width - around, 400), 60)
    lines = [each.lines for each in distinct_labels(names, [box.term for box in boxes], Shape(most, 12, "below"))]
    start = around + max(text_width(line, NAME_SIZE) for each in lines for line in [*each, ""])
    each_panel = max((width - start) / panels, SHORTEST_AXIS + 2 * INSET)
    numbers = SCORE_WIDTH if each_panel > 300 and panels == 1 else NUMBER_WIDTH if each_panel > 130 else 0
    length, left = each_panel - 2 * INSET - numbers - (4 if numbers else 0), start if panels == 1 else 0

    heights = [LEAST_ROW + LINE * max(len(each) - 1, 0) for each in lines]
    spare = max(min((height - TOP - BOTTOM - sum(heights)) / len(boxes), TALLEST_ROW - LEAST_ROW), 0)
    heights, middles, y = [each + spare for each in heights], [0.0] * len(boxes), TOP
    for box in order:
        middles[box], y = y + heights[box] / 2, y + heights[box]
    return ScaleLayout(
        width=left + each_panel,
        height=y + BOTTOM,
        shared=start - left,
        panels=panels,
        left=left + INSET,
        length=length,
        names_end=left - folds,
        numbers=numbers,
        is_narrow=is_narrow,
        order=tuple(order),
        lines=tuple(lines),
        middles=tuple(middles),
        heights=tuple(heights),
    )
