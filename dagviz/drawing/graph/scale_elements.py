"""The scale as SVG elements: each term is a dot on an axis from 0 to 1, and an edge joins two dots."""

from collections.abc import Mapping, Sequence
from itertools import groupby
from xml.etree.ElementTree import Element

from dagviz.drawing.graph.boxes import LINE, NAME_SIZE
from dagviz.drawing.graph.picture import Picture
from dagviz.drawing.graph.scale import FOLD_WIDTH, INSET, TOP, USUAL_ROW, ScaleLayout
from dagviz.drawing.graph.shared_elements import add_arrow, add_edge, add_fold, add_gauge, add_score, add_term
from dagviz.drawing.svg import add
from dagviz.drawing.text import text_width


def scale_elements(
    picture: Picture, scale: ScaleLayout, marks: Mapping[int, Sequence[str]], cutoff: float | None
) -> Element:
    """Bands, the axis, edges and rows, with no step on them yet.

    Side by side, only the first panel shows what has the class "once".
    """
    graph = Element("g", {"class": "graph scale" if scale.numbers else "graph scale bare"})
    _add_bands(graph, picture, scale)
    _add_axis(graph, scale, cutoff)
    for link in picture.links:
        add_edge(graph, picture, link)
    add(graph, "g", "flights")
    radius = 5.0 if min(scale.heights) >= USUAL_ROW - 2 else 4.2
    for box, lines, y, height in zip(picture.boxes, scale.lines, scale.middles, scale.heights, strict=True):
        if box.fold:
            fold = add_fold(graph, box, f"+{len(box.fold.nodes)}", (scale.names_end + 5, y - 6.5), (FOLD_WIDTH - 4, 13))
            fold.set("class", "fold once")
        row, left = add_term(graph, box, (0, y)), scale.left - INSET + 3
        add(row, "rect", "halo", x=left, y=-height / 2, width=scale.width - left - 2, height=height, rx=4)
        _add_name(add(row, "g", "label once"), lines, scale.names_end, height, marks.get(box.node, ()))
        add_gauge(row, (scale.left, 0), scale.length, radius)
        add_score(row, (scale.width - 5, 4.2))
    return graph


def _add_name(label: Element, lines: Sequence[str], end: float, height: float, marks: Sequence[str]) -> None:
    start = end - max(text_width(line, NAME_SIZE) for line in [*lines, ""])
    add(label, "rect", "base", x=start, y=-height / 2, width=end - start, height=height)  # for the pointer
    for k, line in enumerate(lines):
        add(label, "text", "name", line, x=end, y=4 + LINE * (k - (len(lines) - 1) / 2), text_anchor="end")
    for k, mark in enumerate(marks):
        add(label, "use", href=f"#icon-{mark}", transform=f"translate({start - 10 - 13 * k:.1f} 0) scale(.8)")


def _add_bands(graph: Element, picture: Picture, scale: ScaleLayout) -> None:
    for k, (level, group) in enumerate(groupby(scale.order, lambda box: picture.boxes[box].level)):
        boxes = list(group)
        y, left = scale.middles[boxes[0]], -scale.shared
        band = add(add(graph, "g", "odd" if k % 2 else ""), "g", "band", data_level=level, data_last=level)
        top, height = y - scale.heights[boxes[0]] / 2, sum(scale.heights[box] for box in boxes)
        add(band, "rect", x=0, y=top, width=scale.width, height=height)
        names = add(band, "g", "once")
        if scale.shared:
            add(names, "rect", x=left, y=top, width=scale.shared, height=height)
        if scale.is_narrow:
            add(names, "text", text=str(level), x=left + 2, y=y + 4)
        else:
            add(names, "text", text=f"level {level}", x=left + 15, y=y + 4)
            add_arrow(names, (left + 7, y))


def _add_axis(graph: Element, scale: ScaleLayout, cutoff: float | None) -> None:
    axis, is_long = add(graph, "g", "axis"), scale.length > 150
    ticks = {0.0: "0", 1.0: "1"} | ({0.5: "0.5"} if is_long else {})
    if cutoff is not None:
        words = f"cut-off {cutoff:g}" if is_long else f"{cutoff:g}"
        clear = (text_width(words, 10) / 2 + 10) / scale.length
        ticks = {at: text if abs(at - cutoff) > clear else "" for at, text in ticks.items()} | {cutoff: words}
    for at, text in ticks.items():
        x = scale.left + at * scale.length
        add(axis, "line", "cutoff" if at == cutoff else "tick", x1=x, x2=x, y1=TOP - 4, y2=scale.height - 2)
        x = min(max(x, scale.left - INSET + text_width(text, 10) / 2), scale.width - text_width(text, 10) / 2)
        add(axis, "text", "small", text, x=x, y=TOP - 8, text_anchor="middle")
