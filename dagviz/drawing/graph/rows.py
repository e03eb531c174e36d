"""Boxes in rows, before Graphviz is asked: how large each is, and how large the picture promises to be."""

from collections import defaultdict
from collections.abc import Sequence
from itertools import groupby
from typing import NamedTuple

from dagviz.drawing.graph.boxes import FOLD_HEIGHT, FOLD_WIDTH, Label, Shape, distinct_labels
from dagviz.drawing.graph.folds import HiddenAncestors
from dagviz.drawing.graph.layout import BOX_GAP, GUTTER, MARGIN, Point


class Box(NamedTuple):
    node: int
    term: str
    name: str
    level: int
    fold: HiddenAncestors | None = None


class Link(NamedTuple):
    edge: int | None  # None where the link passes through a fold
    parent: int  # boxes
    child: int
    relation: str

    @property
    def kind(self) -> str:
        return "through" if self.edge is None else self.relation if self.relation in ("is_a", "part_of") else "other"


class Rows(NamedTuple):
    """The boxes' rows, which are drawn as columns when the picture lies sideways."""

    of: tuple[int, ...]  # each box's
    labels: tuple[Label, ...]
    size: Point  # if the boxes left no room for edges between them


def arranged(
    boxes: Sequence[Box], links: Sequence[Link], shape: Shape, sideways: bool, gap: float, room: float
) -> Rows:
    """A row for each level. With folds, most levels are all but empty, so rows of up to `room` take several."""
    labels = distinct_labels([box.name for box in boxes], [box.term for box in boxes], shape)
    sizes = [
        (max(each.width, FOLD_WIDTH), each.height + FOLD_HEIGHT) if box.fold else (each.width, each.height)
        for box, each in zip(boxes, labels, strict=True)
    ]
    lengths = [size[sideways] + BOX_GAP for size in sizes]
    rows = _shared(boxes, links, lengths, room) if any(box.fold for box in boxes) else [box.level for box in boxes]

    long, thick = defaultdict[int, float](float), defaultdict[int, float](float)
    for row, length, size in zip(rows, lengths, sizes, strict=True):
        long[row] += length
        thick[row] = max(thick[row], size[not sideways])
    # The boxes of a row are equally high, and those of a column equally wide.
    even = tuple(
        each._replace(width=thick[row], height=size[1]) if sideways else each._replace(width=size[0], height=thick[row])
        for row, each, size in zip(rows, labels, sizes, strict=True)
    )
    across = max(long.values()) + GUTTER[sideways]
    along = sum(thick.values()) + gap * (len(thick) - 1) + 2 * MARGIN
    return Rows(tuple(rows), even, (along, across) if sideways else (across, along))


def _shared(boxes: Sequence[Box], links: Sequence[Link], lengths: Sequence[float], room: float) -> list[int]:
    parents = defaultdict(list)
    for link in links:
        parents[link.child].append(link.parent)
    rows, row, used = [-1] * len(boxes), 0, 0.0
    by_level = sorted(range(len(boxes)), key=lambda box: boxes[box].level)
    for depth, level in groupby(by_level, lambda box: boxes[box].level):
        # Those go first that can still join the row in hand.
        for box in sorted(level, key=lambda box: max((rows[parent] for parent in parents[box]), default=-1)):
            if any(rows[parent] == row for parent in parents[box]) or (used and used + lengths[box] > room):
                row, used = row + 1, 0.0
            rows[box], used = row, used + (lengths[box] if depth else room)  # the root has a row to itself
    return rows
