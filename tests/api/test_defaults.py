"""What a call with no options gives, or refuses."""

import pandas as pd
import pytest
from click.testing import CliRunner
from pytest import approx

import dagviz
from dagviz import DagvizError, DagvizWarning
from dagviz.cli import main
from dagviz.formats.bundled import EXAMPLES
from dagviz.view.dataset import Dataset, example
from tests.helpers import dag, entries, file

FORK = dag("r a b", "r c")
KINASE, BINDING, NEW = "GO:0016301", "GO:0003677", "GO:0141124"


def gaf(*rows):
    lines = (
        f"DB\t{x}\t{x}\tenables\t{term}\tPMID:1\t{code}\t\tF\t\t\tprotein\ttaxon:1\t20200101\tDB\t\t\n"
        for x, term, code in rows
    )
    return file("!gaf-version: 2.2\n" + "".join(lines), "known.gaf")


def test_a_predictor_cut_to_its_most_specific_terms_keeps_its_figure():
    data = example("functions")
    full = dagviz.correct(data.ontology, data.predictors["sampled"], "max")
    frame, graph = full.to_frame(), data.ontology.to_networkx()
    cut = pd.DataFrame({x: frame[x].mask(frame.filter(graph[x]).max(axis=1) == frame[x]) for x in frame})
    figures = [dagviz.evaluate(data.ontology, x, data.truth).iloc[0].drop("terms").tolist() for x in (cut, full)]
    assert figures[0] == approx(figures[1])
    assert dagviz.evaluate(data.ontology, cut, data.truth, missing="zero").fmax.item() < figures[0][0] - 0.1


@pytest.mark.parametrize(
    "truth",
    [
        "target,term,evidence\np,b,IDA\np,c,IEA\nq,c,IEA\n",
        "p\tb\tTAS\np\tc\tIBA\nq\tc\tISS\n",
        "target,term,source\np,b,ECO:0000314\np,c,ECO:0000501\nq,c,IEA:InterPro\n",
    ],
)
def test_only_experimental_evidence_counts(truth):
    known, flat = dagviz.read_annotations(file(truth), FORK), pd.DataFrame({"c": [0.9, 0.9]}, list("pq"))
    result = dagviz.evaluate(FORK, flat, known)
    assert (result.fmax.item(), result.targets.item()) == (0, 1)
    assert "leaves out 2 in all of input.txt" in result.attrs["notes"]["all"]
    # Precision is 1, and recall (1/3 + 1) / 2.
    assert dagviz.evaluate(FORK, flat, known, codes="all").fmax.item() == approx(0.8)
    assert dagviz.evaluate(FORK, flat, known, codes=["iea", "IBA", "ISS"]).fmax.item() == 1
    assert dagviz.evaluate(FORK, flat, known, codes="experimental,IEA,IBA,ISS").fmax.item() == approx(0.8)
    assert dagviz.compare(FORK, flat, known).value[0] == 0


def test_a_gaf_of_electronic_annotations_is_refused_but_shown_in_calls(go):
    known = dagviz.read_annotations(gaf(("p", KINASE, "IEA"), ("other", BINDING, "IDA")), go)
    flat = pd.DataFrame({KINASE: [0.9]}, ["p"])
    for judge in (dagviz.evaluate, dagviz.compare, dagviz.gains, dagviz.tune, dagviz.fit_thresholds):
        with pytest.raises(DagvizError, match=r"(?s)no annotation with experimental evidence.*IEA.*codes='all'"):
            judge(go, flat, known)
    assert dagviz.evaluate(go, flat, known, codes="IEA").fmax.item() == 1
    assert dagviz.calls(go, flat, truth=known).known.tolist() == [True]


def test_the_app_keeps_the_codes_when_the_relations_change(go):
    known = dagviz.read_annotations(gaf(("p", KINASE, "IEA"), ("p", BINDING, "IDA")), go)
    data = Dataset("", dagviz.read_scores(file(f"p {KINASE} 0.9\n"), go), known).with_relations(("is_a",))
    assert [term in data.counted().to_frame() for term in (KINASE, BINDING)] == [False, True]
    assert KINASE in data.with_codes("all").counted().to_frame()


@pytest.mark.parametrize(("codes", "cause"), [("IDA", "no evidence codes"), ("IDA,best", "'BEST' is not an evidence")])
def test_codes_that_cannot_be_used(codes, cause):
    with pytest.raises(DagvizError, match=cause):
        dagviz.evaluate(FORK, pd.DataFrame({"b": [1]}), pd.DataFrame({"b": [1]}), codes=codes)


def test_the_app_and_the_library_count_the_same_targets():
    flat = dagviz.read_scores(file("p,b,0.9\nq,c,0.9\n"), FORK)
    half, few = (
        dagviz.read_annotations(file("p,b\nq,c\n" + "".join(f"{x},c\n" for x in more)), FORK) for more in ("st", "stu")
    )
    assert dagviz.compare(FORK, flat, half).value[0] == approx(2 / 3)  # precision 1, recall 1/2
    assert Dataset("", flat, half).study("fill", None).targets == "annotated"
    for judge in (dagviz.evaluate, dagviz.compare, dagviz.gains, lambda *_: Dataset("", flat, few).study("fill", None)):
        with pytest.raises(DagvizError, match=r"(?s)Of the 5 annotated.* 3 have no scores.*targets='scored'"):
            judge(FORK, flat, few)
    assert [dagviz.evaluate(FORK, flat, few, targets=x).recall.item() for x in ("scored", "annotated")] == [1, 0.4]


@pytest.mark.parametrize("rows", [f"p {NEW} 0.95\n", f"p {NEW} 0.95\np {KINASE} 0.5\n"])
def test_scores_of_a_newer_go_are_refused_on_the_older(go, rows):
    flat = dagviz.read_scores(file(rows))
    assert (flat.ontology.release, entries(flat)["p", NEW]) == ("2026-06-15", 0.95)
    with pytest.raises(DagvizError, match=r"2026-06-15 better than 'go'.*'auto'"):
        dagviz.read_scores(file(rows), go)
    for given in (flat, flat.to_frame()):
        with pytest.raises(DagvizError, match="2026-06-15 better than 'go'"):
            dagviz.correct(go, given)


@pytest.mark.parametrize(
    ("row", "words"),
    [
        ("p,nothing,0.5", "not in .*: 1 .nothing"),
        ("p,c,", "without a score"),
        ("p,,0.5", "without a term"),
        ("p,b,0.1", "b"),
    ],
)
def test_what_is_left_out_is_a_warning(row, words):
    with pytest.warns(DagvizWarning, match=words) as said:
        dagviz.read_scores(file(f"target,term,score\np,a,0.2\np,b,0.7\n{row}\n"), FORK)
    assert said[0].filename == __file__


def test_the_other_readers_warn_too():
    with pytest.warns(DagvizWarning, match="nothing"):
        dagviz.read_annotations(file("p,b\np,c\np,nothing\n"), FORK)
    with pytest.warns(DagvizWarning, match="their own parent"):
        dagviz.read_ontology(file("parent,child\nr,a\na,a\n"))


def test_a_heading_that_names_the_score_leaves_nothing_to_warn_of():
    assert entries(dagviz.read_scores(file("target,term,rank,score\np,b,1,0.5\n"), FORK)) == {("p", "b"): 0.5}


def test_a_root_that_is_0_for_every_target_is_refused(tmp_path):
    flat = pd.DataFrame({"r": 0, "a": [0.9, 0]}, list("pq"))
    for work in (dagviz.correct, dagviz.calls, dagviz.animate):
        for given in (flat, dagviz.read_scores(file(flat.to_csv()), FORK)):
            with pytest.raises(DagvizError, match=r"(?s)every target scores 0 for the root.*missing='zero'"):
                work(FORK, given)
    assert dagviz.correct(FORK, flat, missing="zero").a.tolist() == [0, 0]
    assert dagviz.correct(FORK, flat.assign(r=[0, 1])).a.tolist() == [0, 0]
    assert dagviz.correct(FORK, flat.assign(a=0)).a.tolist() == [0, 0]
    command = ["correct", "go", "-", "--format", "submission"]
    result = CliRunner().invoke(main, command, f"target,GO:0003674,{KINASE}\np,0,0.9\nq,0,0.4\n")
    assert (result.exit_code, "--missing zero" in result.stderr) == (2, True)


def test_scores_are_rescaled_before_repeats_are_merged():
    with pytest.warns(DagvizWarning):
        flat = dagviz.read_scores(file("p,b,5\np,b,0.1\n"), FORK, rescale="distance")
    assert entries(flat) == {("p", "b"): approx(1 / 1.1)}


def test_percentages_are_the_first_fix_on_offer():
    rows = "p,a,60\np,b,35\n"
    with pytest.raises(DagvizError) as refusal:
        dagviz.read_scores(file(rows), FORK)
    flat = dagviz.read_scores(file(rows), FORK, **refusal.value.fixes[0].options)
    assert entries(flat) == {("p", "a"): 0.6, ("p", "b"): 0.35}
    with pytest.raises(DagvizError, match="They are scores as they stand"):
        dagviz.read_scores(file("p,a,60%\np,b,35%\n"), FORK, rescale="percent")


@pytest.mark.parametrize("name", [name for name, about in EXAMPLES.items() if about.truth])
def test_no_example_asks_which_targets_count(name):
    assert example(name).study("fill", None).targets == ("scored" if name == "calls" else "annotated")
