"""One step as a 16:9 slide, with all that the player shows at that step."""

from collections.abc import Sequence
from typing import NamedTuple
from xml.etree.ElementTree import Element

from dagviz.drawing import svg
from dagviz.drawing.exports.still import MAP_WIDTHS, add_legend, add_views, blank_picture, heading_of
from dagviz.drawing.scene import Scene
from dagviz.drawing.text import clipped, printable, wrapped
from dagviz.story.glossary import WORDS
from dagviz.story.pseudocode import pseudocode
from dagviz.web.files import light_colours

WIDTH, HEIGHT, MARGIN, TOP, BOTTOM = 1280, 720, 32, 84, 636
NOTES_WIDTH, NOTES_HEIGHT = 440, 200  # beside one picture, and below several
TEXT_SIZES, LEADING = (20, 18, 16, 14, 12), 1.3
LARGEST_SCALE, LEGEND_SCALE = 1.9, 1.2


class Area(NamedTuple):
    x: float
    y: float
    width: float
    height: float


class Paragraph(NamedTuple):
    text: str
    style: str = ""
    size: float = 1  # as a share of the usual size
    space_above: float = 0  # in lines
    indent: int = 0
    is_marked: bool = False


def slide(scene: Scene, step: int, colour: str, title: str | None = None) -> Element:
    root = blank_picture(WIDTH, HEIGHT, on_scale=bool(scene.picture.scale))
    title = title or f"{', '.join(trace.name for trace in scene.traces)} on {scene.title}"
    _add_text(root, clipped(printable(title), 33, WIDTH - 2 * MARGIN - 80), "lead", 30, MARGIN, 54)
    _add_text(root, f"{step} / {len(scene.moments) - 1}", "small", 16, WIDTH - MARGIN - 60, 54)
    for panel, (picture, notes) in enumerate(_areas(scene)):
        _add_picture(root, scene, step, panel, colour, picture)
        _add_notes(root, _notes(scene, step, panel), notes)
    legend = svg.add(root, "g", transform=f"translate({MARGIN / 2} {BOTTOM + 8}) scale({LEGEND_SCALE})")
    add_legend(legend, scene, [panel[step] for panel in scene.frames], colour, 0, (WIDTH - MARGIN) / LEGEND_SCALE)
    _add_text(root, clipped(printable(scene.caption), 11, WIDTH - 2 * MARGIN), "small", 11, MARGIN, HEIGHT - 10)
    return root


def _areas(scene: Scene) -> list[tuple[Area, Area]]:
    """Return the place of each method's picture, and that of its notes."""
    height, panels, scale = BOTTOM - TOP, len(scene.traces), scene.picture.scale
    if panels == 1:
        left = WIDTH - MARGIN - NOTES_WIDTH
        return [(Area(MARGIN, TOP, left - 2 * MARGIN, height), Area(left, TOP, NOTES_WIDTH, height))]
    room = WIDTH - MARGIN * (panels + 1)
    names = room * scale.shared / (scale.shared + panels * scale.width) if scale else 0
    width = (room - names) / panels
    return [
        (Area(x, TOP, width, height - NOTES_HEIGHT), Area(x, BOTTOM - NOTES_HEIGHT, width, NOTES_HEIGHT))
        for x in (names + MARGIN + k * (width + MARGIN) for k in range(panels))
    ]


def _add_picture(root: Element, scene: Scene, step: int, panel: int, colour: str, area: Area) -> None:
    group, picture = svg.add(root, "g"), scene.picture
    width = max(picture.size[0], MAP_WIDTHS[1] if scene.icicle and not picture.scale else 0)
    height = add_views(group, scene, step, panel, colour, (0, 0), width)
    scale = min(area.width / width, area.height / height, LARGEST_SCALE)
    x, y = area.x + (area.width - scale * width) / 2, area.y + (area.height - scale * height) / 2
    group.set("transform", f"translate({x:.1f} {y:.1f}) scale({scale:.3f})")


def _notes(scene: Scene, step: int, panel: int) -> list[Paragraph]:
    trace, frame = scene.traces[panel], scene.frames[panel][step]
    notes = [Paragraph(heading_of(trace, frame), "lead"), Paragraph(frame.step.text, space_above=0.2)]
    for work in frame.step.work:
        notes.append(Paragraph(f"{scene.case.mention(work.node)} {work.note}", space_above=0.4))
        if work.formula:
            notes.append(Paragraph(work.formula, "lead", indent=1))
    for word in (word for word in ("block", "top part", "pool") if word in frame.step.title):
        notes.append(Paragraph(f"{word.capitalize()}: {WORDS[word]}", "small", 0.85, 0.6))  # the player's tooltip
    if len(scene.traces) == 1 and not scene.icicle:  # otherwise the player does not show it either
        for k, line in enumerate(pseudocode(trace)):
            notes.append(Paragraph(line.text, "small", 0.75, 0 if k else 1, line.indent, line.tag in frame.step.live))
    return notes


def _add_notes(root: Element, notes: Sequence[Paragraph], area: Area) -> None:
    """Use the largest type in which all fits. If even the smallest does not, the end is left out."""
    for size in TEXT_SIZES:
        lines = _lines(notes, size, area.width)
        if lines[-1][0] <= area.height:
            break
    for bottom, text, note in lines:
        x, y, own = area.x + note.indent * size, area.y + bottom, size * note.size
        if bottom > area.height:
            _add_text(root, "…", "", size, area.x, area.y + area.height + size / 2)
            break
        if note.is_marked:
            fill, height = light_colours()["band"], own * LEADING
            svg.add(root, "rect", fill=fill, x=area.x - 4, y=y - own, width=area.width + 8, height=height)
        _add_text(root, text, "" if note.is_marked else note.style, own, x, y)


def _lines(notes: Sequence[Paragraph], size: float, width: float) -> list[tuple[float, str, Paragraph]]:
    """Return each line with its baseline's distance from the top."""
    lines, y = [], 0.0
    for note in notes:
        y += note.space_above * size
        room = (width - note.indent * size) * (0.92 if note.style == "lead" else 1)  # bold type is wider
        for text in wrapped(note.text, size * note.size, room, 60):
            y += size * note.size * LEADING
            lines.append((y, text, note))
    return lines


def _add_text(root: Element, text: str, style: str, size: float, x: float, y: float) -> None:
    svg.add(root, "text", style, text, x=x, y=y).set("style", f"font-size: {size:g}px")
