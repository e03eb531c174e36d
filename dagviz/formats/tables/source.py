"""From a path or an open file to text: unpack it, size it, decode it."""

import codecs
import gzip
import io
import lzma
import os
import re
import zipfile
import zlib
from collections.abc import Callable, Iterator, Sequence
from contextlib import AbstractContextManager, contextmanager, suppress
from dataclasses import dataclass
from functools import cached_property, partial
from pathlib import Path, PurePath
from typing import IO, Any, TypeAlias

import numpy as np
import pyarrow as pa
import xz

from dagviz.model.errors import DagvizError, Question, SuggestedFix, quoted, shorten
from dagviz.model.limits import check_limit, declare

Progress: TypeAlias = Callable[[float], object]
Opener: TypeAlias = Callable[[], AbstractContextManager[IO[bytes]]]

HEAD_SIZE, BLOCK_SIZE = 2**18, 2**22
KEPT_IN_MEMORY = 2**26  # unpacked bytes; larger files are unpacked again when they are read
LONGEST_LINE = 2**27
# Python's own bz2 and lzma stop without a word at a second stream that is damaged.
_COMPRESSIONS: dict[bytes, Callable[..., Any]] = {
    rb"\x1f\x8b": gzip.open,
    rb"BZh[1-9](1AY&SY|\x17rE8P)": partial(pa.CompressedInputStream, compression="bz2"),
    rb"\xfd7zXZ\x00": xz.open,
}
_DAMAGE = (OSError, EOFError, RuntimeError, ValueError, zlib.error, lzma.LZMAError, xz.XZError, zipfile.BadZipFile)
_OTHER_KINDS = {
    rb"\xd0\xcf\x11\xe0": "an old Excel (.xls) or a password-protected Office file. Save it as .xlsx or CSV",
    rb"\x28\xb5\x2f\xfd|7z\xbc\xaf|Rar!\x1a": "packed with Zstandard, 7-Zip or RAR. Unpack it first",
    rb"%PDF-": "a PDF. Export the table as CSV or TSV",
    rb"RD[XA][23]\n|X\n\x00\x00": "R data. Write it out with write.table()",
    rb"\x80[\x02-\x05]": "a Python pickle, which dagviz does not open. Write it out with to_csv() or to_parquet()",
    rb"(?s).{257}ustar[\x00 ]": "a tar archive. Unpack it first",
}
_CODE_PAGES = {"cp1252": "Western European", "cp1250": "Central European", "cp1251": "Cyrillic", "gb18030": "Chinese"}
_UNDECODED = "[\0\udc80-\udcff]"
_UTF8_AS_WINDOWS = "|Ã[\xa0-\xbf]|â€"  # shows that a file mixes the two


@dataclass
class Source:
    """A file that has been unpacked and found sound. It can be read any number of times."""

    name: str
    open: Opener
    kind: str  # "text", "xlsx" or "parquet"
    size: int = 0
    lines: int = 0
    progress: Progress | None = None
    sheet: str = ""  # of a workbook: the one to read
    chosen_encoding: str | None = None
    verbatim: bool = False  # cells keep their no-break spaces and single quotes, and one space may part them

    @property
    def stem(self) -> str:
        return re.sub(r"(\.\w{1,7})?(\.(gz|zip|xz|bz2))?$", "", self.name) or self.name

    def place(self, line: int) -> str:
        sheet = f"sheet {quoted([self.sheet])}, " if self.sheet else ""
        return f"{self.name}, {sheet}{'line' if self.kind == 'text' else 'row'} {line}"

    def error(self, line: int, cause: str, fixes: Sequence[SuggestedFix] = ()) -> DagvizError:
        return DagvizError(f"{self.place(line)}: {cause}", fixes=fixes)

    def report(self, fraction: float) -> None:
        if self.progress:
            self.progress(min(fraction, 1.0))

    @cached_property
    def encoding(self) -> str:
        if self.chosen_encoding:
            try:
                "".encode(self.chosen_encoding)
            except LookupError:
                raise DagvizError(f"{quoted([self.chosen_encoding])} is not an encoding, such as cp1252.") from None
            return self.chosen_encoding
        with self.open() as stream:
            sample = next((each for each in _chunks(stream) if not each.isascii() or b"\0" in each), b"")
        with suppress(UnicodeDecodeError):  # charset_normalizer would take a short "a → b" for Windows-1252
            if "\0" not in codecs.utf_8_decode(sample)[0]:
                return "utf-8"
        from charset_normalizer import from_bytes

        wide = b"\0" in sample
        possible = ["utf_16", "utf_32", "utf_16_le", "utf_16_be"] if wide else ["cp1252"]
        if match := from_bytes(sample, cp_isolation=possible).best():
            return match.encoding.replace("_", "-")
        if wide:
            raise DagvizError(f"{self.name} holds binary data, not text. Save it as CSV, TSV, OBO or .xlsx.")
        fixes = (SuggestedFix(f"It is {words}", {"encoding": name}) for name, words in _CODE_PAGES.items())
        raise Question(f"{self.name} is not in UTF-8, and its letters make no sense in Windows-1252.", *fixes)

    @cached_property
    def head(self) -> str:
        """The start of a text file; nothing for any other."""
        return next(self.blocks(whole_lines=False), "") if self.kind == "text" else ""

    def text(self) -> str:
        declare("bytes at once", self.size)
        return "".join(self.blocks(whole_lines=False))

    def blocks(self, whole_lines: bool = True) -> Iterator[str]:
        """Yield the text in pieces, with "\\n" for every kind of line end."""
        damage = re.compile(_UNDECODED + (_UTF8_AS_WINDOWS if self.encoding == "cp1252" else ""))
        with self.open() as stream:
            text, done, line = io.TextIOWrapper(stream, self.encoding, "surrogateescape"), 0, 1
            try:
                # The first piece is small, since a sample needs no more.
                while block := text.read(BLOCK_SIZE if done else HEAD_SIZE) + text.readline(LONGEST_LINE * whole_lines):
                    if len(block) >= BLOCK_SIZE + LONGEST_LINE:
                        raise DagvizError(f"{self.name} has a line of over {LONGEST_LINE:,} characters.")
                    declare("bytes in a line", len(block) - BLOCK_SIZE)
                    if ("\0" in block or not block.isascii()) and (bad := damage.search(block)):
                        near = quoted([block[: bad.start()].rpartition("\n")[2][-40:]])
                        cause = f"the text is damaged after {near}, or changes its encoding. Save it all as UTF-8."
                        raise self.error(line + block.count("\n", 0, bad.start()), cause)
                    # Byte-order marks of joined files, zero-width spaces from web pages, and DOS's end-of-file mark.
                    yield block.replace("\ufeff", "").replace("\u200b", "").replace("\x1a", "")
                    done, line = done + len(block), line + line_ends(block.encode())
                    self.report(done / self.size)
            except UnicodeError:
                raise DagvizError(f"{self.name} is cut short, or is not {self.encoding}. Save it as UTF-8.") from None


PathOrFile: TypeAlias = str | os.PathLike[str] | IO[bytes] | IO[str] | Source


def open_source(file: PathOrFile, name: str | None = None, progress: Progress | None = None) -> Source:
    if isinstance(file, Source):
        return file
    given, opener = _opener(file)
    name = shorten(name or given)
    try:
        source = _unpacked(name, opener)
    except DagvizError:
        raise
    except _DAMAGE as error:
        raise DagvizError(f"{name} is damaged or cut short and cannot be unpacked: {error}") from None
    source.progress = progress
    return source


def _opener(file: str | os.PathLike[str] | IO[bytes] | IO[str]) -> tuple[str, Opener]:
    if not isinstance(file, str | os.PathLike):
        if not hasattr(file, "read"):
            raise DagvizError(f"Expected a path or an open file, not a {type(file).__name__}.")
        name = PurePath(str(getattr(file, "name", "input"))).name
        try:
            content = file.read()
        except UnicodeDecodeError:
            raise DagvizError(f"{name} is not in the encoding it was opened with. Open it with 'rb'.") from None
        return name, partial(io.BytesIO, content.encode(errors="replace") if isinstance(content, str) else content)
    path = Path(file)
    try:
        with path.open("rb") as stream:
            if not stream.seekable():  # a pipe can be read only once
                return path.name, partial(io.BytesIO, stream.read())
        return path.name, lambda: path.open("rb")
    except (OSError, ValueError) as error:
        cause = getattr(error, "strerror", None) or error
        raise DagvizError(f"Cannot open {shorten(str(file), 200)}: {cause}.") from None


def line_ends(content: bytes) -> int:
    return int(np.count_nonzero(np.frombuffer(content, np.uint8) == ord("\n")))  # five times as fast as bytes.count


def _chunks(stream: IO[bytes]) -> Iterator[bytes]:
    return iter(partial(stream.read, BLOCK_SIZE), b"")


@contextmanager
def _unpacking(opener: Opener, unpack: Callable[[IO[bytes]], Any]) -> Iterator[IO[bytes]]:
    with opener() as packed, unpack(packed) as stream:
        yield stream


def _unpacked(name: str, opener: Opener, depth: int = 0) -> Source:
    """Take off each layer of packing. Each is read through once, so that damage and limits are met before any work."""
    if depth > 3:
        raise DagvizError(f"{name} is packed too many times over. Unpack it first.")
    size, lines, kept = 0, 0, list[bytes]()
    with opener() as stream:
        for chunk in _chunks(stream):
            size, lines = size + len(chunk), lines + (line_ends(chunk) or chunk.count(b"\r"))
            check_limit("unpacked bytes", size, name)
            kept += [chunk] if not kept or (depth and size <= KEPT_IN_MEMORY) else []
    if depth and size <= KEPT_IN_MEMORY:
        opener = partial(io.BytesIO, b"".join(kept))
    start = kept[0] if kept else b""
    for magic, unpack in _COMPRESSIONS.items():
        if re.match(magic, start):
            return _unpacked(name, partial(_unpacking, opener, unpack), depth + 1)
    if start.startswith((b"PK\x03\x04", b"PK\x05\x06")):
        return _from_zip(name, opener, depth)
    for magic, kind in _OTHER_KINDS.items():
        if re.match(magic, start):
            raise DagvizError(f"{name} is {kind}.")
    if size == len(start) and not start.strip(b" \t\r\n\0\xef\xbb\xbf\xff\xfe"):
        raise DagvizError(f"{name} is empty.")
    if re.match(rb"PAR1[\0-\x08\x15]", start):
        return Source(name, opener, "parquet")
    return Source(name, opener, "text", size, lines)


def _from_zip(name: str, opener: Opener, depth: int) -> Source:
    with opener() as stream, zipfile.ZipFile(stream) as archive:
        members = [member for member in archive.infolist() if not member.is_dir()]
    check_limit("unpacked bytes", sum(member.file_size for member in members), name)
    files = [member.filename for member in members if not PurePath(member.filename).name.startswith(".")]
    if "xl/workbook.xml" in files:
        return Source(name, opener, "xlsx")
    if len(files) != 1:
        raise DagvizError(f"{name} holds {len(files)} files ({quoted(files)}). Give one, as CSV, TSV or .xlsx.")
    return _unpacked(
        name, partial(_unpacking, opener, lambda packed: zipfile.ZipFile(packed).open(files[0])), depth + 1
    )
