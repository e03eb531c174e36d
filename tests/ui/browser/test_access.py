import re

import pytest
from axe_playwright_python.sync_playwright import Axe
from playwright.sync_api import expect

import dagviz
from dagviz.web.files import sources


def serious(page, within):
    found = Axe().run(page, context=within, options={"resultTypes": ["violations"]}).response["violations"]
    return [(each["id"], each["nodes"][0]["html"]) for each in found if each["impact"] in ("serious", "critical")]


@pytest.mark.parametrize("scheme", ["light", "dark"])
@pytest.mark.slow
def test_axe_finds_nothing_serious(visitor, scheme, small, small_scores, tmp_path):
    app = visitor(color_scheme=scheme)
    for path in ("/?data=human&term=GO:0009888&size=8", "/compare?step=5"):
        assert serious(app.open(path).page, ".st-key-player") == []
    for path in ("influence", "sandbox", "tpr&quiz=1&step=4"):
        app.open(f"/learn?lesson={path}").button("Next step").click()
        assert serious(app.page, ".st-key-course") == []
    app.open("/?method=tpr&weight=0.7").table()
    assert serious(app.page, "[class*=st-key-table-]") == []
    app.press("Parameters")
    assert serious(app.page, ".st-key-variants") == []
    app.page.keyboard.press("Escape")
    app.page.get_by_role("combobox", name="Find a term").press_sequentially("kin")
    assert serious(app.settle().page, ".st-key-find") == []
    app.open("/calls?data=human&target=EGFR").page.locator(".call").first.press_sequentially("arus")
    app.settle()  # Streamlit fades the page during a long run
    assert serious(app.page, ".st-key-calls") == []
    dagviz.animate(small, small_scores).save(tmp_path / "page.html")
    app.page.goto((tmp_path / "page.html").as_uri())
    assert serious(app.page, "html") == []


def luminance(colour):
    parts = [int(colour[k : k + 2], 16) / 255 for k in (0, 2, 4)]
    linear = [part / 12.92 if part <= 0.04045 else ((part + 0.055) / 1.055) ** 2.4 for part in parts]
    return sum(share * part for share, part in zip((0.2126, 0.7152, 0.0722), linear, strict=True))


@pytest.mark.parametrize("theme", [0, 1])
def test_contrast_in_the_graph_where_axe_cannot_judge_it(theme):
    colours = {
        name: pair[theme]
        for name, *pair in re.findall(r"--([\w-]+): light-dark\(#(\w+), #(\w+)\)", sources()["colours.css"])
    }

    def contrast(*names):
        low, high = sorted(luminance(colours[name]) for name in names)
        return (high + 0.05) / (low + 0.05)

    assert min(contrast("ink", ground) for ground in ("low", "high", "band", "paper")) >= 4.5
    assert (
        min(contrast(text, ground) for text in ("quiet", "accent", "bad", "good") for ground in ("paper", "band"))
        >= 4.5
    )
    assert min(contrast(line, ground) for line in ("line", "pool") for ground in ("paper", "band")) >= 3


def tab_to(app, locator, key="Tab"):
    for _ in range(60):
        app.page.keyboard.press(key)
        if locator.evaluate_all("all => all.some(each => each.matches(':focus'))"):
            return app.page.keyboard
    raise AssertionError(f"Tab never reaches {locator}")


@pytest.mark.slow
def test_a_curators_journey_by_keyboard(app):
    app.open("/overview?data=instruments")
    tab_to(app, app.page.get_by_placeholder("Find a ")).type("quartet\n")
    tab_to(app.settle(), app.button("string quartet")).press("Enter")
    expect(app.page.locator(".caption")).to_contain_text("string quartet")

    tab_to(app.settle(), app.page.get_by_role("radio", name="HTD")).press("Space")
    expect(app.page.locator(".variant")).to_have_text("HTD")
    keys = tab_to(app.settle(), app.page.locator("[data-term]"))
    for key in ("ArrowDown", "Enter"):
        keys.press(key)
    expect(app.page.locator(".why")).to_contain_text("level 1")
    tab_to(app.settle(), app.page.get_by_label("What if its flat score is")).type("0\n")
    app.shows("Reset 1 edit")
    tab_to(app.settle(), app.page.locator("summary"), "Shift+Tab").press("Enter")
    keys.press("Tab")
    assert app.download(lambda: keys.press("Enter")).startswith(b"<svg")


def test_an_edge_tells_its_state_without_colour(app):
    app.open("/?step=8")
    script = """edge => [...edge.children].map(line => getComputedStyle(line))
        .map(style => style.stroke === "none" ? 0 : parseFloat(style.strokeWidth))"""
    plain, violated, repaired = (
        app.page.locator(f'.edge[data-state="{state}"]').first.evaluate(script)
        for state in ("", "violated", "enforced")
    )
    # A thin line, a thick one, and a wide one with a gap along its middle.
    assert (plain[0], violated[0], violated[1] > 2 * plain[1], repaired[0] > 2 * repaired[1]) == (0, 0, True, True)
