"""What needs no runtime. tests/ui/browser/test_site.py has the site at work."""

import os
import subprocess
import sys

import pytest
from click.testing import CliRunner

from dagviz.cli.commands import main

WITH_NUMPY_ALONE = """
import json, sys
before = set(sys.modules)
from dagviz.site.worker import answer
for link in ("lesson=iso&part=3&move=B%3D0.1", "lesson=practice&seed=3", "lesson=sandbox&method=iso-tpr"):
    for name in ("scene?", "completion?", "explanation?node=1&"):
        assert answer(f"./link/learn/{name}{link}")[0] == 200
assert "top part" in answer("./link/learn/worksheet?lesson=sandbox&method=iso&of=worksheet")[1]
files = {name: getattr(sys.modules[name], "__file__", None) or "" for name in set(sys.modules) - before}
print(*sorted({name.partition(".")[0] for name, file in files.items() if "site-packages" in file} - {"dagviz"}))
"""


def test_the_worker_imports_only_numpy_and_a_graphviz():
    done = subprocess.run([sys.executable, "-c", WITH_NUMPY_ALONE], capture_output=True, text=True)
    assert done.stdout.split() == ["numpy", "pygraphviz"], done.stderr


@pytest.fixture
def refusal(tmp_path, monkeypatch):
    """Runs the command with an empty cache, and with this script as the only npm."""

    def run(npm=None):
        if npm:
            (tmp_path / "npm").write_text(f"#!/bin/sh\n{npm}\n")
            (tmp_path / "npm").chmod(0o755)
        result = CliRunner().invoke(main, ["site", "-o", str(tmp_path / "out")])
        assert (result.exit_code, list(tmp_path.glob("cache/*"))) == (2, [])
        return result.output

    (tmp_path / "cache").mkdir()
    monkeypatch.setenv("PATH", str(tmp_path))
    monkeypatch.setattr("platformdirs.user_cache_path", lambda *_, **__: tmp_path / "cache")
    return run


@pytest.mark.skipif(os.name == "nt", reason="npm is played by a shell script")
@pytest.mark.parametrize(
    ("npm", "cause"),
    [
        (None, "needs npm once"),
        ("echo ENOTFOUND >&2; exit 1", "needs the network. npm said: ENOTFOUND"),
        ("echo other > pyodide.tgz", "does not have the checksum"),
    ],
)
def test_without_its_runtime_nothing_is_written(refusal, tmp_path, npm, cause):
    assert cause in refusal(npm)
    assert not (tmp_path / "out").exists()


def test_a_teachers_own_page_is_not_replaced(refusal, tmp_path):
    (tmp_path / "out").mkdir()
    (tmp_path / "out/index.html").write_text("My course")
    assert "would be lost" in refusal()
    assert (tmp_path / "out/index.html").read_text() == "My course"
