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

import dagviz
from dagviz.api.studies import compared, tuned
from dagviz.drawing.player.data import scene_index
from dagviz.formats.work_file import work_text
from dagviz.methods.compiled import compile_all
from dagviz.projects import review
from dagviz.projects.files import NewFile, set_options
from dagviz.projects.project import projects_of
from dagviz.projects.work_files import work_of
from dagviz.server import results
from dagviz.server.budget import MB, NoRoom
from dagviz.server.parts import parts
from dagviz.server.served import serve, served
from dagviz.server.workspace import browser_of
from dagviz.ui import internals
from dagviz.ui.state import settings
from dagviz.ui.state.projects import (
    WORK_FILE_BYTE,
    dataset_of,
    delete_project,
    note_use,
    open_work_file,
    take_files,
    tidy,
)
from dagviz.ui.state.settings import read_settings
from dagviz.view.dataset import Dataset, example
from dagviz.view.scenes import scene_of
from tests.helpers import entries, verdict
from tests.ui.helpers import at, load, new_tab

DAG, SCORES = b"r a\na b\n", b"p a 0.25\np b 0.75\n"


def loaded():
    return load(new_tab(), ontology=DAG, scores=SCORES)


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
    assert len(content) < MB and not tab.notices
    tracemalloc.start()
    whole = is_whole(tab)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert "no room for packed" in tab.notices[0]
    assert (whole, peak < 20 * MB, budget.free, len(tab.projects())) == (True, True, free, 1)


def test_twenty_saved_projects_take_the_memory_of_one(server, tmp_path):
    budget, tab = server(folder=tmp_path).budget, loaded()
    first, free = tab.project, budget.free
    for k in range(19):
        load(tab, scores=b"p a 0.25\np b 0.%d\n" % (10 + k))
    assert (len(tab.projects()), len(tab.workspace.loaded), budget.free) == (20, 1, free)
    tab.redirect(tab.opening(first))
    assert is_whole(tab)


@pytest.mark.parametrize("on_disk", [False, True])
def test_only_a_server_without_a_store_forgets_and_only_after_the_last_tab_has_closed(
    server, tmp_path, monkeypatch, on_disk
):
    server(hours=2, folder=tmp_path if on_disk else None)
    tabs, connected, start = [loaded(), loaded()], {"first"}, time.time()
    tabs[0].session, tabs[1].session = "first", "second"
    monkeypatch.setattr(internals, "is_connected", connected.__contains__)

    def projects_after(hours):
        tidy(start + hours * 3600)
        return [len(projects_of(tab.store, browser_of(tab.cookie))) for tab in tabs]

    assert [projects_after(hours) for hours in (1.9, 2.1)] == [[1, 1], [1, on_disk]]
    connected.clear()  # as when a laptop wakes after two days, and its connections have broken
    assert [projects_after(hours)[0] for hours in (48, 49.9, 50.1)] == [1, 1, on_disk]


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
    free, tab = everyone.budget.free, new_tab()
    load(tab, ontology=b"parent\tchild\nr\t%s\n" % secret, scores=b"gene\tterm\tx%s\np\t%s\t0.7\n" % (secret, secret))
    scene_index(scene_of(at(tab, "/?data=own").shown(dataset_of(tab))), partial(parts.keep, None))
    review.decide(tab.store, tab.project, "step", verdict(secret.decode()))

    def traces():
        in_memory = any(secret in text.encode(errors="replace") for text in texts_in_memory())
        return in_memory, any(secret in path.read_bytes() for path in tmp_path.rglob("*") if path.is_file())

    assert (*traces(), parts.packed.cache.currsize > 0) == (True, on_disk, True)
    delete_project(tab, tab.project)
    assert (*traces(), parts.packed.cache.currsize) == (False, False, 0)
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
    dataset, aspect = dataset_of(load(new_tab(), **many_targets(count, deep, scored, known))), "biological_process"
    WORK[kind](dataset.study("fill", "scored"), aspect)  # what is imported and compiled once is not counted
    tracemalloc.start()
    WORK[kind](dataset.study("fill", "scored"), aspect)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert peak < results.memory_needed(dataset, aspect, kind) < 2 * peak + 15 * MB


def test_tuning_that_does_not_fit_is_refused_before_it_starts_and_results_count(server):
    budget = server(memory=60).budget
    tab = load(new_tab(), ontology=DAG, **many_targets(2000, "ab", 2, 1))
    dataset, free = dataset_of(tab), budget.free
    with pytest.raises(NoRoom, match="no room for tuning"):
        tab.shown(dataset).runner(dataset, "tuned", "all", "tuning", partial(pytest.fail, "It was started."))
    assert tab.shown(dataset).runner(dataset, "compared", "all", "comparing", lambda: budget.free) < free - 15 * MB
    assert free - 2 * MB < budget.free < free
    tab.workspace.drop_results()
    assert budget.free == free


def test_visitors_share_results_and_never_push_out_each_others(server):
    server()
    dataset, tabs, made = example("small"), [new_tab() for _ in range(30)], []
    for _ in range(3):
        for k, tab in enumerate(tabs):
            for key in (k, "common"):
                tab.shown(dataset).runner(dataset, key, "all", "comparing", partial(made.append, key))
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
        ("/learn?lesson=htd&term=kinase", ("small", None, "tpr", 0.5, "kinase")),
        ("/?method=htd", ("small", None, "htd", 0.5, None)),
        ("/calls?data=own", ("own", None, "tpr", 0.5, None)),
    ],
)
def test_a_new_tab_returns_to_the_last_project_unless_its_link_says_otherwise(server, link, shown):
    server()
    first, second = load(new_tab("cookie"), ontology=DAG, scores=SCORES), new_tab("cookie")
    project = first.project
    for opened in (f"/calls?data=own&project={project.id}&target=p&method=max&cutoff=0.3", "/?data=instruments"):
        at(first, opened)
        note_use(first, first.view)
    at(second, link)
    view = second.view
    assert (view.data, view.target, view.variant.method, view.cutoff, view.term) == shown
    assert view.project == (project.id if view.data == "own" else None)


def test_loading_known_scores_into_a_new_project_returns_to_their_place(server):
    server()
    tab = loaded()
    at(tab, f"/calls?data=own&project={tab.project.id}&target=p&cutoff=0.3")
    note_use(tab, tab.view)
    at(tab, "/data?data=small")  # as "New project" does
    take_files(tab, "scores", [NewFile("scores.txt", SCORES)])
    assert (tab.view.cutoff, tab.view.target, len(tab.projects())) == (0.3, "p", 1)


@pytest.mark.parametrize(
    "scores",
    [b"p GO:0003677 0.5\n", b"Protein,GO_term,Score,name\np,GO:0003677,0.5,a\np,GO:0005634,0.7,nucleus\n"],
)
@pytest.mark.parametrize("annotations_first", [False, True])
def test_scores_for_go_do_not_inherit_a_hierarchy_that_lacks_their_terms(server, scores, annotations_first):
    server()
    tab = load(loaded(), truth=b"p b\n")
    first = tab.project
    review.decide(tab.store, first, "1", verdict("b", target="p"))
    load(tab, **({"truth": b"p GO:0003677\n"} if annotations_first else {}), scores=scores)
    assert (entries(dataset_of(tab).flat)["p", "GO:0003677"], bool(dataset_of(tab).truth)) == (0.5, annotations_first)
    tab.redirect(tab.opening(first))
    assert (is_whole(tab), len(tab.projects())) == (True, 2)


def test_scores_for_go_inherit_a_part_of_go(server):
    server()
    tab = load(new_tab(), ontology=b"parent,child\nGO:0005488,GO:0003677\n", scores=b"p GO:0003677 0.5\n")
    assert len(dataset_of(load(tab, scores=b"p GO:0003677 0.7\np GO:0005634 0.2\n")).ontology) == 2


def test_a_work_file_of_30_mb_opens_whole_in_less_memory_than_was_set_aside(server, tmp_path):
    everyone, content = server(memory=300, folder=tmp_path), os.urandom(30 * MB)
    first, second = loaded(), new_tab()
    take_files(first, "predictors", [NewFile("large", content)])
    work = NewFile("work.json", b"".join(work_text(work_of(first.store, first.project))))
    tracemalloc.start()
    take_files(second, "scores", [work])
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert everyone.store.content(second.project.id, NewFile("", content).stored.digest).read_bytes() == content
    assert (second.notices, peak < WORK_FILE_BYTE * len(work.content)) == ([], True)


def test_a_work_file_of_many_small_values_is_refused_before_it_is_parsed(server):
    server(memory=20)
    tab = new_tab()
    take_files(
        tab, "scores", [NewFile("work.json", b'{"format": "dagviz work file", "x": [%s0]}' % (b"[]," * 500_000))]
    )
    assert "no room for work.json" in tab.notices[0]


@pytest.fixture
def command_line(server, tmp_path):
    """Starts a personal server on these files and flags, and returns its owner's tab."""

    def start(ontology=DAG, truth=None, folder=tmp_path / "store", **flags):
        for name, content in (("dag", ontology), ("flat", SCORES), ("known", truth or b"")):
            (tmp_path / name).write_bytes(content)
        flat = dagviz.read_scores(tmp_path / "flat", dagviz.read_ontology(tmp_path / "dag"))
        named = {"scores": [("", str(tmp_path / "flat"))]}
        serve(Dataset("flat", flat), str(tmp_path / "dag"), named, truth and str(tmp_path / "known"), flags)
        return new_tab("cookie", key=server(folder=folder).owner.secret)

    yield start
    served().clear()


def test_other_files_or_flags_on_the_command_line_leave_a_review_as_it_is(command_line):
    tab = command_line(truth=b"p a\n", relations=("is_a",))
    first = tab.project
    review.decide(tab.store, first, "1", verdict("b", target="p"))
    same = {"truth": b"p a\n", "relations": ("is_a",)}
    for change in ({"ontology": b"r b\nb a\n"}, {"truth": b"p b\n"}, {"rescale": "max"}):
        assert command_line(**same | change).project.id != first.id
    for flags in (same, {"relations": ("is_a",)}):
        tab = command_line(**flags)
        assert (tab.project.id, tab.project.lacking(work_of(tab.store, tab.project).contents)) == (first.id, [])
    assert (tab.project.file_names, len(tab.projects())) == (["flat", "dag", "known"], 2)


def test_annotations_that_were_added_to_the_command_lines_review_count_after_a_restart(command_line):
    tab = command_line()
    review.decide(tab.store, tab.project, "1", verdict("b", target="p"))
    load(tab, scores=SCORES, truth=b"p a\n")
    at((tab := command_line()), "/calls")
    assert set(entries(dataset_of(tab).truth)) == {("p", "r"), ("p", "a")}


def test_a_corrected_reading_from_a_work_file_is_shown_in_the_place_of_the_command_lines(command_line):
    tab, colleague = command_line(), new_tab()
    review.decide(tab.store, tab.project, "1", verdict("b", target="p"))
    open_work_file(colleague, NewFile("work.json", b"".join(work_text(work_of(tab.store, tab.project)))))
    set_options(tab.store, colleague.project, "scores", {"rescale": "max"})
    open_work_file(tab, NewFile("work.json", b"".join(work_text(work_of(tab.store, colleague.project)))))
    assert (entries(dataset_of(tab).flat)["p", "b"], tab.project.browser) == (1, "owner")


def test_without_a_store_a_work_file_takes_the_command_lines_files_unless_they_have_changed(command_line, tmp_path):
    tab = command_line(folder=None)
    (tmp_path / "dag").write_text("changed since")
    assert list(work_of(tab.store, tab.project, tab.served.paths).contents.values()) == [SCORES]


def test_the_owner_goes_on_with_what_this_browser_did_on_an_example_but_not_with_a_guests(server):
    secret = server().owner.secret
    review.decide((tab := new_tab("cookie")).store, tab.project, "1", verdict())
    assert [
        len(review.verdicts_of(tab.store, new_tab(each, secret, "/?data=small").project)) for each in ("cookie", "new")
    ] == [
        1,
        0,
    ]
