"""The ways in which a file may name a term. Every reader matches them through one index."""

import json

import pandas as pd
import pytest

import dagviz
from dagviz.model.dataframes import as_scores
from tests.helpers import codes, entries, file

TREE = dagviz.read_ontology(
    file(
        "id,parent,name\nA,,animal\nK25,A,big cat\nK25.0,K25,lion\nK25.1,K25,other\nH1,A,hoofed animal\nH2,H1,other\n"
        "http://example.org/x#horse,H1,\nV103,H1,deer\n"
    )
)
HORSE = "http://example.org/x#horse"


@pytest.mark.parametrize(
    ("text", "term"),
    [
        ("Big Cat", "K25"),
        ("big\xa0cat", "K25"),
        ("K250", "K25.0"),
        ("V10.3", "V103"),
        (f"<{HORSE}>", HORSE),
        ("horse", HORSE),
        ("animal > big cat > other", "K25.1"),
        ("H1--other", "H2"),
        ("/animal/big cat/lion", "K25.0"),
        ("other", None),  # two terms have that name
        ("sea lion", None),
        ("hoofed animal > lion", None),
    ],
)
def test_every_reader_matches_terms_alike(text, term):
    expected = {("p", "H1"): 1} | ({("p", term): 1} if term else {})
    forms = [
        f"target,term,score\np,H1,1\np,{text},1\n",
        f"target\tterms\np\tH1;{text}\n",
        f"target,H1,{text}\np,1,1\n",
        json.dumps({"p": {"H1": 1, text: 1}}),
        json.dumps({"id": "p", "labels": ["H1"]}) + "\n" + json.dumps({"id": "p", "labels": [text]}),
    ]
    for scores in (dagviz.read_scores(file(form), TREE) for form in forms):
        assert (entries(scores), bool({"unknown", "ambiguous"} & set(codes(scores)))) == (expected, not term)
    assert entries(as_scores(TREE, pd.DataFrame({"H1": 1, text: 1}, ["p"]))) == expected


def test_a_heading_that_is_a_terms_name_stays_a_heading():
    hpo = dagviz.read_ontology("hpo")
    for term in ("HP:0001250", "Seizure"):
        scores = dagviz.read_scores(file(f"patient,term,score,frequency\np,{term},0.5,1\n"), hpo)
        assert entries(scores) == {("p", "HP:0001250"): 0.5}


def test_names_choose_the_bundled_ontology():
    assert dagviz.read_scores(file("p,Seizure,0.5\np,Microcephaly,1\n")).ontology.index.prefix == "HP"


def test_json_lines():
    records = [{"id": "007", "best": [{"label": "lion", "score": 0.5}, {"label": "deer", "score": 0.25}]}] * 2
    text = "".join(json.dumps(each) + "\r\n" for each in records)
    assert entries(dagviz.read_scores(file(text), TREE)) == {("007", "K25.0"): 0.5, ("007", "V103"): 0.25}
    assert len(dagviz.read_ontology(file('{"id": "r"}\n{"id": "a", "parent": "r"}\n'))) == 2
    with pytest.raises(dagviz.DagvizError, match="line 3: the JSON is broken"):
        dagviz.read_scores(file(text + '{"id": "p", "be'), TREE)


def test_a_no_break_space_is_a_space_in_a_target_and_no_separator():
    for text in ("a\xa0b,lion,0.5\na b,deer,1\n", "a\xa0b lion 0.5\na\xa0b deer 1\n"):
        assert dagviz.read_scores(file(text), TREE).targets == ("a b",)
