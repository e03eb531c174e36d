"""Joining a work file's facts with a project's. Each fact is judged by itself, and the newer one wins."""

from collections.abc import Container, Mapping, Sequence
from dataclasses import replace
from typing import Any, NamedTuple

from dagviz.formats.facts import COMMENT, DETAIL, OPTION, VERDICT, Fact, detail_facts, differing, verdict_facts
from dagviz.formats.output.gaf_details import Submission
from dagviz.formats.work_file import Slot, Work
from dagviz.model.errors import DagvizError
from dagviz.model.verdicts import UNDECIDED, Verdict
from dagviz.projects import review
from dagviz.projects.files import set_options
from dagviz.projects.project import Project, current, set_gaf_detail
from dagviz.projects.store import Store, transaction
from dagviz.projects.times import set_time, set_times, times_of


class Difference(NamedTuple):
    """A fact on which a project and a work file differ. A value of None means that that side has none."""

    fact: Fact
    own: Any
    theirs: Any
    record: Verdict | None  # for a verdict or a comment: the file's record of that call, or else the project's


class Merge(NamedTuple):
    taken: list[Difference]
    kept: list[Difference]  # where the project's own is newer, or neither is known to be


@transaction
def merge(store: Store, project: Project, work: Work, words: str) -> Merge:
    """Take those of the work's facts that are newer. `words` name the step that undoes its verdicts and comments."""
    project, verdicts = current(store, project), review.verdicts_of(store, project)
    own = _facts(verdicts, project.gaf, project.slots, work.slots)
    theirs = _facts(work.verdicts, work.submission, work.slots, project.slots)
    times, merged = times_of(store, project.id), Merge([], [])
    records = {(each.target, each.call): each for each in (*verdicts, *work.verdicts)}
    for fact in differing(theirs, own):
        own_time, their_time = times.get(fact, ""), work.times.get(fact, "")
        record = records.get((fact.of, fact.term)) if fact.kind in (VERDICT, COMMENT) else None
        difference = Difference(fact, own.get(fact), theirs.get(fact), record)
        # A value without a time is older than any change with one, but newer than never having had a value.
        is_newer = (their_time, fact in theirs) > (own_time, fact in own)
        if (is_newer or fact.undone(own_time) in work.times) and fact.undone(their_time) not in times:
            merged.taken.append(difference)
        elif their_time or fact in theirs:
            merged.kept.append(difference)
    _apply(store, project, merged.taken, words)
    # What was taken keeps the file's time, so that a later change on the other side still wins over it.
    kept = {each.fact for each in merged.kept}
    newer = {fact: time for fact, time in work.times.items() if time > times.get(fact, "") and fact not in kept}
    set_times(store, project.id, newer | {each.fact: work.times.get(each.fact, "") for each in merged.taken})
    # Where each side has undone the other's change, ours stays, and must no longer pass for the one that was undone.
    for fact, time in times_of(store, project.id).items():
        if fact.undone(time) in work.times:
            set_time(store, project.id, fact, time)
    return merged


@transaction
def take(store: Store, project: Project, differences: Sequence[Difference], words: str) -> None:
    """Give the project the file's side of these differences, as changes that are made now."""
    project = current(store, project)
    own = _facts(review.verdicts_of(store, project), project.gaf, project.slots, project.slots)
    if any(own.get(each.fact) != each.own for each in differences):
        raise DagvizError("Nothing was taken, because the project has changed since. Open the work file again.")
    _apply(store, project, differences, words)


def _apply(store: Store, project: Project, differences: Sequence[Difference], words: str) -> None:
    held = {(each.target, each.call): each for each in review.verdicts_of(store, project)}
    changed: dict[tuple[str, str], Verdict] = {}
    for (kind, name, of, term), _, value, record in differences:
        if kind == DETAIL:
            set_gaf_detail(store, project, name, value or "", of, term)
        elif kind == OPTION:
            set_options(store, project, of, {name: value})
        elif record:
            old = changed.get((of, term)) or held.get((of, term)) or replace(record, verdict=UNDECIDED, comment="")
            if kind == COMMENT:
                changed[of, term] = replace(old, comment=value or "")
            else:
                changed[of, term] = replace(record, verdict=value[0] if value else UNDECIDED, comment=old.comment)
    review.bring_in(store, project, list(changed.values()), words)


def _facts(
    verdicts: Sequence[Verdict], details: Submission, slots: Mapping[str, Slot], shared: Container[str]
) -> dict[Fact, Any]:
    """Return one side's facts. Options count only for the slots that the other side has too."""
    options = {role: slot.options for role, slot in slots.items() if role in shared}
    reading = {Fact(OPTION, name, role): value for role in options for name, value in options[role].items()}
    return verdict_facts(verdicts) | detail_facts(details) | reading
