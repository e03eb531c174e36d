"""What `dagviz.animate` returns."""

import html
import os
from dataclasses import replace
from pathlib import Path

import numpy as np

from dagviz.drawing.exports.files import exported
from dagviz.drawing.exports.page import page
from dagviz.drawing.graph.boxes import LEGIBLE
from dagviz.drawing.graph.fit import fitted
from dagviz.drawing.graph.picture import Picture
from dagviz.drawing.scene import Scene
from dagviz.drawing.staging import room_for
from dagviz.formats.output.atomic import atomic_file
from dagviz.model.errors import plural
from dagviz.model.scores import Scores
from dagviz.story.trace import Case

# By a notebook's least width: the room that it leaves for one graph, and for several together.
NOTEBOOK_ROOMS = {1080: ((720, 530), (1060, 340)), 880: ((520, 490), (860, 300)), 0: ((380, 330), (620, 280))}
EXPLAINED_IN_NOTEBOOK = 400  # the output is stored in the notebook, so it should be small


class Animation:
    """The passes on one target's graph. It shows as the player in a notebook."""

    def __init__(self, scene: Scene, first_step: int = 0, height: int = 720) -> None:
        self._scene, self._first_step, self._height = scene, first_step, height

    def __len__(self) -> int:
        return len(self._scene.moments)

    def __repr__(self) -> str:
        names = ", ".join(trace.name for trace in self._scene.traces)
        return f"<Animation of {names} on {self._scene.title}: {plural(len(self), 'step')}>"

    def _repr_html_(self) -> str:
        # A frame of its own keeps the notebook's styles and keys apart from the player's.
        frame = f'title="dagviz player" style="width: 100%; height: {self._height}px; border: 0" allowfullscreen'
        first, *narrower = _pictures(self._scene)
        scene = replace(self._scene, picture=first)
        content = page(
            scene, self._first_step, None, dict(zip(NOTEBOOK_ROOMS, narrower, strict=False)), EXPLAINED_IN_NOTEBOOK
        )
        return f'<iframe {frame} srcdoc="{html.escape(content)}"></iframe>'

    def save(self, path: str | os.PathLike[str], step: int | str | None = None, title: str | None = None) -> None:
        """Write the whole animation (.html, .gif), or one step of it (.svg, .png, .pdf), by default the last.

        With `step="all"`, a .pdf holds a 16:9 slide for each step, and `title` heads each of them.
        """
        kind = Path(path).suffix.lstrip(".").lower()
        content = exported(self._scene, kind, self._first_step if (kind, step) == ("html", None) else step, title=title)
        with atomic_file(path) as file:
            file.write(content)


def _pictures(scene: Scene) -> list[Picture]:
    """Unless a size was asked for, a narrow notebook gets fewer terms rather than smaller ones."""
    pictures, panels, request = [scene.picture], len(scene.traces), scene.request
    if not (request and request.trim and scene.picture.boxes):
        return pictures
    for width, height in (rooms[panels > 1] for rooms in NOTEBOOK_ROOMS.values()):
        room = room_for(scene.case, panels, scene.view, (width / panels, height))
        is_readable = replace(pictures[-1], canvas=room).zoom >= LEGIBLE
        pictures.append(
            pictures[-1] if is_readable else fitted(scene.case, replace(request, canvas=room), scene.traces)
        )
    return pictures[1:]


def known_nodes(case: Case, labels: Scores | None, row: int) -> tuple[int, ...]:
    """Return the nodes that the annotations hold. `labels` has the rows of the scores that the case was taken from."""
    if labels is None:
        return ()
    terms = labels.terms[labels.start[row] : labels.start[row + 1]]
    return tuple(np.flatnonzero(np.isin(case.graph.terms, terms)).tolist())
