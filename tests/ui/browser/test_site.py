"""The static site, on a host that knows few media types, and under a path of its own."""

import html
import random
import re
import shutil
from urllib.parse import urlencode

import pytest
from playwright.sync_api import expect

import dagviz
from benchmarks.harness import static_host, write_site
from dagviz.methods.presets import PRESETS
from dagviz.methods.variant import METHOD_NAMES, PARAMETERS, Variant
from dagviz.view.links import change
from tests.helpers import ROOT, entries, file

pytestmark = pytest.mark.slow
PATH = "/my course/week 3/"
# As Back and Forward do, this changes the link without loading the page, and so Python, again.
GO = "query => { history.pushState(null, '', query); dispatchEvent(new PopStateEvent('popstate')); }"


@pytest.fixture(scope="module")
def folder(browser, tmp_path_factory):
    root = tmp_path_factory.mktemp("host")
    older = root / PATH.strip("/") / "runtime-0123"
    older.mkdir(parents=True)
    for each in (older / "dagviz.zip", older.parent / "notes.txt"):
        each.touch()
    write_site(older.parent)
    return root


@pytest.fixture(scope="module")
def host(folder):
    with static_host(folder) as address:
        yield address


@pytest.fixture
def site(visitor, host):
    app = visitor(address=host + PATH)
    asked = []
    app.page.on("request", lambda request: asked.append(request.url))  # the worker's too
    yield app
    assert [url for url in asked if not url.startswith((host, "data:", "blob:"))] == []


def test_the_folder(folder):
    site = folder / PATH.strip("/")
    page, notes, runtime = sorted(site.iterdir())
    assert (page.name, notes.name, runtime.name != "runtime-0123") == ("index.html", "notes.txt", True)
    assert sum(path.stat().st_size for path in site.rglob("*")) < 25e6
    licences = (runtime / "licences.txt").read_text("utf-8")
    for words in ("Mozilla Public License", "PYTHON SOFTWARE FOUNDATION", "Eclipse Public", "NumPy Developers", "HPO"):
        assert words in licences


def random_texts(seed):
    chance, size = random.Random(seed), (6, 10, 25, 60)[seed % 4]
    roots = 1 + seed % 3 // 2
    pairs = [
        (parent, k) for k in range(roots, size) for parent in set(chance.choices(range(k), k=chance.choice([1, 2])))
    ]
    pairs += [(1, size - 1)] * (roots > 1)
    scores = "\n".join(f"t{k} = {round(chance.random(), 1 + 2 * (seed % 2))}" for k in range(size))
    return "\n".join(f"t{parent} > t{child}" for parent, child in pairs), scores


def test_the_site_and_the_engine_agree(site):
    every = list(dict.fromkeys([*map(Variant, METHOD_NAMES), *PRESETS.values()]))
    site.open("?lesson=sandbox")
    for seed, variant in enumerate(every * 3):
        edges, scores = random_texts(seed + seed // len(every))
        ontology = dagviz.read_ontology(file(edges), repeats="merge")
        options = {name: getattr(variant, name) for name in PARAMETERS}
        engine = dagviz.correct(ontology, dagviz.read_scores(file(scores), ontology), variant.method, **options)
        link = change(lesson="sandbox", method=variant, edges=edges, scores=scores, step=-1)
        site.page.evaluate(GO, f"?{urlencode(link, doseq=True)}")
        site.page.wait_for_function("() => !dagvizSite.isFetching()")
        shown = site.page.locator(".term[data-term]:not(.added)").evaluate_all(
            "terms => terms.map(({dataset}) => [dataset.term, Number(dataset.score)])"
        )
        expected = {term: score for (_, term), score in entries(engine).items()}
        assert dict(shown) == pytest.approx(expected, abs=1e-12), (seed, variant)


def test_lessons_need_no_python_and_say_when_it_is_missing(site, folder):
    copy = folder / "without"
    copy.mkdir()
    shutil.copy(folder / PATH.strip("/") / "index.html", copy)
    site.open("../../without/?lesson=tpr&part=3&step=-1")
    assert site.scores("enzyme") == [0.5]  # (0.2 + 0.8) / 2
    site.choose("Lesson", "8 · A real protein")
    expect(site.page.locator(".counter")).to_contain_text("2,211 violations")
    site.page.evaluate(GO, "?lesson=map&term=GO:0007612")  # which hardly changes, so the page does not explain it
    expect(site.page.locator(".why")).to_contain_text("Parent")
    site.pick("Sandbox")
    site.shows("Python could not start")


def test_on_a_phone_a_lesson_keeps_its_layout_when_python_has_started(site):
    site.page.set_viewport_size({"width": 375, "height": 667})
    seen = """() => (window.seen ??= new Set()).add(Boolean(document.querySelector('.on-scale')))
        && dagvizSite.python.isReady"""
    site.page.goto(site.address)
    site.page.locator(".term").first.wait_for()
    site.page.wait_for_function(seen)
    assert site.settle().page.evaluate("[...seen, Boolean(document.querySelector('.on-scale'))]") == [False, False]


def test_a_lesson_and_an_exercise_are_live(site):
    site.open("?lesson=influence&step=-1")
    site.page.get_by_role("slider", name="Weight w").fill("0")
    assert site.scores("great-grandparent") == [0.2, 0.9]  # with no weight of its own, a term takes its child's score
    site.page.get_by_role("slider", name="Flat score of leaf").first.press("ArrowLeft")
    assert site.scores("great-grandparent") == [0.19375, 0.85]  # 0.1 + 0.75 / 8
    site.box("parent").first.click()
    expect(site.page.locator(".why").first).to_contain_text("(0.10 + 0.85) / 2")
    site.page.evaluate(GO, "?lesson=practice&method=htd&seed=7")
    assert site.scores("C") == [0.8]  # as tests/stored has it
    key = site.download(site.page.get_by_role("button", name="Answer key").click).decode()
    assert key.count("min(") == 5


def test_stored_links_open_after_a_hash_too(site):
    for line in (ROOT / "tests/stored/0.4.course.links.txt").read_text().splitlines()[1:]:
        link, _, expected = line.split("\t")
        term, scores = expected.split("=")
        site.page.goto("about:blank")
        assert site.open(link.replace("/learn?", "#")).scores(term) == [float(x) for x in scores.split(",")]


def test_a_long_graph_outlasts_a_reload_and_a_file_is_refused(site):
    names = [f"term {k} {'of a long name ' * 9}end" for k in range(40)]
    site.open("?lesson=sandbox")
    site.write("Edges: parent", "\n".join(f"root > {name}" for name in names))
    site.write("Scores: term", "\n".join(f"{name} = 0.25" for name in names))
    site.page.reload()
    assert site.scores(names[-1]) == [0.25]
    site.write("Edges: parent", "graph TD\nA --- B")
    site.shows("line 1: 'graph TD' is not of the form parent > child. Only the dagviz app reads other formats")


@pytest.mark.parametrize("width", [800, 360])
def test_a_figure_on_a_teachers_page(site, folder, host, width):
    name = '<b>"crème" & co'
    site.open(f"?{urlencode({'lesson': 'sandbox', 'edges': 'food > dessert', 'scores': 'dessert = 0.2'})}")
    site.page.get_by_label("A term", exact=True).fill(name.replace(">", ""))
    site.page.get_by_label("Its parent").fill("dessert")
    site.press("Add")
    site.press("Embed")
    site.press("Copy")
    site.shows("Copied.")
    snippet = site.page.get_by_label("HTML for your page").input_value()
    assert re.fullmatch(r'<iframe src="[^"<>]*embed=1"[^<>]*></iframe>', snippet)
    (folder / f"{width}.html").write_text(f"<!doctype html><h1>{html.escape(name)}</h1>{snippet}", "utf-8")
    site.page.set_viewport_size({"width": width, "height": 900})
    site.page.goto(f"{host}/{width}.html")
    figure, entries_before = site.page.frame_locator("iframe"), site.page.evaluate("history.length")
    figure.get_by_role("radio", name="ISO-TPR").click()
    expect(figure.locator(".variant")).to_have_text("ISO-TPR")
    figure.get_by_role("button", name="After", exact=True).click()
    # The new term has 0.5, and lifts dessert to 0.35. The two then pool.
    expect(figure.locator('.term[data-term="dessert"]')).to_have_attribute("data-score", re.compile(r"^0\.42(5|49999)"))
    expect(figure.get_by_role("button", name="Parameters")).to_be_visible()
    expect(figure.get_by_label("Edges: parent")).to_be_hidden()
    overflow = "parts => parts.map(each => each.scrollHeight - each.clientHeight + each.scrollWidth - each.clientWidth)"
    assert figure.locator("html, .course, .stage").evaluate_all(overflow) == [0, 0, 0]
    assert site.page.evaluate("history.length") == entries_before

    figure.get_by_role("button", name="Before").click()
    track, touch = (
        figure.locator('.term[data-term="dessert"] .track').bounding_box(),
        site.page.context.new_cdp_session(site.page),
    )
    for k in range(5):
        point = {"x": track["x"] + (0.2 + 0.15 * k) * track["width"], "y": track["y"] + track["height"] / 2}
        touch.send("Input.dispatchTouchEvent", {"type": "touchMove" if k else "touchStart", "touchPoints": [point]})
        # Each answer replaces the ring under the finger.
        expect(figure.locator('.term[data-term="dessert"]')).to_have_attribute("data-score", f"{0.2 + 0.15 * k:g}")
