"""Which terms deserve a place in the graph."""

from collections import Counter
from collections.abc import Iterable, Sequence
from typing import NamedTuple

import numpy as np

from dagviz.analysis.calls import CUTOFF, most_specific
from dagviz.analysis.violations import gaps
from dagviz.methods.subgraph import Subgraph
from dagviz.model.arrays import Floats
from dagviz.model.errors import DagvizError, quoted
from dagviz.model.scores import STRICT
from dagviz.story.calls import listed
from dagviz.story.side_by_side import spread
from dagviz.story.trace import Case, Trace

FOCUSES = {
    "violations": "worst violations",
    "scores": "top scores",
    "calls": "most specific calls",
    "changes": "largest changes",
    "differences": "largest disagreements",
    "chosen": "chosen terms",
}
LEADERS = {"calls": 8, "differences": 3}
MAX_SIZE = 300
COMPACT_UP_TO = 60  # terms; a larger picture is for zooming into, whatever its shape
EXPANDED_AT_ONCE = 8
# A picture is as large as its levels times its widest level. Past this many places per term, it is mostly air.
PLACES_PER_TERM = 1.5


class Ranking(NamedTuple):
    order: list[int]  # nodes, the most deserving first
    leaders: list[int]  # the first few, which a picture is for
    calls: bool = False  # the order holds the most specific calls, and nothing else


def check_focus(focus: str, size: int) -> None:
    if focus not in FOCUSES:
        raise DagvizError(f"focus must be one of {quoted(list(FOCUSES))}, not {focus!r}.")
    if isinstance(size, bool) or not isinstance(size, int | np.integer) or not 1 <= size <= MAX_SIZE:
        raise DagvizError(f"size must be a whole number from 1 to {MAX_SIZE}, not {size!r}.")


def ranking(case: Case, focus: str, traces: Sequence[Trace] = ()) -> Ranking:
    """Rank the terms for a focus, using the changes, disagreements or calls of `traces`.

    High scores fill what room is left. If nothing stands out, the picture is for what was predicted.
    """
    if focus == "chosen":
        return Ranking([], [])
    if focus == "calls" and (calls := listed(traces)):
        return Ranking(calls, calls[: LEADERS[focus]], calls=True)
    flat, merit = case.flat(), np.zeros(len(case.graph))
    if focus == "violations":
        np.maximum.at(merit, case.graph.edges[1], gaps(flat, case.graph))
    elif focus == "changes":
        merit = np.abs(traces[0].final - traces[0].flat)
    elif focus == "differences":
        merit = spread(traces)
    merit[merit <= STRICT] = 0
    # Of equal gaps or changes, the shallower takes less room. Of equal scores, the deeper says more.
    depth = np.where(merit > 0, case.graph.level, -case.graph.level)
    is_predicted = case.graph.scored & (case.graph.level > 0)
    if focus != "scores" and not merit.any():
        merit[is_predicted & most_specific(flat, case.graph, CUTOFF)] = 1
        count = min(LEADERS["calls"], int(is_predicted.sum()))
    else:
        count = LEADERS.get(focus, 1)
    order = np.lexsort((depth, -flat, ~is_predicted, -merit.round(9))).tolist()
    return Ranking(order, order[: count or 1])


def best_known(case: Case, known: Sequence[int]) -> list[int]:
    """Return the highest-scoring of the known terms that have no known child, if there is one."""
    parents, children = case.graph.edges
    specific = np.setdiff1d(np.array(known, np.int64), parents[np.isin(children, known)])
    best: list[int] = specific[np.argsort(-case.flat()[specific], kind="stable")[:1]].tolist()
    return best


def choose(graph: Subgraph, ranked: Ranking, size: int, named: Sequence[int] = ()) -> list[int]:
    """An ancestor-closed part of about `size` nodes. `named` come on top of the rest, which therefore stays."""
    shown = set(ranked.order) if len(graph) <= size else _grown(graph, ranked.order, size)
    for node in named:
        shown |= missing_above(graph, node, shown, MAX_SIZE - len(shown)) or set()
    return sorted(shown) or [0]


def _grown(graph: Subgraph, ranking: Iterable[int], size: int) -> set[int]:
    shown, level = set[int](), graph.level.tolist()

    def room_needed(nodes: set[int]) -> float:
        """Measure how much room some terms need. Above 1, the picture would have to shrink too far to be read."""
        rows = Counter(level[node] for node in nodes)
        widest = max(rows.values())
        return max(1, widest * len(rows) / (PLACES_PER_TERM * size), widest / round(1.05 * size**0.5))

    for tried, node in enumerate(ranking):
        if len(shown) >= size or (shown and tried > 10 * size):
            break
        # The first is always drawn, even if its ancestors alone are more than was asked for.
        new = missing_above(graph, node, shown, size - len(shown) if shown else min(MAX_SIZE, 2 * size))
        if new and (not shown or size > COMPACT_UP_TO or room_needed(shown | new) <= room_needed(shown)):
            shown |= new
    return shown


def missing_above(graph: Subgraph, node: int, shown: set[int], room: int) -> set[int] | None:
    """The node and its ancestors that are not yet shown; None if they need more room than there is."""
    new, waiting, parents = set[int](), [node], graph.parent_lists
    while waiting:
        if (each := waiting.pop()) not in shown and each not in new:
            new.add(each)
            if len(new) > room:
                return None
            waiting += parents[each]
    return new


def hidden_children(graph: Subgraph, node: int, shown: Sequence[int], scores: Floats) -> list[int]:
    """Return the children that are not drawn, the highest score first."""
    children = np.setdiff1d(graph.children.of(node), shown, assume_unique=True)
    hidden: list[int] = children[np.argsort(-scores[children], kind="stable")].tolist()
    return hidden
