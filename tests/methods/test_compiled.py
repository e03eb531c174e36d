"""When a loop is compiled, and that numba's cache is never needed."""

import math
import os
import subprocess
import sys

import numpy as np
import pytest

from dagviz.methods import compiled


@pytest.fixture
def loop(monkeypatch):
    monkeypatch.setattr(compiled, "_kernels", [])
    kernel = compiled.Kernel(lambda scores: "plain", 20)
    monkeypatch.setattr(kernel, "compile", lambda: lambda scores: "compiled")
    return kernel


def test_many_single_targets_come_to_be_compiled_for(loop):
    ways = [loop(np.zeros(4_500)) for _ in range(100)]
    assert (ways[0], ways[-1]) == ("plain", "compiled")


def test_while_warming_up_only_batches_wait_for_the_compiler(loop):
    loop.budget = math.inf
    assert [loop(np.zeros((rows, 4_500))) for rows in (1, 33, 1, 1, 1)] == ["plain", "compiled", *["plain"] * 3]


@pytest.mark.slow
@pytest.mark.parametrize("kind", ["nbi", "nbc"])
def test_a_damaged_cache_does_not_stop_a_correction(kind, tmp_path):
    code = (
        "import numpy as np; from dagviz.methods.top_down import top_down; scores = np.array([[0.25, 0.75]]);"
        "top_down.compile()(scores, np.int32([0]), np.int32([1])); print(scores)"
    )

    def run():
        environment = {**os.environ, "NUMBA_CACHE_DIR": str(tmp_path)}
        return subprocess.check_output([sys.executable, "-c", code], env=environment, text=True)

    run()
    (path,) = tmp_path.rglob(f"*.{kind}")
    path.write_bytes(path.read_bytes()[:40])
    assert run() == "[[0.25 0.25]]\n"
