"""What the server keeps for each browser, within its budget."""

import gc
import gzip
import io
import os
import time
import tracemalloc
import zipfile
from functools import partial

import numpy as np
import pyarrow as pa
import pyarrow.parquet
import pytest

from dagviz.api.studies import compared, tuned
from dagviz.drawing.player.data import scene_index
from dagviz.methods.compiled import compile_all
from dagviz.projects import review
from dagviz.projects.files import NewFile
from dagviz.server.budget import MB, NoRoom
from dagviz.server.parts import parts
from dagviz.ui.state import results, settings, workspace
from dagviz.ui.state.dataset import example
from dagviz.ui.state.open_case import open_case_of
from dagviz.ui.state.projects import dataset_of, delete_projects, note_use, take_files, tidy
from dagviz.ui.state.scenes import case_stage
from dagviz.ui.state.settings import Settings, read_settings
from dagviz.ui.state.tab import Tab
from tests.helpers import entries, verdict

DAG, SCORES = b"r a\na b\n", b"p a 0.25\np b 0.75\n"


@pytest.fixture
def server(monkeypatch):
    """Starts the server's state afresh, with these settings."""

    def start(**given):
        monkeypatch.setattr(workspace, "read_settings", lambda: Settings(**given))
        workspace.workspaces.cache_clear()
        return workspace.workspaces()

    yield start
    workspace.workspaces.cache_clear()


def load(tab, **contents):
    for slot, content in contents.items():
        take_files(tab, slot, [NewFile(f"{slot}.txt", content)])
        dataset_of(tab)
    return tab


def loaded():
    return load(Tab(None), ontology=DAG, scores=SCORES)


def is_whole(tab):
    return entries(dataset_of(tab).flat) == {("p", "a"): 0.25, ("p", "b"): 0.75}


def zipped(content):
    with zipfile.ZipFile(packed := io.BytesIO(), "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("scores.tsv", content)
    return packed.getvalue()


def parquet(rows, name):
    target = pa.DictionaryArray.from_arrays(pa.repeat(0, rows), [name])
    table = pa.table({"target": target, "term": pa.repeat("a", rows), "score": pa.repeat(0.5, rows)})
    pyarrow.parquet.write_table(table, packed := io.BytesIO(), store_schema=False)
    return packed.getvalue()


def test_past_the_budget_an_upload_is_refused_and_nothing_is_lost(server):
    budget, first, second = server(memory=1).budget, loaded(), loaded()
    free = budget.free
    with pytest.raises(NoRoom, match=r"no room for big.tsv: it needs at least 1.0 MB"):
        take_files(second, "scores", [NewFile("big.tsv", b"x" * MB)])
    with pytest.raises(NoRoom):
        review.bring_in(second.store, second.project, [verdict(str(k)) for k in range(2000)], "")
    assert (is_whole(first), is_whole(second), budget.free) == (True, True, free)
    assert review.verdicts_of(second.store, second.project) == []


@pytest.mark.parametrize(
    ("slot", "make"),
    [
        ("scores", lambda: gzip.compress(b"p a 0.5\n" * 10**7, 1)),
        ("scores", lambda: zipped(b"p a 0.5\n" * 10**7)),
        ("scores", lambda: parquet(10**6, "p")),
        ("scores", lambda: parquet(10**3, "p" * 10**5)),
        ("ontology", lambda: gzip.compress(b"[Term]\nid: T:1\n" * 10**6, 1)),
        ("truth", lambda: gzip.compress(b"p a\n" * 10**7, 1)),
    ],
)
def test_a_small_packed_file_cannot_unpack_past_the_budget(server, slot, make):
    budget, content, tab = server(memory=20).budget, make(), loaded()
    free = budget.free
    take_files(tab, slot, [NewFile("packed", content)])
    assert len(content) < MB and not tab.refusals
    tracemalloc.start()
    whole = is_whole(tab)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert "no room for packed" in str(tab.refusals[slot])
    assert (whole, peak < 20 * MB, budget.free, len(tab.projects())) == (True, True, free, 1)


def test_twenty_saved_projects_take_the_memory_of_one(server, tmp_path):
    budget, tab = server(folder=tmp_path).budget, loaded()
    first, free = tab.project, budget.free
    for k in range(19):
        load(tab, scores=b"p a 0.25\np b 0.%d\n" % (10 + k))
    assert (len(tab.projects()), len(tab.workspace.loaded), budget.free) == (20, 1, free)
    tab.open_project(first)
    assert is_whole(tab)


@pytest.mark.parametrize("on_disk", [False, True])
def test_only_a_server_without_a_store_forgets_and_only_after_the_last_tab_has_closed(server, tmp_path, on_disk):
    everyone = server(hours=2, folder=tmp_path if on_disk else None)
    tabs = [loaded(), loaded()]
    with everyone.connected(tabs[0].id):
        tidy(time.time() + 7100)
        assert [len(tab.projects()) for tab in tabs] == [1, 1]
        tidy(time.time() + 7300)
        assert [len(tab.projects()) for tab in tabs] == [1, on_disk]


def texts_in_memory():
    """Every string that an object refers to. The collector does not list a tuple or a dict that holds only strings."""
    gc.collect()
    found, seen, waiting = set(), set(), gc.get_objects()
    while waiting:
        for each in gc.get_referents(waiting.pop()):
            if type(each) is str:
                found.add(each)
            elif type(each) in (tuple, dict) and not gc.is_tracked(each) and id(each) not in seen:
                seen.add(id(each))
                waiting.append(each)
    return found


@pytest.mark.parametrize("on_disk", [False, True])
def test_a_deleted_project_leaves_nothing_in_memory_or_on_disk(server, tmp_path, on_disk):
    everyone, secret = server(folder=tmp_path if on_disk else None), os.urandom(5).hex().encode()
    free, tab = everyone.budget.free, Tab(None)
    load(tab, ontology=b"parent\tchild\nr\t%s\n" % secret, scores=b"gene\tterm\tx%s\np\t%s\t0.7\n" % (secret, secret))
    scene_index(case_stage(tab, open_case_of(tab, dataset_of(tab))).scene, partial(parts.keep, None))
    review.decide(tab.store, tab.project, "step", verdict(secret.decode()))

    def traces():
        in_memory = any(secret in text.encode(errors="replace") for text in texts_in_memory())
        return in_memory, any(secret in path.read_bytes() for path in tmp_path.rglob("*") if path.is_file())

    assert (*traces(), parts.packed.weight > 0) == (True, on_disk, True)
    delete_projects(tab, [tab.project])
    assert (*traces(), parts.packed.weight) == (False, False, 0)
    assert everyone.budget.free >= free - 60_000  # the empty tables of a store in memory


def many_targets(count, terms, scored, known):
    random = np.random.default_rng(0)

    def rows(size, end):
        pairs = ((k, terms[t]) for k in range(count) for t in random.choice(len(terms), size, replace=False))
        return "".join(f"p{k} {term}{end()}\n" for k, term in pairs).encode()

    return {"scores": rows(scored, lambda: f" {random.random():.2f}"), "truth": rows(known, str)}


WORK = {
    "comparing": lambda study, aspect: compared(study, ("htd", "iso-tpr", "tpr,threshold=fmax"), "max", aspect, None),
    "tuning": lambda study, aspect: tuned(study, "tpr", "weight", ["max", "tpr"], aspect, 5, None),
    "fitting thresholds": lambda study, aspect: tuned(study, "tpr", "fmax", ["max", "tpr"], aspect, 5, None),
}


@pytest.mark.slow
@pytest.mark.parametrize("kind", WORK)
@pytest.mark.parametrize(
    ("count", "pool", "scored", "known"), [(1000, 5, 1, 1), (300, 9000, 20, 2), (200, 9000, 2, 30)]
)
def test_the_estimate_of_memory_is_above_the_peak_and_near_it(server, new_go, kind, count, pool, scored, known):
    server()
    compile_all()  # plain loops would take minutes while memory is traced
    deep = [new_go.ids[term] for term in np.flatnonzero((new_go.dag == 0) & (new_go.level > 5))[:pool]]
    dataset, aspect = dataset_of(load(Tab(None), **many_targets(count, deep, scored, known))), "biological_process"
    WORK[kind](dataset.study("fill", "scored"), aspect)  # what is imported and compiled once is not counted
    tracemalloc.start()
    WORK[kind](dataset.study("fill", "scored"), aspect)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert peak < results.memory_needed(dataset, aspect, kind) < 2 * peak + 15 * MB


def test_tuning_that_does_not_fit_is_refused_before_it_starts_and_results_count(server):
    budget = server(memory=60).budget
    tab = load(Tab(None), ontology=DAG, **many_targets(2000, "ab", 2, 1))
    dataset, free = dataset_of(tab), budget.free
    with pytest.raises(NoRoom, match="no room for tuning"):
        results.result_of(tab, dataset, "tuned", "all", "tuning", partial(pytest.fail, "It was started."))
    assert results.result_of(tab, dataset, "compared", "all", "comparing", lambda: budget.free) < free - 15 * MB
    assert free - MB < budget.free < free
    tab.workspace.drop_results()
    assert budget.free == free


def test_visitors_share_results_and_never_push_out_each_others(server):
    server()
    dataset, tabs, made = example("small"), [Tab(None) for _ in range(30)], []
    for _ in range(3):
        for k, tab in enumerate(tabs):
            for key in (k, "common"):
                results.result_of(tab, dataset, key, "all", "comparing", partial(made.append, key))
    assert made == [0, "common", *range(1, 30)]


@pytest.mark.parametrize(
    ("options", "variables", "is_personal", "store"),
    [
        ({}, {}, True, "default"),
        ({"server.address": "::1"}, {}, True, "default"),
        ({"server.address": "localhost"}, {}, True, "default"),
        ({"server.allowedHosts": ["localhost"]}, {}, True, "default"),
        ({"server.maxUploadSize": 20}, {}, True, "default"),
        ({}, {"DAGVIZ_MEMORY": "8000"}, True, "default"),
        ({}, {"DAGVIZ_KEEP": "1"}, True, "default"),
        ({}, {"DAGVIZ_STORE": "none"}, True, None),
        ({}, {"DAGVIZ_STORE": "named"}, True, "named"),
        ({"server.address": "0.0.0.0"}, {}, False, None),
        ({"server.address": None}, {}, False, None),
        ({"server.allowedHosts": ["localhost", "class.test"]}, {}, False, None),
        ({"server.allowedHosts": ["*"]}, {}, False, None),
        ({"server.address": "0.0.0.0"}, {"DAGVIZ_KEEP": "1", "DAGVIZ_STORE": "named"}, False, "named"),
    ],
)
def test_who_can_reach_a_server_decides_where_work_is_kept_and_no_limit_does(
    monkeypatch, tmp_path, options, variables, is_personal, store
):
    personal = {"server.address": "127.0.0.1", "server.allowedHosts": []}
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr(settings.st, "get_option", (personal | options).get)
    monkeypatch.setattr(settings, "default_folder", lambda: tmp_path / "default")
    monkeypatch.setattr(os, "environ", variables)
    assert (not read_settings().hosted, read_settings().folder) == (is_personal, store and tmp_path / store)


@pytest.mark.parametrize(
    ("link", "shown"),
    [
        ("/calls", ("own", "p", "max", 0.3, None)),
        ("/data", ("own", "p", "max", 0.3, None)),
        ("/learn?lesson=htd&term=kinase", ("own", "p", "tpr", 0.5, "kinase")),
        ("/?method=htd", ("small", None, "htd", 0.5, None)),
        ("/calls?data=own", ("own", None, "tpr", 0.5, None)),
    ],
)
def test_a_new_tab_returns_to_the_last_project_unless_its_link_says_otherwise(server, link, shown):
    server()
    first, second = load(Tab("cookie"), ontology=DAG, scores=SCORES), Tab("cookie")
    project = first.project
    for opened in (f"/calls?data=own&project={project.id}&target=p&method=max&cutoff=0.3", "/?data=instruments"):
        first.open_link(opened, arriving=True)
        note_use(first)
    second.open_link(link, arriving=True)
    view = second.view
    assert (view.data, view.target, view.variant.method, view.cutoff, view.term) == shown
    assert view.project == (project.id if view.data == "own" else None)


def test_loading_known_scores_into_a_new_project_returns_to_their_place(server):
    server()
    tab = loaded()
    tab.open_link(f"/calls?data=own&project={tab.project.id}&target=p&cutoff=0.3", arriving=True)
    note_use(tab)
    tab.open_link("/calls?data=small", arriving=False)
    tab.open_data("own")  # as "New project" does
    assert (load(tab, scores=SCORES).view.cutoff, tab.view.target, len(tab.projects())) == (0.3, "p", 1)
