"""The app in Chromium: the first graph, a step at 120 terms, another protein, another method."""

import tempfile
import time
from collections.abc import Callable
from functools import partial
from pathlib import Path

import numpy as np
from playwright.sync_api import Page

import dagviz
from benchmarks.common import arguments, go_scores, header, row
from benchmarks.harness import LAPTOP, chromium, running_app, settle

# From the release of the mouse button until the frame that shows its effect has been painted.
TIMER = """([selector, text]) => {
    window.timed = new Promise((resolve) => addEventListener("pointerup", (press) => {
        const player = document.querySelector(".st-key-player [data-testid=stBidiComponentIsolated]").shadowRoot;
        const look = () => (player.querySelector(selector)?.textContent ?? "").startsWith(text)
            ? setTimeout(() => resolve(performance.now() - press.timeStamp))
            : requestAnimationFrame(look);
        requestAnimationFrame(look);
    }, {once: true, capture: true}));
}"""


def timed(page: Page, click: Callable[[], object], selector: str, text: str) -> float:
    """Milliseconds until the player's element starts with this text."""
    page.evaluate(TIMER, [selector, text])
    click()
    return float(page.evaluate("window.timed"))


def methods(page: Page, rounds: int) -> list[float]:
    times = []
    for name in ["ISO-TPR", "HTD", "ISO", "Max", "Or", "And", "TPR"][:rounds]:
        times.append(timed(page, page.get_by_role("radio", name=name, exact=True).click, ".variant", name))
        settle(page)
    return times


def proteins(page: Page, targets: list[str]) -> list[float]:
    times = []
    for target in targets:
        box = page.get_by_role("combobox", name="Target")
        box.click()
        box.fill(target)
        option = page.get_by_role("option", name=target, exact=True)
        option.hover()
        times.append(timed(page, option.click, ".caption", f"{target}"))
        settle(page)
    return times


def steps(page: Page) -> list[float]:
    last = int(page.get_by_label("Step", exact=True).get_attribute("max") or 0)
    # The bare mouse: a locator's click runs hit tests of its own in the page, which would be timed too.
    button = page.get_by_role("button", name="Next step").bounding_box()
    assert button is not None
    click, times = partial(page.mouse.click, button["x"] + 9, button["y"] + 9), []
    for step in range(1, last + 1):
        times.append(timed(page, click, ".place", f"{step} /"))
        page.wait_for_timeout(700)
    return times


def opened(page: Page, address: str) -> float:
    start = time.perf_counter()
    page.goto(address)
    page.locator("[data-term]").first.wait_for(timeout=120_000)
    return 1000 * (time.perf_counter() - start)


def report(baseline: float, what: str, times: list[float]) -> None:
    row(what, f"{np.median(times):.0f} ms", f"{max(times):.0f} ms", f"{np.median(times) / baseline:.2f}×")


def main(path: str | None) -> None:
    flat = go_scores(dagviz.read_ontology("go"), path)
    with tempfile.TemporaryDirectory() as folder, chromium() as browser:
        # An empty cache of compiled code, as after installing.
        with running_app(environment={"NUMBA_CACHE_DIR": folder}) as address:
            page = browser.new_page(viewport=LAPTOP)
            first = opened(page, address)
            cold = methods(page, 1)
            page.close()

        file = Path(folder, "scores.parquet")
        flat.to_frame().to_parquet(file)
        with running_app("go", str(file)) as address:
            page = browser.new_page(viewport=LAPTOP)
            opened(page, f"{address}/?data=small")
            page.wait_for_timeout(8000)  # for the compiled code to load
            baseline = float(np.median(methods(page, 7)))
            header("action", "median", "slowest", "against the baseline")
            line = partial(report, baseline)
            line("Baseline: another method, on 10 terms", [baseline])
            line("First graph, on a new server", [first])
            line("ISO-TPR straight after, nothing compiled", cold)
            opened(page, f"{address}/?data=files")
            settle(page)
            line(f"Another method ({flat.extent})", methods(page, 7))
            line("Another protein", proteins(page, list(flat.targets[1 :: max(1, len(flat.targets) // 12)])))
            opened(page, f"{address}/?data=files&size=120")
            settle(page)
            line(f"A step, with {page.locator('[data-term]').count()} terms drawn", steps(page))


if __name__ == "__main__":
    main(arguments(__doc__).parse_args().scores)
