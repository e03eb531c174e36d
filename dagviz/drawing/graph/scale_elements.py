"""The scale as SVG elements: each term is a dot on an axis from 0 to 1, and an edge joins two dots."""

from collections.abc import Mapping, Sequence
from itertools import groupby
from typing import Any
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
            add_fold(graph, box, f"+{len(box.fold.nodes)}", (scale.names_end + 5, y - 6.5), (FOLD_WIDTH - 4, 13)).set(
                "class", "fold once"
            )
        row = add_term(graph, box, (0, y))
        add(
            row,
            "rect",
            "halo",
            x=scale.left - INSET + 3,
            y=-height / 2,
            width=scale.length + 2 * INSET + scale.numbers - 1,
            height=height,
            rx=4,
        )
        name, width = add(row, "g", "label once"), max(text_width(line, NAME_SIZE) for line in [*lines, ""])
        add(name, "rect", "base", x=scale.names_end - width - 2, y=-height / 2, width=width + 4, height=height)
        for k, line in enumerate(lines):
            add(
                name,
                "text",
                "name",
                line,
                x=scale.names_end,
                y=4 + LINE * (k - (len(lines) - 1) / 2),
                text_anchor="end",
            )
        for k, mark in enumerate(marks.get(box.node, ())):
            place = f"translate({scale.names_end - width - 10 - 13 * k:.1f} 0) scale(.8)"
            add(name, "use", href=f"#icon-{mark}", transform=place)
        add_gauge(row, (scale.left, 0), scale.length, radius)
        add_score(row, (scale.width - 5, 4.2))
    return graph


def _add_bands(graph: Element, picture: Picture, scale: ScaleLayout) -> None:
    for k, (level, group) in enumerate(groupby(scale.order, lambda box: picture.boxes[box].level)):
        boxes = list(group)
        y, left = scale.middles[boxes[0]], -scale.shared
        band = add(add(graph, "g", "odd" if k % 2 else ""), "g", "band", data_level=level, data_last=level)
        place: dict[str, Any] = {
            "y": y - scale.heights[boxes[0]] / 2,
            "height": sum(scale.heights[box] for box in boxes),
        }
        add(band, "rect", x=0, width=scale.width, **place)
        names = add(band, "g", "once")
        if scale.shared:
            add(names, "rect", x=left, width=scale.shared, **place)
        add(
            names,
            "text",
            text=str(level) if scale.is_narrow else f"level {level}",
            x=left + (2 if scale.is_narrow else 14),
            y=y + 4,
        )
        if not scale.is_narrow:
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
