"""The list of calls: those that are most specific before or after a correction, each with its flags and its reason."""

from collections.abc import Iterable, Iterator, Sequence
from itertools import compress
from typing import TYPE_CHECKING, Any, NamedTuple

import numpy as np

from dagviz.analysis.calls import most_specific
from dagviz.analysis.flags import flags_of
from dagviz.analysis.known import Known, known_of
from dagviz.model.arrays import Offsets
from dagviz.model.ontology import Ontology
from dagviz.model.scores import STRICT, Scores
from dagviz.story.predictions import Predictions, Predictor, predictions_of
from dagviz.story.reasons import reason
from dagviz.story.trace import Trace

if TYPE_CHECKING:
    import pandas as pd


class Call(NamedTuple):
    target: str
    aspect: str
    term: str
    name: str
    flat: float
    corrected: float
    change: str  # kept, gained or lost; empty for a term that is no call, before or after
    known: bool | None
    flags: tuple[str, ...]
    reason: str


def listed(traces: Sequence[Trace]) -> list[int]:
    """The nodes that are most specific calls, the surest first. Of equal scores, the deeper says more."""
    vectors, graph = [scores for trace in traces for scores in (trace.flat, trace.final)], traces[0].graph
    nodes = np.flatnonzero(np.any([most_specific(scores, graph, traces[0].cutoff) for scores in vectors], axis=0))
    order: list[int] = nodes[np.lexsort((-graph.level[nodes], -np.max(vectors, axis=0)[nodes]))].tolist()
    return order


def described(trace: Trace, node: int, target: str, known: Known | None, newest: Ontology) -> Call:
    ontology, term = trace.case.ontology, trace.graph.terms.item(node)
    flat, final, is_scored = trace.flat.item(node), trace.final.item(node), trace.graph.scored.item(node)
    before, after = is_scored and flat >= trace.cutoff - STRICT, is_scored and final >= trace.cutoff - STRICT
    return Call(
        target,
        ontology.dag_names[ontology.dag.item(term)],
        ontology.ids[term],
        ontology.names[term],
        flat,
        final,
        "kept" if before and after else "gained" if after else "lost" if before else "",
        None if known is None else term in known.terms,
        tuple(flags_of(ontology.ids[term], known, newest)),
        reason(trace, node)[0],
    )


def calls_of(trace: Trace, known: Known | None, newest: Ontology) -> list[Call]:
    return [described(trace, node, trace.case.target, known, newest) for node in listed([trace])]


def all_calls(
    predictors: Sequence[Predictor], labels: Scores | None, newest: Ontology, only_agreed: bool = False
) -> Iterator[list[tuple[Any, ...]]]:
    """Yield each target's rows, aspect by aspect, with the most agreed and then the surest first.

    The predictors' scores and the labels have the same rows. Predictors with names add the cells of `named_columns`.
    """
    names, targets = [each.name for each in predictors], predictors[0].scores.targets
    for row, predictions in enumerate(predictions_of(predictors)):
        columns = _in_order(predictions, predictions.listed(only_agreed).nonzero()[0])
        surest, known = predictions.surest(columns), known_of(labels, row) if len(columns) else None
        places = zip(surest.tolist(), predictions.nodes[surest, columns].tolist(), strict=True)
        calls: list[tuple[Any, ...]] = [
            described(predictions.traces[k], i, targets[row], known, newest) for k, i in places
        ]
        if any(names):
            more = zip(calls, predictions.agreeing.T[columns], surest, predictions.scores(columns), strict=True)
            calls = [(*call, "; ".join(compress(names, by)), names[k], *scores.flat) for call, by, k, scores in more]
        yield calls


def _in_order(predictions: Predictions, columns: Offsets) -> Offsets:
    if len(columns) < 2:
        return columns
    terms, ontology = predictions.terms[columns], predictions.ontology
    highest = predictions.own[..., columns].max(axis=(0, 1))
    agreeing = [-predictions.agreeing[:, columns].sum(axis=0)] if len(predictions.traces) > 1 else []
    return columns[np.lexsort((-ontology.level[terms], -highest, *agreeing, ontology.dag[terms]))]


def named_columns(names: Sequence[str]) -> list[str]:
    scores = [f"{stage}_{name}" for name in names for stage in ("flat", "corrected")]
    return ["called_by", "predictor", *scores] if any(names) else []


def call_frame(calls: Iterable[tuple[Any, ...]], names: Sequence[str] = ()) -> "pd.DataFrame":
    import pandas as pd

    frame = pd.DataFrame(list(calls), columns=[*Call._fields, *named_columns(names)])
    frame["flags"] = frame["flags"].map("; ".join)
    return frame.astype(dict.fromkeys(["flat", "corrected", *named_columns(names)[2:]], float) | {"known": "boolean"})
