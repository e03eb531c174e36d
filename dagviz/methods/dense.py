"""Correcting a DataFrame. One with a score in every cell goes straight to the passes."""

import numpy as np
import pandas as pd

from dagviz.methods.engine import correct_scores, corrected, row_ranges
from dagviz.methods.subgraph import Subgraph
from dagviz.methods.variant import Variant
from dagviz.model.arrays import Indices, Matrix
from dagviz.model.dataframes import added_terms, frame_columns, frame_scores, result_frame
from dagviz.model.ontology import Ontology
from dagviz.model.parallel import in_parallel
from dagviz.model.scores import Scores


def correct_frame(ontology: Ontology, frame: pd.DataFrame, variant: Variant) -> pd.DataFrame:
    terms, matrix = frame_columns(ontology, frame)
    roots = np.flatnonzero((terms >= 0) & (ontology.level[terms] == 0))
    # The check is slower than the correction, so it runs only where it can fail.
    if not (matrix[:, roots] > 0).any(axis=0).all():
        frame_scores(ontology, frame, terms, matrix).check_roots(variant.missing)
    direct = _correct_complete(ontology, terms, matrix, variant)
    added, values = direct or _spread(correct_scores(frame_scores(ontology, frame, terms, matrix), variant), terms)
    return result_frame(ontology, frame, terms, added, values)


def _correct_complete(
    ontology: Ontology, terms: Indices, matrix: Matrix, variant: Variant
) -> tuple[Indices, Matrix] | None:
    """Nothing when a cell is empty or out of range, or when a column is unknown or repeated."""
    order = np.argsort(terms)
    if not matrix.size or terms[order[0]] < 0 or not np.all(np.diff(terms[order])):
        return None
    graph = Subgraph.above(ontology, terms[order])
    added = added_terms(terms, graph.terms)
    nodes = np.searchsorted(graph.terms, np.concatenate([terms, added]))
    out = np.empty((len(matrix), len(nodes)))

    def work(rows: range) -> bool:
        given = np.ascontiguousarray(matrix[rows.start : rows.stop]).take(order, axis=1)
        if not (given.min() >= 0 and given.max() <= 1):  # NaN fails this too
            return False
        corrected(given, graph, variant).take(nodes, axis=1, out=out[rows.start : rows.stop], mode="clip")
        return True

    return (added, out) if all(in_parallel(work, row_ranges(len(matrix), len(graph)))) else None


def _spread(result: Scores, terms: Indices) -> tuple[Indices, Matrix]:
    added = added_terms(terms, result.terms)
    used, columns = np.unique(np.concatenate([terms[terms >= 0], added]), return_inverse=True)
    values = np.full((len(result.targets), len(used)), np.nan)
    values[result.rows, np.searchsorted(used, result.terms)] = result.values
    return added, values[:, columns]
