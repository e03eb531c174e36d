"""`compare` and `tune`."""

import io
import shlex
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from click.testing import CliRunner
from pytest import approx
from sklearn.metrics import average_precision_score, roc_auc_score

import dagviz
from dagviz.analysis.resampling import gain, gain_of_best, resamples
from dagviz.analysis.tuning import GRID
from dagviz.api.studies import compared, study_of
from dagviz.cli import main
from dagviz.methods.folds import folds
from dagviz.model.dataframes import as_scores
from dagviz.story.verdict import cautions, verdict
from tests.helpers import OUTSIDE, dag, needs_outside_files

TREE = dag("r a b c", "r d e", "a f")
RANDOM = np.random.default_rng(3)
NAMES = [f"p{k:02}" for k in range(40)]
LEAVES = pd.DataFrame(RANDOM.random((40, 3)) < [0.4, 0.6, 0.1], NAMES, list("cef")).astype(int)
LEAVES.loc[LEAVES.sum(axis=1) == 0, "e"] = 1
TRUTH = dagviz.correct(TREE, LEAVES, "max").drop(columns="r")
# With ties, zeros and gaps.
FLAT = (0.4 * TRUTH + RANDOM.uniform(-0.2, 0.6, TRUTH.shape)).clip(0).round(1).mask(RANDOM.random(TRUTH.shape) < 0.1)


def table(*methods, flat=FLAT, **options):
    return dagviz.compare(TREE, flat, TRUTH, methods, **options).set_index(["scores", "measure"]).drop(columns="aspect")


def test_values_are_those_of_evaluate_and_gains_are_against_max():
    result = dagviz.compare(TREE, FLAT, TRUTH, ["TPR, weight=.7", "max"], ia="counted")
    assert list(result) == ["aspect", "scores", "measure", "value", "gain", "low", "high"]
    values = result.pivot(index="scores", columns="measure", values="value")
    assert set(values.index) == {"flat", "max", "TPR, weight=.7", "frequency"}
    for name, scores in {"flat": FLAT, "TPR, weight=.7": dagviz.correct(TREE, FLAT, weight=0.7)}.items():
        assert values.loc[name].tolist() == approx(
            dagviz.evaluate(TREE, scores, TRUTH, ia="counted")[values.columns].iloc[0].tolist()
        )
    assert result.gain.tolist() == approx((result.value - values.loc["max", result.measure].to_numpy()).tolist())
    assert not result.query("scores == 'max'")[["gain", "low", "high"]].any(axis=None)
    assert not table(baseline="htd").loc["htd"].gain.any()


@pytest.mark.slow
def test_intervals_against_resampling_the_rows():
    fixed = {method: dagviz.correct(TREE, FLAT, method)[TRUTH.columns].fillna(0) for method in ("htd", "max")}
    bits, gains = dict(zip("abcdef", [1, 2, 0, 0.5, 3, 1], strict=True)), []
    for drawn in resamples(NAMES, 7, 100).T[1:]:
        rows, sides = np.repeat(np.arange(40), drawn), []
        truth = TRUTH.iloc[rows].reset_index(drop=True)
        mixed = truth.columns[truth.nunique() == 2]
        for scores in (each.iloc[rows].reset_index(drop=True) for each in fixed.values()):
            areas = [area(truth[mixed], scores[mixed]) for area in (average_precision_score, roc_auc_score)]
            sides.append([*dagviz.evaluate(TREE, scores, truth, ia=bits)[["fmax", "wfmax", "smin"]].iloc[0], *areas])
        gains.append(np.subtract(*sides))
    ours = table("htd", seed=7, resamples=100, ia=bits).loc["htd"]
    expected = np.percentile(gains, [2.5, 97.5], axis=0)
    expected[:, 3:] += ours.gain[3:].to_numpy() - np.median(gains, axis=0)[3:]  # the areas' are centred on their gain
    assert approx(expected) == ours[["low", "high"]].to_numpy().T


def test_a_gain_lies_inside_its_interval_when_most_terms_are_rare(go, function, human_truth):
    result = dagviz.compare(go, function.take(range(100)), human_truth, [], baseline="flat", targets="scored")
    areas = result.query("scores == 'frequency' and measure == 'auprc'").iloc[0]
    assert areas.low < areas.gain < areas.high


@pytest.mark.slow
@pytest.mark.parametrize("methods", [3, 6])
def test_among_equal_methods_the_best_is_called_better_in_one_run_of_forty(methods):
    random, runs = np.random.default_rng(methods), 3000
    weights = resamples([str(k) for k in range(200)], 0) / 200
    said = np.zeros(2)
    for _ in range(runs):
        baseline, *others = random.normal(size=(1 + methods, 200)) @ weights
        others.sort(key=lambda each: -each[0])
        said += gain_of_best(others, baseline).low > 0, gain(others[0], baseline).low > 0
    adjusted, unadjusted = said / runs
    assert (0.015 < adjusted < 0.035, unadjusted > 0.05) == (True, True)


def test_a_seed_fixes_the_result_whatever_the_order_of_the_rows():
    methods = "tpr", "tpr,threshold=fmax"
    pd.testing.assert_frame_equal(table(*methods), table(*methods, flat=FLAT[::-1]))
    assert not table("tpr").low.equals(table("tpr", seed=1).low)


def test_frequency_never_sees_a_targets_own_annotations():
    own = dag(*(f"r t{k}" for k in range(5)))
    truth = pd.DataFrame(np.eye(5), columns=[f"t{k}" for k in range(5)])
    values = dagviz.compare(own, truth, truth, []).query("scores == 'frequency'").set_index("measure").value
    assert values[["fmax", "auprc", "auroc"]].tolist() == approx([0, 0.2, 0.5])


def test_the_sources_add_up_to_the_gain_and_the_words_fit():
    (result,), baseline = compared(study_of(TREE, FLAT, TRUTH), ["and"], "max", None, None)
    for by in ("term", "level", "frequency", "target"):
        assert dagviz.gains(TREE, FLAT, TRUTH, "and", by=by).gain.sum() == approx(result.gain("and", "max").gain)
    # Flat is perfect here, and And takes the deep true terms below every threshold.
    flat = TRUTH * 0.1 + 0.05
    (worse,), _ = compared(study_of(TREE, flat, TRUTH), ["and"], "max", None, None)
    assert verdict(worse, "max")[0] == "And is worse than Max."
    assert verdict(worse, "and")[0] == "flat, the best of 3, is better than And."
    assert [words[:16] for words in cautions(result, baseline, tried=9)[:2]] == ["With only 40 tar", "You have tried 9"]


def test_several_predictors_are_judged_on_the_same_targets():
    predictors = {"mine": FLAT[:30], "perfect": TRUTH[10:][::-1].drop(columns="f")}
    with pytest.warns(dagviz.DagvizWarning) as said:
        result = table("htd", flat=predictors, targets="scored")
    assert [str(each.message).split(" (")[0] for each in said] == [
        "Annotated targets left out, since mine lacks them: 10",
        "Annotated targets left out, since perfect lacks them: 10",
        "Terms left out of AUPRC and AUROC, since not every predictor scores them: 1",
    ]
    fmax = result.xs("fmax", level="measure")
    assert fmax.index.tolist() == [f"{p}: {m}" for p in predictors for m in ("flat", "max", "htd")] + ["frequency"]
    assert fmax.value["mine: flat"] == approx(dagviz.evaluate(TREE, FLAT[10:30], TRUTH[10:30]).fmax.item())
    assert (fmax.gain["mine: max"], result.value["perfect: flat", "auroc"]) == (0, 1)
    # By default all 40 count. A perfect predictor of 30 has precision 1 and recall 3/4.
    assert table("htd", flat={"mine": FLAT, "perfect": TRUTH[10:]}).value["perfect: flat", "fmax"] == approx(6 / 7)


def test_tuning_judges_each_fold_under_a_choice_made_without_it():
    (row,) = dagviz.tune(TREE, FLAT, TRUTH, folds=3, seed=5).itertuples()
    scores = as_scores(TREE, FLAT)
    fold = folds(scores, scores, 3, 5)

    def best(rows):
        fixed = {weight: dagviz.correct(TREE, FLAT[rows], weight=weight) for weight in GRID}
        return max(GRID, key=lambda weight: dagviz.evaluate(TREE, fixed[weight], TRUTH[rows]).fmax.item())

    chosen = [best(fold != k) for k in range(3)]
    held_out = pd.concat(dagviz.correct(TREE, FLAT[fold == k], weight=weight) for k, weight in enumerate(chosen))
    assert ([float(each) for each in row.by_fold.split()], row.method) == (chosen, f"tpr,weight={best(fold >= 0)}")
    assert row.fmax == approx(dagviz.evaluate(TREE, held_out, TRUTH).fmax.item())
    assert row.gain == approx(row.fmax - table().value["max", "fmax"])
    assert dagviz.correct(TREE, FLAT, row.method).equals(dagviz.correct(TREE, FLAT, weight=best(fold >= 0)))


@pytest.fixture
def run(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    Path("dag").write_text("parent,child\n" + "".join(f"{a},{b}\n" for a, b in TREE.to_networkx().edges))
    for name, frame in {"flat": FLAT, "truth": TRUTH, "other": TRUTH[5:]}.items():
        frame.rename_axis("target").to_csv(name)
    return lambda line: CliRunner().invoke(main, shlex.split(line), catch_exceptions=False)


def test_the_commands(run):
    result = run("compare dag flat truth --method tpr,weight=0.7 --seed 2")
    expected = dagviz.compare(TREE, FLAT, TRUTH, "tpr,weight=0.7", seed=2)
    pd.testing.assert_frame_equal(pd.read_csv(io.StringIO(result.stdout), sep="\t"), expected, check_dtype=False)
    assert "all: TPR (w = 0.7) is " in result.stderr
    result = run("compare dag flat truth --method htd --predictor best=other --baseline 'flat: htd'")
    assert "5 of the 40 have no scores in best" in result.stderr and "is better than HTD on “flat”" in result.stderr
    for parameter, train in (("tau", ""), ("fmax", "--train flat truth")):
        answer = run(f"tune dag flat truth --parameter {parameter}").stdout.splitlines()[1].split("\t")[1]
        assert parameter in answer
        assert run(f"correct dag flat --method {answer} {train}").exit_code == 0
        assert run(f"compare dag flat truth --method {answer}").exit_code == 0


@pytest.mark.parametrize(
    ("flags", "cause"),
    [
        ("compare --method tpr,wieght=1", "Did you mean 'weight'"),
        ("compare --baseline best", "method must be one of"),
        ("compare --aspect mf", "only in 'all'"),
        ("compare --predictor flat", "Two predictors are called flat"),
        ("compare --predictor other -o other", "is an input"),
        ("compare --seed -1", "seed must be"),
        ("tune --method htd", "no parameter to tune"),
        ("tune --parameter wait", "not a parameter to tune"),
        ("tune --folds 50", "50 folds need"),
    ],
)
def test_refusals(run, flags, cause):
    result = run(f"{flags} dag flat truth")
    assert (result.exit_code, cause in result.stderr) == (2, True)


@needs_outside_files
def test_known_figures(go):
    flat = dagviz.read_scores(OUTSIDE / "data/human_mf.scores.tsv.gz", go)
    truth = dagviz.read_annotations(OUTSIDE / "data/human.truth.tsv.gz", go)
    values = dagviz.compare(go, flat, truth, [], resamples=100).query("measure == 'fmax'").value
    assert values[:2].tolist() == approx([0.7679, 0.7697], abs=5e-5)
