"""The picture: how smoothly it plays, and how long a graph with very many edges takes to draw."""

import subprocess
import tempfile
import time
from itertools import combinations
from pathlib import Path

import numpy as np
from playwright.sync_api import Page

from benchmarks.browser import TP53, opened
from benchmarks.common import header, row
from benchmarks.harness import COMMAND, LAPTOP, chromium, running_app, settle

LINKS = {
    "TP53, graph": TP53,
    "TP53, scale": f"{TP53}&layout=scale",
    "Compare, three panels": "/compare?data=human",
    "Compare, three graphs": "/compare?data=human&layout=graph",
}
# The time between frames, from now until `window.isDone`.
RECORD = """() => {
    window.isDone = false;
    window.frames_ = new Promise((resolve) => {
        const times = [];
        const note = (time) => {
            times.push(time);
            if (window.isDone) resolve(times.slice(1).map((each, k) => each - times[k]));
            else requestAnimationFrame(note);
        };
        requestAnimationFrame(note);
    });
}"""
STOP = "() => { window.isDone = true; return window.frames_; }"
TERMS = 40


def frames(page: Page) -> tuple[list[float], list[float]]:
    """Return the frames' times on the idle page, and then during the whole of Play."""
    page.get_by_role("button", name="Before", exact=True).click()
    page.wait_for_timeout(4000)  # the other methods are fetched ahead meanwhile
    settle(page)
    page.evaluate(RECORD)
    page.wait_for_timeout(2000)
    idle = page.evaluate(STOP)
    player, last = page.locator(".player").element_handle(), page.get_by_label("Step", exact=True).get_attribute("max")
    page.evaluate(RECORD)
    page.keyboard.press("Space")
    page.wait_for_function(
        "([player, last]) => player.dataset.step === last", arg=[player, last], polling=200, timeout=0
    )
    return idle, page.evaluate(STOP)


def playing() -> None:
    header("Play", "length", "95% of frames within", "against an idle frame", "slower than 1.5×")
    with running_app() as address, chromium() as browser:
        for name, link in LINKS.items():
            with browser.new_page(viewport=LAPTOP) as page:
                opened(page, address + link)
                idle, played = frames(page)
            usual, most = np.median(idle), np.percentile(played, 95)
            slow = np.mean(np.array(played) > 1.5 * usual)
            row(name, f"{sum(played) / 1000:.0f} s", f"{most:.1f} ms", f"{most / usual:.2f}×", f"{slow:.1%}")


def rendering() -> None:
    graphs = {
        "a tree (the baseline)": [((child - 1) // 3, child) for child in range(1, TERMS)],
        "a chain with all ancestor edges": list(combinations(range(TERMS), 2)),
        "four layers, fully joined": [
            (a, b) for a, b in combinations(range(TERMS), 2) if (a + 12) // 13 < (b + 12) // 13
        ],
    }
    scores = "".join(f"p\tt{k}\t{x:.2f}\n" for k, x in enumerate(np.random.default_rng(1).random(TERMS)))
    header(f"dagviz render, all {TERMS} terms of", "to SVG", "against the baseline", "to HTML", "against the baseline")
    with tempfile.TemporaryDirectory() as folder:
        Path(folder, "scores.tsv").write_text(scores)

        def seconds(output: str) -> float:
            start, flags = time.perf_counter(), ["--size", str(TERMS), "--layout", "vertical", "-o", output]
            subprocess.run(
                [*COMMAND, "render", "edges.tsv", "scores.tsv", *flags], cwd=folder, check=True, capture_output=True
            )
            return time.perf_counter() - start

        baseline: list[float] = []
        for name, edges in graphs.items():
            Path(folder, "edges.tsv").write_text("parent\tchild\n" + "".join(f"t{a}\tt{b}\n" for a, b in edges))
            times = [min(seconds(output) for _ in range(3)) for output in ("x.svg", "x.html")]
            baseline = baseline or times
            row(
                name,
                *(text for x, base in zip(times, baseline, strict=True) for text in (f"{x:.2f} s", f"{x / base:.2f}×")),
            )


if __name__ == "__main__":
    playing()
    rendering()
