"""The list of calls: those that are most specific before or after a correction, each with its flags and its reason."""

from collections.abc import Iterable, Iterator, Sequence
from itertools import groupby
from typing import TYPE_CHECKING, NamedTuple

import numpy as np

from dagviz.analysis.calls import is_called, most_specific
from dagviz.analysis.flags import flags_of
from dagviz.analysis.known import Known, known_of
from dagviz.methods.engine import batches
from dagviz.methods.variant import Variant
from dagviz.model.ontology import Ontology
from dagviz.model.scores import Scores
from dagviz.story.reasons import reason
from dagviz.story.trace import Case, Trace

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
    ontology, term = trace.case.ontology, int(trace.graph.terms[node])
    before, after = (
        trace.graph.scored[node] & is_called(each[node], trace.cutoff) for each in (trace.flat, trace.final)
    )
    return Call(
        target,
        ontology.dag_names[ontology.dag[term]],
        ontology.ids[term],
        ontology.names[term],
        float(trace.flat[node]),
        float(trace.final[node]),
        "kept" if before and after else "gained" if after else "lost" if before else "",
        None if known is None else term in known.terms,
        tuple(flags_of(ontology.ids[term], known, newest)),
        reason(trace, node)[0],
    )


def calls_of(trace: Trace, known: Known | None, newest: Ontology) -> list[Call]:
    return [described(trace, node, trace.case.target, known, newest) for node in listed([trace])]


def all_calls(
    flat: Scores, variant: Variant, cutoff: float, labels: Scores | None, newest: Ontology
) -> Iterator[list[Call]]:
    """Yield each target's calls, aspect by aspect. Targets share a graph, or a trace, as they do in the engine."""
    for batch in batches(flat):
        for k, given in enumerate(batch.given):
            trace = Trace.of(Case("", batch.graph, given), variant, cutoff)
            nodes = np.array(listed([trace]), np.int64)
            rows = batch.target_of(np.array(k), nodes)
            order = np.lexsort((flat.ontology.dag[batch.graph.terms[nodes]], rows))
            for row, places in groupby(order.tolist(), rows.item):
                known = known_of(labels, row)
                yield [described(trace, nodes.item(place), flat.targets[row], known, newest) for place in places]


def call_frame(calls: Iterable[Call]) -> "pd.DataFrame":
    import pandas as pd

    frame = pd.DataFrame(list(calls), columns=Call._fields)
    frame["flags"] = frame["flags"].map("; ".join)
    return frame.astype({"flat": float, "corrected": float, "known": "boolean"})
