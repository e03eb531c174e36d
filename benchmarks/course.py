"""The static site beside the one-file course and the app: a lesson's first picture, and dragging a score."""

import subprocess
import tempfile
from pathlib import Path
from statistics import median
from urllib.parse import urlencode

from playwright.sync_api import Browser

from benchmarks.common import header, row
from benchmarks.harness import COMMAND, LAPTOP, chromium, running_app, settle, static_host, write_site
from dagviz.course.exercises import random_graphs
from dagviz.course.sandbox import scores_text

ROUNDS = 7
# The milliseconds from the start of loading until the frame that has the first term has been painted.
FIRST_PICTURE = """window.painted = new Promise((resolve) => {
    const look = () => document.querySelector(".term")
        ? setTimeout(() => resolve(performance.now())) : requestAnimationFrame(look);
    look();
})"""
# From a move of the pointer until the term's corrected score has followed.
UPDATE = """(term) => {
    const root = term.getRootNode(), score = () => root.querySelector('.term[data-term="dragged"]').dataset.score;
    const before = score();
    window.timed = new Promise((resolve) => addEventListener("pointermove", (move) => {
        const look = () => score() !== before
            ? setTimeout(() => resolve(performance.now() - move.timeStamp)) : requestAnimationFrame(look);
        requestAnimationFrame(look);
    }, {once: true, capture: true}));
}"""


def first_picture(browser: Browser, link: str) -> float:
    with browser.new_page(viewport=LAPTOP) as page:
        page.add_init_script(FIRST_PICTURE)
        page.goto(link)
        return float(page.evaluate("window.painted"))


def drag(browser: Browser, address: str, method: str, terms: int) -> float:
    """Drag a leaf under the root of a random graph, with the result on the screen."""
    edges, scores = next(random_graphs(1, terms - 1))
    texts = {"edges": f"{edges}\nroot > dragged", "scores": scores_text(scores | {"dragged": 0})}
    with browser.new_page(viewport=LAPTOP) as page:
        page.goto(f"{address}?{urlencode({'lesson': 'sandbox', 'method': method, 'step': -1, **texts})}")
        term, times = page.locator('.term[data-term="dragged"]'), []
        term.wait_for()
        settle(page)
        page.wait_for_timeout(4000)  # for the other methods, which are worked out ahead
        track = term.locator(".track").bounding_box()
        assert track
        page.mouse.move(track["x"], track["y"])
        page.mouse.down()
        for twentieths in range(3, 18):
            term.evaluate(UPDATE)
            page.mouse.move(track["x"] + track["width"] * twentieths / 20, track["y"])
            times.append(float(page.evaluate("window.timed")))
        return median(times)


def compare(work: str, time: float, baseline: str, its_time: float) -> None:
    row(work, f"{time:,.0f} ms", baseline, f"{its_time:,.0f} ms", f"{time / its_time:.1f}×")


def main() -> None:
    with tempfile.TemporaryDirectory() as name, static_host(folder := Path(name)) as host, chromium() as browser:
        write_site(folder / "site")
        subprocess.run([*COMMAND, "course", "--quiet", "-o", folder / "course.html"], check=True)
        header("work", "site", "baseline", "its time", "ratio")
        links = f"{host}/site/", f"{host}/course.html", f"{host}/site/?lesson=sandbox"
        rounds = [[first_picture(browser, link) for link in links] for _ in range(ROUNDS)]
        lesson, one_file, sandbox = map(median, zip(*rounds, strict=True))
        compare("A lesson's first picture", lesson, "the one-file course", one_file)
        compare("The sandbox's first picture, which waits for Python", sandbox, "the same", one_file)
        with running_app() as app:
            for method in ("tpr", "iso-tpr"):
                ours, theirs = (drag(browser, each, method, 10) for each in (f"{host}/site/", f"{app}/learn"))
                compare(f"Dragging a score on 10 terms, {method.upper()}", ours, "the app", theirs)
        size = sum(path.stat().st_size for path in (folder / "site").rglob("*") if path.is_file())
        print(f"The site has {size / 1e6:.1f} MB.")


if __name__ == "__main__":
    main()
