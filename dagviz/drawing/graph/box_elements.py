"""A picture as SVG elements."""

import math
from collections.abc import Mapping, Sequence
from xml.etree.ElementTree import Element

from dagviz.drawing.graph.boxes import FOLD_HEIGHT, LINE, PADDING, Label
from dagviz.drawing.graph.layout import GUTTER, Route
from dagviz.drawing.graph.looks import Frame, Look
from dagviz.drawing.graph.picture import ADDED, Picture
from dagviz.drawing.graph.rows import Box
from dagviz.drawing.svg import BADGES, add
from dagviz.model.arrays import Floats
from dagviz.model.errors import plural

SLIDER_INSET = 14


def graph_element(picture: Picture, marks: Mapping[int, Sequence[str]], sliders: bool = False) -> Element:
    """Bands, edges and boxes, with no step on them yet. `marks` are the icons that a node wears throughout."""
    graph = Element("g", {"class": "graph sideways" if picture.layout.sideways else "graph"})
    _add_bands(graph, picture)
    for link, route in zip(picture.links, picture.layout.routes, strict=True):
        ends = {"data_parent": picture.boxes[link.parent].term, "data_child": picture.boxes[link.child].term}
        _add_edge(add(add(graph, "g", link.kind), "g", "edge", **ends), route)
    for box, text, (x, y) in zip(picture.boxes, picture.labels, picture.layout.centres, strict=True):
        left, top, strip = x - text.width / 2, y - text.height / 2, FOLD_HEIGHT if box.fold else 0
        if box.fold:
            _add_fold(graph, box, len(box.fold.nodes), left, top, text.width)
        element = add(graph, "g", "term", data_term=box.term, transform=f"translate({left:.1f} {top + strip:.1f})")
        add(element, "title", text=box.name if box.name == box.term else f"{box.name} ({box.term})")
        _add_box(element, text._replace(height=text.height - strip))
        if sliders and box.node != ADDED:
            _add_slider(element, text)
        for k, mark in enumerate(marks.get(box.node, ())):
            add(element, "use", href=f"#icon-{mark}", x=7 + 16 * k, y=-4 - strip)
    # The edges' icons go last, so that no line or box covers them.
    for route in picture.layout.routes:
        add(graph, "use", "edge-badge", transform="translate({:.1f} {:.1f}) scale(.8)".format(*route.middle))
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
        else:
            add(band, "rect", x=0, y=y - text.height / 2 - 7, width=layout.width, height=text.height + 14)
            lines = [words] if first == last else words.split()
            for k, line in enumerate(lines):
                add(band, "text", text=line, x=6, y=y + 4 + LINE * (k - (len(lines) - 1) / 2))


def _add_edge(edge: Element, route: Route) -> None:
    (x, y), rest = route.spline[0], route.spline[1:]
    path = f"M{x:g} {y:g}C" + " ".join(f"{px:g} {py:g}" for px, py in rest)
    for style in ("glow", "line", "flow"):
        add(edge, "path", style, d=path)
    angle = math.degrees(math.atan2(route.tip[1] - y, route.tip[0] - x))
    add(
        edge,
        "path",
        "arrow",
        d="M-.5-3.4 7.5 0-.5 3.4z",
        transform=f"translate({x:g} {y:g}) rotate({angle:.0f})",
    )


def _add_fold(graph: Element, box: Box, count: int, x: float, y: float, width: float) -> None:
    fold = add(graph, "g", "fold", data_fold=box.term, transform=f"translate({x:.1f} {y:.1f})")
    add(fold, "title", text=f"Unfold {plural(count, 'ancestor')} of {box.name}")
    add(fold, "rect", "strip", width=width, height=FOLD_HEIGHT + 6, rx=5)
    add(fold, "use", "badge", transform=f"translate(10 {FOLD_HEIGHT / 2 + 1}) scale(.72)")
    add(fold, "text", "count", f"+{plural(count, 'ancestor')}", x=18, y=FOLD_HEIGHT - 4)


def _add_box(box: Element, text: Label) -> None:
    width, height = text.width, text.height
    add(box, "rect", "halo", x=-2, y=-2, width=width + 4, height=height + 4, rx=7)
    for style in ("base", "shade", "frame"):
        add(box, "rect", style, width=width, height=height, rx=5)
    beside = text.footer == "beside"
    top = (height - text.footer_height - LINE * len(text.lines)) / 2 + (10 if beside else 11.5)
    for k, line in enumerate(text.lines):
        add(box, "text", "name", line, x=PADDING, y=top + k * LINE)
    (_add_columns if text.columns else _add_score)(box, text)
    tag = add(box, "g", "tag", transform=f"translate(1 {height + 1:.1f})")
    add(tag, "circle", r=7)
    add(tag, "text", "letter", y=3.5, text_anchor="middle")
    add(box, "use", "badge", x=width - 3, y=-1)


def _add_score(box: Element, text: Label) -> None:
    right = text.width - PADDING
    baseline = text.height / 2 + 4 if text.footer == "beside" else text.height - 5.5
    score = add(box, "text", "score", x=right, y=baseline, text_anchor="end")
    add(score, "tspan", "was")
    add(score, "tspan", "now")


def _add_columns(box: Element, text: Label) -> None:
    for k in range(len(text.columns)):
        x = PADDING + (text.width - 2 * PADDING) * (k + 0.5) / len(text.columns)
        add(box, "text", "stage", x=x, y=text.height - 21.5, text_anchor="middle")
        add(box, "text", "column", x=x, y=text.height - 9, text_anchor="middle")


def _add_slider(box: Element, text: Label) -> None:
    """On the bottom edge. slider.js moves the thumb."""
    slider = add(box, "g", "slider", transform=f"translate({SLIDER_INSET} {text.height:.1f})")
    add(slider, "rect", "track", y=-2, width=text.width - 2 * SLIDER_INSET, height=4, rx=2)
    add(slider, "circle", "thumb", r=5.5)


def paint(graph: Element, picture: Picture, frame: Frame, tints: Floats, band: tuple[int, int] | None) -> None:
    """Put a step on the elements, for a still picture. In the browser, graph.js does this."""

    def every(style: str) -> list[Element]:
        return [element for element in graph.iter() if element.get("class") == style]

    folds = iter(every("fold"))
    for element, box, look in zip(every("term"), picture.boxes, frame.boxes, strict=True):
        _paint_box(element, look, 1 if box.node == ADDED else tints[box.node])
        if box.fold:
            fold = next(folds)
            fold.attrib |= {"class": f"fold {look.fold}".strip(), "data-state": look.fold}
            _wear(next(fold.iter("use")), look.fold)
    for element, badge, state in zip(every("edge"), every("edge-badge"), frame.links, strict=True):
        element.set("class", f"edge {state}".strip())
        _wear(badge, state)
    for element in every("band"):
        if band and band[0] <= int(element.attrib["data-last"]) and int(element.attrib["data-level"]) <= band[1]:
            element.set("class", "band active")


def _paint_box(box: Element, look: Look, tint: float) -> None:
    parts = {element.get("class"): element for element in box.iter()}
    box.attrib |= {
        "class": f"term {look.state}".strip(),
        "data-score": repr(look.score),
        "data-state": look.state,
    }
    parts["shade"].attrib |= {"class": "shade below" if tint < 0 else "shade", "fill-opacity": f"{abs(tint):.3f}"}
    parts["letter"].text = look.pool
    if not look.columns:
        parts["was"].text, parts["now"].text = look.was, look.text
    for element, heading in zip(box.findall("text[@class='stage']"), look.headings, strict=True):
        element.text = heading
    for element, (text, when) in zip(box.findall("text[@class='column']"), look.columns, strict=True):
        element.text, element.attrib["class"] = text, f"column {when}"
    _wear(parts["badge"], look.state)


def _wear(badge: Element, state: str) -> None:
    if icon := next((name for name in BADGES if name in state), None):
        badge.set("href", f"#icon-{icon}")
