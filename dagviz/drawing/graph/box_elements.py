"""The graph as SVG elements: a box for each term, with a gauge in it."""

import math
from collections.abc import Mapping, Sequence
from xml.etree.ElementTree import Element

from dagviz.drawing.graph.boxes import FOLD_HEIGHT, GAUGE_HEIGHT, LINE, PADDING, Label
from dagviz.drawing.graph.layout import GUTTER, Route
from dagviz.drawing.graph.picture import Picture
from dagviz.drawing.graph.shared_elements import add_arrow, add_edge, add_fold, add_gauge, add_score, add_term
from dagviz.drawing.svg import add
from dagviz.model.errors import plural


def box_elements(picture: Picture, marks: Mapping[int, Sequence[str]]) -> Element:
    """Bands, edges and boxes, with no step on them yet. `marks` are the icons that a node wears throughout."""
    graph = Element("g", {"class": "graph boxes sideways" if picture.layout.sideways else "graph boxes"})
    _add_bands(graph, picture)
    for link, route in zip(picture.links, picture.layout.routes, strict=True):
        _add_route(add_edge(graph if route.is_routed else add(graph, "g", "unrouted"), picture, link), route)
    length, zeros = picture.gauges
    for box, text, (x, y), zero in zip(picture.boxes, picture.labels, picture.layout.centres, zeros, strict=True):
        left, strip = x - text.width / 2, FOLD_HEIGHT if box.fold else 0
        top = y - text.height / 2 + strip
        if box.fold:
            words = f"+{plural(len(box.fold.nodes), 'ancestor')}"
            add_fold(graph, box, words, (left, top - strip), (text.width, FOLD_HEIGHT + 6))
        element = add_term(graph, box, (left, top))
        _add_box(element, text._replace(height=text.height - strip))
        add_gauge(element, (zero[0] - left, zero[1] - top), length, radius=3.6)
        for k, mark in enumerate(marks.get(box.node, ())):
            add(element, "use", href=f"#icon-{mark}", x=7 + 16 * k, y=-4 - strip)
    add(graph, "g", "flights")
    return graph


def _add_bands(graph: Element, picture: Picture) -> None:
    layout = picture.layout
    for row in sorted(set(picture.rows)):
        boxes = [k for k, each in enumerate(picture.rows) if each == row]
        first, *_, last = sorted(2 * [picture.boxes[k].level for k in boxes])
        band = add(graph, "g", "band", data_level=first, data_last=last)
        (x, y), text = layout.centres[boxes[0]], picture.labels[boxes[0]]
        words = f"level {first}" if first == last else f"levels {first}–{last}"
        if layout.sideways:
            add(band, "rect", x=x - text.width / 2 - 9, y=0, width=text.width + 18, height=layout.height)
            add(band, "text", text=words, x=x, y=GUTTER[1] - 6, text_anchor="middle")
            add_arrow(band, (x - 34 - 11 * (first != last), GUTTER[1] - 10), -90)
        else:
            add(band, "rect", x=0, y=y - text.height / 2 - 7, width=layout.width, height=text.height + 14)
            lines = [words] if first == last else words.split()
            for k, line in enumerate(lines):
                add(band, "text", text=line, x=12, y=y + 4 + LINE * (k - (len(lines) - 1) / 2))
            add_arrow(band, (5.5, y))


def _add_route(edge: Element, route: Route) -> None:
    (x, y), rest = route.spline[0], route.spline[1:]
    for line in edge:
        line.set("d", f"M{x:g} {y:g}C" + " ".join(f"{px:g} {py:g}" for px, py in rest))
    angle = math.degrees(math.atan2(route.tip[1] - y, route.tip[0] - x))
    add(edge, "path", "arrow", d="M-.5-3.4 7.5 0-.5 3.4z", transform=f"translate({x:g} {y:g}) rotate({angle:.0f})")


def _add_box(box: Element, text: Label) -> None:
    width, height = text.width, text.height
    add(box, "rect", "halo", x=-2, y=-2, width=width + 4, height=height + 4, rx=7)
    for style in ("base", "shade", "frame"):
        add(box, "rect", style, width=width, height=height, rx=5)
    top = (height - text.footer_height - LINE * len(text.lines)) / 2 + (10 if text.footer == "beside" else 10.5)
    name = add(box, "g", "label")
    for k, line in enumerate(text.lines):
        add(name, "text", "name", line, x=PADDING, y=top + k * LINE)
    add_score(box, (width - PADDING, height - GAUGE_HEIGHT - 7))
