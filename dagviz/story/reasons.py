"""One sentence on why a term's score moved, naming the term that moved it."""

import numpy as np

from dagviz.methods.subgraph import Links
from dagviz.model.scores import STRICT
from dagviz.story import working
from dagviz.story.trace import Trace
from dagviz.story.wording import number


def reason(trace: Trace, i: int) -> tuple[str, list[int]]:
    """The sentence, and the nodes that it names."""
    moves, (flat, up, final, _) = [], trace.rivals(i)
    if abs(up - flat) > STRICT:
        moves.append(_upward(trace, i))
    if abs(final - up) > STRICT:
        moves.append(_downward(trace, i))
    if not moves:
        return f"Keeps its flat score of {number(flat, trace.cutoff)}.", []
    cited = trace.case.ontology.cited
    text = ", then ".join(f"{words} {cited(int(trace.graph.terms[node]))}" for words, node in moves)
    return f"{text[0].upper()}{text[1:]}.", [node for _, node in moves]


def _upward(trace: Trace, i: int) -> tuple[str, int]:
    """Under a threshold, a positive child can be lower than its parent, and pull it down."""
    inputs, raised = working.upward(trace, i).inputs, trace.up[i] > trace.flat[i]
    cause = int(inputs[0 if raised else -1])
    # Max and a filled-in term only pass a score on. Name the term that was given it.
    while len(below := trace.graph.children.of(cause)):
        best = int(below[trace.up[below].argmax()])
        if trace.graph.scored[cause] and (trace.variant.method != "max" or trace.flat[cause] >= trace.up[best]):
            break
        cause = best
    several = len(inputs) > 1 and trace.variant.method != "max"
    by = "by its descendants, most by" if several else "by its descendant"
    return f"{'raised' if raised else 'lowered'} to {number(trace.up[i], *trace.rivals(i))} {by}", cause


def _downward(trace: Trace, i: int) -> tuple[str, int]:
    graph, score = trace.graph, number(trace.final.item(i), *trace.rivals(i))
    if trace.variant.method == "and":
        above = graph.ancestors.of(i)
        return f"lowered to {score} by its ancestors, most by", int(above[trace.flat[above].argmin()])
    if not trace.variant.isotonic:
        return f"capped at {score} by its ancestor", working.cap_path(trace, i)[-1]
    if trace.final[i] < trace.up[i]:
        return f"lowered to {score} in a pool with its ancestor", min(_tied(trace, i, graph.parents), key=trace.up.item)
    return f"raised to {score} in a pool with its descendant", max(_tied(trace, i, graph.children), key=trace.up.item)


def _tied(trace: Trace, i: int, links: Links) -> list[int]:
    """The terms in one direction that end on the same score. Rounding can hide a tie, so the nearest always counts."""
    near = links.of(i)
    queue = [i, int(near[np.abs(trace.final[near] - trace.final[i]).argmin()])]
    seen = set(queue)
    for node in queue:
        for other in links.of(node).tolist():
            if other not in seen and abs(trace.final[other] - trace.final[i]) <= STRICT:
                seen.add(other)
                queue.append(other)
    return queue[1:]
