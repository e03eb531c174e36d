"""The order of evidence for scores and annotations, and the check that follows every reader."""

import pytest

import dagviz
from dagviz import DagvizError
from dagviz.course.sandbox import forgiving_case, typed_ontology, typed_scores
from dagviz.formats.releases import read_with_best_fit
from dagviz.formats.tables.source import open_source
from tests.formats.test_score_files import GO, B, E, K, read
from tests.formats.test_trees_and_graphs import TREE, TREES
from tests.helpers import edges, entries, file, readings

LONG = "".join(f"p{k}\t{K}\t0.5\n" for k in range(200))


def warnings_of(result):
    return {each.code for each in result.findings if each.severity == "warning"}


@pytest.mark.parametrize(
    ("content", "expected", "warnings"),
    [
        (f"organism,term,score,x\nfly,{K},0.5,ok\nworm,{E},0.25,ok\n", {("fly", K): 0.5, ("worm", E): 0.25}, set()),
        (f"gene,hit,term,score\ng,x1,{K},0.5\ng,x2,{E},0.25\n", {("g", K): 0.5, ("g", E): 0.25}, set()),
        (f"symbol,gene_id,term,score\nA,g1,{K},1\n-,g2,{E},1\n", {("g1", K): 1, ("g2", E): 1}, {"gaps"}),
        (f"gene,term,score,frequency\ng,{K},0.5,0/3\n", {("g", K): 0.5}, set()),
        (f"| gene | term | score |\n|---|---|--:|\n| g | `{K}` | 0.5 |\n", {("g", K): 0.5}, set()),
        (f"gene,term,source\ng,{K},InterProScan 5.61\n", {("g", K): 1}, {"no-scores"}),
        (f"gene, term, source\ng, {K}, InterProScan 5.61\n", {("g", K): 1}, {"no-scores"}),
        (f"target,term,score\n0.1,{K},0.5\n0.2,{E},0.25\n", {("0.1", K): 0.5, ("0.2", E): 0.25}, set()),
        (f"my protein  {K}  0.5\n", {("my protein", K): 0.5}, set()),
        (
            f"photo,animal\nfirst,sea lion\nlast,{K}\n",
            {("last", K): 1},
            {"no-scores", "header", "unknown", "empty-target"},
        ),
        (f'{{"p": {{"{K}": 0.5}}}}\n{{"q": {{"{K}": 1}}}}\n', {("p", K): 0.5, ("q", K): 1}, set()),
        (f"g\t{K}-{E}\n", {("g", K): 1, ("g", E): 1}, {"no-scores"}),
        (f"g1\tnothing\ng2\t{K}\n", {("g2", K): 1}, {"no-scores", "unknown", "empty-target"}),
        (f"who\twhat\ng2\t{K}\n", {("g2", K): 1}, {"no-scores", "header"}),
        (f"g1\tnothing|0.5\ng2\t{K}|0.5\n", {("g2", K): 0.5}, {"unknown", "empty-target"}),
    ],
)
def test_readings(content, expected, warnings):
    assert (entries(read(content)), warnings_of(read(content))) == (expected, warnings)


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (f"{LONG}a\t{K}\t0.5\tb\t{E}\t0.25\n{LONG}", "line 201: it has 6 cells, but the table has 3"),
        (f"{LONG}a\t{K}\t0.5\t0.25\n{LONG}", "line 201: it has 4 cells"),
        (f"{LONG}a\t\t{K}\t0.5\n{LONG}", "line 201: it has 4 cells"),
        (f"{LONG}-\t{K}\t0.5\n", "line 201: the target .* is '-', which is no name"),
        (f"gene,term,result\ng,{K},high (0.9)\n", "line 2: no column of scores was found, but .* '0.9'"),
        (f"protein,{K},{E}\n", "a header of terms, and no rows"),
        (f"p,{K},0,75\np,{E},0,5\n", "'0,75' seems to be one score"),
        (f"gene,term,distance\ng,{K},0.3\n", "holds distances.*\n.*rescale='distance'"),
        (f"id,{K},{E}\n0.9,0.5,0.25\n0.8,0.1,0.2\n", "look like scores"),
    ],
    ids=lambda each: each[-30:],
)
def test_what_would_be_misread_is_refused(content, cause):
    with pytest.raises(DagvizError, match=cause):
        read(content)


def test_distances_become_scores():
    scores = read(f"gene,term,distance\ng,{K},3\ng,{E},0\n", rescale="distance")
    assert entries(scores) == {("g", K): 0.25, ("g", E): 1}


def test_ec_predictions_need_no_ontology():
    source = open_source(file("p,EC:1.1.1.1/1.0,EC:2.7.1.1/3.0\nq,EC:1.1.1.2/4.0\n"))
    scores = read_with_best_fit([source], rescale="distance")
    assert entries(scores) == {("p", "1.1.1.1"): 0.5, ("p", "2.7.1.1"): 0.25, ("q", "1.1.1.2"): 0.2}
    assert {("1.-.-.-", "1.1.-.-"), ("1.1.1.-", "1.1.1.2")} <= edges(scores.ontology)
    assert len(scores.ontology) == 9


@pytest.mark.parametrize(("accession", "verb"), [("P04637", "has"), ("P99999", "seems to have")])
def test_a_column_that_would_match_is_named(accession, verb):
    truth = dagviz.read_annotations(file(f"gene,term,swiss\nTP53,{K},{accession}\n"), GO)
    with pytest.raises(DagvizError, match=f"(?s)Column 'swiss' of input.txt {verb}.*target_column='swiss'"):
        dagviz.evaluate(GO, read(f"P04637 {K} 0.5\nP00533 {B} 0.5\n"), truth)


def test_the_preview_has_the_rows_as_they_are():
    preview = read(f"# title\ngene,note,term,score\ng,x,{K},45%\n").preview
    assert (preview.header, preview.rows) == (["gene", "note", "term", "score"], [["g", "x", K, "45%"]])
    assert preview.roles == {0: "target", 2: "term", 3: "score"}


@pytest.mark.parametrize("name", [name for name, content in TREES.items() if isinstance(content, str)])
def test_the_sandbox_takes_what_the_readers_take(name):
    assert edges(typed_ontology(TREES[name])) == TREE


def test_the_readers_take_the_sandboxs_text():
    graph, scores = "top > left side > low\ntop>right\nright > low\n", "left side = 0.2\nlow=0.9\n"
    ontology = dagviz.read_ontology(file(graph))
    assert edges(ontology) == {("top", "left side"), ("left side", "low"), ("top", "right"), ("right", "low")}
    assert entries(dagviz.read_scores(file(scores), ontology)) == {("input", "left side"): 0.2, ("input", "low"): 0.9}
    assert typed_scores("term,score\nlow,0.9\n", ontology) == {"low": 0.9}
    assert edges(forgiving_case("a r\nb r\n", "r\t0.5")[0].ontology) == {("a", "r"), ("b", "r")}


def test_scores_may_name_a_term_by_its_label():
    chart = "graph TD\nA[Animal] --> M[Flying mammal] --> Bat\n"
    scores = dagviz.read_scores(file("Animal,0.2\nFlying mammal,0.4\nBat,0.9\n"), dagviz.read_ontology(file(chart)))
    assert entries(scores) == {("input", "A"): 0.2, ("input", "M"): 0.4, ("input", "Bat"): 0.9}
    assert typed_scores("Animal = 0.2\nBat = 1", typed_ontology(chart)) == {"A": 0.2, "Bat": 1}


def test_the_numbers_in_cleans_layout_may_be_distances():
    def read(**options):
        return dagviz.read_scores(file("p,EC:1.1.1.1/0.25,EC:2.7.1.1/1.0\n"), **options)

    expected = [{("p", "1.1.1.1"): 0.8, ("p", "2.7.1.1"): 0.5}, {("p", "1.1.1.1"): 0.25, ("p", "2.7.1.1"): 1}]
    assert readings(read, cause="may be a distance") == expected


def test_choosing_the_recognised_target_changes_nothing():
    content = f"accession,gene,term,score\nP04637,TP53,{K},0.5\n"
    assert read(content, target_column=1).synonyms == read(content).synonyms == {"TP53": "P04637"}


@pytest.mark.parametrize(
    ("content", "targets"),
    [
        (f"model,term,score\nsvm,{K},0.5\nnet,{K},0.25\n", [{"svm", "net"}, {"input"}]),
        (f"tool,term,score\nsvm,{K},0.5\nnet,{E},0.25\n", [{"input"}, {"svm", "net"}]),
        (f"type,term,score\nfly,{K},0.5\nrat,{E},0.25\n", [{"input"}, {"fly", "rat"}]),
        (f"adds phosphate\t{K}\t1\nspeeds up\t{E}\t1\n", [{"adds phosphate", "speeds up"}, {"input"}]),
        (f"{K};{E}\t0.5\n{B}\t0.5\n", [{"line 1", "line 2"}, {"input"}]),
    ],
)
def test_a_column_that_may_be_the_targets_is_asked_about(content, targets):
    answers = readings(lambda **options: read(content, duplicates="max", **options))
    assert [{target for target, _ in each} for each in answers] == targets
