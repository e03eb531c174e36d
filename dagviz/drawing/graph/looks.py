"""Steps as the picture shows them: a score and a state for each box, a state for each edge."""

from typing import NamedTuple

import numpy as np

from dagviz.drawing.graph.boxes import SCORE_WIDTH
from dagviz.drawing.graph.digits import score_prefix, written
from dagviz.drawing.graph.flights import Flight, flight
from dagviz.drawing.graph.picture import ADDED, Picture
from dagviz.drawing.graph.rows import Box
from dagviz.model.arrays import Floats
from dagviz.model.errors import plural
from dagviz.model.scores import STRICT
from dagviz.story.standing import RULES, Standing
from dagviz.story.step import Step
from dagviz.story.trace import Trace

NO_SCORE = "none"
# A term's standing with the rule has no mark on the term, since its edges and its fold show it.
MARKS_OF_TERMS = {"raised": "moved", "lowered": "moved", "pooled": "difference", "top": "top", "filled": "filled"}


class Look(NamedTuple):
    score: float
    was: str  # "0.80 → " once the score has moved
    text: str
    state: str
    fold: str = ""  # the state of the ancestors that are folded into the box
    flat: float = 1
    own: float = 1  # the score that it brings to an isotonic fit


class Frame(NamedTuple):
    step: Step
    standing: Standing
    boxes: list[Look]
    links: list[str]  # how each stands with the rule
    lit: dict[int, str]  # the links at work, and how: "up", "down", or as in `Step.lit`
    flights: list[Flight]
    has_scores: bool
    flown: float = 1  # the share of their way that the flights have behind them

    @property
    def violations(self) -> int:
        """The number of violations in the whole DAG."""
        return self.standing.violations

    @property
    def tally(self) -> str:
        """The violations in words. A fit's passing scores obey the rule, but are no result."""
        if not self.has_scores:
            return "no scores"
        return "still fitting" if self.step.is_fitting and not self.violations else plural(self.violations, "violation")

    @property
    def states(self) -> set[str]:
        """The marks that this frame has, by the names of the legend's keys."""
        of_terms = set(" ".join({look.state for look in self.boxes}).split())
        others = {*self.links, *self.lit.values(), *(look.fold for look in self.boxes)}
        marks = {key for state, key in MARKS_OF_TERMS.items() if state in of_terms}
        return marks.union(" ".join(others).split(), [self.step.kind] if self.flights else [])


def frame(trace: Trace, picture: Picture, step: Step, standing: Standing, decimals: int) -> Frame:
    has_scores = trace.has_scores(is_final=step.kind == "result")
    edges = [link.edge if has_scores and link.edge != ADDED else None for link in picture.links]
    links = ["" if edge is None else RULES[standing.edges.item(edge)] for edge in edges]
    flights = [flight(picture, transfer, step.kind == "up") for transfer in step.transfers]
    lit = {k: step.lit[link.edge] for k, link in enumerate(picture.links) if link.edge in step.lit}
    lit |= {link: step.kind for each in flights for link in each.links}
    # A split is worked out from the scores that the fit began with, so those are the ones to show.
    before = trace.up if trace.splits and step.kind == "fit" else trace.flat
    texts = _texts(picture, before, step.scores, trace.cutoff, decimals)
    if picture.scale and picture.scale.numbers < SCORE_WIDTH:
        texts = [("", text) for _, text in texts]
    boxes = [_look(trace, step, standing, box, *text) for box, text in zip(picture.boxes, texts, strict=True)]
    return Frame(step, standing, boxes, links, lit, flights, has_scores)


def _texts(picture: Picture, before: Floats, scores: Floats, cutoff: float, decimals: int) -> list[tuple[str, str]]:
    """Each box's lead-in and score. They agree with its edges, with how it moved, and with the cut-off."""
    nodes, count = [box.node for box in picture.boxes], len(picture.boxes)
    now, was = (np.append(of, 1)[nodes].tolist() for of in (scores, before))  # an added root comes last
    moved = [k for k in range(count) if abs(now[k] - was[k]) > STRICT]
    pairs = [(link.child, link.parent) for link in picture.links if link.edge is not None]
    pairs += [(-1, k) for k in range(count)]
    for k in moved:
        pairs += [(k, count + k) if now[k] > was[k] else (count + k, k), (-1, count + k)]
    texts = written([*now, *was, cutoff], pairs, decimals)
    return [(score_prefix(texts[count + k], texts[k]) if k in moved else "", texts[k]) for k in range(count)]


def _look(trace: Trace, step: Step, standing: Standing, box: Box, was: str, text: str) -> Look:
    if (node := box.node) == ADDED:
        return Look(1.0, "", text, "added")
    score, flat = float(step.scores[node]), float(trace.flat[node])
    case = trace.case_at(step.kind == "result")
    if case.absent[node]:
        text = NO_SCORE
    elif trace.case.absent[node] and was:
        was = f"{NO_SCORE} → "
    states = {
        RULES[standing.terms[node]]: True,
        "active": node in step.active,
        "searched": node in step.searched,
        "top": node in step.active and node in step.searched,
        "pooled": node in step.pooled,
        "unsettled": node in step.unsettled,
        "raised": score - flat > STRICT,
        "lowered": flat - score > STRICT,
        "filled": not (case.graph.scored[node] or case.absent[node]),
        "absent": case.absent[node],
        "edited": node in trace.case.edited,
    }
    state = " ".join(name for name, holds in states.items() if name and holds)
    fold = RULES[standing.edges[list(box.fold.edges)].max()] if box.fold else ""
    return Look(score, was, text, state, fold, flat, float(trace.up[node]))
