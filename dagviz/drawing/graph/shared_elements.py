"""The SVG elements that the graph and the scale have in common. One piece of code can therefore paint both."""

from xml.etree.ElementTree import Element

from dagviz.drawing.graph.layout import Point
from dagviz.drawing.graph.picture import Picture
from dagviz.drawing.graph.rows import Box, Link
from dagviz.drawing.svg import add
from dagviz.model.errors import plural


def _translation(place: Point) -> str:
    return "translate({:.1f} {:.1f})".format(*place)


def add_term(graph: Element, box: Box, place: Point) -> Element:
    term = add(graph, "g", "term", data_term=box.term, transform=_translation(place))
    add(term, "title", text=box.name if box.name == box.term else f"{box.name} ({box.term})")
    return term


def add_gauge(term: Element, zero: Point, length: float, radius: float) -> None:
    """A track from 0 to 1. A trail leads from the flat score to the marker, and in a pool a bar from its own score."""
    gauge = add(term, "g", "gauge", transform=_translation(zero))
    add(gauge, "rect", "track", y=-radius / 2, width=length, height=radius, rx=radius / 2)
    for style in ("filling", "trail", "difference"):
        add(gauge, "line", style)
    add(gauge, "line", "own", y1=-1.5 * radius, y2=1.5 * radius)
    add(gauge, "circle", "flat", r=radius)
    add(gauge, "circle", "marker", r=radius, data_marker="")


def add_score(term: Element, end: Point) -> None:
    score = add(term, "text", "score", x=end[0], y=end[1], text_anchor="end")
    add(score, "tspan", "was")
    add(score, "tspan", "now")


def add_edge(graph: Element, picture: Picture, link: Link) -> Element:
    ends = {"data_parent": picture.boxes[link.parent].term, "data_child": picture.boxes[link.child].term}
    edge = add(add(graph, "g", link.kind), "g", "edge", **ends)
    for style in ("glow", "line"):
        add(edge, "path", style)
    return edge


def add_fold(graph: Element, box: Box, words: str, place: Point, size: Point) -> Element:
    assert box.fold
    fold = add(graph, "g", "fold", data_fold=box.term, transform=_translation(place))
    add(fold, "title", text=f"Unfold {plural(len(box.fold.nodes), 'ancestor')} of {box.name}")
    add(fold, "rect", "strip", width=size[0], height=size[1], rx=5)
    middle = min(size[1], 17) / 2
    add(fold, "use", "badge", href="#icon-violated", transform=f"translate(9 {middle + 0.5}) scale(.6)")
    add(fold, "text", "count", words, x=16, y=middle + 4)
    return fold


def add_arrow(band: Element, place: Point, angle: int = 0) -> None:
    """Beside a level's number, an arrow shows which way the pass is going."""
    for style, path in (("going-up", "M0 6V-5M-4-1 0-5.5 4-1"), ("going-down", "M0-6V5M-4 1 0 5.5 4 1")):
        add(band, "path", style, d=path, transform=f"{_translation(place)} rotate({angle})")
