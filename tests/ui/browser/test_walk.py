"""A seeded random walk. After each burst of clicks, all that is on the page must agree with its address.

`make walk SEEDS="1 2 3" ACTIONS=700` walks further, once on a sound network and once on a faulty one.
A seed fixes the choices, though not where a run is when they fall.
"""

import os
from collections import Counter, defaultdict
from functools import cache
from urllib.parse import parse_qs, urlsplit

import pytest
from playwright.sync_api import expect

import dagviz
from benchmarks.harness import Server
from dagviz.formats.bundled import EXAMPLES, bundled_path
from dagviz.methods.variant import METHOD_NAMES, Variant
from dagviz.view.view import TABS
from tests.helpers import file
from tests.ui.browser.test_files import OBO, ONTOLOGY, SCORES, TRUTH
from tests.ui.browser.walker import DATA, ROW, Walker

OWN = {
    "mine": "one T:1 0.5\none T:2 0.2\none T:3 0.8\ntwo T:1 0.1\ntwo T:2 0.7\ntwo T:3 0.4\n",
    "other": "one T:1 0.9\none T:2 0.6\none T:3 0.7\ntwo T:1 0.8\ntwo T:2 0.9\ntwo T:3 0.3\n",
}
KNOWN = "one T:3\ntwo T:2\n"  # of the first project alone
PAGES = {
    "/": "Explore",
    "/calls": "Calls",
    "/overview": "Overview",
    "/compare": "Compare",
    "/learn": "Learn",
    "/data": "Your data",
}
# One request in twelve fails, before or after it has reached the server. The others arrive late, and so out of order.
FAULTY = """{
    const sound = window.fetch;
    window.fetch = async (address, options) => {
        if (!/^\\.\\/(link|part|save)(?!.*&check)/.test(address)) return sound(address, options);
        const fate = Math.random();
        if (fate < 0.04) throw new TypeError("Failed to fetch");
        const response = await sound(address, { ...options, signal: undefined });
        await new Promise((done) => setTimeout(done, 600 * Math.random() ** 2));
        return fate < 0.08 ? new Response("<h1>Bad gateway</h1>", { status: 502 }) : response;
    };
    undefined;
}"""
BEGINNINGS = {"svg": b"<svg", "png": b"\x89PNG", "html": b"<!doctype", "tsv": b"\t"}
PICTURE = """([player]) => {
    if (!player) return null;
    const all = (selector, read) => [...player.querySelectorAll(selector)].map(read);
    return {
        step: player.dataset.step,
        last: player.querySelector("[aria-label=Step]").max,
        view: player.dataset.view,
        colour: player.querySelector("[aria-label=Colour]").value,
        subject: player.querySelector(".caption")?.textContent.split(":")[0],
        variants: all(".variant", (each) => each.textContent),
        heads: all(".head", (each) => each.textContent.replace(/(violations?).*drawn$/, "$1")),
        boxes: all(".term[data-term]", ({ dataset }) => [dataset.term, Number(dataset.score), dataset.state]),
        selected: player.querySelector(".term[data-selected]")?.dataset.term,
    };
}"""


@cache
def flat_scores(data):
    if data in OWN:
        return dagviz.read_scores(file(OWN[data]), dagviz.read_ontology(file(OBO)))
    example = EXAMPLES[data]
    ontology = example.ontology if example.ontology in ("go", "hpo") else bundled_path(example.ontology)
    return dagviz.read_scores(bundled_path(example.scores), dagviz.read_ontology(ontology))


@cache
def flat_fmax(data):
    """By aspect, or None if the data has no known annotations."""
    flat, truth = flat_scores(data), EXAMPLES[data].truth if data in EXAMPLES else None
    if not truth and data != "mine":
        return None
    known = dagviz.read_annotations(bundled_path(truth) if truth else file(KNOWN), flat.ontology)
    return dagviz.evaluate(flat.ontology, flat, known, targets="scored").fmax


def corrected(link, method):
    """What the library makes of the address's data, target and edits."""
    flat = flat_scores(link["data"])
    frame = flat.take([flat.targets.index(link["target"])]).to_frame().assign(**link["edits"])
    return dagviz.correct(flat.ontology, frame, method).iloc[0]


def link_of(page):
    address = urlsplit(page.url)
    given = parse_qs(address.query)
    edits = {term: float(score) for term, _, score in (each.rpartition("=") for each in given.get("edit", []))}
    link = {name: values[-1] for name, values in given.items()}
    if "file" in given:
        link["data"] = given["file"][0].partition("~")[0]
    link["variant"] = link.get("method", "") + (f",weight={link['weight']}" if "weight" in link else "")
    weight = link["variant"].removeprefix(link.get("method", ""))
    usual = ["htd", f"tpr{weight}", f"iso-tpr{weight}"] if address.path == "/compare" else [link["variant"]]
    variants = given.get("pair") or given.get("variant", usual)
    return link | {"page": PAGES[address.path], "edits": edits, "variants": variants}


def picture_of(page):
    return page.locator(".player").evaluate_all(PICTURE)


def check_controls(walker, link):
    page = walker.page
    expect(page.locator("nav [aria-current=page]")).to_have_text(link["page"])
    assert {name: link[name] for name, value in walker.asked.items() if value and name in link} == {
        name: value for name, value in walker.asked.items() if value and name in link
    }
    if "data" in link and link["page"] != "Your data":
        expect(walker.box("Data").locator("option:checked")).to_have_text(DATA[link["data"]])
    if link.get("target") and link["page"] != "Your data" and len(flat_scores(link["data"]).targets) > 1:
        expect(walker.box("Target")).to_have_value(link["target"])
    chosen = {"Method": link["page"] not in ("Compare", "Your data") and METHOD_NAMES.get(link.get("method"))}
    chosen["GO aspect"] = "".join(
        word[0] for word in link.get("aspect", link.get("within", "")).upper().split("_") if word
    )
    for group, name in chosen.items():
        if name:
            expect(page.get_by_role("radiogroup", name=group).get_by_role("radio", checked=True)).to_have_text(name)


def check_picture(walker, link, picture):
    assert picture["step"] == link.get("step", picture["last"] if link["page"] == "Compare" else "0")
    assert picture["selected"] == link.get("term") or picture["view"] == "map"
    if link["page"] == "Learn":
        return
    title = ", ".join(filter(None, [link["target"], link.get("aspect", "").replace("_", " ")]))
    assert (picture["subject"], picture["view"]) == (title, link.get("view", picture["view"]))
    names = [each if each == "flat" else Variant.parse(each).name for each in link["variants"]]
    assert [name.partition(" #")[0] for name in picture["variants"]] == names
    assert picture["colour"] == link.get("colour", picture["colour"]) or picture["view"] == "graph"
    drawn, edited = ({term for term, _, state in picture["boxes"] if mark in state} for mark in ("", "edited"))
    assert edited == drawn & set(link["edits"])
    title = f"{link['data']} {title}" if link["data"] in OWN else title
    if walker.edits.get(title, {}) is not None:
        assert link["edits"] == walker.edits.get(title, {})
    walker.edits[title] = link["edits"]
    if picture["step"] == picture["last"] and "flat" not in names:
        results = [corrected(link, method) for method in link["variants"]]
        for k, (term, score, _) in enumerate(picture["boxes"]):
            assert score == pytest.approx(results[k // len(drawn)][term], abs=1e-6)


def check_table(app, link, picture):
    if link["page"] == "Explore" and app.page.locator(".table").count():
        app.shows(f"for {picture['subject']} under {picture['variants'][0]}.")
        result = corrected(link, link["variant"])
        names = app.table().locator("th").all_text_contents()
        for row in app.rows(0, names.index("corrected")):
            term, score = row.split(" / ")
            assert float(score) == pytest.approx(result[term], abs=0.0006)


def check_calls(walker, link):
    flat, target = flat_scores(link["data"]), link["target"]
    listed = dagviz.calls(flat.ontology, flat.take([flat.targets.index(target)]), link["variant"])
    rows = walker.page.locator(".call").evaluate_all("rows => rows.map(row => ({ ...row.dataset }))")
    changes = {row["call"]: row["change"] for row in rows if row["change"] != "not listed"}
    assert changes == listed.set_index("term").change.to_dict()
    project = walker.page.locator(".calls[data-project]").get_attribute("data-project")
    assert walker.projects.setdefault(project, link["data"]) == link["data"]
    given = defaultdict(lambda: ["undecided", ""])
    for (on, call), part, value in walker.reviews.get(project, [[]])[0]:
        if on == target:
            given[call][part] = value
    shown = {key[2]: state for key, state in walker.page.locator(".call").evaluate_all(f"rows => rows.map({ROW})")}
    assert shown == {
        call: given[call] for call in {*shown, *given} if call in shown or given[call] != ["undecided", ""]
    }
    expect(walker.page.locator(".keeping")).to_have_text("Saved")


def check_accuracy(app, link):
    expect(app.page.get_by_role("tab", selected=True)).to_have_text(TABS[link["tab"]])
    if (fmax := flat_fmax(link["data"])) is None:
        app.shows("needs annotations that are known to be true")
    elif link["tab"] == "better":
        name, value = app.rows(0, 1)[0].split(" / ")
        assert (name, float(value)) == ("flat", pytest.approx(fmax[link.get("aspect", fmax.index[0])], abs=1e-4))
    elif app.page.get_by_text("Fmax on held-out").count():
        app.shows(f"of {flat_scores(link['data']).source}")


def check_files(walker):
    walker.wait_for_files()
    kinds = [download.suggested_filename.rpartition(".")[2] for download in walker.files]
    assert Counter(kinds) == Counter(walker.saves)
    for kind, download in zip(kinds, walker.files, strict=True):
        assert BEGINNINGS[kind] in download.path().read_bytes()[:100]
    walker.files.clear()
    walker.saves.clear()


def check_new_tab(other, picture):
    """How many terms fit depends on the room, which a notice can take. Those that both draw must be alike."""
    pictures = picture, picture_of(other.page)
    shared = set.intersection(*({box[0] for box in each["boxes"]} for each in pictures))
    old, new = (each | {"boxes": sorted(box[:2] for box in each["boxes"] if box[0] in shared)} for each in pictures)
    assert (new, bool(shared), other.problems()) == (old, picture["view"] != "map", [])
    other.page.close()


def check(walker, visitor):
    app = walker.app.settle()
    if app.page.get_by_role("listbox").count():  # a click that missed has opened a list, which hides the rest
        app.page.keyboard.press("Escape")
    app.button("Pause").evaluate_all("buttons => buttons.forEach(each => each.click())")
    app.settle()
    assert (app.problems(), app.page.locator(".trouble").all_inner_texts()) == ([], [])
    check_files(walker)
    link, picture = link_of(app.page), picture_of(app.page)
    check_controls(walker, link)
    assert (picture is None) == (link["page"] in ("Calls", "Overview", "Your data") or "tab" in link)
    if "tab" in link:
        check_accuracy(app, link)
    if link["page"] == "Calls":
        check_calls(walker, link)
    if picture:
        check_picture(walker, link, picture)
        check_table(app, link, picture)
        check_new_tab(visitor(address=app.address).open(app.page.url.removeprefix(app.address)), picture)
    assert link_of(app.page) == link


@pytest.mark.walk
@pytest.mark.parametrize("network", os.environ.get("NETWORKS", "sound faulty").split())
@pytest.mark.parametrize("seed", os.environ.get("SEEDS", "1").split())
def test_a_random_walk(visitor, tmp_path, seed, network):
    with Server(tmp_path) as server:
        app = visitor(address=server.address).open("/data")
        app.upload(ONTOLOGY, OBO, "mine.obo")
        app.upload(SCORES, OWN["mine"], "mine")
        app.upload(TRUTH, KNOWN, "known.txt")
        app.upload(SCORES, OWN["other"], "other")
        app.go_to("Explore")
        app.choose("Data", DATA["human"])
        if network == "faulty":
            app.page.add_init_script(FAULTY)
            app.page.evaluate(FAULTY)
        walker = Walker(app, server, f"{seed} {network}")
        while len(walker.done) < int(os.environ.get("ACTIONS", 100)):
            print(f"{len(walker.done)} at {app.page.url}: {'; '.join(walker.burst())}", flush=True)
            check(walker, visitor)
        walker.restart()
        for data, target in ((data, target) for data in OWN for target in ("one", "two")):
            app.open("/calls").choose("Data", DATA[data])
            app.choose("Target", target)
            check_calls(walker, link_of(app.page))
    print(Counter(action.split()[0] for action in walker.done))
