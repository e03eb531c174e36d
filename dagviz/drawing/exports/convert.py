"""SVG to PNG, GIF or PDF. Also a script, from stdin to stdout, so it imports nothing of dagviz."""

import io
import os
import subprocess
import sys
import threading
from collections.abc import Iterable, Sequence
from functools import cache
from pathlib import Path

FONTS = Path(__file__).parents[1] / "fonts"
PAUSE = 2000  # milliseconds on a frame
_turns = threading.Semaphore(2)  # a large PNG takes some hundred MB to make


def converted(markups: Sequence[str], kind: str, scale: float) -> bytes:
    """Convert SVG texts to one file. Each becomes a frame of a GIF or a page of a PDF, and a PNG takes the first."""
    import vl_convert

    _offer_the_font()
    if kind == "png":
        return vl_convert.svg_to_png(markups[0], scale)
    if kind == "gif":
        return _gif(vl_convert.svg_to_png(markup, scale) for markup in markups)
    return _pdf([vl_convert.svg_to_pdf(markup) for markup in markups])


def converted_apart(markups: Sequence[str], kind: str, scale: float) -> bytes:
    """Convert in another process. A server needs that, because the converter holds the GIL for as long as it works."""
    command = [sys.executable, "-P", __file__, kind, str(scale)]
    with _turns:
        return subprocess.run(command, input="\0".join(markups).encode(), stdout=subprocess.PIPE, check=True).stdout


def _gif(pictures: Iterable[bytes]) -> bytes:
    from PIL import Image

    # Without dithering, what stays the same from frame to frame packs to almost nothing.
    frames = [Image.open(io.BytesIO(each)).convert("RGB").quantize(255, Image.Quantize.FASTOCTREE) for each in pictures]
    pauses, file = [PAUSE] * (len(frames) - 1) + [2 * PAUSE], io.BytesIO()
    frames[0].save(file, "GIF", save_all=True, append_images=frames[1:], duration=pauses, loop=0)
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
    sys.stdout.buffer.write(converted(sys.stdin.buffer.read().decode().split("\0"), sys.argv[1], float(sys.argv[2])))
