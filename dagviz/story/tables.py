"""One target's correction as tables. Each has a `term` column, which ties a row to the graph."""

from collections.abc import Collection, Sequence

import numpy as np
import pandas as pd

from dagviz.analysis.violations import gaps
from dagviz.model.arrays import Offsets
from dagviz.model.scores import STRICT
from dagviz.story.side_by_side import DISAGREEMENT, spread
from dagviz.story.trace import Case, Trace


def _about(case: Case, nodes: Offsets | np.ndarray) -> dict[str, list[str]]:
    numbers = nodes.tolist()
    return {"term": [case.ids[node] for node in numbers], "name": [case.names[node] for node in numbers]}


def _descending(values: np.ndarray, keep: np.ndarray | None = None) -> Offsets:
    order = np.argsort(-values.round(12), kind="stable")
    return order if keep is None else order[keep[order]]


def violation_table(trace: Trace) -> pd.DataFrame:
    """The violations of the flat scores, widest first, with what became of each."""
    gap, change = gaps(trace.flat, trace.graph), trace.final - trace.flat
    edges = _descending(gap, gap > STRICT)
    parents, children = (end[edges] for end in trace.graph.edges)
    moves = np.select([change > STRICT, change < -STRICT], ["raised", "lowered"], "kept")
    above = _about(trace.case, parents)
    return pd.DataFrame(
        _about(trace.case, children)
        | {
            "parent": above["term"],
            "parent name": above["name"],
            "gap": gap[edges],
            "flat": trace.flat[children],
            "parent flat": trace.flat[parents],
            "corrected": trace.final[children],
            "parent corrected": trace.final[parents],
            "outcome": [f"child {a}, parent {b}" for a, b in zip(moves[children], moves[parents], strict=True)],
        }
    )


def widest_violation(case: Case, missing: str) -> tuple[float, list[str]]:
    """Return the widest gap in the flat scores, and its edge's parent and child, unless the scores obey the rule."""
    gap = gaps(case.flat(missing), case.graph)
    for edge in _descending(gap, gap > STRICT)[:1]:
        return float(gap[edge]), [case.ids[end[edge]] for end in case.graph.edges]
    return 0, []


def term_table(trace: Trace, known: Collection[int] | None) -> pd.DataFrame:
    nodes = _descending(np.abs(trace.final - trace.flat))
    origin = np.where(trace.graph.scored, "given", "filled in").astype(object)
    origin[list(trace.case.edited)] = "edited"
    frame = pd.DataFrame(_about(trace.case, nodes) | {"level": trace.level[nodes], "flat": trace.flat[nodes]})
    if trace.variant.bottom_up:
        frame["bottom-up"] = trace.up[nodes]
    frame["corrected"], frame["change"] = trace.final[nodes], (trace.final - trace.flat)[nodes]
    frame["flat score"] = origin[nodes]
    if known is not None:
        frame["known"] = np.isin(nodes, list(known))
    return frame


def disagreement_table(traces: Sequence[Trace]) -> pd.DataFrame:
    apart = spread(traces)
    nodes = _descending(apart, apart >= DISAGREEMENT)
    columns = _about(traces[0].case, nodes) | {"spread": apart[nodes]}
    if len({trace.case for trace in traces}) == 1:
        columns["flat"] = traces[0].flat[nodes]
    for trace in traces:
        scores = np.where(trace.case_at(is_final=True).absent, np.nan, trace.final)
        columns[f"{trace.name} (result)" if trace.name in columns else trace.name] = scores[nodes]
    return pd.DataFrame(columns)
