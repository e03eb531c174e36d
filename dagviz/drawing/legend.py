"""The legend: a swatch and a few words for each mark that a scene uses."""

from collections.abc import Collection
from typing import NamedTuple
from xml.etree.ElementTree import Element

from dagviz.drawing.colours import FULL
from dagviz.drawing.map.sizes import MAP
from dagviz.drawing.svg import add
from dagviz.story.standing import ENFORCED, Standing

HEIGHT = 18
MAP_IN_WORDS = "One cell per term, wider if it scores high."
MARKS = {
    "known": "known annotation",
    "call": "most specific call",
    "edited": "you edited its score",
    "only": "only one predictor scores it",
    "differs": "the methods disagree on it",
}
GRAPH_KEYS = {
    "score": "score",
    "moved": "flat score",
    "is_a": "is a kind of",
    "part_of": "is part of",
    "other": "other relation",
    "fold": "hidden ancestors",
    "through": "farther ancestor",
    "violated": "child outscores parent",
    "enforced": "violation repaired",
    "up": "score passed up",
    "down": "limit passed down",
    "path": "path that sets a level",
    "block": "block, at its mean for now",
    "pooled": "pool, at its mean",
    "difference": "difference from the mean",
    "top": "best top part",
    "filled": "had no score",
    **MARKS,
}
MAP_KEYS = {
    "violated bar": "outscores a parent (taller is worse)",
    "enforced bar": "violation repaired",
    "dot": "drawn below",
}
_SCALES = {
    "score": "score 0 to 1",
    "change": f"lowered or raised (full colour at {FULL})",
    "disagreement": "lower or higher than the other methods",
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


def map_key(name: str) -> Key:
    swatch = Element("g", {"class": "cell"})
    add(swatch, "rect", "base", x=1, y=2, width=14, height=14)
    if name == "dot":
        add(swatch, "circle", "dot", cx=8, cy=9, r=MAP.dot)
    else:
        add(swatch, "rect", name, x=1, y=2 if name == "violated bar" else 10, width=14, height=6)
    return Key(swatch, 16, MAP_KEYS[name])


def map_keys_for(standing: Standing, with_graph: bool) -> list[str]:
    """Return the names of the map's keys that one step needs."""
    needed = standing.violations > 0, bool((standing.terms == ENFORCED).any()), with_graph
    return [name for name, is_needed in zip(MAP_KEYS, needed, strict=True) if is_needed]


def keys_for(used: Collection[str]) -> list[str]:
    """Return the names of the graph's keys that explain these relations, states and marks."""
    return [name for name in GRAPH_KEYS if name in used]


def graph_key(name: str) -> Key:
    swatch, width = Element("g", {"class": name if name in ("is_a", "part_of", "other", "through") else "key"}), 26
    if name in MARKS or name in ("up", "down"):
        place = "translate(9 12) scale(.72)" if name == "down" else "translate(9 9)"
        add(swatch, "use", href=f"#icon-{name}", transform=place)
        width = 18
    elif name in ("score", "moved", "filled"):
        term = add(swatch, "g", f"term {name}", transform="translate(7 9)")
        add(term, "circle", "flat" if name == "moved" else "marker", r=4.5)
        width = 14
    elif name in ("difference", "top"):
        term = add(swatch, "g", "term pooled searched" + " top" * (name == "top"))
        add(term, "rect", "halo", x=1, y=2, width=24, height=14, rx=3)
        add(term, "line", "difference", x1=4, x2=22, y1=9, y2=9)
    elif name == "fold":
        add(swatch, "rect", "strip", x=1, y=2, width=24, height=14, rx=3)
        add(swatch, "text", "count", "+5", x=13, y=13, text_anchor="middle")
    else:
        edge = add(swatch, "g", "edge" if swatch.get("class") == name else f"edge {name}")
        for style in ("glow", "line"):
            add(edge, "path", style, d="M4 9H22")
        if swatch.get("class") == name:
            add(edge, "path", "arrow", d="M18 5.6 26 9l-8 3.4z")
    return Key(swatch, width, GRAPH_KEYS[name])
