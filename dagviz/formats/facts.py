"""The separate facts that a review is made of. Where two copies of a project differ on one, the newer one wins."""

from collections.abc import Iterable, Mapping
from typing import Any, NamedTuple

from dagviz.formats.output.gaf_details import DEFAULTS, Submission
from dagviz.model.verdicts import UNDECIDED, Verdict

VERDICT, COMMENT, DETAIL, OPTION = KINDS = "verdict", "comment", "GAF detail", "reading option"


class Fact(NamedTuple):
    """Names a call's verdict or comment, one of the GAF's details, or one option for reading a slot's files."""

    kind: str
    name: str = ""  # of a detail or an option
    of: str = ""  # the target, or an option's slot
    term: str = ""  # the call, or the term that a detail is for

    def undone(self, time: str) -> "Fact":
        """Return the entry which says that this fact's change at that time was undone."""
        return self._replace(name=f"undone {time}")


Times = Mapping[Fact, str]  # when each fact was last changed or cleared, and which of its changes were undone


def verdict_facts(verdicts: Iterable[Verdict]) -> dict[Fact, Any]:
    """Return the verdicts and comments that these records hold. A verdict's value is its decision and its term."""
    facts: dict[Fact, Any] = {}
    for each in verdicts:
        if each.verdict != UNDECIDED:
            facts[Fact(VERDICT, "", each.target, each.call)] = each.verdict, each.term
        if each.comment:
            facts[Fact(COMMENT, "", each.target, each.call)] = each.comment
    return facts


def detail_facts(given: Submission) -> dict[Fact, Any]:
    facts = {Fact(DETAIL, name): getattr(given, name) for name in DEFAULTS}
    for target, terms in given.exceptions.items():
        facts |= {Fact(DETAIL, name, target, term): text for term in terms for name, text in terms[term].items()}
    return {fact: text for fact, text in facts.items() if text}


def differing(one: Mapping[Fact, Any], other: Mapping[Fact, Any]) -> list[Fact]:
    return [fact for fact in {**one, **other} if one.get(fact) != other.get(fact)]


def times_from_records(verdicts: Iterable[Verdict]) -> dict[Fact, str]:
    """Date verdicts and comments by their records, where nothing better is known.

    A record with neither is a verdict that was cleared. One with only a comment says nothing about the verdict.
    """
    return {
        fact: each.time
        for each in verdicts
        for fact in verdict_facts([each]) or [Fact(VERDICT, "", each.target, each.call)]
    }
