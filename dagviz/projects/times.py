"""When each of a project's facts was last changed."""

import json
from collections.abc import Iterable
from datetime import datetime, timedelta

from dagviz.formats.facts import Fact, Times
from dagviz.model.verdicts import in_utc, now
from dagviz.projects.store import Store


def times_of(store: Store, project: str) -> Times:
    rows = store.query("SELECT fact, time FROM times WHERE project = ? ORDER BY fact", project)
    return {Fact(*json.loads(fact)): time for fact, time in rows}


def set_times(store: Store, project: str, times: Times) -> None:
    """Record these times, within a transaction. An empty one is forgotten."""
    for fact, time in times.items():
        if time:
            store.execute("INSERT OR REPLACE INTO times VALUES (?, ?, ?)", project, json.dumps(fact), time)
        else:
            store.execute("DELETE FROM times WHERE project = ? AND fact = ?", project, json.dumps(fact))


def time_of(store: Store, project: str, fact: Fact) -> str:
    rows = store.query("SELECT time FROM times WHERE project = ? AND fact = ?", project, json.dumps(fact))
    return rows[0][0] if rows else ""


def mark_changed(store: Store, project: str, facts: Iterable[Fact]) -> None:
    """Date these facts now. A change is newer than what it replaces, even if that came from a clock that is ahead."""
    for fact in facts:
        before = time_of(store, project, fact)
        set_time(store, project, fact, max(now(), before and _just_after(before)))


def set_time(store: Store, project: str, fact: Fact, time: str) -> None:
    """Give a fact this time, or the next that does not belong to a change which was undone."""
    while time and time_of(store, project, fact.undone(time)):
        time = _just_after(time)
    set_times(store, project, {fact: time})


def _just_after(time: str) -> str:
    return in_utc((datetime.fromisoformat(time) + timedelta(milliseconds=1)).isoformat())
