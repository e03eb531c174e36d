"""A work file holds a whole project, and of each fact in it the newer one wins."""

import itertools
import json
import os
import random
from dataclasses import replace
from datetime import datetime

import pytest

from dagviz import DagvizError
from dagviz.formats.facts import DETAIL, Fact
from dagviz.formats.work_file import read_work
from dagviz.projects import edits, files, merging, review
from dagviz.projects.project import current, set_gaf_detail, update
from dagviz.projects.reading import MissingFile, read_slot
from dagviz.projects.work_files import open_work
from tests.helpers import ROOT, entries, file, verdict
from tests.projects.helpers import exported, judged, load, send, turn

STORED = ROOT / "tests/stored"


@pytest.fixture(autouse=True)
def ticking_clock(monkeypatch):
    """Each change gets a later time than the last, however quick the machine is."""
    seconds = itertools.count(1_900_000_000)

    class Clock(datetime):
        @classmethod
        def now(cls, zone):
            return datetime.fromtimestamp(next(seconds), zone)

    monkeypatch.setattr("dagviz.model.verdicts.datetime", Clock)


def decide(store, project, call, decision="accepted"):
    review.decide(store, project, os.urandom(4).hex(), verdict(call, decision))


def comment(store, project, call, text, was=""):
    review.comment(store, project, os.urandom(4).hex(), verdict(call, comment=text), was)


def listed(differences):
    return [(each.fact.name or each.fact.term, each.own, each.theirs) for each in differences]


@pytest.fixture
def theirs(store, project):
    """A colleague's copy of a project that has one verdict and a taxon."""
    decide(store, project, "a")
    set_gaf_detail(store, project, "taxon", "9606")
    return send(store, project, "theirs").project


def test_a_work_file_carries_a_whole_project_to_another_browser(store, project):
    large = "P1 GO:0003677\n" * 200_000
    load(store, project, "truth", "large", large)
    files.set_options(store, project, "scores", {"rescale": "max"})
    set_gaf_detail(store, update(store, project, name="Week one"), "taxon", "9606")
    decide(store, project, "a")
    comment(store, project, "a", "so")
    edits.edit(store, edits.EditedScores(project, "P1", "sum"), "GO:0003677", 0.1)
    theirs, again = send(store, project, "theirs").project, send(store, project, "theirs")
    assert (theirs.title, theirs.gaf.taxon, judged(store, theirs)) == ("Week one", "9606", {"a": "a so"})
    assert edits.all_edits(store, theirs) == [("P1", "sum", False, {"GO:0003677": 0.1})]
    assert entries(read_slot(store, theirs, "scores")) == {("P1", "GO:0003677"): 1}
    assert (again.project.id, again.merged, again.added) == (theirs.id, ([], []), [])
    assert large.encode() in exported(store, theirs)[0].contents.values()


def test_a_file_that_an_older_work_file_left_out_is_asked_for_and_not_called_damaged(store, project):
    (work,) = exported(store, project)
    ((theirs, *_),) = open_work(store, "theirs", [work._replace(contents={})], "work.json")
    with pytest.raises(MissingFile, match=r"came without flat\.tsv"):  # although the first browser has that content
        read_slot(store, theirs, "scores")
    load(store, theirs, "scores", "flat.tsv", "P1 GO:0003677 0.75\n", browser="theirs")
    assert entries(read_slot(store, theirs, "scores")) == {("P1", "GO:0003677"): 0.75}


def test_corrected_details_and_options_arrive_and_an_older_file_does_not_take_them_back(store, project, theirs):
    old = exported(store, project)
    set_gaf_detail(store, theirs, "taxon", "10090")
    set_gaf_detail(store, theirs, "reference", "PMID:2", "P1", "a")
    files.set_options(store, theirs, "scores", {"score_column": "3"})
    set_gaf_detail(store, project, "evidence", "ISM")
    taken, kept = send(store, theirs, "mine").merged
    assert listed(taken) == [("taxon", "9606", "10090"), ("reference", None, "PMID:2"), ("score_column", None, "3")]
    assert (kept, listed(open_work(store, "mine", old, "old.json")[0].merged.kept)) == (
        [],
        [("taxon", "10090", "9606")],
    )
    now = current(store, project)
    assert (now.gaf.taxon, now.gaf.evidence, now.gaf.own("P1", "a")) == ("10090", "ISM", {"reference": "PMID:2"})
    assert now.slots["scores"].options == {"score_column": "3"}


def test_what_was_cleared_is_cleared_on_the_other_side_too(store, project, theirs):
    files.set_options(store, theirs, "scores", {"rescale": "max"})
    comment(store, theirs, "a", "first")
    send(store, theirs, "mine")
    files.set_options(store, theirs, "scores", {"rescale": None})
    set_gaf_detail(store, theirs, "taxon", "")
    comment(store, theirs, "a", "", "first")
    decide(store, theirs, "a", "undecided")
    now = send(store, theirs, "mine").project
    assert (judged(store, now), now.gaf.taxon, now.slots["scores"].options) == ({}, "", {})


@pytest.mark.parametrize("before", [{}, {"b": "r"}])
def test_an_undone_verdict_does_not_come_back_and_is_undone_on_the_other_side(store, project, before):
    for _ in before:
        decide(store, project, "b", "rejected")
    decide(store, project, "b")
    theirs = send(store, project, "theirs").project
    turn(store, project)
    assert judged(store, send(store, theirs, "mine").project) == before
    assert judged(store, send(store, project, "theirs").project) == before


def test_a_slip_that_is_undone_does_not_beat_a_colleagues_work(store, project, theirs):
    decide(store, project, "a", "unsure")
    decide(store, project, "b")
    for call in "ab":
        decide(store, theirs, call, "rejected")
        turn(store, theirs)
    assert judged(store, send(store, theirs, "mine").project) == {"a": "u", "b": "a"}
    assert judged(store, send(store, project, "theirs").project) == {"a": "u", "b": "a"}


@pytest.mark.parametrize("sent_between", [False, True])
def test_undo_and_redo_leave_a_colleagues_correction_and_bring_back_the_rest(store, project, theirs, sent_between):
    decide(store, project, "b")
    send(store, project, "theirs")
    decide(store, theirs, "a", "rejected")
    assert [turn(store, project) for _ in range(2)][-1] == {}
    if sent_between:
        assert judged(store, send(store, project, "theirs").project) == {"a": "r"}
    assert [turn(store, project, undoing=False) for _ in range(2)][-1] == {"a": "a", "b": "a"}
    assert judged(store, send(store, project, "theirs").project) == {"a": "r", "b": "a"}
    assert judged(store, send(store, theirs, "mine").project) == {"a": "r", "b": "a"}


def test_a_verdict_and_a_comment_on_one_call_are_separate_facts(store, project, theirs):
    decide(store, project, "b", "rejected")
    comment(store, theirs, "b", "why?")
    comment(store, project, "a", "first")
    decide(store, theirs, "a", "unsure")
    comment(store, theirs, "c", "only words")
    taken = send(store, theirs, "mine").merged.taken
    send(store, project, "theirs")
    assert judged(store, project) == judged(store, theirs) == {"a": "u first", "b": "r why?", "c": "u only words"}
    assert review.counted(each.fact for each in taken) == "1 verdict and 2 comments"


def test_the_projects_newer_verdict_stays_until_the_files_is_asked_for(store, project, theirs):
    decide(store, theirs, "a", "unsure")
    decide(store, project, "a", "rejected")
    kept = send(store, theirs, "mine").merged.kept
    assert listed(kept) == [("a", ("rejected", "a"), ("unsure", "a"))]
    merging.take(store, project, kept, "")
    assert (judged(store, project), turn(store, project)) == ({"a": "u"}, {"a": "r"})
    decide(store, project, "a")
    with pytest.raises(DagvizError, match="has changed since"):
        merging.take(store, project, kept, "")


def test_undoing_a_work_file_clears_nothing_for_its_sender_and_it_can_be_opened_again(store, project, theirs):
    decide(store, theirs, "a", "rejected")
    decide(store, theirs, "b")
    send(store, theirs, "mine")
    assert turn(store, project) == {"a": "a"}
    assert judged(store, send(store, project, "theirs").project) == {"a": "r", "b": "a"}
    assert judged(store, send(store, theirs, "mine").project) == {"a": "r", "b": "a"}


@pytest.mark.parametrize("store", ["in memory"], indirect=True)
@pytest.mark.parametrize("seed", range(10))
def test_after_any_work_on_both_sides_one_exchange_makes_them_agree(store, project, theirs, seed):
    dice, sides = random.Random(seed), [(project, "theirs"), (theirs, "mine")]
    for _ in range(60):
        (side, other), call, action = dice.choice(sides), dice.choice("ab"), dice.choice("ddcuurs")
        if action == "d":
            decide(store, side, call, dice.choice(["accepted", "rejected", "undecided"]))
        elif action == "c":
            comment(store, side, call, dice.choice(["", "x", "y"]), judged(store, side).get(call, "")[2:])
        elif action == "s":
            send(store, side, other)
        elif review.next_steps(store, side, review.DONE if action == "u" else review.UNDONE, 1):
            turn(store, side, undoing=action == "u")
    for side, other in sides:
        send(store, side, other)
    assert judged(store, project) == judged(store, theirs)


def test_a_change_is_newer_than_what_it_replaces_even_if_the_other_clock_is_ahead(store, project, theirs):
    (work,) = exported(store, theirs)
    ahead = [work._replace(times={Fact(DETAIL, "taxon"): "2100-01-01T00:00:00.000+00:00"})]
    open_work(store, "mine", ahead, "work.json")
    set_gaf_detail(store, project, "taxon", "7955")
    assert open_work(store, "mine", ahead, "work.json")[0].project.gaf.taxon == "7955"


@pytest.mark.parametrize(("slot", "text"), [("ontology", "r GO:0003677\n"), ("truth", "P1 GO:0005634\n")])
def test_a_work_file_with_other_files_opens_as_a_project_of_its_own(store, project, slot, text):
    project = load(store, project, "truth", "known", "P1 GO:0003677\n")
    theirs = load(store, send(store, project, "theirs").project, slot, "other", text, browser="theirs")
    opened = send(store, theirs, "mine").project
    assert (opened.id != project.id, opened.slots, current(store, project).slots) == (True, theirs.slots, project.slots)


def test_predictors_that_each_side_has_added_are_both_kept(store, project, theirs):
    load(store, project, "predictors", "svm", "P1 GO:0003677 0.1\n")
    load(store, theirs, "predictors", "forest", "P1 GO:0003677 0.2\n", browser="theirs")
    opened = send(store, theirs, "mine")
    assert (opened.project.file_names, opened.added) == (["flat.tsv", "svm", "forest"], ["forest"])


def test_version_2_has_no_times_for_details_so_the_user_is_asked_and_its_comment_erases_no_verdict(store):
    ((project, *_),) = open_work(store, "mine", read_work(STORED / "0.3.work.json"), "work.json")
    later = json.loads((STORED / "0.3.work.json").read_text())
    later["gaf"]["taxon"] = "10090"
    later["verdicts"][0] |= {"verdict": "undecided", "comment": "later", "time": "2026-12-02T10:00:00Z"}
    (opened,) = open_work(store, "mine", read_work(file(json.dumps(later))), "later.json")
    assert (judged(store, project), listed(opened.merged.kept)) == ({"b": "a later"}, [("taxon", "9606", "10090")])


@pytest.mark.parametrize("scores_first", [True, False])
def test_a_work_file_of_version_1_opens_whole(store, scores_first):
    works, scores = read_work(STORED / "0.2.work.json"), ("scores", "flat.tsv", "P1 GO:0003677 0.75\n")
    open_project = load(store, None, *scores) if scores_first else None
    (small, *_), (own, *_) = open_work(store, "mine", works, "work.json", open_project)
    assert load(store, own, *scores).id == own.id
    for project, work in zip((small, own), works, strict=True):
        assert review.verdicts_of(store, project) == [each for each in work.verdicts if each.says_something]
        assert exported(store, project)[0].times == work.times  # which has the cleared verdict
    assert (small.example, own.gaf, len(files.listed_projects(store, "mine"))) == ("small", works[1].submission, 2)


def test_version_1_verdicts_on_two_files_are_kept_apart_and_never_go_to_other_scores(store, project):
    given = [vars(replace(verdict(call, target="query"), source=f"{call}.tsv")) for call in "ab"]
    works = read_work(file(json.dumps({"format": "dagviz work file", "version": 1, "verdicts": given})))
    opened = [each.project for each in open_work(store, "mine", works, "work.json", project)]
    assert [(each.title, judged(store, each)) for each in opened] == [("a.tsv", {"a": "a"}), ("b.tsv", {"b": "a"})]
    other = load(store, opened[0], "scores", "c.tsv", "query a 1\n")
    assert judged(store, project) == judged(store, other) == {}
    assert len(review.on_offer(store, other, {"query"}, set("ab"))) == 2
