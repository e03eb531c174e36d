"""From a path or an open file to text: unpack it, size it, find its encoding."""

import codecs
import gzip
import io
import lzma
import os
import re
import zipfile
import zlib
from collections.abc import Callable, Iterator, Sequence
from contextlib import AbstractContextManager, ExitStack, contextmanager
from dataclasses import dataclass, field
from itertools import accumulate
from pathlib import Path, PurePath
from typing import IO, Any, TypeAlias

from dagviz.formats.tables.streams import open_bzip2, open_xz
from dagviz.model.errors import DagvizError, Finding, SuggestedFix, quoted, shorten
from dagviz.model.limits import check_limit, declare

Progress: TypeAlias = Callable[[float], object]
Opener: TypeAlias = Callable[[], AbstractContextManager[IO[bytes]]]

BLOCK_SIZE = 2**22
KEPT_IN_MEMORY = 2**26  # unpacked bytes; larger files are unpacked again when they are read
LONGEST_LINE = 2**27
_COMPRESSIONS: dict[bytes, Callable[[IO[bytes]], Any]] = {
    rb"\x1f\x8b": gzip.open,
    rb"BZh[1-9](1AY&SY|\x17rE8P)": open_bzip2,
    rb"\xfd7zXZ\x00": open_xz,
}
_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
}
_OTHER_KINDS = {
    rb"\xd0\xcf\x11\xe0": "an old Excel (.xls) or a password-protected Office file. Save it as .xlsx or CSV",
    rb"\x28\xb5\x2f\xfd|7z\xbc\xaf|Rar!\x1a": "packed with Zstandard, 7-Zip or RAR. Unpack it first",
    rb"%PDF-": "a PDF. Export the table as CSV or TSV",
    rb"RD[XA][23]\n|X\n\x00\x00": "R data. Write it out with write.table()",
    rb"\x80[\x02-\x05]": "a Python pickle, which dagviz does not open. Write it out with to_csv() or to_parquet()",
    rb"(?s).{257}ustar[\x00 ]": "a tar archive. Unpack it first",
}
# Bytes that Windows-1252 lacks, and accented letters or punctuation in UTF-8, which show that encodings are mixed.
_NOT_WINDOWS = re.compile(rb"[\x81\x8d\x8f\x90\x9d]|\xc3[\x80-\xbf]|\xe2\x80[\x80-\xbf]")
_DAMAGE = (OSError, EOFError, RuntimeError, ValueError, zlib.error, lzma.LZMAError, zipfile.BadZipFile)
# Byte-order marks of joined files, zero-width spaces from web pages, and DOS's end-of-file mark.
_INVISIBLE = "\ufeff\u200b\x1a"


@dataclass
class Source:
    """A file that has been unpacked and found sound. It can be read any number of times."""

    name: str
    open: Opener
    kind: str  # "text", "xlsx" or "parquet"
    size: int = 0
    lines: int = 0
    encoding: str = "utf-8"
    findings: list[Finding] = field(default_factory=list)
    progress: Progress | None = None

    @property
    def stem(self) -> str:
        return re.sub(r"(\.\w{1,7})?(\.(gz|zip|xz|bz2))?$", "", self.name) or self.name

    def error(self, line: int, cause: str, fixes: Sequence[SuggestedFix] = ()) -> DagvizError:
        return DagvizError(f"{self.name}, {'line' if self.kind == 'text' else 'row'} {line}: {cause}", fixes=fixes)

    def report(self, fraction: float) -> None:
        if self.progress:
            self.progress(min(fraction, 1.0))

    def head(self) -> str:
        """The start of a text file; nothing for any other."""
        if self.kind != "text":
            return ""
        with self.open() as stream:
            return _visible(io.TextIOWrapper(stream, self.encoding).read(2**18))

    def text(self) -> str:
        declare("bytes at once", self.size)
        return "".join(self.blocks(whole_lines=False))

    def blocks(self, whole_lines: bool = True) -> Iterator[str]:
        """The text in pieces, with "\\n" for every kind of line end."""
        with self.open() as stream:
            text, done = io.TextIOWrapper(stream, self.encoding), 0
            while block := text.read(BLOCK_SIZE):
                if whole_lines:
                    block += text.readline(LONGEST_LINE)
                    if len(block) >= BLOCK_SIZE + LONGEST_LINE:
                        raise DagvizError(f"{self.name} has a line of over {LONGEST_LINE:,} characters.")
                    declare("bytes in a line", len(block) - BLOCK_SIZE)
                yield _visible(block)
                done += len(block)
                self.report(done / self.size)


PathOrFile: TypeAlias = str | os.PathLike[str] | IO[bytes] | IO[str] | Source


def _visible(text: str) -> str:
    for mark in _INVISIBLE:
        text = text.replace(mark, "")
    return text


def open_source(file: PathOrFile, name: str | None = None, progress: Progress | None = None) -> Source:
    if isinstance(file, Source):
        return file
    given, opener = _opener(file)
    name = shorten(name or given)
    try:
        source = _unpacked(name, opener)
        if source.kind == "text":
            _survey(source)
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
        return name, _in_memory(content.encode(errors="replace") if isinstance(content, str) else content)
    path = Path(file)
    try:
        with path.open("rb") as stream:
            if not stream.seekable():  # a pipe can be read only once
                return path.name, _in_memory(stream.read())
    except (OSError, ValueError) as error:
        cause = getattr(error, "strerror", None) or error
        raise DagvizError(f"Cannot open {shorten(str(file), 200)}: {cause}.") from None
    return path.name, lambda: path.open("rb")


def _in_memory(content: bytes) -> Opener:
    return lambda: io.BytesIO(content)


def _wrapped(opener: Opener, unpack: Callable[[IO[bytes]], Any]) -> Opener:
    @contextmanager
    def inner() -> Iterator[IO[bytes]]:
        with ExitStack() as stack:
            yield stack.enter_context(unpack(stack.enter_context(opener())))

    return inner


def _unpacked(name: str, opener: Opener, depth: int = 0) -> Source:
    with opener() as stream:
        start, seekable = stream.read(512), stream.seekable()
    if depth > 3:
        raise DagvizError(f"{name} is packed too many times over. Unpack it first.")
    for magic, unpack in _COMPRESSIONS.items():
        if re.match(magic, start):
            return _unpacked(name, _wrapped(opener, unpack), depth + 1)
    if start.startswith((b"PK", b"PAR1")) and not seekable:  # these two are read from their ends
        declare("bytes at once", _checked_size(name, opener))
        with opener() as stream:
            opener = _in_memory(stream.read())
    if start.startswith((b"PK\x03\x04", b"PK\x05\x06")):
        with opener() as stream, zipfile.ZipFile(stream) as archive:
            members = [member for member in archive.infolist() if not member.is_dir()]
        check_limit("unpacked bytes", sum(member.file_size for member in members), name)
        files = [m.filename for m in members if not PurePath(m.filename).name.startswith(".")]
        if "xl/workbook.xml" in files:
            return Source(name, opener, "xlsx")
        if len(files) != 1:
            raise DagvizError(f"{name} holds {len(files)} files ({quoted(files)}). Give one, as CSV, TSV or .xlsx.")
        return _unpacked(name, _wrapped(opener, lambda raw: zipfile.ZipFile(raw).open(files[0])), depth + 1)
    if re.match(rb"PAR1[\x00-\x08\x15]", start):
        return Source(name, opener, "parquet")
    for magic, kind in _OTHER_KINDS.items():
        if re.match(magic, start):
            raise DagvizError(f"{name} is {kind}.")
    return Source(name, opener, "text", encoding=_marked_encoding(start))


def _marked_encoding(start: bytes) -> str:
    for mark, encoding in _MARKS.items():
        if start.startswith(mark):
            return encoding
    # UTF-16 without a mark shows in the zero bytes of its ASCII letters.
    for offset, encoding in enumerate(("utf-16-be", "utf-16-le")):
        if start[offset::2].count(0) > len(start) / 4 and 0 not in start[1 - offset :: 2]:
            return encoding
    return "utf-8"


def _checked_size(name: str, opener: Opener) -> int:
    """Only unpacking is several times quicker than surveying, which matters when the answer is a refusal."""
    size = 0
    with opener() as stream:
        for size in accumulate(map(len, iter(lambda: stream.read(2**18), b""))):
            check_limit("unpacked bytes", size, name)
    return size


def _survey(source: Source) -> None:
    """Read the file once without parsing it, so that damage and limits are met before any work."""
    decoder = codecs.getincrementaldecoder(source.encoding)()
    decodes, windows, binary = True, source.encoding == "utf-8", False
    kept: list[bytes] = []
    bad_line = 1
    with source.open() as stream:
        while True:
            block = stream.read(BLOCK_SIZE)
            source.size += len(block)
            if source.size - len(block) <= KEPT_IN_MEMORY < source.size:
                _checked_size(source.name, source.open)
            check_limit("unpacked bytes", source.size, source.name)
            source.lines += block.count(b"\n") or block.count(b"\r")
            binary = binary or (source.encoding == "utf-8" and b"\0" in block)
            windows = windows and (block.isascii() or not _NOT_WINDOWS.search(block))
            try:
                if decodes:
                    decoder.decode(block, final=not block)
            except UnicodeDecodeError as error:
                decodes, bad_line = False, source.lines + 1 - error.object[error.start :].count(b"\n")
            except UnicodeError:
                decodes = False
            if source.size <= KEPT_IN_MEMORY:
                kept.append(block)
            if not block:
                break
    if source.size <= KEPT_IN_MEMORY:
        source.open = _in_memory(b"".join(kept))
    if binary:
        raise DagvizError(f"{source.name} holds binary data, not text. Save it as CSV, TSV, OBO or .xlsx.")
    if not decodes and not windows:
        raise source.error(bad_line, "this is not valid UTF-8, UTF-16 or Windows-1252 text. Save the file as UTF-8.")
    if not decodes:
        source.encoding = "cp1252"
        message = "The file is not UTF-8, and was read as Windows-1252. If names look wrong, save it as UTF-8."
        source.findings.append(Finding("encoding", "warning", message))
    if source.size < 2**18 and not source.head().strip():
        raise DagvizError(f"{source.name} is empty.")
