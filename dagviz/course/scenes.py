"""Scenes for teaching: a small DAG drawn whole, with each stage's score in its boxes."""

from collections.abc import Sequence
from dataclasses import replace

from dagviz.drawing.graph.picture import draw
from dagviz.drawing.scene import Scene
from dagviz.model.errors import DagvizError
from dagviz.story.step import FINAL, FLAT, UP
from dagviz.story.trace import Trace

CANVASES = {1: (600, 560), 2: (470, 370), 3: (315, 370)}  # beside a column of text
MOST_TERMS = 60


def whole_scene(
    traces: Sequence[Trace],
    by_term: bool = False,
    quiz: bool = False,
    sliders: bool = False,
    moved: bool = False,
    splits: bool = True,
    layout: str = "vertical",
) -> Scene:
    """Return a scene that draws the whole graph.

    An isotonic fit is shown split by split, which is the way to work one by hand.
    """
    case, is_alone = traces[0].case, len(traces) == 1
    if len(case.graph) > MOST_TERMS:
        raise DagvizError(
            f"Splits and worksheets are for graphs of up to {MOST_TERMS} terms. {case.target} has {len(case.graph):,}."
        )
    columns = (FLAT, UP, FINAL) if any(trace.variant.bottom_up for trace in traces) else (FLAT, FINAL)
    picture = draw(case, range(len(case.graph)), layout, CANVASES[len(traces)], traces[0].level, columns)
    traces = [replace(trace, by_splits=is_alone and (splits or quiz), at_once=not is_alone) for trace in traces]
    return Scene(
        traces,
        picture,
        by_term or quiz,
        quiz=quiz,
        sliders=sliders and not quiz,
        shows_coming_scores=moved and not quiz,
    )
