"""The store on disk, when it is shared, killed, full, read-only, damaged or from a newer release."""

import errno
import os
import random
import shutil
import sqlite3
import subprocess
import sys
import time
from contextlib import closing

import pytest

from dagviz.projects import folder as disk
from dagviz.projects import review
from dagviz.projects.project import OWNER, delete, projects_of
from dagviz.projects.reading import read_slot
from dagviz.projects.store import Store
from tests.helpers import ROOT, entries, verdict
from tests.projects.helpers import exported, judged, load

# Gives verdicts as fast as it can, and prints each one once it is committed.
WRITER = """
import sys, pathlib
from dagviz.model.verdicts import Verdict, now
from dagviz.projects import project, review, store
opened = store.Store(pathlib.Path(sys.argv[1])).open()
small = project.example_project(opened, "mine", "small")
for k in range(int(sys.argv[3])):
    call = f"{sys.argv[2]}-{k}"
    review.decide(opened, small, call, Verdict("p", call, "", "", "accepted", "", call, 1, *[""] * 5, now()))
    assert not opened.failure and not opened.damage
    print(call, flush=True)
"""


@pytest.fixture
def store(tmp_path):
    return Store(tmp_path / "store").open()


def writer(folder, name, count):
    return subprocess.Popen([sys.executable, "-c", WRITER, folder, name, str(count)], stdout=subprocess.PIPE, text=True)


def contents(folder):
    return {path.relative_to(folder): path.read_bytes() for path in folder.rglob("*") if path.is_file()}


@pytest.mark.skipif(os.name == "nt", reason="Windows has no such permission bits")
def test_only_its_user_can_read_the_store(store, project):
    paths = [store.folder, *store.folder.rglob("*")]
    assert [path.stat().st_mode & 0o077 for path in paths] == [0, 0, 0, 0]


@pytest.mark.slow
def test_servers_that_start_together_share_a_store(tmp_path):
    writers = [writer(tmp_path, name, 60) for name in "abc"]
    assert [len(each.communicate()[0].split()) for each in writers] == [60, 60, 60]
    store = Store(tmp_path).open()
    assert len(judged(store, *projects_of(store, "mine"))) == 180


@pytest.mark.slow
def test_a_kill_in_the_middle_of_a_write_loses_nothing_that_was_committed(tmp_path):
    committed, pause = set(), random.Random(0)
    for round in range(6):
        process = writer(tmp_path, str(round), 10**6)
        committed.add(process.stdout.readline().strip())
        time.sleep(pause.uniform(0, 0.05))
        process.kill()
        committed |= {line.strip() for line in process.stdout if line.endswith("\n")}
        process.communicate()
        store = Store(tmp_path).open()
        assert (store.damage, committed - judged(store, *projects_of(store, "mine")).keys()) == (None, set())


@pytest.mark.parametrize(
    ("pragma", "cause"), [("max_page_count = 1", "the disk is full"), ("query_only = ON", "the store is read-only")]
)
def test_when_the_disk_fails_the_work_stays_in_memory_and_is_saved_later(store, project, monkeypatch, pragma, cause):
    def connect(folder, plain=disk.connect):
        connection = plain(folder)
        if folder:
            connection.execute(f"PRAGMA {pragma}")
        return connection

    review.decide(store, project, "1", verdict("a"))
    with monkeypatch.context() as failing:
        failing.setattr(disk, "connect", connect)
        review.decide(store, project, "2", verdict("b", name="long" * 5000))
        other = load(store, None, "scores", "other", "p GO:0003677 0.5\n")
        store.retry()
        assert (store.failure, judged(store, project)) == (cause, {"a": "a", "b": "a"})
        assert ("longlong" in str(exported(store, project)), len(read_slot(store, other, "scores").values)) == (True, 1)
    second = Store(store.folder).open()
    assert judged(second, project) == {"a": "a"}
    review.decide(second, project, "3", verdict("c"))
    store.retry()
    assert (store.failure, judged(second, project)) == (None, {"a": "a", "b": "a", "c": "a"})
    assert entries(read_slot(second, other, "scores")) == {("p", "GO:0003677"): 0.5}


def test_a_file_that_does_not_fit_on_the_disk_holds_up_no_verdict(store, monkeypatch):
    def full(_):
        raise OSError(errno.ENOSPC, "No space left on device")

    with monkeypatch.context() as failing:
        failing.setattr(os, "fsync", full)
        project = load(store, None, "scores", "large", "p GO:0003677 0.5\n")
        review.decide(store, project, "1", verdict("a"))
        assert (store.failure, judged(Store(store.folder), project)) == ("the disk is full", {"a": "a"})
        assert len(read_slot(store, project, "scores").values) == 1
    store.retry()
    assert (store.failure, len(read_slot(Store(store.folder), project, "scores").values)) == (None, 1)


def test_a_folder_that_cannot_be_made_is_no_reason_not_to_start(tmp_path):
    (tmp_path / "file").touch()
    store = Store(tmp_path / "file/store").open()
    project = load(store, None, "scores", "flat", "p GO:0003677 0.5\n")
    store.retry()
    assert "Not a directory" in store.failure or os.name == "nt"
    (tmp_path / "file").unlink()
    store.retry()
    assert len(read_slot(Store(store.folder), project, "scores").values) == 1


@pytest.mark.parametrize("while_running", [False, True])
@pytest.mark.parametrize(
    "damage",
    [
        lambda data: b"not a database" * 100,
        lambda data: b"",
        lambda data: data[: len(data) // 2],
        lambda data: data[:4096] + b"\xff" * 4096 + data[8192:],
        lambda data: data.replace(b'{"scores"', b'?"scores"'),
    ],
)
def test_a_damaged_store_is_set_aside_with_its_files(store, project, damage, while_running):
    database = store.folder / disk.DATABASE
    database.write_bytes(damage(database.read_bytes()))
    before = contents(store.folder)
    store = store if while_running else Store(store.folder).open()
    assert projects_of(store, "mine") == []
    (aside,) = store.folder.glob("damaged-*")
    delete(store, load(store, None, "scores", "new", "p GO:0003677 0.5\n"))
    store.settle_files()
    assert (contents(aside), aside.name in store.damage, store.failure) == (before, True, None)


def test_a_store_that_is_removed_while_the_server_runs_is_started_again(store, project):
    shutil.rmtree(store.folder)
    load(store, None, "scores", "new", "p GO:0003677 0.5\n")
    assert [each.title for each in projects_of(Store(store.folder), "mine")] == ["new"]


def test_a_newer_releases_store_is_refused_and_left_untouched(store, project):
    with closing(sqlite3.connect(store.folder / disk.DATABASE)) as connection:
        connection.executescript("DROP TABLE contents; PRAGMA user_version = 3")
    before = contents(store.folder)
    for attempt in (Store(store.folder).open, lambda: review.decide(store, project, "1", verdict())):
        with pytest.raises(disk.StoreError, match="newer dagviz"):
            attempt()
    line = [sys.executable, "-m", "dagviz", "--store", store.folder, "--no-browser"]
    refused = subprocess.run(line, cwd=ROOT, capture_output=True, text=True, timeout=120)
    assert (refused.returncode, "newer dagviz" in refused.stderr, "Traceback" in refused.stderr) == (2, True, False)
    assert contents(store.folder) == before


def test_an_older_store_on_a_read_only_disk_opens_and_is_converted_once_the_disk_takes_it(tmp_path, monkeypatch):
    def connect(folder, plain=disk.connect):
        connection = plain(folder)
        connection.execute(f"PRAGMA query_only = {bool(folder)}")
        return connection

    folder = shutil.copytree(ROOT / "tests/stored/0.3.store", tmp_path / "copy")
    with monkeypatch.context() as failing:
        failing.setattr(disk, "connect", connect)
        store = Store(folder).open()
        (project,) = projects_of(store, OWNER)
        review.decide(store, project, "new", verdict("a", target="query"))
        assert (store.failure, disk.check(folder)) == ("the store is read-only", 1)
    store.retry()
    assert (store.failure, store.damage, disk.check(folder)) == (None, None, 2)
    assert judged(Store(folder), project) == {"b": 'a =é "so"', "a": "a"}
