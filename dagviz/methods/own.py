"""The user's own methods: a function that corrects a DataFrame, or a result that is already finished."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import Any, TypeAlias

import numpy as np
import pandas as pd

from dagviz.methods.engine import complete_scores, from_pieces, row_ranges
from dagviz.methods.folds import result_terms
from dagviz.model.dataframes import frame_columns, frame_scores
from dagviz.model.errors import DagvizError, quoted, shorten
from dagviz.model.ontology import Ontology
from dagviz.model.scores import Scores

ROUNDING = 1e-9  # a weighted mean of ones can come out this far above 1


@dataclass(frozen=True)
class Function:
    name: str
    rule: Callable[[Ontology, pd.DataFrame], Any]

    def corrected(self, flat: Scores, missing: str) -> Scores:
        """Call the rule on a batch of targets at a time. Targets without any score are not passed to it."""
        if not len(rows := np.flatnonzero(np.diff(flat.start))):
            return flat
        batches = (flat.take(rows[each.start : each.stop]) for each in row_ranges(len(rows), len(result_terms(flat))))
        parts = [self._called_on(complete_scores(batch, missing)) for batch in batches]
        fixed = from_pieces(flat.take(rows), [(np.diff(part.start), part.terms, part.values) for part in parts])
        places = np.full(len(flat.targets), -1, np.int32)
        places[rows] = np.arange(len(rows))
        return fixed.aligned(places, flat.targets)

    def returned(self, ontology: Ontology, given: pd.DataFrame) -> pd.DataFrame:
        """Call the rule, and return its numbers under the labels that it was given."""
        try:
            returned = self.rule(ontology, given.copy())
        except Exception as error:
            raise self._error(f"raised {type(error).__name__}: {shorten(str(error), 300).rstrip('.')}") from error
        frame = self._shaped_like(given, returned)
        try:
            return pd.DataFrame(frame_columns(ontology, frame)[1], given.index, given.columns, copy=False)
        except DagvizError as error:
            raise self._error(f"returned something other than numbers. {str(error).rstrip('.')}") from None

    def _called_on(self, flat: Scores) -> Scores:
        frame = self.returned(flat.ontology, given := flat.to_frame())
        terms, matrix = frame_columns(flat.ontology, frame)
        faults = {
            "no score": np.isnan(matrix) & given.notna().to_numpy(),
            "a score outside 0 to 1": (matrix < -ROUNDING) | (matrix > 1 + ROUNDING),
        }
        for fault, cells in faults.items():
            for row, column in np.argwhere(cells)[:1]:
                place = f"target {quoted([given.index[row]])} and term {quoted([given.columns[column]])}"
                raise self._error(f"returned {fault} ({matrix[row, column]:g}) for {place}")
        return replace(frame_scores(flat.ontology, frame, terms, matrix.clip(0, 1)), source=self.name)

    def _shaped_like(self, given: pd.DataFrame, returned: object) -> pd.DataFrame:
        if isinstance(returned, Scores):
            returned = returned.to_frame()
        if not isinstance(returned, pd.DataFrame | np.ndarray):
            what = "None" if returned is None else f"a value of type {type(returned).__name__}"
            raise self._error(f"returned {what}. It must return a DataFrame of targets × terms")
        if returned.shape != given.shape:
            raise self._error(f"was given targets × terms in the shape {given.shape}, but returned {returned.shape}")
        if isinstance(returned, np.ndarray):
            return pd.DataFrame(returned, given.index, given.columns)
        for kind, ours, theirs in zip(("targets", "terms"), given.axes, returned.axes, strict=True):
            if lacking := ours.difference(theirs).tolist():
                raise self._error(f"returned a DataFrame without the {kind} {quoted(lacking, 3)}. Keep its labels")
        return returned.loc[given.index, given.columns]

    def _error(self, words: str) -> DagvizError:
        return DagvizError(f"The method {quoted([self.name])} {words}.")


# A built-in method as it is typed, a function, or a finished result.
Method: TypeAlias = str | Function | Scores
