"""A scene as a file: one step as SVG, PNG or PDF, or all steps as offline HTML, a GIF or a PDF."""

from xml.etree.ElementTree import Element

from dagviz.drawing import svg
from dagviz.drawing.exports.convert import Converter, Job, converted
from dagviz.drawing.exports.page import page
from dagviz.drawing.exports.slides import slide
from dagviz.drawing.exports.still import in_motion, still
from dagviz.drawing.graph.boxes import LEGIBLE
from dagviz.drawing.scene import Scene
from dagviz.drawing.text import font_faces
from dagviz.drawing.timing import REST
from dagviz.model.errors import DagvizError

MEDIA_TYPES = {
    "html": "text/html",
    "gif": "image/gif",
    "svg": "image/svg+xml",
    "png": "image/png",
    "pdf": "application/pdf",
}
ALL = "all"  # in the place of a step
PNG_SCALE, PNG_PIXELS = 3, 60e6
GIF_WIDTH, GIF_PIXELS = 1100, 200e6  # of a frame, and of all
GIF_FRAME = 70  # milliseconds, while something moves
GIF_MOTION = 8_000  # terms and edges in all the frames between steps. A larger picture gets fewer such frames.


def check_kind(kind: str, step: int | str | None = None) -> None:
    if kind not in MEDIA_TYPES:
        raise DagvizError(f"A picture's file name must end in .html, .gif, .svg, .png or .pdf, not in '.{kind}'.")
    if step == ALL and kind in ("svg", "png"):
        raise DagvizError(f"A .{kind} file holds one step. For all of them, save a .pdf, a .gif or an .html file.")
    if kind == "gif" and step not in (None, ALL):
        raise DagvizError("A .gif file holds all steps. For one, save a .png file.")


def exported(
    scene: Scene,
    kind: str,
    step: int | str | None = None,
    colour: str | None = None,
    convert: Converter = converted,
    title: str | None = None,
) -> bytes:
    """Return a scene as a file.

    `step` counts from 0, or back from the end. By default HTML opens on the first step, and a still shows the last.

    A PDF of all steps is a set of slides, and `title` heads each of them.
    """
    check_kind(kind, step)
    count, colour = len(scene.moments), colour if colour in scene.colours else scene.colours[0]
    if kind == "pdf" and step == ALL:
        return convert(Job([svg.markup(slide(scene, each, colour, title)) for each in range(count)], kind))
    if title is not None:
        raise DagvizError("Only slides have a title. To get them, save a .pdf file with the step 'all'.")
    if kind == "gif":
        return convert(_gif(scene, colour))
    step = (0 if kind == "html" else -1) if step in (None, ALL) else step
    if not isinstance(step, int) or not -count <= step < count:
        raise DagvizError(f"There is no step {step!r}: this animation has steps 0 to {count - 1}.")
    if kind == "html":
        return page(scene, step % count, colour).encode()
    root = still(scene, step % count, colour)
    if kind == "svg":
        svg.add(root, "style", text=font_faces())
        return svg.markup(root).encode()
    return convert(Job([svg.markup(root)], kind, min(PNG_SCALE, (PNG_PIXELS / _area(root)) ** 0.5)))


def _gif(scene: Scene, colour: str) -> Job:
    """Return the frames of the steps, and of the motion between them, at the player's pace."""
    timings = [scene.timing(step) for step in range(len(scene.moments))]
    size = len(scene.traces) * (len(scene.picture.boxes) + len(scene.picture.links))
    motion = sum(each.travel + each.move for each in timings)
    interval = max(GIF_FRAME, 10 * round(motion * size / GIF_MOTION / 10))
    markups, pauses = [], []
    for step, (travel, move, rest) in enumerate(timings):
        root, times = still(scene, step, colour, with_sentence=True), range(interval, travel + move, interval)
        markups += [*(svg.markup(in_motion(root, scene, step, colour, time)) for time in times), svg.markup(root)]
        pauses += [interval] * len(times) + [rest + REST * bool(move)]
    pauses[-1] *= 2
    scale = min(
        1.5, max(GIF_WIDTH / float(root.attrib["width"]), LEGIBLE), (GIF_PIXELS / len(markups) / _area(root)) ** 0.5
    )
    return Job(markups, "gif", scale, pauses)


def _area(picture: Element) -> float:
    return float(picture.attrib["width"]) * float(picture.attrib["height"])
