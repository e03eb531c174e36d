"""A curator's verdicts on calls."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, fields, replace
from datetime import MAXYEAR, UTC, datetime

from dagviz.model.errors import DagvizError, quoted, shorten

ACCEPTED, REJECTED, UNSURE, UNDECIDED = DECISIONS = "accepted", "rejected", "unsure", "undecided"
LONGEST_TEXT = 2_000  # characters in a comment or a GAF detail


@dataclass(frozen=True)
class Verdict:
    """A decision on one call, with its score, method and ontology, so that it can be exported without the scores."""

    target: str
    term: str  # the call, or what it was swapped for
    name: str
    aspect: str
    verdict: str  # undecided if it is only a comment, or was withdrawn
    comment: str
    call: str
    score: float | None  # the call's, corrected, from the first predictor in `source`
    method: str
    ontology: str
    release: str
    source: str  # the file of scores or, among several predictors, those that suggested the call, parted by "; "
    data: str  # an example's name or "own", so that practice on an example can be told from real work
    time: str  # when the verdict was given, or else the comment

    @classmethod
    def parse(cls, given: object) -> Verdict:
        if not isinstance(given, Mapping):
            raise DagvizError("it is not a set of fields")
        if lacking := [name for name in FIELDS if name not in given]:
            raise DagvizError(f"it has no {quoted(lacking)}")
        for name in (name for name in FIELDS if name != "score"):
            if not isinstance(given[name], str):
                raise DagvizError(f"its {name} is not text")
        verdict = cls(**{name: given[name] for name in FIELDS})
        if verdict.verdict not in DECISIONS:
            raise DagvizError(f"'{shorten(verdict.verdict)}' is not one of {quoted(DECISIONS)}")
        if verdict.score is not None and not (type(verdict.score) in (int, float) and 0 <= verdict.score <= 1):
            raise DagvizError("its score is not a number from 0 to 1")
        return replace(verdict, time=in_utc(verdict.time))

    @property
    def says_something(self) -> bool:
        return self.verdict != UNDECIDED or bool(self.comment)

    def keeping_comment(self, other: Verdict) -> Verdict:
        """Return this verdict with a comment that includes the other's too."""
        if other.comment in self.comment:
            return self
        both = other.comment if self.comment in other.comment else f"{self.comment} / {other.comment}"
        return replace(self, comment=both)


FIELDS = tuple(each.name for each in fields(Verdict))


def newest_per_call(verdicts: Iterable[Verdict]) -> list[Verdict]:
    """Return each call's latest verdict. A target may have been judged under two predictors' names for it."""
    newest: dict[str, Verdict] = {}
    for each in verdicts:
        newest[each.call] = max(newest.get(each.call, each), each, key=lambda verdict: verdict.time)
    return list(newest.values())


def now() -> str:
    return in_utc(datetime.now(UTC).isoformat())


def in_utc(time: str) -> str:
    """Return a time in UTC, to the millisecond, so that times can be compared as text."""
    try:
        parsed = datetime.fromisoformat(time)
        if parsed.year == MAXYEAR:  # nothing could be dated after it
            raise OverflowError
        return parsed.replace(tzinfo=parsed.tzinfo or UTC).astimezone(UTC).isoformat(timespec="milliseconds")
    except (ValueError, OverflowError):
        raise DagvizError(f"its time, '{shorten(time)}', is not of the form 2026-12-31T23:59:00Z") from None
