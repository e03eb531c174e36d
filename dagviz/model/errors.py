"""Refusals, and findings: what was dropped, changed or guessed while the work went on."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Literal

Severity = Literal["info", "warning"]
CASES_KEPT = 5


class DagvizError(ValueError):
    """Bad input or a meaningless option. The message names the cause and the way on."""


class DagvizWarning(UserWarning):
    """A finding about a DataFrame, which has no `.findings` to carry it."""


@dataclass(frozen=True)
class Finding:
    """One kind of event, with how often it happened and the first few cases."""

    code: str
    severity: Severity
    message: str
    count: int = 1
    cases: tuple[str, ...] = ()

    def __str__(self) -> str:
        if not self.cases:
            return self.message
        more = ", …" if self.count > len(self.cases) else ""
        return f"{self.message} ({', '.join(self.cases)}{more})"


def found(code: str, severity: Severity, message: str, cases: Sequence[str], count: int | None = None) -> list[Finding]:
    """A finding "message: count" for these cases, or none when there are no cases."""
    count = len(cases) if count is None else count
    if not count:
        return []
    kept = tuple(shorten(case) for case in cases[:CASES_KEPT])
    return [Finding(code, severity, f"{message}: {count:,}", count, kept)]


def shorten(text: str, limit: int = 80) -> str:
    """Text from a file, made fit for one line of a message."""
    text = text if len(text) <= limit else text[: limit - 1] + "…"
    return "".join(char if char.isprintable() else " " for char in text)


def quoted(texts: Sequence[str], limit: int = CASES_KEPT) -> str:
    """The first few of these texts, in quotes."""
    return ", ".join(f"'{shorten(text)}'" for text in texts[:limit]) + (", …" if len(texts) > limit else "")


def plural(count: int, noun: str, nouns: str | None = None) -> str:
    """A count with its noun.

    >>> plural(1, "term"), plural(1200, "child", "children")
    ('1 term', '1,200 children')
    """
    return f"{count:,} {noun if count == 1 else nouns or noun + 's'}"
