"""The scene that a link shows on Explore and on Compare."""

from dataclasses import replace
from typing import Any

from dagviz.drawing.exports.animation import known_nodes
from dagviz.drawing.graph.fit import GraphRequest, fitted
from dagviz.drawing.graph.layout import Point
from dagviz.drawing.graph.picture import SIZES, unfolded
from dagviz.drawing.scene import Scene
from dagviz.drawing.staging import natural_view, room_for, staged
from dagviz.formats.bundled import EXAMPLES, provenance
from dagviz.story.trace import Case, Trace
from dagviz.view.columns import sources_of, traces_of
from dagviz.view.shown import Shown
from dagviz.view.view import View

SHORT_NOTES = 70  # pixels that graphs side by side gain, because map.css keeps the notes below them short


def scene_of(shown: Shown) -> Scene:
    shown = replace(shown, view=shown.view.drawn)
    return shown.dataset.scenes.get((shown.view, *shown.edits.items()), lambda: _scene(shown))


def player_options(shown: Shown) -> dict[str, Any]:
    """Return what the player needs beside the scene. player/types.d.ts describes it, as `PlayerOptions`."""
    view = shown.view
    return {
        "subject": f"{view.page} {shown.dataset.identity} {shown.row} {shown.case.aspect}",
        "captioned": True,
        "views": True,
        "editable": shown.takes_edits,
        "legible": view.trim and not view.size,
        "unfolded": bool(view.unfolded),
        "isExample": view.data in EXAMPLES and not shown.edits,
    }


def _scene(shown: Shown) -> Scene:
    view, dataset, columns, edits = shown.view, shown.dataset, shown.columns, shown.edits if shown.takes_edits else {}
    case, cases = dataset.side_by_side(shown.case, shown.sources)
    edited, panels = {dataset.name: case.with_edits(edits)} if edits else cases, len(columns)
    traces, focus = traces_of(dataset, edited, columns, view.missing, shown.cutoff), view.focus_for(panels)
    before_drag = [each.renamed(dataset.origin.named) for each in view.laid_out_for]
    # The picture comes from the scores as given, so that no edit moves it.
    if focus == "changes":
        ranked_by = [Trace.of(cases[dataset.name], dataset.by_target(view.ranked_by, "fill").variant_of(shown.row))]
    elif edits or (before_drag and {*sources_of(dataset, before_drag)} <= cases.keys()):
        ranked_by = traces_of(dataset, cases, before_drag or columns, view.missing, shown.cutoff)
    else:
        ranked_by = traces

    terms = tuple(term for term in (*view.terms, view.pick) if term in case.nodes)
    known, trim = known_nodes(case, dataset.labels(), shown.row), view.trim and not view.size
    request = GraphRequest(focus, view.size or SIZES[panels], terms, view.layout, trim=trim, panels=panels, known=known)
    views = view.view or natural_view(case, replace(request, canvas=_room(view, case, "graph")))
    scene = staged(case, traces, views, replace(request, canvas=_room(view, case, views)), ranked_by)
    reach = 0
    if views == "graph" and scene.picture.canvas != room_for(case, panels, views):
        # A link's step must mean the same in every window, so a small one keeps a laptop's steps.
        laptop = fitted(case, replace(request, canvas=room_for(case, panels, views)), ranked_by)
        reach = int(case.graph.level[laptop.nodes].max())
    note = dataset.note or provenance(map({**dataset.predictors, **dataset.results}.__getitem__, shown.sources))
    left_out = "What-if edits are left out beside a finished result or another predictor. "
    return replace(
        scene,
        picture=unfolded(case, scene.picture, [case.nodes[term] for term in view.unfolded]),
        by_term=view.by_term,
        unshared=dataset.unshared(shown.case) if panels == 1 else (),
        note=left_out + note if shown.edits and not edits else note,
        has_cutoff=not view.pair,  # each of a pair was judged at a cut-off of its own
        reach=reach,
    )


def _room(view: View, case: Case, views: str) -> Point:
    panels = len(view.columns)
    width, height = room_for(case, panels, views)
    if panels > 1 and views == "both":
        height += SHORT_NOTES
    seen = view.room(views, panels) or (width, height)
    return min(width, seen[0]), min(height, seen[1])
