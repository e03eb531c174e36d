"""One journey through the app in Firefox: load a file, play it, give a verdict, restart the server, and find it again.

Playwright drives only its own build of Firefox, so this uses Selenium. Any arguments are a command to start dagviz.
"""

import shutil
import sys
import tempfile
from pathlib import Path

from selenium import webdriver
from selenium.webdriver.support.ui import WebDriverWait

from benchmarks.harness import COMMAND, Server

SCORES = "P04637\tGO:0003677\t0.9\nP04637\tGO:0003676\t0.3\n"  # DNA binding, and its parent
FIND = """const within = (root) => [
    ...root.querySelectorAll(arguments[0]),
    ...[...root.querySelectorAll("*")].flatMap((each) => (each.shadowRoot ? within(each.shadowRoot) : [])),
];
return within(document).find((each) => each.textContent.includes(arguments[1]));"""


def firefox():
    options = webdriver.FirefoxOptions()
    options.binary_location = shutil.which("firefox")
    options.add_argument("--headless")
    browser = webdriver.Firefox(options, webdriver.FirefoxService(shutil.which("geckodriver")))
    browser.set_window_size(1366, 860)
    return browser


def finder(browser):
    """Return a function that waits for an element with some text, also within shadow roots."""

    def find(selector, text=""):
        wait = WebDriverWait(browser, 120)
        return wait.until(lambda _: browser.execute_script(FIND, selector, text), f"{selector} {text}")

    return find


def journey(browser, server, folder):
    find = finder(browser)
    (folder / "scores é.tsv").write_text(SCORES)
    browser.get(f"{server.address}/data")
    find("input[type=file]").send_keys(str(folder / "scores é.tsv"))
    find("button", "Open in Explore").click()
    find(".counter", "1 violation")
    find(".ends button", "After").click()
    box = find('.term[data-term="GO:0003677"]', "0.90 → 0.60")  # (0.3 + 0.9) / 2
    webdriver.ActionChains(browser).click(box).perform()  # WebDriver's own click fails on SVG in a shadow root
    find(".why", "is capped by nucleic acid binding")
    find("a[data-page=calls]").click()
    find('.call[data-call="GO:0003677"] [aria-label=Accept]').click()
    find('.call[data-verdict="accepted"]:not([data-keeping="saving"])')
    address = browser.current_url

    server.kill()
    server.start()
    browser.get(address)
    find('.call[data-call="GO:0003677"][data-verdict="accepted"]')
    browser.get(f"{server.address}/?data=human")
    find(".counter", "2,211 violations")
    find("[data-map] canvas")
    find(":root[data-listening]")
    browser.save_screenshot("build/firefox.png")


if __name__ == "__main__":
    with (
        tempfile.TemporaryDirectory() as name,
        Server(Path(name), command=sys.argv[1:] or COMMAND) as server,
        firefox() as browser,
    ):
        journey(browser, server, Path(name))
        print(f"The journey passed in Firefox {browser.capabilities['browserVersion']}.")
