"""Projects whose files release 0.3 guessed at. It made the store and the work file, and gave the values below."""

import shutil

import pytest

from dagviz import DagvizError
from dagviz.formats.work_file import read_work, work_text
from dagviz.projects import files, review
from dagviz.projects.project import OWNER, current, projects_of
from dagviz.projects.reading import read_slot
from dagviz.projects.store import Store
from dagviz.projects.work_files import open_work, work_of
from tests.helpers import ROOT, edges, entries, file
from tests.projects.helpers import load

STORED = ROOT / "tests/stored"
CHAIN = "r>a a>b"


def scored(target):
    return {(target, "a"): 0.25, (target, "b"): 0.75}


# The edges, the scores, and the options that are recorded.
PROJECTS = {
    "child first": ("b>a c>a d>a", scored("p1"), {"direction": "parent-child"}),
    "header as an edge": ("Node>Under b>a c>a d>e f>e", scored("p2"), {"header": False, "direction": "parent-child"}),
    "header": (CHAIN, scored("p3"), {"header": True}),
    "repeated name": ("r>a r>b a>r/a/x b>r/b/x", scored("p4"), {"repeats": "apart"}),
    "unclear cells": ("a>b", scored("p5"), {"form": "edges"}),
    "two models": (CHAIN, scored("p"), {"duplicates": "max"}),
    "two methods": (CHAIN, scored("p"), {"duplicates": "max"}),
    "placeholder": (CHAIN, scored("query_prot"), {"duplicates": "max"}),
    "distances": (None, {("p", "1.1.1.1"): 0.25, ("p", "2.7.1.1"): 0.75}, {"form": "long"}),
    "sheets": (CHAIN, scored("p"), {"sheet": "MF"}),
    "no-break space": (CHAIN, scored("my\xa0p"), {"verbatim": True}),
    "code page": (CHAIN, scored("ùèò"), {}),
    "unknown terms": (CHAIN, {("p", "b"): 0.75}, {"unknown": "skip"}),
    "row numbers": (CHAIN, {("1", "a"): 0.25, ("2", "b"): 0.75}, {"target_column": "1"}),
    "another column": (CHAIN, scored("Sign"), {"target_column": "5"}),
}


@pytest.fixture
def store(tmp_path):
    return Store(shutil.copytree(STORED / "0.3.guessed.store", tmp_path / "copy")).open()


def scores_of(store, project):
    return read_slot(
        store, project, "scores", read_slot(store, project, "ontology") if "ontology" in project.slots else None
    )


@pytest.mark.parametrize("name", PROJECTS)
def test_a_project_keeps_its_reading_as_options(store, name):
    (before,) = (each for each in projects_of(store, OWNER) if each.name == name)
    links, scores, options = PROJECTS[name]
    for _ in range(2):  # as it was saved, and then by its options
        flat = scores_of(store, current(store, before))
        assert entries(flat) == scores
        assert not links or edges(flat.ontology) == {tuple(edge.split(">")) for edge in links.split()}
    after = current(store, before)
    assert {key: value for slot in after.slots.values() for key, value in slot.options.items()} == options
    assert (after.readable, after.used) == (after.slots, before.used)
    assert [(each.target, each.term) in scores for each in review.verdicts_of(store, after)] == [True]


@pytest.mark.parametrize("name", ["0.3.guessed.work.json", "0.4.options.work.json"])
def test_each_file_of_a_work_file_keeps_its_own_reading(name):
    works = read_work(STORED / name)
    for _ in range(2):  # and so does the work file that is written of it
        ((project, *_),) = open_work(store := Store(None).open(), "mine", works, name)
        flat = scores_of(store, project)
        assert entries(flat) == scored("p")
        assert set(entries(read_slot(store, project, "truth", flat))) == {("p", "r"), ("p", "a")}
        others = read_slot(store, project, "predictors", flat).values()
        assert list(map(entries, others)) == [{("p", "a"): 0.5}, {("p", "b"): 0.125}]
        works = read_work(file(b"".join(work_text(work_of(store, project)))))
        assert works[0].slots["predictors"].options == {"x.csv: score_column": "knn"}


def test_a_new_file_is_asked_about_and_the_answer_holds_for_it_alone():
    project = load(store := Store(None).open(), None, "scores", "a.csv", "p,GO:0003824,0.5\n")
    project = load(store, project, "predictors", "b.csv", "target,term,score\np,GO:0003824,0.25\n")
    project = load(store, project, "predictors", "c.csv", "target,term,svm,net\np,GO:0003824,0.1,0.75\n", adding=True)
    with pytest.raises(DagvizError, match="which column is the score") as question:
        read_slot(store, project, "predictors", flat := scores_of(store, project))
    files.set_options(store, project, "predictors", question.value.fixes[1].options)
    others = read_slot(store, current(store, project), "predictors", flat).values()
    assert [each.values.tolist() for each in others] == [[0.25], [0.75]]
