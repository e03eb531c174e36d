"""Cases worked by hand, and answers from other implementations."""

import json

import numpy as np
import pandas as pd
import pytest
from pytest import approx

import dagviz
from dagviz import DagvizError, DagvizWarning
from tests.helpers import OUTSIDE, ROOT, dag, fixed, needs_outside_files

CHAIN = dag("r a b")
FORK = dag("r p x", "p y", "p z")


@pytest.mark.parametrize(
    ("method", "expected"),
    [
        ("htd", [0.9, 0.2, 0.2]),
        ("tpr", [0.9, 0.5, 0.5]),
        ("iso-tpr", [0.9, 0.65, 0.65]),
        ("iso", [0.9, 0.5, 0.5]),
        ("max", [0.9, 0.8, 0.8]),
        ("and", [0.9, 0.18, 0.144]),
        ("or", [1 - 0.1 * 0.8 * 0.2, 0.84, 0.8]),
    ],
)
def test_chain(method, expected):
    assert list(fixed(CHAIN, {"r": 0.9, "a": 0.2, "b": 0.8}, method).values()) == approx(expected)


@pytest.mark.parametrize(
    ("options", "parent"),
    [
        ({}, (0.2 + 0.9 + 0.4) / 3),
        ({"threshold": 0.5}, (0.2 + 0.9) / 2),
        ({"threshold": 0.4}, (0.2 + 0.9) / 2),
        ({"threshold": 0.05}, (0.2 + 0.9 + 0.4 + 0.1) / 4),
        ({"threshold": 0.9}, 0.2),
        ({"weight": 0.75}, 0.75 * 0.2 + 0.25 * 0.65),
        ({"threshold": {"p": 0.5, "x": 0.95, "y": 0.3, "z": 0.5}}, (0.2 + 0.4) / 2),
    ],
)
def test_positive_children(options, parent):
    assert fixed(FORK, {"r": 1, "p": 0.2, "x": 0.9, "y": 0.4, "z": 0.1}, **options)["p"] == approx(parent)


@pytest.mark.parametrize(
    ("options", "top"),
    [
        ({}, (0.1 + 0.6) / 2),
        ({"evidence": "descendants"}, (0.1 + 0.6 + 0.9) / 3),
        ({"evidence": "decay"}, (0.1 + 0.6 + 0.5 * 0.9) / 2.5),
        ({"evidence": "descendants", "tau": 0.8}, 0.8 * (0.1 + 0.54) / 2 + 0.2 * (0.1 + 0.9) / 2),  # b has 0.54
    ],
)
def test_evidence(options, top):
    assert fixed(dag("r a b c"), {"r": 1, "a": 0.1, "b": 0.3, "c": 0.9}, **options)["a"] == approx(top)


def test_greater_means_by_more_than_rounding():
    # b rises to (0.1 + 0.2) / 2, which is 0.15000000000000002 in floating point.
    assert fixed(dag("r a b c"), {"r": 1, "a": 0.05, "b": 0.1, "c": 0.2}, threshold=0.15)["a"] == 0.05
    assert dagviz.violations(CHAIN, pd.DataFrame([{"a": 0.15, "b": (0.1 + 0.2) / 2}])).empty


def test_the_root_moves_only_on_request_and_only_if_scored():
    assert fixed(CHAIN, {"r": 0.2, "a": 0.8}) == {"r": 0.2, "a": 0.2}
    assert fixed(CHAIN, {"r": 0.2, "a": 0.8}, update_root=True) == {"r": 0.5, "a": 0.5}
    assert fixed(CHAIN, {"a": 0.8}, update_root=True, threshold=0.5) == {"r": 1, "a": 0.8}


def test_roots_under_an_added_root_are_lifted_and_it_is_in_no_result():
    assert fixed(dag("a b", "c b"), {"a": 0.2, "c": 0.6, "b": 0.8}) == approx({"a": 0.5, "c": 0.7, "b": 0.5})


def test_unscored_terms():
    assert fixed(FORK, {"x": 0.7, "y": 0.4}, "htd") == {"r": 1, "p": 0.7, "x": 0.7, "y": 0.4}
    assert fixed(FORK, {"x": 0.7, "y": 0.4}, "htd", missing="zero") == {"r": 1, "p": 0, "x": 0, "y": 0}


def test_labels_of_0_and_1():
    calls = pd.DataFrame([{"r": True, "a": False, "b": True}])
    results = [dagviz.correct(CHAIN, calls, method).iloc[0].tolist() for method in ("htd", "max", "tpr")]
    assert results == [[1, 0, 0], [1, 1, 1], [1, 0.5, 0.5]]


def test_a_frame_keeps_its_labels_and_is_not_changed():
    frame = pd.DataFrame({"b": [0.8, np.nan], "a": [0.2, 0.3]}, index=[7, 3])
    before, result = frame.copy(), dagviz.correct(CHAIN, frame, "htd")
    expected = pd.DataFrame({"b": [0.2, np.nan], "a": [0.2, 0.3], "r": 1.0}, index=[7, 3])
    pd.testing.assert_frame_equal(result, expected)
    pd.testing.assert_frame_equal(frame, before)


def test_violations_widest_first():
    found = dagviz.violations(FORK, pd.DataFrame({"p": [0.2, 1], "x": [0.4, 0], "y": [0.9, 0]}, index=["u", "v"]))
    assert found.to_dict("list") == {
        "target": ["u", "u"],
        "parent": ["p", "p"],
        "child": ["y", "x"],
        "gap": approx([0.7, 0.2]),
    }


@pytest.mark.parametrize(
    ("options", "reason"),
    [
        ({"method": "gpav"}, "method must be one of"),
        ({"method": "htd", "weight": 0.5}, "weight belongs to TPR"),
        ({"method": "iso", "threshold": 0.0}, "threshold belongs to TPR"),
        ({"method": "max", "update_root": True}, "update_root belongs to TPR"),
        ({"tau": 0.5}, "needs evidence 'descendants'"),
        ({"tau": 0.5, "evidence": "decay"}, "needs evidence 'descendants'"),
        ({"tau": 0.5, "weight": 0.5, "evidence": "descendants"}, "Give only one"),
        ({"weight": 1.5}, "from 0 to 1"),
        ({"threshold": float("nan")}, "from 0 to 1"),
        ({"threshold": {"a": -1}}, "from 0 to 1"),
        ({"threshold": "fmax"}, "needs training data"),
        ({"missing": "skip"}, "missing must be one of"),
    ],
)
def test_refusals(options, reason):
    with pytest.raises(DagvizError, match=reason):
        fixed(CHAIN, {"a": 0.5}, **options)


def test_bad_frames():
    for frame, reason in [
        (pd.DataFrame([{"a": 1.2}]), r"must lie in \[0, 1\]"),
        (pd.DataFrame([{"a": "high"}]), "not numeric"),
        (pd.DataFrame({"p1": [0.5]}, index=["a"]), "transpose"),
        (pd.DataFrame([["p", "a", 0.5]]), "terms in its cells"),
        (pd.DataFrame([[0.5, 0.5]]), "only numbered"),
        ([[0.5]], "Expected Scores, a DataFrame"),
    ]:
        with pytest.raises(DagvizError, match=reason):
            dagviz.correct(CHAIN, frame)
    with pytest.warns(DagvizWarning, match="not in the graph, skipped: 1"):
        assert fixed(CHAIN, {"a": 0.5, "typo": 0.9}) == {"a": 0.5, "r": 1}


TRAINING = pd.DataFrame({"a": [0.9, 0.6, 0.5, 0.4, 0.1], "b": 0.2}, index=list("vwxyz"))
LABELS = pd.DataFrame({"a": [1, 1, 0, 1, 0], "b": 0}, index=list("vwxyz"))


@pytest.mark.parametrize(("rule", "threshold"), [("fmax", 0.1), ("percentile:50", 0.6), ("percentile:25", 0.5)])
def test_fitted_thresholds(rule, threshold):
    # Above 0.5, F = 2·2 / (2 + 3) = 0.8. Above 0.1, F = 2·3 / (4 + 3) = 0.86.
    with pytest.warns(DagvizWarning, match=r"no positive example.*: 1 \(b\)"):
        fitted = dagviz.fit_thresholds(CHAIN, TRAINING, LABELS, rule)
    assert (fitted["a"], fitted["b"]) == (approx(threshold), 0.5)


def test_terms_without_a_threshold_are_counted():
    with pytest.warns(DagvizWarning, match=r"without a threshold, given 0.5: 1 \(b\)"):
        assert fixed(CHAIN, {"a": 0.2, "b": 0.6}, threshold={"a": 0.9})["a"] == approx(0.4)


@pytest.mark.parametrize(
    "stem", [ROOT / "tests/reference/small", pytest.param(OUTSIDE / "samples/hemdag_hpo", marks=needs_outside_files)]
)
def test_reference_answers(stem):
    ontology = dagviz.read_ontology(f"{stem}.edges.tsv")
    flat, layout = (
        dagviz.read_scores(f"{stem}.scores.tsv", ontology),
        pd.read_csv(f"{stem}.scores.tsv", sep="\t", index_col=0),
    )
    cases = [json.loads(line) for line in stem.with_suffix(".expected.jsonl").read_text().splitlines()]
    assert len(cases) >= 19
    for case in cases:
        from_scores = dagviz.correct(ontology, flat, case["method"], **case["options"]).to_frame()[layout.columns]
        for result in (from_scores, dagviz.correct(ontology, layout, case["method"], **case["options"])):
            np.testing.assert_allclose(result, case["expected"], rtol=0, atol=1e-9, err_msg=str(case["options"]))
            assert all((result[parent] >= result[child]).all() for parent, child in ontology.to_networkx().edges)
