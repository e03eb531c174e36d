"""Entries as a file states them, and the scores that they make."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from typing import TypeAlias

import numpy as np
import pyarrow as pa

from dagviz.formats.entries.layout import TableLayout, is_gap
from dagviz.formats.tables.numbers import numbers
from dagviz.formats.tables.source import Source
from dagviz.model.arrays import Floats, Indices, Offsets
from dagviz.model.errors import CASES_KEPT, DagvizError, Finding, found, shorten
from dagviz.model.evidence import codes_in
from dagviz.model.limits import check_limit
from dagviz.model.ontology import Ontology
from dagviz.model.scores import Scores

Cells: TypeAlias = pa.Array | Sequence[str]


@dataclass
class Entries:
    """Targets and terms are numbered as they first appear."""

    source: Source
    layout: TableLayout | None = None  # where it is a table that has one
    bare: bool = False  # terms are only listed, and each scores 1
    form: str = ""  # the name of the file's form, unless it is a plain table
    findings: list[Finding] = field(default_factory=list)
    targets: dict[str, int] = field(default_factory=dict)
    terms: dict[str, int] = field(default_factory=dict)
    synonyms: dict[str, str] = field(default_factory=dict)
    pieces: list[tuple[Indices, Indices, Floats]] = field(default_factory=list)
    statements: list[pa.Table] = field(default_factory=list)  # of known annotations
    evidence: list[pa.Array] = field(default_factory=list)  # beside each piece, if the annotations have a column of it
    count: int = 0
    first_outside: int | None = None  # the line of the first score outside [0, 1]
    # How often each term's id was met, for the audit: in cells that were read, and in rows that a finding names.
    met: Counter[str] = field(default_factory=Counter)

    def target_numbers(self, cells: Cells) -> Indices:
        """Return each cell's index among the targets, for `add`. A name that is new gets the next index."""
        coded = _coded(cells)
        return _numbered(coded, coded.dictionary.to_pylist(), self.targets)

    def term_numbers(self, cells: Cells) -> Indices:
        """Return each cell's index among the terms as they are written. They are matched to the ontology later."""
        coded = _coded(cells)
        texts = coded.dictionary.to_pylist()
        self.met.update(dict(zip(texts, np.bincount(coded.indices.to_numpy()).tolist(), strict=True)))
        return _numbered(coded, texts, self.terms)

    def parse_scores(self, cells: Cells, lines: Offsets) -> Floats:
        """Return the cells as scores, with NaN for an empty one. `lines` has each cell's line, for an error."""

        def refuse(k: int, cell: str) -> DagvizError:
            advice = "Write scores such as 0.45 or 45%, and leave the cell empty for no score."
            return self.source.error(lines[k], f"'{shorten(cell)}' is not a number. {advice}")

        return numbers(cells if isinstance(cells, pa.Array) else pa.array(cells, pa.string()), refuse)

    def add(
        self, targets: Indices, terms: Indices, values: Floats, lines: Offsets | None = None, evidence: pa.Array = None
    ) -> None:
        """Add one entry for each value. A NaN means no score, and is dropped."""
        outside = (values < 0) | (values > 1)
        if self.first_outside is None and lines is not None and outside.any():
            self.first_outside = int(lines[outside.argmax()])
        scored = ~np.isnan(values)
        self.count += int(scored.sum())
        check_limit("scores", self.count, self.source.name)
        self.pieces.append((targets[scored], terms[scored], values[scored]))
        if evidence is not None:
            self.evidence.append(evidence.filter(scored))

    def also_call(self, target: str, synonym: str) -> None:
        # A name that several targets share identifies none of them.
        if self.synonyms.setdefault(synonym, target) != target:
            self.synonyms[synonym] = ""


def _coded(cells: Cells) -> pa.DictionaryArray:
    return (cells if isinstance(cells, pa.Array) else pa.array(cells, pa.string())).dictionary_encode()


def _numbered(coded: pa.DictionaryArray, texts: list[str], known: dict[str, int]) -> Indices:
    codes = [known.setdefault(text, len(known)) for text in texts]
    return np.asarray(np.array(codes, np.int32)[coded.indices.to_numpy()])


def match_terms(entries: Entries, ontology: Ontology) -> None:
    """Number the entries' terms as the ontology does, and drop the entries whose terms it lacks."""
    name = entries.source.name
    numbers, findings = ontology.index.match(list(entries.terms), name, ontology.title)
    for k, (rows, terms, values) in enumerate(entries.pieces):
        known = numbers[terms] >= 0
        entries.pieces[k] = rows[known], numbers[terms[known]], values[known]
        if entries.evidence:
            entries.evidence[k] = entries.evidence[k].filter(known)
    if not any(len(values) for *_, values in entries.pieces):
        causes = [each.message for each in entries.findings if each.code in ("negated", "no-term", "no-score")]
        raise DagvizError(f"{name} holds no scores. {'. '.join(causes) or 'No current term has a number beside it'}.")
    entries.findings += findings


def value_range(every: Sequence[Entries]) -> tuple[float, float]:
    pieces = [values for entries in every for *_, values in entries.pieces if len(values)]
    return float(min(map(np.min, pieces))), float(max(map(np.max, pieces)))


def by_evidence(entries: Entries, ontology: Ontology) -> list[tuple[frozenset[str], Scores]]:
    """Return matched annotations in groups that have the same evidence codes, each with those codes."""
    rows, terms, values = (np.concatenate(parts) for parts in zip(*entries.pieces, strict=True))
    cells = _coded(pa.concat_arrays(entries.evidence) if entries.evidence else pa.repeat("", len(rows)))
    codes, groups = list(map(codes_in, cells.dictionary.to_pylist())), []
    for group in dict.fromkeys(codes):
        own = np.array([each == group for each in codes])[cells.indices.to_numpy()] & (values == 1)
        groups.append((group, Scores.from_entries(ontology, list(entries.targets), rows[own], terms[own], values[own])))
    return groups


def collect(entries: Entries, ontology: Ontology) -> Scores:
    """Turn matched entries into scores, and free them. The values may lie outside [0, 1]."""
    rows, terms, values = (np.concatenate(parts) for parts in zip(*entries.pieces, strict=True))
    entries.pieces.clear()
    values += 0.0  # no negative zeros

    scores = Scores.from_entries(ontology, list(entries.targets), rows, terms, values)
    empty = np.flatnonzero(np.diff(scores.start) == 0)
    cases = [scores.targets[row] for row in empty[:CASES_KEPT]]
    findings = entries.findings + found("empty-target", "warning", "Targets left without any term", cases, len(empty))
    # A term that is listed twice, with no score, loses nothing.
    findings += () if entries.bare else scores.findings
    synonyms = {synonym: target for synonym, target in entries.synonyms.items() if target and not is_gap(synonym)}
    return replace(scores, findings=tuple(findings), source=entries.source.name, synonyms=synonyms)
