"""Folds: the runs of ancestors that a picture leaves out, each held by the term below it."""

from collections.abc import Collection
from typing import NamedTuple

from dagviz.methods.subgraph import Subgraph


class HiddenAncestors(NamedTuple):
    nodes: tuple[int, ...]
    edges: tuple[int, ...]  # into, within and out of the run
    exits: tuple[int, ...]  # the drawn ancestors that it leads to, without those that lie above another


def folds(graph: Subgraph, shown: Collection[int]) -> dict[int, HiddenAncestors]:
    """A fold for each drawn term that has a parent which is not drawn. Every edge above the picture is in one."""
    parents, first_edge, drawn = graph.parent_lists, graph.parents.start, set(shown)
    above: dict[int, set[int]] = {}  # the drawn ancestors of each drawn term
    found = {}
    for node in sorted(drawn):
        hidden, edges, exits, waiting = set[int](), [], set[int](), [node]
        while waiting:
            child = waiting.pop()
            for edge, parent in enumerate(parents[child], int(first_edge[child])):
                if parent not in drawn or child != node:
                    edges.append(edge)
                if parent in drawn:
                    exits.add(parent)
                elif parent not in hidden:
                    hidden.add(parent)
                    waiting.append(parent)
        beyond = {ancestor for each in exits for ancestor in above[each]}
        above[node] = exits | beyond
        if hidden:
            found[node] = HiddenAncestors(
                tuple(sorted(hidden)), tuple(edges), tuple(sorted(exits - beyond - {*parents[node]}))
            )
    return found
