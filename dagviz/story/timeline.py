"""The moments of an animation. Several variants share one timeline, and so keep in lockstep."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from dagviz.model.arrays import Flags
from dagviz.story.trace import Trace


class Moment(NamedTuple):
    phase: str  # "flat", "levels", "up", "down" or "result"
    levels: tuple[int, int] | None = None  # the first and the last that are worked on
    node: int | None = None  # when going term by term
    waiting: tuple[int, ...] = ()  # drawn terms of the same level whose turn is still to come
    split: int | None = None  # its place among the trace's splits

    @property
    def key(self) -> str:
        """A name for this moment that stays the same when the method changes."""
        return "/".join(
            str(part)
            for part in (self.phase, self.levels and self.levels[0], self.node, self.split)
            if part is not None
        )

    @property
    def where(self) -> str:
        first, last = self.levels or (0, 0)
        return f"level {first}" if first == last else f"levels {first}–{last}"

    def done(self, trace: Trace) -> Flags:
        """The terms that this moment's pass has dealt with, itself included."""
        assert self.levels is not None
        done = trace.level >= self.levels[0] if self.phase == "up" else trace.level <= self.levels[1]
        done[list(self.waiting)] = False
        return done


def top_of_upward_pass(trace: Trace) -> int:
    """The last level that the pass works on."""
    root_too = not trace.variant.description.takes_parameters or (trace.variant.update_root and trace.graph.scored[0])
    return max(0 if root_too else 1, int(trace.level.min()))


def timeline(traces: Sequence[Trace], drawn: Sequence[int], by_term: bool = False, reach: int = 0) -> list[Moment]:
    """Return the animation's moments.

    `drawn` holds the picture's nodes in reading order. Levels below the picture and below `reach` share one moment.
    """
    if all(trace.result for trace in traces):
        return [Moment("flat"), Moment("result")]
    level = traces[0].level
    last_drawn, deepest = int(level[list(drawn)].max(initial=reach)), int(level.max())
    unseen = [(last_drawn + 1, deepest)] if deepest > last_drawn else []

    def moments(phase: str, spans: Sequence[tuple[int, int]]) -> Iterator[Moment]:
        for span in spans:
            row = [node for node in drawn if by_term and level[node] == span[0]]
            yield from [Moment(phase, span, node, tuple(row[k + 1 :])) for k, node in enumerate(row)] or [
                Moment(phase, span)
            ]

    story = [Moment("flat"), Moment("levels")]
    if tops := [top_of_upward_pass(trace) for trace in traces if trace.upward]:
        story += moments("up", unseen + [(d, d) for d in range(last_drawn, min(tops) - 1, -1)])
    if len(traces) == 1 and traces[0].splits:
        story += [Moment("down", (0, deepest), split=k) for k in range(len(traces[0].splits))]
    elif {trace.at_once and trace.variant.isotonic for trace in traces if trace.downward} == {True}:
        story.append(Moment("down", (0, deepest)))
    elif any(trace.downward for trace in traces):
        story += moments("down", [(d, d) for d in np.arange(1, last_drawn + 1).tolist()] + unseen)
    return [*story, Moment("result")]
