"""Writing the static site: the course's page, and beside it a folder with Python, NumPy, Graphviz and dagviz."""

import io
import json
import shutil
import tarfile
import zipfile
from collections.abc import Callable, Iterator, Mapping
from pathlib import Path

from dagviz.drawing.player.data import digest
from dagviz.formats.bundled import shipped
from dagviz.formats.output.atomic import atomic_file
from dagviz.model.errors import DagvizError
from dagviz.site.page import course_page
from dagviz.site.runtime import ARCHIVES, fetch
from dagviz.web.files import sources

PACKAGE = Path(__file__).parents[1]
OUR_MARK = b'"runtime":"runtime-'  # in the page of a site
# Each file's archive and its name there. Not every host knows that an .mjs file is a script.
COPIED = {
    "pyodide.js": ("pyodide", "pyodide.mjs"),
    "pyodide.asm.js": ("pyodide", "pyodide.asm.mjs"),
    "pyodide.asm.wasm": ("pyodide", "pyodide.asm.wasm"),
    "pyodide-lock.json": ("pyodide", "pyodide-lock.json"),
    "python_stdlib.zip": ("pyodide", "python_stdlib.zip"),
    "viz.js": ("viz", "dist/viz.js"),
}
LICENCES = {
    "MPL-2.0": "Pyodide, whose source is at https://github.com/pyodide/pyodide",
    "Python-2.0.1": "Python, © Python Software Foundation",
    "EPL-2.0": "Graphviz, whose source is at https://gitlab.com/graphviz/graphviz",
    "MIT": "Viz.js, © Michael Daines; Expat, © its maintainers; and Emscripten, © its authors",
}


def write_site(folder: Path, say: Callable[[str], None]) -> int:
    """Write the site, or replace the one that is there, and return its size in bytes. Other files are left alone."""
    page = folder / "index.html"
    if page.exists() and OUR_MARK not in page.read_bytes():
        raise DagvizError(
            f"{page} is not a dagviz site, and would be lost. Name a new folder, such as {folder / 'dagviz'}."
        )
    files = _runtime({name: fetch(name, say) for name in ARCHIVES})
    # The folder is named by its content, so that no browser mixes its cached files with those of a newer site.
    runtime = folder / f"runtime-{digest(*files.values())[:10]}"
    files = {f"{runtime.name}/{name}": content for name, content in files.items()}
    files[page.name] = course_page(runtime.name)
    runtime.mkdir(parents=True, exist_ok=True)
    for name, content in files.items():
        with atomic_file(folder / name) as file:
            file.write(content)
    for older in {each.parent for each in folder.glob("runtime-*/dagviz.zip")} - {runtime}:
        shutil.rmtree(older)
    return sum(map(len, files.values()))


def _runtime(archives: Mapping[str, Path]) -> dict[str, bytes]:
    files = {name: _member(archives[archive], member) for name, (archive, member) in COPIED.items()}
    with zipfile.ZipFile(archives["numpy"]) as wheel:
        numpy = {name: wheel.read(name) for name in wheel.namelist() if "/tests/" not in name and name[-1] != "/"}
    own = (path for path in sorted(PACKAGE.rglob("*")) if path.suffix in (".py", ".css", ".woff2", ".json"))
    return files | {
        "worker.js": sources()["site/worker.js"].encode(),
        "numpy.zip": _zipped({name: content for name, content in numpy.items() if not name.endswith(".pyi")}),
        "dagviz.zip": _zipped({path.relative_to(PACKAGE.parent).as_posix(): path.read_bytes() for path in own}),
        "licences.txt": "".join(
            f"{'=' * 80}\n{what}\n\n{text}\n\n" for what, text in _licences(archives["licences"], numpy)
        ).encode("utf-8-sig"),  # a host may not say how a text is encoded
    }


def _licences(texts: Path, numpy: Mapping[str, bytes]) -> Iterator[tuple[str, str]]:
    yield "dagviz", shipped("LICENSE").read_text(encoding="utf-8")
    yield "dagviz's data", shipped("LICENSE-DATA.md").read_text(encoding="utf-8")
    yield "dagviz's font", (PACKAGE / "drawing/fonts/OFL.txt").read_text(encoding="utf-8")
    for licence, what in LICENCES.items():
        yield what, json.loads(_member(texts, f"licenses/{licence}.json"))["licenseText"]
    yield from ((name, content.decode()) for name, content in numpy.items() if ".dist-info/licenses/" in name)


def _member(archive: Path, name: str) -> bytes:
    with tarfile.open(archive) as tar:
        file = tar.extractfile(f"package/{name}")
        assert file
        return file.read()


def _zipped(files: Mapping[str, bytes]) -> bytes:
    packed = io.BytesIO()
    with zipfile.ZipFile(packed, "w") as archive:
        for name, content in files.items():
            archive.writestr(zipfile.ZipInfo(name), content, zipfile.ZIP_DEFLATED)  # with no date, so always the same
    return packed.getvalue()
