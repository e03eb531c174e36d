"""Known annotations as labels: propagated to ancestors, and lined up with the targets of some scores."""

from collections import Counter, defaultdict
from collections.abc import Container
from dataclasses import replace

import numpy as np

from dagviz.formats.entries.joining import joined_scores
from dagviz.methods.subgraph import Subgraph
from dagviz.model.arrays import Indices, Offsets
from dagviz.model.errors import DagvizError, SuggestedFix, quoted
from dagviz.model.ids import id_shape
from dagviz.model.ontology import Ontology
from dagviz.model.scores import Scores

TARGET_SETS = ("annotated", "scored")  # which targets an evaluation may count


def propagated(truth: Scores) -> Scores:
    """A 1 for each annotated term and all its ancestors, and no other entry."""
    if np.any((truth.values != 0) & (truth.values != 1)):
        raise DagvizError(
            f"There are scores between 0 and 1 in {truth.source}, so it looks like predictions. "
            "Known annotations are a list of targets and terms, or a matrix of 0 and 1."
        )
    known = truth.where(truth.values == 1)
    graph = Subgraph.above(truth.ontology, known.terms, known.start)
    return replace(truth, start=graph.parts, terms=graph.terms, values=np.ones(len(graph)))


def matching_rows(scores: Scores, truth: Scores) -> Indices:
    """For each target of the scores, its row in the annotations, or -1."""
    own = {target: row for row, target in enumerate(truth.targets)}
    if len(own) < len(truth.targets):
        if scores.targets == truth.targets:  # as after concatenating folds
            return np.arange(len(truth.targets), dtype=np.int32)
        repeated = [target for target, count in Counter(truth.targets).items() if count > 1]
        raise DagvizError(
            f"The annotations repeat the row labels {quoted(repeated)}, and the scores do not have the same labels "
            "in the same order, so the rows cannot be paired. Give each row a label of its own."
        )
    accessions = {target.split("|")[1]: row for target, row in own.items() if target.startswith(("sp|", "tr|"))}
    known = accessions | {synonym: own[target] for synonym, target in truth.synonyms.items() if target in own} | own
    rows = np.array([known.get(name, -1) for name in _names_among(scores, known)], np.int32)
    if not np.any(rows >= 0):
        raise _no_match(scores, truth)
    return rows


def _names_among(scores: Scores, known: Container[str]) -> list[str]:
    """Return for each target the first of its names that is among these, or else its own."""
    also_called = defaultdict(list)
    for synonym, target in scores.synonyms.items():
        also_called[target].append(synonym)

    def name_of(target: str) -> str:
        # A FASTA header, sp|P04637|P53_HUMAN, holds the accession that annotation files use.
        names = (target, *also_called.get(target, ()), *target.split("|")[1:3])
        return next((name for name in names if name in known), target)

    return list(map(name_of, scores.targets))


def shared_rows(scores: Scores, other: Scores) -> Indices:
    """Return each target's row in another predictor's scores or in a result, or −1."""
    try:
        return matching_rows(scores, other)
    except DagvizError:
        raise DagvizError(
            f"{other.source} has none of the targets of {scores.source}. It has {quoted(other.targets, 3)}, "
            f"but those are {quoted(scores.targets, 3)}. Give both the same kind of id."
        ) from None


def _no_match(scores: Scores, truth: Scores) -> DagvizError:
    cause = (
        f"No target of {scores.source} is in {truth.source}. The scores have {quoted(scores.targets, 3)}; "
        f"the annotations have {quoted(truth.targets, 3)}."
    )
    # Only the first rows are at hand, so ids of the same shape count too.
    for key, verb in ((str, "has"), (id_shape, "seems to have")):
        for one, other in ((truth, scores), (scores, truth)):
            wanted = set(map(key, other.targets)) - set(map(key, one.targets))
            for label, cells in one.preview.unused.items() if one.preview else ():
                if some := [cell for cell in cells if key(cell) in wanted]:
                    advice = (
                        f"Column {quoted([label])} of {one.source} {verb} the right kind, such as {quoted(some[:1])}."
                    )
                    fixes = [SuggestedFix(f"Targets from column {quoted([label])}", {"target_column": label})]
                    message = f"{cause} {advice} Make it the target column."
                    return DagvizError(message, fixes=fixes if one is truth else [])
    return DagvizError(f"{cause} Give both the same kind of id.")


def with_distinct_targets(scores: Scores, truth: Scores) -> tuple[Scores, Scores]:
    """Rows that are paired by position get names of their own, so that any part of them can be paired too."""
    if scores.targets != truth.targets or len(set(truth.targets)) == len(truth.targets):
        return scores, truth
    names = tuple(f"{target} (row {row})" for row, target in enumerate(truth.targets))
    return replace(scores, targets=names), replace(truth, targets=names)


def unmatched_rows(scores: Scores, truth: Scores) -> Offsets:
    """The rows of the annotations that belong to no target of the scores."""
    return np.setdiff1d(np.arange(len(truth.targets)), matching_rows(scores, truth))


def annotated_rows(scores: Scores, truth: Scores) -> Indices:
    """The rows of the annotations that have a term below the root, in a DAG that has scores."""
    ontology = truth.ontology
    scored = np.bincount(scores.terms, minlength=len(ontology)) > 0
    judged = np.isin(ontology.dag, ontology.dag[scored]) & (ontology.level > 0)
    return np.unique(truth.rows[judged[truth.terms]])


def labels_for(scores: Scores, truth: Scores) -> Scores:
    """Propagated annotations with the same rows as the scores. A target without any has an empty row."""
    rows, details = matching_rows(scores, truth), truth.details
    if details and details.spans:
        # A target that has only NOT annotations has no row.
        names = [
            truth.targets[k] if k >= 0 else x for k, x in zip(rows, _names_among(scores, details.spans), strict=True)
        ]
        spans = {ours: details.spans[x] for ours, x in zip(scores.targets, names, strict=True) if x in details.spans}
        details = replace(details, spans=spans)
    return replace(truth.aligned(rows, scores.targets), details=details)


def propagated_on(truth: Scores, ontology: Ontology) -> Scores:
    """Return annotations that were read from a file as they are propagated along another ontology's edges."""
    assert truth.details
    listed = joined_scores([each for _, each in truth.details.listed]).on(ontology)
    return replace(propagated(listed), details=truth.details, source=truth.source, synonyms=truth.synonyms)
