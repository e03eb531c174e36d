"""The routes beside Streamlit's: who may ask, what is refused, and how much is kept."""

import asyncio
import json
import logging
from dataclasses import replace
from typing import NamedTuple
from unittest.mock import Mock

import numpy as np
import pandas as pd
import pytest
from starlette.applications import Starlette

from dagviz.methods.column import Column
from dagviz.model.parallel import pause_point
from dagviz.server import assets, priority, routes
from dagviz.server.offers import Offers, Stage
from dagviz.server.parts import PartStore
from dagviz.ui.state.open_case import open_case_of
from dagviz.ui.state.projects import dataset_of
from dagviz.ui.state.tab import Tab
from dagviz.ui.widgets import player
from dagviz.ui.widgets.tables import table_file
from dagviz.view.tables import Table

MINE, OTHER = "a" * 32, "b" * 32
APP = Starlette(routes=routes.routes(""))


class Answer(NamedTuple):
    status: int
    headers: dict
    text: str


def get(address, cookie=MINE):
    path, _, query = address.partition("?")
    headers = [(b"cookie", f"dagviz={cookie}".encode())] if cookie else []
    scope = {"type": "http", "method": "GET", "path": path, "query_string": query.encode(), "headers": headers}
    sent = []

    async def send(message):
        sent.append(message)

    asyncio.run(APP(scope | {"asgi": {"spec_version": "2.4"}}, None, send))
    return Answer(sent[0]["status"], dict(sent[0]["headers"]), b"".join(each["body"] for each in sent[1:]).decode())


def fetched(address):
    answer = get(address)
    assert answer.status == 200, answer.text
    return json.loads(answer.text)


@pytest.fixture
def tab():
    tab = Tab(MINE)
    tab.view.view = "both"
    stage, _ = player._case_stage(tab, tab, open_case_of(tab, dataset_of(tab)))
    tab.offers.stages.put("s", stage)
    rows = {"term": ["ab", "b", "c"], "score": [0.49996, 0.25, np.nan], "change": [0.125, -0.25, 0], "known": True}
    tab.offers.tables.put("t", Table(pd.DataFrame(rows), click=print))
    tab.offers.searches.put("calls", lambda words, call: [words])
    return tab


def test_only_the_tabs_own_browser_is_answered(tab):
    stage = f"/tab/{tab.id}/s"
    addresses = [f"{stage}/{each}" for each in ("scene", "next", "explanation?node=1", "matches?text=k")]
    addresses += [f"/tab/{tab.id}/t/rows?start=0&count=1", f"/file/{tab.id}/s?kind=svg&colour=score&step=0"]
    addresses += [f"{addresses[-1]}&check", f"/tab/{tab.id}/calls/terms?text=k"]
    addresses.append(f"/part/{fetched(addresses[0])['names']}")
    for address in addresses:
        assert [get(address, cookie).status for cookie in (MINE, OTHER, None)] == [200, 404, 404], address


@pytest.mark.parametrize(
    ("address", "cause"),
    [
        ("s/scene?variant=nope", "method must be one of"),
        ("s/scene?variant=tpr,weight=2", "weight must be a number from 0 to 1"),
        ("s/scene?variant=tpr,threshold=given", "threshold"),
        ("s/scene?" + "variant=tpr&" * 5, "may be given 4 times"),
        ("s/scene?variant=tpr&missing=x", "missing must be one of"),
        ("s/scene?only=-1", "only must be a whole number"),
        ("s/next?target=nobody", "There is no target 'nobody'"),
        ("s/explanation?node=10", "node must be a whole number from -1 to 9, not '10'"),
        ("s/explanation", "node must be"),
        ("s/matches?text=" + "x" * 501, "longer than 500"),
        ("calls/terms?text=" + "x" * 501, "longer than 500"),
        ("t/rows?start=0&count=501", "count must be a whole number from 1 to 500"),
        ("t/rows?start=0&count=1&order=4", "order must be a whole number from 0 to 3"),
    ],
)
def test_a_bad_parameter_gets_400_and_its_cause(tab, address, cause):
    answer = get(f"/tab/{tab.id}/{address}")
    assert (answer.status, cause in answer.text) == (400, True), answer.text


def test_a_bad_download_gets_400_and_its_cause(tab):
    assert get(f"/file/{tab.id}/s?kind=svg&colour=score&step=11")[::2] == (
        400,
        "step must be a whole number from 0 to 10.",
    )


def test_a_fault_of_ours_is_logged_and_not_told_to_the_browser(tab, caplog):
    tab.offers.stages.put("s", replace(tab.offers.stages.find("s"), make=lambda _: {}["a secret"]))
    answer = get(f"/tab/{tab.id}/s/scene?variant=htd")
    assert (answer.status, "secret" in answer.text) == (500, False)
    assert [(each.levelno, each.exc_info[0]) for each in caplog.records] == [(logging.ERROR, KeyError)]


def test_another_method_names_new_steps_and_cells_and_nothing_else(tab):
    tpr, htd = (fetched(f"/tab/{tab.id}/s/scene?variant={method}") for method in ("tpr", "htd"))
    assert [tpr[part] == htd[part] for part in ("style", "names", "map", "graph")] == [True] * 4
    assert [tpr["panels"][0][part] == htd["panels"][0][part] for part in ("steps", "cells")] == [False] * 2
    assert b"immutable" in get(f"/part/{htd['map']}").headers[b"cache-control"]


@pytest.mark.parametrize("variant", ["tpr,weight=0.3", "iso-tpr", "or"])
def test_one_step_alone_is_that_step_of_the_whole(tab, variant):
    scene = tab.offers.stages.find("s")
    scene = scene.scene_for(scene.choice._replace(variants=(Column.parse(variant),)))
    for step, whole in enumerate(scene.frames[0]):
        alone = scene.frames_of(0, only=step)[step]
        assert (alone.boxes, alone.links, alone.step.text) == (whole.boxes, whole.links, whole.step.text)
        assert [work[:3] for work in alone.step.work] == [work[:3] for work in whole.step.work]
        assert alone.standing.gap.tolist() == whole.standing.gap.tolist()


def test_looking_ahead_leaves_the_tab_as_it_is(tab):
    before = replace(tab.view)
    assert fetched(f"/tab/{tab.id}/s/next?term=EX:06")["term"] == "EX:06"
    assert (tab.view, tab.stage, tab.notices) == (before, None, [])


def test_a_request_made_ahead_is_put_off_while_another_is_at_work(tab):
    with routes._working_ahead:
        assert fetched(f"/tab/{tab.id}/s/scene?ahead") is None
        assert fetched(f"/tab/{tab.id}/s/scene")["title"] == "example protein"


def test_rows_are_written_sorted_and_filtered(tab):
    def rows(query):
        return [row["cells"] for row in fetched(f"/tab/{tab.id}/t/rows?start=0&count=9&{query}")["rows"]]

    ab, b, c = ["ab", "0.49996", "+0.12500", "yes"], ["b", "0.250", "−0.250", "yes"], ["c", "", "0.000", "yes"]
    assert (rows(""), rows("order=2"), rows("order=1&descending")) == ([ab, b, c], [b, c, ab], [ab, b, c])
    assert (rows("text=B"), rows("text=(")) == ([b, ab], [])


def test_matches_put_a_whole_name_first(tab):
    found = [each["name"] for each in fetched(f"/tab/{tab.id}/s/matches?text=KINASE")["terms"]]
    assert found == ["kinase", "tyrosine kinase", "receptor tyrosine kinase"]


def test_the_cache_of_parts_keeps_to_its_limit_and_makes_again_what_it_has_dropped():
    parts, noise = PartStore(limit=30_000), np.random.default_rng(1).random((20, 500)).tolist()
    names = [parts.keep(MINE, str(k), lambda each=each: each) for k, each in enumerate(noise)]
    assert 20_000 < sum(map(len, parts.packed.values())) < parts.packed.weight <= 30_000
    assert [bool(parts.find(MINE, name)) for name in (names[0], names[-1])] == [False, True]
    assert parts.find(MINE, parts.keep(MINE, "0", lambda: noise[0]))


@pytest.mark.parametrize(("terms", "kept"), [(10, 8), (40_000, 4), (10**6, 1)])
def test_a_tab_keeps_fewer_stages_of_a_larger_graph(terms, kept):
    stages, scene = Offers(MINE).stages, Mock(case=Mock(graph=range(terms)), traces=["tpr"])
    for k in range(10):
        stages.mark()
        stages.put(k, Stage(str(k), scene))
    assert len(stages) == kept


def test_a_tab_keeps_the_large_tables_of_its_page_and_drops_those_of_the_page_before():
    tab, frame = Tab(MINE), pd.DataFrame({"score": np.zeros(1_250_000)})  # 10 MB
    for page in ("ab", "cd"):
        tab.begin_run()
        for name in page:
            tab.offers.tables.put(name, Table(frame))
            tab.offers.files.put(name, table_file(frame, name))
            tab.results.get(name, frame.to_numpy)
    for cache in (tab.offers.tables, tab.offers.files, tab.results):
        assert [name for name in "abcd" if cache.find(name)] == ["c", "d"]


def test_scripts_are_cached_for_good_only_under_their_own_version():
    folder = assets.folder().removeprefix(".")
    assert b"immutable" in get(f"{folder}/dom.js", None).headers[b"cache-control"]
    assert get(f"{folder}-1/dom.js").headers[b"cache-control"] == b"no-store"
    assert [get(f"{folder}/{name}").status for name in ("files.py", "../ui/app.py")] == [404, 404]


def test_a_download_waits_for_a_click_but_not_for_ever(monkeypatch):
    clock = [1e9]
    fake = Mock(monotonic=lambda: clock[0], sleep=lambda seconds: clock.__setitem__(0, clock[0] + seconds))
    monkeypatch.setattr(priority, "time", fake)
    monkeypatch.setattr(priority, "_last_answer", 0.0)

    def work():
        for _ in range(100):
            fake.sleep(0.1)
            pause_point()
        return [b"done"]

    def seconds():
        start = clock[0]
        assert list(priority.giving_way(work)) == [b"done"]
        return clock[0] - start

    assert seconds() == pytest.approx(10, abs=0.01)
    with priority.answering_a_click():
        assert 15 < seconds() < 21  # clicks without end make it take about twice as long, and no more
