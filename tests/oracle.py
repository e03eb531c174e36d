"""The methods again, straight from their definitions, in exact fractions. It shares no code with dagviz."""

from fractions import Fraction
from itertools import combinations
from math import prod

import networkx as nx

ADDED = object()


def levels(graph):
    """As the paper finds them: Bellman-Ford on negated edges, from the root or an added one."""
    roots = [term for term in graph if not graph.in_degree(term)]
    rooted = nx.DiGraph(graph)
    rooted.add_edges_from((ADDED, root) for root in roots if len(roots) > 1)
    distances = nx.single_source_bellman_ford_path_length(rooted, ADDED if len(roots) > 1 else roots[0], lambda *_: -1)
    return {term: -distances[term] for term in graph}


def correct(graph, given, method, missing="fill", **options):
    level = levels(graph)
    given = {term: Fraction(str(score)) for term, score in given.items()}
    graph = graph.subgraph(set(given).union(*(nx.ancestors(graph, term) for term in given)))
    flat = dict(given)
    for term in graph.nodes - given.keys():
        best = max(given.get(each, 0) for each in nx.descendants(graph, term))
        flat[term] = 1 if level[term] == 0 else best if missing == "fill" else 0
    if method in ("tpr", "iso-tpr"):
        flat = bottom_up(graph, level, flat, given, **options)
    return METHODS[method](graph, flat)


def over(relatives, combine):
    """Give each term a combination of its own score and those of its ancestors or its descendants."""
    return lambda graph, flat: {i: combine([flat[j] for j in (i, *relatives(graph, i))]) for i in graph}


def bottom_up(graph, level, flat, given, threshold=None, weight=None, evidence="children", tau=None, update_root=False):
    up = dict(flat)
    for i in sorted(graph, key=level.get, reverse=True):
        candidates = graph[i] if evidence == "children" else nx.descendants(graph, i)
        chosen = [j for j in candidates if up[j] > (flat[i] if threshold is None else Fraction(str(threshold)))]
        if not chosen or (level[i] == 0 and not (update_root and i in given)):
            continue
        far = max(level[j] - level[i] for j in chosen)
        u = {j: Fraction(far - level[j] + level[i] + 1, far) if evidence == "decay" else Fraction(1) for j in chosen}

        def plain(some, i=i, u=u):
            return (flat[i] + sum(u[j] * up[j] for j in some)) / Fraction(1 + sum(u[j] for j in some))

        if weight is not None:
            w = Fraction(str(weight))
            up[i] = w * flat[i] + (1 - w) * sum(u[j] * up[j] for j in chosen) / sum(u.values())
        elif tau is not None:
            t, near = Fraction(str(tau)), [j for j in chosen if j in graph[i]]
            up[i] = t * plain(near) + (1 - t) * plain([j for j in chosen if j not in near])
        else:
            up[i] = plain(chosen)
    return up


def isotonic(graph, scores):
    """Peel off the ancestor-closed set with the highest mean, found by trying every set."""
    left, fit = set(graph), {}
    while left:
        every = (set(some) for size in range(len(left)) for some in combinations(left, size + 1))
        closed = [some for some in every if all(p in some or p not in left for t in some for p in graph.pred[t])]
        best = max(closed, key=lambda some: (Fraction(sum(scores[t] for t in some), len(some)), len(some)))
        fit |= dict.fromkeys(best, Fraction(sum(scores[t] for t in best), len(best)))
        left -= best
    return fit


# Each takes the graph and the scores by term, and returns the results by term.
METHODS = {
    "htd": over(nx.ancestors, min),
    "tpr": over(nx.ancestors, min),
    "iso-tpr": isotonic,
    "iso": isotonic,
    "max": over(nx.descendants, max),
    "and": over(nx.ancestors, prod),
    "or": over(nx.descendants, lambda scores: 1 - prod(1 - score for score in scores)),
}
