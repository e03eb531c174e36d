"""Verdicts, undo and redo, and copying between projects."""

import pytest

from dagviz import DagvizError
from dagviz.projects import review
from dagviz.projects.project import current, example_project, update
from tests.helpers import verdict
from tests.projects.helpers import judged, load, turn


def test_a_comment_and_a_verdict_leave_each_other_alone(store, project):
    review.comment(store, project, "1", verdict(comment="first"), "")
    assert review.verdicts_of(store, project) == [verdict(verdict="undecided", comment="first")]
    review.decide(store, project, "2", verdict(day=2))
    later = verdict(verdict="undecided", day=3, comment="second", method="max", score=0.9)
    review.comment(store, project, "3", later, "first")
    assert review.verdicts_of(store, project, "P1") == [
        verdict(day=2, comment="second")
    ]  # a GAF dates it by the verdict
    assert (review.verdicts_of(store, project, "P2"), review.progress_of(store, project)) == ([], (1, 1, 1))


def test_no_comment_is_lost_to_another_tab(store, project):
    typed = (("a", ""), ("a b", "a"), ("a c", "a"))
    assert [review.comment(store, project, x, verdict(comment=x), was) for x, was in typed] == [False, False, True]
    assert judged(store, project) == {"GO:0003677": "u a c / a b"}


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
        review.undo_or_redo(store, project, "2", undoing=True)
        review.decide(store, project, "3", verdict("c"))
    assert (judged(store, project), turn(store, project)) == ({"a": "a", "c": "a"}, {"a": "a"})


def test_undo_never_takes_back_another_tabs_change_unseen(store, project):
    review.decide(store, project, "this tab", verdict("a"))
    review.decide(store, project, "other tab", verdict("a", "rejected"))
    with pytest.raises(DagvizError, match="another tab"):
        review.undo_or_redo(store, project, "this tab", undoing=True)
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
