"""One step of the map as SVG elements, for a still picture. web/player/paint.js draws it on a canvas."""

import re
from collections.abc import Sequence
from typing import Any
from xml.etree.ElementTree import Element

import numpy as np

from dagviz.drawing.map.icicle import Icicle
from dagviz.drawing.map.sizes import COMMON_START, MAP
from dagviz.drawing.svg import add
from dagviz.drawing.text import text_width
from dagviz.model.arrays import Floats
from dagviz.story.standing import ENFORCED, NOTABLE, RULES, Standing
from dagviz.story.trace import Case

ROW = 22.0  # in the browser, the rows share the room that there is


def map_height(icicle: Icicle) -> float:
    return ROW * len(icicle.levels)


def map_element(
    case: Case,
    icicle: Icicle,
    width: float,
    scores: Floats,
    tints: Floats,
    standing: Standing,
    band: tuple[int, int] | None,
    drawn: Sequence[int],
) -> Element:
    """`band` holds the levels at work, and `drawn` the terms that the graph shows too."""
    root = Element("g", {"class": "icicle", "font-size": str(MAP.font)})
    for k, level in enumerate(icicle.levels):
        row = add(root, "g", "band active" if band and band[0] <= level <= band[1] else "band")
        add(row, "rect", x=0, y=k * ROW - 1, width=width + 4, height=ROW)
        add(row, "text", text=f"level {level}", x=6, y=k * ROW + 14)

    lefts, widths = MAP.gutter + icicle.left * (width - MAP.gutter), icicle.width * (width - MAP.gutter)
    widths -= widths > MAP.seam
    places = np.column_stack([lefts, (icicle.level - icicle.levels[0]) * ROW, widths]).tolist()
    cells, slivers, bars, names = (add(root, "g") for _ in range(4))
    written = {""}  # no two cells get the same label
    for node, (x, y, wide) in enumerate(places):
        about = {"data_score": repr(float(scores[node])), "data_state": RULES[standing.terms[node]]}
        cell = add(cells, "g", "cell", data_term=case.ids[node], **about)
        add(cell, "title", text=case.names[node])
        shape = {"x": f"{x:.2f}", "y": y, "width": f"{wide:.3g}" if wide < 100 else wide, "height": ROW - 2}
        _add_fill(cell, shape, tints[node])
        if wide >= MAP.named:
            name = cell_name(case.names[node], wide - 2 * MAP.padding - (MAP.dotRoom if node in drawn else 0))
            if name not in written:
                add(names, "text", "cell-name", name, x=x + MAP.padding, y=y + 14)
                written.add(name)
    # Many cells share a pixel, which shows the deepest colour among them.
    thin = ((places[node], tints[node]) for node in np.argsort(np.abs(tints), kind="stable").tolist())
    for (x, y), tint in {(int(x + wide / 2), y): tint for (x, y, wide), tint in thin if wide < 1}.items():
        _add_fill(add(slivers, "g", "sliver"), {"x": x, "y": y, "width": 1, "height": ROW - 2}, tint)
    for node in np.argsort(standing.gap, kind="stable").tolist():
        if standing.terms[node]:
            x, y, wide = places[node]
            _add_bar(bars, x, y, wide, float(standing.gap[node]), standing.terms[node] == ENFORCED)
    for x, y, wide in (places[node] for node in drawn):
        add(names, "circle", "dot", cx=x + wide - min(wide / 2, MAP.dotInset), cy=y + ROW / 2 - 1, r=MAP.dot)
    return root


def cell_name(name: str, width: float) -> str:
    """Shorten a name to the whole words that fit in a cell. There may be none.

    >>> [cell_name(name, 60) for name in ("regulation of cellular growth", "tissue development", "differentiation")]
    ['…growth', 'tissue…', '']
    """
    if text_width(name, MAP.font) <= width:
        return name
    words = re.sub(COMMON_START, "…", name, count=1).split(" ")
    starts = (" ".join(words[:count]) + "…" * (count < len(words)) for count in range(len(words), 0, -1))
    return next((text for text in starts if text_width(text, MAP.font) <= width and re.search(r"\w{3}", text)), "")


def _add_fill(cell: Element, shape: dict[str, Any], tint: float) -> None:
    add(cell, "rect", "base", **shape)
    add(cell, "rect", "shade below" if tint < 0 else "shade", **shape, fill_opacity=f"{abs(tint):.3f}")


def _add_bar(bars: Element, x: float, y: float, width: float, gap: float, enforced: bool) -> None:
    """Draw a violation's bar at the top of its cell, or at the bottom once it is repaired, so that colour is not the
    only sign.
    """
    height = gap * (ROW - 2)
    if gap > NOTABLE:
        width, height = max(width, MAP.barWidth), max(height, MAP.barHeight)
    top = y + ROW - 2 - height if enforced else y
    size = {"x": f"{x:.2f}", "y": f"{top:.2f}", "width": f"{width:.2f}", "height": f"{height:.2f}"}
    add(bars, "rect", "bar enforced" if enforced else "bar violated", **size)
