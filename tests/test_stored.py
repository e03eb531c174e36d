"""What users keep must open in every later release."""

import shutil
from dataclasses import replace

import pytest

import dagviz
from dagviz.course.exercises import exercise
from dagviz.formats.facts import VERDICT, Fact
from dagviz.formats.work_file import read_work
from dagviz.projects import review
from dagviz.projects.edits import EditedScores, edits_of
from dagviz.projects.files import NewFile, load
from dagviz.projects.names import names_of
from dagviz.projects.project import OWNER, projects_of
from dagviz.projects.reading import read_slot
from dagviz.projects.store import Store
from dagviz.projects.work_files import open_work
from dagviz.server.project_links import best_match, lacking
from dagviz.server.workspace import browser_of
from dagviz.story.trace import Case
from dagviz.view import links
from tests.helpers import ROOT, entries

STORED = ROOT / "tests/stored"


@pytest.mark.parametrize(
    "form", ["0.1.table.tsv", "0.1.cafa.tsv", "0.1.wide.tsv", "0.3.submission.tsv", "0.4.table.csv"]
)
def test_exported_tables(form):
    scores = dagviz.read_scores(STORED / form, dagviz.read_ontology(STORED / "dag.tsv"))
    expected = {"=p": (1, 0.5, 0.5), "#q": (1, 0.1, 0.1)}
    assert entries(scores) == {
        (target, term): x for target in expected for term, x in zip("rab", expected[target], strict=True)
    }


def test_a_seed_gives_the_exercise_that_was_handed_out():
    trace = exercise(7, "iso-tpr")
    assert dict(zip(trace.case.ids, trace.flat, strict=True)) == {
        "root": 0.9,
        "A": 0.5,
        "B": 0.3,
        "C": 0.8,
        "D": 0.6,
        "E": 0.9,
    }
    edges = {" ".join(edge) for edge in trace.case.ontology.to_networkx().edges}
    assert edges == {"root A", "root C", "A B", "A C", "B E", "C D", "C E"}


def test_a_work_file():
    on_example, own = read_work(STORED / "0.2.work.json")
    verdicts, submission = on_example.verdicts + own.verdicts, own.submission
    assert [each.verdict for each in verdicts] == ["accepted", "rejected", "accepted", "rejected", "undecided"]
    swapped = verdicts[2]
    assert (swapped.call, swapped.term, swapped.comment, swapped.score) == ("GO:0003677", "GO:0003676", '=é "so"', 0.75)
    assert (swapped.method, swapped.release, submission.taxon) == ("iso-tpr,weight=0.7", "2026-06-15", "9606")


@pytest.mark.parametrize("name", ["0.2.verdicts.tsv", "0.2.gaf", "0.4.verdicts.tsv"])
def test_exported_verdicts(new_go, name):
    known = dagviz.read_annotations(STORED / name, new_go)
    assert set(entries(known)) == {("P1", term) for term in ("GO:0003676", "GO:0005488", "GO:0003674")}


BROWSER = browser_of("0" * 32)


@pytest.fixture(params=["0.3.store", "0.3.work.json", "0.4.store", "0.4.work.json"])
def opened(request, tmp_path):
    """A store with the project that all of these hold."""
    if request.param.endswith("store"):
        return Store(shutil.copytree(STORED / request.param, tmp_path / "copy")).open()
    store = Store(None).open()
    open_work(store, BROWSER, read_work(STORED / request.param), request.param)
    return store


def test_a_project(opened):
    (project,) = projects_of(opened, OWNER)
    assert (opened.damage, project.title, project.gaf.taxon) == (None, "Week one", "9606")
    assert (links.read(*links.split(project.place))[0].target, links.read(*links.split(project.place))[0].cutoff) == (
        "query",
        0.3,
    )
    flat = read_slot(opened, project, "scores", read_slot(opened, project, "ontology"))
    assert entries(flat) == {("query", "a"): 0.25, ("query", "b"): 0.75}
    assert set(entries(read_slot(opened, project, "truth", flat))) == {("query", "r"), ("query", "a")}
    assert edits_of(opened, EditedScores.of(project, Case.of(flat, 0))) == {"a": 0.5}
    (swapped,) = review.verdicts_of(opened, project)
    assert (swapped.call, swapped.term, swapped.verdict, swapped.comment) == ("b", "a", "accepted", '=é "so"')
    again = NewFile("again.csv", b"target,term,svm,forest\nquery,a,0.1,0.25\nquery,b,0.2,0.75\n")
    assert load(opened, OWNER, None, "scores", [again]).id == project.id


@pytest.mark.parametrize("opened", ["0.3.store"], indirect=True)
def test_a_stores_history(opened):
    (project,) = projects_of(opened, BROWSER)
    review.undo_or_redo(opened, project, "rejected", undoing=False)
    assert [each.verdict for each in review.verdicts_of(opened, project)] == ["rejected"]
    for step in ("rejected", "comment", "swap"):
        review.undo_or_redo(opened, project, step, undoing=True)
    assert review.verdicts_of(opened, project) == []


def test_verdicts_keep_their_times(opened):
    (work,) = read_work(STORED / "0.3.work.json")
    older = replace(work.verdicts[0], verdict="rejected", comment="older")
    times = dict.fromkeys(work.times, "2026-11-30T10:00:00.000+00:00")
    ((_, (taken, _), *_),) = open_work(opened, OWNER, [work._replace(verdicts=[older], times=times)], "older.json")
    assert taken == []


@pytest.mark.parametrize("opened", ["0.4.store", "0.4.work.json"], indirect=True)
def test_what_was_undone_or_corrected_keeps_its_time(opened):
    (work,) = read_work(STORED / "0.3.work.json")
    work.slots["scores"].options["rescale"] = "max"
    undone = Fact(VERDICT, "", "query", "a"), "2026-12-02T10:00:00.000+00:00"
    verdicts = [*work.verdicts, replace(work.verdicts[0], call="a", comment="")]
    work = work._replace(verdicts=verdicts, times=dict([*work.times.items(), undone]))
    ((_, (taken, kept), *_),) = open_work(opened, OWNER, [work], "older.json")
    assert (taken, [each.own for each in kept]) == ([], [None, "PMID:2", None])


def test_a_link_to_a_project(opened):
    view, notices = links.read(*links.split((STORED / "0.3.link.txt").read_text().strip()))
    project = best_match(view.files, projects_of(opened, OWNER))
    flat = read_slot(opened, project, "scores", read_slot(opened, project, "ontology"))
    assert (lacking(view.files, project), notices, view.target, dict(view.edits)) == ([], [], "query", {"a": 0.5})
    assert view.checksum == EditedScores.of(project, Case.of(flat, 0)).checksum


def test_a_work_file_with_named_predictors_and_results():
    store = Store(None).open()
    ((project, *_),) = open_work(store, BROWSER, read_work(STORED / "0.3.names.work.json"), "work.json")
    assert list(names_of(project.slots, "flat.tsv").values()) == ["SVM", "forest, C=10", "blend"]
    flat = read_slot(store, project, "scores", read_slot(store, project, "ontology"))
    others = [
        entries(each) for role in ("predictors", "results") for each in read_slot(store, project, role, flat).values()
    ]
    assert others == [{("p", "b"): 0.5}, {("p", "a"): 0.125, ("p", "b"): 0.375}]


def test_a_work_file_with_gaf_details_for_one_target_and_one_term():
    given = read_work(STORED / "0.3.gaf.work.json")[0].submission
    assert (given.evidence, given.process_relation) == ("RCA", "involved_in")
    assert (given.own("TP53"), given.own("TP53", "GO:0003677")) == ({"id": "P04637-2"}, {"reference": "PMID:2"})


@pytest.mark.parametrize("name", ["0.3.gaf", "0.4.gaf"])
def test_a_gaf_with_an_isoform(new_go, name):
    known = dagviz.read_annotations(STORED / name, new_go)
    assert (known.synonyms, ("P04637", "GO:0003677") in entries(known)) == ({"TP53": "P04637"}, True)


def test_a_project_whose_file_would_now_be_asked_about_keeps_its_target():
    store = Store(None).open()
    ((project, *_),) = open_work(store, BROWSER, read_work(STORED / "0.3.one-target.work.json"), "work.json")
    ontology = read_slot(store, project, "ontology")
    assert entries(read_slot(store, project, "scores", ontology)) == {("models", "a"): 0.25, ("models", "b"): 0.75}
    assert [(each.target, each.term) for each in review.verdicts_of(store, project)] == [("models", "b")]
    new = load(store, BROWSER, project, "scores", [NewFile("new.csv", b"model,term,score\nrat,a,0.5\nfly,b,1\n")])
    with pytest.raises(dagviz.DagvizError, match="does not say which column is the target"):
        read_slot(store, new, "scores", ontology)
