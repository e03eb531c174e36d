"""Fitting a term's name, id and score into a box, by Arial's letter widths."""

import re
import unicodedata
from functools import lru_cache
from typing import NamedTuple

NAME_SIZE, ID_SIZE, LINE = 12.0, 9.0, 13.0
PADDING = 6.0
SCORE_WIDTH = 76.0  # "0.000 → 0.000"
_EMS = {
    0.23: "'ijl",
    0.28: " !,./:;I[\\]ft|",
    0.34: '()-r`{}"',
    0.50: "Jcksvxyz*^",
    0.56: "#$0123456789?L_abdeghnopqu",
    0.67: "&+<=>ABEFKPSTVXYZ~",
    0.78: "CDGHNOQRUw",
    0.95: "%@MWm",
}
_WIDTHS = {char: width for width, chars in _EMS.items() for char in chars}


class Shape(NamedTuple):
    name_width: float
    most_lines: int
    beside: bool  # id and score stand beside the name, not below it


# From narrow and tall to wide and low. The layout takes the one that lets the picture be largest.
SHAPES = (
    Shape(100, 4, False),
    Shape(132, 3, False),
    Shape(180, 3, False),
    Shape(125, 3, True),
    Shape(185, 2, True),
)


class Label(NamedTuple):
    lines: tuple[str, ...]
    id: str
    width: float
    height: float
    beside: bool


def text_width(text: str, size: float) -> float:
    return size * sum(
        _WIDTHS.get(char) or (1.0 if unicodedata.east_asian_width(char) in "WFA" else 0.67) for char in text
    )


def printable(text: str) -> str:
    """XML cannot hold control characters."""
    return text if text.isprintable() else "".join(char if char.isprintable() else " " for char in text)


def clipped(text: str, size: float, width: float) -> str:
    if text_width(text, size) <= width:
        return text
    text = text[: int(width)]
    while text and text_width(text + "…", size) > width:
        text = text[:-1]
    return text.rstrip() + "…"


def wrapped(text: str, size: float, width: float, most_lines: int) -> list[str]:
    """Break at spaces and after hyphens and the like, and inside a word only if it is too long by itself.

    >>> wrapped("receptor tyrosine kinase", 12, 100, 3)
    ['receptor tyrosine', 'kinase']
    """
    lines = [""]
    for word in re.findall(r"[^ /_-]*[ /_-]*", printable(text[:500])):
        for piece in [word] if text_width(word.rstrip(), size) <= width else word:
            if lines[-1] and text_width((lines[-1] + piece).rstrip(), size) > width:
                lines.append("")
            lines[-1] += piece
    lines[most_lines - 1 :] = [clipped("".join(lines[most_lines - 1 :]).strip(), size, width)]
    return [line.strip() for line in lines if line.strip()]


@lru_cache(maxsize=8192)
def label(name: str, term: str, shape: Shape) -> Label:
    """A term without a name is called by its id, once."""
    short_id = clipped(printable(term), ID_SIZE, SCORE_WIDTH) if name != term else ""
    footer = SCORE_WIDTH + text_width(short_id, ID_SIZE) + 3
    room = shape.name_width if shape.beside else max(shape.name_width, footer)
    lines = tuple(wrapped(name, NAME_SIZE, room, shape.most_lines))
    name_width = max((text_width(line, NAME_SIZE) for line in lines), default=0)
    if shape.beside:
        return Label(
            lines, short_id, name_width + SCORE_WIDTH + 2 * PADDING + 4, LINE * max(2, len(lines)) + 6, True
        )
    return Label(lines, short_id, max(name_width, footer) + 2 * PADDING, LINE * (len(lines) + 1) + 9, False)
