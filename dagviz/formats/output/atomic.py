"""Writing a file whole or not at all."""

import gzip
import os
import re
import secrets
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import IO, cast

from boltons.fileutils import atomic_save

from dagviz.model.errors import DagvizError


@contextmanager
def atomic_file(path: str | os.PathLike[str], permissions: int | None = None) -> Iterator[IO[bytes]]:
    """The file appears, or replaces the one there, only if the block ends well. A name in .gz is gzipped."""
    given = Path(path)
    try:
        with _replacing(given, permissions) as file:
            if given.suffix.lower() != ".gz":
                yield file
                return
            with gzip.GzipFile("", "wb", 4, file, mtime=0) as packed:
                yield cast(IO[bytes], packed)
    except BrokenPipeError:
        raise
    except OSError as error:
        # Windows does not replace a file that is open, and calls that a matter of permission.
        hint = " Is it open in another program?" if os.name == "nt" and isinstance(error, PermissionError) else ""
        raise DagvizError(f"Cannot write {given}: {error.strerror or error}.{hint}") from None


def _descriptor(path: Path) -> int | None:
    """The open file that a name such as /dev/stdout means. The shell may have opened it for appending."""
    for _ in range(20):
        path = path.parent.resolve() / path.name
        if own := re.fullmatch(rf"(?:/dev|/proc/{os.getpid()})/fd/([0-9]+)", path.as_posix()):
            return int(own[1])
        if not path.is_symlink():
            break
        path = path.parent / path.readlink()
    return None


@contextmanager
def _replacing(path: Path, permissions: int | None) -> Iterator[IO[bytes]]:
    descriptor = _descriptor(path)
    if descriptor is not None or (path.exists() and not path.is_file()):  # these are written to, not replaced
        with path.open("wb") if descriptor is None else os.fdopen(os.dup(descriptor), "wb") as file:
            yield file
        return
    path = path.resolve()  # a link stays a link
    draft = path.with_name(f".{path.name[:100]}.{secrets.token_hex(4)}.part")
    try:
        with atomic_save(str(path), part_file=draft.name, file_perms=permissions) as file:
            yield file
    finally:
        with suppress(OSError):  # boltons leaves it behind if the disk is full
            draft.unlink()
