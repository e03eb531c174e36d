"""The legend: a swatch and a few words for each mark that a scene uses."""

from collections.abc import Collection
from typing import NamedTuple
from xml.etree.ElementTree import Element

from dagviz.drawing.colours import FULL
from dagviz.drawing.map.sizes import MAP
from dagviz.drawing.svg import ICONS, add

HEIGHT = 18
MAP_IN_WORDS = "Map: every term is a cell under its best-scoring parent. High scores and conflicts are wider."
MARKS = {
    "known": "known annotation",
    "call": "most specific call",
    "edited": "edited",
    "only": "only one predictor scores it",
    "differs": "results differ",
}
GRAPH_KEYS = {
    "is_a": "is_a",
    "part_of": "part_of",
    "other": "other relation",
    "fold": "folded ancestors",
    "through": "via folded ones",
    "violated": "violated",
    "created": "newly violated",
    "enforced": "enforced",
    "up": "carries a score",
    "path": "sets the level",
    "pooled": "pool or block, one per letter",
    "filled": "filled in",
    **MARKS,
}
_SCALES = {
    "score": "score 0 to 1",
    "change": f"change from flat, −{FULL} to +{FULL}",
    "disagreement": "below or above the panels’ mean",
}


class Key(NamedTuple):
    swatch: Element
    width: int
    words: str


def scale_key(colour: str) -> Key:
    swatch = Element("g", {"class": "term"})
    add(swatch, "rect", "base", x=1, y=3, width=50, height=12)
    for k in range(5):
        tint = k / 4 if colour == "score" else k / 2 - 1
        style = "shade below" if tint < 0 else "shade"
        add(swatch, "rect", style, x=1 + 10 * k, y=3, width=10, height=12, fill_opacity=f"{abs(tint)}")
    add(swatch, "rect", "frame", x=1, y=3, width=50, height=12)
    return Key(swatch, 52, _SCALES[colour])


def map_keys(with_graph: bool) -> list[Key]:
    words = {"violated": "outscores a parent, by the bar’s height", "enforced": "did so, now enforced"}
    keys = []
    for state, text in (words | {"dot": "in the graph"} if with_graph else words).items():
        swatch = Element("g", {"class": "cell"})
        add(swatch, "rect", "base", x=1, y=2, width=14, height=14)
        if state == "dot":
            add(swatch, "circle", "dot", cx=8, cy=9, r=MAP.dot)
        else:
            add(swatch, "rect", f"bar {state}", x=1, y=2 if state == "violated" else 10, width=14, height=6)
        keys.append(Key(swatch, 16, text))
    return keys


def keys_for(used: Collection[str]) -> list[str]:
    """Return the names of the graph's keys that explain these relations, states and marks."""
    return [name for name in GRAPH_KEYS if name in used or (name == "up" and "down" in used)]


def graph_key(name: str) -> Key:
    words = GRAPH_KEYS[name]
    swatch = Element("g", {"class": name if name in ("is_a", "part_of", "other", "through") else "key"})
    if name in ICONS:
        add(swatch, "use", href=f"#icon-{name}", x=9, y=9.5)
        return Key(swatch, 18, words)
    if name == "filled":
        add(add(swatch, "g", "term filled"), "rect", "frame", x=1, y=3, width=24, height=12, rx=3)
        return Key(swatch, 26, words)
    if name == "fold":
        add(swatch, "rect", "strip", x=1, y=2, width=24, height=14, rx=3)
        add(swatch, "text", "count", "+5", x=13, y=13, text_anchor="middle")
        return Key(swatch, 26, words)
    state = {"up": "up", "path": "path", "pooled": "pooled hue-0"}.get(name, "")
    edge = add(swatch, "g", f"edge {state}".strip())
    for style in ("glow", "line", "flow"):
        add(edge, "path", style, d="M22 9H4")
    add(edge, "path", "arrow", d="M21 5.6 29 9l-8 3.4z")
    return Key(swatch, 30, words)
