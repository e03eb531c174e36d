"""Files that one rule alone keeps from being misread."""

import pytest

import dagviz
from tests.formats.test_score_files import GO, B, E, K, gaf, read
from tests.helpers import codes, edges, entries, file, readings

SCORED = {("p", K): 0.5, ("q", B): 0.25}


def ontology(content, **options):
    return dagviz.read_ontology(file(content), **options)


@pytest.mark.parametrize(
    "content",
    [
        f"| p | {K} | 0.5 |\n| q | {B} | 0.25 |\n",
        f"p\t{K}\t0.5\nq {B}   0.25\n",
        f"p,{K},0.5,a\tnote\nq,{B},0.25,none\n",
        f"p, {K}, 0.5\nq, {B}, 0.25\n",
        f"id,term,score\np,{K},0.5\nid,term,score\nq,{B},0.25\n",
        f"#id\t{K}\t{B}\np\t0.5\t\nq\t\t0.25\n",
        f"protein,gene,term,score\n-,p,{K},0.5\nP2,q,{B},0.25\n",
    ],
    ids=["bars", "lined up", "tab in a note", "spaced", "header again", "header as comment", "gaps in the targets"],
)
def test_scores(content):
    assert entries(read(content)) == SCORED


@pytest.mark.parametrize(
    ("heading", "yes", "no"), [("qualifier", "enables", "not enables"), ("observed", "y", "n"), ("excluded", "n", "y")]
)
def test_a_denied_row_is_no_annotation(heading, yes, no):
    known = dagviz.read_annotations(file(f"gene,term,{heading}\ng,{B},{yes}\ng,{E},{no}\n"), GO)
    assert set(entries(known)) == {("g", B), ("g", "GO:0003674")}


def test_a_gaf_may_start_with_a_row_of_another_ontology():
    known = dagviz.read_annotations(file("\n".join(gaf("A", "", term) for term in ("PO:0000001", B, E))), GO)
    assert codes(known)["unknown"].cases == ("PO:0000001",)


def test_a_column_of_models_is_the_target_by_default_only_if_terms_repeat():
    with pytest.raises(dagviz.DagvizError, match="which column is the target") as question:
        read(f"model,term,score\na,{K},0.5\nb,{K},0.25\n")
    assert question.value.default == {"target_column": "model"}
    single = readings(read, f"model,term,score\na,{K},0.5\nb,{B},0.25\n", cause="which column is the target")
    assert single == [{("input", K): 0.5, ("input", B): 0.25}, {("a", K): 0.5, ("b", B): 0.25}]


def test_a_level_may_be_skipped_only_among_ranks():
    assert edges(ontology("order,family,genus\no,,g\n")) == {("o", "g")}
    with pytest.raises(dagviz.DagvizError, match="line 2: a level is empty"):
        ontology("level 1,level 2,level 3\no,,g\n")


def test_an_edge_with_a_separator_in_an_id_is_refused():
    with pytest.raises(dagviz.DagvizError, match="line 3: it has 3 cells, but the table has 2 columns"):
        ontology("parent,child\nfood,fats\nfood,nuts, seeds\n")


def test_stanzas_of_one_term_are_merged():
    merged = ontology(
        '[Term]\nid: X:2\nname: old\ndef: "Kept." []\nsynonym: "a" EXACT []\n\n[Term]\nid: X:1\n\n'
        '[Term]\nid: X:2\nname: new\nsynonym: "b" EXACT []\nis_a: X:1\n'
    )
    assert (edges(merged), tuple(merged.terms[1])) == ({("X:1", "X:2")}, ("new", "", "Kept.", "a\nb"))
