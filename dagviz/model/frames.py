"""DataFrames of targets × terms, taken wherever `Scores` are."""

import warnings
from collections.abc import Iterable
from dataclasses import replace

import numpy as np
import pandas as pd

from dagviz.model.arrays import Indices, Matrix
from dagviz.model.errors import DagvizError, DagvizWarning, Finding
from dagviz.model.ontology import Ontology
from dagviz.model.scores import Scores

SOURCE = "the DataFrame"


def check_ontology(ontology: object) -> None:
    if not isinstance(ontology, Ontology):
        raise DagvizError(f"Expected an Ontology, from read_ontology, but got a {type(ontology).__name__}.")


def as_scores(ontology: Ontology, given: Scores | pd.DataFrame) -> Scores:
    check_ontology(ontology)
    if isinstance(given, Scores):
        moved = given.on(ontology)
        warn(moved.findings[len(given.findings) :])
        return moved
    return frame_scores(ontology, given, *frame_columns(ontology, given))


def frame_columns(ontology: Ontology, frame: pd.DataFrame) -> tuple[Indices, Matrix]:
    """The term of each column (-1 for an unknown one), and the values, not yet checked for range."""
    if not isinstance(frame, pd.DataFrame):
        raise DagvizError(f"Expected Scores or a DataFrame of targets × terms, not a {type(frame).__name__}.")
    try:
        terms, findings = ontology.index.match(list(map(str, frame.columns.tolist())), SOURCE, ontology.title)
    except DagvizError:
        if any(str(label) in ontology for label in frame.index):
            raise DagvizError("The DataFrame has terms as rows; pass its transpose, frame.T.") from None
        raise
    warn(findings)
    try:
        return terms, frame.to_numpy(np.float64)
    except (TypeError, ValueError):
        pass
    # Nullable columns and columns of text need the slow way.
    matrix = np.full(frame.shape, np.nan)
    for k in np.flatnonzero(terms >= 0).tolist():
        try:
            matrix[:, k] = pd.to_numeric(frame.iloc[:, k]).to_numpy(np.float64, na_value=np.nan)
        except (TypeError, ValueError) as error:
            raise DagvizError(f"Column {frame.columns[k]!r} of {SOURCE} is not numeric: {error}.") from None
    return terms, matrix


def frame_scores(ontology: Ontology, frame: pd.DataFrame, terms: Indices, matrix: Matrix) -> Scores:
    known = np.flatnonzero(terms >= 0)
    known = known[np.argsort(terms[known], kind="stable")]
    matrix = matrix[:, known]
    rows, columns = np.nonzero(~np.isnan(matrix))
    values = matrix[rows, columns]
    if len(outside := np.flatnonzero((values < 0) | (values > 1))):
        k = outside[0]
        raise DagvizError(
            f"Scores must lie in [0, 1], but those of {SOURCE} run from {values.min():g} to {values.max():g} "
            f"(first at target {frame.index[rows[k]]!r}, term {frame.columns[known[columns[k]]]!r}). Rescale them."
        )
    targets = [str(target) for target in frame.index.tolist()]
    scores = Scores.from_entries(ontology, targets, rows.astype(np.int32), terms[known][columns], values)
    warn(scores.findings)
    return replace(scores, source=SOURCE)


def added_terms(terms: Indices, result_terms: Indices) -> Indices:
    """The terms of a result that had no column: ancestors of scored terms."""
    return np.setdiff1d(result_terms, terms)


def result_frame(
    ontology: Ontology, frame: pd.DataFrame, terms: Indices, added: Indices, values: Matrix
) -> pd.DataFrame:
    """Label results: the user's own index and known columns, then the added ancestors."""
    columns = frame.columns[terms >= 0]
    if len(added):
        columns = columns.append(pd.Index([ontology.ids[term] for term in added], name=columns.name))
    return pd.DataFrame(values, frame.index, columns, copy=False)


def warn(findings: Iterable[Finding]) -> None:
    for finding in findings:
        if finding.severity == "warning":
            warnings.warn(str(finding), DagvizWarning, stacklevel=4)
