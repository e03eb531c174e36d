"""Links, dragging and a saved page, in Firefox. All are on the small example, where enzyme has 0.3 and kinase 0.9."""

import tempfile
from pathlib import Path
from urllib.parse import parse_qs, urlsplit

from selenium import webdriver
from selenium.webdriver.support.ui import WebDriverWait

import dagviz
from benchmarks.harness import Server
from dagviz.formats.bundled import bundled_path
from tests.platforms.journey import finder, firefox

KINASE = '.term[data-term="EX:06"]'
HAVE_ARRIVED = "return Promise.allSettled(arguments[0].getRootNode().getAnimations().map((each) => each.finished))"


def wait_for_link(browser, **wanted):
    def has_them(_):
        given = parse_qs(urlsplit(browser.current_url).query)
        return all(given.get(name, [""])[0].removesuffix(".0") == value for name, value in wanted.items())

    WebDriverWait(browser, 60).until(has_them, f"{wanted} in {browser.current_url}")


def links(browser, address):
    """A link opens its picture, a click changes the address, and Back and a reload follow it."""
    find = finder(browser)
    browser.get(f"{address}/?method=htd&layout=scale&term=EX:06&step=99")
    find(KINASE, "0.90 → 0.30")
    find(".why", "is capped by enzyme")
    find(":root[data-listening]")
    find("[role=radio]", "ISO-TPR").click()
    wait_for_link(browser, method="iso-tpr", term="EX:06")
    find(KINASE, "0.90 → 0.75")  # it lifts enzyme to 0.6, and the two pool
    browser.refresh()
    find(KINASE, "0.90 → 0.75")
    browser.back()
    wait_for_link(browser, method="htd")
    find(KINASE, "0.90 → 0.30")


def dragging(browser, address):
    """The picture follows w while the mouse is down, and the address when it is let go."""
    find = finder(browser)
    browser.get(f"{address}/?method=tpr&weight=0.5&step=99")
    find(KINASE, "0.90 → 0.60")
    find(":root[data-listening]")
    find("button", "Parameters").click()
    slider = find("input[type=range][aria-label*=eight]")
    webdriver.ActionChains(browser).click_and_hold(slider).move_by_offset(slider.rect["width"] // 2 + 9, 0).perform()
    find(KINASE, "0.90 → 0.30")  # with w = 1, no child lifts its parent
    wait_for_link(browser, weight="0.5")
    webdriver.ActionChains(browser).release().perform()
    wait_for_link(browser, weight="1")


def saved_page(browser, folder):
    """It plays to the end by itself, changes its layout and explains a term, from a file."""
    find = finder(browser)
    flat = dagviz.read_scores(bundled_path("small.scores.tsv"), dagviz.read_ontology(bundled_path("small.obo")))
    dagviz.animate(flat.ontology, flat, method="htd").save(folder / "saved.html")
    browser.get((folder / "saved.html").as_uri())
    find(f'{KINASE}[data-state~="violated"]')
    find("button", "Play").click()
    find(".counter", "0 violations")
    find("button", "Scale").click()
    row = find(f'.scale {KINASE}[data-state~="enforced"]', "0.90 → 0.30")
    browser.execute_script(HAVE_ARRIVED, row)
    webdriver.ActionChains(browser).click(row).perform()
    find(".why", "is capped by enzyme")


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as name, Server(Path(name)) as server, firefox() as browser:
        links(browser, server.address)
        dragging(browser, server.address)
        saved_page(browser, Path(name))
        print(f"Links, dragging and a saved page work in Firefox {browser.capabilities['browserVersion']}.")
