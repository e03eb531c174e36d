"""One step as an SVG picture."""

from collections.abc import Sequence
from xml.etree.ElementTree import Element

from dagviz.drawing import svg
from dagviz.drawing.colours import tints
from dagviz.drawing.graph.layout import Point
from dagviz.drawing.graph.looks import Frame
from dagviz.drawing.graph.painting import paint
from dagviz.drawing.legend import HEIGHT, KEYS, MAP_IN_WORDS, legend_key
from dagviz.drawing.map.elements import map_element, map_height
from dagviz.drawing.scene import Scene
from dagviz.drawing.text import text_width, wrapped
from dagviz.drawing.timing import part_way_through
from dagviz.model.arrays import Floats
from dagviz.story.trace import Trace
from dagviz.web.files import light_colours, still_styles

MARGIN, LEAST_WIDTH = 14, 420
MAP_WIDTHS = (1100, 700)  # alone, and beside others


def still(
    scene: Scene, step: int, colour: str | None = None, with_sentence: bool = False, with_title: bool = True
) -> Element:
    """One step of each variant, side by side, with a heading and the legend.

    `with_sentence` adds the step's explanation, and gives every step the same size and legend, as a GIF needs.
    """
    shown, colour = [panel[step] for panel in scene.frames], colour if colour in scene.colours else scene.colours[0]
    names = scene.picture.scale.shared if scene.picture.scale else 0
    column = max(scene.picture.size[0], 0 if names else MAP_WIDTHS[len(shown) > 1] if scene.icicle else LEAST_WIDTH)
    *lefts, width = (names + MARGIN + k * (column + MARGIN) for k in range(len(shown) + 1))
    root = blank_picture(width, 0, on_scale=bool(scene.picture.scale))
    title = f"{scene.title}: step {step} of {len(scene.moments) - 1}" if with_sentence else scene.title
    y = _paragraph(root, title, "heading", 15, MARGIN, MARGIN, width - 2 * MARGIN) if with_title else MARGIN

    tops = []
    for x, trace, frame in zip(lefts, scene.traces, shown, strict=True):
        tops.append(
            _paragraph(root, heading_of(trace, frame), "words lead" if with_sentence else "words", 12, x, y + 2, column)
        )
        if with_sentence:
            _paragraph(root, frame.step.text, "words", 12, x, tops[-1] + 1, column)
    every = [(trace, frame) for trace, panel in zip(scene.traces, scene.frames, strict=True) for frame in panel]
    if with_sentence:
        tops = [
            y + 3 + 15 * (len(_lines(heading_of(*each), 12, column)) + len(_lines(each[1].step.text, 12, column)))
            for each in every
        ]
    y = max(add_views(root, scene, step, panel, colour, (x, max(tops) + 8), column) for panel, x in enumerate(lefts))

    if scene.icicle:
        y = _paragraph(root, MAP_IN_WORDS, "words", 12, MARGIN, y, width - 2 * MARGIN) + 4
    y = add_legend(root, scene, [frame for _, frame in every] if with_sentence else shown, colour, y, width)
    _resize(root, width, _paragraph(root, scene.caption, "small", 10, MARGIN, y + 6, width - 2 * MARGIN) + MARGIN)
    return root


def blank_picture(width: float, height: float, on_scale: bool = False) -> Element:
    root = Element(
        "svg", {"xmlns": "http://www.w3.org/2000/svg", "class": "picture on-scale" if on_scale else "picture"}
    )
    svg.add(root, "style", text=still_styles())
    root.append(svg.icon_definitions())
    svg.add(root, "rect", fill=light_colours()["paper"], width="100%", height="100%")
    _resize(root, width, height)
    return root


def _resize(root: Element, width: float, height: float) -> None:
    root.attrib |= {"width": f"{width:.0f}", "height": f"{height:.0f}", "viewBox": f"0 0 {width:.0f} {height:.0f}"}


def heading_of(trace: Trace, frame: Frame) -> str:
    return f"{trace.name} · {frame.step.title} · {frame.tally}"


def add_views(root: Element, scene: Scene, step: int, panel: int, colour: str, corner: Point, width: float) -> float:
    """Draw one method's map with its graph below, and return the height at which they end."""
    frame, picture, (x, y) = scene.frames[panel][step], scene.picture, corner
    if scene.icicle:
        fills, band = _fills(scene, step, panel, colour), scene.band(step, frame)
        cells = map_element(
            scene.case, scene.icicle, width, frame.step.scores, fills, frame.standing, band, picture.nodes
        )
        _place(svg.add(root, "g", f"in-{frame.step.kind}"), cells, x, y)
        x, y = x + (width - picture.size[0]) / 2, y + map_height(scene.icicle) + 8
    if picture.boxes:
        _place(root, _graph(scene, step, panel, colour, frame), x, y)
        y += picture.size[1] + 8
    return y


def _fills(scene: Scene, step: int, panel: int, colour: str) -> Floats:
    every_panel = [frames[step].step.scores for frames in scene.frames]
    return tints(colour, every_panel[panel], scene.traces[panel].flat, every_panel)


def _graph(scene: Scene, step: int, panel: int, colour: str, frame: Frame) -> Element:
    group, graph = Element("g", {"data-panel": str(panel)}), scene.elements()
    fills = None if colour == "score" else _fills(scene, step, panel, colour)
    paint(graph, scene.picture, frame, fills, scene.band(step, frame))
    for parent in list(graph.iter()) if panel else ():
        parent[:] = [child for child in parent if "once" not in child.get("class", "").split()]
    group.append(graph)
    return group


def in_motion(finished: Element, scene: Scene, step: int, colour: str, time: float) -> Element:
    """Return only the graphs, this many milliseconds into a step, to be laid over the step's `finished` still."""
    root, picture = Element("svg", finished.attrib), scene.picture
    root.extend(finished[:2])  # the styles and the icons
    for panel, (frames, placed) in enumerate(zip(scene.frames, finished.findall("g[@data-panel]"), strict=True)):
        graph = _graph(
            scene, step, panel, colour, part_way_through(frames[step - 1], frames[step], scene.timing(step), time)
        )
        graph.attrib = placed.attrib
        left = -MARGIN / 2 - (picture.scale.shared if picture.scale and not panel else 0)
        size = {"x": left, "y": -6, "width": picture.size[0] - left + MARGIN / 2, "height": picture.size[1] + 10}
        ground = {"fill": light_colours()["paper"], "shape-rendering": "crispEdges"}
        graph.insert(0, Element("rect", ground | {name: f"{value:.1f}" for name, value in size.items()}))
        root.append(graph)
    return root


def add_legend(root: Element, scene: Scene, frames: Sequence[Frame], colour: str, y: float, width: float) -> float:
    """Draw the keys for the marks in these frames, and return the height at which they end."""
    used = scene.lasting_keys.union(*map(scene.keys_of, frames), [f"fill {colour}"] if scene.icicle else [])
    x = float(MARGIN)
    for key in (legend_key(name) for name in KEYS if name in used):
        room = key.width + 4 + text_width(key.words, 12)
        if x + room > width - MARGIN:
            x, y = MARGIN, y + HEIGHT + 4
        _place(root, key.swatch, x, y)
        svg.add(root, "text", "words", key.words, x=x + key.width + 4, y=y + 13)
        x += room + 14
    return y + HEIGHT


def _place(root: Element, element: Element, x: float, y: float) -> None:
    element.set("transform", f"translate({x:.1f} {y:.1f})")
    root.append(element)


def _lines(text: str, size: float, width: float) -> list[str]:
    return wrapped(text, size, width * 0.92, 6)


def _paragraph(root: Element, text: str, style: str, size: float, x: float, y: float, width: float) -> float:
    for line in _lines(text, size, width):
        y += size * 1.25
        svg.add(root, "text", style, line, x=x, y=y - 2)
    return y
