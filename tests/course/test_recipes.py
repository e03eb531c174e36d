"""Each recipe that the course teaches, followed to the letter in exact fractions, against the engine."""

import math
import random
from dataclasses import replace
from fractions import Fraction
from itertools import combinations

import networkx as nx
import pytest
from pytest import approx

from dagviz.course.lessons.parts import run
from dagviz.course.sandbox import typed_case
from dagviz.story.split_steps import split_step

GRAPHS = 300


def examples():
    """Scores in tenths tie often, which is where a recipe is most likely to slip."""
    for seed in range(GRAPHS):
        chance, graph = random.Random(seed), nx.DiGraph()
        for child in range(1, chance.randint(2, 8)):
            parents = chance.choices(range(child), k=chance.choice([1, 1, 2, 3]))
            graph.add_edges_from((f"t{parent}", f"t{child}") for parent in parents)
        flat = {term: Fraction(chance.randint(0, 10), 10) for term in sorted(graph)}
        edges = "\n".join(f"{parent} > {child}" for parent, child in graph.edges)
        yield graph, flat, typed_case(edges, {term: float(score) for term, score in flat.items()})


def engine(case, method):
    return approx(dict(zip(case.ids, run(case, method).final.tolist(), strict=True)), abs=1e-9)


def mean(terms, scores):
    return sum(scores[term] for term in terms) / len(terms)


def bottom_up(graph, flat, threshold=None, weight=None, descendants=False):
    up = dict(flat)
    for term in reversed(list(flat)[1:]):
        below = nx.descendants(graph, term) if descendants else graph[term]
        if positive := [up[each] for each in below if up[each] > (flat[term] if threshold is None else threshold)]:
            plain = (flat[term] + sum(positive)) / (1 + len(positive))
            up[term] = plain if weight is None else weight * flat[term] + (1 - weight) * sum(positive) / len(positive)
    return up


def top_down(graph, scores):
    final = {}
    for term in scores:
        final[term] = min([scores[term], *(final[parent] for parent in graph.pred[term])])
    return final


def subsets(terms):
    return (set(some) for size in range(len(terms) + 1) for some in combinations(sorted(terms), size))


def top_parts(graph, block):
    return [part for part in subsets(block) if all(set(graph.pred[term]) & block <= part for term in part)]


def total(part, block, up):
    return sum(up[term] - mean(block, up) for term in part)


def by_splitting(graph, up, chance):
    blocks, final = [set(graph)], {}
    while blocks:
        block = blocks.pop()
        best = max(top_parts(graph, block), key=lambda part, block=block: (total(part, block, up), chance.random()))
        # The lesson's way to find it by hand.
        needs = [{term} | nx.ancestors(graph.subgraph(block), term) for term in block if up[term] > mean(block, up)]
        tried = (set().union(*(needs[k] for k in some)) for some in subsets(range(len(needs))))
        assert max(total(part, block, up) for part in tried) == total(best, block, up)
        if total(best, block, up) > 0:
            blocks += [
                piece for side in (best, block - best) for piece in nx.weakly_connected_components(graph.subgraph(side))
            ]
        else:
            final |= dict.fromkeys(block, mean(block, up))
    return final


def test_the_rule_that_always_works():
    for graph, flat, case in examples():
        assert by_splitting(graph, bottom_up(graph, flat), random.Random(0)) == engine(case, "iso-tpr")


def test_the_rule_with_three_decimals():
    """Every number is rounded as soon as it is worked out, and the whole block is never a top part."""
    misled = 0
    for graph, flat, case in examples():
        up = {term: round(score, 3) for term, score in bottom_up(graph, flat).items()}
        blocks, final = [set(graph)], {}
        while blocks:
            block = blocks.pop()
            middle = round(mean(block, up), 3)
            totals = {frozenset(part): sum(up[x] - middle for x in part) for part in top_parts(graph, block)}
            misled += totals.pop(frozenset(block)) > 0
            best = max(totals, key=totals.get)
            if totals[best] > 0:
                sides = (graph.subgraph(side) for side in (best, block - best))
                blocks += [piece for side in sides for piece in nx.weakly_connected_components(side)]
            else:
                final |= dict.fromkeys(block, float(middle))
        assert final == approx(dict(zip(case.ids, run(case, "iso-tpr").final.tolist(), strict=True)), abs=0.002)
    assert misled > 30  # so the rule does need its exception


def test_the_animated_splits_are_those_of_the_rule():
    for graph, flat, case in examples():
        trace, up = replace(run(case, "iso-tpr"), by_splits=True), bottom_up(graph, flat)
        blocks = [set(graph)]
        for split in (split for split in trace.splits if split.kind == "search"):
            block, part = ({case.ids[node] for node in nodes} for nodes in (split.block, split.part))
            blocks.remove(block)
            assert part in top_parts(graph, block)
            assert total(part, block, up) == max(total(each, block, up) for each in top_parts(graph, block))
            assert split_step(trace, split).question.answer == approx(total(part, block, up))
            sides = (part, block - part) if part else ()
            blocks += [piece for side in sides for piece in nx.weakly_connected_components(graph.subgraph(side))]
        assert all(len(block) == 1 for block in blocks)
        assert trace.splits[-1].means == approx(trace.final)


@pytest.mark.parametrize(
    ("method", "options"),
    [
        ("tpr", {}),
        ("tpr,threshold=0.5", {"threshold": Fraction(1, 2)}),
        ("tpr,weight=0.2", {"weight": Fraction(1, 5)}),
        ("tpr,evidence=descendants", {"descendants": True}),
    ],
)
def test_tpr(method, options):
    for graph, flat, case in examples():
        assert top_down(graph, bottom_up(graph, flat, **options)) == engine(case, method)


def test_htd_and_the_baselines():
    for graph, s, case in examples():
        above, below = (
            {term: [s[each] for each in kin(graph, term)] for term in s} for kin in (nx.ancestors, nx.descendants)
        )
        assert top_down(graph, s) == engine(case, "htd")
        assert {i: max([s[i], *below[i]]) for i in s} == engine(case, "max")
        assert {i: s[i] * math.prod(above[i]) for i in s} == engine(case, "and")
        assert {i: 1 - (1 - s[i]) * math.prod(1 - d for d in below[i]) for i in s} == engine(case, "or")
