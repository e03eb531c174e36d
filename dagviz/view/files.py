"""Files that a tab offers for download."""

import re
from collections.abc import Callable, Iterable, Mapping
from dataclasses import replace
from typing import NamedTuple

from dagviz.drawing.exports.convert import converted_apart
from dagviz.drawing.exports.files import ALL, MEDIA_TYPES, exported
from dagviz.drawing.scene import Scene
from dagviz.model.errors import DagvizError, quoted


class Download(NamedTuple):
    name: str
    content: Callable[[], Iterable[bytes]]  # made only when it is asked for, piece by piece
    media_type: str = "text/tab-separated-values"
    held: int = 0  # the bytes that `content` keeps in memory, for as long as the file is on offer


def whole_file(name: str, make: Callable[[], bytes], media_type: str) -> Download:
    return Download(name, lambda: [make()], media_type)


def file_name(*parts: str) -> str:
    return re.sub(r"[^\w.=-]+", "_", "-".join(parts)).strip("._-")[:120] or "dagviz"


def picture_file(scene: Scene, asked: Mapping[str, str]) -> Download:
    """Return the download that the player's Save menu asks for, given its kind of file, step and colour."""
    kind, colour, step = asked.get("kind", ""), asked.get("colour"), asked.get("step", "")
    whole = kind in ("html", "gif") or (kind, step) == ("pdf", ALL)
    if kind not in MEDIA_TYPES:
        raise DagvizError(f"kind must be one of {quoted(list(MEDIA_TYPES))}.")
    if colour not in scene.colours:
        raise DagvizError(f"colour must be one of {quoted(scene.colours)}.")
    if not (whole and step == ALL) and step not in map(str, range(len(scene.moments))):
        raise DagvizError(f"step must be a whole number from 0 to {len(scene.moments) - 1}.")
    methods = (trace.name if trace.result else trace.variant.method for trace in scene.traces)
    name = file_name(scene.case.target, *methods, *([f"step{step}"] if not whole else []))
    which = ALL if step == ALL or kind == "gif" else int(step)
    if kind == "html" and (node := scene.case.nodes.get(asked.get("term", ""))) is not None:
        scene = replace(scene, selected=node, explained=[node])
    return Download(
        f"{name}.{kind}", lambda: [exported(scene, kind, which, colour, converted_apart)], MEDIA_TYPES[kind]
    )
