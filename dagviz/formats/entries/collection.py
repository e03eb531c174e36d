"""Entries as a file states them, and the scores that they make."""

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass, field
from typing import NamedTuple, TypeAlias

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from dagviz.formats.entries.file import EntryFile
from dagviz.formats.tables.numbers import is_blank, number
from dagviz.formats.tables.rows import TEXT
from dagviz.model.arrays import Flags, Floats, Indices, Offsets
from dagviz.model.errors import DagvizError, shorten
from dagviz.model.evidence import codes_in
from dagviz.model.limits import check_limit
from dagviz.model.scores import Scores

Cells: TypeAlias = pa.Array | Sequence[str]


@dataclass
class Entries:
    """Targets and terms are numbered as they first appear."""

    file: EntryFile
    bare: bool = False  # terms are only listed, and each scores 1
    form: str = ""  # the name of the file's form, unless it is a plain table
    targets: dict[str, int] = field(default_factory=dict)
    terms: dict[str, int] = field(default_factory=dict)
    synonyms: dict[str, str] = field(default_factory=dict)
    pieces: list[tuple[Indices, Indices, Floats, Indices]] = field(default_factory=list)  # the last are the lines
    statements: list[pa.Table] = field(default_factory=list)  # of known annotations
    evidence: list[pa.Array] = field(default_factory=list)  # beside each piece, if the annotations have a column of it
    count: int = 0

    def target_numbers(self, cells: Cells) -> Indices:
        """Return each cell's index among the targets, for `add`. A name that is new gets the next index."""
        return _numbered(cells, self.targets)

    def term_numbers(self, cells: Cells) -> Indices:
        """Return each cell's index among the terms as they are written. They are matched to the ontology later."""
        return _numbered(cells, self.terms)

    def parse_scores(self, cells: Cells, lines: Offsets) -> Floats:
        """Return the cells as scores, with NaN for an empty one. `lines` has each cell's line, for an error."""
        texts = _array(cells)
        with suppress(pa.ArrowInvalid):
            return np.asarray(texts.cast(pa.float64()).to_numpy(), np.float64)
        with suppress(pa.ArrowInvalid):
            filled = pc.if_else(pc.is_in(texts, pa.array(["", "NA"], texts.type)), None, texts)
            return np.asarray(filled.cast(pa.float64()).to_numpy(zero_copy_only=False), np.float64)
        coded = texts.dictionary_encode()
        values, codes = [], coded.indices.to_numpy()
        for code, cell in enumerate(coded.dictionary.to_pylist()):
            values.append(np.nan if is_blank(cell) else number(cell))
            if values[-1] is None:
                advice = "Write scores such as 0.45 or 45%, and leave the cell empty for no score."
                line = lines[np.argmax(codes == code)]
                raise self.file.source.error(line, f"'{shorten(cell)}' is not a number. {advice}")
        return np.asarray(np.array(values, np.float64)[codes])

    def add(
        self, targets: Indices, terms: Indices, values: Floats, lines: Offsets | int = 0, evidence: pa.Array = None
    ) -> None:
        """Add one entry for each value. A NaN means no score, and is dropped."""
        scored, places = ~np.isnan(values), np.broadcast_to(np.asarray(lines, np.int32), len(values))
        self.count += int(scored.sum())
        check_limit("scores", self.count, self.file.source.name)
        kept = slice(None) if scored.all() else scored
        self.pieces.append((targets[kept], terms[kept], values[kept], places[kept]))
        if evidence is not None:
            self.evidence.append(evidence.filter(scored))

    def also_call(self, target: str, synonym: str) -> None:
        # A name that several targets share identifies none of them.
        if self.synonyms.setdefault(synonym, target) != target:
            self.synonyms[synonym] = ""


def _array(cells: Cells) -> pa.Array:
    return cells if isinstance(cells, pa.Array) else pa.array(cells, TEXT)


def _numbered(cells: Cells, known: dict[str, int]) -> Indices:
    coded = _array(cells).dictionary_encode()
    codes = [known.setdefault(text, len(known)) for text in coded.dictionary.to_pylist()]
    return np.asarray(np.array(codes, np.int32)[coded.indices.to_numpy()])


class Matched(NamedTuple):
    """The entries whose terms the ontology has. Each array has an item for each of them."""

    entries: Entries
    numbers: Indices  # the ontology's number for each term as it is written
    rows: Indices
    written: Indices
    values: Floats  # which may lie outside [0, 1]
    lines: Indices
    evidence: pa.Array | None

    def scores(self, kept: Flags | slice = np.s_[:]) -> Scores:
        ontology, targets = self.entries.file.ontology, list(self.entries.targets)
        terms = self.numbers[self.written[kept]]
        return Scores.from_entries(ontology, targets, self.rows[kept], terms, self.values[kept])

    def by_evidence(self) -> list[tuple[frozenset[str], Scores]]:
        """Return annotations in groups that have the same evidence codes, each with those codes."""
        cells = (pa.repeat("", len(self.rows)) if self.evidence is None else self.evidence).dictionary_encode()
        codes, groups = list(map(codes_in, cells.dictionary.to_pylist())), []
        for group in dict.fromkeys(codes):
            own = np.array([each == group for each in codes])[cells.indices.to_numpy()] & (self.values == 1)
            groups.append((group, self.scores(own)))
        return groups


def match_terms(entries: Entries) -> Matched:
    """Number the entries' terms as the ontology does, and drop the entries whose terms it lacks."""
    file, ontology, name = entries.file, entries.file.ontology, entries.file.source.name
    numbers, findings = ontology.index.match(list(entries.terms), name, ontology.title)
    if not any((numbers[terms] >= 0).any() for _, terms, *_ in entries.pieces):
        causes = [
            each.message for each in file.findings if each.code in ("negated", "no-term", "no-score", "other-rows")
        ]
        raise DagvizError(f"{name} holds no scores. {'. '.join(causes) or 'No current term has a number beside it'}.")
    rows, written, values, lines = (np.concatenate(parts) for parts in zip(*entries.pieces, strict=True))
    entries.pieces.clear()
    for pool in (pa.default_memory_pool(), pa.system_memory_pool()):
        pool.release_unused()  # or the process would keep the pieces' memory, a fifth of its peak
    file.findings += findings
    values += 0.0  # no negative zeros
    known = (numbers >= 0)[written]
    evidence = pa.concat_arrays(entries.evidence).filter(known) if entries.evidence else None
    kept = slice(None) if known.all() else known
    return Matched(entries, numbers, rows[kept], written[kept], values[kept], lines[kept], evidence)
