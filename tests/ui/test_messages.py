"""A tab's state, as links and the browser's messages change it."""

from dataclasses import asdict, replace

import pytest

from dagviz.methods.variant import Variant
from dagviz.projects import edits, review
from dagviz.projects.folder import StoreError
from dagviz.ui.state import messages
from dagviz.ui.state.open_case import open_case_of
from dagviz.ui.state.projects import dataset_of
from dagviz.ui.state.scenes import case_stage
from dagviz.ui.state.tab import Tab
from dagviz.view import links
from dagviz.view.view import View
from tests.helpers import verdict


def say(tab, *said):
    first, rest = messages.unacknowledged(tab, [{**message, "number": k} for k, message in enumerate(said, 1)])
    for message in first + rest:
        messages.apply(tab, message)


@pytest.fixture
def tab():
    tab = Tab(None)
    subject = open_case_of(tab, dataset_of(tab))

    def edit(term, score):
        edits.edit(tab.store, subject.edited, term, score)

    tab.offers.stages.put("small", replace(case_stage(tab, subject), edit=edit))
    return tab


@pytest.mark.parametrize(
    "link",
    [
        "./?data=human&target=a%26b&aspect=bp&method=tpr&weight=0.7&cutoff=0.3&view=map&show=x&show=y&edit=a%3Db%3D0.5",
        "./compare?data=own&variant=htd&variant=tpr%2Cweight%3D0.7&missing=zero&size=12&by_term=1",
        "./overview?data=small&method=iso",
        "./learn?lesson=practice&method=htd&seed=7",
        "./overview?data=human&method=tpr&cutoff=0.7&rank=lost",
        "./calls?data=human&target=TP53&method=htd&cutoff=0.8&cell=GO%3A0032502",
        "./compare?data=human&aspect=mf&variant=htd&variant=tpr&tab=better&baseline=flat",
        "./data",
        "./data?project=0a1b&file=a+b.tsv~01234567&file=o.obo~89abcdef",
        "./?data=own&project=0a1b&file=a.tsv~01234567&target=p&method=tpr&edit=a%3D0.5&checksum=2c3d",
    ],
)
def test_a_link_is_written_as_it_was_read(link):
    view = View(data="phenotypes", target="DMD", size=99, variant=Variant("max"), term="HP:1", quiz=True)
    assert links.follow(view, *links.parse(link), View()) == []
    assert links.link_to(view) == link


def test_a_message_that_is_sent_again_counts_once(tab):
    pressed = []
    tab.actions.put("key", lambda: pressed.append(1))
    say(tab, {"press": "key"})
    say(tab, {"press": "key"}, {"press": "key"})
    assert pressed == [1, 1]


def test_a_click_on_a_picture_that_is_gone_is_dropped_but_its_edit_is_kept(tab):
    said = [{"select": "EX:06"}, {"expand": "EX:01"}, {"edit": "EX:02", "score": 0.7}]
    say(tab, {"go": "learn"}, *({**message, "stage": "small"} for message in said), {"select": "x", "stage": "unknown"})
    assert (tab.view.page, tab.view.term, tab.view.terms, tab.edits) == ("learn", None, (), {"EX:02": 0.7})


def test_an_edit_that_cannot_be_placed_is_not_dropped_in_silence(tab):
    say(tab, {"edit": "EX:02", "score": 0.7, "stage": "of an earlier session"})
    assert (tab.edits, "The edit of EX:02" in tab.notices[0]) == ({}, True)


@pytest.mark.parametrize(
    "message",
    [{"go": "nowhere"}, {"open": 3}, {"view": []}, {"edit": "EX:02", "score": 2}, {"edit": "nope", "score": 1}, {}],
)
def test_a_message_that_makes_no_sense_changes_nothing(tab, message):
    say(tab, {**message, "stage": "small"})
    assert (tab.view.page, tab.view.view, tab.edits) == ("explore", None, {})


def test_a_verdict_goes_to_the_project_that_it_names_and_only_if_it_is_this_browsers(tab):
    small, stranger = tab.project, Tab(None)
    given = {"lasting": "one", "project": small.id, "decide": asdict(verdict())}
    say(stranger, given)
    assert (review.verdicts_of(tab.store, small), "was not kept" in stranger.notices[0]) == ([], True)
    tab.open_data("instruments")
    say(tab, given)
    assert [len(review.verdicts_of(tab.store, each)) for each in (small, tab.project)] == [1, 0]


def test_a_verdict_that_the_store_could_not_take_is_not_acknowledged(tab, monkeypatch):
    def refuse(*_):
        raise StoreError("locked")

    monkeypatch.setattr(review, "decide", refuse)
    with pytest.raises(StoreError):
        say(tab, {"shown": True}, {"lasting": "one", "project": tab.project.id, "decide": asdict(verdict())})
    assert tab.acknowledged == 1
