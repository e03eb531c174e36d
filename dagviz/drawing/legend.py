"""The legend: a swatch and a few words for each mark that a scene uses."""

from typing import NamedTuple
from xml.etree.ElementTree import Element

from dagviz.drawing.colours import FULL
from dagviz.drawing.map.sizes import MAP
from dagviz.drawing.svg import add

HEIGHT = 18
MAP_IN_WORDS = "One cell per term, wider if it scores high."
MARKS = {
    "known": "known annotation",
    "call": "most specific call",
    "edited": "you edited its score",
    "only": "only one predictor scores it",
    "differs": "the methods disagree on it",
}
# In the legend's order: what the fill shows, the map's marks, and the graph's.
KEYS = {
    "fill score": "score 0 to 1",
    "fill change": f"lowered or raised (full colour at {FULL})",
    "fill disagreement": "lower or higher than the other methods",
    "violated bar": "outscores a parent (taller is worse)",
    "enforced bar": "violation repaired",
    "dot": "drawn below",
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
    "down": "score passed down",
    "path": "path that sets a level",
    "block": "block, at its mean for now",
    "pooled": "pool, at its mean",
    "difference": "difference from the mean",
    "top": "best top part",
    "filled": "had no score",
    **MARKS,
}


class Key(NamedTuple):
    swatch: Element
    width: int
    words: str


def _fill_swatch(colour: str) -> Element:
    swatch = Element("g", {"class": "term"})
    add(swatch, "rect", "base", x=1, y=3, width=50, height=12)
    for k in range(5):
        tint = k / 4 if colour == "score" else k / 2 - 1
        style = "shade below" if tint < 0 else "shade"
        add(swatch, "rect", style, x=1 + 10 * k, y=3, width=10, height=12, fill_opacity=f"{abs(tint)}")
    add(swatch, "rect", "frame", x=1, y=3, width=50, height=12)
    return swatch


def legend_key(name: str) -> Key:
    if name.startswith("fill "):
        return Key(_fill_swatch(name.removeprefix("fill ")), 52, KEYS[name])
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
    elif name in ("violated bar", "enforced bar", "dot"):
        add(add(swatch, "g", "cell"), "rect", "base", x=1, y=2, width=14, height=14)
        if name == "dot":
            add(swatch, "circle", "dot", cx=8, cy=9, r=MAP.dot)
        else:
            add(swatch, "rect", name, x=1, y=2 if name == "violated bar" else 10, width=14, height=6)
        width = 16
    elif name == "fold":
        add(swatch, "rect", "strip", x=1, y=2, width=24, height=14, rx=3)
        add(swatch, "text", "count", "+5", x=13, y=13, text_anchor="middle")
    else:
        edge = add(swatch, "g", "edge" if swatch.get("class") == name else f"edge {name}")
        for style in ("glow", "line"):
            add(edge, "path", style, d="M4 9H22")
        if swatch.get("class") == name:
            add(edge, "path", "arrow", d="M18 5.6 26 9l-8 3.4z")
    return Key(swatch, width, KEYS[name])
