import re

import pytest
from playwright.sync_api import expect

from dagviz.course.lessons import LESSONS, parts_of

pytestmark = pytest.mark.slow


PARTS = [part for lesson in LESSONS for part in parts_of(lesson)]


def add_edge(app, term, parent, button="Add"):
    app.page.get_by_label("A term", exact=True).fill(term)
    app.page.get_by_label("Its parent").fill(parent)
    app.press(button)


def test_a_lecture_by_keyboard(app):
    app.open("/learn")
    app.page.keyboard.press("p")
    app.page.wait_for_function("document.fullscreenElement")
    expect(app.page.get_by_role("link", name="Explore")).to_be_hidden()
    for part in PARTS:
        expect(app.page.get_by_role("heading", name=part.title)).to_be_visible()
        app.settle().at_step(0)
        expect(app.page.locator("math[display=block]")).to_have_count(part.text.count("$$") // 2)
        app.page.keyboard.press("End")
        expect(app.page.locator(".title").first).to_have_text("Result")
        assert bool(app.terms("violated")) == (part.title == "Shortest path")
        app.page.keyboard.press("PageDown")
    app.shows("Predict the next score")
    app.settle().page.keyboard.press("p")
    expect(app.page.get_by_role("link", name="Explore")).to_be_visible()


def test_quick_presses_wait_for_the_page_that_they_turn_to(app):
    app.open("/learn?lesson=rule&present=1&step=99")
    app.page.evaluate("""() => {
        const press = () => new KeyboardEvent("keydown", { key: "PageDown", bubbles: true });
        for (let k = 0; k < 3; k++) document.body.dispatchEvent(press());
    }""")
    expect(app.page).to_have_url(re.compile("lesson=rule&part=2&present=1&step=2$"))


def test_page_down_steps_after_a_lesson_is_chosen_from_the_list(app):
    lessons = app.open("/learn").page.get_by_role("combobox", name="Lesson")
    lessons.press("ArrowDown")
    lessons.press("PageDown")
    expect(app.page).to_have_url(re.compile("lesson=levels&step=1$"))


def test_page_down_first_shows_the_text_that_does_not_fit(app):
    app.page.set_viewport_size({"width": 1024, "height": 600})
    last = app.open("/learn?lesson=iso&part=4&present=1").page.get_by_text("Try it.")
    expect(last).not_to_be_in_viewport()
    while app.page.locator(".player").get_attribute("data-step") == "0":
        app.page.keyboard.press("PageDown")
    expect(last).to_be_in_viewport()


def test_term_by_term_and_the_quiz(app):
    app.open("/learn?lesson=tpr&part=3&quiz=1")
    for _ in range(3):
        app.button("Next step").click()
    expect(app.notes).to_contain_text("What will enzyme score")
    assert app.scores("enzyme") == [0.2]
    app.page.keyboard.type("0,5\n")
    expect(app.notes).to_contain_text("Right: 0.50")
    expect(app.notes).to_contain_text("(0.20 + 0.80) / 2 = 0.50")
    app.page.keyboard.press("Enter")
    app.page.keyboard.type("0.9\n")
    expect(app.notes).to_contain_text("Not 0.9, but 0.50. 1 of 2 right")
    app.button("Before").click()
    app.reach_question()
    app.page.keyboard.type("0.5\n")
    expect(app.notes).to_contain_text("1 of 1 right")

    app.open("/learn?lesson=tpr&by_term=1&step=2")
    assert len(app.terms("active")) == 1


@pytest.mark.parametrize(("given", "verdict"), [("0.76", "Not 0.76, but 0.767"), ("0.77", "Right: 0.767")])
def test_an_answer_must_be_rounded_rightly(app, given, verdict):
    app.open("/learn?lesson=iso&part=4&quiz=1&step=6").reach_question()
    app.page.keyboard.type(f"{given}\n")
    expect(app.notes).to_contain_text(verdict)  # 2.3 / 3


def test_on_a_phone_the_question_is_in_sight_and_another_tap_is_no_miss(app):
    app.page.set_viewport_size({"width": 360, "height": 740})
    app.open("/learn?lesson=tpr&part=3&quiz=1").reach_question()
    for each in (app.page.locator(".question"), app.box("enzyme")):
        expect(each).to_be_in_viewport(ratio=0.99)
    app.button("Next step").click()
    app.page.keyboard.type("0.5\n")
    expect(app.notes).to_contain_text("1 of 1 right")


def test_keys_go_to_the_player_after_a_click_and_page_down_shows_an_answer(app):
    app.open("/learn")
    app.pick("Practice")
    for _ in range(4):
        if not app.page.locator(".question").count():
            app.page.keyboard.press("ArrowRight")
    expect(app.page.locator(".question input")).to_be_focused()
    expect(app.page.locator(".band.active")).to_have_text(app.page.locator(".title").inner_text().split(", ")[1])
    app.page.keyboard.press("PageDown")
    expect(app.page.locator(".verdict")).to_have_text(re.compile(r"^It is [0-9.]+\. Continue$"))


def test_a_score_is_dragged_and_every_variant_follows(app):
    app.open("/learn?lesson=iso&part=2&step=99")
    assert app.scores("C") == [0.4, 0.6]
    track, mouse = app.box("C").first.locator(".track").bounding_box(), app.page.mouse
    mouse.move(track["x"] + 0.8 * track["width"], track["y"])
    mouse.down()
    mouse.move(track["x"] + 0.5 * track["width"], track["y"], steps=6)
    mouse.up()
    for _ in range(4):
        app.page.keyboard.press("ArrowLeft")
    # C = 0.3 lifts nothing, and B lifts A to 0.3. Then A and B pool at 0.35.
    assert (app.scores("B"), app.scores("C")) == ([0.3, 0.35], [0.3, 0.3])
    expect(app.page).to_have_url(re.compile("move=C%3D0.3&"))
    expect(app.page.get_by_role("slider", name="Flat score of C").first).to_be_focused()
    app.press("Back to the numbers in the text")
    assert app.scores("C") == [0.4, 0.6]
    app.pick("Sandbox")
    app.page.get_by_role("slider", name="Flat score of mammal").press("Shift+ArrowUp")
    expect(app.settle().page.get_by_label("Scores: term")).to_have_value(re.compile("mammal = 0.31"))


def test_after_a_click_on_a_lessons_slider_the_picture_has_all_its_steps(app):
    slider = app.open("/learn?lesson=influence&step=3").page.get_by_role("slider", name="Weight w")
    # A click is over before its first picture has come.
    slider.evaluate("""input => {
        input.value = 0;
        for (const kind of ["pointerdown", "input", "pointerup"]) input.dispatchEvent(new Event(kind));
    }""")
    app.settle().button("After").click()
    assert app.scores("great-grandparent") == [0.2, 0.9]


def test_the_course_in_one_file(app, visitor, tmp_path):
    content = app.download(app.open("/learn").page.get_by_role("button", name="The whole course").click)
    book = visitor().open_file(tmp_path / "course.html", content)
    page = book.page
    assert len(content) < 2_000_000
    # On a phone, each press must also get past what does not fit.
    page.set_viewport_size({"width": 390, "height": 800})
    page.locator(".term").first.wait_for()
    seen = page.evaluate("""async () => {
        const seen = new Set();
        for (let presses = 0; presses < 900 && !location.search.includes("practice"); presses++) {
            document.body.dispatchEvent(new KeyboardEvent("keydown", { key: "PageDown", bubbles: true }));
            do await new Promise((done) => setTimeout(done, 15));
            while (dagvizSite.isFetching());
            if (document.documentElement.scrollWidth > innerWidth) return [`${location.search} is too wide`];
            seen.add(document.querySelector("h1").textContent.replace(/ \\(.*/, ""));
        }
        return [...seen];
    }""")
    assert seen == [*(part.title for part in PARTS), "Predict the next score"]
    expect(page.get_by_role("radio", name="Sandbox")).to_be_hidden()
    page.goto(re.sub(r"\?.*", "?lesson=sandbox", page.url))
    book.shows("This file only plays its examples")
    assert book.scores("bat") == [1]
    page.goto(re.sub(r"\?.*", "?lesson=practice&method=htd&seed=2", page.url))
    book.press("Another")  # after the last of its exercises
    expect(page).to_have_url(re.compile("seed=1"))

    page.goto(re.sub(r"\?.*", "?lesson=iso&part=4", page.url))
    page.get_by_label("Quiz me").check()
    book.settle()
    for answer in ("0.6", "0.825", "0.175"):
        book.reach_question()
        page.keyboard.type(f"{answer}\n")
    expect(book.notes).to_contain_text("3 of 3 right")


def test_an_exercise_is_shared_by_its_link_and_prints(app, visitor):
    app.open("/learn?lesson=practice&method=htd")
    app.press("Another")
    expect(app.page).not_to_have_url(re.compile("seed=1$"))
    other = visitor().open(app.page.url.removeprefix(app.address))
    assert [other.scores(term) for term in other.terms()] == [app.scores(term) for term in app.terms()]
    other.page.get_by_label("Exercise number").fill("7")
    other.page.keyboard.press("Enter")
    expect(other.page).to_have_url(re.compile(r"seed=7(&|$)"))
    for name, sums, pages in (("Worksheet", 0, 2), ("Answer key", 5, 1)):
        other.page.set_content(app.download(app.page.get_by_role("button", name=name).click).decode())
        assert other.page.locator("table").inner_text().count("min(") == sums
        assert other.page.pdf().count(b"/Type /Page\n") == pages


def test_a_short_class_skips_the_other_lessons(app):
    app.open("/learn?lesson=tpr&part=3").page.get_by_text("45-minute class").click()
    app.settle().page.reload()
    app.button("Next").click()
    app.shows("Pools on a chain")


def test_the_sandbox(app, visitor):
    app.open("/learn?lesson=sandbox&method=iso-tpr")
    app.write("Edges: parent", "r > a > b\nb > r")
    app.shows("has a cycle: a > b > r > a")
    expect(app.page.get_by_label("Edges: parent")).to_have_value("r > a > b\nb > r")
    app.write("Edges: parent", "r > a > b")
    app.page.get_by_label("Scores: term").fill("r = 0.9\na = 0.2\nb = 0.8")
    app.press_slowly("Slides and worksheet", "Left out, since")  # which moves the button up
    expect(app.page.get_by_label("Title")).to_be_visible()

    other = visitor().open(app.page.url.removeprefix(app.address))
    other.button("After").click()
    assert other.scores("b") == [0.65]
    app.page.get_by_label("Title").fill("Week <3>")
    assert b"<h1>Week &lt;3&gt;</h1>" in app.download(
        app.page.get_by_role("button", name=re.compile("Worksheet$")).click
    )


def test_terms_and_edges_are_added_without_typing_them(app):
    add_edge(app.open("/learn?lesson=sandbox&method=htd"), "cat", "mammal")
    add_edge(app, "Horse", "owl")
    add_edge(app, "animal", "cat")
    app.shows("would make a cycle")
    app.button("After").click()
    assert (app.scores("cat"), app.scores("horse")) == ([0.3], [0.1])
    expect(app.page.get_by_label("Edges: parent")).to_have_value(re.compile("\nmammal > cat\nowl > horse$"))
    add_edge(app, "Jazz", "Música", "Start a new graph")
    add_edge(app, "Bebop", "Jazz")
    assert app.terms() == ["Música", "Jazz", "Bebop"]


def test_a_long_paste_is_taken_or_else_refused_in_words(app):
    stanza = '[Term]\nid: t{0}\nname: term {0}\nis_a: t0\ndef: "{1}" []\n\n'
    pasted = "[Term]\nid: t0\n\n" + "".join(stanza.format(k, "words " * 400) for k in range(1, 10))
    app.open("/learn?lesson=sandbox").write("Edges: parent", pasted)
    app.page.reload()
    expect(app.page.locator("[data-term]")).to_have_count(10)
    app.write("Edges: parent", pasted * 2)
    app.shows("not used yet, because it is too long")
    expect(app.page.get_by_label("Edges: parent")).to_have_value(pasted * 2)
