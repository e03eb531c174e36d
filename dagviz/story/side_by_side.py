"""Several predictors' or results' scores for one target, put on one graph so that they can be drawn side by side."""

from collections.abc import Collection, Sequence
from dataclasses import replace

import numpy as np

from dagviz.analysis.calls import is_called
from dagviz.methods.subgraph import Subgraph
from dagviz.model.arrays import Flags, Floats
from dagviz.model.scores import Scores
from dagviz.story.trace import Case, Trace

DISAGREEMENT = 0.005  # a spread of results that shows in two decimals


def on_one_graph(case: Case, others: Sequence[Scores]) -> list[Case]:
    """Return the case, and then each of the others in its DAG, on the graph of all their terms.

    Each of the others holds one target. A term that a case gains has no scored descendant in it, so it counts as 0,
    and changes no other term's correction.
    """
    ontology = case.ontology
    inside = [each.in_dag(int(ontology.dag[case.graph.terms[0]])) for each in others]
    entries = [(case.graph.terms[case.graph.given], case.given), *((each.terms, each.values) for each in inside)]
    graph = Subgraph.above(ontology, np.unique(np.concatenate([terms for terms, _ in entries])))
    return [
        Case(case.target, replace(graph, given=np.searchsorted(graph.terms, terms).astype(np.int32)), values)
        for terms, values in entries
    ]


def merged(cases: Sequence[Case]) -> Case:
    """Return each term's highest score among cases on one graph. The picture is laid out for these scores."""
    if len(cases) == 1:
        return cases[0]
    best = np.full(len(cases[0].graph), np.nan)
    for case in cases:
        np.fmax.at(best, case.graph.given, case.given)
    given = np.flatnonzero(~np.isnan(best)).astype(np.int32)
    return Case(cases[0].target, replace(cases[0].graph, given=given), best[given])


def scored_by_only_one(traces: Sequence[Trace]) -> list[int]:
    """Return the nodes that only one of the traces' predictors scores, if they have several."""
    cases = {trace.case for trace in traces}
    counts = np.sum([case.graph.scored for case in cases], axis=0)
    return np.flatnonzero((counts == 1) & (len(cases) > 1)).tolist()


def spread(traces: Sequence[Trace]) -> np.ndarray:
    return np.asarray(np.ptp([each.final for each in traces if each.has_scores()] or [traces[0].final], axis=0))


def with_distinct_names(traces: Sequence[Trace]) -> list[Trace]:
    names = [trace.name for trace in traces]
    counts = [names[: k + 1].count(name) for k, name in enumerate(names)]
    return [replace(x, name=f"{x.name} #{n}") if n > 1 else x for x, n in zip(traces, counts, strict=True)]


def called(trace: Trace, threshold: float) -> Flags:
    """Return the nodes that count as calls when the trace's result is evaluated at this threshold."""
    return np.asarray(is_called(trace.final, threshold) & ~trace.case_at(is_final=True).absent & (trace.level > 0))


def lost_and_gained(worse: Flags, better: Flags, known: Collection[int], apart: Floats) -> tuple[list[int], list[int]]:
    """Return the known nodes that only the better side calls, and the others that only the worse side calls.

    In both lists, the nodes on which the two sides' scores are farthest `apart` come first.
    """
    is_known, order = np.isin(np.arange(len(worse)), list(known)), np.argsort(-apart, kind="stable")
    lost, gained = is_known & better & ~worse, ~is_known & worse & ~better
    return order[lost[order]].tolist(), order[gained[order]].tolist()
