"""A part of a DAG, laid out. It depends on no method, so it stays still when the method changes."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

from dagviz.drawing.boxes import SHAPES, Label, Shape, label
from dagviz.drawing.layout import Layout, Point, lay_out
from dagviz.model.arrays import Indices
from dagviz.model.errors import DagvizError, quoted
from dagviz.story.trace import Case

LAYOUTS = ("vertical", "horizontal")
ADDED = -1  # the node and the edges of an added root, which the engine does not store
ADDED_ROOT = "(added root)"
# The room for each graph on a laptop, and the terms that are readable in it, by the number of graphs.
CANVASES = {1: (990.0, 550.0), 2: (665.0, 350.0), 3: (440.0, 350.0), 4: (330.0, 350.0)}
SIZES = {1: 30, 2: 14, 3: 10, 4: 7}
LARGEST_SCALE = 1.4
LEVEL_GAPS = {False: (22, 48), True: (36, 70)}  # least and most: between rows, and between columns


class Box(NamedTuple):
    node: int
    term: str
    name: str
    level: int


class Link(NamedTuple):
    edge: int
    parent: int  # boxes
    child: int
    relation: str


@dataclass(frozen=True, eq=False)
class Picture:
    boxes: tuple[Box, ...]
    links: tuple[Link, ...]
    labels: tuple[Label, ...]
    layout: Layout

    @cached_property
    def reading_order(self) -> list[int]:
        """The boxes level by level, as the eye meets them."""
        across = [centre[self.layout.sideways] for centre in self.layout.centres]
        return sorted(range(len(self.boxes)), key=lambda box: (self.boxes[box].level, across[box]))

    @cached_property
    def nodes(self) -> list[int]:
        return [self.boxes[box].node for box in self.reading_order if self.boxes[box].node != ADDED]

    def scale(self, canvas: Point) -> float:
        return min(canvas[0] / self.layout.width, canvas[1] / self.layout.height, LARGEST_SCALE)


def draw(
    case: Case,
    shown: Sequence[int],
    layout: str = "vertical",
    canvas: Point = CANVASES[1],
    level: Indices | None = None,
) -> Picture:
    if layout not in LAYOUTS:
        raise DagvizError(f"layout must be one of {quoted(LAYOUTS)}, not {layout!r}.")
    graph, ontology = case.graph, case.ontology
    level = graph.level if level is None else level
    boxes = [Box(node, case.ids[node], case.names[node], int(level[node])) for node in shown]
    place, links = {node: box for box, node in enumerate(shown)}, []
    for box, node in enumerate(shown):
        first, stated = int(graph.parents.start[node]), int(ontology.parent_start[graph.terms[node]])
        for k, parent in enumerate(graph.parents.of(node).tolist()):
            links.append(Link(first + k, place[parent], box, ontology.edge_relations[stated + k]))
        if level[node] and not len(graph.parents.of(node)):
            links.append(Link(ADDED, len(shown), box, "is_a"))
    if level[0]:
        boxes.append(Box(ADDED, ADDED_ROOT, ADDED_ROOT, 0))

    sideways = layout == "horizontal"
    shapes = SHAPES if len(boxes) <= 60 else SHAPES[3:4] if sideways else SHAPES[1:2]
    gap = float(LEVEL_GAPS[sideways][0])
    pictures = {
        shape: _placed(tuple(boxes), tuple(links), shape, sideways, gap * max(1, len(boxes) / 60)) for shape in shapes
    }
    shape, best = max(pictures.items(), key=lambda each: _merit(each[1], canvas))
    if len(shapes) == 1:
        return best
    # Room that is left over goes between the levels, where the edges need it.
    spare = canvas[not sideways] / best.scale(canvas) - (best.layout.width if sideways else best.layout.height)
    gap = min(gap + spare // max(1, *(box.level for box in boxes)), LEVEL_GAPS[sideways][1])
    roomy = _placed(best.boxes, best.links, shape, sideways, gap)
    return roomy if roomy.scale(canvas) > 0.96 * best.scale(canvas) else best


def _merit(picture: Picture, canvas: Point) -> float:
    """How large it can be drawn. Names that are cut short or split in mid-word count against it, as do tall boxes."""
    whole = [" ".join(each.lines).replace("- ", "-").replace("_ ", "_") for each in picture.labels]
    broken = sum(text != box.name for text, box in zip(whole, picture.boxes, strict=True)) / len(whole)
    return picture.scale(canvas) * (1 - 0.5 * broken) * (0.93 if picture.labels[0].footer == "stacked" else 1)


def _placed(boxes: tuple[Box, ...], links: tuple[Link, ...], shape: Shape, sideways: bool, gap: float) -> Picture:
    labels = [label(box.name, box.term, shape) for box in boxes]
    # The boxes of a level are equally high, or equally wide when the levels are columns.
    side = "width" if sideways else "height"
    largest: dict[int, float] = {}
    for box, each in zip(boxes, labels, strict=True):
        largest[box.level] = max(largest.get(box.level, 0), getattr(each, side))
    labels = [each._replace(**{side: largest[box.level]}) for box, each in zip(boxes, labels, strict=True)]  # type: ignore[arg-type]
    sizes, levels = tuple((each.width, each.height) for each in labels), tuple(box.level for box in boxes)
    return Picture(
        boxes, links, tuple(labels), lay_out(sizes, levels, tuple(link[1:3] for link in links), sideways, gap)
    )
