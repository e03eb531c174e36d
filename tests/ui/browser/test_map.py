import re
from xml.etree import ElementTree

import pytest
from playwright.sync_api import expect

import dagviz

READABLE = """player => {
    const canvas = player.querySelector('.canvas');
    const room = canvas.getBoundingClientRect();
    const isInside = (box) =>
        box.left >= room.left && box.right <= room.right && box.top >= room.top && box.bottom <= room.bottom;
    const isLarge = (name) => parseFloat(getComputedStyle(name).fontSize) * name.getScreenCTM().a >= 11;
    return [...canvas.querySelectorAll('.frame, .label')].every((each) => isInside(each.getBoundingClientRect()))
        && [...player.querySelectorAll('.term .name')].every(isLarge);
}"""
# The boxes in which one text runs into another, or out of the frame.
OVERLAPPING = """boxes => boxes.filter(box => {
    const frame = box.querySelector('.frame').getBBox();
    const texts = [...box.querySelectorAll('.name, .score')].map(text => text.getBBox());
    const clash = (a, b) => a.x < b.x + b.width && b.x < a.x + a.width && Math.abs(a.y - b.y) < 6;
    return texts.some((a, k) => a.x < 0 || a.x + a.width > frame.width || texts.slice(0, k).some(b => clash(a, b)));
}).map(box => box.dataset.term)"""
COUNT_PIXELS = """(canvas, [red, green, blue]) => {
    const {data} = canvas.getContext('2d').getImageData(0, 0, canvas.width, canvas.height);
    let count = 0;
    for (let k = 0; k < data.length; k += 4) count += data[k] === red && data[k + 1] === green && data[k + 2] === blue;
    return count;
}"""
ORANGE, GREEN, YELLOW = (0xC4, 0x3E, 0), (0, 0x78, 0x5A), (0xF5, 0xB8, 0x20)


def pixels(app, colour, layer="base"):
    return app.page.locator(f"[data-map] .{layer}").first.evaluate(COUNT_PIXELS, colour)


def assert_readable(place):
    """Wait until every box is in sight, and no name is under 11 pixels."""
    place.wait_for_function(READABLE, arg=place.locator(".player").element_handle(), polling=50)


def test_a_protein_opens_with_both_views_and_play_sweeps_every_level(app):
    app.open("/?data=human")
    for part in (app.page.locator("[data-map]"), app.page.locator(".canvas"), app.button("Play")):
        expect(part).to_be_in_viewport(ratio=1)
    assert_readable(app.page)
    app.shows("3,411 terms on the map")
    assert (pixels(app, ORANGE) > 1000, pixels(app, GREEN)) == (True, 0)

    sent, titles = len(app.sent), []
    for _ in range(32):
        app.page.keyboard.press("ArrowRight")
        titles.append(app.page.locator(".title").text_content())
    up, down = ([f"{name}, level {level}" for level in range(1, 16)] for name in ("Bottom-up", "Top-down"))
    assert titles == ["Levels", *reversed(up), *down, "Result"]
    assert (pixels(app, ORANGE), pixels(app, GREEN) > 1000, len(app.sent)) == (0, True, sent)
    assert app.page.locator(".term[data-term]").evaluate_all(OVERLAPPING) == []

    app.view_choice("Colour", "change")
    app.shows("lowered or raised")
    expect(app.box("GO:0007498").locator(".shade")).to_have_class("shade below")
    app.settle().view_choice("Show", "graph")
    expect(app.page.locator("[data-map]")).to_have_count(0)
    expect(app.page.locator(".title")).to_have_text("Result")


@pytest.mark.slow
def test_a_cell_is_named_selected_explained_and_drawn(app, visitor):
    app.open("/?data=human")
    before, area = app.terms(), app.page.locator("[data-map]").bounding_box()
    app.page.mouse.move(area["x"] + 0.275 * area["width"], area["y"] + 4 + 9.5 * (area["height"] - 6) / 16)
    tip = app.page.locator(".tip")
    expect(tip).to_contain_text("level 9")
    name, term = tip.locator("b").text_content(), re.search(r"GO:\d+", tip.text_content())[0]
    assert term not in before
    app.page.mouse.down()
    app.page.mouse.up()
    expect(app.page.locator(".why-head")).to_contain_text(name)
    expect(app.box(term)).to_have_attribute("aria-pressed", "true")
    expect(app.notes).to_contain_text("Top-down:")
    assert pixels(app, YELLOW, "overlay") > 0, "its parents light up"
    assert_readable(app.settle().page)
    assert visitor().open(app.page.url.removeprefix(app.address)).terms() == list(app.terms())


@pytest.mark.slow
def test_zooming_searching_and_saving_by_keyboard(app):
    app.open("/?data=human&view=map")
    the_map, keys = app.page.locator("[data-map]"), app.page.keyboard
    the_map.focus()
    for key in ("ArrowDown", "ArrowRight", "+"):
        keys.press(key)
    expect(app.page.locator(".tip")).to_contain_text("level 1")
    name = app.page.locator(".tip b").text_content()
    assert float(the_map.get_attribute("data-zoom")) > 2  # the second widest of its row had less than half of it
    keys.press("Enter")
    expect(app.page.locator(".why-head")).to_contain_text(name)
    app.settle()
    keys.press("-")
    expect(the_map).to_have_attribute("data-zoom", "1.00")
    app.at_step(0)

    app.page.get_by_role("combobox", name="Find a term").press_sequentially("mesoderm dev")
    app.shows("1 match")
    keys.press("Enter")
    expect(app.page).to_have_url(re.compile("find=mesoderm"))
    app.settle().press("1 match")
    expect(app.page).not_to_have_url(re.compile("find="))
    app.page.get_by_role("combobox", name="Find a term").press_sequentially("cell death by apoptosis\n")
    app.shows(re.compile(r"\d+ match"))  # no name has these words, but synonyms do
    picture = ElementTree.fromstring(app.save("SVG"))
    assert len(picture.findall(".//*[@data-term]")) == 3411
    assert "Demonstration predictions" in " ".join(picture.itertext())


@pytest.mark.slow
def test_a_double_click_spreads_a_branch_and_another_goes_back(app):
    the_map = app.open("/?view=map").page.locator("[data-map]")
    on_level_1 = {"x": 80, "y": 70}
    the_map.dblclick(position=on_level_1)
    expect(the_map).not_to_have_attribute("data-zoom", "1.00")
    the_map.dblclick(position=on_level_1)
    expect(the_map).to_have_attribute("data-zoom", "1.00")


@pytest.mark.slow
def test_the_map_takes_a_new_theme(app, go, human, tmp_path):
    dagviz.animate(go, human, "TP53", view="map").save(tmp_path / "saved.html")
    app.page.goto((tmp_path / "saved.html").as_uri())
    canvas = app.page.locator("[data-map][data-zoom] .base").element_handle()
    assert pixels(app, ORANGE) > 1000
    app.page.emulate_media(color_scheme="dark")
    app.page.wait_for_function(f"([canvas, colour]) => !({COUNT_PIXELS})(canvas, colour)", arg=[canvas, ORANGE])


@pytest.mark.slow
def test_folds_open_in_the_app_and_in_a_saved_page(app, visitor, tmp_path):
    app.open("/?focus=calls&size=3&view=graph")
    offline = visitor().open_file(tmp_path / "calls.html", app.save("HTML"))
    # The two calls, and the parent that EX:10 outscores. Above that, kinase outscores enzyme.
    for each in (app, offline):
        assert each.terms() == ["EX:07", "EX:09", "EX:10"]
        fold = each.page.locator("[data-fold='EX:09']")
        expect(fold).to_have_attribute("data-state", "violated")
        fold.click()
        assert each.terms() == ["EX:01", "EX:02", "EX:06", "EX:07", "EX:09", "EX:10"]
        each.button("Hide those ancestors again").click()
        assert each.terms() == ["EX:07", "EX:09", "EX:10"]


def test_compare_opens_on_the_differences(app, go, human):
    app.open("/compare?data=human")
    assert_readable(app.page)
    flat = human.take([human.row("TP53")])
    results = [dagviz.correct(go, flat, method).to_frame().iloc[0] for method in ("htd", "tpr", "iso-tpr")]
    apart = sum(abs(one - other) for one in results for other in results)  # of three numbers: 4 × their range
    assert apart[list(app.terms())].max() == apart.max()
    maps = app.page.locator("[data-map] .base").evaluate_all("all => all.map(canvas => canvas.toDataURL())")
    assert len(set(maps)) == 3
    app.open("/compare")
    assert (len(app.terms()), app.page.locator("[data-map]").count()) == (30, 0)
    assert_readable(app.page)


@pytest.mark.slow
def test_a_narrow_window_gets_fewer_boxes_and_can_save(app):
    app.page.set_viewport_size({"width": 820, "height": 800})
    assert_readable(app.open("/?data=human").page)
    app.settle().page.get_by_text("Save", exact=True).click()
    for choice in app.page.locator(".save button").all():
        expect(choice).to_be_in_viewport(ratio=1)
    narrow = len(app.terms())
    app.page.set_viewport_size({"width": 1366, "height": 768})
    expect(app.page.locator(".term[data-term]").nth(narrow + 2)).to_be_visible()


@pytest.mark.parametrize("options", [{}, {"view": "both", "method": ["htd", "tpr"]}])
@pytest.mark.slow
def test_a_notebook_is_readable_at_any_width(app, go, human, options):
    app.page.set_content(dagviz.animate(go, human, "TP53", **options)._repr_html_())
    for width in (1100, 900, 720):
        app.page.set_viewport_size({"width": width, "height": 760})
        assert_readable(app.page.frames[1])


@pytest.mark.slow
def test_a_click_between_two_pixels_selects_the_term_that_the_tooltip_names(app):
    area = app.open("/?data=human&view=map").page.locator("[data-map]").bounding_box()
    named, selected = [], []
    for k in range(12):
        place = area["x"] + area["width"] // 2 + 13 * k + 0.75, area["y"] + 0.35 * area["height"]
        app.page.mouse.move(*place)
        if app.page.locator(".tip").is_visible():
            named.append(app.page.locator(".tip b").inner_text())
            app.page.mouse.click(*place)
            app.settle()
            selected.append(app.page.locator(".why-head strong").inner_text())
    assert len(named) > 5
    assert selected == named
