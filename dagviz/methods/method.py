"""What a method consists of: up to two passes, each of which computes scores and says how.

Each module in `catalogue` describes one method in these terms. `catalogue/product.py` is a short one to start from.
"""

from __future__ import annotations

from abc import ABC, abstractmethod
from dataclasses import dataclass
from typing import TYPE_CHECKING, NamedTuple

from dagviz.methods.working import Working, carrying_edges
from dagviz.model.arrays import Flags, Floats, Indices, OutMatrix

if TYPE_CHECKING:
    from dagviz.methods.subgraph import Subgraph
    from dagviz.methods.variant import Variant
    from dagviz.story.trace import Trace


class Line(NamedTuple):
    """A line of pseudocode. A step lights the lines that have its tags: "up" going up, and "down" coming down."""

    tag: str
    indent: int
    text: str


class Pass(ABC):
    """One sweep over the levels, which writes each term's score once.

    A `Trace` has one target's scores by node: `flat`, `up` after the upward pass, and `final`. Without an upward pass,
    `up` is `flat`. Without a downward one, it is `final`.
    """

    title: str  # of its steps, such as "Top-down"

    @abstractmethod
    def run(self, scores: OutMatrix, graph: Subgraph, variant: Variant) -> None:
        """Change the scores in place. Each row is a target, and parents come before their children.

        After a method's last pass no child may outscore a parent, not even by rounding.
        """

    @abstractmethod
    def rule(self, trace: Trace) -> str:
        """Say what happens to each term, as a sentence without its full stop."""

    @abstractmethod
    def lines(self, trace: Trace) -> list[Line]:
        """Return the pseudocode for one term. The loop over the terms is put around it."""

    @abstractmethod
    def working(self, trace: Trace, i: int) -> Working:
        """Write out the sum that gave node i its score."""

    @abstractmethod
    def reason(self, trace: Trace, i: int, score: str) -> tuple[str, int]:
        """Say why node i moved to `score`, in words that the name of a term completes. Return them, and that term."""

    def travelling(self, trace: Trace, work: Working, scores: Floats) -> tuple[Indices, Floats]:
        """Return the nodes whose scores travel to a term that changes, and the vector that those scores are in."""
        return work.inputs, scores

    def explain(self, trace: Trace, i: int, drawn: Flags) -> tuple[list[tuple[str, Working]], list[int]]:
        """Return this pass's sections of a term's explanation, and the drawn edges to light up."""
        work = self.working(trace, i)
        return [(self.title, work)], carrying_edges(trace, work, drawn)


@dataclass(frozen=True, kw_only=True)
class Method:
    key: str  # as it is typed and linked, such as "iso-tpr"
    name: str
    full_name: str
    does: str  # completes a sentence that begins with the name
    when: str  # to choose it
    up: Pass | None = None  # from the deepest level to the root
    down: Pass | None = None  # and then from the root down
    place: int = 99  # in lists of methods
    is_baseline: bool = True  # its button is folded away at first
    takes_parameters: bool = False  # those of TPR's bottom-up pass
    # If no result is ever above a target's highest given score, False lets Calls skip targets with only low scores.
    can_exceed_highest: bool = True

    @property
    def passes(self) -> list[Pass]:
        return [each for each in (self.up, self.down) if each]

    @property
    def summary(self) -> str:
        return f"{self.name} ({self.full_name}) {self.does}. {self.when}"
