"""Cut the shipped font from Arimo: python -m docs.fonts FOLDER

FOLDER holds Arimo-Regular.ttf, -Bold.ttf and -Italic.ttf, as Debian's fonts-croscore does.
"""

import json
import sys
from pathlib import Path

from fontTools import subset
from fontTools.ttLib import TTFont

from dagviz.drawing.text import FAMILY, FONTS

# Latin, Greek, Cyrillic, punctuation, arrows and the signs of the formulas.
LETTERS = "20-17f,218-21b,384-3ce,400-45f,2010-2026,2032-2033,2190-2193,2212,2248,2260,2264-2265"
STYLES = {"Regular": LETTERS, "Bold": LETTERS, "Italic": "20,2d-39,65,2191-2193"}  # only scores are ever italic


def cut(source: Path, style: str) -> None:
    font = TTFont(source / f"Arimo-{style}.ttf", recalcTimestamp=False)
    # Without kerning, a text is exactly as wide as its letters.
    cutter = subset.Subsetter(subset.Options(layout_features=[], hinting=False, name_IDs=[0, 1, 2, 4, 5, 6, 13, 14]))
    cutter.populate(unicodes=subset.parse_unicodes(STYLES[style]))
    cutter.subset(font)
    font["hmtx"][".notdef"] = font["head"].unitsPerEm, 0  # as dagviz measures a letter that the font lacks
    names = {1: FAMILY, 4: f"{FAMILY} {style}", 6: f"{FAMILY.replace(' ', '')}-{style}"}
    for record in font["name"].names:
        record.string = names.get(record.nameID, record.string)
    font.save(FONTS / f"{style.lower()}.ttf")
    font.flavor = "woff2"
    font.save(FONTS / f"{style.lower()}.woff2")


def write_widths() -> None:
    fonts = {face: TTFont(FONTS / f"{face}.ttf") for face in ("regular", "bold")}
    widths = {
        face: {chr(code): font["hmtx"][glyph][0] for code, glyph in font.getBestCmap().items()}
        for face, font in fonts.items()
    }
    (FONTS / "widths.json").write_text(json.dumps(widths, ensure_ascii=False) + "\n", encoding="utf-8")


if __name__ == "__main__":
    for each in STYLES:
        cut(Path(sys.argv[1]), each)
    write_widths()
