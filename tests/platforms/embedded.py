"""The teachers' page's own snippet on a plain page, in Firefox: at a phone's width, and then at a laptop's."""

import re
import tempfile
from pathlib import Path

from selenium import webdriver

from benchmarks.harness import static_host, write_site
from tests.helpers import ROOT
from tests.platforms.journey import finder, firefox

SNIPPET = re.search(r"<iframe.*</iframe>", (ROOT / "docs/teaching.md").read_text("utf-8"), re.DOTALL)[0]


def use(browser, address):
    find = finder(browser)
    browser.get(address)
    browser.switch_to.frame(0)
    find(".counter", "1 violation")
    find("[role=radio]", "ISO-TPR").click()
    find(".variant", "ISO-TPR")
    find(".ends button", "After").click()
    find('.term[data-term="apple"]', "0.90 → 0.775")  # it lifts fruit to 0.65, and the two pool
    track = find('.term[data-term="apple"] .track')
    webdriver.ActionChains(browser).drag_and_drop_by_offset(track, -round(0.3 * track.rect["width"]), 0).perform()
    find('.term[data-term="apple"]', "0.60 → 0.55")
    browser.switch_to.default_content()


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as name, static_host(folder := Path(name)) as host, firefox() as browser:
        write_site(folder / "dagviz")
        for width in (360, 1000):  # Firefox's window cannot be as narrow as a phone
            (folder / f"{width}.html").write_text(f'<!doctype html><body style="width: {width}px">{SNIPPET}')
            use(browser, f"{host}/{width}.html")
            browser.save_screenshot(f"build/firefox-{width}.png")
        print(f"The embedded figure works in Firefox {browser.capabilities['browserVersion']}.")
