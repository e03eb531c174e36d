"""The scene that a visitor's view asks for."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from functools import partial
from typing import Any

from dagviz.drawing.exports.animation import known_nodes
from dagviz.drawing.graph.fit import GraphRequest, fitted
from dagviz.drawing.graph.focus import MAX_SIZE
from dagviz.drawing.graph.layout import Point
from dagviz.drawing.graph.picture import SIZES, unfolded
from dagviz.drawing.player.data import digest
from dagviz.drawing.scene import Scene
from dagviz.drawing.staging import natural_view, room_for, staged
from dagviz.formats.bundled import provenance
from dagviz.methods.column import Column
from dagviz.server.offers import Choice, Stage
from dagviz.story.trace import Case, Trace
from dagviz.ui.state.open_case import OpenCase
from dagviz.ui.state.tab import Tab
from dagviz.view.columns import sources_of, traces_of
from dagviz.view.view import View

SHORT_NOTES = 70  # pixels that graphs side by side gain, because map.css keeps the notes below them short


def stage_of(tab: Tab, key: object, make: Callable[[], Scene]) -> Stage:
    """Return a stage for a scene that has no choice of methods. `key` holds all that the scene depends on."""
    token = digest(key, tab.view.showing)
    return tab.offers.stages.find(token) or Stage(token, make(), showing=tab.view.showing)


def stage_with_choice(tab: Tab, key: object, choice: Choice, make: Callable[[Choice], Scene]) -> Stage:
    """Return a stage whose methods the browser may change.

    `key` must leave the methods out, so that the stage's token, and what was fetched ahead, outlast such a change.
    """
    token = digest(key, tab.view.showing)
    earlier = tab.offers.stages.find(token)
    return Stage(token, earlier.scene_for(choice) if earlier else make(choice), choice, make, tab.view.showing)


def case_stage(tab: Tab, opened: OpenCase) -> Stage:
    view, edits = tab.view, tab.edits

    def current() -> Stage:
        sources = sources_of(opened.dataset, view.columns)
        story = opened.identity, sources, edits, view.by_term, view.cutoff, view.view, tab.rooms
        picture = view.focus, view.ranked_by, view.size, view.trim, view.layout, view.terms, view.picked, view.unfolded
        make = partial(_scene, replace(view), dict(tab.rooms), opened, edits)
        return stage_with_choice(tab, (story, picture), Choice(view.columns, view.missing), make)

    stage = current()
    nodes = stage.scene.case.nodes
    if view.term in nodes and nodes[view.term] not in stage.scene.marks and (view.trim or stage.scene.icicle):
        view.picked = view.term
        stage = current()
    scene = stage.scene
    if left_out := [term for term in view.terms if scene.picture.boxes and nodes[term] not in scene.marks]:
        tab.notices.append(f"A picture holds {MAX_SIZE} terms, so there was no room for {len(left_out)} more.")
        view.terms = tuple(term for term in view.terms if term not in left_out)
    return stage


def takes_edits(opened: OpenCase, columns: Sequence[Column]) -> bool:
    """Return whether what-if edits apply.

    They cannot change a finished result or another predictor, so beside those they would mislead.
    """
    return sources_of(opened.dataset, columns) == (opened.dataset.name,)


def _scene(view: View, rooms: Mapping[Any, Any], opened: OpenCase, edits: Mapping[str, float], choice: Choice) -> Scene:
    (dataset, row, own, _), panels = opened, len(choice.variants)
    sources = sources_of(dataset, choice.variants)
    case, cases = dataset.side_by_side(own, sources)
    edits = edits if takes_edits(opened, choice.variants) else {}
    edited = {dataset.name: case.with_edits(edits)} if edits else cases
    traces, focus = traces_of(dataset, edited, choice.variants, choice.missing, view.cutoff), view.focus_for(panels)
    # The picture comes from the scores as given, so that no edit moves it.
    if focus == "changes":
        ranked_by = [Trace.of(cases[dataset.name], dataset.by_target(view.ranked_by, "fill").variant_of(row))]
    elif edits or (choice.laid_out_for and {*sources_of(dataset, choice.laid_out_for)} <= cases.keys()):
        ranked_by = traces_of(dataset, cases, choice.laid_out_for or choice.variants, choice.missing, view.cutoff)
    else:
        ranked_by = traces

    terms = tuple(term for term in (*view.terms, view.picked) if term in case.nodes)
    known, trim = known_nodes(case, dataset.labels(), row), view.trim and not view.size
    request = GraphRequest(focus, view.size or SIZES[panels], terms, view.layout, trim=trim, panels=panels, known=known)
    shown = view.view or natural_view(case, replace(request, canvas=_room(rooms, case, panels, "graph")))
    scene = staged(case, traces, shown, replace(request, canvas=_room(rooms, case, panels, shown)), ranked_by)
    reach = 0
    if shown == "graph" and scene.picture.canvas != room_for(case, panels, shown):
        # A link's step must mean the same in every window, so a small one keeps a laptop's steps.
        laptop = fitted(case, replace(request, canvas=room_for(case, panels, shown)), ranked_by)
        reach = int(case.graph.level[laptop.nodes].max())
    return replace(
        scene,
        picture=unfolded(case, scene.picture, [case.nodes[term] for term in view.unfolded if term in case.nodes]),
        by_term=view.by_term,
        unshared=dataset.unshared(own) if panels == 1 else (),
        note=dataset.note or provenance(map({**dataset.predictors, **dataset.results}.__getitem__, sources)),
        reach=reach,
    )


def _room(rooms: Mapping[Any, Any], case: Case, panels: int, view: str) -> Point:
    width, height = room_for(case, panels, view)
    if panels > 1 and view == "both":
        height += SHORT_NOTES
    seen = rooms.get((view, panels), (width, height))
    return min(width, seen[0]), min(height, seen[1])
