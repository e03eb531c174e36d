"""The whole animation as one HTML file that needs no network."""

import base64
import gzip
import html
from collections.abc import Callable, Mapping
from dataclasses import replace

import numpy as np

from dagviz.drawing.graph.fit import fitted
from dagviz.drawing.graph.focus import COMPACT_UP_TO
from dagviz.drawing.graph.picture import Picture, unfolded
from dagviz.drawing.player.data import Data, as_json, digest, scene_index
from dagviz.drawing.player.explanations import explanations_data
from dagviz.drawing.scene import Scene
from dagviz.drawing.text import font_faces
from dagviz.web.files import PLAYER_STYLES, import_map, sources

EXPLAINED = 4000  # explanations in a page with a map. With more terms than that, those that change most have them.
PHONE, PHONE_WINDOW = (350, 330), 500  # the room for a picture there, and the width that its window is below
UNFOLDED_EDGES = 900  # in all the pictures that a page has for opening one picture's folds


class PackedParts:
    """The parts that a page carries, each once however many of its scenes name it."""

    def __init__(self) -> None:
        self.by_name: dict[str, object] = {}
        self._names: dict[str, str] = {}

    def keep(self, made_from: str, make: Callable[[], object]) -> str:
        if made_from not in self._names:
            self._names[made_from] = self.add(make())
        return self._names[made_from]

    def add(self, data: object) -> str:
        name = digest(content := as_json(data))
        if isinstance(data, dict) and "ids" in data:
            self.by_name[name] = data  # the terms stay readable, so that a search of one's files finds the page
        elif name not in self.by_name:
            self.by_name[name] = base64.b64encode(gzip.compress(content, 6, mtime=0)).decode()
        return name


def page(
    scene: Scene,
    step: int = 0,
    colour: str | None = None,
    narrower: Mapping[int, Picture] = {},
    explained: int = EXPLAINED,
) -> str:
    """Each of the `narrower` pictures is for windows below a width, from the widest down."""
    parts, scene = PackedParts(), replace(scene, sliders=False)  # the page cannot compute
    options = {"step": step, "colour": colour, "captioned": True, "legible": bool(narrower), "grows": not narrower}
    options |= {"term": scene.case.ids[scene.selected]} if scene.selected is not None else {}
    data = {"scene": self_contained(scene, parts, narrower, explained), "parts": parts.by_name, "options": options}
    title = f"{scene.title}: {' · '.join(trace.name for trace in scene.traces)}"
    return document(title, "<main></main>", "player/alone.js", data, "body { padding: 8px 12px; }")


def _as_script(data: object) -> str:
    """Return JSON for a script element. Each "<" is escaped, so that no name can close the element."""
    return as_json(data).decode().replace("<", "\\u003c")


def document(title: str, body: str, module: str, data: object, styles: str) -> str:
    """Return a page that calls the default export of `module` with `data`."""
    return f"""<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy"
  content="default-src 'none'; style-src 'unsafe-inline'; script-src 'unsafe-inline' data:; font-src data:;
    img-src data:; worker-src 'self'">
<link rel="icon" href="data:,">
<title>{html.escape(title)}</title>
<style>
:root {{ color-scheme: light dark; }}
body {{ margin: 0; background: var(--paper); }}
{font_faces()}
{"".join(sources()[name] for name in PLAYER_STYLES)}{styles}</style>
<script type="importmap">{_as_script(import_map(module))}</script>
</head>
<body class="picture">
{body}
<script type="module">
import start from "dagviz/{module}";
start({_as_script(data)});
</script>
</body>
</html>
"""


def self_contained(
    scene: Scene, parts: PackedParts, narrower: Mapping[int, Picture] = {}, most: int = EXPLAINED, narrow: bool = True
) -> Data:
    """With no Python to ask, the page brings every picture that it may need.

    That is each one in both layouts, and with each of its folds opened, and perhaps a `narrow` scale for a phone.
    """
    versions, widths = [_in_both_layouts(scene, each) for each in (scene.picture, *narrower.values())], [*narrower]
    if narrow and 0 < len(scene.picture.boxes) <= COMPACT_UP_TO:
        phone = scene.picture.on_scale(len(scene.traces), (PHONE[0] / len(scene.traces), PHONE[1]))
        versions.append({"scale": phone, "graph": versions[-1]["graph"]})
        widths.append(PHONE_WINDOW)
    opened = {picture: _unfolded_pictures(scene, picture) for each in versions for picture in each.values()}
    every = [*opened, *(picture for each in opened.values() for picture in each.values())]
    explained = {*scene.explained, *_changing_most(scene, most), *(node for picture in every for node in picture.nodes)}
    reach = int(scene.traces[0].level[scene.picture.nodes].max(initial=scene.reach))

    def index(picture: Picture) -> str:
        return parts.add(scene_index(replace(scene, picture=picture, reach=reach), parts.keep))

    def saved(layout: str, picture: Picture, width: int) -> Data:
        folds = {term: index(one) for term, one in opened[picture].items()}
        return {"layout": layout, "from": width, "index": index(picture), "unfolded": folds}

    pictures = [[saved(*x, width) for x in each.items()] for each, width in zip(versions, [*widths, 0], strict=True)]
    return {"explanations": parts.add(explanations_data(scene, explained)), "pictures": pictures}


def _in_both_layouts(scene: Scene, picture: Picture) -> dict[str, Picture]:
    """Return a picture and then its counterpart, by the names of their layouts."""
    if not picture.scale:
        return {"graph": picture, "scale": picture.on_scale(len(scene.traces))} if picture.boxes else {"graph": picture}
    if not scene.request:
        return {"scale": picture, "graph": replace(picture, scale=None)}
    request = replace(scene.request, layout="graph", canvas=picture.canvas)
    return {"scale": picture, "graph": fitted(scene.case, request, scene.traces)}


def _unfolded_pictures(scene: Scene, picture: Picture) -> dict[str, Picture]:
    """Return a picture for each fold that can be clicked, by its term.

    Many terms or edges are slow to draw, so then all folds open at once, under "".
    """
    folded = {box.term: box.node for box in picture.boxes if box.fold}
    edges = sum(len(box.fold.edges) + len(picture.links) for box in picture.boxes if box.fold)
    if folded and (len(picture.boxes) > COMPACT_UP_TO or edges > UNFOLDED_EDGES):
        return {"": unfolded(scene.case, picture, folded.values())}
    return {term: unfolded(scene.case, picture, [node]) for term, node in folded.items()}


def _changing_most(scene: Scene, count: int) -> list[int]:
    change = np.max([np.abs(trace.final - trace.flat) for trace in scene.traces], axis=0)
    nodes: list[int] = np.argsort(-change, kind="stable")[: count // len(scene.traces)].tolist()
    return nodes if scene.icicle else []
