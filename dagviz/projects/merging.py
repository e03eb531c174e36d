"""Joining a work file's facts with a project's. Each fact is judged by itself, and the newer one wins."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import Any, NamedTuple

from dagviz.formats.facts import COMMENT, DETAIL, OPTION, VERDICT, Fact, detail_facts, differing, verdict_facts
from dagviz.formats.work_file import Slot, Work
from dagviz.model.verdicts import UNDECIDED, Verdict
from dagviz.projects import review
from dagviz.projects.files import set_options
from dagviz.projects.project import Project, current, set_gaf_detail
from dagviz.projects.store import Store, transaction
from dagviz.projects.times import set_times, times_of


class Difference(NamedTuple):
    """A fact on which a project and a work file differ. A value of None means that that side has none."""

    fact: Fact
    own: Any
    theirs: Any
    record: Verdict | None  # for a verdict or a comment: the file's record of that call, or else the project's
    is_dated: bool  # whether either side says when it was changed


class Merge(NamedTuple):
    taken: list[Difference]
    kept: list[Difference]  # where the project's own is newer, or neither is known to be


@transaction
def merge(store: Store, project: Project, work: Work, words: str) -> Merge:
    """Take those of the work's facts that are newer. `words` name the step that undoes its verdicts and comments."""
    project, verdicts = current(store, project), review.verdicts_of(store, project)
    own = verdict_facts(verdicts) | detail_facts(project.gaf) | _option_facts(project.slots, work.slots)
    theirs = verdict_facts(work.verdicts) | detail_facts(work.submission) | _option_facts(work.slots, project.slots)
    times, merged = times_of(store, project.id), Merge([], [])
    records = {(each.target, each.call): each for each in (*verdicts, *work.verdicts)}
    for fact in differing(theirs, own):
        own_time, their_time = times.get(fact, ""), work.times.get(fact, "")
        record = records.get((fact.of, fact.term)) if fact.kind in (VERDICT, COMMENT) else None
        difference = Difference(fact, own.get(fact), theirs.get(fact), record, bool(own_time or their_time))
        # A value without a time is older than any change with one, but newer than never having had a value.
        if (their_time, fact in theirs) > (own_time, fact in own):
            merged.taken.append(difference)
        elif their_time or fact in theirs:
            merged.kept.append(difference)
    take(store, project, merged.taken, words)
    # What was taken keeps the file's time, so that a later change on the other side still wins over it.
    newer = {fact: time for fact, time in work.times.items() if time > times.get(fact, "")}
    set_times(store, project.id, {each.fact: "" for each in merged.taken} | newer)
    return merged


@transaction
def take(store: Store, project: Project, differences: Sequence[Difference], words: str) -> None:
    """Give the project the file's side of these differences, as changes that are made now."""
    held = {(each.target, each.call): each for each in review.verdicts_of(store, project)}
    changed: dict[tuple[str, str], Verdict] = {}
    for (kind, name, of, term), _, value, record, _ in differences:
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


def _option_facts(slots: Mapping[str, Slot], others: Mapping[str, Slot]) -> dict[Fact, Any]:
    """Return the options of the slots that the other side has too."""
    return {
        Fact(OPTION, name, role): value
        for role in slots
        if role in others
        for name, value in slots[role].options.items()
    }
