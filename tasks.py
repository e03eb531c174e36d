"""Run or test dagviz in a .venv of its own, with nothing but Python 3.11 or later.

python tasks.py run [ARGUMENTS]     the app, or any dagviz command
python tasks.py test [ARGUMENTS]    pytest
python tasks.py install [test|dev]
"""

import os
import subprocess
import sys
import venv
from pathlib import Path

ROOT = Path(__file__).resolve().parent
HOME = ROOT / ".venv"
PYTHON = str(HOME / ("Scripts/python.exe" if os.name == "nt" else "bin/python"))
EXTRAS = ("app", "test", "dev")  # each includes those before it


def install(extra: str) -> None:
    changed = max((ROOT / name).stat().st_mtime for name in ("pyproject.toml", "requirements.txt"))
    stamps = [HOME / f"has-{each}" for each in EXTRAS]
    if any(stamp.exists() and stamp.stat().st_mtime >= changed for stamp in stamps[EXTRAS.index(extra) :]):
        return
    print("Installing into .venv, which takes a minute or two.", file=sys.stderr)
    if not Path(PYTHON).exists():
        venv.create(HOME, with_pip=True, symlinks=os.name != "nt")
    wanted = ["-r", "requirements.txt"]
    if extra != "app":
        wanted += ["-e", f".[{extra}]"]
    if subprocess.call([PYTHON, "-m", "pip", "install", "--quiet", "--disable-pip-version-check", *wanted], cwd=ROOT):
        sys.exit("pip failed. It says why above.")
    (HOME / f"has-{extra}").touch()


def main(task: str = "", *arguments: str) -> int:
    if task == "install" and arguments in [(), *((each,) for each in EXTRAS)]:
        install(arguments[0] if arguments else "app")
        return 0
    if task == "run":
        install("app")
        return subprocess.call([PYTHON, "-m", "dagviz", *arguments])
    if task == "test":
        install("test")
        command = [PYTHON, "-m", "pytest", "-n", "3", "--dist", "loadgroup", *arguments]
        # The workers already fill the cores, and OpenBLAS's own threads would only wait for each other.
        return subprocess.call(command, cwd=ROOT, env={**os.environ, "PYTHONUTF8": "1", "OPENBLAS_NUM_THREADS": "1"})
    sys.exit(__doc__)


if __name__ == "__main__":
    if sys.version_info < (3, 11):  # noqa: UP036
        sys.exit("dagviz needs Python 3.11 or later.")
    try:
        sys.exit(main(*sys.argv[1:]))
    except KeyboardInterrupt:
        sys.exit(130)
