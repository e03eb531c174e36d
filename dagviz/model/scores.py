"""Sparse scores, targets × terms."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import TYPE_CHECKING

import numpy as np

from dagviz.model.annotations import Statement
from dagviz.model.arrays import Flags, Floats, Indices, Matrix, Offsets, offsets_of, owners, sort_in_place, spans
from dagviz.model.errors import CASES_KEPT, DagvizError, Finding, SuggestedFix, make_finding, plural, quoted
from dagviz.model.ontology import Ontology
from dagviz.model.preview import Preview

if TYPE_CHECKING:
    import pandas as pd
    import pyarrow as pa

# "Greater" means greater by more than this, so that (0.1 + 0.2) / 2 is not above 0.15.
STRICT = 1e-12
DATAFRAME = "the DataFrame"  # the source of scores that come from no file
_REAL_ZEROS = SuggestedFix("Take the zeros as real scores, and unscored ancestors as 0", {"missing": "zero"})


@dataclass(frozen=True, eq=False)
class Details:
    """What known annotations keep beside their scores of 1."""

    # The annotations before they were propagated, in groups with the same evidence codes. Those may be none.
    listed: Sequence[tuple[frozenset[str], Scores]]
    table: pa.Table  # with the fields of Statement, and each target's rows together
    spans: Mapping[str, tuple[int, int]]  # each target's first row, and how many it has

    def statements(self, target: str) -> list[Statement]:
        rows = self.table.slice(*self.spans[target]).to_pylist() if target in self.spans else []
        return [Statement(**row) for row in rows]


@dataclass(frozen=True, eq=False, repr=False)
class Scores:
    """Scores in [0, 1] for some terms of each target. A score of 0 is not the same as no score."""

    ontology: Ontology
    targets: tuple[str, ...]
    # Target r has terms[start[r]:start[r + 1]], in rising order, and the values beside them.
    start: Offsets
    terms: Indices
    values: Floats
    findings: tuple[Finding, ...] = ()
    source: str = "the scores"
    reading: Mapping[str, str] = field(default_factory=dict)
    synonyms: Mapping[str, str] = field(default_factory=dict)  # other names of the targets
    preview: Preview | None = None
    details: Details | None = None  # only known annotations have them

    @property
    def columns(self) -> tuple[str, ...]:
        """The file's, as the options name them."""
        return tuple(self.preview.columns) if self.preview else ()

    @classmethod
    def from_entries(
        cls, ontology: Ontology, targets: Sequence[str], rows: Indices, terms: Indices, values: Floats
    ) -> Scores:
        """Collect entries in any order. A repeated (target, term) keeps its greatest score."""
        keys, findings = np.multiply(rows, len(ontology), dtype=np.int64), []
        keys += terms
        if not np.all(keys[1:] > keys[:-1]):
            values = values[sort_in_place(keys)]
            again = keys[1:] == keys[:-1]
            if again.any():
                repeated = np.unique(keys[1:][again])
                pairs = [divmod(int(key), len(ontology)) for key in repeated[:CASES_KEPT]]
                cases = [f"{targets[row]} {ontology.ids[term]}" for row, term in pairs]
                message = "Terms given more than once for a target; the best score is kept"
                findings = make_finding("repeated", "warning", message, cases, len(repeated))
                first = np.flatnonzero(np.concatenate([[True], ~again]))
                keys, values = keys[first], np.maximum.reduceat(values, first)
        start = np.searchsorted(keys, np.arange(len(targets) + 1) * len(ontology))
        keys %= len(ontology)
        return cls(ontology, tuple(targets), start, keys.astype(np.int32), values, tuple(findings))

    def __repr__(self) -> str:
        return f"<Scores: {self.extent}>"

    @property
    def extent(self) -> str:
        return f"{plural(len(self.targets), 'target')}, {plural(len(self.values), 'score')}"

    def to_frame(self) -> pd.DataFrame:
        """Targets × the terms that have a score anywhere, with NaN for no score."""
        import pandas as pd

        columns = np.flatnonzero(np.bincount(self.terms, minlength=len(self.ontology)))
        matrix = np.full((len(self.targets), len(columns)), np.nan)
        matrix[self.rows, np.searchsorted(columns, self.terms)] = self.values
        ids = pd.Index([self.ontology.ids[term] for term in columns], name="term")
        return pd.DataFrame(matrix, pd.Index(self.targets, name="target"), ids, copy=False)

    @property
    def rows(self) -> Indices:
        """The target of each entry."""
        return owners(self.start)

    @cached_property
    def matrix(self) -> tuple[Indices, Matrix] | None:
        """The terms and a view of the values as a matrix, if all targets score the same terms."""
        count, width = len(self.targets), int(self.start[1]) if self.targets else 0
        if not width or np.any(np.diff(self.start) != width):
            return None
        if not np.all(self.terms.reshape(count, width) == self.terms[:width]):
            return None
        return self.terms[:width], self.values.reshape(count, width)

    def row(self, target: str) -> int:
        try:
            return self.targets.index(str(target))
        except ValueError:
            near = [name for name in self.targets if str(target).casefold() in name.casefold()]
            raise DagvizError(
                f"There is no target {target!r} in {self.source}. It has {quoted(near or self.targets)}."
            ) from None

    def take(self, rows: Sequence[int] | Offsets) -> Scores:
        """These targets only, in this order."""
        chosen = np.asarray(rows, np.int64)
        start, entries = offsets_of(self.start[chosen + 1] - self.start[chosen]), spans(self.start, chosen)
        targets = tuple(self.targets[row] for row in chosen.tolist())
        return replace(self, targets=targets, start=start, terms=self.terms[entries], values=self.values[entries])

    def aligned(self, rows: Indices, targets: tuple[str, ...]) -> Scores:
        """These rows under these names, with an empty one for each −1."""
        taken, sizes = self.take(rows[rows >= 0].astype(np.int64)), np.zeros(len(rows), np.int64)
        sizes[rows >= 0] = np.diff(taken.start)
        return replace(taken, targets=targets, start=offsets_of(sizes))

    def in_dag(self, dag: int) -> Scores:
        inside = (self.ontology.dag == dag)[self.terms]
        return self if inside.all() else self.where(inside)

    def check_roots(self, missing: str) -> None:
        """Refuse a root that is 0 for every target, above terms that are not. That 0 stands for "no score"."""
        ontology = self.ontology
        for root in np.flatnonzero(ontology.level == 0).tolist() if missing != "zero" else ():
            if not len(own := self.values[self.terms == root]) or own.any():
                continue
            part = self.in_dag(ontology.dag[root])
            if len(own) == np.count_nonzero(np.diff(part.start)) and part.values.any():
                raise DagvizError(
                    f"In {self.source}, every target scores 0 for the root, {ontology.cited(root)}, though terms "
                    "below it do not. No term may outscore its root, so a correction could make them all 0. If the "
                    "root has no score, remove its column or its rows, and it counts as 1.",
                    fixes=[_REAL_ZEROS],
                )

    def where(self, keep: Flags) -> Scores:
        """These entries only. Every target stays."""
        start = offsets_of(keep.astype(np.int64))[self.start]
        return replace(self, start=start, terms=self.terms[keep], values=self.values[keep])

    def chunks(self, size: int) -> Iterator[Scores]:
        """Consecutive targets, about `size` scores at a time."""
        first = 0
        while first < len(self.targets):
            last = max(first + 1, int(np.searchsorted(self.start, self.start[first] + size, "right")) - 1)
            entries = slice(self.start[first], self.start[last])
            yield replace(
                self,
                targets=self.targets[first:last],
                start=self.start[first : last + 1] - self.start[first],
                terms=self.terms[entries],
                values=self.values[entries],
            )
            first = last

    def at(self, rows: Indices, terms: Indices) -> Floats:
        """The score of each (target, term), or NaN."""
        if not len(self.values):
            return np.full(len(rows), np.nan)
        keys = self.rows.astype(np.int64) * len(self.ontology) + self.terms
        wanted = rows.astype(np.int64) * len(self.ontology) + terms
        places = np.searchsorted(keys, wanted).clip(max=len(keys) - 1)
        return np.where(keys[places] == wanted, self.values[places], np.nan)

    def on(self, ontology: Ontology) -> Scores:
        """The same scores on another ontology, such as a later release."""
        if ontology is self.ontology:
            return self
        used, entry = np.unique(self.terms, return_inverse=True)
        labels = [self.ontology.ids[term] for term in used]
        numbers, findings = ontology.index.match(labels, self.source, ontology.title)
        known = numbers[entry] >= 0
        moved = Scores.from_entries(ontology, self.targets, self.rows[known], numbers[entry][known], self.values[known])
        entries = {name: getattr(moved, name) for name in ("ontology", "start", "terms", "values")}
        return replace(self, **entries, findings=(*self.findings, *findings, *moved.findings), preview=None)
