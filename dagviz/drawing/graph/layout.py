"""Graphviz places the boxes and routes the edges. It is given numbers only, never a user's text."""

import math
from collections.abc import Sequence
from itertools import accumulate
from typing import NamedTuple, TypeAlias

import numpy as np

from dagviz.drawing.graph.graphviz import run_dot
from dagviz.model.caches import clearable_cache

Point: TypeAlias = tuple[float, float]
POINTS_PER_INCH = 72
BOX_GAP = 12
MARGIN = 10
END = 7  # right of the last box, for its badge
GUTTER = (57, 26)  # for the levels' labels: left of rows, or above columns
# Graphviz's time grows steeply with the rows that edges cross, so it routes no more than these, in all or for each box.
MOST_CROSSED, MOST_CROSSED_PER_BOX = 150, 4


class Route(NamedTuple):
    spline: tuple[Point, ...]  # Bézier points, from the arrowhead's base to the child
    tip: Point  # on the parent
    is_routed: bool = True  # around the boxes. Otherwise it passes behind them.

    def points(self, count: int) -> list[Point]:
        """Return points along the curve, from the parent to the child: `count` for each of its pieces."""
        t = np.linspace(0, 1, count)[:, np.newaxis]
        blend = np.hstack([(1 - t) ** 3, 3 * t * (1 - t) ** 2, 3 * t**2 * (1 - t), t**3])
        return [(x, y) for k in range(0, len(self.spline) - 1, 3) for x, y in (blend @ self.spline[k : k + 4]).tolist()]


def part_way(points: Sequence[Point], share: float) -> Point:
    """Return the place on a line through these points that lies at this share of its length.

    >>> part_way([(0, 0), (0, 3), (1, 3)], 0.5)
    (0.0, 2.0)
    """
    along = [0, *accumulate(map(math.dist, points, points[1:]))]
    x, y = (float(np.interp(along[-1] * share, along, axis)) for axis in zip(*points, strict=True))
    return x, y


class GraphLayout(NamedTuple):
    width: float
    height: float
    centres: tuple[Point, ...]
    routes: tuple[Route, ...]
    sideways: bool


@clearable_cache(256)
def lay_out(
    sizes: tuple[Point, ...],
    levels: tuple[int, ...],
    edges: tuple[tuple[int, int], ...],
    sideways: bool,
    gap: float,
    loose: bool = False,
) -> GraphLayout:
    """Place boxes of these sizes in their rows. `edges` are (parent, child), and `gap` is the distance between levels.

    An edge is at least as long as its ends' levels differ, which pins every box to its level.
    In a `loose` picture, whose parts may not be joined, an unseen ruler does that.
    """
    routed = _worth_routing(levels, edges)
    source = _source(sizes, levels, routed, sideways, gap, loose or len(routed) < len(edges))
    bounds, places, splines = run_dot(source)
    width, height = map(float, bounds.split(",")[2:])
    left, top = (MARGIN, GUTTER[1] + MARGIN) if sideways else (GUTTER[0], MARGIN)

    def point(text: str) -> Point:
        x, y = map(float, text.split(",")[-2:])
        return round(left + x, 1), round(top + height - y, 1)

    centres, routes = tuple(point(places[str(box)]) for box in range(len(sizes))), {}
    for edge in routed:
        tail, head = sorted(edge, key=levels.__getitem__)
        tip, *spline = splines[str(tail), str(head)].replace("\\\n", "").split()
        points = tuple(map(point, spline))
        routes[edge] = Route(points if tip.startswith("s") else points[::-1], point(tip))
    boxes = list(zip(centres, sizes, strict=True))
    every = tuple(routes.get(edge) or _arc(boxes[edge[0]], boxes[edge[1]], sideways) for edge in edges)
    return GraphLayout(left + width + END, top + height + MARGIN, centres, every, sideways)


def _worth_routing(levels: Sequence[int], edges: Sequence[tuple[int, int]]) -> Sequence[tuple[int, int]]:
    """Return all edges if that is affordable, and otherwise the shortest, taking a first one for each child first."""
    most = max(MOST_CROSSED, MOST_CROSSED_PER_BOX * len(levels))
    spans = {edge: abs(levels[edge[1]] - levels[edge[0]]) for edge in edges}
    if sum(spans.values()) <= most:
        return edges
    shortest = {edge[1]: edge for edge in sorted(edges, key=spans.__getitem__, reverse=True)}
    order = sorted(edges, key=lambda edge: (shortest[edge[1]] != edge, spans[edge]))
    return [edge for edge, total in zip(order, accumulate(spans[edge] for edge in order), strict=True) if total <= most]


def _arc(parent: tuple[Point, Point], child: tuple[Point, Point], sideways: bool) -> Route:
    """Return a plain curve between two boxes, each a centre and a size. The longer it is, the further it bows out."""
    across, along = (1, 0) if sideways else (0, 1)
    x, y = parent[0][across], parent[0][along] + parent[1][along] / 2
    u, v = child[0][across], child[0][along] - child[1][along] / 2
    bow = min(max(v - y - 60, 0) / 3, 120)
    points = [(x, y), (x, y + 7), (x + bow, (3 * y + v) / 4 + 7), (u + bow, (y + 3 * v) / 4), (u, v)]
    tip, *spline = ((round(each[across], 1), round(each[along], 1)) for each in points)
    return Route(tuple(spline), tip, is_routed=False)


def _source(
    sizes: Sequence[Point],
    levels: Sequence[int],
    edges: Sequence[tuple[int, int]],
    sideways: bool,
    gap: float,
    loose: bool,
) -> str:
    # Large graphs get fewer rounds of untangling: they take seconds and gain little.
    effort = "mclimit=3" if len(sizes) <= 60 else "mclimit=0.5 nslimit=4"
    lines = [
        f"graph [rankdir={'LR' if sideways else 'TB'} ranksep={gap / POINTS_PER_INCH:.3f}",
        f"nodesep={BOX_GAP / POINTS_PER_INCH:.3f} {effort}]",
        'node [shape=box fixedsize=true label=""] edge [arrowsize=0.65]',
        # Graphviz keeps a cluster as narrow as it can, which it does not do for a graph.
        "subgraph cluster { margin=0",
    ]
    lines += [
        f"{box} [width={width / POINTS_PER_INCH:.3f} height={height / POINTS_PER_INCH:.3f}]"
        for box, (width, height) in enumerate(sizes)
    ]
    for parent, child in edges:
        span = levels[child] - levels[parent]
        ends = f"{parent} -> {child} [dir=back" if span >= 0 else f"{child} -> {parent} [dir=forward"
        lines.append(f"{ends} minlen={abs(span)}]")
    for level in range(max(levels) + 1) if loose else ():
        boxes = " ".join(str(box) for box, each in enumerate(levels) if each == level)
        lines.append(f"{{rank=same mark{level} [width=0.01 height=0.01] {boxes}}}")
        if level:
            lines.append(f"mark{level - 1} -> mark{level} [weight=0]")
    return "digraph {\n" + "\n".join(lines) + "\n}}"
