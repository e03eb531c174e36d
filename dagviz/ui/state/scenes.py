"""The scene that a visitor's view asks for."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from functools import partial
from typing import Any

from dagviz.drawing.exports.animation import known_nodes
from dagviz.drawing.graph.fit import Wish, fitted
from dagviz.drawing.graph.focus import MAX_SIZE
from dagviz.drawing.graph.layout import Point
from dagviz.drawing.graph.picture import SIZES, unfolded
from dagviz.drawing.player.data import digest
from dagviz.drawing.scene import Scene
from dagviz.drawing.staging import natural_view, room_for, staged
from dagviz.methods.variant import Variant
from dagviz.server.offers import Choice, Stage
from dagviz.story.trace import Case, Trace
from dagviz.ui.state.open_case import OpenCase
from dagviz.ui.state.tab import Tab
from dagviz.ui.state.view import View


def stage_of(tab: Tab, key: object, make: Callable[[], Scene]) -> Stage:
    """Return a stage for a scene that has no choice of methods. `key` holds all that the scene depends on."""
    token = digest(key, tab.view.showing)
    return tab.offers.stages.find(token) or Stage(token, make(), showing=tab.view.showing)


def stage_with_choice(tab: Tab, key: object, choice: Choice, make: Callable[[Choice], Scene]) -> Stage:
    """`key` leaves out the choice. So the token outlasts a change of method, and so does what was fetched ahead."""
    token = digest(key, tab.view.showing)
    earlier = tab.offers.stages.find(token)
    return Stage(token, earlier.scene_for(choice) if earlier else make(choice), choice, make, tab.view.showing)


def case_stage(tab: Tab, opened: OpenCase, variants: Sequence[Variant]) -> Stage:
    view, case, edits = tab.view, opened.case, tab.edits

    def current() -> Stage:
        story = opened.identity, edits, view.by_term, view.cutoff, view.view, tab.rooms
        picture = view.focus, view.ranked_by, view.size, view.trim, view.layout, view.terms, view.picked, view.unfolded
        make = partial(_scene, replace(view), dict(tab.rooms), opened, edits)
        return stage_with_choice(tab, (story, picture), Choice(tuple(variants), view.missing), make)

    stage = current()
    if view.term in case.nodes and case.nodes[view.term] not in stage.scene.marks and (view.trim or stage.scene.icicle):
        view.picked = view.term
        stage = current()
    scene = stage.scene
    if left_out := [term for term in view.terms if scene.picture.boxes and case.nodes[term] not in scene.marks]:
        tab.notices.append(f"A picture holds {MAX_SIZE} terms, so there was no room for {len(left_out)} more.")
        view.terms = tuple(term for term in view.terms if term not in left_out)
    return stage


def _scene(view: View, rooms: Mapping[Any, Any], opened: OpenCase, edits: Mapping[str, float], choice: Choice) -> Scene:
    (dataset, row, case, _), panels = opened, len(choice.variants)
    traces_of = partial(_traces, opened, choice.missing, view.cutoff)
    traces, focus = traces_of(case.with_edits(edits), choice.variants), view.focus_for(panels)
    # The picture comes from the scores as given, so that no edit moves it.
    if focus == "changes":
        ranked_by = [Trace.of(case, dataset.by_target(view.ranked_by, "fill").variant_of(row))]
    else:
        ranked_by = traces_of(case, choice.laid_out_for or choice.variants) if edits or choice.laid_out_for else traces

    terms = (*view.terms, *filter(None, [view.picked]))
    wish = Wish(focus, view.size or SIZES[panels], terms, view.layout, trim=view.trim and not view.size)
    shown = view.view or natural_view(case, replace(wish, canvas=_room(rooms, case, panels, "graph")), traces)
    scene = staged(case, traces, shown, replace(wish, canvas=_room(rooms, case, panels, shown)), ranked_by)
    reach = 0
    if shown == "graph" and scene.picture.canvas != room_for(case, panels, shown):
        # A link's step must mean the same in every window, so a small one keeps a laptop's steps.
        laptop = fitted(case, replace(wish, canvas=room_for(case, panels, shown)), ranked_by)
        reach = int(case.graph.level[laptop.nodes].max())
    return replace(
        scene,
        picture=unfolded(case, scene.picture, [case.nodes[term] for term in view.unfolded]),
        by_term=view.by_term,
        known=known_nodes(case, dataset.labels(), row),
        note=dataset.note,
        reach=reach,
        explained=[case.nodes[term] for term in terms[-1:]],
    )


def _traces(opened: OpenCase, missing: str, cutoff: float, case: Case, variants: Sequence[Variant]) -> list[Trace]:
    traces: list[Trace] = []
    for variant in variants:
        trace = Trace.of(case, opened.dataset.by_target(variant, missing).variant_of(opened.row), cutoff)
        twins = sum(each.variant.name == trace.name for each in traces)
        traces.append(replace(trace, name=f"{trace.name} #{twins + 1}") if twins else trace)
    return traces


def _room(rooms: Mapping[Any, Any], case: Case, panels: int, view: str) -> Point:
    width, height = room_for(case, panels, view)
    seen = rooms.get((view, panels), (width, height))
    return min(width, seen[0]), min(height, seen[1])
