"""Scenes for teaching: a small DAG, drawn whole."""

from collections.abc import Sequence
from dataclasses import replace

from dagviz.drawing.graph.layout import Point
from dagviz.drawing.graph.picture import draw_whole
from dagviz.drawing.scene import Scene
from dagviz.model.errors import DagvizError
from dagviz.story.trace import Trace

CANVASES = {1: (600, 560), 2: (470, 370), 3: (315, 370)}  # beside a column of text
MOST_TERMS = 60


def whole_scene(
    traces: Sequence[Trace],
    by_term: bool = False,
    quiz: bool = False,
    sliders: bool = False,
    splits: bool = True,
    layout: str | None = None,
    room: Point | None = None,
) -> Scene:
    """Return a scene that draws the whole graph.

    An isotonic fit is shown split by split, which is the way to work one by hand. That is easiest to follow on the
    scale, where a block is a line. A quiz asks for top parts, though, and those are easier to find in the graph.
    """
    case, is_alone = traces[0].case, len(traces) == 1
    if len(case.graph) > MOST_TERMS:
        raise DagvizError(
            f"Splits and worksheets are for graphs of up to {MOST_TERMS} terms. {case.target} has {len(case.graph):,}."
        )
    traces = [replace(trace, by_splits=is_alone and (splits or quiz), at_once=not is_alone) for trace in traces]
    layout = layout or ("scale" if traces[0].splits and not quiz else None)
    picture = draw_whole(case, layout, room or CANVASES[len(traces)], len(traces), traces[0].level)
    return Scene(traces, picture, by_term or quiz, quiz=quiz, sliders=sliders and not quiz, has_cutoff=False)
