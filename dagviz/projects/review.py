"""A project's verdicts, and the history that lets each change be undone."""

import json
import secrets
from collections import Counter
from collections.abc import Collection, Container, Iterable, Mapping, Sequence
from dataclasses import asdict, replace
from typing import Any, NamedTuple

from dagviz.formats.facts import KINDS, Fact, Times, differing, verdict_facts
from dagviz.model.errors import DagvizError, plural
from dagviz.model.verdicts import UNDECIDED, Verdict, now
from dagviz.projects.project import Project, current, projects_of, update
from dagviz.projects.store import Store, transaction
from dagviz.projects.times import mark_changed, set_time, set_times, time_of

STEPS_KEPT = 1_000
# The states of a step. An undone step is dropped by the next change, and can then not be redone.
DONE, UNDONE, DROPPED = "done", "undone", "dropped"
BROUGHT_IN = "brought in "  # begins the id of a step that took verdicts from a work file or from another project


class Change(NamedTuple):
    target: str
    call: str
    before: Verdict | None
    after: Verdict | None
    times: Mapping[str, str]  # by kind, the time that each changed fact gets when the step is next undone or redone


class HistoryEntry(NamedTuple):
    """The changes that one undo takes back."""

    id: str  # chosen by the browser, so that a message which is sent twice counts once
    words: str  # such as "the verdict on DNA binding"
    size: int  # how many calls it changed
    first: Change


class ReviewProgress(NamedTuple):
    verdicts: int
    targets: int  # that have a verdict
    comments: int

    def __str__(self) -> str:
        parts = [f"{plural(self.verdicts, 'verdict')} on {plural(self.targets, 'target')}"] if self.verdicts else []
        return ", ".join(parts + ([plural(self.comments, "comment")] if self.comments else [])) or "no verdicts"


def counted(facts: Iterable[Fact]) -> str:
    """Return words such as "2 verdicts and 1 comment"."""
    counts = Counter(fact.kind for fact in facts)
    *some, last = [plural(counts[kind], kind) for kind in KINDS if counts[kind]] or ["no verdicts"]
    return f"{', '.join(some)} and {last}" if some else last


def verdicts_of(store: Store, project: Project, target: str | None = None) -> list[Verdict]:
    """Return the records that hold a verdict or a comment."""
    condition, values = ("", []) if target is None else ("AND target = ?", [target])
    sql = f"SELECT record FROM verdicts WHERE project = ? {condition} AND (decided OR commented) ORDER BY rowid"
    return [Verdict(**record) for (record,) in store.query(sql, project.id, *values)]


def reviewed_targets(store: Store, project: Project) -> list[str]:
    sql = "SELECT DISTINCT target FROM verdicts WHERE project = ? AND (decided OR commented)"
    return [target for (target,) in store.query(sql, project.id)]


def progress_of(store: Store, project: Project) -> ReviewProgress:
    counts = "total(decided), count(DISTINCT CASE WHEN decided THEN target END), total(commented)"
    return ReviewProgress(*map(int, store.query(f"SELECT {counts} FROM verdicts WHERE project = ?", project.id)[0]))


@transaction
def decide(store: Store, project: Project, step: str, *verdicts: Verdict) -> None:
    """Give, swap or clear verdicts, as one step. The calls' comments stay."""
    changed = [replace(x, comment=(_verdict_on(store, project, x.target, x.call) or x).comment) for x in verdicts]
    calls = verdicts[0].name if len(verdicts) == 1 else plural(len(verdicts), "call")
    _change(store, project, step, f"the verdict on {calls}", changed)


@transaction
def comment(store: Store, project: Project, step: str, new: Verdict, was: str) -> bool:
    """Change a comment that read `was`. If another tab has changed it since, keep both texts and return True."""
    old = _verdict_on(store, project, new.target, new.call) or replace(new, verdict=UNDECIDED, comment=was)
    changed, crossed = replace(old, comment=new.comment), old.comment not in (was, new.comment)
    changed = changed.keeping_comment(old) if crossed else changed
    return _change(store, project, step, f"the comment on {new.name}", [changed]) and crossed


@transaction
def bring_in(store: Store, project: Project, verdicts: Sequence[Verdict], words: str) -> None:
    """Store these records as one step."""
    _change(store, project, BROUGHT_IN + secrets.token_hex(8), words, verdicts)


def on_offer(
    store: Store, project: Project, targets: Container[str], terms: Container[str]
) -> list[tuple[Project, list[Verdict]]]:
    """Return the earlier projects' verdicts on targets of the same name, for calls that have none here."""
    offers = []
    for other in [] if project.example else projects_of(store, project.browser):
        # A project that has never been read came from a work file, so it is earlier work whatever its date.
        is_earlier = other.created < project.created or not other.readable
        if other.example or other.id in (project.id, *project.offered) or not is_earlier:
            continue
        if shared := [target for target in reviewed_targets(store, other) if target in targets]:
            here = set(store.query("SELECT target, call FROM verdicts WHERE project = ?", project.id))
            theirs = (each for target in shared for each in verdicts_of(store, other, target))
            if new := [each for each in theirs if each.call in terms and (each.target, each.call) not in here]:
                offers.append((other, new))
    return offers


@transaction
def answer_offer(store: Store, project: Project, others: Collection[Project], verdicts: Sequence[Verdict] = ()) -> None:
    """Copy these verdicts, if any, and stop offering those of the `others`."""
    new = [each for each in verdicts if not _verdict_on(store, project, each.target, each.call)]
    bring_in(store, project, new, "copying from another project")
    update(store, project, offered=(*current(store, project).offered, *(each.id for each in others)))


def next_steps(store: Store, project: Project, state: str, count: int) -> list[HistoryEntry]:
    """Return the steps that undo (for DONE) or redo (for UNDONE) would take, the first of them first."""
    order = "DESC" if state == DONE else "ASC"
    sql = f"SELECT id, words, size, first FROM history WHERE project = ? AND state = ? ORDER BY number {order} LIMIT ?"
    rows = store.query(sql, project.id, state, count)
    return [HistoryEntry(id, words, size, _parse_change(*first)) for id, words, size, first in rows]


def _parse_change(target: str, call: str, before: Any, after: Any, times: Any = None) -> Change:
    before, after = (Verdict(**record) if record else None for record in (before, after))
    return Change(target, call, before, after, times or {})


@transaction
def undo_or_redo(store: Store, project: Project, id: str, undoing: bool) -> tuple[HistoryEntry, list[Fact]] | None:
    """Undo or redo the step with this id. Return it and the facts that it changed, or None if that has been done."""
    before, after = (DONE, UNDONE) if undoing else (UNDONE, DONE)
    if not store.query("SELECT 1 FROM history WHERE project = ? AND id = ? AND state = ?", project.id, id, before):
        return None
    (step,) = next_steps(store, project, before, 1)
    if step.id != id:
        word = "undone" if undoing else "redone"
        raise DagvizError(
            f"Nothing was {word}, because another tab has changed {step.words} since. Look, and try again."
        )
    update(store, project)
    ((changes,),) = store.query("SELECT changes FROM history WHERE project = ? AND id = ?", project.id, id)
    facts, turned = list[Fact](), []
    for change in (_parse_change(*each) for each in changes):
        record = change.before if undoing else change.after
        times = _put(store, project, change.target, change.call, record)
        # A fact gets its old time back, so that a slip which is undone never beats a colleague's work. The note that
        # the change was undone keeps it from returning in a work file. Another person's change is not ours to undo.
        for fact, time in times.items():
            if time and not id.startswith(BROUGHT_IN):
                set_times(store, project.id, {fact.undone(time): now()})
            set_time(store, project.id, fact, change.times.get(fact.kind, record.time if record else ""))
        facts += times
        turned.append(change._replace(times={fact.kind: time for fact, time in times.items()}))
    sql = "UPDATE history SET state = ?, changes = ? WHERE project = ? AND id = ?"
    store.execute(sql, after, json.dumps(turned, default=asdict), project.id, id)
    return step, facts


def _verdict_on(store: Store, project: Project, target: str, call: str) -> Verdict | None:
    rows = store.query(
        "SELECT record FROM verdicts WHERE project = ? AND target = ? AND call = ?", project.id, target, call
    )
    return Verdict(**rows[0][0]) if rows else None


def _change(store: Store, project: Project, id: str, words: str, verdicts: Sequence[Verdict]) -> bool:
    """Store the verdicts as one step, and return True, unless the history has that step already."""
    if not verdicts or store.query("SELECT 1 FROM history WHERE project = ? AND id = ?", project.id, id):
        return False
    update(store, project)
    changes = []
    for verdict in (replace(each, data=project.data) for each in verdicts):
        before = _verdict_on(store, project, verdict.target, verdict.call)
        times = _put(store, project, verdict.target, verdict.call, verdict)
        mark_changed(store, project.id, times)
        changes.append(Change(verdict.target, verdict.call, before, verdict, {x.kind: at for x, at in times.items()}))
    sql = "UPDATE history SET state = ?, changes = '[]' WHERE project = ? AND state = ?"
    store.execute(sql, DROPPED, project.id, UNDONE)
    sql = "INSERT INTO history VALUES (NULL, ?, ?, ?, ?, ?, ?, ?)"
    first, every = (json.dumps(each, default=asdict) for each in (changes[0], changes))
    store.execute(sql, project.id, id, DONE, words, len(changes), first, every)
    oldest = "SELECT number FROM history WHERE project = ?1 ORDER BY number DESC LIMIT 1 OFFSET ?2"
    store.execute(f"DELETE FROM history WHERE project = ?1 AND number <= ({oldest})", project.id, STEPS_KEPT)
    return True


def _put(store: Store, project: Project, target: str, call: str, verdict: Verdict | None) -> Times:
    """Store a call's record. Return the facts that this changes, with the times that they had."""
    records = _verdict_on(store, project, target, call), verdict
    changed = differing(*(verdict_facts([each] if each else []) for each in records))
    if verdict is None:
        store.execute("DELETE FROM verdicts WHERE project = ? AND target = ? AND call = ?", project.id, target, call)
    else:
        sql = """INSERT INTO verdicts VALUES (?1, ?2, ?3, ?4, ?5, ?6)
            ON CONFLICT (project, target, call) DO UPDATE SET decided = ?4, commented = ?5, record = ?6"""
        decided, commented = verdict.verdict != UNDECIDED, bool(verdict.comment)
        store.execute(sql, project.id, target, call, decided, commented, json.dumps(asdict(verdict)))
    return {fact: time_of(store, project.id, fact) for fact in changed}
