"""A part of a DAG, laid out. It depends on no method, so it stays still when the method changes."""

from __future__ import annotations

from collections.abc import Collection, Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from heapq import nlargest

from dagviz.drawing.graph.boxes import (
    GAUGE_HEIGHT,
    LARGEST_ZOOM,
    LEGIBLE,
    PADDING,
    ROOMY_SHAPES,
    SCORE_WIDTH,
    SHAPES,
    Label,
    Shape,
)
from dagviz.drawing.graph.focus import COMPACT_UP_TO, MAX_SIZE
from dagviz.drawing.graph.folds import folds
from dagviz.drawing.graph.layout import GUTTER, GraphLayout, Point, lay_out
from dagviz.drawing.graph.rows import Box, Link, Rows, arranged
from dagviz.drawing.graph.scale import ScaleLayout, lay_out_scale
from dagviz.model.arrays import Indices
from dagviz.model.errors import DagvizError, quoted
from dagviz.story.trace import Case

DIRECTIONS = ("vertical", "horizontal")
LAYOUTS = (*DIRECTIONS, "graph", "scale")  # "graph" is whichever direction fits
ADDED = -1  # the node and the edges of an added root, which the engine does not store
ADDED_ROOT = "(added root)"
# The room for each graph on a laptop, and the terms that are readable in it, by the number of graphs.
CANVASES = {1: (990.0, 550.0), 2: (665.0, 350.0), 3: (440.0, 350.0), 4: (330.0, 350.0)}
SIZES = {1: 30, 2: 14, 3: 10, 4: 7}
LEVEL_GAPS = {False: (20, 48), True: (36, 70)}  # least and most: between rows, and between columns
FOR_BOXES = 0.95  # the share of a row; edges pass through the rest


@dataclass(frozen=True, eq=False)
class Picture:
    boxes: tuple[Box, ...] = ()
    links: tuple[Link, ...] = ()
    rows: tuple[int, ...] = ()
    labels: tuple[Label, ...] = ()
    layout: GraphLayout = GraphLayout(0, 0, (), (), False)  # noqa: RUF009
    canvas: Point = CANVASES[1]  # the room that it was laid out for
    scale: ScaleLayout | None = None  # if it has one, the terms are drawn on that, and not as boxes

    @cached_property
    def reading_order(self) -> list[int]:
        """The boxes row by row, as the eye meets them."""
        across = [centre[self.layout.sideways] for centre in self.layout.centres]
        return sorted(range(len(self.boxes)), key=lambda box: (self.rows[box], across[box]))

    @cached_property
    def nodes(self) -> list[int]:
        return [self.boxes[box].node for box in self.reading_order if self.boxes[box].node != ADDED]

    @cached_property
    def box_of(self) -> dict[int, int]:
        return {box.node: k for k, box in enumerate(self.boxes)}

    @cached_property
    def links_above(self) -> list[dict[int, int]]:
        """For each box, the link to each of its parents' boxes."""
        above: list[dict[int, int]] = [{} for _ in self.boxes]
        for k, link in enumerate(self.links):
            above[link.child][link.parent] = k
        return above

    @cached_property
    def gauges(self) -> tuple[float, list[Point]]:
        """The length of the gauges, and where each has its 0. All are equally long, so that they can be compared."""
        if self.scale:
            return self.scale.length, [(self.scale.left, y) for y in self.scale.middles]
        length = _gauge_length(self.labels)
        pairs = zip(self.layout.centres, self.labels, strict=True)
        return length, [
            (x + box.width / 2 - PADDING - 2 - length, y + box.height / 2 - GAUGE_HEIGHT) for (x, y), box in pairs
        ]

    @property
    def size(self) -> Point:
        drawn = self.scale or self.layout
        return drawn.width, drawn.height

    @property
    def room(self) -> Point:
        """What each panel needs: its size, and its part of the names that the panels share."""
        width, height = self.size
        return width + (self.scale.shared / self.scale.panels if self.scale else 0), height

    @property
    def zoom(self) -> float:
        """How large it is drawn on its canvas."""
        return _zoom(self.room, self.canvas)

    def on_scale(self, panels: int, canvas: Point | None = None) -> Picture:
        """Return the same terms on the scale. Within a level they keep their order, and so the steps stay the same."""
        order, canvas = sorted(self.reading_order, key=lambda box: self.boxes[box].level), canvas or self.canvas
        return replace(self, canvas=canvas, scale=lay_out_scale(self.boxes, order, canvas, panels))


def check_layout(layout: str | None) -> None:
    if layout not in (None, *LAYOUTS):
        raise DagvizError(f"layout must be one of {quoted(LAYOUTS)}, not {layout!r}.")


def layouts_for(layout: str | None, panels: int) -> tuple[str, ...]:
    """Return the layouts that may be used, the preferred one first. Panels are easiest to compare on the scale."""
    if layout is None:
        return ("scale",) if panels > 1 else (*DIRECTIONS, "scale")
    return DIRECTIONS if layout == "graph" else (layout,)


def draw_whole(case: Case, layout: str | None, canvas: Point, panels: int, level: Indices | None = None) -> Picture:
    """Draw every term, in the first allowed layout that is readable, or else in the one that comes nearest."""
    every, tried = range(len(case.graph)), []
    *others, last = layouts_for(layout, panels)
    for name in [*(x for x in others if last != "scale" or may_be_legible(case, every, x, canvas)), last]:
        picture = draw(case, every, "vertical" if name == "scale" else name, canvas, level)
        tried.append(picture.on_scale(panels) if name == "scale" else picture)
        if tried[-1].zoom >= LEGIBLE:
            break
    return max(tried, key=lambda each: each.zoom)


def draw(
    case: Case,
    shown: Collection[int],
    layout: str = "vertical",
    canvas: Point = CANVASES[1],
    level: Indices | None = None,
) -> Picture:
    """Lay out the `shown` terms as boxes, and fold their other ancestors."""
    boxes, links = _parts(case, shown, level)
    sideways = layout == "horizontal"
    gap = _gap(boxes, sideways)

    def placed(rows: Rows, gap: float) -> Picture:
        sizes = tuple((each.width, each.height) for each in rows.labels)
        edges = tuple((link.parent, link.child) for link in links)
        layout = lay_out(sizes, rows.of, edges, sideways, gap, any(box.fold for box in boxes))
        return Picture(boxes, links, rows.of, rows.labels, layout, canvas)

    # Graphviz is asked only about the shapes that promise most.
    every = _arrangements(boxes, links, sideways, canvas, ROOMY_SHAPES)
    promising = nlargest(2, every, key=lambda rows: _merit(boxes, rows.labels, _zoom(rows.size, canvas)))
    tried = [(rows, placed(rows, gap)) for rows in promising]
    rows, best = max(tried, key=lambda pair: _merit(boxes, pair[0].labels, pair[1].zoom))
    # Room that is left over goes between the rows, where the edges need it.
    axis = 0 if sideways else 1
    spare = canvas[axis] / best.zoom - best.size[axis]
    wider = min(gap + spare // max(1, *rows.of), LEVEL_GAPS[sideways][1])
    roomy = placed(rows, wider) if len(boxes) <= COMPACT_UP_TO and wider > gap else best
    return roomy if roomy.zoom > 0.96 * best.zoom and (roomy.zoom >= LEGIBLE) == (best.zoom >= LEGIBLE) else best


def may_be_legible(case: Case, shown: Collection[int], layout: str, canvas: Point) -> bool:
    """Return whether a picture of these terms could be readable. This is much quicker than drawing it."""
    every = _arrangements(*_parts(case, shown), layout == "horizontal", canvas)
    return any(_zoom(rows.size, canvas) >= LEGIBLE for rows in every)


def unfolded(case: Case, picture: Picture, nodes: Collection[int]) -> Picture:
    """Return the picture with these terms' folds opened in turn, from below, as far as the limit on terms allows."""
    shown = set(picture.nodes)
    for node in nodes:
        if len(shown) < MAX_SIZE and (fold := folds(case.graph, shown).get(node)):
            shown.update(fold.nodes[len(shown) - MAX_SIZE :])
    if len(shown) == len(picture.nodes):
        return picture
    larger = draw(case, shown, DIRECTIONS[picture.layout.sideways], picture.canvas)
    return larger.on_scale(picture.scale.panels) if picture.scale else larger


def _parts(
    case: Case, shown: Collection[int], level: Indices | None = None
) -> tuple[tuple[Box, ...], tuple[Link, ...]]:
    graph, ontology, folded = case.graph, case.ontology, folds(case.graph, shown)
    level = graph.level if level is None else level
    boxes = [Box(node, case.ids[node], case.names[node], int(level[node]), folded.get(node)) for node in sorted(shown)]
    place, links = {box.node: k for k, box in enumerate(boxes)} | {ADDED: len(boxes)}, []
    for k, box in enumerate(boxes):
        node, fold = box.node, box.fold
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


def _gauge_length(labels: Sequence[Label]) -> float:
    return min(SCORE_WIDTH if each.footer == "beside" else each.width - 2 * PADDING for each in labels) - 4


def _gap(boxes: Sequence[Box], sideways: bool) -> float:
    return LEVEL_GAPS[sideways][0] * max(1, len(boxes) / COMPACT_UP_TO)


def _arrangements(
    boxes: Sequence[Box], links: Sequence[Link], sideways: bool, canvas: Point, more: Sequence[Shape] = ()
) -> Iterator[Rows]:
    """Yield the boxes arranged in rows, once for each shape of box."""
    # Folded pictures are of specific terms, whose names the narrowest would cut short.
    shapes: Sequence[Shape] = [*SHAPES[any(box.fold for box in boxes) :], *more]
    if len(boxes) > COMPACT_UP_TO:
        shapes = SHAPES[3:4] if sideways else SHAPES[1:2]
    # Many boxes outgrow the canvas anyway, and should do so in both directions.
    room = (canvas[sideways] / LEGIBLE - GUTTER[sideways]) * FOR_BOXES * max(1, len(boxes) / 30) ** 0.5
    return (arranged(boxes, links, shape, sideways, _gap(boxes, sideways), room) for shape in shapes)


def _zoom(size: Point, canvas: Point) -> float:
    return min(canvas[0] / size[0], canvas[1] / size[1], LARGEST_ZOOM)


def _merit(boxes: Sequence[Box], labels: Sequence[Label], zoom: float) -> tuple[bool, float]:
    """How large it can be drawn. Names that are cut short or split in mid-word count against it, and long
    gauges for it.
    """
    whole = [" ".join(each.lines).replace("- ", "-").replace("_ ", "_") for each in labels]
    broken = sum(text != box.name for text, box in zip(whole, boxes, strict=True)) / len(whole)
    return zoom >= LEGIBLE, zoom * (1 - 0.5 * broken) * _gauge_length(labels) ** 0.2
