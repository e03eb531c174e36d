"""The app in Chromium: the first picture, a step, another protein, another method."""

import tempfile
import time
from collections.abc import Callable
from functools import partial
from itertools import product
from pathlib import Path

import numpy as np
import pandas as pd
from playwright.sync_api import Browser, Page

import dagviz
from benchmarks.common import arguments, go_scores, header, row
from benchmarks.harness import LAPTOP, chromium, running_app, settle

TP53 = "/?data=human&target=TP53&aspect=bp"
PAUSE = 1000  # milliseconds for which a user looks at the result of a click
PATIENCE = 120  # seconds to wait for a first picture
AIM = 300  # milliseconds between coming to rest on something and clicking it
THUMB = 16  # pixels, on a slider
# From the release of the mouse button until the frame that shows its effect has been painted.
TIMER = """([selector, text, kind]) => {
    window.timed = new Promise((resolve, reject) => addEventListener(kind, (press) => {
        setTimeout(reject, 20000, `${selector} never showed ${text}.`);
        const player = [...document.querySelectorAll(".st-key-player *")].find((each) => each.shadowRoot).shadowRoot;
        const look = () => (player.querySelector(selector)?.textContent ?? "").startsWith(text)
            ? setTimeout(() => resolve(performance.now() - press.timeStamp))
            : requestAnimationFrame(look);
        requestAnimationFrame(look);
    }, {once: true, capture: true}));
}"""
TYPE_AND_ENTER = """(box, text) => {
    box.value = text;
    box.dispatchEvent(new Event("input"));
    box.dispatchEvent(new KeyboardEvent("keydown", {key: "Enter", bubbles: true, composed: true}));
}"""


def timed(page: Page, click: Callable[[], object], selector: str, text: str, event: str = "pointerup") -> float:
    """Milliseconds until the player's element starts with this text."""
    page.evaluate(TIMER, [selector, text, event])
    click()
    return float(page.evaluate("window.timed"))


def rest(page: Page, pause: int = PAUSE) -> None:
    settle(page)
    page.wait_for_timeout(pause)


def methods(page: Page, rounds: int, pause: int = PAUSE, panel: int = 1) -> list[float]:
    times, heading = [], f".panel:nth-child({panel}) .variant"
    if (baselines := page.locator(".baselines:visible")).count():
        baselines.click()
    for name in ["ISO-TPR", "HTD", "ISO", "Max", "Or", "And", "TPR"][:rounds]:
        times.append(timed(page, page.get_by_role("radio", name=name, exact=True).click, heading, name))
        rest(page, pause)
    return times


def terms(page: Page, rounds: int) -> list[float]:
    """From a click on a box until its explanation is there."""
    times = []
    for box in page.locator(".term[data-term]").all()[1 : rounds + 1]:
        times.append(timed(page, box.click, ".why .facts", str(box.get_attribute("data-term"))))
        rest(page)
    return times


def drag(page: Page, panel: int = 1) -> list[float]:
    """From each move of the slider for w, with the button held, until the panel shows that w."""
    slider, times = page.get_by_role("slider", name="Weight w"), []
    track = slider.bounding_box()
    assert track is not None
    heading = f".panel:nth-child({panel}) .variant"
    method = page.locator(heading).inner_text().split()[0]

    def place(weight: float) -> tuple[float, float]:
        return track["x"] + THUMB / 2 + weight * (track["width"] - THUMB), track["y"] + track["height"] / 2

    page.mouse.move(*place(float(slider.input_value())))
    page.mouse.down()
    for weight in (0.65, 0.55, 0.45, 0.35, 0.25, 0.15, 0.05, 0.85, 0.95):
        move = partial(page.mouse.move, *place(weight))
        times.append(timed(page, move, heading, f"{method} (w = {weight})", "pointermove"))
    page.mouse.up()
    rest(page)
    return times


def proteins(page: Page, targets: list[str]) -> list[float]:
    times = []
    for target in targets:
        box = page.get_by_role("combobox", name="Target")
        box.click()
        box.fill(target)
        option = page.get_by_role("option", name=target, exact=True)
        option.hover()
        page.wait_for_timeout(AIM)
        times.append(timed(page, option.click, ".caption", f"{target}"))
        rest(page)
    return times


def typed_proteins(page: Page, targets: list[str]) -> list[float]:
    """From Enter, pressed straight after the name, so that nothing can have been fetched ahead."""
    times, box = [], page.get_by_role("combobox", name="Target")
    for target in targets:
        box.focus()
        page.evaluate(TIMER, [".caption", target, "keydown"])
        box.evaluate(TYPE_AND_ENTER, target)
        times.append(float(page.evaluate("window.timed")))
        rest(page)
    return times


def steps(page: Page) -> list[float]:
    settle(page)
    page.get_by_role("button", name="Before", exact=True).click()
    page.wait_for_timeout(1000)
    last = int(page.get_by_label("Step", exact=True).get_attribute("max") or 0)
    # The bare mouse: a locator's click runs hit tests of its own in the page, which would be timed too.
    button = page.get_by_role("button", name="Next step").bounding_box()
    assert button is not None
    click, times = partial(page.mouse.click, button["x"] + 9, button["y"] + 9), []
    for step in range(1, last + 1):
        times.append(timed(page, click, ".place", f"{step} /"))
        page.wait_for_timeout(700)
    return times


def opened(page: Page, address: str, shown: str = "[data-term]") -> float:
    start = time.perf_counter()
    page.goto(address)
    # Playwright's own wait slows to two checks a second, which would round each time up by as much as 0.5 s.
    while not page.locator(shown).count():
        if time.perf_counter() - start > PATIENCE:
            raise TimeoutError(f"{address} did not show {shown}.")
        time.sleep(0.025)
    return 1000 * (time.perf_counter() - start)


def report(baseline: float, what: str, times: list[float]) -> None:
    middle, most = np.percentile(times, [50, 95])
    row(what, f"{middle:.0f} ms", f"{most:.0f} ms", f"{middle / baseline:.2f}×")


def visits(browser: Browser, address: str) -> tuple[float, float]:
    """Time the first picture twice: in a browser with empty caches, and when that browser comes back."""
    with browser.new_page(viewport=LAPTOP) as page:
        first = opened(page, address)
        page.wait_for_timeout(PAUSE)
        page.goto("about:blank")
        return first, opened(page, address)


def first_pictures(browser: Browser, checkout: str | None, rounds: int = 5) -> None:
    """TP53 against another checkout, or else against the graph alone. The two take turns, so a busy spell hits both."""
    other = ({"PYTHONPATH": checkout}, TP53) if checkout else ({}, f"{TP53}&view=graph&trim=0")
    times = np.empty((2, rounds, 4, 2))
    for turn, (k, (environment, link)) in product(range(rounds), enumerate([other, ({}, TP53)])):
        with running_app(environment=environment) as address:
            times[k, turn, 0] = visits(browser, address + link)
            time.sleep(6)  # for the compiled code to load
            times[k, turn, 1:] = [visits(browser, address + link) for _ in range(3)]
    header("TP53's first picture", "baseline", "this checkout", "ratio")
    cases = {
        "A first visit, on a new server": times[:, :, :1, 0],
        "A first visit, on a server that has the data": times[:, :, 1:, 0],
        "A later visit": times[:, :, 1:, 1],
    }
    for what, part in cases.items():
        before, now = np.median(part, axis=(1, 2))
        row(what, f"{before:.0f} ms", f"{now:.0f} ms", f"{now / before:.2f}×")


def whole_aspect(go: dagviz.Ontology) -> pd.DataFrame:
    """One target with a uniform random score for every term of biological process."""
    terms = np.array(go.ids)[go.dag == go.dag_names.index("biological_process")]
    return pd.DataFrame([np.random.default_rng(1).random(len(terms))], ["everything"], terms)


def picks(page: Page, aim: int = AIM, depth: float = 0.25) -> list[float]:
    """From a click on the map until the term is drawn in the graph."""
    area, times = page.locator("[data-map]").bounding_box(), []
    assert area is not None
    for share in (0.1, 0.3, 0.5, 0.7, 0.9):
        place = area["x"] + share * area["width"], area["y"] + depth * area["height"]
        page.mouse.move(*place)
        if page.locator(".tip").is_visible():
            name = page.locator(".tip b").inner_text()
            page.wait_for_timeout(aim)
            times.append(timed(page, partial(page.mouse.click, *place), ".term[data-selected] title", name))
            rest(page)
    return times


def main(path: str | None, checkout: str | None) -> None:
    go = dagviz.read_ontology("go")
    flat = go_scores(go, path)
    with tempfile.TemporaryDirectory() as folder, chromium() as browser:
        # An empty cache of compiled code, as after installing.
        with running_app(environment={"NUMBA_CACHE_DIR": folder}) as address:
            page = browser.new_page(viewport=LAPTOP)
            first = opened(page, address)
            cold = methods(page, 1)
            page.close()

        file = Path(folder, "scores.parquet")
        flat.to_frame().to_parquet(file)
        with running_app("go", str(file)) as address, browser.new_page(viewport=LAPTOP) as page:
            opened(page, f"{address}/?data=small")
            page.wait_for_timeout(8000)  # for the compiled code to load
            small = methods(page, 7)
            header("action", "median", "95% within", "against the baseline")
            line = partial(report, float(np.median(small)))
            line("Baseline: another method, on 10 terms", small)
            line("First graph, on a new server", [first])
            line("ISO-TPR straight after, nothing compiled", cold)
            opened(page, f"{address}/?data=files")
            settle(page)
            line(f"Another method ({flat.extent})", methods(page, 7))
            line("Another protein", proteins(page, list(flat.targets[1 :: max(1, len(flat.targets) // 12)])))
            opened(page, f"{address}/?data=files&size=120&view=graph")
            settle(page)
            line(f"A step, with {page.locator('[data-term]').count()} terms in the graph alone", steps(page))
            opened(page, address + TP53)
            line("TP53, both views: a step", steps(page) + steps(page))
            line("TP53: a click on the map, until drawn in the graph", picks(page))

        whole_aspect(go).to_parquet(file)
        with running_app("go", str(file)) as address, browser.new_page(viewport=LAPTOP) as page:
            line("28,140 terms: first picture", [opened(page, address)])
            page.wait_for_timeout(8000)
            line("28,140 terms: a step", steps(page))
            line("28,140 terms: a click on the map", picks(page))
            line("28,140 terms: another method", methods(page, 7))
        first_pictures(browser, checkout)


if __name__ == "__main__":
    parser = arguments(__doc__)
    parser.add_argument("--against", metavar="CHECKOUT", help="another release, whose first picture is the baseline")
    given = parser.parse_args()
    main(given.scores, given.against)
