"""SVG to PNG, GIF or PDF. Also a script, from stdin to stdout."""

import io
import json
import os
import re
import subprocess
import sys
import threading
from collections.abc import Callable, Iterable, Sequence
from functools import cache
from pathlib import Path
from typing import NamedTuple

from dagviz.model.errors import Finding, warn

FONTS = Path(__file__).parents[1] / "fonts"
UNASSIGNED = "\u0378"  # no font has this character
_turns = threading.Semaphore(2)  # a large PNG takes some hundred MB to make


class Job(NamedTuple):
    markups: Sequence[str]  # SVG. Each becomes a frame of a GIF or a page of a PDF, and a PNG takes the first.
    kind: str
    scale: float = 1
    pauses: Sequence[int] = ()  # milliseconds on each frame of a GIF


Converter = Callable[[Job], bytes]


def converted(job: Job) -> bytes:
    import vl_convert

    _offer_the_font()
    markups = _drawable(job.markups, job.kind)
    if job.kind == "png":
        return vl_convert.svg_to_png(markups[0], job.scale)
    if job.kind == "gif":
        return _gif((vl_convert.svg_to_png(markup, job.scale) for markup in markups[::-1]), job.pauses)
    return _pdf([vl_convert.svg_to_pdf(markup) for markup in markups])


def converted_apart(job: Job) -> bytes:
    """Convert in another process. A server needs that, because the converter holds the GIL for as long as it works."""
    command = [sys.executable, "-P", "-W", "ignore", __file__]
    environment = os.environ | {"PYTHONPATH": os.pathsep.join(sys.path)}
    with _turns:
        sent = json.dumps(job).encode()
        return subprocess.run(command, input=sent, stdout=subprocess.PIPE, check=True, env=environment).stdout


def _drawable(markups: Sequence[str], kind: str) -> Sequence[str]:
    """Replace the characters that cannot be drawn with "?". A line in the picture and a warning both say so."""
    texts = (text for markup in markups for text in re.findall(r"<text\b[^>]*>([^<]*)", markup))
    lacking = sorted(char for char in set().union(*texts) if not char.isascii() and not _can_draw(char, kind))
    if not lacking:
        return markups
    codes = ", ".join(f"U+{ord(char):04X}" for char in lacking[:3]) + (", …" if len(lacking) > 3 else "")
    cause = f"No font on this machine can draw some characters in a {kind.upper()} ({codes}), so they appear as “?”."
    warn([Finding("undrawn", "warning", f"{cause} Install a font that has them, or save an .svg or .html file.")])
    note = f'<text x="4" y="10" style="font-size: 8px">{cause}</text></svg>'
    marks = dict.fromkeys(map(ord, lacking), "?")
    return [markup.translate(marks).removesuffix("</svg>") + note for markup in markups]


def _can_draw(char: str, kind: str) -> bool:
    """The converter does not say which characters it lacks, so each is tried alone."""
    import vl_convert

    sample = '<svg xmlns="http://www.w3.org/2000/svg" width="30" height="30"><text y="20" font-family="dagviz Sans">{}'
    own, unknown = (f"{sample.format(each)}</text></svg>" for each in (char, UNASSIGNED))
    try:
        if kind == "pdf":
            vl_convert.svg_to_pdf(own)
    except RuntimeError:  # it cannot put a font of coloured bitmaps, such as one of emoji, into a PDF
        return False
    return vl_convert.svg_to_png(own) != vl_convert.svg_to_png(unknown)


def _gif(last_to_first: Iterable[bytes], pauses: Sequence[int]) -> bytes:
    """Where a frame is transparent, it is like the one after it."""
    from PIL import Image

    whole, frames = None, list[Image.Image]()
    for picture in last_to_first:
        layer = Image.open(io.BytesIO(picture)).convert("RGBA")
        whole = Image.alpha_composite(whole, layer) if whole else layer
        # Without dithering, what stays the same from frame to frame packs to almost nothing.
        frames.insert(0, whole.convert("RGB").quantize(255, Image.Quantize.FASTOCTREE))
    file = io.BytesIO()
    frames[0].save(file, "GIF", save_all=True, append_images=frames[1:], duration=list(pauses), loop=0)
    return file.getvalue()


def _pdf(pages: Sequence[bytes]) -> bytes:
    if len(pages) == 1:
        return pages[0]
    from pypdf import PdfWriter

    writer, file = PdfWriter(), io.BytesIO()
    for page in pages:
        writer.append(io.BytesIO(page))
    writer.write(file)
    return file.getvalue()


@cache
def _offer_the_font() -> None:
    import vl_convert

    vl_convert.register_font_directory(str(FONTS))


if __name__ == "__main__":
    getattr(os, "nice", int)(10)  # Windows has none
    sys.stdout.buffer.write(converted(Job(*json.load(sys.stdin.buffer))))
