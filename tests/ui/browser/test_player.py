import re
from xml.etree import ElementTree

import pytest
from playwright.sync_api import expect


def test_the_app_opens_on_marked_violations_and_plays_them_away(visitor):
    app = visitor(reduced_motion="no-preference").open()
    for part in (app.button("Play"), app.box("EX:01"), app.box("EX:10"), app.page.locator(".legend")):
        expect(part).to_be_in_viewport(ratio=1)
    expect(app.page.get_by_text("Deploy")).to_have_count(0)
    assert app.terms("violated") == ["EX:06", "EX:07", "EX:10"]

    app.view_choice("Speed", "4")
    sent = len(app.sent)
    app.button("Play").click()
    expect(app.button("Pause")).to_be_visible()
    app.at_step(10)
    expect(app.button("Play")).to_be_visible()
    assert len(app.sent) == sent, "a step must not go to the server"
    assert app.terms("violated") == []
    assert {"EX:06", "EX:07", "EX:10"} <= set(app.terms("enforced"))
    expect(app.box("EX:06")).to_contain_text("0.90 → 0.60")
    expect(app.page.locator(".counter")).to_have_text("0 violations")


def test_each_method_has_its_own_steps_and_result(app):
    app.open()
    for method, kinase, line in [("HTD", 0.3, "min(flat[i]"), ("ISO-TPR", 0.75, "pool"), ("Max", 0.9, "max(flat[i]")]:
        app.pick(method)
        expect(app.page.locator(".variant")).to_have_text(method)
        app.button("After").click()
        assert app.scores("EX:06") == [kinase]
        expect(app.page.locator(".code")).to_contain_text(line)


def test_buttons_keys_and_scrubber(app):
    app.open()
    for key, step in [("ArrowRight", 1), ("End", 10), ("ArrowLeft", 9), ("Home", 0), ("b", 10), ("b", 0)]:
        app.page.keyboard.press(key)
        app.at_step(step)
    app.page.get_by_label("Step", exact=True).fill("4")
    app.button("Next step").click()
    expect(app.notes).to_contain_text("(0.30 + 0.90) / 2 = 0.60")
    expect(app.page.locator(".code [aria-current]").last).to_contain_text("Σ up[P]")
    expect(app.page.locator(".band.active")).to_have_text("level 1")
    expect(app.page.locator('.edge[data-child="EX:06"]')).to_have_attribute("data-state", "violated up")
    app.button("Previous step").click()
    app.page.keyboard.press("Space")
    app.at_step(5)
    app.page.keyboard.press("Space")
    expect(app.button("Play")).to_be_visible()
    app.view_tool("Full screen")
    app.page.wait_for_function("document.fullscreenElement")


@pytest.mark.slow
def test_a_click_a_method_and_a_parameter_keep_step_zoom_and_selection(app):
    app.open("/?data=human&method=htd")
    app.shows("Gene Ontology, release 2022-07-01")
    terms = app.terms()
    app.button("After").click()
    app.view_tool("Zoom in")
    app.box("GO:0009888").hover()
    app.page.mouse.wheel(20, 10)
    app.settle()
    place = app.box("GO:0009888").locator(".base").bounding_box()

    app.box("GO:0009888").click()
    app.settle()
    app.pick("ISO-TPR")
    app.press("Parameters")
    app.pick("Weighted")
    expect(app.page.locator(".variant")).to_have_text("ISO-TPR (w = 0.7)")
    expect(app.page.locator(".title")).to_have_text("Result")
    expect(app.page.locator(".why-head")).to_contain_text("tissue development")
    assert (app.terms(), app.box("GO:0009888").locator(".base").bounding_box()) == (terms, place)
    assert app.terms("violated") == []


@pytest.mark.slow
def test_zoomed_panels_scroll_together_and_fit_again(app):
    app.open("/compare?layout=graph")
    for _ in range(4):
        app.page.keyboard.press("+")
    deepest = app.box("EX:10")
    expect(deepest.first).not_to_be_in_viewport()
    deepest.last.scroll_into_view_if_needed()
    expect(deepest.first).to_be_in_viewport()
    app.page.keyboard.press("0")
    for term in ("EX:01", "EX:10"):
        expect(app.box(term).first).to_be_in_viewport(ratio=1)


@pytest.mark.slow
def test_only_a_variants_own_controls_show(app):
    app.open("/?method=htd")
    app.press("Parameters")
    expect(app.page.get_by_text("Who may lift a term")).to_be_hidden()
    app.choose("Preset", "TPR on descendants, with")
    app.shows("Share τ of the children")
    app.pick("Children")
    expect(app.page.get_by_text("Share τ of the children")).to_be_hidden()
    expect(app.page.locator(".variant")).to_have_text("TPR (t = 0.5)")


def test_saving_a_step_and_the_animation(app, visitor, tmp_path):
    app.open("/?step=5")
    picture = ElementTree.fromstring(app.save("SVG"))
    assert picture.find(".//*[@data-term='EX:02']").get("data-score") == "0.6"
    assert "TPR · Bottom-up, level 1 · 3 violations" in picture.itertext()
    assert app.save("PNG").startswith(b"\x89PNG")
    assert app.save("PDF").startswith(b"%PDF")
    app.at_step(5)

    offline = visitor().open_file(tmp_path / "saved.html", app.save("HTML"))
    offline.button("After").click()
    offline.box("EX:06").click()
    expect(offline.notes).to_contain_text(re.compile("min.0.90, 0.60. = 0.60"))
    assert offline.requests == []


def test_escape_closes_a_menu_before_it_closes_the_explanation(app):
    app.open("/compare?term=EX:06").button("1 · HTD").click()
    menu = app.page.get_by_role("dialog", name="1 · HTD")
    expect(menu).to_be_visible()
    app.page.keyboard.press("Escape")
    expect(menu).to_be_hidden()
    expect(app.page.locator(".why").first).to_be_visible()
    app.page.keyboard.press("Escape")
    expect(app.page.locator(".why").first).to_be_hidden()
