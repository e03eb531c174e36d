"""The routes beside Streamlit's: who may ask, what is refused, and how much is kept."""

import asyncio
import json
import logging
from dataclasses import asdict
from typing import NamedTuple

import numpy as np
import pytest
from starlette.applications import Starlette

from dagviz.projects import review
from dagviz.projects.folder import StoreError
from dagviz.server import answers, assets, routes
from dagviz.server.parts import PartStore
from dagviz.ui.state.settings import workspaces
from dagviz.view import scenes
from dagviz.view.caches import Memo
from tests.helpers import verdict
from tests.ui.helpers import at, load, new_tab

MINE, OTHER = "a" * 32, "b" * 32
OURS = {"origin": "http://localhost:8501", "x-dagviz-origin": "http://localhost:8501"}
SCORES = b"p ab 0.49996\np b 0.25\np c 0.75\n"


class Answer(NamedTuple):
    status: int
    headers: dict
    text: str


def get(address, cookie=MINE, body=None, headers=OURS):
    path, _, query = address.partition("?")
    headers = headers | ({"cookie": f"dagviz={cookie}"} if cookie else {})
    scope = {"type": "http", "method": "GET" if body is None else "POST", "path": path, "query_string": query.encode()}
    scope |= {"headers": [(x.encode(), y.encode()) for x, y in headers.items()], "asgi": {"spec_version": "2.4"}}
    sent = []

    async def send(message):
        sent.append(message)

    async def receive():
        return {"type": "http.request", "body": json.dumps(body).encode()}

    asyncio.run(Starlette(routes=routes.routes("", workspaces()))(scope, receive, send))
    return Answer(sent[0]["status"], dict(sent[0]["headers"]), b"".join(each["body"] for each in sent[1:]).decode())


def fetched(address, **more):
    answer = get(address, **more)
    assert answer.status == 200, answer.text
    return json.loads(answer.text)


@pytest.fixture(autouse=True)
def tab(server):
    server()
    return load(new_tab(MINE), ontology=b"r ab\nab b\nab c\n", scores=SCORES)


@pytest.mark.parametrize(
    "address",
    [
        *(
            f"explore/{each}"
            for each in ("scene?", "explanation?node=1", "matches?text=a", "find?text=a", "expand?key=r")
        ),
        *(f"explore/{each}" for each in ("rows?of=All+terms&start=0&count=1", "table?of=All+terms", "targets?")),
        *(f"explore/{each}" for each in ("picture?kind=svg&colour=score&at=0", "one-target?form=cafa&check")),
        *(
            f"calls/{each}"
            for each in ("calls?", "terms?text=a", "explore?key=c", "next?", "summaries?for=p", "verdicts?", "work?")
        ),
        *(f"overview/{each}" for each in ("all-targets?form=wide", "open-row?of=Targets&key=p")),
        "data/work?of={}",
    ],
)
def test_only_the_projects_own_browser_is_answered(tab, address):
    address = f"/link/{address.format(tab.project.id)}&project={tab.project.id}&file={tab.view.files[0]}"
    assert [get(address, cookie).status for cookie in (MINE, OTHER, None)] == [200, 404, 404]


def test_a_part_is_only_for_the_browser_that_was_given_its_name():
    part = f"/part/{fetched('/link/explore/scene?data=own')['index']['names']}"
    assert [get(part, cookie).status for cookie in (MINE, OTHER, None)] == [200, 410, 410]


def test_a_browser_without_cookies_goes_by_its_tabs_name():
    alone = load(new_tab(), ontology=b"r a\n", scores=b"q a 0.5\n")
    assert fetched(f"/link/explore/scene?data=own&visitor={alone.id}", cookie=None)["index"]["title"] == "q"
    assert fetched(f"/link/explore/scene?data=own&visitor={alone.id}")["index"]["title"] == "p"


@pytest.mark.parametrize(
    ("address", "cause"),
    [
        ("explore/scene?one_step=-1", "one_step cannot be '-1'"),
        ("explore/explanation?node=10", "whole number from -1 to 9"),
        ("explore/explanation?", "node cannot be ''"),
        ("explore/matches?text=" + "x" * 501, "longer than 500"),
        ("explore/rows?of=All+terms&start=0&count=501", "whole number from 1 to 500"),
        ("explore/rows?of=Accuracy&start=0&count=1", "of cannot be 'Accuracy'"),
        ("explore/picture?kind=svg&colour=score&at=11", "step must be a whole number from 0 to 10."),
        ("overview/scene?", "no such part"),
        ("explore/nothing?", "no such part"),
        ("compare/comparison?tab=better&kind=tsv", "needs annotations"),
        ("learn/scene?lesson=sandbox&edges=a>b>a", "has a cycle"),
    ],
)
def test_a_bad_request_gets_400_and_its_cause(address, cause):
    answer = get(f"/link/{address}&data=small")
    assert (answer.status, cause in answer.text) == (400, True), answer.text


def test_a_fault_of_ours_is_logged_and_not_told_to_the_browser(monkeypatch, caplog):
    monkeypatch.setattr(scenes, "scene_of", lambda _: {}["a secret"])
    answer = get("/link/explore/scene?data=small")
    assert (answer.status, "secret" in answer.text) == (500, False)
    assert [(each.levelno, each.exc_info[0]) for each in caplog.records] == [(logging.ERROR, KeyError)]


def given(tab, **more):
    return {"lasting": "one", "project": tab.project.id, "decide": asdict(verdict("c", target="p")), **more}


def test_a_verdict_under_another_predictors_name_for_the_target_is_shown(tab):
    tab = load(tab, predictors=b"sp|p|P_HUMAN c 0.9\n")
    old = verdict("c", target="sp|p|P_HUMAN", source="predictors.txt", score=0.9, release="")
    review.decide(tab.store, tab.project, "old", old)
    answer = fetched(f"/link/calls/calls?data=own&project={tab.project.id}&target=sp|p|P_HUMAN")
    assert (answer["about"]["target"], [(x["call"], x["given"]) for x in answer["verdicts"]]) == ("p", [("c", "")])
    assert get(f"/link/calls/review?data=own&project={tab.project.id}").text.count("<h2>") == 1


def test_a_change_that_is_posted_twice_counts_once(tab):
    undo = {"project": tab.project.id, "undo": "one"}
    for message, count in ((given(tab), 1), (undo, 0), (given(tab), 0), (undo | {"undo": None, "redo": "one"}, 1)):
        message = {name: value for name, value in message.items() if value}
        assert [fetched("/save", body=message) for _ in "ab"] == [{"notice": None, "keeping": "memory"}] * 2
        assert len(review.verdicts_of(tab.store, tab.project)) == count


@pytest.mark.parametrize(
    ("cookie", "headers", "status"),
    [
        (OTHER, OURS, 400),
        (None, OURS, 404),
        (MINE, {"origin": "http://localhost:9000"}, 403),
        (MINE, OURS | {"origin": "http://localhost:9000"}, 403),
        (MINE, OURS | {"sec-fetch-site": "same-site"}, 403),
        (MINE, {}, 403),
    ],
)
def test_only_our_own_page_in_the_projects_browser_may_change_it(tab, cookie, headers, status):
    assert get("/save", cookie, given(tab), headers).status == status
    assert review.verdicts_of(tab.store, tab.project) == []


def test_a_verdict_that_the_store_could_not_take_is_to_be_sent_again(tab, monkeypatch):
    def refuse(*_):
        raise StoreError("locked")

    monkeypatch.setattr(review, "decide", refuse)
    assert get("/save", body=given(tab)).status == 503


def test_an_edit_is_kept_with_the_scores_that_it_was_made_on(tab):
    edit = fetched("/link/explore/scene?data=own")["edited"] | {"edit": "ab", "score": 1}
    wrong = [
        edit | {"score": 2},
        edit | {"score": "1"},
        edit | {"edit": "x" * 200_000},
        {"project": edit["project"]},
        [],
    ]
    assert [get("/save", body=each).status for each in (*wrong, edit, edit | {"checksum": "other"})] == [400] * 5 + [
        200
    ] * 2
    assert at(tab, "/?data=own").shown(tab.dataset()).edits == {"ab": 1}
    assert "You have edited 1 flat score" in fetched("/link/explore/scene?data=own")["index"]["caption"]


def test_another_method_names_new_steps_and_cells_and_nothing_else():
    tpr, htd = (fetched(f"/link/explore/scene?view=both&method={method}")["index"] for method in ("tpr", "htd"))
    assert [tpr[part] == htd[part] for part in ("style", "names", "map", "graph")] == [True] * 4
    assert [tpr["panels"][0][part] == htd["panels"][0][part] for part in ("steps", "cells")] == [False] * 2
    assert b"immutable" in get(f"/part/{htd['map']}").headers[b"cache-control"]


@pytest.mark.parametrize("variant", ["tpr,weight=0.3", "iso-tpr", "or"])
def test_one_step_alone_is_that_step_of_the_whole(tab, variant):
    scene = scenes.scene_of(at(tab, f"/?view=both&method={variant}").shown(tab.dataset()))
    for step, whole in enumerate(scene.frames[0]):
        alone = scene.frames_of(0, only=step)[step]
        assert (alone.boxes, alone.links, alone.step.text) == (whole.boxes, whole.links, whole.step.text)
        assert [work[:3] for work in alone.step.work] == [work[:3] for work in whole.step.work]
        assert alone.standing.gap.tolist() == whole.standing.gap.tolist()


def test_a_request_made_ahead_is_put_off_while_another_is_at_work():
    with answers._working_ahead:
        assert fetched("/link/explore/scene?data=small&ahead") is None
        assert fetched("/link/explore/scene?data=small")["index"]["title"] == "example protein"


def test_rows_are_written_sorted_and_filtered():
    def rows(query):
        answer = fetched(f"/link/explore/rows?data=own&method=htd&of=All+terms&start=0&count=9&{query}")
        return [[row[k] for k in (0, 3, 5)] for row in answer["rows"] if row[0] != "r"]

    # HTD lowers c to its parent's score, which is never rounded up to the cut-off of 0.5.
    ab, b, c = ["ab", "0.49996", "0.00000"], ["b", "0.250", "0.000"], ["c", "0.75000", "−0.25004"]
    assert (rows(""), rows("sort=flat"), rows("sort=flat&direction=descending")) == ([c, ab, b], [b, ab, c], [c, ab, b])
    assert (rows("text=B"), rows("text=(")) == ([b, ab], [])
    assert rows("sort=a+column+of+another+method") == rows("")


def test_a_page_past_the_end_of_a_table_is_its_last_page():
    answer = fetched("/link/explore/rows?data=small&of=All+terms&start=40&count=4")
    assert (answer["start"], len(answer["rows"]), answer["total"]) == (8, 2, 10)


def test_matches_put_a_whole_name_first():
    found = [each["name"] for each in fetched("/link/explore/matches?data=small&text=KINASE")["terms"]]
    assert found == ["kinase", "tyrosine kinase", "receptor tyrosine kinase"]


def test_the_cache_of_parts_keeps_to_its_limit_and_makes_again_what_it_has_dropped():
    parts, noise = PartStore(limit=30_000), np.random.default_rng(1).random((20, 500)).tolist()
    names = [parts.keep(MINE, str(k), lambda each=each: each) for k, each in enumerate(noise)]
    assert 20_000 < sum(map(len, parts.packed.cache.values())) <= 30_000
    assert [bool(parts.find(MINE, name)) for name in (names[0], names[-1])] == [False, True]
    assert parts.find(MINE, parts.keep(MINE, "0", lambda: noise[0]))


def test_a_result_that_is_larger_than_its_cache_is_kept_alone():
    memo = Memo(10, len)
    for text in ("small", "far too large to fit"):
        memo.get(text, lambda text=text: text)
    assert list(memo.cache) == ["far too large to fit"]


def test_scripts_are_cached_for_good_only_under_their_own_version():
    folder = assets.folder().removeprefix(".")
    assert b"immutable" in get(f"{folder}/dom.js", None).headers[b"cache-control"]
    assert get(f"{folder}-1/dom.js").headers[b"cache-control"] == b"no-store"
    assert [get(f"{folder}/{name}").status for name in ("files.py", "../ui/app.py")] == [404, 404]
