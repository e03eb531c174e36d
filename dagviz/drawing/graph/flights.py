"""The way that a score takes through the picture, from the term that gives it to the term that it changes."""

from typing import NamedTuple

from dagviz.drawing.graph.layout import Point
from dagviz.drawing.graph.picture import Picture
from dagviz.story.step import Transfer

FROM_OUTSIDE = 11  # how far a score travels that comes from a term which is not drawn
BELOW_NUMBER = 6  # in a box, a limit lands this much lower, so that its head does not cover the score


class Flight(NamedTuple):
    points: list[Point]
    links: list[int]  # that it follows
    box: int  # that it lands on


def flight(picture: Picture, transfer: Transfer, is_upward: bool) -> Flight:
    """A score lands on the other gauge at the value that it left with, so on the scale its way is vertical."""
    length, zeros = picture.gauges
    source, target = picture.box_of.get(transfer.source), picture.box_of[transfer.target]

    def on_gauge(box: int) -> Point:
        return zeros[box][0] + transfer.score * length, zeros[box][1]

    x, y = on_gauge(target)
    y += 0 if picture.scale or is_upward else BELOW_NUMBER
    if source is None:
        return Flight([(x, y + (FROM_OUTSIDE if is_upward else -FROM_OUTSIDE)), (x, y)], [], target)
    links = _climb(picture, source, target) if is_upward else _climb(picture, target, source)
    way = [] if picture.scale else [point for link in links for point in picture.layout.routes[link].points(5)[::-1]]
    return Flight([on_gauge(source), *(way if is_upward else way[::-1]), (x, y)], links, target)


def _climb(picture: Picture, lower: int, upper: int) -> list[int]:
    """Return the links of a shortest path from one box up to another, or none if they are not joined."""
    paths: dict[int, list[int]] = {lower: []}
    for box in (waiting := [lower]):
        if (last := picture.links_above[box].get(upper)) is not None:
            return [*paths[box], last]
        for parent, link in picture.links_above[box].items():
            if parent not in paths:
                paths[parent] = [*paths[box], link]
                waiting.append(parent)
    return []
