"""The whole animation as one HTML file that needs no network."""

import base64
import gzip
import html
import json
from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from dagviz.drawing.graph.focus import COMPACT_UP_TO
from dagviz.drawing.graph.picture import Picture, unfolded
from dagviz.drawing.player.data import Data, picture_data, scene_data
from dagviz.drawing.scene import Scene
from dagviz.drawing.text import font_faces
from dagviz.web import files as assets

EXPLAINED = 4000  # explanations in a page with a map. With more terms than that, those that change most have them.


def page(
    scene: Scene, step: int = 0, colour: str | None = None, smaller: Sequence[Picture] = (), explained: int = EXPLAINED
) -> str:
    """The player takes the first of the scene's picture and the `smaller` ones that is readable in its window."""
    options = {"step": step, "colour": colour, "alone": True, "captioned": True, "legible": bool(smaller)}
    data = as_script({"scene": self_contained(scene, smaller, explained), **options})
    script = f'{assets.script("alone")}\nstandAlone(document.querySelector("main"), {data});'
    title = f"{scene.title}: {' · '.join(trace.name for trace in scene.traces)}"
    return document(title, "<main></main>", script, "body { padding: 8px 12px; }")


def as_script(data: object) -> str:
    """Each "<" is escaped, so that no name can close the script element."""
    return json.dumps(data, separators=(",", ":")).replace("<", "\\u003c")


def packed(data: object) -> str:
    """alone.js unpacks it."""
    return base64.b64encode(gzip.compress(json.dumps(data).encode(), 6, mtime=0)).decode()


def document(title: str, body: str, script: str, styles: str) -> str:
    return f"""<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy"
  content="default-src 'none'; style-src 'unsafe-inline'; script-src 'unsafe-inline'; font-src data:">
<title>{html.escape(title)}</title>
<style>
:root {{ color-scheme: light dark; }}
body {{ margin: 0; background: light-dark(#ffffff, #10151c); }}
{font_faces()}
{assets.styles()}{styles}</style>
</head>
<body>
{body}
<script type="module">
{script}
</script>
</body>
</html>
"""


def self_contained(scene: Scene, smaller: Sequence[Picture] = (), most: int = EXPLAINED) -> Data:
    """With no Python to ask, the page brings every picture that it may need: each with each of its folds opened."""
    pictures = [scene.picture, *smaller]
    opened = [_opened(scene, picture) for picture in pictures]
    every = [*pictures, *(picture for each in opened for picture in each.values())]
    explained = {*scene.explained, *_changing_most(scene, most), *(node for picture in every for node in picture.nodes)}
    data = scene_data(replace(scene, explained=explained))
    reach = int(scene.traces[0].level[scene.picture.nodes].max(initial=scene.reach))

    def instead(picture: Picture) -> str | None:
        """What differs from the first picture. There can be dozens, mostly alike, so each is packed."""
        if picture is scene.picture:
            return None
        other = picture_data(replace(scene, picture=picture, reach=reach))
        return packed({name: part for name, part in other.items() if part != data[name]})

    data["pictures"] = [
        {
            "size": picture.size,
            "parts": instead(picture),
            "unfolded": {term: instead(one) for term, one in each.items()},
        }
        for picture, each in zip(pictures, opened, strict=True)
    ]
    return data


def _opened(scene: Scene, picture: Picture) -> dict[str, Picture]:
    """By the term whose fold is clicked. Large pictures are slow to lay out, so theirs all open at once, under ""."""
    folded = {box.term: box.node for box in picture.boxes if box.fold}
    if folded and len(picture.boxes) > COMPACT_UP_TO:
        return {"": unfolded(scene.case, picture, folded.values())}
    return {term: unfolded(scene.case, picture, [node]) for term, node in folded.items()}


def _changing_most(scene: Scene, count: int) -> list[int]:
    change = np.max([np.abs(trace.final - trace.flat) for trace in scene.traces], axis=0)
    nodes: list[int] = np.argsort(-change, kind="stable")[: count // len(scene.traces)].tolist()
    return nodes if scene.icicle else []
