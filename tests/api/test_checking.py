"""check_method, on TPR as a student would write it, with and without the classic mistakes."""

from functools import partial

import networkx as nx
import pandas as pd
import pytest
from pytest import approx

import dagviz
from tests.helpers import edges


def tpr(ontology, flat, mistake=None, weight=None):
    graph, rows = ontology.to_networkx(), []
    level = nx.shortest_path_length(graph, ontology.ids[0]) if mistake == "shortest paths" else ontology.levels
    order = sorted(graph, key=level.get)[1:]
    order = [term for term in flat if level[term]] if mistake == "column order" else order
    for own in flat.to_dict("records"):
        up = dict(own)
        for term in reversed([ontology.ids[0]] * (mistake == "root") + order):
            scores = [(own if mistake == "flat children" else up)[child] for child in graph.successors(term)]
            if positive := [x for x in scores if x > own[term] or (mistake == "ties" and x == own[term])]:
                share = 1 / (1 + len(positive)) if weight is None else weight
                up[term] = share * own[term] + (1 - share) * sum(positive) / len(positive)
        final = dict(own if mistake == "literal" else up)
        for term in order:
            parents = list(graph.predecessors(term))[: 1 if mistake == "first parent" else None]
            final[term] = min(final[term], *(final[parent] for parent in parents))
        rows.append(final)
    return pd.DataFrame(rows, flat.index)


@pytest.mark.parametrize(("seed", "weight"), [(0, None), (1, None), (2, 0.7)])
def test_a_right_one_passes_though_it_rounds_differently(seed, weight):
    report = dagviz.check_method(partial(tpr, weight=weight), "tpr", weight=weight, seed=seed)
    assert (report.passed, bool(report), report.term) == (True, True, None)
    assert "agrees with TPR" in report._repr_html_()


# Each size is the least possible. A root never changes, and a leaf's bottom-up score is its flat one.
@pytest.mark.parametrize("seed", range(3))
@pytest.mark.parametrize(
    ("mistake", "terms", "links", "step"),
    [
        ("flat children", 4, 3, "Bottom-up, level 1"),
        ("shortest paths", 4, 4, "level"),
        ("first parent", 3, 3, "Top-down, level 2"),
        ("literal", 3, 2, "Bottom-up, level 1"),
        ("column order", 3, 2, "level"),
        ("ties", 4, 3, "Bottom-up, level 1"),
        ("root", 2, 1, "No pass may change it"),
    ],
)
def test_classic_mistakes(mistake, terms, links, step, seed):
    rule = partial(tpr, mistake=mistake)
    report = dagviz.check_method(rule, "tpr", seed=seed)
    assert (report.passed, len(report.ontology), len(edges(report.ontology))) == (False, terms, links)
    (right,), (wrong,) = (each(report.ontology, report.flat).to_dict("records") for each in (tpr, rule))
    assert [report.expected.iloc[0].to_dict(), report.got.iloc[0].to_dict()] == [approx(right), approx(wrong)]
    assert report.term == next(term for term in report.ontology.ids if right[term] != approx(wrong[term]))
    assert f"first wrong term is {report.term}" in repr(report)
    assert step in repr(report)
    assert repr(report) == repr(dagviz.check_method(rule, "tpr", seed=seed))


@pytest.mark.parametrize("method", ["htd", "iso", "iso-tpr", "max", "and", "or", "tpr,evidence=decay,threshold=0.5"])
def test_every_method_is_told_from_tpr(method):
    report = dagviz.check_method(tpr, method)
    assert not report.passed
    assert len(report.ontology) <= 3
    assert 0 < report.step < len(report.animation)


def test_a_failure_on_large_graphs_is_made_as_small_as_it_can_be():
    report = dagviz.check_method(lambda ontology, flat: tpr(ontology, flat) / (1 + (len(ontology) > 8)))
    assert (len(report.ontology), len(edges(report.ontology)), len(report.flat)) == (9, 8, 1)


def test_mixing_up_targets_needs_two():
    report = dagviz.check_method(lambda ontology, flat: tpr(ontology, flat).to_numpy()[::-1])
    assert report.flat.shape == (2, 2)
    assert "several targets" in repr(report)


def test_an_exception_is_reported_with_its_line_and_its_input():
    def divides(ontology, flat):
        assert max(ontology.levels.values()) < 2, "<deep>"
        return tpr(ontology, flat)

    report = dagviz.check_method(divides)
    assert (report.passed, report.term, edges(report.ontology)) == (False, None, {("A", "B"), ("B", "C")})
    assert f"line {divides.__code__.co_firstlineno + 1}: assert max" in repr(report)
    assert "AssertionError: &lt;deep&gt;" in report._repr_html_()
    assert "returned None" in repr(dagviz.check_method(lambda ontology, flat: None))


def test_the_tolerance():
    def single(ontology, flat):
        return tpr(ontology, flat).astype("float32")

    assert not dagviz.check_method(single, tolerance=1e-12)
    assert dagviz.check_method(single)


@pytest.mark.parametrize(
    ("arguments", "words"),
    [(("tpr",), "Give your function"), ((tpr, "trp"), "must be one of"), ((tpr, "tpr,threshold=fmax"), "annotations")],
)
def test_refusals(arguments, words):
    with pytest.raises(dagviz.DagvizError, match=words):
        dagviz.check_method(*arguments)
