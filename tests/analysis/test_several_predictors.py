"""One list of calls from several predictors, in Python and on the command line."""

import networkx as nx
import pandas as pd
import pytest
from click.testing import CliRunner
from hypothesis import given, settings
from hypothesis import strategies as st

import dagviz
from dagviz.cli import main
from tests.helpers import OUTSIDE, cases, dag, file, needs_outside_files, scores

FORK = dag("r a b c", "r d e")
A = pd.DataFrame({"a": [0.9], "b": [0.3], "e": [0.6]}, ["p"])
B = pd.DataFrame({"c": [0.8, None], "e": [0.4, 0.7]}, ["p", "q"])


def called_by(flat, **options):
    frame = dagviz.calls(FORK, flat, "htd", **options)
    return {f"{row.target} {row.term}": row.called_by for row in frame.itertuples()}


def test_a_predictor_agrees_by_calling_the_term_or_one_below():
    assert called_by({"A": A, "B": B}) == {"p a": "A; B", "p c": "B", "p e": "A", "q e": "B"}
    assert called_by({"A": A, "B": B}, agreed=True) == {"p a": "A; B"}
    assert called_by({"A": A, "B": B}, agreed=True, cutoff={"B": 0.4}) == {"p a": "A; B", "p e": "A; B"}


def test_the_usual_columns_are_about_the_surest_predictor():
    other = pd.DataFrame({"d": [0.2], "e": [0.9]}, ["p"])
    row = dagviz.calls(FORK, {"other": other, "A": A}, "htd").set_index("term").loc["e"]
    assert row[["flat", "corrected", "change", "predictor", "called_by"]].tolist() == [0.6, 0.6, "kept", "A", "A"]
    assert row[["flat_other", "corrected_other", "flat_A", "corrected_A"]].tolist() == [0.9, 0.2, 0.6, 0.6]
    row = dagviz.calls(FORK, {"B": B, "other": other}, "htd").set_index(["target", "term"]).loc["p", "e"]
    assert row[["corrected", "change", "predictor", "called_by"]].tolist() == [0.2, "lost", "other", "other"]


def test_a_predictor_has_no_say_in_an_aspect_that_it_does_not_score(new_go):
    function, place = pd.DataFrame({"GO:0003677": [0.9]}), pd.DataFrame({"GO:0005634": [0.9]})
    flat = {"all": function.join(place).assign(**{"GO:0006915": 0.9}), "mf": function, "cc": place}
    agreed = dagviz.calls(new_go, flat, agreed=True)
    assert dict(zip(agreed.term, agreed.called_by, strict=True)) == {"GO:0003677": "all; mf", "GO:0005634": "all; cc"}


@pytest.mark.parametrize("names", [("P04637", "sp|P04637|P53_HUMAN"), ("sp|P04637|P53_HUMAN", "P04637")])
def test_one_protein_under_two_names(names):
    flat = {x: dagviz.read_scores(file(f"{name} a 0.9\nq e 0.1\n"), FORK) for x, name in zip("AB", names, strict=True)}
    assert called_by(flat) == {f"{names[0]} a": "A; B"}


def test_known_terms_of_a_target_that_only_the_second_has():
    frame = dagviz.calls(FORK, {"A": A, "B": B}, truth=pd.DataFrame({"e": [1]}, ["q"]))
    assert frame[frame.known].target.tolist() == ["q"]


@pytest.mark.parametrize(
    ("flat", "options", "cause"),
    [
        ({}, {}, "Give a predictor"),
        (A, {"agreed": True}, "Give two predictors"),
        (A, {"cutoff": {"A": 0.3}}, "give a number"),
        ({"A": A, "B": B}, {"cutoff": {"b": 0.3}}, "no predictor of that name. They are 'A', 'B'"),
        ({"A": A, "B": B}, {"cutoff": {"B": 3}}, "from 0 to 1"),
        ({"A": A, "B": B.set_axis(["x", "y"])}, {}, "B has none of the targets of A"),
        ({"A": A, "B": B.set_axis(["p", "p"])}, {}, "B repeats a target"),
    ],
)
def test_what_is_refused(flat, options, cause):
    with pytest.raises(dagviz.DagvizError, match=cause):
        dagviz.calls(FORK, flat, **options)


@settings(max_examples=100)
@given(cases(), st.data(), st.sampled_from(["htd", "tpr", "iso-tpr", "or"]))
def test_against_the_definition(case, data, method):
    graph, first = case
    ontology = dagviz.Ontology.from_networkx(graph)
    others = st.dictionaries(st.sampled_from(sorted(graph)), scores.filter(bool), min_size=1)
    flat = {"A": pd.DataFrame([first], ["p"]), "B": pd.DataFrame([data.draw(others), data.draw(others)], ["q", "p"])}
    cutoffs, options = {"A": 0.5, "B": 0.3}, {"method": method, "missing": "zero"}
    listed = dagviz.calls(ontology, flat, cutoff=cutoffs, **options)
    alone = pd.concat(dagviz.calls(ontology, flat[x], cutoff=cutoffs[x], **options) for x in flat)
    assert sorted(listed.target + listed.term) == sorted({*(alone.target + alone.term)})
    fixed = {name: dagviz.correct(ontology, frame, **options) for name, frame in flat.items()}

    def agreeing(stage, target, term):
        names = (name for name in flat if target in flat[name].index)
        scored = {
            x: flat[x].loc[target].dropna().index.intersection([term, *nx.descendants(graph, term)]) for x in names
        }
        return [x for x, terms in scored.items() if (stage[x].loc[target, terms] >= cutoffs[x] - 1e-12).any()]

    for row in listed.itertuples():
        expected = agreeing(fixed, row.target, row.term) or agreeing(flat, row.target, row.term)
        assert row.called_by == "; ".join(expected)
        assert row.corrected == pytest.approx(fixed[row.predictor].loc[row.target, row.term])


def test_the_command(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    for name, text in {"dag": "r a\na b\nr c\n", "one": "p,a,0.9\np,c,0.6\n", "two": "p,b,0.4\nq,c,0.7\n"}.items():
        (tmp_path / name).write_text(text)

    def run(flags):
        return CliRunner().invoke(main, f"calls dag A=one --predictor B=two {flags}".split(), catch_exceptions=False)

    def rows(flags):
        frame = pd.read_csv(file(run(flags).stdout), sep="\t")
        return (frame.target + " " + frame.term + " " + frame.called_by).tolist()

    assert rows("") == ["p a A", "p c A", "q c B"]
    assert rows("--cutoff B=0.3 --cutoff 0.8") == ["p a A; B", "p b B", "q c B"]
    assert rows("--cutoff 0.3 --agreed") == ["p a A; B"]
    assert rows("--target q") == ["q c B"]
    assert "agree on no call" in run("--agreed").stderr
    for flags, cause in (("--cutoff C=0.3", "no predictor of that name"), ("--cutoff B=0,3", "takes a number")):
        assert (run(flags).exit_code, cause in run(flags).stderr) == (2, True)


def test_files_on_two_scales_are_not_offered_one_rescaling():
    with pytest.raises(dagviz.DagvizError, match=r"would be rescaled too.*Other predictors") as refusal:
        dagviz.read_scores([file("p a 0.9\n"), file("p e 90\n")], FORK)
    assert refusal.value.fixes == ()
    with pytest.raises(dagviz.DagvizError, match="rescale='percent'"):
        dagviz.read_scores([file("p a 80\n"), file("p e 90\n")], FORK)


@needs_outside_files
@pytest.mark.filterwarnings("ignore::dagviz.DagvizWarning")
def test_deepfri(new_go):
    files = {"new": "deepfri_MF_predictions.csv", "old": "deepfri_2020_MF_predictions.csv"}
    flat = {name: dagviz.read_scores(OUTSIDE / "samples/predictions" / x, new_go) for name, x in files.items()}
    found = dagviz.calls(new_go, flat, cutoff=0.3).query("target == '2PE5-B'").set_index("name").called_by
    assert found[["DNA binding", "DNA-binding transcription factor activity"]].tolist() == ["new; old", "old"]
