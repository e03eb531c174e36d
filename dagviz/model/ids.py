"""Which term a text means: an id in any spelling, an alternative or replaced id, a name or a path."""

import re
from collections import Counter, defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, fields
from functools import cached_property
from typing import NamedTuple

import numpy as np

from dagviz.model.arrays import Indices, Offsets
from dagviz.model.draft import Obsolete
from dagviz.model.errors import DagvizError, Finding, Severity, make_finding, quoted

_PREFIXED = re.compile(r"(?:https?://\S*[/#]|obo:)?([A-Za-z]+)[:_.](\w+)")
_REGULAR = re.compile(r"(?:[A-Z]+:[0-9]+\n)*+")
_JOINED = re.compile(r"(GO|HP)([0-9]{7})")
_ENZYME = re.compile(r"(?i:EC[:_ -]? ?)?([0-9]+(?:\.n?[0-9]+){0,3})(?:\.-)*")
_PATH_MARKS = ("--", "->", ">", "→", "::", "/", "\\")
_PARTS_OF_A_NAME = 4
_OUTCOMES: dict[str, tuple[Severity, str]] = {
    "respelled": ("info", "Term ids matched in another spelling"),
    "named": ("info", "Terms matched by their name or their path"),
    "alternative": ("info", "Alternative ids, mapped to their terms"),
    "replaced": ("warning", "Obsolete terms, mapped to their replacements"),
    "obsolete": ("warning", "Obsolete terms with no single replacement, skipped"),
    "ambiguous": ("warning", "Names that several terms share, skipped; give their ids or paths"),
    "unknown": ("warning", "Terms that are not in {ontology}, skipped"),
}


class Match(NamedTuple):
    term: int  # -1 when the id leads to no live term
    how: str  # "exact", or a key of _OUTCOMES


def id_prefix(text: str) -> str | None:
    """The ontology that an id such as GO:0005575 names, in any spelling."""
    parts = _PREFIXED.fullmatch(text)
    return parts[1].upper() if parts and parts[2].isdigit() else None


def _key(text: str) -> str:
    """What all spellings of an id share.

    >>> _key("GO_0005575"), _key("GO0005575"), _key("EC:1.1.1.-"), _key("<http://a.org/B>")
    ('go:0005575', 'go:0005575', '1.1.1', 'http://a.org/b')
    """
    text = " ".join(text.split())
    text = text[1:-1] if text.startswith("<") and text.endswith(">") else text
    if "." in text and (enzyme := _ENZYME.fullmatch(text)):
        return enzyme[1]
    parts = _PREFIXED.fullmatch(text) or _JOINED.fullmatch(text)
    return (f"{parts[1]}:{parts[2]}" if parts else text).casefold()


@dataclass(eq=False)
class TermIndex:
    ids: Sequence[str]
    alternatives: Mapping[str, str]
    obsolete: Mapping[str, Obsolete]
    names: Sequence[str]
    parent_start: Offsets  # term k has the parents parents[parent_start[k]:parent_start[k + 1]]
    parents: Indices

    def __post_init__(self) -> None:
        self.position = dict(zip(self.ids, range(len(self.ids)), strict=True))

    def __reduce__(self) -> tuple[object, ...]:
        return TermIndex, tuple(getattr(self, each.name) for each in fields(self))

    @cached_property
    def _spellings(self) -> dict[str, str | None]:
        """The id for each folded spelling; None where two live terms share it."""
        every = (*self.obsolete, *self.alternatives, *self.ids)
        if _REGULAR.fullmatch(text := "\n".join(every) + "\n"):  # as GO's and the HPO's are
            return dict(zip(text.lower().split(), every, strict=True))
        live: dict[str, str | None] = {}
        for term in self.ids:
            key = _key(term)
            live[key] = None if key in live else term
        return {_key(term): term for term in (*self.obsolete, *self.alternatives)} | live

    @cached_property
    def _aliases(self) -> dict[str, list[int]]:
        """The terms that each name may mean. The end of an IRI is a name too, and so is a code without its dot."""
        aliases = defaultdict(list)
        for k, (term, name) in enumerate(zip(self.ids, self.names, strict=True)):
            short = term.replace(".", "") if term.count(".") == 1 else ""
            short = re.split("[#/]", term.rstrip("#/"))[-1] if "://" in term else short
            for alias in {name.casefold(), short.casefold()} - {""}:
                aliases[alias].append(k)
        return dict(aliases)

    @cached_property
    def prefix(self) -> str | None:
        """What most ids start with, such as GO."""
        sample = self.ids[:: max(1, len(self.ids) // 200)]
        return Counter(map(id_prefix, sample)).most_common(1)[0][0]

    def find(self, text: str) -> Match:
        """An id wins over a name, and that over a path. A name or a path counts only if it means exactly one term."""
        if (match := self.find_id(text)).how != "unknown":
            return match
        paths = (self._at_end_of(text.strip(f"{mark} ").split(mark), mark) for mark in _PATH_MARKS if mark in text)
        terms = self._called(text) or next(filter(None, paths), set())
        return Match(-1, "ambiguous") if len(terms) > 1 else Match(terms.pop(), "named") if terms else match

    def _called(self, text: str) -> set[int]:
        if (term := self.find_id(text := text.strip()).term) >= 0:
            return {term}
        if re.fullmatch(r"(?![01]\.)\w+\.\w+", text) and (plain := text.replace(".", "")) in self.position:
            return {self.position[plain]}
        terms = self._aliases.get(" ".join(text.split()).casefold(), ())
        return {k for k in terms if self.names[k] == text} or set(terms)

    def _at_end_of(self, parts: Sequence[str], mark: str) -> set[int]:
        """A name may hold the mark too, so a step may span a few parts."""
        reached = {0: set[int]()}  # the terms at the end of so many parts
        for first in (k for k in range(len(parts)) if k in reached):
            for end in range(first + 1, min(first + _PARTS_OF_A_NAME, len(parts)) + 1):
                step = mark.join(parts[first:end])
                if terms := self._below(reached[first], step) if first else self._called(step):
                    reached.setdefault(end, set()).update(terms)
        return reached.get(len(parts), set())

    def _below(self, above: set[int], step: str) -> set[int]:
        """A step may be one term's id and another's name. A short path may be padded with its last step."""
        meant, start = self._called(step) | {*self._aliases.get(step.strip().casefold(), ())}, self.parent_start
        return {k for k in meant if not above.isdisjoint(self.parents[start[k] : start[k + 1]])} or above & meant

    def find_id(self, text: str) -> Match:
        if text in self.position:
            return Match(self.position[text], "exact")
        term: str | None = text
        if text not in self.alternatives and text not in self.obsolete:
            # Some predictors leave out "GO:", and spreadsheets then drop the leading zeros.
            bare = self.prefix and text.isascii() and text.isdigit()
            term = self._spellings.get(_key(f"{self.prefix}:{text.zfill(7)}" if bare else text))
        how, passed = "respelled", set()
        while term is not None and term not in passed:
            if term in self.position:
                return Match(self.position[term], how)
            passed.add(term)
            if term in self.alternatives:
                term, how = self.alternatives[term], "replaced" if how == "replaced" else "alternative"
            elif term in self.obsolete and len(self.obsolete[term].replaced_by) == 1:
                term, how = self.obsolete[term].replaced_by[0], "replaced"
        return Match(-1, "obsolete" if passed else "unknown")

    def match(self, labels: Sequence[str], source: str, ontology: str) -> tuple[Indices, list[Finding]]:
        """The term of each label, or -1, with findings for all that did not match as written."""
        numbers = [self.position.get(label, -1) for label in labels]
        cases = defaultdict(list)
        for k in [k for k, number in enumerate(numbers) if number < 0]:
            numbers[k], how = self.find(labels[k])
            cases[how].append(self._case(labels[k], numbers[k]))
        if labels and max(numbers) < 0:
            raise DagvizError(
                f"None of the terms in {source} is a current term of {ontology}. Its ids look like "
                f"{quoted(labels, 3)}; the ontology's look like {quoted(self.ids, 3)}. "
                "Give each term by its id, its name or its path, or load the ontology that the file was made for."
            )
        findings = [
            finding
            for how, (severity, message) in _OUTCOMES.items()
            for finding in make_finding(how, severity, message.replace("{ontology}", ontology), cases[how])
        ]
        return np.array(numbers, np.int32), findings

    def _case(self, label: str, term: int) -> str:
        if term >= 0:
            return f"{label} → {self.ids[term]}"
        advice = self.obsolete.get(label, Obsolete())
        options = " or ".join((*advice.replaced_by, *advice.consider))
        return f"{label}: consider {options}" if options else label


def id_shape(text: str) -> str:
    """What ids of one kind have in common.

    >>> id_shape("ENSG00000141510.18")
    'ENSG0.0'
    """
    return re.sub("[0-9]+", "0", text)
