"""A part of a DAG, laid out. It depends on no method, so it stays still when the method changes."""

from __future__ import annotations

from collections.abc import Collection, Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from heapq import nlargest

from dagviz.drawing.graph.boxes import NAME_SIZE, SHAPES, Label, Shape
from dagviz.drawing.graph.focus import COMPACT_UP_TO, MAX_SIZE
from dagviz.drawing.graph.folds import folds
from dagviz.drawing.graph.layout import GUTTER, GraphLayout, Point, lay_out
from dagviz.drawing.graph.rows import Box, Link, Rows, arranged
from dagviz.model.arrays import Indices
from dagviz.model.errors import DagvizError, quoted
from dagviz.story.trace import Case

LAYOUTS = ("vertical", "horizontal")
ADDED = -1  # the node and the edges of an added root, which the engine does not store
ADDED_ROOT = "(added root)"
# The room for each graph on a laptop, and the terms that are readable in it, by the number of graphs.
CANVASES = {1: (990.0, 550.0), 2: (665.0, 350.0), 3: (440.0, 350.0), 4: (330.0, 350.0)}
SIZES = {1: 30, 2: 14, 3: 10, 4: 7}
LEGIBLE, LARGEST_SCALE = 11.05 / NAME_SIZE, 1.4  # names are 11 pixels high, or more
LEVEL_GAPS = {False: (22, 48), True: (36, 70)}  # least and most: between rows, and between columns
FOR_BOXES = 0.9  # the share of a row; edges pass through the rest


@dataclass(frozen=True, eq=False)
class Picture:
    boxes: tuple[Box, ...] = ()
    links: tuple[Link, ...] = ()
    rows: tuple[int, ...] = ()
    labels: tuple[Label, ...] = ()
    layout: GraphLayout = GraphLayout(0, 0, (), (), False)  # noqa: RUF009
    canvas: Point = CANVASES[1]  # the room that it was laid out for

    @cached_property
    def reading_order(self) -> list[int]:
        """The boxes row by row, as the eye meets them."""
        across = [centre[self.layout.sideways] for centre in self.layout.centres]
        return sorted(range(len(self.boxes)), key=lambda box: (self.rows[box], across[box]))

    @cached_property
    def nodes(self) -> list[int]:
        return [self.boxes[box].node for box in self.reading_order if self.boxes[box].node != ADDED]

    @property
    def size(self) -> Point:
        return self.layout.width, self.layout.height

    @property
    def scale(self) -> float:
        return _scale(self.size, self.canvas)


def check_layout(layout: str) -> None:
    if layout not in LAYOUTS:
        raise DagvizError(f"layout must be one of {quoted(LAYOUTS)}, not {layout!r}.")


def draw(
    case: Case,
    shown: Collection[int],
    layout: str = "vertical",
    canvas: Point = CANVASES[1],
    level: Indices | None = None,
    columns: tuple[int, ...] = (),
) -> Picture:
    """Lay out the `shown` terms, and fold their other ancestors.

    With `columns`, a box has a score for each of those stages.
    """
    boxes, links = _parts(case, shown, level)
    sideways = layout == "horizontal"
    gap = _gap(boxes, sideways)

    def placed(rows: Rows, gap: float) -> Picture:
        sizes = tuple((each.width, each.height) for each in rows.labels)
        edges = tuple((link.parent, link.child) for link in links)
        layout = lay_out(sizes, rows.of, edges, sideways, gap, any(box.fold for box in boxes))
        return Picture(boxes, links, rows.of, rows.labels, layout, canvas)

    # Graphviz is asked only about the shapes that promise most.
    every = _arrangements(boxes, links, sideways, canvas, columns)
    promising = nlargest(2, every, key=lambda rows: _merit(boxes, rows.labels, _scale(rows.size, canvas)))
    tried = [(rows, placed(rows, gap)) for rows in promising]
    rows, best = max(tried, key=lambda pair: _merit(boxes, pair[0].labels, pair[1].scale))
    # Room that is left over goes between the rows, where the edges need it.
    axis = 0 if sideways else 1
    spare = canvas[axis] / best.scale - best.size[axis]
    wider = min(gap + spare // max(1, *rows.of), LEVEL_GAPS[sideways][1])
    roomy = placed(rows, wider) if len(boxes) <= COMPACT_UP_TO and wider > gap else best
    return roomy if roomy.scale > 0.96 * best.scale and (roomy.scale >= LEGIBLE) == (best.scale >= LEGIBLE) else best


def may_be_legible(case: Case, shown: Collection[int], layout: str, canvas: Point) -> bool:
    """Return whether a picture of these terms could be readable. This is much quicker than drawing it."""
    every = _arrangements(*_parts(case, shown), layout == "horizontal", canvas)
    return any(_scale(rows.size, canvas) >= LEGIBLE for rows in every)


def unfolded(case: Case, picture: Picture, nodes: Collection[int]) -> Picture:
    """Return the picture with these terms' folds opened in turn, from below, as far as the limit on terms allows."""
    shown = set(picture.nodes)
    for node in nodes:
        if len(shown) < MAX_SIZE and (fold := folds(case.graph, shown).get(node)):
            shown.update(fold.nodes[len(shown) - MAX_SIZE :])
    if len(shown) == len(picture.nodes):
        return picture
    return draw(case, shown, LAYOUTS[picture.layout.sideways], picture.canvas)


def _parts(
    case: Case, shown: Collection[int], level: Indices | None = None
) -> tuple[tuple[Box, ...], tuple[Link, ...]]:
    graph, ontology, folded = case.graph, case.ontology, folds(case.graph, shown)
    level = graph.level if level is None else level
    boxes = [Box(node, case.ids[node], case.names[node], int(level[node]), folded.get(node)) for node in sorted(shown)]
    place, links = {box.node: k for k, box in enumerate(boxes)} | {ADDED: len(boxes)}, []
    for k, (node, *_, fold) in enumerate(boxes):
        first, stated = int(graph.parents.start[node]), int(ontology.parent_start[graph.terms[node]])
        for n, parent in enumerate(graph.parent_lists[node]):
            if parent in place:
                links.append(Link(first + n, place[parent], k, ontology.edge_relations[stated + n]))
        if level[node] and not graph.parent_lists[node]:
            links.append(Link(ADDED, place[ADDED], k, "is_a"))
        # Everything leads to the root, so that needs no line.
        links += [Link(None, place[ancestor], k, "") for ancestor in (fold.exits if fold else ()) if level[ancestor]]
    if any(link.edge == ADDED for link in links):
        boxes.append(Box(ADDED, ADDED_ROOT, ADDED_ROOT, 0))
    return tuple(boxes), tuple(links)


def _gap(boxes: Sequence[Box], sideways: bool) -> float:
    return LEVEL_GAPS[sideways][0] * max(1, len(boxes) / COMPACT_UP_TO)


def _arrangements(
    boxes: Sequence[Box], links: Sequence[Link], sideways: bool, canvas: Point, columns: tuple[int, ...] = ()
) -> Iterator[Rows]:
    """Yield the boxes arranged in rows, once for each shape of box."""
    # Folded pictures are of specific terms, whose names the narrowest would cut short.
    shapes: Sequence[Shape] = SHAPES[1:] if any(box.fold for box in boxes) else SHAPES
    if len(boxes) > COMPACT_UP_TO:
        shapes = SHAPES[3:4] if sideways else SHAPES[1:2]
    shapes = [Shape(width, 3, "columns", columns) for width in (90, 150)] if columns else shapes
    # Many boxes outgrow the canvas anyway, and should do so in both directions.
    room = (canvas[sideways] / LEGIBLE - GUTTER[sideways]) * FOR_BOXES * max(1, len(boxes) / 30) ** 0.5
    return (arranged(boxes, links, shape, sideways, _gap(boxes, sideways), room) for shape in shapes)


def _scale(size: Point, canvas: Point) -> float:
    return min(canvas[0] / size[0], canvas[1] / size[1], LARGEST_SCALE)


def _merit(boxes: Sequence[Box], labels: Sequence[Label], scale: float) -> tuple[bool, float]:
    """How large it can be drawn. Names that are cut short or split in mid-word count against it."""
    whole = [" ".join(each.lines).replace("- ", "-").replace("_ ", "_") for each in labels]
    broken = sum(text != box.name for text, box in zip(whole, boxes, strict=True)) / len(whole)
    return scale >= LEGIBLE, scale * (1 - 0.5 * broken)
