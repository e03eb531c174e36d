from dataclasses import replace

import numpy as np
import pandas as pd
import pytest
from cafaeval.evaluation import cafa_eval
from pytest import approx
from sklearn.metrics import average_precision_score, roc_auc_score

import dagviz
from dagviz.analysis import overview
from dagviz.analysis.information import information_accretion
from dagviz.methods.folds import VariantByTarget
from dagviz.methods.labels import propagated
from dagviz.methods.variant import Variant
from dagviz.model.dataframes import as_scores
from dagviz.view.dataset import Dataset
from tests.helpers import dag, file, write_for_cafaeval

FORK = dag("r a b", "r c")
SCORES = pd.DataFrame(
    {"r": 1, "a": [0.9, 0.3, 1], "b": [0.57, 0.2, 1], "c": [0.3, 0.8, 1]}, index=["p", "q", "root only"]
)
TRUTH = pd.DataFrame({"r": [0, 0, 1], "b": [1, 0, 0], "c": [0, 1, 0]}, index=SCORES.index)


def test_by_hand():
    row = dagviz.evaluate(FORK, SCORES, TRUTH).loc["all"]
    assert row.to_dict() == {
        "fmax": 1, "threshold": 0.31, "precision": 1, "recall": 1, "coverage": 1,
        "smin": 0, "auprc": 1, "auroc": 1, "targets": 2, "terms": 3,
    }  # fmt: skip


def test_a_score_equal_to_the_threshold_is_called():
    # 0.57 × 100 is 56.99999999999999.
    assert dagviz.evaluate(FORK, SCORES.assign(c=[0.565, 0.8, 1]), TRUTH)[["fmax", "threshold"]].iloc[0].tolist() == [
        1,
        0.57,
    ]


def test_an_annotated_target_without_scores_is_missed():
    result = dagviz.evaluate(FORK, SCORES[:1], TRUTH)
    assert result.attrs["notes"] == {"all": "1 of the 2 has no scores, and counts as missed."}
    assert result[["fmax", "coverage"]].iloc[0].tolist() == approx([2 / 3, 0.5])
    assert dagviz.evaluate(FORK, SCORES[:1], TRUTH, targets="scored").fmax.item() == 1
    with pytest.raises(dagviz.DagvizError, match="same kind of id"):
        dagviz.evaluate(FORK, SCORES.set_axis(list("xyz")), TRUTH)


def test_weights_by_hand():
    # From 0.58 to 0.8, p has a and misses b: precision 1, and recall (1 / 4 + 1) / 2. Below, p is wrong about c.
    row = dagviz.evaluate(FORK, SCORES.assign(b=0, c=[0.57, 0.8, 1]), TRUTH, ia={"a": 1, "b": 3, "c": 2}).loc["all"]
    assert (row.wfmax, row.smin, row.index[-2:].tolist()) == (approx(10 / 13), 1.5, ["terms", "wfmax"])
    with pytest.warns(dagviz.DagvizWarning, match="no weight in ia.txt, given 0: 1 .b."):
        dagviz.evaluate(FORK, SCORES, TRUTH, ia=file("r\t0.0\na\t1.5\nc\t11\n", "ia.txt"))
    with pytest.raises(dagviz.DagvizError, match="a has the weight -1"):
        dagviz.evaluate(FORK, SCORES, TRUTH, ia={"a": -1})


def test_information_accretion():
    bits = information_accretion(propagated(as_scores(FORK, TRUTH)))
    # With the added target, a and c are in 2 of the 4 that have r, and b is in both that have a.
    assert dict(zip(FORK.ids, bits, strict=True)) == {"r": 0, "a": 1, "c": 1, "b": 0}


def test_against_cafaeval(go, function, human_truth, tmp_path):
    # cafaeval has rounding in its thresholds, so give it scores that lie on none.
    scores = replace(function, values=function.values * 0.99 + 1e-7).where(function.values > 0.05)
    files = write_for_cafaeval(tmp_path, scores, human_truth)
    scores.to_frame().stack().dropna().to_csv(tmp_path / "predictions/p.tsv", sep="\t", header=False)
    used = sorted(dagviz.read_ontology(files[0]).ids)
    bits = np.random.default_rng(0).uniform(-2, 12, len(used)).clip(0)
    bits[used.index("GO:0003674")] = 0  # as in CAFA's files
    pd.Series(bits, used).to_csv(tmp_path / "ia.tsv", sep="\t", header=False)
    # What the command in docs/methods.md calls.
    theirs, _ = cafa_eval(*files, str(tmp_path / "ia.tsv"), no_orphans=True, prop="max", norm="cafa", th_step=0.01)

    best, fixed = theirs.loc[theirs.f.idxmax()], dagviz.correct(go, scores, "max")
    ours = dagviz.evaluate(go, fixed, human_truth, ia=tmp_path / "ia.tsv").loc["molecular_function"]
    expected = [best.f, best.name[2], best.pr, best.rc, best["cov"], theirs.f_w.max(), theirs.s_w.min()]
    assert ours[["fmax", "threshold", "precision", "recall", "coverage", "wfmax", "smin"]].tolist() == approx(expected)


@pytest.mark.parametrize("least", [0, 0.1])
def test_against_scikit_learn(go, function, human_truth, least):
    known = human_truth.to_frame().notna()
    known = known[
        known[[term for term in known if go.levels[term] and go.dag[go.index.position[term]] == 1]].any(axis=1)
    ]
    scores = function.where(function.values >= least).take([function.row(target) for target in known.index])
    terms = [
        term
        for term in dagviz.correct(go, scores).to_frame()
        if go.levels[term] and term in known and known[term].any()
    ]
    frame = scores.to_frame().reindex(columns=terms).fillna(0)
    ours = dagviz.evaluate(go, scores, human_truth, targets="scored", missing="zero").loc["molecular_function"]
    assert ours.terms == len(terms)
    assert ours.auprc == approx(average_precision_score(known[terms], frame))
    assert ours.auroc == approx(roc_auc_score(known[terms], frame))


def test_a_targets_own_annotations_never_reach_its_thresholds(function, human_truth):
    flat, variant = function.take(range(20)), Variant(threshold="fmax")
    own = human_truth.rows == human_truth.row(flat.targets[7])
    settled = [Dataset("", flat, truth).by_target(variant, "fill") for truth in (human_truth, human_truth.where(~own))]
    results = [by_target.corrected(flat) for by_target in settled]
    assert np.array_equal(results[0].take([7]).values, results[1].take([7]).values)
    assert not np.array_equal(results[0].values, results[1].values)
    for row in (0, 7, 19):
        alone = VariantByTarget((settled[0].variant_of(row),)).corrected(flat.take([row]))
        assert np.array_equal(results[0].take([row]).values, alone.values)


def test_the_overview():
    flat = as_scores(FORK, pd.DataFrame({"a": [0.3, 0.1, 0.9], "b": [0.9, 0.5, np.nan]}, index=list("pqs")))
    found, changes = overview.census(flat, "fill"), overview.changes(flat, VariantByTarget((Variant(),)))
    assert overview.target_table(flat, found, changes, 0.5).drop(columns="target").to_numpy() == approx(
        np.array([[1, 0.6, 0.3 * 2**0.5, 0, 0], [1, 0.4, 0.2 * 2**0.5, 0, 1], [0, 0, 0, 0, 0]])
    )
    assert overview.edge_table(flat, found, 5).iloc[0].tolist() == ["b", "a", "b", "a", 2, approx(0.5)]
    assert overview.census(flat, "fill", 0.5).violations.tolist() == [1, 0, 0]


def test_unscored_ancestors_are_filled_in():
    specific = TRUTH[:2].drop(columns="r").replace(0, np.nan)
    assert dagviz.evaluate(FORK, specific, TRUTH[:2]).iloc[0][["fmax", "auprc", "smin"]].tolist() == [1, 1, 0]
    assert dagviz.evaluate(FORK, specific, TRUTH[:2], missing="zero").fmax.item() == approx(6 / 7)  # recall 3/4
    methods = {"result": specific, "function": lambda ontology, flat: flat}
    table = dagviz.compare(FORK, specific, TRUTH[:2], methods).query("measure == 'fmax'").set_index("scores")
    assert table.value[["flat", "max", "result", "function"]].tolist() == [1, 1, 1, 1]
    assert dagviz.gains(FORK, specific, TRUTH[:2], "max", baseline="flat").gain.sum() == 0


@pytest.mark.parametrize(("mode", "row"), [("fill", "flat"), ("max", "max")])
def test_the_rows_that_match_cafaevals_modes(go, function, human_truth, tmp_path, mode, row):
    """Only the most specific terms are scored, and the terms of the top level, which they often outscore."""
    frame = dagviz.correct(go, function.where(function.values > 0.3), "max").to_frame() * 0.99 + 1e-7
    graph = go.to_networkx()
    specific = pd.DataFrame({term: frame[term].mask(frame.filter(graph[term]).notna().any(axis=1)) for term in frame})
    top = [term for term in frame if go.levels[term] == 1]
    scores = as_scores(go, specific.assign(**frame[top] / 2))
    files = write_for_cafaeval(tmp_path, scores, human_truth)
    scores.to_frame().stack().dropna().to_csv(tmp_path / "predictions/p.tsv", sep="\t", header=False)
    theirs, _ = cafa_eval(*files, no_orphans=True, prop=mode, norm="cafa", th_step=0.01)
    ours = dagviz.compare(go, scores, human_truth, [], resamples=100).query("measure == 'fmax'").set_index("scores")
    assert ours.value[row] == approx(theirs.f.max())
    assert ours.value["max"] > ours.value["flat"] + 0.01
