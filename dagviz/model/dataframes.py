"""DataFrames of targets × terms, and a Series for one target, taken wherever `Scores` are."""

import re
from dataclasses import replace
from typing import Any

import numpy as np
import pandas as pd

from dagviz.model.arrays import Floats, Indices, Matrix, widened
from dagviz.model.errors import DagvizError, warn
from dagviz.model.ontology import Ontology
from dagviz.model.scores import DATAFRAME, Scores


def check_ontology(ontology: object) -> None:
    if not isinstance(ontology, Ontology):
        raise DagvizError(
            f"Expected an Ontology, but got a {type(ontology).__name__}. Make one with dagviz.read_ontology, or with "
            "dagviz.Ontology.from_edges, from_paths or from_networkx."
        )


def as_frame(given: "pd.DataFrame | pd.Series[Any]") -> pd.DataFrame:
    """A Series has one target's scores by term, and the target's name."""
    if not isinstance(given, pd.Series):
        return given
    if pd.to_numeric(given.astype(object), errors="coerce").isna().all() and given.notna().any():
        raise DagvizError(
            "A Series must hold one target's scores, with the terms as its index. "
            "If it has a label for each target, give pd.get_dummies(series)."
        )
    return given.to_frame().T


def as_scores(ontology: Ontology, given: "Scores | pd.DataFrame | pd.Series[Any]") -> Scores:
    check_ontology(ontology)
    if isinstance(given, Scores):
        moved = given.on(ontology)
        warn(moved.findings[len(given.findings) :])
        return moved
    frame = as_frame(given)
    return frame_scores(ontology, frame, *frame_columns(ontology, frame))


def frame_columns(ontology: Ontology, frame: pd.DataFrame) -> tuple[Indices, Matrix]:
    """The term of each column (-1 for an unknown one), and the values, not yet checked for range."""
    if hasattr(frame, "toarray"):
        raise DagvizError(
            "A sparse matrix does not say which terms its columns are. Give it labels, as in "
            "pd.DataFrame.sparse.from_spmatrix(matrix, index=targets, columns=terms)."
        )
    if isinstance(frame, np.ndarray):
        raise DagvizError(
            "An array does not say which terms its columns are. Give it labels, as in "
            "pd.DataFrame(array, index=targets, columns=terms); scikit-learn's binarizer has the terms in classes_."
        )
    if not isinstance(frame, pd.DataFrame):
        raise DagvizError(f"Expected Scores, a DataFrame of targets × terms or a Series, not a {type(frame).__name__}.")
    labels = list(map(str, frame.columns.tolist()))
    if not any(label in ontology for label in labels):
        _check_shape(ontology, frame)
    terms, findings = ontology.index.match(labels, DATAFRAME, ontology.title)
    warn(findings)
    kinds = set(frame.dtypes)
    is_plain = all(isinstance(kind, np.dtype) and kind.kind in "biuf" for kind in kinds)
    if is_plain and (len(kinds) == 1 or not kinds & {np.dtype(np.float32), np.dtype(np.float16)}):
        return terms, widened(frame.to_numpy(None if len(kinds) == 1 else np.float64))
    # Sparse columns, nullable ones and columns of text are taken one at a time.
    matrix = np.full(frame.shape, np.nan, order="F")
    for k, (label, column) in enumerate(frame.items()):
        try:
            matrix[:, k] = _column_scores(column) if terms[k] >= 0 else np.nan
        except (TypeError, ValueError) as error:
            raise DagvizError(f"Column '{label}' of {DATAFRAME} is not numeric: {error}.") from None
    return terms, matrix


def _column_scores(column: "pd.Series[Any]") -> Floats:
    cells = column.array
    if isinstance(cells, pd.arrays.SparseArray):
        # A sparse matrix has 0 for "not stored". Taken as a score, that would cap all the term's descendants at 0.
        scores = np.full(len(cells), np.nan if pd.isna(cells.fill_value) else cells.fill_value or np.nan)
        scores[cells.sp_index.indices] = widened(cells.sp_values)
        return scores
    numbers = pd.to_numeric(column.astype(object) if column.dtype == "category" else column)
    own: Any = getattr(numbers.dtype, "numpy_dtype", numbers.dtype)
    return widened(numbers.to_numpy(own if own.kind == "f" else np.float64, na_value=np.nan))


def _check_shape(ontology: Ontology, frame: pd.DataFrame) -> None:
    """When no column is plainly a term, say where the terms are instead."""
    if any(str(label) in ontology for label in frame.index):
        raise DagvizError("The DataFrame has terms as rows; pass its transpose, frame.T.")
    if any(isinstance(cell, str) and cell in ontology for cell in frame.iloc[:20, :20].to_numpy().ravel()):
        raise DagvizError(
            "The DataFrame has terms in its cells, but must be targets × terms. "
            "Pivot it, use pd.get_dummies on a column of labels, or give the file to read_scores or read_annotations."
        )
    if isinstance(frame.columns, pd.RangeIndex) and len(frame.columns):
        raise DagvizError("The DataFrame's columns are only numbered. Name them with the ids of their terms.")


def frame_scores(ontology: Ontology, frame: pd.DataFrame, terms: Indices, matrix: Matrix) -> Scores:
    known = np.flatnonzero(terms >= 0)
    known = known[np.argsort(terms[known], kind="stable")]
    matrix = matrix[:, known]
    rows, columns = np.nonzero(~np.isnan(matrix))
    values = matrix[rows, columns]
    if len(outside := np.flatnonzero((values < 0) | (values > 1))):
        k = outside[0]
        raise DagvizError(
            f"Scores must lie in [0, 1], but those of {DATAFRAME} run from {values.min():g} to {values.max():g} "
            f"(first at target '{frame.index[rows[k]]}', term '{frame.columns[known[columns[k]]]}'). Rescale them."
        )
    targets = [str(target) for target in frame.index.tolist()]
    scores = Scores.from_entries(ontology, targets, rows.astype(np.int32), terms[known][columns], values)
    warn(scores.findings)
    return replace(scores, source=DATAFRAME)


def added_terms(terms: Indices, result_terms: Indices) -> Indices:
    """The terms of a result that had no column: ancestors of scored terms."""
    return np.setdiff1d(result_terms, terms)


def result_frame(
    ontology: Ontology, frame: pd.DataFrame, terms: Indices, added: Indices, values: Matrix
) -> pd.DataFrame:
    """Label results: the user's own index and known columns, then the added ancestors."""
    columns = frame.columns[terms >= 0]
    if len(added):
        labels = _labels_like(columns, ontology, [ontology.ids[term] for term in added])
        if isinstance(columns, pd.MultiIndex) and all(type(x) is tuple and len(x) == columns.nlevels for x in labels):
            columns = pd.MultiIndex.from_tuples([*columns, *labels], names=columns.names)
        else:
            columns = columns.to_flat_index().append(pd.Index(labels, name=columns.name, tupleize_cols=False))
    return pd.DataFrame(values, frame.index, columns, copy=False)


def _labels_like(columns: pd.Index, ontology: Ontology, ids: list[str]) -> list[Any]:
    """Labels of the kind that the user's are: text, the graph's own nodes, or whole numbers."""
    if all(isinstance(label, str) for label in columns):
        return ids
    if ontology.nodes:
        return [ontology.nodes.get(term, term) for term in ids]
    whole = columns.dtype.kind in "iu"
    return [int(term) if whole and re.fullmatch("0|-?[1-9][0-9]*", term) else term for term in ids]
