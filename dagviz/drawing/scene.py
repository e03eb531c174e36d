"""One target's correction, ready to show: a graph, a map or both, and one or more variants playing on them."""

from __future__ import annotations

from collections.abc import Collection, Sequence
from dataclasses import dataclass
from functools import cached_property
from xml.etree.ElementTree import Element

import numpy as np

from dagviz.drawing.graph.box_elements import box_elements
from dagviz.drawing.graph.digits import decimals_for
from dagviz.drawing.graph.fit import GraphRequest
from dagviz.drawing.graph.looks import Frame, frame
from dagviz.drawing.graph.picture import Picture
from dagviz.drawing.graph.scale_elements import scale_elements
from dagviz.drawing.legend import KEYS
from dagviz.drawing.map.icicle import Icicle
from dagviz.drawing.timing import Timing, timing
from dagviz.formats.bundled import credit
from dagviz.model.errors import plural
from dagviz.model.hierarchy import ONE_DAG
from dagviz.story.side_by_side import DISAGREEMENT, scored_by_only_one, spread
from dagviz.story.standing import ENFORCED
from dagviz.story.steps import steps
from dagviz.story.timeline import Moment, timeline
from dagviz.story.trace import Case, Trace


@dataclass(frozen=True, eq=False)
class Scene:
    traces: Sequence[Trace]
    picture: Picture  # empty when there is only the map
    by_term: bool = False
    known: Collection[int] = ()  # nodes
    unshared: Collection[int] = ()  # nodes that none of the predictors outside the picture scores
    quiz: bool = False
    note: str = ""  # on where the scores come from
    icicle: Icicle | None = None
    calls: Collection[int] | None = None  # the most specific ones, when they are the focus
    explained: Collection[int] = ()  # nodes that a saved page must explain although they are not drawn
    selected: int | None = None  # the node that a saved page opens on
    sliders: bool = False  # each gauge is one, for its flat score
    has_cutoff: bool = True  # on the scale. A lesson has no use for one.
    request: GraphRequest | None = None  # that chose the terms, unless all are drawn
    reach: int = 0  # levels down to this one are steps of their own, even if the graph ends above it

    @property
    def case(self) -> Case:
        return self.traces[0].case

    @property
    def view(self) -> str:
        return "graph" if self.icicle is None else "both" if self.picture.boxes else "map"

    @property
    def colours(self) -> list[str]:
        """What the fill may show, the default first."""
        if self.icicle is None:
            return ["score"]
        return (["disagreement"] if len(self.traces) > 1 else []) + ["score", "change"]

    @cached_property
    def moments(self) -> list[Moment]:
        reach = self.reach if self.icicle is None else self.icicle.levels[-1]
        return timeline(self.traces, self.picture.nodes, self.by_term, reach)

    @cached_property
    def decimals(self) -> int:
        return decimals_for(self.traces, self.picture.nodes or range(len(self.case.graph)))

    def frames_of(self, panel: int, only: int | None = None) -> list[Frame]:
        """Return one variant's frame for each moment.

        With `only`, just step 0 and that step are worked out, and the latter is repeated for the other steps.
        """
        only = None if only is None else min(only, len(self.moments) - 1)
        trace, moments = self.traces[panel], self.moments[: None if only is None else only + 1]
        story = list(steps(trace, moments, self.picture.nodes, self.icicle is not None, only))
        wanted = story if only is None else [story[0], story[-1]]
        frames = [frame(trace, self.picture, step, standing, self.decimals) for step, standing in wanted]
        return frames + frames[-1:] * (len(self.moments) - len(frames))

    @cached_property
    def frames(self) -> list[list[Frame]]:
        return [self.frames_of(panel) for panel in range(len(self.traces))]

    def timing(self, step: int) -> Timing:
        """Panels keep in time, so each stage of a step takes as long as any of them needs."""
        each = [timing(panel[max(step - 1, 0)], panel[step], self.view) for panel in self.frames]
        return Timing(*map(max, zip(*each, strict=True)))

    def elements(self) -> Element:
        """Return the graph or the scale as SVG, with no step on it yet."""
        if self.picture.scale:
            return scale_elements(self.picture, self.picture.scale, self.marks, self.cutoff)
        return box_elements(self.picture, self.marks)

    @property
    def cutoff(self) -> float | None:
        return self.traces[0].cutoff if self.has_cutoff and self.picture.scale else None

    def band(self, step: int, shown: Frame) -> tuple[int, int] | None:
        """Return the levels at work in this frame of a step."""
        if self.moments[step].phase == "levels":
            return 0, 10**6
        return None if shown.step.waits or self.moments[step].split is not None else self.moments[step].levels

    @cached_property
    def _nodes_by_mark(self) -> dict[str, Collection[int]]:
        differing = set(np.flatnonzero(spread(self.traces) >= DISAGREEMENT).tolist())
        if 2 * len(differing.intersection(self.picture.nodes)) > len(self.picture.nodes):
            differing = set()  # a mark that most terms have picks out none
        return {
            "known": set(self.known),
            "call": set(self.calls or ()),
            "edited": self.case.edited,
            "only": {*scored_by_only_one(self.traces), *self.unshared},
            "differs": differing,
        }

    def marks_of(self, node: int) -> list[str]:
        """The icons that a term wears throughout."""
        return [mark for mark, nodes in self._nodes_by_mark.items() if node in nodes]

    @cached_property
    def marks(self) -> dict[int, list[str]]:
        return {node: self.marks_of(node) for node in self.picture.nodes}

    def keys_of(self, frame: Frame) -> set[str]:
        """Return the names of the legend's keys for the marks that come and go with the steps."""
        bars = {"violated bar": frame.violations, "enforced bar": (frame.standing.terms == ENFORCED).any()}
        return KEYS.keys() & frame.states.union(name for name, is_used in bars.items() if self.icicle and is_used)

    @property
    def lasting_keys(self) -> set[str]:
        """The names of the legend's keys for the relations and marks that every step has."""
        return {
            *(link.kind for link in self.picture.links),
            *(mark for marks in self.marks.values() for mark in marks),
            *("fold" for box in self.picture.boxes if box.fold and self.picture.scale),  # a box says it in words
            *{"graph": ["score"], "both": ["score", "dot"], "map": []}[self.view],
        }

    @property
    def title(self) -> str:
        aspect = self.case.aspect
        return self.case.target + ("" if aspect == ONE_DAG else f", {aspect.replace('_', ' ')}")

    @property
    def caption(self) -> str:
        return " ".join(
            filter(None, [self._extent, self._on_edits, self._on_calls, credit(self.case.ontology), self.note])
        )

    @property
    def _extent(self) -> str:
        drawn, every = len(self.picture.nodes), len(self.case.graph)
        if drawn in (0, every):
            return f"{plural(every, 'term')}."
        if self.icicle is None:
            return f"{drawn} of {every:,} terms drawn; all {every:,} are corrected."
        return f"{every:,} terms on the map, {drawn} of them in the graph."

    @property
    def _on_edits(self) -> str:
        count = len(self.case.edited)
        return f"You have edited {plural(count, 'flat score')}." if count and not self.sliders else ""

    @property
    def _on_calls(self) -> str:
        if self.calls is None or not self.picture.boxes:
            return ""
        cutoff, drawn = self.traces[0].cutoff, sum("call" in marks for marks in self.marks.values())
        if not self.calls:
            return f"No term reaches the cut-off of {cutoff:g}, so the top scores are drawn."
        return f"{drawn} of {plural(len(self.calls), 'most specific call')} at {cutoff:g}."
