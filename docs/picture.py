"""Make the docs' animation, and take their screenshots from the running app: python -m docs.picture"""

import io
from pathlib import Path

from PIL import Image
from playwright.sync_api import Page

import dagviz
from benchmarks.harness import LAPTOP, chromium, running_app, settle
from dagviz.formats.bundled import bundled_path

PICTURES = Path(__file__).with_name("pictures")
# Each screenshot's link, and something that is on the page once it is ready.
SCREENS = {
    "before": ("/?data=human&method=tpr", ".term"),
    "why": ("/?data=human&method=tpr&view=both&term=GO:0007498&step=99", ".chain"),
    "calls": ("/calls?data=human&method=tpr", ".call"),
    "differ": ("/compare?data=functions", ".term"),
    "better": ("/compare?data=functions&tab=better", ".vega-embed svg"),
    "lesson": ("/learn?lesson=iso&part=4&step=5", ".term"),
}


def act(page: Page, name: str) -> None:
    """Do what the guide has its reader do before this screenshot."""
    if name == "calls":
        page.locator(".call").first.press_sequentially("ajjjjr")


if __name__ == "__main__":
    small = dagviz.read_ontology(bundled_path("small.obo"))
    flat = dagviz.read_scores(bundled_path("small.scores.tsv"), small)
    dagviz.animate(small, flat, method=["htd", "tpr", "iso-tpr"]).save(PICTURES / "passes.gif")
    with running_app() as address, chromium() as browser:
        page = browser.new_page(viewport=LAPTOP, reduced_motion="reduce")
        page.set_default_timeout(120_000)
        for name, (link, ready) in SCREENS.items():
            page.goto(address + link)
            page.locator(ready).first.wait_for()
            settle(page)
            act(page, name)
            settle(page)
            # With 256 colours, a screenshot takes a third of the room in the repository.
            picture = Image.open(io.BytesIO(page.screenshot())).convert("RGB")
            picture.quantize(256, Image.Quantize.FASTOCTREE).save(PICTURES / f"{name}.png", optimize=True)
