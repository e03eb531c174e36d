"""What a curator is shown of one target: the list's groups, what is known, conflicts, the search and the themes."""

import re
from dataclasses import replace
from itertools import groupby

import numpy as np
import pytest

import dagviz
from dagviz.analysis.flags import verdict_conflicts
from dagviz.drawing.calls.data import identity, list_data, uniprot_page
from dagviz.drawing.calls.report import Review, review_page
from dagviz.drawing.calls.rows import term_name
from dagviz.formats.output.gaf_details import Submission, product_of
from dagviz.story.relations import suspect_relation
from dagviz.story.search import terms_to_accept
from dagviz.view.calls import open_calls, open_next_unreviewed, summary_of
from dagviz.view.dataset import Dataset, example
from dagviz.view.shown import shown_on
from dagviz.view.tables import frame_of
from dagviz.view.view import Edit, View
from tests.helpers import OUTSIDE, ROOT, dag, entries, file, needs_outside_files, verdict

TREE = dag("r a b", "r c d", "r e", "r f g", "r h")
FLAT = "p a 0.1\np b 0.7\np c 0.9\np e 0.8\np f 0.6\np g 0.1\n"


def dataset(ontology, scores, truth=None, **more):
    flat = dagviz.read_scores(file(scores), ontology)
    return Dataset("", flat, truth and dagviz.read_annotations(file(truth), ontology), **more)


def calls_of(data, target="p", **view):
    return open_calls(shown_on(data, View("calls", target=target, **view)))


def two_predictors(ours, theirs, ontology=TREE):
    both = {name: dagviz.read_scores(file(text), ontology) for name, text in (("ours", ours), ("theirs", theirs))}
    return Dataset("", both["ours"], predictors=both)


def themes_of(calls):
    name = calls.ontology.labels.__getitem__
    return [(None if x.ancestor is None else name(x.ancestor), list(map(name, x.calls))) for x in calls.themes]


def gaf_line(id, symbol, qualifier, term, evidence="IDA", reference="PMID:1", taxon="taxon:9606"):
    return f"UniProtKB\t{id}\t{symbol}\t{qualifier}\t{term}\t{reference}\t{evidence}\t\tF\tName of {symbol}\t\tprotein\t{taxon}\t20260101\tLab\t\t\n"  # noqa: E501


def test_what_stands_is_apart_from_what_was_removed_or_missed():
    calls = calls_of(dataset(TREE, FLAT, "p d\np g\np h\n"))
    groups = {each.call.term: each.group for each in calls.entries([verdict("a", target="p")])}
    # TPR takes b down to 0.4.
    assert groups == {**dict.fromkeys("cef", "calls"), "b": "removed", **dict.fromkeys("dgh", "missed"), "a": "judged"}
    assert calls.to_review == ["e"]  # c and f add nothing to the known d and g


def test_with_no_call_a_lower_cutoff_is_offered():
    assert calls_of(dataset(TREE, FLAT), cutoff=0.95).lower_cutoff() == 0.4  # the highest at which b is called too
    assert calls_of(dataset(TREE, FLAT)).lower_cutoff() is None
    assert calls_of(dataset(TREE, "p a 0\n")).lower_cutoff() is None


def scores_in(markup):
    return re.findall('aria-label="(.*?)"', markup)


def test_each_row_has_every_predictors_scores_and_says_which_suggested_it():
    data = two_predictors("p a 0.9\np e 0.8\np h 0.6\n", "p b 0.7\np e 0.25\np h 0.9\n")
    rows = list_data(calls_of(data), [], ["one.tsv", "two.tsv"], None)["rows"]
    assert [(x["term"], x["source"], ">agreed<" in x["markup"], scores_in(x["markup"])) for x in rows] == [
        ("a", "one.tsv; two.tsv", True, ["ours: flat 0.90, corrected 0.90", "theirs: calls a term below"]),
        ("h", "two.tsv; one.tsv", True, ["ours: flat 0.60, corrected 0.60", "theirs: flat 0.90, corrected 0.90"]),
        ("b", "two.tsv", False, ["ours: no score", "theirs: flat 0.70, corrected 0.70"]),  # more specific than e
        ("e", "one.tsv", False, ["ours: flat 0.80, corrected 0.80", "theirs: flat 0.25, corrected 0.25"]),
    ]


def test_a_predictor_can_have_its_own_cutoff():
    data = two_predictors("p a 0.9\np e 0.8\n", "p b 0.7\np e 0.25\n")
    assert calls_of(data, agreed=True).to_review == ["a"]
    calls = calls_of(data, agreed=True, cutoff_of=(Edit("theirs", 0.2),))
    assert calls.to_review == ["a", "e"]
    calls = calls_of(data, agreed=True, cutoff=0.95, cutoff_of=(Edit("theirs", 0.2),))
    assert calls.lower_cutoff() == 0.8  # for ours alone


def test_the_targets_of_all_predictors_are_reviewed_in_turn():
    data = two_predictors("sp|P11111|A_HUMAN a 0.9\nq e 0.1\n", "P11111 e 0.7\nz h 0.8\nz c 0.6\n")
    shown = shown_on(data, View("calls", target="P11111"))
    assert (shown.target, open_calls(shown).to_review) == ("sp|P11111|A_HUMAN", ["a", "e"])
    given = [verdict("e", "rejected", target="P11111")]  # it counts under either name
    assert summary_of(shown, "P11111", lambda name: given * (name == "P11111")) == {
        "calls": "a",
        "review": "1 of 2 reviewed",
    }
    assert summary_of(shown, "q", lambda _: []) == {"calls": "none", "review": "nothing to review"}
    assert open_next_unreviewed(shown, lambda _: []) == {"target": ["z"]}
    assert calls_of(data, "z").to_review == ["h", "c"]
    overview = frame_of(shown_on(data, View("overview", predictor="theirs")), "Targets")
    assert (overview.target.tolist(), overview.violations.isna().tolist()) == (
        ["P11111", "z", "q"],
        [False, False, True],
    )


def test_a_long_list_is_gathered_under_shared_ancestors():
    kinds = {"bird": 9, "fish": 8}
    paths = [f"animal {kind} {kind}{k}" for kind, count in kinds.items() for k in range(count)]
    tree = dag(*paths, *(f"animal other{k}" for k in range(200)))
    scores = {f"{kind}{k}": 0.6 + k / 100 for kind, count in kinds.items() for k in range(count)} | {"other1": 0.99}
    data = dataset(tree, "".join(f"p {term} {score}\n" for term, score in scores.items()))
    assert themes_of(calls_of(data)) == [
        ("other1", ["other1"]),
        ("bird", [f"bird{k}" for k in range(8, -1, -1)]),
        ("fish", [f"fish{k}" for k in range(7, -1, -1)]),
    ]
    assert all(len(terms) == 1 for _, terms in themes_of(calls_of(data, cutoff=0.63)))  # twelve need no themes


def test_egfr_opens_on_its_kinase_activity():
    calls = calls_of(example("human"), "EGFR")
    themes = themes_of(calls)
    assert "transmembrane receptor protein tyrosine kinase activity" in [terms[0] for _, terms in themes[:3]]
    assert (10 <= len(themes) <= 15, sum(len(terms) for _, terms in themes)) == (True, 103)
    aspects = [each.call.aspect for each in calls.calls if each.group == "calls"]
    assert [aspect[0] for aspect, _ in groupby(aspects)] == ["m", "b", "c"]
    assert [each.group for each in calls.calls[103:]] == ["removed"] * 9


def test_no_agreed_call_is_folded_while_doubtful_ones_show():
    calls = calls_of(example("functions"), "EGFR")
    agreed = [each for each in calls.calls if each.is_agreed and each.group == "calls"]
    assert [each.call.term for each in calls.calls[:6]] == [each.call.term for each in agreed]
    assert {len(each.theme.calls) for each in agreed} == {1}


def test_a_vague_term_does_not_lead(new_go):
    calls = calls_of(dataset(new_go, "p GO:0005515 0.99\np GO:0003677 0.6\n"))
    assert calls.to_review == ["GO:0003677", "GO:0005515"]


@pytest.mark.parametrize(
    ("targets", "page"),
    [
        ("P04637 Q99999", "P04637"),
        ("P04637-2 Q99999", "P04637"),
        ("sp|P04637|P53_HUMAN TP63 TP73", "P04637"),
        ("P2RY12 TP53 EGFR", None),  # a gene's symbol
        ("TP53", None),
    ],
)
def test_an_accession_leads_to_uniprot(targets, page):
    data = dataset(TREE, "".join(f"{each} a 0.9\n" for each in targets.split()))
    found = uniprot_page(calls_of(data, targets.split()[0]), Submission(), data.flat.targets)
    assert found == (page and f"https://www.uniprot.org/uniprotkb/{page}")


def test_only_go_and_hpo_terms_have_a_page():
    assert [
        term_name(each, "a name")[1].get("href") for each in ("GO:0003677", "HP:0001250", "EX:01", 'GO:0003677"><b>')
    ] == [
        "https://amigo.geneontology.org/amigo/term/GO:0003677",
        "https://hpo.jax.org/browse/term/HP:0001250",
        None,
        None,
    ]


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
    traces = calls_of(dataset(new_go, "p GO:0043565 0.3\np GO:0003677 0.9\n")).predictions.traces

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


@pytest.mark.parametrize(
    ("cell", "name", "terms"),
    [
        ("GO:0007049", "cell cycle", ["GO:0045787"]),  # its positive regulation
        ("molecular_function", "molecular function", ["GO:0003677"]),
        ("other biological_process", "other", ["GO:0048511"]),  # GO's slim has nothing above rhythmic process
        ("no such thing", "", ["GO:0003677", "GO:0045787", "GO:0048511"]),
    ],
)
def test_a_link_narrows_the_list(new_go, cell, name, terms):
    calls = calls_of(dataset(new_go, "p GO:0045787 0.9\np GO:0003677 0.9\np GO:0048511 0.9\n"))
    listing = list_data(calls, [], ["flat.tsv"], cell)
    assert (listing["cell"], [row["term"] for row in listing["rows"] if row["isInCell"]]) == (name, terms)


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
    words = suspect_relation(calls_of(dataset(dagviz.read_ontology(file(edges)), scores)).predictions.traces)
    assert ("On 6 edges" in str(words) and "5 of them are part_of edges" in str(words)) == is_said


def test_a_row_keeps_text_as_text():
    nasty = '<img>"&'
    tree = dagviz.Ontology.from_edges([("r", nasty)])
    data = Dataset("", dagviz.read_scores(file(f"target\tterm\tscore\np\t{nasty}\t0.9\n"), tree))
    (row,) = list_data(calls_of(data), [], ["flat.tsv"], None)["rows"]
    assert ("<img" in row["markup"], '&lt;img&gt;"&amp;' in row["markup"]) == (False, True)


def test_the_review_page_keeps_text_as_text():
    calls, nasty = calls_of(dataset(TREE, FLAT)), "<script>&"
    verdicts = [verdict("a", call="b", name=nasty, comment=nasty), verdict("c", "rejected")]
    reviews = [
        Review(nasty, replace(calls, names=[nasty]), verdicts, {}),
        Review("gone", None, verdicts, {"c": "Judged under HTD."}),
    ]
    page = b"".join(review_page(nasty, {"Predictions": nasty}, reviews, Submission())).decode()
    assert ("<script" in page, page.count("<q>&lt;script&gt;&amp;</q>")) == (False, 2)
    assert "2 calls without a verdict" in page
    assert "Capped at 0.40 by its ancestor a." in page and "Judged under HTD." in page


def test_the_review_page_says_which_score_is_which():
    calls = calls_of(two_predictors("p b 0.9\n", "p a 0.1\np b 0.7\n"))
    review = Review("p", calls, [verdict("b", source="ours.tsv")], {})
    page = b"".join(review_page("", {}, [review], Submission())).decode()
    assert all(f">{words}</" in page for words in ("ours", "theirs", "flat", "corrected"))
    assert scores_in(page)[:2] == ["ours: flat 0.90, corrected 0.90", "theirs: flat 0.70, corrected 0.40"]
    assert "Suggested by ours.tsv." in page
    assert "In theirs: Capped at 0.40 by its ancestor a." in page


@needs_outside_files
@pytest.mark.filterwarnings("ignore::dagviz.DagvizWarning")
def test_myostatin(go):
    flat = dagviz.read_scores(OUTSIDE / "samples/predictions/annopro_myostatin_bp.csv", go)
    data = Dataset("", flat)
    gaps = [dagviz.violations(each.ontology, each.flat).gap for each in (data, data.with_relations(("is_a",)))]
    assert [int(np.sum(each > 0.03)) for each in gaps] == [47, 5]
