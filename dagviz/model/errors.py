"""Refusals, and findings: what was dropped or changed while the work went on."""

import sys
import traceback
import warnings
from collections.abc import Callable, Collection, Iterable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from contextvars import ContextVar
from dataclasses import dataclass
from difflib import get_close_matches
from itertools import starmap
from pathlib import Path
from typing import Any, Literal, NamedTuple, TypeVar

from dagviz.model.preview import Preview

T = TypeVar("T")
Severity = Literal["info", "warning"]
Spelling = Callable[[str, Any], str]
CASES_KEPT = 5
_quiet = ContextVar("quiet", default=False)
_PACKAGE = str(Path(__file__).parents[1] / "_")[:-1]


class SuggestedFix(NamedTuple):
    """Reader options with which the file could be read, or read differently."""

    words: str
    options: Mapping[str, Any]


def _as_argument(name: str, value: object) -> str:
    return f"{name}={value!r}"


class DagvizError(ValueError):
    """Bad input or a meaningless option. The message names the cause, and what to do about it."""

    def __init__(self, cause: str = "", *more: object, fixes: Sequence[SuggestedFix] = ()) -> None:
        super().__init__(cause, *more)
        self.cause, self.fixes = cause, tuple(fixes)
        self.preview: Preview | None = None  # of the refused table

    def __str__(self) -> str:
        return self.explained(_as_argument)

    @property
    def columns(self) -> Sequence[str]:
        """The columns of the refused table, as the options name them."""
        return self.preview.columns if self.preview else ()

    def explained(self, spell: Spelling, glue: str = ", ") -> str:
        """Return the message and its suggested fixes. `spell` writes each option as the user would give it."""
        lines = (f"\n  {fix.words}: {glue.join(starmap(spell, fix.options.items()))}" for fix in self.fixes)
        return str(self.cause) + "".join(lines)


class Question(DagvizError):
    """A file can be read in several ways, and each fix is one of them.

    `default` has the options for the reading that the defaults alone would give, which is the first fix's unless it is
    named. Release 0.3 took that reading without asking, so it must stay the same: saved projects are opened by it.
    """

    def __init__(self, cause: str, *fixes: SuggestedFix, default: Mapping[str, Any] | None = None) -> None:
        super().__init__(cause, fixes=fixes)
        self.default = default or (fixes[0].options if fixes else {})


def by_default(read: Callable[[dict[str, Any]], T], options: dict[str, Any]) -> T:
    """Call `read` with these options, and add to them the default answer to each question that it asks."""
    while True:
        try:
            return read(options)
        except Question as question:
            if question.default.items() <= options.items():
                raise
            options |= question.default


class DagvizWarning(UserWarning):
    """A finding that a script must not miss, such as a part of a file that was left out."""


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


def make_finding(
    code: str, severity: Severity, message: str, cases: Sequence[str], count: int | None = None
) -> list[Finding]:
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


def check_choice(name: str, value: object, choices: Collection[str]) -> None:
    if value not in (None, *choices):
        raise DagvizError(f"{name} must be one of {quoted(list(choices), 9)}, not {value!r}.")


def unknown(name: str, kind: str, choices: Sequence[str]) -> DagvizError:
    """With the nearest right name, or else all.

    >>> print(unknown("wieght", "an option", ["weight", "tau"]))
    'wieght' is not an option. Did you mean 'weight'?
    """
    near = get_close_matches(name, choices, 1)
    advice = f"Did you mean {quoted(near)}?" if near else f"Use {quoted(choices, len(choices))}."
    return DagvizError(f"'{shorten(name)}' is not {kind}. {advice}")


@contextmanager
def quietly() -> Iterator[None]:
    """For a caller that shows the findings itself. Unlike a filter of warnings, this holds for one thread."""
    token = _quiet.set(True)
    try:
        yield
    finally:
        _quiet.reset(token)


def warn(findings: Iterable[Finding]) -> None:
    for finding in findings:
        if finding.severity == "warning" and not _quiet.get():
            # Point at the caller's line, however deep in the package this is.
            files = (frame.f_code.co_filename for frame, _ in traceback.walk_stack(sys._getframe()))
            level = next((k for k, name in enumerate(files, 1) if not name.startswith(_PACKAGE)), 1)
            warnings.warn(str(finding), DagvizWarning, stacklevel=level)


def plural(count: int, noun: str, nouns: str | None = None) -> str:
    """A count with its noun.

    >>> plural(1, "term"), plural(1200, "child", "children")
    ('1 term', '1,200 children')
    """
    return f"{count:,} {noun if count == 1 else nouns or noun + 's'}"
