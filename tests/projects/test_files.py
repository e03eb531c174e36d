"""Which project a file goes to."""

import pytest

import dagviz
from dagviz.formats.work_file import Slot
from dagviz.projects import edits, files, review
from dagviz.projects.project import OWNER, current, delete, find, projects_of
from dagviz.projects.reading import MissingFile, read_slot
from dagviz.projects.work_files import open_work
from dagviz.story.trace import Case
from tests.helpers import entries, file, verdict
from tests.projects.helpers import exported, judged, load

DAG, OTHER_DAG = "r a\na b\n", "r x\nx y\n"


def test_other_scores_start_a_project_and_the_same_bytes_return_to_theirs(store, project):
    review.decide(store, project, "1", verdict())
    other = load(store, project, "scores", "flat.tsv", "P1 GO:0003677 0.5\n")
    assert (judged(store, other), len(projects_of(store, "mine"))) == ({}, 2)
    again = load(store, other, "scores", "renamed.tsv", "P1 GO:0003677 0.75\n")
    assert (again.id, again.title, judged(store, again)) == (project.id, "flat.tsv", {"GO:0003677": "a"})


def test_a_project_belongs_to_one_browser(store, project):
    theirs = load(store, None, "scores", "flat.tsv", "P1 GO:0003677 0.75\n", browser="theirs")
    assert (theirs.id != project.id, find(store, "theirs", project.id)) == (True, None)
    delete(store, project)
    store.settle_files()
    assert entries(read_slot(store, theirs, "scores")) == {("P1", "GO:0003677"): 0.75}


def test_added_files_annotations_and_options_stay_within_the_project(store, project):
    load(store, project, "scores", "more.tsv", "P2 GO:0003677 0.5\n", adding=True)
    load(store, project, "truth", "known.tsv", "P1 GO:0003677\n")
    files.set_options(store, project, "scores", {"rescale": "max"})
    (only,) = projects_of(store, "mine")
    assert (only.id, only.file_names) == (project.id, ["flat.tsv", "more.tsv", "known.tsv"])
    assert entries(read_slot(store, only, "scores"))["P1", "GO:0003677"] == 1
    assert load(store, None, "scores", "flat.tsv", "P1 GO:0003677 0.75\n").id == project.id


def test_adding_other_scores_under_the_same_name_starts_a_project(store, project):
    assert load(store, project, "scores", "flat.tsv", "P1 GO:0005634 0.9\n", adding=True).id != project.id


def test_a_new_project_keeps_the_ontology_but_not_the_annotations(store):
    first = load(store, None, "ontology", "dag", DAG, readable=False)
    first = load(store, load(store, first, "scores", "one", "query a 0.5\n"), "truth", "known", "query b\n")
    second = load(store, first, "scores", "two", "query b 0.5\n")
    assert [each.file_names for each in projects_of(store, "mine")] == [["two", "dag"], ["one", "dag", "known"]]
    assert len(read_slot(store, second, "ontology")) == 3


def test_an_ontology_that_was_loaded_ahead_of_its_scores_does_not_spoil_the_open_project(store):
    first = load(store, load(store, None, "ontology", "dag", DAG, readable=False), "scores", "one", "p a 0.5\n")
    load(store, first, "ontology", "other dag", OTHER_DAG, readable=False)
    second = load(store, first, "scores", "two", "p x 0.5\n")
    ids = [set(read_slot(store, current(store, each), "ontology").ids) for each in (first, second)]
    assert ids == [set("rab"), set("rxy")]


def test_a_file_that_was_never_read_leaves_no_project_behind(store):
    load(store, load(store, None, "scores", "bad", "nonsense", readable=False), "scores", "good", "p GO:0003677 1\n")
    assert [each.title for each in projects_of(store, "mine")] == ["good"]


@pytest.mark.parametrize("store", ["on disk"], indirect=True)
def test_a_damaged_copy_is_never_read_and_loading_the_file_again_repairs_it(store, project):
    (copy,) = (store.folder / "dagviz-uploads").iterdir()
    copy.write_text("P1 GO:0003677 0.15\n")
    with pytest.raises(MissingFile, match=r"copy of flat\.tsv is missing or damaged"):
        read_slot(store, project, "scores")
    load(store, project, "scores", "flat.tsv", "P1 GO:0003677 0.75\n")
    assert entries(read_slot(store, project, "scores")) == {("P1", "GO:0003677"): 0.75}


def edited(project, text, dag=DAG):
    return edits.EditedScores.of(project, Case.of(dagviz.read_scores(file(text), dagviz.read_ontology(file(dag))), 0))


@pytest.mark.filterwarnings("ignore:Ids that are nearly the same")
def test_edits_belong_to_the_scores_that_they_were_made_on(store, project):
    for term, score in (("a", 0.1), ("b", 0.3), ("a", None)):
        edits.edit(store, edited(project, "p a 0.5\np b 0.6\n"), term, score)
    assert edits.edits_of(store, edited(project, "p b 0.6\np a 0.5\n", "r A\nr a\na b\n")) == {"b": 0.3}
    assert edits.edits_of(store, edited(project, "p a 0.5\np b 0.7\n")) == {}
    assert edits.edits_of(store, edited(project, "q a 0.5\nq b 0.6\n")) == {}


@pytest.mark.parametrize(
    ("link", "shown", "aside"),
    [
        ({}, {"a": 0.1}, {}),
        ({"a": 0.1}, {"a": 0.1}, {}),
        ({"a": 0.1, "b": 0.2}, {"a": 0.1, "b": 0.2}, {}),
        ({"a": 0.9}, {"a": 0.9}, {"a": 0.1}),
        ({"b": 0.2}, {"b": 0.2}, {"a": 0.1}),
    ],
)
def test_a_links_edits_never_cost_ones_own(store, project, link, shown, aside):
    scores = edits.EditedScores(project, "p", "checksum")
    edits.edit(store, scores, "a", 0.1)
    edits.take_in(store, scores, link)
    assert (edits.edits_of(store, scores), edits.edits_of(store, scores, set_aside=True)) == (shown, aside)
    edits.bring_back(store, scores)
    assert edits.edits_of(store, scores)["a"] == 0.1


def test_a_second_link_does_not_displace_the_edits_that_were_set_aside(store, project):
    scores = edits.EditedScores(project, "p", "checksum")
    edits.edit(store, scores, "a", 0.1)
    edits.take_in(store, scores, {"a": 0.9})
    edits.edit(store, scores, "b", 0.2)
    edits.take_in(store, scores, {"a": 0.5})
    edits.bring_back(store, scores)
    assert edits.edits_of(store, scores) == {"a": 0.1, "b": 0.2}


def test_replacing_one_of_several_score_files_keeps_the_others(store, project):
    load(store, project, "scores", "more.tsv", "P2 GO:0003677 0.5\n", adding=True)
    replaced = load(store, project, "scores", "more.tsv", "P2 GO:0003677 0.25\n", adding=True)
    assert entries(read_slot(store, replaced, "scores")) == {("P1", "GO:0003677"): 0.75, ("P2", "GO:0003677"): 0.25}


def test_a_file_that_was_removed_is_read_when_it_is_loaded_again(store):
    both = [files.NewFile("a", b"P1 GO:0003677 0.75\n"), files.NewFile("b", b"P2 GO:0003677 0.5\n")]
    project = files.load(store, "mine", None, "scores", both)
    project = files.set_slot(store, project, "scores", Slot((both[0].stored,)))
    assert files.load(store, "mine", project, "scores", both).file_names == ["a", "b"]


def test_a_work_file_with_only_an_ontology_opens_as_a_project_of_its_own(store, project):
    draft = load(store, None, "ontology", "dag", DAG, readable=False)
    ((opened, *_),) = open_work(store, "mine", exported(store, draft), "work.json", project)
    assert (opened.id != project.id, set(read_slot(store, opened, "ontology").ids)) == (True, set("rab"))


@pytest.fixture
def reviewed(store):
    """A project with a file in every slot, and a verdict."""
    project = load(store, load(store, None, "ontology", "dag", DAG, readable=False), "scores", "one", "query a 0.5\n")
    for slot in ("truth", "thresholds", "ia", "predictors", "results"):
        project = load(store, project, slot, slot, f"the first {slot}")
    review.decide(store, project, "1", verdict("a", target="query"))
    return project


@pytest.mark.parametrize("slot", ["ontology", "truth", "thresholds", "ia", "predictors", "results"])
def test_a_file_that_would_replace_one_in_a_review_starts_a_project_which_its_scores_then_join(store, reviewed, slot):
    name, text = reviewed.slots[slot].name, "r x\nx a\n"  # which shares the term a
    new = load(store, reviewed, slot, name, text, adding=slot in ("predictors", "results"), readable=False)
    new = load(store, new, "scores", "two", "query a 0.9\n")
    old = current(store, reviewed)
    assert (old.slots, old.lacking(store.digests_of(old.id)), judged(store, old)) == (reviewed.slots, [], {"a": "a"})
    assert (new.slots.keys(), new.lacking(store.digests_of(new.id))) == ({"scores", "ontology", slot}, [])
    assert (new.slots[slot] != old.slots[slot], len(projects_of(store, "mine"))) == (True, 2)


def test_the_same_scores_on_another_ontology_do_not_take_it_into_their_review(store, reviewed):
    for _ in range(2):
        draft = load(store, reviewed, "ontology", "other", "r x\nx a\n", readable=False)
        new = load(store, draft, "scores", "one", "query a 0.5\n")
    assert (new.file_names, current(store, reviewed).slots) == (["one", "other"], reviewed.slots)
    assert len(projects_of(store, "mine")) == 2


def test_an_edit_is_work_too_and_the_bundled_ontology_is_not_replaced_either(store, project):
    edits.edit(store, edits.EditedScores(project, "P1", "checksum"), "GO:0003677", 0.1)
    assert load(store, project, "truth", "known", "P1 GO:0003677\n").id == project.id
    assert load(store, project, "ontology", "dag", DAG).id != project.id


def test_a_file_that_could_not_be_read_is_replaced_without_a_question(store, project):
    review.decide(store, project, "1", verdict())
    load(store, project, "truth", "known", "nonsense", readable=False)
    assert load(store, project, "truth", "known", "P1 GO:0003677\n").id == project.id


def test_a_guest_keeps_a_project_that_the_owner_opens_but_never_gets_the_owners_files(store, project):
    seen = load(store, None, "scores", "flat.tsv", "P1 GO:0003677 0.75\n", browser=OWNER)
    assert [each.id for each in projects_of(store, "mine")] == [seen.id]
    load(store, seen, "truth", "private", "P1 GO:0003677\n", browser=OWNER)
    assert (projects_of(store, "mine"), find(store, OWNER, seen.id).file_names) == ([], ["flat.tsv", "private"])
