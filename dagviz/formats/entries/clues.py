"""What a cell holds: a term, or several, perhaps with names or scores."""

import re
from collections.abc import Iterator
from functools import cache
from typing import NamedTuple

from dagviz.formats.ontologies import enzymes
from dagviz.formats.tables.numbers import is_blank, is_number
from dagviz.model.ids import id_prefix
from dagviz.model.ontology import Ontology

_NUMBER = r"-?[0-9]*\.?[0-9]+(?:[eE][+-]?[0-9]+)?%?"
# What follows an id, up to the next: a score at once, or one with decimals at the end of a name.
_SCORE_AT_ONCE = re.compile(rf"""['"]?\s*[|:=/(,\s]\s*['"]?({_NUMBER})[\s,;|)\]}}'"(\[]*""")
_SCORE_AT_END = re.compile(r".*[\s(|:=,\[]([01]?\.[0-9]+(?:[eE]-[0-9]+)?)[\s,;|)\]}(]*")
_DENIED = re.compile(r"(?:^|[,;|\s])(?:NOT[\s:_|]*|[!~-])$")
_SCORED_NAME = re.compile(rf"(.*?)(?:['\"]?\s*[:=]\s*|\s*[/(\s](?=[0-9]*\.[0-9]))({_NUMBER})")
_CODE = re.compile(r"\S*[0-9/]\S*|[A-Z_]+")
_BRACKETS = " []{}()'\""
ASPECT_WORDS = re.compile(
    r"(go.?)?((mf|bp|cc)o?|(?-i:[FPC])|(molecular.?)?function|(biological.?)?process|(cellular.?)?component)", re.I
)


class Mention(NamedTuple):
    term: str
    score: str | None = None
    negated: bool = False


def id_pattern(ontology: Ontology) -> re.Pattern[str] | None:
    """Return the pattern of the ontology's ids, if they can be told within any text, as GO's and EC numbers can."""
    if prefix := ontology.index.prefix:
        return re.compile(rf"(?i)(?<![a-z]){prefix}[:_.][0-9]+")
    return enzymes.IN_TEXT if ontology.reading.get("form") == enzymes.NAME else None


class Clues:
    """Tests of whether a cell speaks of an ontology's terms, known to this release or not.

    In a file that has ids, `by_name` is off, or a heading such as "frequency" would pass for the HPO's term.
    """

    def __init__(self, ontology: Ontology, by_name: bool = True) -> None:
        self.ontology, self.index, self.by_name, self._ids = ontology, ontology.index, by_name, id_pattern(ontology)
        self.is_term, self.speaks_of_term = cache(self._is_term), cache(self._speaks_of_term)

    def _is_term(self, cell: str) -> bool:
        if cell in self.index.position or (self.index.prefix and id_prefix(cell) == self.index.prefix):
            return True
        if is_blank(cell) or (self._ids and is_number(cell) and not re.fullmatch("0[0-9]{6}", cell)):
            return False  # a rank or a count is not GO:0000001
        return (self.index.find if self.by_name else self.index.find_id)(cell).how != "unknown"

    def _speaks_of_term(self, cell: str) -> bool:
        """Whether it is a term, has an id amid other text, or is a list that is at least half terms."""
        if self.is_term(cell) or (self._ids and self._ids.search(cell)):
            return True
        listed = self.terms_in(cell[:2000]) if self.by_name else []
        return 2 * sum(map(self.is_term, listed)) >= len(listed) > 0

    def has_term(self, cell: str) -> bool:
        """Whether it starts with a term, or is a name with its id in square brackets."""
        first = self.terms_in(cell)[0] if self.speaks_of_term(cell) else ""
        return self.is_term(first) and (
            self.is_term(cell) or f"[{first}]" in cell or cell.lstrip(_BRACKETS).startswith(first)
        )

    def terms_in(self, cell: str) -> list[str]:
        return (self._ids and self._ids.findall(cell)) or [each.term for each in self.mentions(cell)]

    def mentions(self, cell: str) -> list[Mention]:
        """Return the terms of a cell, each with the score that follows it. Unknown ones count, to be reported."""
        if self.is_term(cell):
            return [Mention(cell)]
        mentions, ids = [], list(self._ids.finditer(cell)) if self._ids else []
        for k, each in enumerate(ids):
            after = cell[each.end() : ids[k + 1].start() if k + 1 < len(ids) else None]
            score = len(after) > 1 and (_SCORE_AT_ONCE.fullmatch(after) or _SCORE_AT_END.fullmatch(after[-200:]))
            denied = _DENIED.search(cell[max(each.start() - 12, 0) : each.start()])
            mentions.append(Mention(each[0], score[1] if score else None, bool(denied)))
        for item in () if ids else self._items(cell):
            if mentions and is_number(item) and "." in item and not self.is_term(item):
                mentions[-1] = mentions[-1]._replace(score=item)
            elif not self.is_term(item) and (scored := _SCORED_NAME.fullmatch(item)):
                mentions.append(Mention(scored[1], scored[2]))
            elif not is_blank(item):
                mentions.append(Mention(item.removeprefix("NOT "), negated=item.startswith("NOT ")))
        return mentions

    def _items(self, text: str) -> Iterator[str]:
        """Split a list at its marks, as far as is needed to find terms. Only codes are split at spaces."""
        bare, inner = text.strip(_BRACKETS), re.fullmatch(r".*[(\[]([^()\[\],]+)[)\]]", text)
        whole = next(filter(self.is_term, (text.strip(), text.strip(" []'\""), bare)), None)
        mark = next((mark for mark in ";|," if mark in bare), " " if all(map(_CODE.fullmatch, bare.split())) else "")
        if whole is None and mark and mark in bare:
            for part in bare.split(mark):
                yield from self._items(part)
        else:
            yield whole or (inner[1] if inner and inner[1] in self.index.position else bare)

    def describes(self, cell: str, term: str) -> bool:
        """Whether a cell is the name of a term, or its first word."""
        match = self.index.find(term).term
        name = self.ontology.names[match].casefold() if match >= 0 else ""
        return bool(cell) and cell.casefold() in (name, name.split(" ")[0], name.split(",")[0])

    def is_aspect(self, cell: str, term: str) -> bool:
        """A lone letter must be that of the term's own aspect, since it may be a target's name."""
        match = self.index.find(term).term
        if len(cell) > 1 or match < 0:
            return bool(ASPECT_WORDS.fullmatch(cell))
        return cell == self.ontology.dag_names[int(self.ontology.dag[match])].rpartition("_")[2][0].upper()
