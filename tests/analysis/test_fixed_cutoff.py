"""Precision, recall and F1 at a cut-off, and the figure of gains."""

import numpy as np
import pandas as pd
import pytest
from hiclass import metrics
from pytest import approx
from sklearn.metrics import precision_recall_fscore_support

import dagviz
from dagviz.analysis import fixed_cutoff
from dagviz.analysis.resampling import resamples
from dagviz.model.dataframes import as_scores
from tests.helpers import dag

KINDS = ("precision", "recall", "f1")
COLUMNS = [f"{average}_{kind}" for average in ("micro", "macro") for kind in KINDS]
GRAPH = dag("r a b", "r c b", "a d", "c e", "c f")


def by_scikit_learn(scores, truth, cutoff, weights=None):
    known = np.flatnonzero(truth.to_numpy().T @ (np.ones(len(truth)) if weights is None else weights))
    options = {"y_true": truth, "y_pred": scores >= cutoff, "zero_division": 0, "sample_weight": weights}
    micro = precision_recall_fscore_support(**options, average="micro")[:3]
    return [*micro, *precision_recall_fscore_support(**options, average="macro", labels=known)[:3]]


@pytest.fixture
def data():
    """Nobody has f, one target has e, and d is never called."""
    random = np.random.default_rng(0)
    leaves = pd.DataFrame(random.random((60, 4)) < [0.5, 0.3, 0, 0], columns=list("bdef"))
    leaves.loc[0, "e"] = True
    truth = dagviz.correct(GRAPH, leaves[leaves.any(axis=1)], "max").drop(columns="r")
    return (0.3 * truth + 0.7 * random.random(truth.shape)).round(1).assign(d=0.1), truth


def test_by_hand():
    # At 0.5, p calls a and b, and has both; q calls a and c, and has c; s calls nothing, and has c.
    flat = pd.DataFrame({"r": 1, "a": [0.9, 0.5, 0.1], "b": [0.6, 0.2, 0.1], "c": [0.3, 0.8, 0.4]})
    truth = pd.DataFrame({"b": [1, 0, 0], "c": [0, 1, 1]})
    row = dagviz.evaluate(dag("r a b", "r c"), flat, truth, cutoff=0.5).loc["all"]
    assert row[COLUMNS].tolist() == approx([3 / 4, 3 / 4, 3 / 4, 2.5 / 3, 2.5 / 3, (2 / 3 + 1 + 2 / 3) / 3])
    with pytest.raises(dagviz.DagvizError, match="cutoff must be a number from 0 to 1, not 50"):
        dagviz.evaluate(GRAPH, flat, truth, cutoff=50)


@pytest.mark.parametrize("cutoff", [0, 0.3, 0.7, 1])
def test_against_scikit_learn(data, cutoff):
    flat, truth = data
    assert dagviz.evaluate(GRAPH, flat, truth, cutoff=cutoff).loc["all", COLUMNS].tolist() == approx(
        by_scikit_learn(flat, truth, cutoff)
    )
    table = dagviz.compare(GRAPH, flat, truth, ["htd"], cutoff=cutoff).set_index(["scores", "measure"])
    ours, theirs = (by_scikit_learn(dagviz.correct(GRAPH, flat, x)[[*truth]], truth, cutoff) for x in ("htd", "max"))
    assert table.value["htd"][COLUMNS].tolist() == approx(ours)
    assert table.gain["htd"][COLUMNS].tolist() == approx(np.subtract(ours, theirs))


def test_each_resample_against_scikit_learn(data, monkeypatch):
    monkeypatch.setattr(fixed_cutoff, "TERMS_AT_ONCE", 2)
    flat, truth = data
    labels, drawn = as_scores(GRAPH, truth.where(truth == 1)), resamples(list(map(str, flat.index)), 0, 12)
    assert not drawn[0].all()  # some resamples lack the only target that has e
    ours = fixed_cutoff.measures_at(0.5, as_scores(GRAPH, flat), labels, drawn)
    for k, weights in enumerate(drawn.T):
        assert [ours[name][k] for name in COLUMNS] == approx(by_scikit_learn(flat, truth, 0.5, weights.astype(float)))


def test_micro_is_the_hierarchical_measure_of_hiclass():
    paths = np.array([["a", "a1", "a11"], ["a", "a1", "a12"], ["a", "a2", ""], ["b", "b1", ""], ["c", "", ""]])
    true, predicted = paths[np.random.default_rng(0).integers(5, size=(2, 80))]
    flat, truth = (pd.get_dummies([" > ".join(filter(None, path)) for path in x]) for x in (predicted, true))
    row = dagviz.evaluate(dagviz.Ontology.from_paths(paths), flat, truth, cutoff=0.5).loc["all"]
    assert row[COLUMNS[:3]].tolist() == approx([getattr(metrics, kind)(true, predicted) for kind in KINDS])


def test_the_figure_draws_the_rows_that_it_is_given(data, tmp_path):
    table = dagviz.compare(GRAPH, *data, {"<mine>": lambda _, flat: flat, "HTD": "htd"}, cutoff=0.4)
    whole = dagviz.plot_gains(table)._repr_svg_()
    assert all(words in whole for words in ("&lt;mine&gt;", ">HTD<", "Gain in AUROC", "at the cut-off 0.4"))
    assert "width=" not in whole.partition(">")[0]
    some = table.query("measure == 'macro_f1' and scores == 'HTD'")
    dagviz.plot_gains(some).save(tmp_path / "f.svg")
    part = (tmp_path / "f.svg").read_text(encoding="utf-8")
    assert f">{some.value.item():.3f}<" in part
    assert [words in part for words in ("Gain in Macro F1", "&lt;mine", "Gain in AUROC")] == [True, False, False]
    with pytest.raises(dagviz.DagvizError, match=r"\.svg, \.png or \.pdf, not in '\.gif'"):
        dagviz.plot_gains(table).save(tmp_path / "f.gif")
    for wrong in (dagviz.evaluate(GRAPH, *data), table[["scores", "gain"]], table[:0]):
        with pytest.raises(dagviz.DagvizError, match="table"):
            dagviz.plot_gains(wrong)
