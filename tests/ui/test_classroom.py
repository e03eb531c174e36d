"""What many visitors share: Graphviz, the compiled loops and the caches."""

import gc
import threading
import weakref
from concurrent.futures import ThreadPoolExecutor

import pytest

import dagviz
from dagviz.drawing.graph.layout import lay_out
from dagviz.view.caches import Memo
from dagviz.view.dataset import Dataset


@pytest.mark.slow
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


def test_a_class_keeps_its_proteins_and_one_that_nobody_looks_at_is_let_go(human):
    dataset = Dataset("", human)

    def look_at(target):
        return weakref.ref(dataset.cases(target)["biological_process"])

    students = human.targets[:20]
    first_looks = [look_at(target) for target in students]
    for _ in range(3):  # they click in turn, which is the worst order for a cache that is too small
        assert all(look_at(target)() is seen() is not None for target, seen in zip(students, first_looks, strict=True))
    for target in human.targets[20:100]:
        look_at(target)
    gc.collect()
    assert [seen() for seen in first_looks] == [None] * 20
