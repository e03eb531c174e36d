"""Why a term has its score: from the flat score, through each pass."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from dagviz.methods.wording import number
from dagviz.methods.working import Working
from dagviz.model.arrays import Flags, Floats
from dagviz.model.scores import STRICT
from dagviz.story.trace import Case, Trace


class Explanation(NamedTuple):
    chain: list[tuple[str, str]]  # the stages, each with the score after it
    sections: list[tuple[str, Working]]
    edges: list[int]  # to light up


def explanations(trace: Trace, shown: Sequence[int]) -> Iterator[Explanation]:
    drawn = np.zeros(len(trace.graph), np.bool_)
    drawn[list(shown)] = True
    return (_explain(trace, node, drawn) for node in shown)


def _explain(trace: Trace, i: int, drawn: Flags) -> Explanation:
    stages = {"flat": trace.flat, "bottom-up": trace.up, "final": trace.final}
    if not trace.variant.bottom_up:
        del stages["bottom-up"]
    sections = [("Flat score", work) for work in _given_score(trace.case, trace.flat, trace.variant.missing, i)]
    if trace.result and trace.result is not trace.case:
        notes = _given_score(trace.result, trace.final, trace.variant.missing, i)
        sections += [(trace.name, work) for work in notes]
    if trace.case.absent[i] and not trace.result:
        return Explanation([], sections, [])
    edges = []
    for each in filter(None, (trace.upward, trace.downward)):
        own_sections, own_edges = each.explain(trace, i, drawn)
        sections += own_sections
        edges += own_edges
    rivals = dict.fromkeys(stages, trace.rivals(i))
    rivals["flat"] += (*trace.flat[trace.graph.parents.of(i)], *trace.flat[trace.graph.children.of(i)])
    chain = [(stage, number(scores[i], *rivals[stage])) for stage, scores in stages.items()]
    return Explanation(chain, sections, edges)


def _given_score(case: Case, flat: Floats, missing: str, i: int) -> Iterator[Working]:
    """Say where a score came from if it was not simply given, and which of its neighbours it conflicts with."""
    graph = case.graph
    if case.absent[i]:
        yield Working(i, "", "has no score here, and neither has any term below it")
    elif i in case.edited:
        yield Working(i, "", "was edited by you")
    elif not graph.scored[i] and graph.level[i] == 0:
        yield Working(i, "", "had no score; a root without one counts as 1")
    elif not graph.scored[i] and missing == "zero":
        yield Working(i, "", "had no score, and counts as 0")
    elif not graph.scored[i]:
        below = graph.descendants.of(i)
        best = below[graph.scored[below] & (flat[below] == flat[i])][:1]
        yield Working(i, "", "had no score, and takes that of its best scored descendant", best, [number(flat[i])])
    parents, children = graph.parents.of(i), graph.children.of(i)
    conflicts = {
        "outscores its {}": (parents[flat[i] - flat[parents] > STRICT], "parent", "parents"),
        "is outscored by its {}": (children[flat[children] - flat[i] > STRICT], "child", "children"),
    }
    for note, (others, one, many) in conflicts.items():
        if len(others):
            others = others[np.argsort(-np.abs(flat[others] - flat[i]), kind="stable")]
            values = [number(score, flat[i]) for score in flat[others].tolist()]
            yield Working(i, "", note.format(one if len(others) == 1 else many), others, values)
