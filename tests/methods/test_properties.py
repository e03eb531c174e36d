from concurrent.futures import ThreadPoolExecutor

import networkx as nx
import numpy as np
import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from pytest import approx
from scipy.optimize import linprog

import dagviz
from dagviz.methods import compiled
from dagviz.methods.catalogue import METHODS
from tests import oracle
from tests.helpers import cases, dag, fixed, scores, variants

build = dagviz.Ontology.from_networkx


@given(cases(most=25))
def test_levels_are_the_papers(case):
    assert build(case[0]).levels == oracle.levels(case[0])


def test_every_method_has_an_oracle():
    assert METHODS.keys() == oracle.METHODS.keys()


@settings(max_examples=300)
@given(cases(most=8), variants())
def test_results_are_the_definitions(case, options):
    graph, flat = case
    expected = {term: float(score) for term, score in oracle.correct(graph, flat, **options).items()}
    assert fixed(build(graph), flat, **options) == approx(expected, abs=1e-12)


@settings(max_examples=150)
@given(cases(most=25), variants())
def test_the_rule_holds_exactly(case, options):
    graph, flat = case
    result = fixed(build(graph), flat, **options)
    assert all(result[parent] >= result[child] for parent, child in graph.edges if child in result)
    assert all(0 <= score <= 1 for score in result.values())
    if not METHODS[options["method"]].can_exceed_highest:
        assert max(result[term] for term in flat) <= max(flat.values()) + 1e-12


@given(cases(most=20), variants(), st.sampled_from(["htd", "iso", "max"]))
def test_valid_scores_are_left_alone(case, options, method):
    valid = fixed(build(case[0]), case[1], **options)
    assert fixed(build(case[0]), valid, method) == valid


@given(cases(most=20), variants(), st.randoms())
def test_the_order_of_terms_changes_nothing(case, options, random):
    graph, flat = case
    shuffled = nx.DiGraph()
    shuffled.add_nodes_from(random.sample(list(graph), len(graph)))
    shuffled.add_edges_from(random.sample(list(graph.edges), len(graph.edges)))
    other = dict(random.sample(list(flat.items()), len(flat)))
    assert fixed(build(shuffled), other, **options) == fixed(build(graph), flat, **options)


@given(cases(most=15), variants(), st.data())
def test_other_targets_change_nothing(case, options, data):
    graph, flat = case
    others = data.draw(st.lists(st.dictionaries(st.sampled_from(list(graph)), scores), max_size=3))
    together = dagviz.correct(build(graph), pd.DataFrame([*others, flat, *others, dict.fromkeys(graph, 1)]), **options)
    assert together.iloc[len(others)].dropna().to_dict() == fixed(build(graph), flat, **options)


@given(cases(most=15), variants())
def test_compiled_and_plain_loops_give_the_same_bits(case, options):
    compiled.compile_all()
    fast = fixed(build(case[0]), case[1], **options)
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(compiled.Kernel, "__call__", lambda self, *args: self.plain(*args))
        assert fixed(build(case[0]), case[1], **options) == fast


def test_the_isotonic_fit_is_optimal_on_a_real_protein(go, human):
    flat = (
        human.take([human.row("TP53")])
        .to_frame()
        .assign(**dict.fromkeys(["GO:0008150", "GO:0003674", "GO:0005575"], 1))
    )
    fit = dagviz.correct(go, flat, "iso").iloc[0]
    graph = go.to_networkx().subgraph(fit.index)
    assert all(fit[parent] >= fit[child] for parent, child in graph.edges)
    tied = nx.DiGraph([edge for edge in graph.edges if fit[edge[0]] == fit[edge[1]]])
    residual = flat.iloc[0] - fit
    assert not residual.drop(list(tied)).any()
    assert max(abs(residual[list(pool)].sum()) for pool in nx.weakly_connected_components(tied)) < 1e-10
    # No ancestor-closed part of a pool lies above the pool's mean.
    closed = nx.incidence_matrix(tied, oriented=True).T
    assert linprog(-residual[list(tied)], closed, np.zeros(closed.shape[0]), bounds=(0, 1)).fun > -1e-9


def test_one_aspect_or_all_three_give_the_same_scores(go, human):
    function = [term for term, about in zip(go.ids, go.terms, strict=True) if about.namespace == "molecular_function"]
    frame = human.take(range(5)).to_frame()
    alone = dagviz.correct(build(nx.DiGraph(go.to_networkx().subgraph(function))), frame.filter(function), "iso-tpr")
    pd.testing.assert_frame_equal(
        dagviz.correct(go, frame, "iso-tpr")[alone.columns], alone, check_exact=True, check_names=False
    )


def test_batches_and_threads_change_nothing(go, human):
    sparse = human.where(human.values > 0.02)
    with ThreadPoolExecutor(4) as pool:
        results = list(pool.map(lambda scores: dagviz.correct(go, scores, "iso-tpr"), [human, sparse, human, sparse]))
    for flat, result in zip([human, sparse, human, sparse], results, strict=True):
        for row in (0, 151, 299):
            assert np.array_equal(result.take([row]).values, dagviz.correct(go, flat.take([row]), "iso-tpr").values)


@pytest.mark.parametrize("method", ["htd", "tpr", "iso-tpr", "and", "or"])
def test_nothing_recurses_down_to_the_level_limit(method, tmp_path):
    terms = [f"t{k}" for k in range(1001)]
    chain, flat = dag(" ".join(terms)), pd.DataFrame([np.linspace(0.001, 1, 1001)], columns=terms)
    assert dagviz.correct(chain, flat, method).iloc[0].is_monotonic_decreasing
    dagviz.animate(chain, flat, method=method).save(tmp_path / "deep.svg")
    assert 'data-term="t1000"' in (tmp_path / "deep.svg").read_text(encoding="utf-8")
