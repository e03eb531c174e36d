"""The store's folder on disk: one SQLite database, and the uploaded files under their hashes."""

import errno
import json
import os
import re
import shutil
import sqlite3
import tempfile
from collections import deque
from collections.abc import Collection
from contextlib import closing, suppress
from datetime import datetime
from pathlib import Path
from typing import Any

import platformdirs

from dagviz.formats.facts import times_from_records
from dagviz.formats.output.atomic import atomic_file
from dagviz.model.errors import DagvizError
from dagviz.model.verdicts import Verdict

DATABASE, UPLOADS = "dagviz.sqlite3", "dagviz-uploads"
SETTING, NO_STORE = "DAGVIZ_STORE", "none"  # the environment variable, and its value for no store
WAIT = 5  # seconds that one server waits for another to finish writing

# Stores of every released version must stay readable. To change a table, raise VERSION, migrate older stores in
# `create_tables`, and add a store of the new version to tests/stored.
VERSION = 2
_PROJECT = "project TEXT NOT NULL REFERENCES projects ON DELETE CASCADE"
TABLES = {
    # The class Project says what these columns mean.
    "projects": """
        id TEXT PRIMARY KEY, browser TEXT NOT NULL, example TEXT NOT NULL, name JSON_TEXT, created JSON_TEXT,
        used JSON_TEXT, slots JSON_TEXT, readable JSON_TEXT, aliases JSON_TEXT, gaf JSON_TEXT, place JSON_TEXT,
        offered JSON_TEXT""",
    # The files that each project has been given.
    "contents": f"{_PROJECT}, digest TEXT NOT NULL, PRIMARY KEY (project, digest)",
    "verdicts": f"""
        {_PROJECT}, target TEXT NOT NULL, call TEXT NOT NULL, decided INTEGER NOT NULL, commented INTEGER NOT NULL,
        record JSON_TEXT NOT NULL, PRIMARY KEY (project, target, call)""",
    # `first` repeats the first of the `changes`, so that a large step can be described without being read.
    "history": f"""
        number INTEGER PRIMARY KEY, {_PROJECT}, id TEXT NOT NULL, state TEXT NOT NULL, words TEXT NOT NULL,
        size INTEGER NOT NULL, first JSON_TEXT NOT NULL, changes JSON_TEXT NOT NULL, UNIQUE (project, id)""",
    "edits": f"""
        {_PROJECT}, target TEXT NOT NULL, checksum TEXT NOT NULL, set_aside INTEGER NOT NULL,
        scores JSON_TEXT NOT NULL, PRIMARY KEY (project, target, checksum, set_aside)""",
    # Since version 2. `fact` is a Fact as JSON.
    "times": f"{_PROJECT}, fact TEXT NOT NULL, time TEXT NOT NULL, PRIMARY KEY (project, fact)",
}


class StoreError(DagvizError):
    """The store cannot be used. What was asked of it has not happened."""


class DamagedStore(StoreError):
    pass


def _parse_json(text: bytes) -> Any:
    try:
        return json.loads(text)
    except ValueError:
        raise DamagedStore("The store is damaged: a record in it cannot be read.") from None


sqlite3.register_converter("JSON_TEXT", _parse_json)


def default_folder() -> Path:
    return platformdirs.user_data_path("dagviz", appauthor=False)


def connect(folder: Path | None) -> sqlite3.Connection:
    """Connect to the folder's database, which must exist, or to a new one in memory."""
    address = f"{(folder / DATABASE).absolute().as_uri()}?mode=rw" if folder else ":memory:"
    connection = sqlite3.connect(
        address, WAIT, sqlite3.PARSE_DECLTYPES, isolation_level=None, check_same_thread=False, uri=True
    )
    # With SQLite's default journal, secure_delete leaves no trace of a deleted row. A write-ahead log would keep one.
    connection.executescript("PRAGMA foreign_keys = ON; PRAGMA secure_delete = ON; PRAGMA temp_store = MEMORY")
    return connection


def create_tables(connection: sqlite3.Connection) -> None:
    """Bring an empty database or an older store to this version, in one transaction."""
    connection.execute("BEGIN IMMEDIATE")  # another server may be starting too
    for name, columns in TABLES.items():
        connection.execute(f"CREATE TABLE IF NOT EXISTS {name} ({columns})")
    if version_of(connection) == 1:
        for project, record in connection.execute("SELECT project, record FROM verdicts").fetchall():
            for fact, time in times_from_records([Verdict(**record)]).items():
                connection.execute("INSERT INTO times VALUES (?, ?, ?)", (project, json.dumps(fact), time))
    connection.execute(f"PRAGMA user_version = {VERSION}")
    connection.execute("COMMIT")


def version_of(connection: sqlite3.Connection) -> int:
    """Return the schema's version, which is 0 for an empty database. A newer release's is refused."""
    version: int = connection.execute("PRAGMA user_version").fetchone()[0]
    if version > VERSION:
        raise StoreError(
            f"The store was written by a newer dagviz: its version is {version}, and this release reads version "
            f"{VERSION}. It was left untouched. Upgrade dagviz, or start it with --store DIR or --no-store."
        )
    return version


def check(folder: Path) -> int:
    """Read the whole database and return its version, or raise DamagedStore."""
    try:
        with closing(connect(folder)) as connection:
            connection.execute("BEGIN")
            version, is_empty = version_of(connection), not connection.execute("SELECT 1 FROM sqlite_master").fetchall()
            if version == 0 and is_empty and not any((folder / UPLOADS).glob("*")):
                return 0
            if version > 0 and connection.execute("PRAGMA integrity_check(1)").fetchone() == ("ok",):
                for table in TABLES.keys() - ({"times"} if version == 1 else set()):
                    deque(connection.execute(f"SELECT * FROM {table}"), maxlen=0)
                return version
    except (sqlite3.DatabaseError, UnicodeDecodeError) as error:
        if not is_damage(error):
            raise
    raise DamagedStore("The store is damaged: its database is cut short or holds bytes that make no sense.")


def error_code(error: BaseException) -> int:
    """SQLite's primary result code. Text that cannot be decoded has none, and counts as corrupt."""
    return int(getattr(error, "sqlite_errorcode", sqlite3.SQLITE_CORRUPT)) & 0xFF


def is_damage(error: BaseException) -> bool:
    """Tell damage from trouble with the disk, a lock or a permission. A missing table is a plain SQLITE_ERROR."""
    return error_code(error) in (sqlite3.SQLITE_CORRUPT, sqlite3.SQLITE_NOTADB, sqlite3.SQLITE_ERROR)


def prepare(folder: Path) -> str | None:
    """Make the folder hold a sound store. If it held a damaged one, return a sentence on where that is now."""
    folder.mkdir(0o700, parents=True, exist_ok=True)
    if not any(folder.iterdir()):  # a folder with other things in it keeps its permissions
        with suppress(OSError):
            folder.chmod(0o700)
    if not (folder / DATABASE).exists():
        (folder / DATABASE).touch(0o600)
    try:
        if not check(folder):
            with closing(connect(folder)) as connection:
                create_tables(connection)
    except DamagedStore as error:
        aside = Path(tempfile.mkdtemp(prefix=f"damaged-{datetime.now():%Y-%m-%d}-", dir=folder))
        # The database goes last. If this is interrupted, no new store will mistake the old uploads for leftovers.
        for name in (UPLOADS, f"{DATABASE}-journal", DATABASE):
            with suppress(FileNotFoundError):
                (folder / name).rename(aside / name)
        prepare(folder)
        return (
            f"{error} It was moved, with its files, to the store's subfolder {aside.name}, and a new one was started."
        )
    return None


def write_upload(folder: Path, digest: str, content: bytes) -> None:
    (folder / UPLOADS).mkdir(0o700, exist_ok=True)
    if shutil.disk_usage(folder).free < len(content):  # trying would leave no room for verdicts meanwhile
        raise OSError(errno.ENOSPC, os.strerror(errno.ENOSPC))
    with atomic_file(folder / UPLOADS / digest, 0o600) as file:
        file.write(content)
    with suppress(OSError):  # so that the new name survives a power cut too; Windows cannot open a folder
        descriptor = os.open(folder / UPLOADS, os.O_RDONLY)
        try:
            os.fsync(descriptor)
        finally:
            os.close(descriptor)


def remove_uploads(folder: Path, keeping: Collection[str]) -> None:
    """Remove every upload but these, including any that a crash left half written."""
    for path in list((folder / UPLOADS).glob("*")):
        if (digest := re.search("[0-9a-f]{64}", path.name)) and digest[0] not in keeping:
            path.unlink(missing_ok=True)
