"""What many visitors share: Graphviz, the compiled loops and the caches."""

import threading
from concurrent.futures import ThreadPoolExecutor

import numpy as np

import dagviz
from dagviz.drawing.graph.layout import lay_out
from dagviz.methods import compiled
from dagviz.server.caches import Memo
from dagviz.ui.state.dataset import Dataset


def test_threads_draw_what_one_thread_draws(go, human):
    def page(row):
        return dagviz.animate(go, human.take([row]), method="iso-tpr", size=12)._repr_html_()

    alone = [page(row) for row in range(20)]
    lay_out.cache_clear()
    with ThreadPoolExecutor(20) as pool:
        assert list(pool.map(page, range(20))) == alone


def test_a_result_is_made_once_however_many_ask():
    memo, made, together = Memo(2), [], threading.Barrier(8)

    def ask(_):
        together.wait()
        return memo.get("key", lambda: made.append(1) or object())

    with ThreadPoolExecutor(8) as pool:
        assert len(set(pool.map(ask, range(8)))) == len(made) == 1


def test_caches_are_bounded(human):
    dataset = Dataset("", human)
    first = dataset.cases(human.targets[0])
    assert dataset.cases(human.targets[0]) is first
    for target in human.targets[:50]:
        dataset.cases(target)
    assert len(dataset.memos["cases"]) == 32
    assert dataset.cases(human.targets[0]) is not first


def test_while_warming_up_only_single_targets_run_uncompiled(monkeypatch):
    loop = compiled.Kernel(lambda scores: "plain", 1)
    monkeypatch.setattr(loop, "compile", lambda: lambda scores: "compiled")
    monkeypatch.setattr(compiled._warming_up, "is_set", lambda: True)
    assert [loop(np.zeros((rows, 4_500))) for rows in (1, 33, 1)] == ["plain", "compiled", "plain"]
