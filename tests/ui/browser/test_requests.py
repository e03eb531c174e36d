"""What a click fetches, and what happens when the answers are slow, late or missing."""

import re
from urllib.parse import quote
from xml.etree import ElementTree

import pytest
from playwright.sync_api import Route, expect

import dagviz
from tests.ui.browser.driver import Intercepted, wait_until

TP53 = "/?data=human&target=TP53&aspect=bp"
MAP = "canvas => canvas.toDataURL()"
# Streamlit's runs never reach the server, while requests over HTTP do.
NO_RUNS = "WebSocket.prototype.send = () => {}; undefined"


def radio(app, name):
    return app.page.get_by_role("radio", name=name, exact=True)


def drag(app, label, share):
    """Drag a slider to a share of its track, and keep the button down."""
    track = app.page.get_by_role("slider", name=label).bounding_box()
    app.page.mouse.move(track["x"] + track["width"] / 2, track["y"] + 8)
    app.page.mouse.down()
    app.page.mouse.move(track["x"] + 8 + share * (track["width"] - 16), track["y"] + 8, steps=6)


def received(app, sizes, ahead, click):
    """Return the bytes that a click receives, with all that is fetched ahead after it."""
    sizes.clear()
    click()
    ahead.release()  # only now, or what was held back would count towards the first click
    app.settle()
    count = None  # nothing tells that the page has stopped fetching ahead, so wait until it has been quiet
    while count != sum(size > 800 for size in sizes):
        count = sum(size > 800 for size in sizes)
        app.page.wait_for_timeout(700)
    return sum(sizes)


def listening(app):
    """Return a list that gets the size of everything that the page receives."""
    sizes = []
    network = app.page.context.new_cdp_session(app.page)
    network.on("Network.loadingFinished", lambda event: sizes.append(event["encodedDataLength"]))
    network.on(
        "Network.webSocketFrameReceived", lambda event: sizes.append(len(event["response"]["payloadData"]) * 0.75)
    )
    network.send("Network.enable")
    return sizes


@pytest.mark.slow
def test_a_click_on_a_method_or_a_term_receives_under_150_kb(visitor):
    sizes = listening(app := visitor(stranger=True))  # with an empty cache
    ahead = Intercepted(app.page, "&ahead").hold()  # the worst case: nothing is fetched ahead of the first click
    area = app.open(TP53).page.locator("[data-map]").bounding_box()
    app.page.locator(".baselines").click()
    cell = area["x"] + 0.275 * area["width"], area["y"] + 4 + 9.5 * (area["height"] - 6) / 16
    clicks = radio(app, "ISO-TPR").click, radio(app, "And").click, app.box("GO:0009888").click
    wait_until(app.page, lambda: ahead.held)
    for click in (*clicks, lambda: app.page.mouse.click(*cell)):
        assert 10_000 < received(app, sizes, ahead, click) < 150_000
    assert "pick=GO" in app.page.url


@pytest.mark.slow
def test_on_compare_too_a_click_receives_under_150_kb(visitor):
    sizes = listening(app := visitor(stranger=True))
    ahead = Intercepted(app.page, "&ahead").hold()
    app.open("/compare?data=human&target=TP53&aspect=bp&variant=htd&variant=tpr").press("2 · TPR")
    method = received(app, sizes, ahead, radio(app, "ISO-TPR").click)
    app.page.keyboard.press("Escape")
    term = received(app, sizes, ahead, app.box(app.terms()[3]).first.click)
    assert 10_000 < method < 150_000 and 10_000 < term < 150_000
    assert "variant=iso-tpr" in app.page.url and "term=GO" in app.page.url


def test_a_target_that_is_entered_before_its_matches_outlasts_the_next_click(app):
    matches = Intercepted(app.page, "/targets.*text=TP53").hold()
    app.open("/?data=human&target=INS&aspect=mf")
    with app.page.expect_request(re.compile("text=TP53")):
        app.page.get_by_role("combobox", name="Target").fill("TP53")
    app.page.keyboard.press("Enter")
    radio(app, "HTD").click()
    assert matches.release()
    expect(app.page).to_have_url(re.compile("target=TP53.*method=htd"))


def test_the_picture_follows_clicks_without_a_streamlit_run(app, go, human):
    app.open(TP53).page.evaluate(NO_RUNS)
    radio(app, "HTD").click()
    app.button("Parameters").click()
    app.page.get_by_role("combobox", name="Preset").select_option(label="ISO-TPR, weighted")
    expect(app.page.locator(".variant")).to_have_text("ISO-TPR (w = 0.7)")
    app.page.keyboard.press("Escape")
    app.page.get_by_role("combobox", name="Target").click()
    app.page.keyboard.type("INS\n")
    expect(app.page.locator(".caption")).to_contain_text("INS, biological process")
    app.button("After").click()
    term, result = app.terms()[3], dagviz.correct(go, human.take([human.row("INS")]), "iso-tpr,weight=0.7").to_frame()
    assert app.scores(term) == [round(result.loc["INS", term], 9)]
    app.box(term).click()
    expect(app.notes).to_contain_text("Isotonic fit:")
    expect(app.page).to_have_url(re.compile(f"target=INS.*method=iso-tpr&weight=0.7.*term={quote(term)}"))
    app.shows("for TP53, biological process under TPR")  # the frame has not heard of any of it


def test_a_drag_recolours_while_the_button_is_down_and_is_one_entry_in_the_history(app):
    app.open("/?method=tpr&weight=0.7&view=both").press("Parameters")
    entries, colours = app.page.evaluate("history.length"), set()
    # The enzyme has 0.3 and its one positive child 0.9, so it ends at 0.3 w + 0.9 (1 − w).
    drag(app, "Weight w", 0.5)
    for weight, enzyme in ((0.5, 0.6), (0.75, 0.45), (1, 0.3)):
        drag(app, "Weight w", weight)
        assert app.scores("EX:02") == [enzyme]
        colours.add(app.page.locator("[data-map] .base").evaluate(MAP))
    assert (len(colours), "weight=0.7" in app.page.url) == (3, True)
    expect(app.page.get_by_label("Preset")).to_be_hidden()  # the menu gets out of the way
    expect(app.page.get_by_role("slider", name="Weight w")).to_be_visible()
    app.page.mouse.up()
    expect(app.page).to_have_url(re.compile("weight=1(&|$)"))
    app.shows("under TPR (w = 1).")
    assert app.settle().page.evaluate("history.length") == entries + 1
    app.page.keyboard.press("Escape")
    app.button("Previous step").click()
    expect(app.page.locator(".title")).to_have_text("Top-down, level 4")
    app.page.go_back()
    expect(app.page.locator(".variant")).to_have_text("TPR (w = 0.7)")


def test_on_compare_a_drag_changes_one_panel_and_moves_no_box(app):
    app.open("/compare?data=human&variant=htd&variant=tpr,threshold=0.5").press("2 · TPR")
    terms = list(app.terms())
    drag(app, "Threshold t", 0.9)
    expect(app.page.locator(".variant")).to_have_text(["HTD", "TPR (t = 0.9)"])
    assert app.terms() == terms
    app.page.mouse.up()
    expect(app.page).to_have_url(re.compile("variant=htd&variant=tpr%2Cthreshold%3D0.9"))


def test_a_late_answer_does_not_replace_a_newer_one(app):
    # The browser would cancel the request. An answer that is already on its way cannot be cancelled.
    app.page.add_init_script("{const f = fetch; fetch = (address, options) => f(address, {...options, signal: null})}")
    late = Intercepted(app.page, r"scene\?.*method=htd").hold()
    app.open()
    with app.page.expect_request(re.compile("scene.*method=htd$")):
        radio(app, "HTD").click()
    app.pick("Max")
    with app.page.expect_event("requestfinished", lambda request: "/part/" in request.url):  # HTD's steps
        late.release()
    expect(app.settle().page.locator(".variant")).to_have_text("Max")


@pytest.mark.parametrize(
    ("pattern", "words"),
    [("/part/", "the picture"), ("/explanation", "the explanation"), ("/web/.*playback", "its scripts")],
)
def test_a_failed_request_is_shown_and_tried_again(app, pattern, words):
    failing = Intercepted(app.page, pattern)
    failing.handle(Route.abort)
    app.page.goto(app.address + ("" if pattern == "/explanation" else "/?term=EX:06"))
    if pattern == "/explanation":
        app.box("EX:06").click()
    expect(app.page.get_by_role("alert")).to_contain_text(f"could not load {words}")
    failing.release()
    expect(app.notes).to_contain_text("min(0.90, 0.60) = 0.60")
    expect(app.page.get_by_role("alert")).to_have_count(0)


def test_a_failed_download_is_shown_and_started_again_unless_the_file_is_gone(app):
    checks = Intercepted(app.page, "check$")  # Playwright cannot stop the download itself
    checks.handle(Route.abort)
    button, alert = app.open().page.get_by_role("button", name="Download all rows"), app.page.get_by_role("alert")
    app.download(button.click)
    expect(alert).to_have_text("dagviz could not load the file. The server did not answer. Trying again…")
    assert b"EX:06" in app.download(checks.release)
    expect(alert).to_have_count(0)
    checks.handle(lambda route: route.continue_(url=f"{app.address}/link/calls/verdicts?of=none&check"))
    button.click()
    expect(alert).to_contain_text("no longer has this data.")
    app.pick("HTD")
    expect(alert).to_have_count(0)


@pytest.mark.slow
def test_a_table_is_paged_sorted_and_filtered_on_the_server(app):
    app.open(TP53 + "&method=htd").tab("All terms")
    table = app.table()
    expect(table.locator("tbody tr")).to_have_count(10)
    for level in ("15", "0"):
        table.get_by_role("button", name="level").press("Enter")
        assert app.settle().rows(2)[0] == level
    expect(table.get_by_role("button", name="level")).to_be_focused()
    app.button("Next rows").click(click_count=3)
    app.button("Previous rows").click()
    expect(table.get_by_role("status")).to_have_text("21 to 30 of 3,411")
    table.get_by_label("Filter the rows").fill("mesoderm development")
    assert app.rows(0, 1) == ["GO:0007498 / mesoderm development"]
    expect(app.button("Next rows")).to_be_disabled()


@pytest.mark.slow
def test_the_list_of_targets_describes_those_that_are_scrolled_to(app):
    app.open(TP53).page.get_by_role("combobox", name="Target").click()
    options = app.page.get_by_role("listbox", name="Target").get_by_role("option")
    expect(app.page.get_by_role("option", name="TP53", exact=True)).to_contain_text("reviewed")
    for option in (options.first, options.last):
        option.scroll_into_view_if_needed()
        expect(option).to_contain_text("reviewed")


@pytest.mark.slow
def test_the_maps_of_the_browser_and_of_a_saved_picture_have_the_same_colours(app):
    app.open("/?view=map&colour=change&method=iso-tpr&step=99")
    picture, canvas = ElementTree.fromstring(app.save("SVG")), app.page.locator("[data-map] .base")
    width, height = (canvas.bounding_box()[side] for side in ("width", "height"))
    cells = [cell for cell in picture.findall(".//*[@data-term]") if float(cell[2].attrib["width"]) > 5]
    for cell in cells:
        shade = cell[2].attrib
        # The saved map is 1,100 wide with rows of 22. The browser's rows are 44 high, and both have a gutter of 54.
        across = (float(shade["x"]) + float(shade["width"]) / 2 - 54) / (1100 - 54)
        place = [54 + across * (width - 54), 4 + 2 * float(shade["y"]) + 10]
        seen = canvas.evaluate(
            "(canvas, place) => [...canvas.getContext('2d').getImageData(...place, 1, 1).data]", place
        )
        deepest, depth = (
            bytes.fromhex("dd9be6" if "below" in shade["class"] else "6db3ee"),
            float(shade["fill-opacity"]),
        )
        mixed = [pale + depth * (deep - pale) for pale, deep in zip(bytes.fromhex("e6edf5"), deepest, strict=True)]
        assert seen[:3] == pytest.approx(mixed, abs=3)
    assert (len(cells) > 7, height > 5 * 44) == (True, True)


def test_a_picture_that_is_being_replaced_is_saved_as_it_is_seen(app):
    scenes = Intercepted(app.page, "/scene")
    app.open("/?data=instruments")
    scenes.hold()
    app.page.get_by_role("combobox", name="Data").select_option("small")
    wait_until(app.page, lambda: scenes.held)
    assert b"EX:06" not in app.save("SVG")
    scenes.release()
    expect(app.box("EX:06")).to_be_visible()
    assert b"EX:06" in app.save("SVG")
