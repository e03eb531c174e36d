"""Putting a scene together: which views it has, and how much room that leaves for the graph."""

from collections.abc import Sequence

from dagviz.drawing.graph.fit import GraphRequest, fitted, whole_picture
from dagviz.drawing.graph.layout import Point
from dagviz.drawing.graph.picture import CANVASES, Picture
from dagviz.drawing.map.icicle import icicle
from dagviz.drawing.scene import Scene
from dagviz.model.errors import DagvizError, quoted
from dagviz.story.calls import listed
from dagviz.story.trace import Case, Trace

VIEWS = ("graph", "map", "both")


def room_for(case: Case, panels: int, view: str, canvas: Point | None = None) -> Point:
    """What is left of a laptop's canvas, or of another, once the map has its share. player.css gives it that."""
    width, height = canvas or CANVASES[panels]
    if view != "both":
        return width, height
    rows = int(case.graph.level[-1] - case.graph.level[0]) + 1
    # Side by side, the notes give up some of their height too.
    return width, height - (min(24 * rows, 0.38 * height) + 11 if panels == 1 else min(18 * rows, 0.365 * height) - 30)


def natural_view(case: Case, request: GraphRequest) -> str:
    """Return "graph" if the whole DAG fits in the graph, and otherwise "both", which adds the map."""
    return "graph" if whole_picture(case, request) else "both"


def staged(
    case: Case, traces: Sequence[Trace], view: str, request: GraphRequest, ranked_by: Sequence[Trace] = ()
) -> Scene:
    """Return the scene for these traces.

    They may be of edited scores, so the layout follows `case` and `ranked_by`, and stays still.
    """
    if view not in VIEWS:
        raise DagvizError(f"view must be one of {quoted(VIEWS)}, not {view!r}.")
    return Scene(
        traces,
        Picture() if view == "map" else fitted(case, request, ranked_by or traces),
        known=request.known,
        request=request,
        icicle=None if view == "graph" else icicle(case),
        calls=listed(traces) if request.focus == "calls" else None,
    )
