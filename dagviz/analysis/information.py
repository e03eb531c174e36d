"""How much each term tells, in bits: the weights of Smin and of the weighted Fmax."""

import numpy as np

from dagviz.model.arrays import Floats
from dagviz.model.errors import Finding, make_finding
from dagviz.model.scores import Scores

COUNTED = "counted"  # in the place of a file of weights
AT_ONCE = 2048  # targets


def information_accretion(truth: Scores) -> Floats:
    """−log2 P(term | all its parents), counted in the annotations with one more target that has every term."""
    ontology, size = truth.ontology, len(truth.ontology)
    has_parents = np.diff(ontology.parent_start) > 0
    eligible = np.where(has_parents, 0, len(truth.targets))
    for first in range(0, len(truth.targets), AT_ONCE):
        start = truth.start[first : first + AT_ONCE + 1]
        rows = np.repeat(np.arange(len(start) - 1, dtype=np.uint64), np.diff(start))
        has = np.zeros((size, (len(start) + 62) // 64), np.uint64)  # for each term, one bit per target
        np.bitwise_or.at(has, (truth.terms[start[0] : start[-1]], rows // 64), np.uint64(1) << rows % 64)
        has_all_parents = np.bitwise_and.reduceat(has[ontology.parents], ontology.parent_start[:-1][has_parents])
        eligible[has_parents] += np.bitwise_count(has_all_parents).sum(axis=1, dtype=np.int64)
    return np.asarray(-np.log2((np.bincount(truth.terms, minlength=size) + 1) / (eligible + 1)))


def given_information(table: Scores, truth: Scores, flat: Scores) -> tuple[Floats, list[Finding]]:
    """As in CAFA-evaluator, a term that the table lacks weighs nothing."""
    ontology, bits = truth.ontology, np.zeros(len(truth.ontology))
    bits[table.terms] = table.values
    annotated = np.unique(truth.terms)
    covered = (ontology.level[annotated] > 0) & np.isin(ontology.dag[annotated], np.unique(ontology.dag[flat.terms]))
    lacking = [ontology.ids[term] for term in np.setdiff1d(annotated[covered], table.terms)]
    message = f"Annotated terms with no weight in {table.source}, given 0"
    return bits, make_finding("no-weight", "warning", message, lacking)
