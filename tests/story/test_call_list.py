"""What a curator is shown of one target: the list's groups, what is known, conflicts, the search and the ribbon."""

from dataclasses import replace

import numpy as np
import pytest

import dagviz
from dagviz.analysis.flags import verdict_conflicts
from dagviz.analysis.ribbon import ribbon_finder, ribbon_terms
from dagviz.drawing.calls.data import identity, list_data
from dagviz.drawing.calls.report import review_page
from dagviz.formats.output.gaf_details import Submission, product_of
from dagviz.story.relations import suspect_relation
from dagviz.story.search import terms_to_accept
from dagviz.view.calls import call_list_of
from dagviz.view.dataset import Dataset
from dagviz.view.view import View
from tests.helpers import OUTSIDE, ROOT, dag, entries, file, needs_outside_files, verdict

TREE = dag("r a b", "r c d", "r e", "r f g", "r h")
FLAT = "p a 0.1\np b 0.7\np c 0.9\np e 0.8\np f 0.6\np g 0.1\n"


def dataset(ontology, scores, truth=None, **more):
    flat = dagviz.read_scores(file(scores), ontology)
    return Dataset("", flat, truth and dagviz.read_annotations(file(truth), ontology), **more)


def calls_of(data, target="p", **view):
    return call_list_of(View(**view), data, target)


def gaf_line(id, symbol, qualifier, term, evidence="IDA", reference="PMID:1", taxon="taxon:9606"):
    return f"UniProtKB\t{id}\t{symbol}\t{qualifier}\t{term}\t{reference}\t{evidence}\t\tF\tName of {symbol}\t\tprotein\t{taxon}\t20260101\tLab\t\t\n"  # noqa: E501


def test_what_needs_a_decision_is_apart_from_what_is_known_or_missed():
    calls = calls_of(dataset(TREE, FLAT, "p d\np e\np g\np h\n"))
    groups = {each.call.term: each.group for each in calls.entries([verdict("a", target="p")])}
    # c and f add nothing to the known d and g. TPR takes b down to 0.4.
    assert groups == {"b": "open", **dict.fromkeys("cef", "known"), **dict.fromkeys("dgh", "missed"), "a": "judged"}
    assert calls.counts[[0, 50, 65, 75, 85, 95]].tolist() == [4, 4, 3, 2, 1, 0]


def test_with_no_call_the_best_terms_below_the_cutoff_are_listed():
    calls = calls_of(dataset(TREE, FLAT), cutoff=0.95)
    assert (calls.lower_cutoff, [(x.call.term, x.group) for x in calls.entries([])]) == (
        0.6,
        [(term, "below") for term in "cebf"],
    )
    assert calls_of(dataset(TREE, "p a 0\n")).entries([]) == []


def test_each_row_has_the_other_predictors_score():
    ours, theirs = (dagviz.read_scores(file(text), TREE) for text in (FLAT, "p e 0.25\n"))
    calls = calls_of(Dataset("", ours, predictors={"ours": ours, "theirs": theirs}))
    assert {x.call.term: x.others["theirs"] for x in calls.calls if x.call.term in "ce"} == {
        "c": "no score",
        "e": "0.25",
    }


def test_a_gaf_gives_names_evidence_and_not_annotations(new_go):
    truth = gaf_line("P11111", "ABC1", "enables", "GO:0008270") + gaf_line(
        "P11111", "ABC1", "NOT|enables", "GO:0003676"
    )
    truth += gaf_line("P11111", "ABC1", "enables", "GO:0008270", "IEA", "GO_REF:0000002")
    truth += gaf_line("P22222", "Xyz2", "NOT|enables", "GO:0003677", taxon="taxon:10090|taxon:562")
    scores = "".join(f"{x}\t{term}\t0.9\n" for x in ("ABC1", "Xyz2") for term in ("GO:0003677", "GO:0046872"))
    data = dataset(new_go, scores, "!gaf-version: 2.2\n" + truth)
    first, second = (calls_of(data, target) for target in ("ABC1", "Xyz2"))
    assert identity(first, Submission()) == "Name of ABC1, P11111"
    assert [each.evidence for each in first.calls if each.call.known] == [["IDA PMID:1", "IEA GO_REF:0000002"]]
    product = product_of("Xyz2", second.known.statements, Submission(taxon="9606"))
    assert (product.id, product.taxon) == ("P22222", "10090")
    flags = dagviz.calls(new_go, data.flat, truth=data.truth).query("term == 'GO:0003677'")["flags"]
    assert flags.tolist() == [
        "contradicts the NOT annotation to nucleic acid binding (GO:0003676)",
        "contradicts the NOT annotation to DNA binding (GO:0003677)",
    ]


@pytest.mark.parametrize(
    "truth",
    [
        "target\tterm\tqualifier\np\tGO:0003677\tNOT\np\tGO:0005634\t\n",
        "target\tterms\np\tGO:0005634; NOT GO:0003677\n",
        "!gpad-version: 2.0\n"
        + "".join(
            f"DB:p\t{x}\tRO:1\t{y}\tPMID:1\tECO:0000314\t\t\t2026-01-01\tLab\t\t\n"
            for x, y in (("NOT", "GO:0003677"), ("", "GO:0005634"))
        ),
    ],
)
def test_not_annotations_in_other_forms(new_go, truth):
    (entry,) = calls_of(dataset(new_go, "p GO:0003677 0.9\n", truth)).calls
    assert entry.call.flags == ("contradicts the NOT annotation to DNA binding (GO:0003677)",)


def test_a_rejected_call_is_no_not_annotation(new_go):
    known = dagviz.read_annotations(ROOT / "tests/stored/0.2.verdicts.tsv", new_go)
    assert not any(each.denied for each in known.details.statements("P1"))


def test_accepting_below_a_rejected_term_is_flagged_on_both():
    verdicts = [
        verdict("a", "rejected", name="A"),
        verdict("b", call="e", name="B"),
        verdict("c"),
        verdict("d", "rejected"),
    ]
    advice = "If this term is true but too broad, swap it or clear its verdict"
    assert verdict_conflicts(verdicts, TREE, TREE) == {
        "e": ["contradicts another verdict: you rejected its ancestor A"],
        "a": [f"contradicts another verdict: you accepted its descendant B. {advice}"],
    }


def test_binding_and_terms_that_are_to_go_are_flagged(new_go):
    calls = calls_of(dataset(new_go, "p GO:0005515 0.9\np GO:0001934 0.8\n")).calls
    assert [each.call.flags[-1][:26] for each in calls] == ["too vague for a prediction", "GO plans to make it obsole"]


def test_any_term_can_be_found(new_go):
    traces = calls_of(dataset(new_go, "p GO:0043565 0.3\np GO:0003677 0.9\n")).traces

    def found(words, near=""):
        return {each["term"]: each["note"] for each in terms_to_accept(traces, new_go, words, near)}

    assert list(found("", "GO:0003677").items())[:2] == [
        ("GO:0003676", "broader"),
        ("GO:0043565", "more specific, scores 0.30"),
    ]
    assert found("", "GO:0014065") == {"GO:0043491": "replaces it"}
    for words in ("process apoptotic", "GO:0008632", "programmed cell death by apoptosis"):
        assert next(iter(found(words))) == "GO:0006915"
    assert found("no such words at all") == {}


def test_the_ribbon_follows_regulation_and_has_only_scored_aspects(new_go):
    above = ribbon_finder(new_go, ribbon_terms(new_go, new_go))
    assert "cell cycle" in [
        new_go.names[k] for k in above(new_go.index.position["GO:0045787"])
    ]  # its positive regulation
    data = dataset(new_go, "p GO:0045787 0.9\n")
    assert [each["aspect"] for each in list_data(calls_of(data), data.ribbon(), [])["ribbon"]] == ["biological_process"]


def test_other_relations_change_the_correction_and_what_is_known(new_go):
    # The nucleolus is part of the nucleus, and no kind of it.
    data = dataset(new_go, "p GO:0005730 0.9\np GO:0005634 0.1\n", "p GO:0005730\n")
    for each, change, is_known in ((data, "lost", True), (data.with_relations(("is_a",)), "kept", False)):
        assert calls_of(each, cutoff=0.6).calls[0].call.change == change
        assert (("p", "GO:0005634") in entries(each.truth)) == is_known


@pytest.mark.parametrize(("parts", "is_said"), [(5, True), (4, False)])
def test_violations_that_gather_on_one_relation(parts, is_said):
    edges = "child,relation,parent\na,is_a,r\nb,is_a,a\n" + "".join(f"c{k},part_of,a\n" for k in range(parts))
    scores = "p a 0.1\np b 0.2\n" + "".join(f"p c{k} 0.2\n" for k in range(parts))
    words = suspect_relation(calls_of(dataset(dagviz.read_ontology(file(edges)), scores)).traces)
    assert ("On 6 edges" in str(words) and "5 of them are part_of edges" in str(words)) == is_said


def test_the_review_page_keeps_text_as_text():
    calls, nasty = calls_of(dataset(TREE, FLAT)), "<script>&"
    verdicts = [verdict("a", call="b", name=nasty, comment=nasty), verdict("c", "rejected")]
    reviews = [
        (nasty, replace(calls, target=nasty), verdicts, {}),
        ("gone", None, verdicts, {"c": "Judged under HTD."}),
    ]
    page = b"".join(review_page(nasty, {"Predictions": nasty}, reviews, Submission())).decode()
    assert ("<script" in page, page.count("<q>&lt;script&gt;&amp;</q>"), page.count("not reviewed")) == (False, 2, 2)
    assert "b: Capped at 0.40 by its ancestor a." in page and "Judged under HTD." in page


@needs_outside_files
@pytest.mark.filterwarnings("ignore::dagviz.DagvizWarning")
def test_myostatin(go):
    flat = dagviz.read_scores(OUTSIDE / "samples/predictions/annopro_myostatin_bp.csv", go)
    data = Dataset("", flat)
    gaps = [dagviz.violations(each.ontology, each.flat).gap for each in (data, data.with_relations(("is_a",)))]
    assert [int(np.sum(each > 0.03)) for each in gaps] == [47, 5]
