"""The targets of several predictors, which may each have other targets, and other names for the same one."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from dagviz.methods.labels import shared_rows
from dagviz.model.arrays import Indices
from dagviz.model.errors import DagvizError
from dagviz.model.scores import Scores


@dataclass(frozen=True, eq=False)
class Targets:
    predictors: Sequence[Scores]
    joined: Scores  # the first predictor, with an empty row for each target that only the others have
    rows: Indices  # predictors × targets: each one's own row for the target, or −1

    @classmethod
    def of(cls, predictors: Sequence[Scores]) -> Targets:
        """A target is named as by the first predictor that has it."""
        joined, *others = predictors
        rows = [np.arange(len(joined.targets))]
        for other in others:
            if other.targets != joined.targets and len(set(other.targets)) < len(other.targets):
                raise DagvizError(f"{other.source} repeats a target, so its rows cannot be paired with the others’.")
            shared = shared_rows(joined, other)
            new = np.setdiff1d(np.arange(len(other.targets)), shared)
            rows.append(np.concatenate([shared, new]))
            joined = replace(
                joined,
                targets=(*joined.targets, *(other.targets[row] for row in new)),
                start=np.pad(joined.start, (0, len(new)), "edge"),
                synonyms={**other.synonyms, **joined.synonyms},
            )
        padded = [np.pad(each, (0, len(rows[-1]) - len(each)), constant_values=-1) for each in rows]
        return cls(predictors, joined, np.array(padded, np.int32))

    @cached_property
    def scored(self) -> dict[str, int]:
        """The row in `joined` of each target that has a score."""
        has_scores = [
            (rows >= 0) & (np.diff(each.start)[rows] > 0) for each, rows in zip(self.predictors, self.rows, strict=True)
        ]
        return {self.joined.targets[row]: row for row in np.flatnonzero(np.any(has_scores, axis=0)).tolist()}

    def row(self, name: str) -> int | None:
        """Return the row in `joined` of a scored target, given any predictor's name for it."""
        return self.scored[name] if name in self.scored else self._other_names.get(name)

    def names(self, row: int) -> list[str]:
        """Return a target's names, its usual one first."""
        own = zip(self.predictors, self.rows[:, row].tolist(), strict=True)
        return list(dict.fromkeys(each.targets[k] for each, k in own if k >= 0))

    def aligned(self, rows: Sequence[int] | None = None) -> list[Scores]:
        """Return each predictor's scores for these rows of `joined`, or for all."""
        if rows is None and len(self.predictors) == 1:
            return [self.joined]
        rows = range(len(self.joined.targets)) if rows is None else rows
        targets = tuple(self.joined.targets[row] for row in rows)
        return [each.aligned(own[rows], targets) for each, own in zip(self.predictors, self.rows, strict=True)]

    @cached_property
    def _other_names(self) -> dict[str, int]:
        others = zip(self.predictors[1:], self.rows[1:].tolist(), strict=True)
        names = {each.targets[k]: row for each, rows in others for row, k in enumerate(rows) if k >= 0}
        return {name: row for name, row in names.items() if self.joined.targets[row] in self.scored}
