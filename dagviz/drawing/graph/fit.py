"""Choosing the picture that shows as many of the wanted terms as are readable in the room that there is."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import chain
from weakref import WeakKeyDictionary

import numpy as np

from dagviz.drawing.graph.boxes import LEGIBLE
from dagviz.drawing.graph.focus import (
    COMPACT_UP_TO,
    MAX_SIZE,
    Ranking,
    best_known,
    check_focus,
    choose,
    missing_above,
    ranking,
)
from dagviz.drawing.graph.layout import Point
from dagviz.drawing.graph.picture import (
    CANVASES,
    SIZES,
    Picture,
    check_layout,
    draw,
    draw_whole,
    layouts_for,
    may_be_legible,
)
from dagviz.drawing.graph.scale import LEAST_ROW
from dagviz.story.standing import NOTABLE
from dagviz.story.trace import Case, Trace

PATIENCE = 8  # terms that do not fit, before the rest are taken not to
LOWEST_ROW = 54  # pixels, with the gap below it
NARROW = 450  # pixels. In less width, few boxes fit side by side, and the scale shows far more terms.


@dataclass(frozen=True)
class GraphRequest:
    focus: str = "violations"
    size: int = 30
    terms: tuple[str, ...] = ()  # drawn whatever the focus
    layout: str | None = None  # by default, the one that fits
    canvas: Point = CANVASES[1]
    trim: bool = False  # draw fewer boxes than `size`, rather than smaller ones
    panels: int = 1
    known: tuple[int, ...] = ()  # the nodes of known annotations, the best of which is always drawn

    def __post_init__(self) -> None:
        check_focus(self.focus, self.size)
        check_layout(self.layout)

    @property
    def direction(self) -> str:
        return "horizontal" if self.layout == "horizontal" else "vertical"


_last = WeakKeyDictionary[Case, tuple[GraphRequest, Picture]]()


def fitted(case: Case, request: GraphRequest, traces: Sequence[Trace] = ()) -> Picture:
    """Return the picture for a request.

    One that depends only on the flat scores is cached, since the next method needs it too.
    """
    if request.focus not in ("violations", "scores", "chosen"):
        return _fitted(case, request, traces)
    last = _last.get(case)
    if last is None or last[0] != request:
        last = _last[case] = request, _fitted(case, request, ())
    return last[1]


def whole_picture(case: Case, request: GraphRequest) -> Picture | None:
    """Return a readable picture of all terms, if there is one. Unless a size was asked for, the scale may exceed it."""
    count, has_scale = len(case.graph), "scale" in layouts_for(request.layout, request.panels)
    if count > request.size:
        if not (request.trim and has_scale and count <= min(COMPACT_UP_TO, request.canvas[1] / LEAST_ROW / LEGIBLE)):
            return None
        request = replace(request, layout="scale")
    picture = draw_whole(case, request.layout, request.canvas, request.panels)
    return picture if picture.zoom >= LEGIBLE or not request.trim else None


def _fitted(case: Case, request: GraphRequest, traces: Sequence[Trace]) -> Picture:
    if request.focus not in ("calls", "chosen") and (picture := whole_picture(case, request)):
        return picture
    layouts, (width, height) = layouts_for(request.layout, request.panels), request.canvas
    if layouts != ("scale",) and not ("scale" in layouts and width < NARROW):
        return _boxes(case, request, traces)
    # The scale has the terms that one graph has on a laptop, if their rows fit.
    size = max(request.size, SIZES[1]) if request.trim else request.size
    request = replace(request, size=size, canvas=(max(width, CANVASES[1][0]), height))
    while True:
        picture = _boxes(case, request, traces).on_scale(request.panels, (width, height))
        if picture.zoom >= LEGIBLE or not request.trim or request.size == 1:
            return picture
        fewer = min(len(picture.nodes), request.size) * picture.zoom / LEGIBLE
        request = replace(request, size=max(int(fewer), 1))


def _boxes(case: Case, request: GraphRequest, traces: Sequence[Trace]) -> Picture:
    """Draw the terms with all their ancestors if the most wanted ones fit that way. Otherwise fold the ancestors."""
    ranked = ranking(case, request.focus, traces)
    named = [case.nodes[term] for term in request.terms if term in case.nodes][: MAX_SIZE - 1]
    if not ranked.calls:
        usual = choose(case.graph, ranked, request.size, named)
        if not request.trim:
            return draw(case, {*usual, *_kept(case, request)}, request.direction, request.canvas)
        if {*named, *ranked.leaders} <= {*usual} and (picture := _largest(case, request, usual)):
            return picture
    return _with_ancestors(case, request, ranked, named) or _folded(case, request, ranked, named)


def _kept(case: Case, request: GraphRequest) -> list[int]:
    """Return the best known term, unless the user has said which terms to draw. Its ancestors may stay folded."""
    return best_known(case, request.known) if request.known and request.focus not in ("calls", "chosen") else []


def _with_ancestors(case: Case, request: GraphRequest, ranked: Ranking, named: Sequence[int]) -> Picture | None:
    def lineage(node: int) -> set[int]:
        return missing_above(case.graph, node, set(), len(case.graph)) or set()

    needed = {0}.union(*map(lineage, [*named, *(ranked.order if ranked.calls else ranked.leaders)]))
    if len(needed) > request.size + len(named):
        return None
    deepest = request.canvas[1 if request.direction == "vertical" else 0] / LOWEST_ROW
    shallow = (node for node in ranked.order[: 10 * request.size] if case.graph.level[node] < deepest)
    return _largest(case, request, needed, map(lineage, shallow))


def _folded(case: Case, request: GraphRequest, ranked: Ranking, named: Sequence[int]) -> Picture:
    leaders = ranked.leaders[: request.size]
    if leaders and (picture := _largest(case, request, [*named, *leaders], _with_partners(case, ranked, named))):
        return picture
    # Fewer leaders must do. Named terms are drawn even if they do not fit.
    least = named or leaders[:1] or [0]
    groups = chain(([node] for node in leaders), _with_partners(case, ranked, named))
    return _largest(case, request, least, groups) or draw(case, set(least), request.direction, request.canvas)


def _largest(
    case: Case, request: GraphRequest, needed: Iterable[int], groups: Iterable[Iterable[int]] = ()
) -> Picture | None:
    """Return a picture of the needed terms and of each further group that still fits, or None if the needed ones do
    not.
    """

    def may_fit(nodes: set[int]) -> bool:
        return not request.trim or may_be_legible(case, nodes, request.direction, request.canvas)

    stages, refused = [{*needed, *_kept(case, request)}], 0
    if not may_fit(stages[0]):
        return None
    for group in groups:
        more = stages[-1].union(group)
        if len(stages[-1]) < len(more) <= request.size:
            if may_fit(more):
                stages.append(more)
            elif (refused := refused + 1) > PATIENCE:
                break
    while True:
        picture = draw(case, stages[-1], request.direction, request.canvas)
        if not request.trim or picture.zoom >= LEGIBLE:
            return picture
        if len(stages) == 1:
            return None
        most = len(stages.pop()) * picture.zoom / LEGIBLE
        while len(stages) > 1 and len(stages[-1]) > most:
            stages.pop()


def _with_partners(case: Case, ranked: Ranking, named: Sequence[int]) -> Iterator[list[int]]:
    """What a folded picture draws if it can: the wanted terms, each with the one that it is most at odds with."""
    graph, flat = case.graph, case.flat()

    def partner(node: int) -> list[int]:
        for others, sign in ((graph.parents.of(node), 1), (graph.children.of(node), -1)):
            gap = sign * (flat[node] - flat[others])
            if len(gap) and gap.max() > NOTABLE:
                return [int(others[gap.argmax()])]
        return []

    for node in named[-1:]:
        yield partner(node)
        yield from ([parent] for parent in graph.parent_lists[node])
    wanted = ranked.order[: 3 * MAX_SIZE]
    yield from ([node, *partner(node)] for node in wanted)
    yield from ([node] for node in wanted)
    # Then the ancestors where something happens.
    above = np.unique(np.concatenate([graph.ancestors.of(node) for node in (0, *named, *wanted)])).tolist()
    pairs = [[node, *other] for node in above if (other := partner(node)) and other[0] in above]
    yield from sorted(pairs, key=lambda pair: -abs(flat[pair[0]] - flat[pair[1]]))
