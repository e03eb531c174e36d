"""Verdicts, undo and redo, copying between projects, and work files."""

from dataclasses import replace

import pytest

from dagviz import DagvizError
from dagviz.formats.output.gaf_details import Submission
from dagviz.formats.work_file import Work, read_work
from dagviz.projects import edits, files, review, work_files
from dagviz.projects.project import current, example_project, update
from dagviz.projects.reading import MissingFile, read_slot
from tests.helpers import ROOT, entries, file, verdict
from tests.projects.helpers import judged, load


def turn(store, project, undoing=True):
    (step,) = review.next_steps(store, project, review.DONE if undoing else review.UNDONE, 1)
    review.turn(store, project, step.id, undoing)
    return judged(store, project)


def test_a_comment_and_a_verdict_leave_each_other_alone(store, project):
    review.comment(store, project, "1", verdict(comment="first"), "")
    assert review.verdicts_of(store, project) == [verdict(verdict="undecided", comment="first")]
    review.decide(store, project, "2", verdict(day=2))
    later = verdict(verdict="undecided", day=3, comment="second", method="max", score=0.9)
    review.comment(store, project, "3", later, "first")
    assert review.verdicts_of(store, project, "P1") == [verdict(day=3, comment="second")]
    assert (review.verdicts_of(store, project, "P2"), review.progress_of(store, project)) == ([], (1, 1, 1))


def test_no_comment_is_lost_to_another_tab_or_a_file(store, project):
    typed = (("a", ""), ("a b", "a"), ("a c", "a"))
    assert [review.comment(store, project, x, verdict(comment=x), was) for x, was in typed] == [False, False, True]
    review.bring_in(store, project, [verdict(day=9, comment="d")], "")
    assert judged(store, project) == {"GO:0003677": "a d / a c / a b"}


def test_undo_and_redo_go_through_verdicts_swaps_and_comments(store, project):
    review.decide(store, project, "1", verdict("a", "rejected"))
    review.comment(store, project, "2", verdict("a", comment="why"), "")
    review.decide(store, project, "3", verdict("parent", call="a", day=2))
    assert [turn(store, project) for _ in range(3)] == [{"a": "r why"}, {"a": "r"}, {}]
    assert [turn(store, project, undoing=False) for _ in range(3)] == [{"a": "r"}, {"a": "r why"}, {"a": "a why"}]
    assert review.verdicts_of(store, project) == [verdict("parent", call="a", day=2, comment="why")]
    turn(store, project)
    review.decide(store, project, "4", verdict("b"))
    assert review.next_steps(store, project, review.UNDONE, 1) == []


def test_messages_that_are_sent_again_count_once(store, project):
    for _ in range(2):
        review.decide(store, project, "1", verdict("a"))
        review.decide(store, project, "2", verdict("b"))
        review.turn(store, project, "2", undoing=True)
        review.decide(store, project, "3", verdict("c"))
    assert (judged(store, project), turn(store, project)) == ({"a": "a", "c": "a"}, {"a": "a"})


def test_undo_never_takes_back_another_tabs_change_unseen(store, project):
    review.decide(store, project, "this tab", verdict("a"))
    review.decide(store, project, "other tab", verdict("a", "rejected"))
    with pytest.raises(DagvizError, match="another tab"):
        review.turn(store, project, "this tab", undoing=True)
    assert judged(store, project) == {"a": "r"}


def test_the_history_is_bounded(store, project, monkeypatch):
    monkeypatch.setattr(review, "STEPS_KEPT", 2)
    for call in "abc":
        review.decide(store, project, call, verdict(call))
    assert [step.id for step in review.next_steps(store, project, review.DONE, 9)] == ["c", "b"]


def test_verdicts_are_offered_and_copied_only_when_asked(store, project):
    for each in (verdict("a"), verdict("b"), verdict("not in the ontology"), verdict("a", target="P9")):
        review.decide(store, project, each.target + each.call, each)
    review.decide(store, example_project(store, "mine", "small"), "a try", verdict("c"))
    new = update(store, load(store, project, "scores", "new", "P1 a 1\n"), created="2100")
    review.decide(store, new, "own", verdict("b", "rejected"))
    ((source, offered),) = review.on_offer(store, new, {"P1"}, set("abc"))
    assert (source.id, offered, judged(store, new)) == (project.id, [verdict("a")], {"b": "r"})
    review.answer_offer(store, new, [source], offered)
    assert (judged(store, new), turn(store, new)) == ({"a": "a", "b": "r"}, {"b": "r"})
    assert review.on_offer(store, current(store, new), {"P1"}, set("abc")) == []


def test_a_work_file_never_overwrites_a_newer_verdict(store, project):
    for each in (verdict("a", day=5), verdict("b", day=5), verdict("c", day=5), verdict("d", "undecided", 5)):
        review.decide(store, project, each.call, each)
    brought = [verdict("a", day=2), verdict("b", "rejected", 2), verdict("c", "unsure", 9), verdict("d"), verdict("e")]
    merged = review.bring_in(store, project, brought, "")
    assert ["".join(each.call for each in kind) for kind in merged] == ["e", "a", "c", "bd"]
    assert judged(store, project) == {"a": "a", "b": "a", "c": "u", "e": "a"}
    review.overrule(store, project, merged.older, "")
    assert judged(store, project) == {"a": "a", "b": "r", "c": "u", "d": "a", "e": "a"}


@pytest.mark.parametrize("is_small", [True, False])
def test_a_work_file_carries_a_whole_project_to_another_browser(store, project, monkeypatch, is_small):
    monkeypatch.setattr(work_files, "INCLUDED", 1000 if is_small else 10)
    files.set_options(store, project, "scores", {"rescale": "max"})
    update(store, project, name="Week one", gaf=Submission(taxon="9606"))
    review.decide(store, project, "1", verdict(comment="so"))
    edits.edit(store, edits.EditedScores(project, "P1", "sum"), "GO:0003677", 0.1)
    work = read_work(file(work_files.work_file(store, project)))
    for _ in range(2):
        ((theirs, _),) = work_files.open_work(store, "theirs", work, "work.json")
    assert (theirs.title, theirs.gaf.taxon, judged(store, theirs)) == ("Week one", "9606", {"GO:0003677": "a so"})
    assert edits.all_edits(store, theirs) == [("P1", "sum", False, {"GO:0003677": 0.1})]
    if not is_small:
        with pytest.raises(MissingFile):  # although the store has that content, for the first browser
            read_slot(store, theirs, "scores")
        load(store, theirs, "scores", "flat.tsv", "P1 GO:0003677 0.75\n", browser="theirs")
    assert entries(read_slot(store, theirs, "scores")) == {("P1", "GO:0003677"): 1}
    assert len(files.listed_projects(store, "theirs")) == 1


@pytest.mark.parametrize("scores_first", [True, False])
def test_a_work_file_of_version_1_opens_whole(store, scores_first):
    work, scores = read_work(ROOT / "tests/stored/0.2.work.json"), ("scores", "flat.tsv", "P1 GO:0003677 0.75\n")
    open_project = load(store, None, *scores) if scores_first else None
    (small, _), (own, _) = work_files.open_work(store, "mine", work, "work.json", open_project)
    assert load(store, own, *scores).id == own.id
    assert [*(review.verdicts_of(store, each, cleared=True) for each in (small, own))] == [
        work.verdicts[:2],
        work.verdicts[2:],
    ]
    assert (small.example, own.gaf, len(files.listed_projects(store, "mine"))) == ("small", work.submission, 2)


def test_version_1_verdicts_on_two_files_are_kept_apart_and_never_go_to_other_scores(store, project):
    given = [replace(verdict(call, target="query"), source=f"{call}.tsv") for call in "ab"]
    opened = work_files.open_work(store, "mine", Work(given, Submission()), "work.json", project)
    assert [(each.title, judged(store, each)) for each, _ in opened] == [("a.tsv", {"a": "a"}), ("b.tsv", {"b": "a"})]
    other = load(store, opened[0].project, "scores", "c.tsv", "query a 1\n")
    assert judged(store, project) == judged(store, other) == {}
    assert len(review.on_offer(store, other, {"query"}, set("ab"))) == 2
