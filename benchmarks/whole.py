"""Whole runs, as a user waits for them, each against the least that such a run could take."""

import os
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import partial
from pathlib import Path

import numpy as np
from playwright.sync_api import Browser

import dagviz
from benchmarks.browser import TP53, drag, methods, opened, picks, proteins, rest, terms, typed_proteins, whole_aspect
from benchmarks.common import arguments, copies, go_scores, header, row
from benchmarks.harness import LAPTOP, STREAMLIT, chromium, running_app, settle
from dagviz.formats.output.writing import corrected_text
from dagviz.methods.compiled import compile_all

ROUNDS = 5
COPY = """
import sys
from pyarrow import csv
table = csv.read_csv(sys.argv[1], csv.ReadOptions(autogenerate_column_names=True), csv.ParseOptions(delimiter="\\t"))
csv.write_csv(table, sys.argv[2], csv.WriteOptions(include_header=False, delimiter="\\t", quoting_style="none"))
"""
LEAST_PAGE = """
import streamlit as st
st.write(f"Chosen: {st.segmented_control('Method', ['HTD', 'TPR'])}")
"""
LEAST_TIMER = """(text) => {
    window.timed = new Promise((resolve) => addEventListener("pointerup", (press) => {
        const look = () => document.body.textContent.includes(text)
            ? setTimeout(() => resolve(performance.now() - press.timeStamp))
            : requestAnimationFrame(look);
        requestAnimationFrame(look);
    }, {once: true, capture: true}));
}"""


def report(work: str, baseline: str, ours: Sequence[float], theirs: Sequence[float]) -> None:
    a, b = np.median(ours), np.median(theirs)
    row(work, f"{a:,.0f} ms", baseline, f"{b:,.0f} ms", f"{a / b:.1f}×")


def in_turns(ours: Callable[[], float], theirs: Callable[[], float]) -> tuple[Sequence[float], Sequence[float]]:
    """So that a busy spell hits both."""
    first, second = zip(*((ours(), theirs()) for _ in range(ROUNDS)), strict=True)
    return first, second


def process(*words: object) -> float:
    # As in an installed package, both sides may keep their bytecode.
    start, environment = time.perf_counter(), {**os.environ, "PYTHONDONTWRITEBYTECODE": ""}
    subprocess.run([sys.executable, *map(str, words)], check=True, capture_output=True, env=environment)
    return 1000 * (time.perf_counter() - start)


def commands(folder: Path, path: str | None) -> None:
    go, (big, one, out) = dagviz.read_ontology("go"), (folder / name for name in ("big.tsv", "one.tsv", "out.tsv"))
    flat = go_scores(go, path)
    flat = flat.where(flat.values >= 0.01)
    flat = copies(flat, round(len(flat.targets) * 4e6 / len(flat.values)))
    flat = replace(flat, targets=tuple(f"P{k:05}" for k in range(len(flat.targets))))  # copies of copies share names
    big.write_bytes(b"".join(corrected_text(go, [(flat, flat)], "cafa", np.unique(flat.terms))))
    one.write_text("p\tGO:0003824\t0.3\np\tGO:0016301\t0.9\n")
    correct = partial(process, "-m", "dagviz", "correct", "go")
    times = in_turns(partial(correct, big, "--format", "cafa", "-o", out), partial(process, "-c", COPY, big, out))
    report(f"`dagviz correct`, {len(flat.values):,} scores", "pyarrow reads and writes that file", *times)
    times = in_turns(partial(correct, one), partial(process, "-c", "import pandas"))
    report("`dagviz correct`, two scores", "`import pandas`", *times)


def first_page(browser: Browser, link: str, shown: str = "[data-term]", installed: bool = False) -> float:
    """On a new server. Just after it was `installed`, nothing is compiled."""
    with (
        tempfile.TemporaryDirectory() as empty,
        running_app(environment={"NUMBA_CACHE_DIR": empty} if installed else {}) as address,
        browser.new_page(viewport=LAPTOP) as page,
    ):
        return opened(page, address + link, shown)


def least_clicks(browser: Browser, folder: Path) -> list[float]:
    (script := folder / "least.py").write_text(LEAST_PAGE)
    times = []
    with running_app(str(script), command=STREAMLIT) as address, browser.new_page(viewport=LAPTOP) as page:
        opened(page, address, "[role=radio]")
        for name in ["HTD", "TPR"] * 7:
            settle(page)
            page.evaluate(LEAST_TIMER, f"Chosen: {name}")
            page.get_by_role("radio", name=name).click()
            times.append(page.evaluate("window.timed"))
    return times


def pages(browser: Browser, folder: Path) -> None:
    small = "the small example's first picture"
    times = in_turns(partial(first_page, browser, TP53), partial(first_page, browser, "/"))
    report("TP53's first picture, on a new server", small, *times)
    overview = partial(first_page, browser, "/overview?data=human", ".table td", installed=True)
    report(
        "Overview's table, as a new install's first page",
        small,
        *in_turns(overview, partial(first_page, browser, "/")),
    )
    clicks(browser, folder)


def clicks(browser: Browser, folder: Path) -> None:
    """The baseline is measured before and after, since the machine's speed drifts."""
    least, measured = least_clicks(browser, folder), {}
    with running_app() as address, browser.new_page(viewport=LAPTOP) as page:
        opened(page, address + TP53)
        rest(page, 10_000)  # for the compiled code to load
        measured["Another method on TP53"] = methods(page, 7)
        measured["A selected term"] = terms(page, 7)
        measured["A term picked on the map, until it is drawn"] = picks(page)
        measured["The same, clicked without resting on it"] = picks(page, aim=0, depth=0.2)
        measured["Another protein"] = proteins(page, ["EGFR", "INS", "HBB", "SRC", "MYC", "APP", "ATM", "TNF"])
        measured["The same, typed and entered at once"] = typed_proteins(
            page, ["BRCA1", "BRCA2", "PTEN", "FN1", "DMPK"]
        )
        for method in ("TPR", "ISO-TPR"):
            opened(page, f"{address}{TP53}&method={method}&weight=0.7")
            page.get_by_role("button", name="Parameters").click()
            rest(page)
            measured[f"Dragging w on Explore, under {method}"] = drag(page)
        opened(page, f"{address}/compare{TP53[1:]}&variant=htd&variant=tpr,weight=0.7&variant=iso-tpr")
        page.get_by_role("button", name="2 · TPR").click()
        rest(page)
        measured["Dragging w on Compare, with three variants"] = drag(page, 2)
        measured["Another method on Compare"] = methods(page, 7, panel=2)
    whole_aspect(dagviz.read_ontology("go")).to_parquet(file := folder / "aspect.parquet")
    with running_app("go", str(file)) as address, browser.new_page(viewport=LAPTOP) as page:
        opened(page, address)
        rest(page, 15_000)
        large = methods(page, 7)
    least += least_clicks(browser, folder)
    for work, times in measured.items():
        report(work, "a click on a page of one control", times, least)
    report("Another method on 28,140 terms", "another method on TP53", large, measured["Another method on TP53"])


if __name__ == "__main__":
    given = arguments(__doc__).parse_args()
    compile_all()
    header("work", "dagviz", "baseline", "its time", "ratio")
    with tempfile.TemporaryDirectory() as name, chromium() as started:
        commands(Path(name), given.scores)
        pages(started, Path(name))
