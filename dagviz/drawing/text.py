"""The font that ships with dagviz, and measuring text in it. Pictures so come out alike on every machine."""

import base64
import json
import re
from functools import cache
from pathlib import Path

from dagviz.model.caches import clearable_cache

FAMILY = "dagviz Sans"
FONTS = Path(__file__).with_name("fonts")
LEFT_TO_RIGHT = "\u200e"  # a mark that takes no room
_EM = 2048  # the font's own unit, at which no width is rounded
_FACES = {"regular": "", "bold": "font-weight: bold;", "italic": "font-style: italic;"}


def web_fonts() -> dict[str, bytes]:
    return {f"{face}.woff2": (FONTS / f"{face}.woff2").read_bytes() for face in _FACES}


@cache
def font_faces(folder: str | None = None) -> str:
    """Return the font as CSS. It holds the files too, unless they are served from the address of a `folder`."""
    addresses = (
        f"{folder}/{name}" if folder else f"data:font/woff2;base64,{base64.b64encode(content).decode()}"
        for name, content in web_fonts().items()
    )
    return "".join(
        f'@font-face {{ font-family: "{FAMILY}"; {style} src: url({address}); }}'
        for style, address in zip(_FACES.values(), addresses, strict=True)
    )


@cache
def _widths() -> dict[str, dict[str, int]]:
    """Return each character's width in the font's units, by face. docs/fonts.py writes the table."""
    widths: dict[str, dict[str, int]] = json.loads((FONTS / "widths.json").read_bytes())
    return widths


def _ems(char: str, bold: bool) -> float:
    """A character that the font lacks comes from another font, and is measured as the widest are: one em."""
    return 0 if char == LEFT_TO_RIGHT else _widths()["bold" if bold else "regular"].get(char, _EM) / _EM


@clearable_cache(16384)
def text_width(text: str, size: float, bold: bool = False) -> float:
    """Return a text's width in pixels. The font has Arial's widths, in which a digit takes 0.556 of the size.

    >>> round(text_width("2014", 10), 1)
    22.2
    """
    return size * sum(_ems(char, bold) for char in text)


def printable(text: str) -> str:
    """Replace control characters, which XML cannot hold, with spaces."""
    return (
        text
        if text.isprintable()
        else "".join(char if char.isprintable() or char == LEFT_TO_RIGHT else " " for char in text)
    )


def clipped(text: str, size: float, width: float) -> str:
    if text_width(text, size) <= width:
        return text
    room, end = width / size - _ems("…", False), 0
    while (room := room - _ems(text[end], False)) >= 0:
        end += 1
    return text[:end].rstrip() + "…"


def words(text: str, most_lines: int = 3) -> list[str]:
    """Split as much of a text as this many lines could hold."""
    return re.findall(r"[^ /_-]*[ /_-]*", printable(text[: 200 * most_lines]))


def wrapped(text: str, size: float, width: float, most_lines: int) -> list[str]:
    """Break at spaces and after hyphens and the like, and inside a word only if it is too long by itself.

    >>> wrapped("receptor tyrosine kinase", 12, 100, 3)
    ['receptor tyrosine', 'kinase']
    """
    lines = [""]
    for word in words(text, most_lines):
        for piece in [word] if text_width(word.rstrip(), size) <= width else word:
            if lines[-1] and text_width((lines[-1] + piece).rstrip(), size) > width:
                lines.append("")
            lines[-1] += piece
    lines[most_lines - 1 :] = [clipped("".join(lines[most_lines - 1 :]).strip(), size, width)]
    return [line.strip() for line in lines if line.strip()]
