"""How a step unfolds in time: scores travel, then markers move, and then the picture rests. The player is sent this."""

from typing import NamedTuple

from dagviz.drawing.graph.looks import Frame
from dagviz.model.scores import STRICT

# In milliseconds, at normal speed.
TRAVEL, MOVE, REST = 800, 800, 700
GLANCE = 450  # at a step that changes nothing in the picture
SWEEP, SWEEP_BESIDE_GRAPH = 700, 220  # of a level that changes only on the map

SAMPLES = 40


class Timing(NamedTuple):
    travel: int
    move: int
    rest: int


def timing(before: Frame, frame: Frame, view: str) -> Timing:
    step = frame.step
    if any(abs(old.score - new.score) > STRICT for old, new in zip(before.boxes, frame.boxes, strict=True)):
        return Timing(TRAVEL if frame.flights else 0, MOVE, REST)
    if step.searched or step.kind in ("flat", "result"):
        return Timing(0, 0, MOVE + REST)
    if step.kind == "levels" or (step.question and not step.waits):
        return Timing(0, 0, REST)
    return Timing(0, 0, {"graph": GLANCE, "map": SWEEP, "both": SWEEP_BESIDE_GRAPH}[view])


def travel_curve(share: float) -> float:
    """Return how much of its way a travelling score has gone after this share of its time: slowly at both ends."""
    return share * share * (3 - 2 * share)


def move_curve(share: float) -> float:
    """Return the same for a marker."""
    return travel_curve(share)


def sampled_curves() -> dict[str, list[float]]:
    """Return both curves at even steps from 0 to 1. The player joins these points, so it moves as a GIF does."""
    curves = {"travel": travel_curve, "move": move_curve}
    return {name: [round(curve(k / SAMPLES), 4) for k in range(SAMPLES + 1)] for name, curve in curves.items()}


def part_way_through(before: Frame, frame: Frame, timing: Timing, time: float) -> Frame:
    """Return a step as it looks after this many milliseconds. The numbers and the marks follow once all has moved."""

    def share(start: float, duration: float) -> float:
        return min(max((time - start) / duration, 0), 1) if duration else 1

    flown, moved = travel_curve(share(0, timing.travel)), move_curve(share(timing.travel, timing.move))
    boxes = [
        new._replace(score=old.score + (new.score - old.score) * moved, was=old.was, text=old.text, fold=old.fold)
        for old, new in zip(before.boxes, frame.boxes, strict=True)
    ]
    return frame._replace(standing=before.standing, boxes=boxes, links=before.links, flown=flown)
