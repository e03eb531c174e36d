"""Putting a frame on the elements of either layout, for a still picture. In the browser, motion.js does this."""

from xml.etree.ElementTree import Element

from dagviz.drawing.graph.layout import Point, part_way
from dagviz.drawing.graph.looks import Frame, Look
from dagviz.drawing.graph.picture import Picture
from dagviz.drawing.svg import add
from dagviz.model.arrays import Floats

THINNEST, WIDENING = 1.8, 4.6  # a violation's line: at no gap, and what a gap of 1 adds
# On the scale, a block's edges lie on one line. While its best top part is sought they matter, and so bow out of it.
BOWED, BOW = ("block searched", "block top", "pooled searched"), 5.0


def paint(graph: Element, picture: Picture, frame: Frame, tints: Floats | None, band: tuple[int, int] | None) -> None:
    def every(style: str) -> list[Element]:
        return [element for element in graph.iter() if element.get("class", "").partition(" ")[0] == style]

    (length, zeros), folds = picture.gauges, iter(every("fold"))
    for element, box, look in zip(every("term"), picture.boxes, frame.boxes, strict=True):
        _paint_term(element, look, length, 0 if tints is None or box.node < 0 else tints[box.node])
        if box.fold:
            fold = next(folds)
            fold.attrib |= {"class": f"{fold.get('class')} {look.fold}".strip(), "data-state": look.fold}
    dots = [(x + look.score * length, y) for (x, y), look in zip(zeros, frame.boxes, strict=True)]
    for k, (edge, (_, parent, child, _)) in enumerate(zip(every("edge"), picture.links, strict=True)):
        edge.set("class", " ".join(filter(None, ["edge", frame.links[k], frame.lit.get(k)])))
        if picture.scale:
            _join(edge, dots[parent], dots[child], frame.lit.get(k) in BOWED)
        if "violated" in frame.links[k]:
            width = THINNEST + WIDENING * max(frame.boxes[child].score - frame.boxes[parent].score, 0) ** 0.5
            edge[1].set("style", f"stroke-width: {width:.2f}")
    for element in every("band"):
        if band and band[0] <= int(element.attrib["data-last"]) and int(element.attrib["data-level"]) <= band[1]:
            element.set("class", "band active")
    (flights,) = every("flights")
    for points, _, landing in frame.flights:
        x, y = part_way(points, frame.flown)
        add(flights, "line", "wake", x1=points[0][0], y1=points[0][1], x2=x, y2=y)
        if frame.flown == 1:
            add(flights, "line", "pull", x1=x, y1=y, x2=dots[landing][0], y2=y)
        add(flights, "use", href=f"#icon-{frame.step.kind}", x=x, y=y)
    graph.attrib["class"] += f" in-{frame.step.kind}"


def _join(edge: Element, parent: Point, child: Point, is_bowed: bool) -> None:
    (x, y), (u, v), (glow, line) = parent, child, edge
    line.set("d", f"M{x:.1f} {y:.1f}L{u:.1f} {v:.1f}")
    bowed = f"M{x:.1f} {y:.1f}Q{x - BOW * abs(v - y) ** 0.5:.1f} {(y + v) / 2:.1f} {u:.1f} {v:.1f}"
    glow.set("d", bowed if is_bowed else line.attrib["d"])


def _paint_term(term: Element, look: Look, length: float, tint: float) -> None:
    parts = {element.get("class"): element for element in term.iter()}
    term.attrib |= {"class": f"term {look.state}".strip(), "data-score": repr(look.score), "data-state": look.state}
    if "shade" in parts:
        parts["shade"].attrib |= {"class": "shade below" if tint < 0 else "shade", "fill-opacity": f"{abs(tint):.3f}"}
    parts["was"].text, parts["now"].text = look.was, look.text
    now, flat, own = (f"{score * length:.2f}" for score in (look.score, look.flat, look.own))
    for style, start in (("filling", "0"), ("trail", flat), ("difference", own)):
        parts[style].attrib |= {"x1": start, "x2": now}
    parts["own"].attrib |= {"x1": own, "x2": own}
    parts["flat"].set("cx", flat)
    parts["marker"].set("cx", now)
