"""Transactions on the store, and carrying on in memory when the disk fails."""

from __future__ import annotations

import errno
import hashlib
import io
import sqlite3
import threading
from collections.abc import Callable
from contextlib import closing, suppress
from functools import partial, wraps
from pathlib import Path
from typing import IO, Any, Concatenate, ParamSpec, TypeVar

from dagviz.model.errors import DagvizError
from dagviz.projects import folder as disk
from dagviz.projects.folder import StoreError

P = ParamSpec("P")
T = TypeVar("T")
Statement = tuple[str, list[Any]]
# This changes nothing, but it finds out whether the disk takes a write.
_PROBE: Statement = (f"PRAGMA user_version = {disk.VERSION}", [])


class Store:
    """A database, and the contents of the files that its projects name.

    With a `folder`, each transaction opens the database there afresh, so several servers can share it. If a write
    fails, the database is copied into memory and the work goes on there, until `retry` can repeat it on disk.
    Without a folder, the database is in memory from the start.

    `reserve` is told how many bytes the store holds in memory. It may refuse a change by raising a DagvizError.
    """

    def __init__(self, folder: Path | None, reserve: Callable[[int], object] = lambda size: None) -> None:
        self.folder, self._reserve = folder, reserve
        self.damage: str | None = None  # a sentence, if a damaged store was set aside
        self._failure: str | None = None
        self._memory: sqlite3.Connection | None = None
        self._contents: dict[str, bytes] = {}  # of the files that are not on disk, by their digests
        self._unsaved: list[Statement] = []  # what has changed in memory since the disk failed
        self._connection: sqlite3.Connection | None = None  # of the transaction under way
        self._statements: list[Statement] = []  # likewise
        self._lock = threading.RLock()

    def open(self) -> Store:
        """Get ready for writing: create the store if there is none, and set a damaged one aside."""
        if not self.folder:
            self._go_on_in_memory()
            return self
        try:
            self.damage = disk.prepare(self.folder)
            self._on_disk(partial(self._repeat, [_PROBE]), writing=True)
            self._on_disk(self._remove_unused_uploads, writing=True)
        except (sqlite3.OperationalError, OSError) as error:
            self._failure = _cause(error)
            self._go_on_in_memory(or_empty=True)
        return self

    @property
    def failure(self) -> str | None:
        """Why some of the work is only in memory, although there is a folder for it."""
        return self._failure if self._memory or self._contents else None

    def query(self, sql: str, *values: Any) -> list[Any]:
        def rows() -> list[Any]:
            assert self._connection
            return self._connection.execute(sql, _storable(values)).fetchall()

        return self.run(rows, writing=False)

    def execute(self, sql: str, *values: Any) -> None:
        """Change something. Only a function that is marked as a `transaction` may call this."""
        assert self._connection
        self._statements.append((sql, _storable(values)))
        self._connection.execute(*self._statements[-1])

    def run(self, work: Callable[[], T], writing: bool) -> T:
        """Do all of the work or none of it. It is called again if the disk fails, so it must only use the store."""
        with self._lock:
            if self._connection:
                return work()
            if not self._memory:
                try:
                    return self._on_disk(work, writing)
                except (sqlite3.OperationalError, OSError) as error:
                    self._failure = _cause(error)
                    self._go_on_in_memory()
            assert self._memory
            result = self._within(self._memory, work, writing)
            self._unsaved += self._statements if self.folder else []
            return result

    def retry(self) -> None:
        """Write to disk what is only in memory, if the disk now takes it."""
        with self._lock:
            if self.folder and self._memory:
                try:
                    self._on_disk(partial(self._repeat, [_PROBE, *self._unsaved]), writing=True)
                except (sqlite3.OperationalError, OSError, StoreError) as error:
                    self._failure = _cause(error)
                    return
                self._memory.close()
                self._memory, self._unsaved = None, []
            elif not self.failure:
                return
        self.settle_files()

    def add_content(self, project: str, digest: str, content: bytes) -> None:
        """Give a project a file's content, within a transaction. `settle_files` then writes it."""
        self.execute("INSERT OR IGNORE INTO contents VALUES (?, ?)", project, digest)
        self._contents[digest] = content

    def digests_of(self, project: str) -> set[str]:
        """Return the digests of the files whose content a project has been given."""
        return {digest for (digest,) in self.query("SELECT digest FROM contents WHERE project = ?", project)}

    def content(self, project: str, digest: str) -> Path | IO[bytes] | None:
        """Return the file, unless it is missing or damaged. Knowing a digest is not enough to get another's file."""
        if digest not in self.digests_of(project):
            return None
        if (content := self._contents.get(digest)) is not None:
            return io.BytesIO(content)
        if self.folder:
            with suppress(OSError), (path := self.folder / disk.UPLOADS / digest).open("rb") as file:
                return path if hashlib.file_digest(file, "sha256").hexdigest() == digest else None
        return None

    def settle_files(self) -> None:
        """Write the new files to disk, and remove those that no project names any longer.

        A file is written after its row is committed, so that no other server can take it for a leftover. It is
        written outside the lock, so that a large one holds up nobody else.
        """
        with self._lock:
            used = self._digests()
            waiting = self._contents = {digest: each for digest, each in self._contents.items() if digest in used}
            waiting = dict(waiting) if not self._memory else {}
        try:
            for digest, content in waiting.items():
                assert self.folder
                disk.write_upload(self.folder, digest, content)
                with self._lock:
                    self._contents.pop(digest, None)
        except (DagvizError, OSError) as error:
            self._failure = _cause(error)
        else:
            self._failure = self._failure if self._memory else None
        self.run(self._remove_unused_uploads, writing=True)

    def _digests(self) -> set[str]:
        return {digest for (digest,) in self.query("SELECT digest FROM contents")}

    def _remove_unused_uploads(self) -> None:
        if self.folder and not self._memory:
            disk.remove_uploads(self.folder, self._digests())

    def _repeat(self, statements: list[Statement]) -> None:
        for sql, values in statements:
            with suppress(sqlite3.IntegrityError):  # another server has deleted that project meanwhile
                self.execute(sql, *values)

    def _on_disk(self, work: Callable[[], T], writing: bool) -> T:
        def attempt() -> T:
            with closing(disk.connect(self.folder)) as connection:
                if 0 < disk.version_of(connection) < disk.VERSION:
                    disk.create_tables(connection)
                return self._within(connection, work, writing)

        assert self.folder
        try:
            return attempt()
        except (sqlite3.DatabaseError, disk.DamagedStore) as error:
            if not (disk.is_damage(error) or disk.error_code(error) == sqlite3.SQLITE_CANTOPEN):
                raise
        # The database has been damaged or removed while the server was running.
        self.damage = disk.prepare(self.folder) or self.damage
        return attempt()

    def _within(self, connection: sqlite3.Connection, work: Callable[[], T], writing: bool) -> T:
        self._connection, self._statements, contents = connection, [], dict(self._contents)
        try:
            connection.execute("BEGIN IMMEDIATE" if writing else "BEGIN")
            disk.version_of(connection)  # a newer server may share this store
            result = work()
            if writing:
                self._reserve(self._bytes_in_memory(connection))
            connection.execute("COMMIT")
            return result
        except BaseException:
            self._contents = contents
            connection.rollback()
            raise
        finally:
            self._connection = None

    def _bytes_in_memory(self, connection: sqlite3.Connection) -> int:
        size = sum(map(len, self._contents.values()))
        if connection is self._memory:
            pages = "pragma_page_count, pragma_freelist_count, pragma_page_size"
            size += connection.execute(f"SELECT (page_count - freelist_count) * page_size FROM {pages}").fetchone()[0]
        return size

    def _go_on_in_memory(self, or_empty: bool = False) -> None:
        memory = disk.connect(None)
        try:
            if self.folder:
                with closing(disk.connect(self.folder)) as connection:
                    connection.execute("BEGIN")
                    disk.version_of(connection)  # takes the read lock, for which `backup` would wait for ever
                    connection.backup(memory)
        except sqlite3.DatabaseError as error:
            if not or_empty:
                raise StoreError(f"The store cannot be read at the moment: {_cause(error)}. Try again.") from None
        disk.create_tables(memory)
        self._memory = memory


_CAUSES = {
    sqlite3.SQLITE_FULL: "the disk is full",
    sqlite3.SQLITE_READONLY: "the store is read-only",
    sqlite3.SQLITE_CANTOPEN: "the store is read-only or out of reach",
    sqlite3.SQLITE_BUSY: "another program has locked the store",
    sqlite3.SQLITE_IOERR: "the disk refused the write, and may be full",
}


def _cause(error: BaseException) -> str:
    """The cause in a few words. It names no path, since a server's folders are not for its visitors."""
    if isinstance(error, sqlite3.Error):
        return _CAUSES.get(disk.error_code(error), str(error))
    if isinstance(error, StoreError):
        return "a newer dagviz has taken over the store"
    system = error if isinstance(error, OSError) else error.__context__
    if getattr(system, "errno", None) == errno.ENOSPC:
        return _CAUSES[sqlite3.SQLITE_FULL]
    return f"the system reports “{getattr(system, 'strerror', None) or system}”"


def _storable(values: tuple[Any, ...]) -> list[Any]:
    """Return a value that SQLite accepts. It refuses half of a surrogate pair, which JSON can hold."""
    return [each.encode(errors="replace").decode() if isinstance(each, str) else each for each in values]


def transaction(work: Callable[Concatenate[Store, P], T]) -> Callable[Concatenate[Store, P], T]:
    """Mark a function whose changes are committed together when it returns, or not at all."""

    @wraps(work)
    def run(store: Store, /, *args: P.args, **kwargs: P.kwargs) -> T:
        return store.run(partial(work, store, *args, **kwargs), writing=True)

    return run
