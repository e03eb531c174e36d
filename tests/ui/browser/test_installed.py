"""The wheel, built from the source archive, and run from a read-only place outside the checkout."""

import os
import site
import stat
import subprocess
import sys

import pytest

from benchmarks.harness import running_app
from tests.helpers import ROOT

pytestmark = pytest.mark.slow


@pytest.fixture(scope="module")
def installed(tmp_path_factory):
    folder = tmp_path_factory.mktemp("installed")
    subprocess.run([sys.executable, "-m", "build", "-n", "-o", folder / "dist", ROOT], check=True, capture_output=True)
    (wheel,) = (folder / "dist").glob("*.whl")
    pip = [sys.executable, "-m", "pip", "install", "--no-deps", "--no-index", "--target", folder / "site", wheel]
    subprocess.run(pip, check=True, capture_output=True)
    # Permissions do not stop root, but a file in the place of each cache folder does.
    for package in [path.parent for path in (folder / "site").rglob("__init__.py")]:
        for cached in package.glob("__pycache__/*"):
            cached.unlink()
        (package / "__pycache__").rmdir()
        (package / "__pycache__").touch()
    (folder / "home").touch()
    for path in (folder / "site").rglob("*.*"):
        path.chmod(path.stat().st_mode & ~stat.S_IWUSR if path.is_file() else path.stat().st_mode)
    # -S leaves out the .pth file that points at the checkout.
    paths = os.pathsep.join([str(folder / "site"), *site.getsitepackages()])
    environment = {"PYTHONPATH": paths, "XDG_CACHE_HOME": str(folder / "home")}
    return [sys.executable, "-S", str(folder / "site/bin/dagviz")], environment


def test_the_command_line(installed, tmp_path):
    command, environment = installed
    (tmp_path / "p.txt").write_text("GO:0003824 0.25\nGO:0016740 0.75\n")
    options = {"cwd": tmp_path, "env": {**os.environ, **environment}, "capture_output": True, "text": True}
    assert (
        "p\tGO:0016740\t0.5\n"
        in subprocess.run([*command, "correct", "go", "p.txt", "--format", "cafa"], **options).stdout
    )
    code = "import dagviz.methods.top_down as m; m.top_down.compile(); print(m.__file__)"
    assert "installed" in subprocess.run([sys.executable, "-S", "-c", code], **options).stdout


def test_the_app_on_files_from_the_command_line(installed, visitor, tmp_path):
    command, environment = installed
    (tmp_path / "dag").write_text("r a\na b\n")
    (tmp_path / "flat").write_text("p a 0.25\np b 0.75\n")
    (tmp_path / "fixed").write_text("p a 0.25\np b 0.125\n")
    files = str(tmp_path / "dag"), str(tmp_path / "flat"), "--result", f"mine={tmp_path / 'fixed'}"
    with running_app(*files, command=command, environment=environment) as address:
        app = visitor(address=address)
        assert app.open().terms("violated") == ["b"]
        app.go_to("Compare")
        assert app.scores("b") == [0.125, 0.5]  # the result, and TPR's mean of a and b
        app.go_to("Explore")
        app.choose("Data", "Small example")
        assert app.terms("violated") == ["EX:06", "EX:07", "EX:10"]
        assert app.page.get_by_text("Deploy").count() == 0
