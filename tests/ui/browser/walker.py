"""An impatient visitor, who clicks whatever is on screen and waits for nothing."""

import random
from contextlib import suppress

from playwright.sync_api import Error

from dagviz.formats.bundled import EXAMPLES
from dagviz.methods.variant import METHOD_NAMES
from tests.ui.browser.driver import wait_until

OWN = ("mine", "other")  # two projects, whose targets have the same names
DATA = {name: EXAMPLES[name].title for name in ("small", "human", "phenotypes", "instruments")}
DATA |= {name: f"Yours: {name}" for name in OWN}
TARGETS = {DATA["human"]: ["INS", "HBB", "EGFR"], DATA["phenotypes"]: ["CFTR", "DMD"]}
TARGETS |= {DATA[name]: ["one", "two"] for name in OWN}
# Of a row of the list of calls: its project, target and call, and then its verdict and comment.
ROW = """(row) => {
    const list = row.closest(".calls");
    const key = [list.dataset.project, list.querySelector(".status strong").textContent, row.dataset.call];
    return [key, [row.dataset.verdict, row.querySelector("label input").value]];
}"""
# Picks one of the elements, and notes whether the next click reaches it: the page may move first.
AIM = """(elements, [which, across, down]) => {
    const shown = elements.filter((each) => each.getClientRects().length && !each.disabled);
    const element = shown[Math.floor(which * shown.length)];
    if (!element) return null;
    const { top, bottom } = element.getBoundingClientRect();
    if (top < 60 || bottom > innerHeight) element.scrollIntoView({ block: "center", behavior: "instant" });
    window.hit = null;
    window.onAim ?? addEventListener("click", (event) => window.onAim(event), true);
    window.onAim = (event) => event.composedPath().includes(element) && (window.hit = { text: element.textContent });
    const { x, y, width, height } = element.getBoundingClientRect();
    return [x + across * width, y + down * height];
}"""
TRACK = "([slider]) => slider?.getBoundingClientRect().toJSON()"


class Walker:
    def __init__(self, app, server, seed):
        self.app, self.page, self.server, self.random = app, app.page, server, random.Random(seed)
        self.done = []  # the actions that found something to act on
        self.asked = {}  # what this burst's clicks must lead to
        self.edits = {}  # what each picture's edits must be, by its project and caption; None where that is not known
        self.reviews = {}  # for each project, its changes so far and those that have been undone
        self.projects = {}  # the data that each project's id has been seen with
        self.saves, self.files = [], []
        self.page.on("download", lambda download: self.files.append(download))

    def burst(self):
        self.asked, self.edited, start = {}, set(), len(self.done)
        for action in self.random.choices(list(ACTIONS), list(ACTIONS.values()), k=self.random.randint(4, 24)):
            if (what := action(self)) is not None:
                self.done.append(f"{action.__name__} {what}")
            if self.random.random() < 0.3:  # so that clicks also fall at every point of a run
                self.page.wait_for_timeout(self.random.uniform(0, 300))
        return self.done[start:]

    def click(self, locator, anywhere=False):
        place = [self.random.random() if anywhere else 0.5 for _ in "xy"]
        if point := locator.evaluate_all(AIM, [self.random.random(), *place]):
            self.page.mouse.click(*point)
            if hit := self.page.evaluate("window.hit"):
                return hit
            self.asked = {"unsure": True}  # it may have hit anything
        return None

    def text_of(self, locator, anywhere=False):
        return (hit := self.click(locator, anywhere)) and hit["text"][:30]

    def box(self, label):
        return self.page.get_by_role("combobox", name=label, exact=True)

    def value_of(self, label):
        return next(
            iter(
                self.box(label).evaluate_all("boxes => boxes.map(box => box.selectedOptions?.[0]?.text ?? box.value)")
            ),
            None,
        )

    def choose(self, label, option):
        if self.value_of(label) == option or not self.click(self.box(label)):
            return None
        try:
            self.box(label).fill(option, timeout=300)
            self.page.get_by_role("option", name=option, exact=True).wait_for(timeout=300)
            return self.click(self.page.get_by_role("option", name=option, exact=True)) and option
        except Error:  # the page has gone on without it
            return None
        finally:
            self.page.keyboard.press("Escape")

    def radios(self, group):
        return self.page.get_by_role("radiogroup", name=group).get_by_role("radio", checked=False)

    def page_link(self):
        names = ["Explore", "Calls", "Compare"] * 3 + ["Overview", "Learn", "Your data"]
        if name := self.text_of(self.page.get_by_role("link", name=self.random.choice(names), exact=True)):
            self.asked["page"] = name
        return name

    def data(self):
        name = self.random.choice(list(DATA))
        script = """([menu], title) => {
            const option = [...(menu?.isConnected ? menu.options : [])].find((each) => each.text === title);
            if (!option || option.selected) return null;
            option.selected = true;
            menu.dispatchEvent(new Event("change"));
            return title;
        }"""
        if chosen := self.box("Data").evaluate_all(script, DATA[name]):
            self.asked |= {"data": name, "target": None} | ({"method": None} if name in OWN else {})
        return chosen

    def target(self):
        data = self.value_of("Data")
        if chosen := data in TARGETS and self.choose("Target", self.random.choice(TARGETS[data])):
            # The list may be of data that an earlier click has left.
            self.asked["target"] = None if self.asked.keys() & {"data", "unsure"} else chosen
        return chosen or None

    def aspect(self):
        return self.text_of(self.radios("GO aspect"))

    def method(self):
        self.click(self.page.locator(".baselines:visible"))
        if name := self.text_of(self.radios("Method")):
            self.asked["method"] = next((key for key in METHOD_NAMES if METHOD_NAMES[key] == name), None)
        return name

    def parameter(self):
        """Open a method's menu, and drag its slider for w, or choose a preset that has one."""
        if not self.click(self.page.locator(".variants .opener")):
            return None
        self.asked["method"] = None
        try:
            if track := self.page.get_by_role("slider", name="Weight w").evaluate_all(TRACK):
                self.page.mouse.move(track["x"] + track["width"] / 2, track["y"] + 8)
                self.page.mouse.down()
                self.page.mouse.move(track["x"] + self.random.random() * track["width"], track["y"] + 8, steps=5)
                self.page.mouse.up()
                return "dragged"
            preset = self.random.choice(["TPR, weighted", "ISO-TPR, weighted"])
            return self.box("Preset").select_option(label=preset, timeout=300)[0]
        except Error:  # the page has gone on without it
            return None
        finally:
            self.page.keyboard.press("Escape")

    def find(self):
        if not self.click(self.box("Find a term")):
            return None
        self.page.keyboard.insert_text(self.random.choice(["ase", "abn", "T:", "in"]))
        hit = self.once_there(self.page.get_by_role("option").locator("visible=true"), 500)
        self.page.keyboard.press("Escape")
        return hit and hit["text"][:30]

    def row(self):
        self.page.locator(".table").evaluate_all("([table]) => table?.scrollIntoView({ behavior: 'instant' })")
        if hit := self.once_there(self.page.locator(".table td:first-child button"), 500):
            self.asked |= {"page": None, "target": None}  # it may open its target
        return hit and hit["text"]

    def lesson(self):
        return self.click(self.page.get_by_role("button", name=self.random.choice(["Back", "Next"]), exact=True)) and ""

    def step(self):
        name = self.random.choice(["Before", "Previous step", "Next step", "Next step", "After", "Play"])
        return self.click(self.app.button(name)) and name

    def menu(self):
        script = """(menus, which) => menus.filter((menu) => !menu.hidden).map((menu) => {
            menu.selectedIndex = Math.floor(which * menu.length);
            menu.dispatchEvent(new Event("change"));
            return menu.value;
        })[0]"""
        menu = self.page.locator(f"label:not([hidden]) > select[aria-label={self.random.choice(['Show', 'Colour'])}]")
        return menu.evaluate_all(script, self.random.random())

    def cell(self):
        return self.click(self.page.locator("[data-map]"), anywhere=True) and ""

    def term(self):
        return self.text_of(self.page.locator(".term[data-term]"))

    def edit(self):
        self.term()
        with suppress(Error):  # the explanation is fetched
            self.page.get_by_label("What if its flat score is").first.wait_for(timeout=300)
        score = self.random.randint(0, 100) / 100
        script = """([field], score) => {
            if (!field?.isConnected) return null;
            field.value = score;
            const find = (selector) => field.getRootNode().querySelector(selector);
            const about = [find(".caption")?.textContent.split(":")[0], find("[data-selected]")?.dataset.term];
            field.form.requestSubmit();
            return about;
        }"""
        if not (made := self.page.get_by_label("What if its flat score is").evaluate_all(script, score)):
            return None
        caption, term = made
        if caption in TARGETS[DATA["mine"]]:  # the caption does not say of which project, and the address may be ahead
            if self.asked.keys() & {"data", "unsure"}:
                self.edits |= {f"{name} {caption}": None for name in OWN}
                return f"{caption} {term}={score}"
            caption = f"{self.value_of('Data').removeprefix('Yours: ')} {caption}"
        self.edited.add(caption)
        known = self.edits.setdefault(caption, {})
        self.edits[caption] = known | {term: score} if term and known is not None else None
        return f"{caption} {term}={score}"

    def reset(self):
        if hit := self.click(self.page.locator("[class*=st-key-action] button", has_text="Reset")):
            # The button and the picture arrive one after the other, so it may be of either target.
            self.edits = dict.fromkeys(self.edits)
        return hit and ""

    def on_a_row(self, action, part):
        """Do something to one of the first rows, and note what that made of its verdict (0) or its comment (1)."""
        script = f"""(rows, [which, text]) => {{
            const row = rows[Math.floor(which * Math.min(rows.length, 6))];
            if (!row?.isConnected) return null;
            {action}
            return ({ROW})(row);
        }}"""
        given = [self.random.random(), f"note {len(self.done)}"]
        if not (found := self.page.locator(".call:visible").evaluate_all(script, given)):
            return None
        (project, *key), state = found
        done, _ = self.reviews.get(project, ([], []))
        self.reviews[project] = [*done, (tuple(key), part, state[part])], []
        return f"{key} {state[part]}"

    def verdict(self):
        return self.on_a_row(f"row.querySelectorAll('.verdicts button')[{self.random.randrange(3)}].click();", 0)

    def comment(self):
        action = """const field = row.querySelector("label input");
            field.value = text;
            for (const kind of ["input", "blur"]) field.dispatchEvent(new Event(kind));"""
        return self.on_a_row(action, 1)

    def undo(self):
        name = self.random.choice(["Undo", "Undo", "Redo"])
        script = """([button]) => {
            if (!button?.isConnected || button.disabled) return null;
            button.click();
            return button.closest(".calls").dataset.project;
        }"""
        if not (project := self.app.button(name).evaluate_all(script)):
            return None
        source, sink = self.reviews[project][:: 1 if name == "Undo" else -1]
        sink.append(source.pop())
        self.asked["target"] = None  # it opens the target that it changed
        return name

    def fold(self):
        return self.text_of(self.page.locator(".calls .fold"))

    def next_unreviewed(self):
        if hit := self.click(self.app.button("Next unreviewed")):
            self.asked["target"] = None
        return hit and ""

    def comparison(self):
        name = self.random.choice(["Where they differ", "Which is better", "Tuning"])
        return self.text_of(self.page.get_by_role("tab", name=name, selected=False))

    def once_there(self, locator, patience=3000):
        """Click it as soon as it appears. The walk would seldom reach these by chance."""
        with suppress(Error):
            locator.first.wait_for(timeout=patience)
        return self.click(locator)

    def tune(self):
        if not self.click(self.page.get_by_role("tab", name="Tuning")):
            return None
        return self.once_there(self.app.button("Cross-validate")) and ""

    def project(self):
        if not self.click(self.page.get_by_role("link", name="Your data", exact=True)):
            return None
        self.asked["page"] = "Your data"
        if hit := self.once_there(self.page.locator("[class*=st-key-project-]").get_by_role("button", name="Open")):
            self.asked = {"unsure": True}  # it brings back its target and its method
        return hit and ""

    def restart(self):
        """A kill may cost a download that is under way, but never a verdict or an edit."""
        self.wait_for_files()
        self.server.kill()
        self.page.locator("[data-testid=stApp]:not([data-test-connection-state=CONNECTED])").wait_for()
        self.server.start()
        self.page.locator("[data-testid=stApp][data-test-connection-state=CONNECTED]").wait_for(timeout=90_000)
        self.app.settle()
        return ""

    def wait_for_files(self):
        wait_until(self.page, lambda: len(self.files) >= len(self.saves))
        return [download.path() for download in self.files]

    def table(self):
        return self.text_of(self.page.get_by_role("tab", name="All terms"))

    def save(self):
        kind = self.random.choice(["SVG", "SVG", "HTML", "PNG"])
        self.click(self.page.locator(".save:not([open]) summary"))
        if self.click(self.page.locator(".save[open] button", has_text=kind)):
            self.saves.append(kind.lower())
            return kind
        return None

    def download(self):
        if hit := self.click(self.page.get_by_role("button", name="Download all rows")):
            self.saves.append("tsv")
        return hit and ""

    def travel(self):
        way = self.random.choice(["Back", "Back", "Forward"])
        script = f"navigation.canGo{way} && navigation.{way.lower()}().committed.then(() => true, () => false)"
        try:
            if not self.page.evaluate(script):
                return None
        except Error as error:  # an entry from before a reload may load the page afresh
            if "context was destroyed" not in error.message:
                raise
            return f"{way} {self.after_loading()}"
        self.asked = {"unsure": True}
        return way

    def reload(self):
        self.page.reload(wait_until="commit")
        return self.after_loading()

    def after_loading(self):
        self.page.get_by_role("navigation", name="Pages").wait_for()
        # The address may be from before this burst's edits. Then it brings its own, and offers those back.
        self.asked, self.edits = {"unsure": True}, self.edits | dict.fromkeys(self.edited)
        return ""


ACTIONS = {
    **dict.fromkeys([Walker.page_link, Walker.method, Walker.step, Walker.term, Walker.travel, Walker.target], 8),
    **dict.fromkeys([Walker.verdict, Walker.undo], 16),
    **dict.fromkeys([Walker.comment, Walker.comparison, Walker.parameter], 8),
    **dict.fromkeys([Walker.fold, Walker.next_unreviewed, Walker.tune, Walker.project], 3),
    Walker.restart: 0.5,
    **dict.fromkeys([Walker.data, Walker.aspect, Walker.cell, Walker.edit, Walker.save], 6),
    **dict.fromkeys([Walker.menu, Walker.lesson, Walker.table, Walker.download, Walker.find, Walker.row], 3),
    **dict.fromkeys([Walker.reset, Walker.reload], 1),
}
