"""Graphviz places the boxes and routes the edges. It is given numbers only, never a user's text."""

from collections.abc import Sequence
from typing import NamedTuple, TypeAlias

import numpy as np

from dagviz.formats.ontologies.dot import GRAPHVIZ
from dagviz.model.caches import clearable_cache

Point: TypeAlias = tuple[float, float]
POINTS_PER_INCH = 72
BOX_GAP = 12
MARGIN = 12
END = 7  # right of the last box, for its badge
GUTTER = (52, 26)  # for the levels' labels: left of rows, or above columns


class Route(NamedTuple):
    spline: tuple[Point, ...]  # Bézier points, from the arrowhead's base to the child
    tip: Point  # on the parent

    @property
    def middle(self) -> Point:
        """Halfway along the curve."""
        t = np.linspace(0, 1, 9)[:, np.newaxis]
        blend = np.hstack([(1 - t) ** 3, 3 * t * (1 - t) ** 2, 3 * t**2 * (1 - t), t**3])
        points = np.vstack([blend @ self.spline[k : k + 4] for k in range(0, len(self.spline) - 1, 3)])
        along = np.concatenate([[0], np.hypot(*np.diff(points, axis=0).T).cumsum()])
        x, y = (float(np.interp(along[-1] / 2, along, axis)) for axis in points.T)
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
    import pygraphviz

    with GRAPHVIZ:
        dot = pygraphviz.AGraph(string=_source(sizes, levels, edges, sideways, gap, loose))
        dot.layout("dot")
        width, height = map(float, dot.graph_attr["bb"].split(",")[2:])
        places = [dot.get_node(box).attr["pos"] for box in range(len(sizes))]
        ends = [sorted(edge, key=levels.__getitem__) for edge in edges]
        splines = [dot.get_edge(*pair).attr["pos"].replace("\\\n", "").split() for pair in ends]
        dot.close()
    left, top = (MARGIN, GUTTER[1] + MARGIN) if sideways else (GUTTER[0], MARGIN)

    def point(text: str) -> Point:
        x, y = map(float, text.split(",")[-2:])
        return round(left + x, 1), round(top + height - y, 1)

    routes = []
    for tip, *spline in splines:
        points = tuple(map(point, spline))
        routes.append(Route(points if tip.startswith("s") else points[::-1], point(tip)))
    return GraphLayout(left + width + END, top + height + MARGIN, tuple(map(point, places)), tuple(routes), sideways)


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
