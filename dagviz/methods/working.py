"""The arithmetic behind one term's score. It names the inputs; the result is always the engine's."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from dagviz.methods.bottom_up import candidates, decay, is_positive
from dagviz.methods.subgraph import joined_by
from dagviz.methods.variant import Thresholds
from dagviz.model.arrays import Flags, Floats, Indices
from dagviz.model.errors import plural
from dagviz.model.scores import STRICT
from dagviz.story.trace import Trace
from dagviz.story.wording import equals, joined_numbers, listing, number

SPELLED_OUT = 4  # more inputs than this appear in a formula as their total
NONE: Indices = np.empty(0, np.int32)


class Working(NamedTuple):
    node: int
    formula: str  # empty when the score is simply kept
    note: str
    inputs: Indices = NONE  # the terms whose scores went in
    values: Sequence[str] = ()  # and what each gave


def _names(trace: Trace, nodes: Indices) -> str:
    return listing([trace.case.mention(node) for node in nodes.tolist()])


def _highest_first(nodes: Indices, scores: Floats) -> Indices:
    return nodes[np.argsort(-scores[nodes], kind="stable")]


def _sum(values: Floats) -> str:
    return joined_numbers(values.tolist(), " + ") if len(values) <= SPELLED_OUT else number(float(values.sum()))


def _plain(flat: float, values: Floats) -> str:
    return f"({number(flat)} + {_sum(values)}) / {len(values) + 1}" if len(values) else number(flat)


def _texts(values: Floats, *rivals: float) -> list[str]:
    return [number(value, *rivals) for value in values.tolist()]


def upward(trace: Trace, i: int) -> Working:
    if trace.variant.bottom_up:
        return _bottom_up(trace, i)
    return _maximum(trace, i) if trace.variant.method == "max" else _either(trace, i)


def _bottom_up(trace: Trace, i: int) -> Working:
    variant, graph, flat = trace.variant, trace.graph, float(trace.flat[i])
    kind, kinds = ("child", "children") if variant.evidence == "children" else ("descendant", "descendants")
    keeps = f"keeps {number(flat, *trace.rivals(i))}"
    if trace.level[i] == 0 and not (variant.update_root and graph.scored[i]):
        return Working(i, "", f"is the root, and {keeps}")
    below = candidates(graph, variant).of(i)
    if not len(below):
        return Working(i, "", f"has no scored {kinds}, and {keeps}")
    t = variant.threshold
    bars = flat if t is None else variant.thresholds_of(graph.terms[below])
    chosen = _highest_first(below[is_positive(trace.up[below], bars)], trace.up)  # type: ignore[arg-type]
    per_term = isinstance(t, Thresholds)
    own = number(flat, *trace.rivals(i), *trace.up[chosen[-1:]])
    bar = f"its own {own}" if t is None else "its threshold" if per_term else f"t = {t:g}"
    if not len(chosen):
        return Working(i, "", f"has no {kind} above {bar}, and {keeps}")

    passed = np.full(len(chosen), flat) if t is None else variant.thresholds_of(graph.terms[chosen])
    pairs = list(zip(trace.up[chosen].tolist(), passed.tolist(), strict=True))
    formula, values = _bottom_up_formula(trace, i, chosen, [number(*pair) for pair in pairs])
    if per_term:
        values = [f"{value} (t = {number(*pair[::-1])})" for value, pair in zip(values, pairs, strict=True)]
    note = f"has {plural(len(chosen), 'positive ' + kind, 'positive ' + kinds)}, above {bar}: {_names(trace, chosen)}"
    return Working(i, f"{formula} {equals(trace.up[i], *trace.rivals(i))}", note, chosen, values)


def _bottom_up_formula(trace: Trace, i: int, chosen: Indices, values: list[str]) -> tuple[str, list[str]]:
    variant, flat, up = trace.variant, float(trace.flat[i]), trace.up[chosen]
    total, count = _sum(up), str(len(up))
    if variant.tau is not None:
        near = np.isin(chosen, trace.graph.children.of(i))
        return (
            f"{variant.tau:g} × {_plain(flat, up[near])} + {1 - variant.tau:g} × {_plain(flat, up[~near])}",
            values,
        )
    formula = _plain(flat, up)
    if variant.evidence == "decay":
        distances = (trace.level[chosen] - trace.level[i]).tolist()
        farthest = max(distances)
        u = np.array([decay(distance, farthest) for distance in distances])
        values = [f"{weight:.3g} × {value}" for weight, value in zip(u.tolist(), values, strict=True)]
        total = " + ".join(values) if len(values) <= SPELLED_OUT else number(float(u @ up))
        count = f"{round(float(u.sum()), 3):g}"
        formula = f"({number(flat)} + {total}) / (1 + {count})"
    if variant.weight is not None:
        mean = total if count == "1" and " " not in total else f"({total}) / {count}"
        formula = f"{variant.weight:g} × {number(flat)} + {1 - variant.weight:g} × {mean}"
    return formula, values


def _maximum(trace: Trace, i: int) -> Working:
    flat, children = float(trace.flat[i]), _highest_first(trace.graph.children.of(i), trace.final)
    higher, rivals = children[trace.final[children] > flat], trace.rivals(i)
    if not len(higher):
        return Working(i, "", f"has no higher child, and keeps {number(flat, *rivals)}")
    inputs = joined_numbers([flat, *trace.final[higher[:SPELLED_OUT]]], ", ", *rivals)
    formula = f"max({inputs}) = {number(trace.final[i], *rivals)}"
    note = f"takes the score of {_names(trace, higher[:1])}"
    return Working(i, formula, note, higher, _texts(trace.final[higher], *rivals))


def _either(trace: Trace, i: int) -> Working:
    flat, below = float(trace.flat[i]), _highest_first(trace.graph.descendants.of(i), trace.flat)
    if not len(below):
        return Working(i, "", f"has no scored descendants, and keeps {number(flat, *trace.rivals(i))}")
    scores = trace.flat[below]
    rest = " × ".join(f"(1 − {text})" for text in _texts(scores[:SPELLED_OUT]))
    rest = rest if len(below) <= SPELLED_OUT else number(float(np.prod(1 - scores)))
    note = f"is combined with the flat scores of {plural(len(below), 'descendant')}: {_names(trace, below)}"
    formula = f"1 − (1 − {number(flat)}) × {rest} {equals(trace.final[i], *trace.rivals(i))}"
    return Working(i, formula, note, below, _texts(scores))


def downward(trace: Trace, i: int) -> Working:
    """Return the arithmetic of the top-down pass, for HTD, TPR and And. `pooled` gives that of an isotonic fit."""
    own, parents, rivals = float(trace.own[i]), trace.graph.parents.of(i), trace.rivals(i)
    if not len(parents):
        where = "is the root" if trace.level[i] == 0 else "has only the added root above it"
        return Working(i, "", f"{where}, and keeps {number(own, *rivals)}")
    if trace.variant.method == "and":
        above = trace.graph.ancestors.of(i)
        scores = trace.flat[above]
        rest = joined_numbers(scores.tolist(), " × ") if len(above) <= SPELLED_OUT else number(float(np.prod(scores)))
        note = f"is multiplied by the flat scores of {plural(len(above), 'ancestor')}: {_names(trace, above)}"
        return Working(i, f"{number(own)} × {rest} {equals(trace.final[i], *rivals)}", note, above, _texts(scores))
    # On true levels every parent is final by now; on shortest ones it may not be.
    seen = np.where(trace.level[parents] <= trace.level[i], trace.final[parents], trace.own[parents])
    note = f"is not above {'its parent' if len(parents) == 1 else 'any parent'}"
    if own - trace.final[i] > STRICT:
        note = f"is capped by {trace.case.mention(parents[seen.argmin()])}"
    formula = f"min({joined_numbers([own, *seen], ', ', *rivals)}) = {number(trace.final[i], *rivals)}"
    return Working(i, formula, note, parents, _texts(seen, *rivals))


def cap_path(trace: Trace, i: int) -> list[int]:
    """Return the path from a term, along the lowest parents, to the first ancestor that was not capped itself."""
    path = [i]
    while trace.own.item(path[-1]) - trace.final.item(path[-1]) > STRICT and trace.flaw != "shortest":
        parents = trace.graph.parents.of(path[-1])
        path.append(min(parents.tolist(), key=trace.final.item))
    return path


def pools(trace: Trace, fit: Floats, inside: Flags, nodes: Sequence[int]) -> dict[int, Indices]:
    """The pool of each of these terms that is in one: connected terms of one score, some of which were moved to it."""
    if not nodes:
        return {}
    parents, children = trace.graph.edges
    tight = inside[children] & (np.abs(fit[parents] - fit[children]) <= STRICT)
    leader = joined_by(len(fit), parents[tight], children[tight])
    is_pool = np.zeros(len(fit), np.bool_)
    is_pool[leader[inside & (np.abs(fit - trace.up) > STRICT)]] = True
    pooled = sorted((leader.item(node), node) for node in {*nodes} if is_pool[leader[node]])
    members = {first: np.flatnonzero(leader == first).astype(np.int32) for first in dict(pooled)}
    return {node: members[first] for first, node in pooled}


def pooled(trace: Trace, i: int, fit: Floats, pool: Indices | None) -> Working:
    if pool is None:
        return Working(i, "", f"is pooled with no other term, and keeps {number(fit[i], *trace.rivals(i))}")
    scores = trace.up[pool]
    total = f"({_sum(scores)})" if len(pool) <= SPELLED_OUT else _sum(scores)
    others = pool[pool != i]
    note = f"is pooled with {listing([trace.case.mention(node) for node in others.tolist()])}"
    return Working(i, f"{total} / {len(pool)} {equals(fit[i], *trace.rivals(i))}", note, pool, _texts(scores))


def edges_between(trace: Trace, upper: Sequence[int], lower: Sequence[int], drawn: Flags) -> list[int]:
    """The drawn edges on any path that climbs from one of `lower` to one of `upper`."""
    parents, children = trace.graph.edges
    edges = np.flatnonzero(drawn[children])
    triples = list(zip(edges.tolist(), parents[edges].tolist(), children[edges].tolist(), strict=True))
    below, above = set(upper), set(lower)
    for _, parent, child in triples:
        if parent in below:
            below.add(child)
    for _, parent, child in reversed(triples):
        if child in above:
            above.add(parent)
    return [edge for edge, parent, child in triples if parent in below and child in above]


def edges_within(trace: Trace, nodes: Indices, drawn: Flags) -> list[int]:
    parents, children = trace.graph.edges
    inside = np.zeros_like(drawn)
    inside[nodes] = drawn[nodes]
    edges: list[int] = np.flatnonzero(inside[parents] & inside[children]).tolist()
    return edges


def carrying_edges(trace: Trace, work: Working, phase: str, drawn: Flags) -> list[int]:
    """The drawn edges along which a working's inputs reach its term."""
    inputs = work.inputs[drawn[work.inputs]].tolist()
    if not inputs:
        return []
    graph, i = trace.graph, work.node
    if phase == "down":  # only And has inputs from above its parents; `cap_path` gives the others' edges
        return edges_between(trace, inputs, [i], drawn)
    if trace.variant.evidence != "children" or trace.variant.method == "or":
        return edges_between(trace, [i], inputs, drawn)
    return [edge for edge in graph.child_edges.of(i).tolist() if graph.edges[1][edge] in inputs]
