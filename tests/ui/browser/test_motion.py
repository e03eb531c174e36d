"""What moves in a step, and the change between the graph and the scale."""

import re

import pytest
from playwright.sync_api import expect
from pytest import approx

import dagviz
from tests.ui.browser.test_map import assert_readable

SHARE = """term => {
    const [dot, track] = ["[data-marker]", ".track"].map(part => term.querySelector(part).getBoundingClientRect());
    return (dot.x + dot.width / 2 - track.x) / track.width;
}"""


def at_time(app, milliseconds):
    """Stop the player's clock at this time, and let it paint."""
    paint = "new Promise(done => requestAnimationFrame(() => requestAnimationFrame(done)))"
    app.page.evaluate(f"() => {{ performance.now = () => {milliseconds}; return {paint}; }}")


@pytest.mark.parametrize("layout", ["vertical", "scale"])
def test_a_score_travels_up_and_then_the_parent_moves(visitor, layout):
    app = visitor(reduced_motion="no-preference").open(f"/?step=4&layout={layout}")
    enzyme, heights, shares = app.box("EX:02"), [], []
    at_time(app, 0)
    app.page.keyboard.press("ArrowRight")
    for time in (0, 400, 1200, 2000):
        at_time(app, time)
        heights.append(app.page.locator(".flights use").first.bounding_box()["y"])
        shares.append(enzyme.evaluate(SHARE))
    assert heights[0] > heights[1] > heights[2] == heights[3]
    assert shares == approx([0.3, 0.3, 0.45, 0.6], abs=0.01)


def test_with_reduced_motion_a_step_is_there_at_once(app):
    at_time(app.open("/?step=6&layout=scale"), 0)
    app.page.keyboard.press("ArrowRight")
    assert app.box("EX:06").evaluate(SHARE) == approx(0.6, abs=0.01)
    expect(app.page.locator(".flights use[href='#icon-down']")).to_have_count(2)


def test_the_scale_is_one_click_away_in_the_app_and_in_a_saved_page(visitor, tmp_path):
    app = visitor(reduced_motion="no-preference").open("/?step=5&term=EX:06")
    saved = visitor(reduced_motion="no-preference").open_file(tmp_path / "saved.html", app.save("HTML"))
    for each in (app, saved):
        before = each.box("EX:08").locator("[data-marker]").bounding_box()
        each.page.evaluate("""() => {
            const { animate } = Element.prototype;
            window.held = [];
            Element.prototype.animate = function (...given) {
                held.push(animate.apply(this, given));
                held.at(-1).pause();
            };
        }""")
        each.button("Scale").click()
        expect(each.button("Scale")).to_have_attribute("aria-pressed", "true")
        marker = each.box("EX:08").locator("[data-marker]")
        assert marker.bounding_box()["x"] == approx(before["x"], abs=4), "it sets out from its place in the graph"
        each.page.evaluate("held.forEach(each => each.finish())")
        assert marker.bounding_box()["x"] != approx(before["x"], abs=20)
        each.at_step(5)
        expect(each.page.locator(".why-head")).to_contain_text("kinase")
    expect(app.page).to_have_url(re.compile("layout=scale"))
    saved.page.keyboard.press("l")
    expect(saved.page.locator(".frame")).to_have_count(10)


@pytest.mark.slow
def test_a_saved_sandbox_has_no_sliders(app, visitor, tmp_path):
    app.open("/learn?lesson=sandbox&layout=scale")
    sliders = re.compile("Flat score of")
    expect(app.page.get_by_role("slider", name=sliders)).to_have_count(6)
    saved = visitor().open_file(tmp_path / "sandbox.html", app.save("HTML"))
    assert (len(saved.box("bat").inner_html()) > 0, saved.page.get_by_role("slider", name=sliders).count()) == (
        True,
        0,
    )


@pytest.mark.slow
@pytest.mark.parametrize(("link", "terms"), [("/", 10), ("/compare", 30), ("/learn?lesson=iso&part=2", 8)])
def test_a_phone_draws_every_term_of_a_small_graph(app, link, terms):
    app.page.set_viewport_size({"width": 390, "height": 844})
    assert_readable(app.open(link).settle().page)
    expect(app.page.locator(".term[data-term]")).to_have_count(terms)
    boxes = [each.bounding_box() for each in app.page.locator(".variant, .counter").all()]
    for k, a in enumerate(boxes):
        for b in boxes[:k]:
            assert b["x"] + b["width"] <= a["x"] + 1 or b["y"] + b["height"] <= a["y"] + 1


@pytest.mark.slow
def test_a_saved_page_is_readable_on_a_phone(app, go, human, tmp_path):
    dagviz.animate(go, human, "TP53").save(tmp_path / "saved.html")
    app.page.set_viewport_size({"width": 390, "height": 844})
    app.page.goto((tmp_path / "saved.html").as_uri())
    expect(app.button("Scale")).to_have_attribute("aria-pressed", "true")
    assert_readable(app.page)


@pytest.mark.slow
def test_a_quiz_on_the_scale_shows_the_edges_of_a_block_but_not_its_top_part(app):
    app.open("/learn?lesson=iso&part=4&quiz=1&layout=scale&step=5")
    app.page.keyboard.press("ArrowRight")
    expect(app.notes).to_contain_text("greatest total of a top part")
    expect(app.page.locator(".canvas .edge.searched")).to_have_count(3)
    expect(app.page.locator(".canvas .top")).to_have_count(0)
