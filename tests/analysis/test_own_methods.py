"""Functions and finished results in `compare`, `gains` and `animate`, and on the command line."""

import io
import re
import shlex
from pathlib import Path
from xml.etree import ElementTree

import numpy as np
import pandas as pd
import pytest
from click.testing import CliRunner
from PIL import Image
from pypdf import PdfReader
from pytest import approx

import dagviz
from dagviz.cli import main
from dagviz.methods import engine
from tests.helpers import dag

FORK = dag("r a b", "r c")
FLAT = pd.DataFrame({"a": [0.2, 0.6], "b": [0.8, 0.1], "c": [0.3, 0.7]}, ["p", "q"])
TRUTH = pd.DataFrame({"a": [1, 0], "b": [1, 0], "c": [0, 1]}, FLAT.index)
# Both targets get `a`, and q gets `c` too. Precision and recall are (1 + 1/2) / 2 each.
COARSE = pd.DataFrame({"a": [1, 1], "b": [0, 0], "c": [0, 1]}, FLAT.index)


def halved(ontology, flat):
    return flat / 2


def values(*args, **options):
    return dagviz.compare(FORK, *args, **options).pivot(index="scores", columns="measure", values="value")


def test_a_function_and_a_result_get_a_row_each_with_their_violations():
    table = values(FLAT, TRUTH, {"TPR": "tpr", "mine": halved, "theirs": COARSE})
    assert table.violations.to_dict() == {"flat": 1, "max": 0, "TPR": 0, "mine": 1, "theirs": 0, "frequency": 0}
    # At 0.7 the flat scores call b for p and c for q: precision 1 and recall 3/4. Halving keeps their order.
    assert table.fmax[["flat", "mine", "theirs"]].tolist() == approx([6 / 7, 6 / 7, 0.75])
    assert "violations" not in values(FLAT, TRUTH)
    assert "halved" in values(FLAT, TRUTH, [halved]).index


def test_with_two_predictors_a_function_corrects_both_and_a_result_stays_one_row():
    table = values({"x": FLAT, "y": TRUTH}, TRUTH, {"mine": halved, "theirs": COARSE}, baseline="theirs")
    assert [name for name in table.index if "mine" in name or "theirs" in name] == ["theirs", "x: mine", "y: mine"]
    assert table.fmax["y: mine"] == 1


def test_a_function_gets_completed_batches_and_cannot_spoil_the_flat_scores(monkeypatch):
    monkeypatch.setattr(engine, "BATCH_SIZE", 4)
    seen = []

    def spoiling(ontology, flat):
        seen.append(flat.to_dict("index"))
        flat[:] = 1.0
        return flat.iloc[:, ::-1]

    table = values(FLAT.drop(columns="a"), TRUTH, {"mine": spoiling, "after": "htd"})
    assert seen == [{"p": {"r": 1, "a": 0.8, "b": 0.8, "c": 0.3}}, {"q": {"r": 1, "a": 0.1, "b": 0.1, "c": 0.7}}]
    assert table.fmax["after"] == 1


@pytest.mark.parametrize(
    ("rule", "cause"),
    [
        (lambda go, flat: 1 / 0, "raised ZeroDivisionError: division by zero"),
        (lambda flat: flat, "raised TypeError"),
        (lambda go, flat: None, "returned None"),
        (lambda go, flat: flat.iloc[:, 1:], "was given targets × terms in the shape"),
        (lambda go, flat: flat.reset_index(drop=True), "returned a DataFrame without the targets 'p'"),
        (lambda go, flat: flat * 2, "returned a score outside 0 to 1 (2) for target 'p' and term 'r'"),
        (lambda go, flat: flat.assign(b=np.nan), "returned no score (nan) for target 'p' and term 'b'"),
        (lambda go, flat: flat.assign(b="high"), "returned something other than numbers"),
        (7, "is of type int"),
    ],
)
def test_a_faulty_function_is_named(rule, cause):
    for work in (dagviz.compare, dagviz.animate):
        with pytest.raises(dagviz.DagvizError, match=re.escape(f"The method 'mine' {cause}")):
            work(FORK, FLAT, TRUTH if work is dagviz.compare else "p", {"mine": rule})


def test_a_faulty_result_is_named():
    with pytest.raises(dagviz.DagvizError, match="The result 'theirs' cannot be used"):
        values(FLAT, TRUTH, {"theirs": FLAT * 2})
    with pytest.raises(dagviz.DagvizError, match="theirs has none of the targets"):
        values(FLAT, TRUTH, {"theirs": FLAT.rename(str.upper).add_prefix("other ", axis=0)})
    with pytest.raises(dagviz.DagvizError, match="Two rows would be called 'max'"):
        values(FLAT, TRUTH, {"max": halved})
    with pytest.warns(dagviz.DagvizWarning, match="none in theirs, where they count as missed: 1"):
        assert values(FLAT, TRUTH, {"theirs": TRUTH[:1]}).fmax["theirs"] == approx(2 / 3)


def test_gains_by_hand():
    def gains(by):
        return dagviz.gains(FORK, FLAT, TRUTH, TRUTH, baseline=COARSE, by=by).set_index(by)

    # The gain is 1 − 0.75. Recall and precision each rise by a quarter, so each is half of it.
    assert gains("term")[["found", "avoided"]].T.to_dict("list") == {"a": [0, 0.125], "b": [0.125, 0], "c": [0, 0]}
    assert gains("level").gain.to_dict() == {1: 0.125, 2: 0.125}
    assert gains("frequency").gain["> 30%"] == 0.25
    assert gains("target").loc["q", ["baseline_f_score", "f_score", "avoided"]].tolist() == approx([2 / 3, 1, 0.125])
    assert dagviz.gains(FORK, FLAT, TRUTH, TRUTH, baseline=TRUTH * 0).gain.sum() == 1
    with pytest.raises(dagviz.DagvizError, match="by must be one of"):
        gains("protein")


def boxes(animation, tmp_path, step=-1):
    animation.save(tmp_path / "picture.svg", step)
    elements = ElementTree.parse(tmp_path / "picture.svg").iterfind(".//*[@data-term]")
    return [(each.get("data-term"), float(each.get("data-score")), each.get("data-state")) for each in elements]


def test_a_function_is_drawn_before_and_after(tmp_path):
    animation = dagviz.animate(FORK, FLAT, "p", {"mine": halved})
    assert repr(animation) == "<Animation of mine on p: 2 steps>"
    for step, score in ((0, 0.8), (-1, 0.4)):
        assert [(x, "violated" in state) for term, x, state in boxes(animation, tmp_path, step) if term == "b"] == [
            (score, True)
        ]


def test_two_predictors_are_drawn_on_all_their_terms(tmp_path):
    animation = dagviz.animate(FORK, {"x": FLAT[["a", "b"]], "y": FLAT[["a", "c"]]}, "p", "tpr", size=4, focus="scores")
    drawn = boxes(animation, tmp_path)
    assert [score for term, score, _ in drawn if term == "a"] == [0.5, 0.2]
    assert [term for term, _, state in drawn if "absent" in state] == ["c", "b"]
    text = (tmp_path / "picture.svg").read_text(encoding="utf-8")
    assert all(words in text for words in ("x: TPR", "y: TPR", "only one predictor scores it"))


@pytest.fixture
def run(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    Path("dag").write_text("parent,child\nr,a\na,b\nr,c\n")
    for name, frame in {"flat.csv": FLAT, "truth.csv": TRUTH, "coarse.csv": COARSE, "half.csv": FLAT / 2}.items():
        frame.rename_axis("target").to_csv(name)
    return lambda line: CliRunner().invoke(main, shlex.split(line), catch_exceptions=False)


COMPARE = "compare dag flat.csv truth.csv --method htd --result 'a_b & <c>|=coarse.csv' --result half.csv"


def test_results_on_the_command_line(run):
    result = run(COMPARE)
    table = pd.read_csv(io.StringIO(result.stdout), sep="\t").set_index(["measure", "scores"]).value
    assert (table["fmax", "a_b & <c>|"], table["violations", "half.csv"]) == (0.75, 1)
    assert "half.csv leaves 1 violation of the true path rule" in result.stderr
    assert "a_b & <c>| is worse than Max. Its Fmax differs by -0.2500" in result.stderr
    result = run("render dag x=flat.csv --predictor y=coarse.csv --result C=1=half.csv -o all.svg")
    assert "x: TPR, C=1, y: TPR on p" in result.stderr
    assert "is an input" in run(f"{COMPARE} -o coarse.csv").stderr


def test_the_figure_and_the_tables_have_the_format_of_their_name(run):
    for kind in ("svg", "png", "pdf", "md", "tex"):
        assert "despite its name" not in run(f"{COMPARE} -o out.{kind}").stderr
    assert "a_b & <c>|" in ElementTree.parse("out.svg").getroot().itertext()
    assert Image.open("out.png").format == "PNG"
    assert "Gains over Max" in PdfReader("out.pdf").pages[0].extract_text()
    assert r"| a\_b \& \<c\>\| | 0.750\* | −0.250 (" in Path("out.md").read_text(encoding="utf-8")
    assert r"a\_b \& $<$c$>$$|$ & 0.750{*} & $-$0.250 (" in Path("out.tex").read_text(encoding="utf-8")


@pytest.mark.parametrize(
    "line",
    [
        "compare dag flat.csv truth.csv -o out.jpg",
        "evaluate dag flat.csv truth.csv -o out.pdf",
        "correct dag flat.csv -o out.xlsx.gz",
        "calls dag flat.csv -o out.gaf",
        "course -o out.pdf",
        "worksheet dag flat.csv -o out.pdf",
    ],
)
def test_no_format_is_written_under_anothers_name(run, line):
    result = run(line)
    assert (result.exit_code, "cannot write a ." in result.stderr, [*Path().glob("out*")]) == (2, True, [])


def test_a_result_is_written_as_a_submission_without_being_corrected(run):
    written = run("correct dag half.csv --method flat --format submission").stdout
    assert written.split() == "p b 0.4 p c 0.15 p a 0.1 q c 0.35 q a 0.3 q b 0.05".split()  # noqa: SIM905


def test_a_panel_without_the_chosen_target_is_refused_for_that_reason():
    for flat, methods in (({"x": FLAT, "y": FLAT.loc[["q"]]}, "tpr"), (FLAT, {"y": FLAT.loc[["q"]]})):
        with pytest.raises(dagviz.DagvizError, match="y has no scores for 'p'"):
            dagviz.animate(FORK, flat, "p", methods)


def test_unnamed_results_get_panels_that_can_be_told_apart():
    assert "result, result #2 on p" in repr(dagviz.animate(FORK, FLAT, "p", [FLAT / 2, FLAT / 3]))


def test_a_result_cannot_take_the_name_of_a_predictors_row():
    with pytest.raises(dagviz.DagvizError, match="Two rows would be called 'x: max'"):
        values({"x": FLAT, "y": FLAT}, TRUTH, {"x: max": COARSE})


def test_a_result_that_lacks_a_term_gets_a_warning():
    with pytest.warns(dagviz.DagvizWarning, match=r"but none in mine, where they count as 0: 1 \(c\)"):
        values(FLAT, TRUTH, {"mine": FLAT[["a", "b"]]})


def test_gains_names_the_function_that_failed():
    def broken(ontology, flat):
        raise KeyError("x")

    with pytest.raises(dagviz.DagvizError, match=r"broken \(baseline\)"):
        dagviz.gains(FORK, FLAT, TRUTH, baseline=broken)


def test_each_of_two_predictors_gets_a_verdict_against_its_own_max(run):
    said = run("compare dag y=coarse.csv truth.csv --predictor x=flat.csv --method htd").stderr
    # COARSE obeys the rule, so neither HTD nor Max changes it.
    assert "HTD on “y” is not distinguishable from Max on “y”. Its Fmax differs by +0.0000" in said
    assert "This compares two predictors" in said


def test_a_parameter_is_not_ignored_when_nothing_is_corrected(run):
    assert "has no use for 'weight'" in run("correct dag flat.csv --method FLAT --weight 0.3").stderr


@pytest.mark.parametrize("threshold", [np.float64(0.5), np.float32(0.5)])
def test_a_threshold_may_be_a_numpy_number(threshold):
    # b is above 0.5, so a becomes the mean of 0.2 and 0.8.
    assert dagviz.correct(FORK, FLAT.assign(r=1.0), threshold=threshold).loc["p", "a"] == 0.5
