"""What a user does in the app, in a few words each."""

import re
import time

from playwright.sync_api import Route, expect

from benchmarks.harness import choose, settle
from dagviz.methods.catalogue import METHODS

PATIENCE = 20  # seconds


class Seen(list):
    """What the page shows now. Compared with something else, it gives a busy machine time to catch up."""

    def __init__(self, page, read):
        super().__init__(read())
        self.page, self.read = page, read

    def __eq__(self, expected):
        end = time.monotonic() + PATIENCE
        while list(self) != list(expected) and time.monotonic() < end:
            self.page.wait_for_timeout(20)  # Playwright handles the page's events only while it is called
            self[:] = self.read()
        return list(self) == list(expected)


def wait_until(page, condition):
    """Wait for something that only the test knows of, such as a request that it holds."""
    assert Seen(page, lambda: [bool(condition())]) == [True]


class Intercepted:
    """The requests that match a pattern. They go through until the test holds them or handles them otherwise.

    Make it before the page is opened. It stays until the page is closed, because Chromium can miss a request while
    interception is being switched on, and lose one while it is being switched off.
    """

    def __init__(self, page, pattern):
        assert page.url == "about:blank"
        self.held, self.handler = [], Route.continue_
        page.route(re.compile(pattern), lambda route: self.handler(route))

    def hold(self):
        self.handler = self.held.append
        return self

    def handle(self, handler):
        """Give it the requests that are held, and all later ones. Return how many were held."""
        held, self.held, self.handler = self.held, [], handler
        for route in held:
            handler(route)
        return len(held)

    def release(self):
        return self.handle(Route.continue_)


BASELINES = [each.name for each in METHODS.values() if each.is_baseline]


class App:
    def __init__(self, page, address):
        self.page, self.address = page, address
        self.errors, self.sent = [], []
        page.on("pageerror", lambda error: self.errors.append(str(error)))
        page.on("dialog", lambda dialog: (self.errors.append("a dialog opened"), dialog.dismiss()))
        page.on("websocket", lambda socket: socket.on("framesent", lambda frame: self.sent.append(frame)))
        self.notes = page.locator(".notes")

    @property
    def requests(self):
        return self.page.evaluate("performance.getEntriesByType('resource').map(entry => entry.name)")

    def problems(self):
        outside = [url for url in self.requests if not url.startswith(("http://127.0.0.1:", "http://localhost:"))]
        return self.errors + outside + self.page.get_by_test_id("stException").all_inner_texts()

    def open(self, path="/"):
        self.page.goto(self.address + path)
        ours = "[data-term], [data-map], [data-call], .gaf, .table, h3:has-text('The review')"
        self.page.locator(f"{ours}, [data-testid=stAlert], section input").first.wait_for(state="attached")
        return self.settle()

    def settle(self):
        settle(self.page)
        return self

    def open_file(self, path, content):
        path.write_bytes(content)
        self.page.goto(path.as_uri())
        return self

    def button(self, name):
        return self.page.get_by_role("button", name=name, exact=True)

    def press(self, name):
        """A button of the page, which causes a rerun."""
        self.page.get_by_role("button", name=name).first.click()
        self.settle()

    def press_slowly(self, name, vanishing):
        """Hold the mouse still on a button until some words have left the page, and only then let it go."""
        self.page.get_by_role("button", name=name).first.hover()
        self.page.mouse.down()
        expect(self.page.get_by_text(vanishing)).to_have_count(0)
        self.settle()
        self.page.mouse.up()

    def view_tool(self, name):
        self.page.locator(".view summary").click()
        self.button(name).click()
        self.page.locator(".view summary").click()

    def view_choice(self, label, value):
        self.page.locator(".view summary").click()
        self.page.get_by_label(label, exact=True).select_option(value)
        self.page.locator(".view summary").click()

    def pick(self, name):
        if name in BASELINES and (baselines := self.page.locator(".baselines:visible")).count():
            baselines.click()
        self.page.locator("[role=radiogroup]").get_by_text(name, exact=True).locator("visible=true").last.click()
        self.settle()

    def choose(self, label, option):
        choose(self.page, label, option)
        self.settle()

    def go_to(self, title):
        self.page.get_by_role("link", name=title, exact=True).click()
        self.settle()

    def tab(self, name):
        self.page.get_by_role("tab", name=name).click()
        self.settle()

    def box(self, term):
        return self.page.locator(f'.term[data-term="{term}"]')

    def write(self, label, text):
        """Replace one of the sandbox's texts."""
        self.page.get_by_label(label).fill(text)
        self.page.keyboard.press("Control+Enter")
        self.settle()

    def reach_question(self):
        while not self.page.locator(".question").count():
            self.button("Next step").click()

    def edit(self, term, score):
        self.box(term).click()
        self.page.get_by_label("What if its flat score is").fill(str(score))
        self.press("Try")

    def scores(self, term):
        script = "boxes => boxes.map(box => Number(Number(box.dataset.score).toFixed(9)))"
        return Seen(self.page, lambda: self.box(term).evaluate_all(script))

    def terms(self, state=""):
        boxes = self.page.locator(".term[data-term]" + (f"[data-state*={state}]" if state else ""))
        return Seen(self.page, lambda: boxes.evaluate_all("boxes => boxes.map(box => box.dataset.term)"))

    def at_step(self, step):
        expect(self.page.locator(".player")).to_have_attribute("data-step", str(step))

    def shows(self, text):
        expect(self.page.get_by_text(text).locator("visible=true").first).to_be_visible()

    def upload(self, place, content, name="scores.txt"):
        file = {"name": name, "mimeType": "text/plain", "buffer": content.encode()}
        self.page.locator("input[type=file]").nth(place).set_input_files(file)
        self.page.wait_for_function("!dagvizFrame.uploads")  # until the server has taken it
        self.page.get_by_text(name).first.wait_for()
        self.settle()

    def paste(self, scores):
        self.page.get_by_role("button", name="Paste").first.click()
        self.page.get_by_label("Scores, pasted").fill(scores)
        self.button("Read").click()
        self.page.get_by_label("Scores, pasted").wait_for(state="hidden")
        self.settle()

    def open_work_file(self, file):
        self.press("Open a work file")
        self.page.get_by_test_id("stPopoverBody").locator("input[type=file]").set_input_files(file)
        self.page.get_by_text("added to").first.wait_for()
        self.settle()

    def project(self, name):
        """Its row under Your data."""
        return self.page.locator("[class*=st-key-project-]").filter(has=self.page.get_by_text(name, exact=True))

    def delete_project(self, name):
        self.project(name).get_by_role("button", name="Delete").click()
        self.press("Delete this project")

    def download(self, action):
        with self.page.expect_download() as download:
            action()
        return download.value.path().read_bytes()

    def save(self, what):
        self.page.get_by_text("Save", exact=True).click()
        return self.download(self.page.get_by_role("button", name=what).click)

    def table(self, place=0):
        table = self.page.locator(".table").nth(place)
        table.scroll_into_view_if_needed()
        table.locator("[aria-busy=false] td").first.wait_for()
        return table

    def rows(self, *columns, table=0):
        """These columns of a table's first rows."""
        rows = self.table(table).locator("tbody tr")
        script = "(rows, columns) => rows.map(row => columns.map(k => row.cells[k].textContent).join(' / '))"
        return Seen(self.page, lambda: rows.evaluate_all(script, list(columns)))

    def click_row(self, row, table=0, column=0):
        self.table(table).locator("tbody tr").nth(row).locator("td").nth(column).click()
        self.settle()
