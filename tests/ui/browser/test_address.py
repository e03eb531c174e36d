"""The address is the only copy of the view."""

import re

import pytest
from playwright.sync_api import expect

from tests.ui.browser.driver import Intercepted
from tests.ui.browser.test_files import OBO, ONTOLOGY, SCORES

pytestmark = pytest.mark.slow


def test_overviews_choices_are_in_the_address_and_stay_with_their_data(app):
    page = app.open("/overview?data=human").page
    app.pick("CC")
    page.get_by_label("Ignore violations smaller than").fill("0.5")
    page.get_by_placeholder("Find a ").fill("coro")
    page.keyboard.press("Enter")
    expect(page).to_have_url(re.compile("within=cellular_component&search=coro&gap=0.5$"))
    page.reload()
    assert app.rows(0, 2) == ["CORO2B / 0.973"]
    app.click_row(0)
    expect(page.locator(".caption")).to_contain_text("CORO2B, cellular component")
    expect(page.locator(".term[data-selected]")).to_have_attribute("data-state", re.compile("violated"))
    app.go_to("Overview")
    app.choose("Data", "Disease genes")
    assert page.url.endswith("/overview?data=phenotypes&method=tpr")


def test_a_number_field_keeps_to_its_range_and_its_two_decimals(app):
    field = app.open("/overview?cutoff=0.3").page.get_by_label("Cut-off for a call", exact=True)
    for typed, kept, in_link in (("", "0.30", "0.3"), ("7", "1.00", "1"), ("0.678", "0.68", "0.68")):
        field.fill(typed)
        field.press("Enter")
        expect(field).to_have_value(kept)
        assert app.settle().page.url.endswith(f"cutoff={in_link}")
    field.press("ArrowUp")
    expect(app.page).to_have_url(re.compile("cutoff=0.69$"))
    app.page.go_back()
    expect(field).to_have_value("0.68")


def test_a_links_own_percentile_is_offered_beside_the_usual_ones(app):
    app.open("/?data=human&method=tpr&threshold=percentile:30").press("Parameters")
    positives = app.page.get_by_role("combobox", name="Which of them count")
    expect(positives).to_have_value("percentile:30")
    positives.select_option(label="Above a threshold per term, the median of its positives")
    expect(app.page).to_have_url(re.compile("threshold=percentile%3A50"))


def test_other_pages_keep_their_choices_through_a_reload(app):
    app.open("/?data=human&target=INS&aspect=mf&method=tpr&weight=0.7").go_to("Learn")
    assert app.page.url.endswith("/learn?lesson=rule")
    app.page.reload()
    app.go_to("Compare")
    expect(app.page.locator(".caption")).to_contain_text("INS, molecular function")
    expect(app.page.locator(".variant")).to_have_text(["HTD", "TPR (w = 0.7)", "ISO-TPR (w = 0.7)"])


def test_a_hurt_protein_and_a_reload_leave_the_compared_methods_alone(app):
    app.open("/compare?data=human&aspect=mf&variant=htd&variant=tpr&variant=or&tab=better").click_row(0, table=6)
    app.page.reload()
    expect(app.page.locator(".variant")).to_have_count(2)
    app.tab("Which is better")
    assert app.rows(0) == ["flat", "Max", "HTD", "TPR", "Or", "term frequency"]


def test_a_links_step_and_edits_outlast_loading_its_files(app, visitor):
    def load(someone):
        someone.upload(ONTOLOGY, OBO, "mine.obo")
        someone.upload(SCORES, "p T:3 0.1\nq T:2 0.2\nq T:3 0.8\n")
        someone.press("Open in Explore")

    load(app.open("/data"))
    app.choose("Target", "q")
    app.edit("T:2", 0.6)
    app.page.get_by_label("Step", exact=True).fill("2")
    expect(app.page).to_have_url(re.compile("edit=.*step=2"))
    colleague = visitor(stranger=True).open(app.page.url.removeprefix(app.address))
    colleague.go_to("Load the files")
    load(colleague)
    colleague.at_step(2)
    assert colleague.terms("edited") == ["T:2"]


def test_a_late_answer_to_a_click_gives_way_to_what_was_done_since(app):
    searches = Intercepted(app.page, r"/find\?").hold()
    app.open()
    with app.page.expect_request(re.compile("/find")):
        app.page.get_by_role("combobox", name="Find a term").press_sequentially("enzyme\n")
    app.box("EX:06").click()
    assert searches.release()
    expect(app.settle().page).to_have_url(re.compile("show=EX%3A02&term=EX%3A06"))


def test_a_browser_that_keeps_no_cookie_can_still_review(visitor):
    def without_the_cookie(route):
        answer = route.fetch()
        app.page.context.clear_cookies()
        route.fulfill(body=answer.body(), content_type="text/html")

    app = visitor(stranger=True)
    app.page.route("**/data", without_the_cookie)
    app.page.context.grant_permissions(["local-network-access"])
    app.open("/data").go_to("Calls")
    app.shows("does not keep dagviz’s cookie")
    app.button("Accept").first.click()
    app.go_to("Explore")
    app.go_to("Calls")
    expect(app.page.locator("[data-verdict=accepted]")).to_have_count(1)


def test_on_a_phone_every_page_link_is_in_sight(app):
    app.page.set_viewport_size({"width": 360, "height": 740})
    for link in app.open().page.get_by_role("navigation", name="Pages").get_by_role("link").all():
        expect(link).to_be_in_viewport(ratio=1)


def test_a_picture_that_comes_before_its_page_has_the_room_of_that_page(app, visitor):
    app.open().choose("Data", "Disease genes")  # the first screen's welcome goes only with the next run
    other = visitor().open(app.page.url.removeprefix(app.address))
    asked = [[route.partition("?")[2] for route in each.requests if "method=tpr" in route][-1] for each in (app, other)]
    assert re.findall("room=[^&]*", asked[0]) == re.findall("room=[^&]*", asked[1])
    assert app.terms() == list(other.terms())
