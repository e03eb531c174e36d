"""A long list from several predictors: its themes, its scores, verdicts on many calls, and a batch of proteins."""

import re

import pandas as pd
import pytest
from playwright.sync_api import expect

from tests.helpers import file
from tests.ui.browser.test_calls import calls, export, unfold
from tests.ui.browser.test_first_look import IN_VIEW

pytestmark = pytest.mark.slow
SCORES, ONTOLOGY, PREDICTORS = 0, 1, 4
KINDS = [f"{kind}{k}" for kind in ("bird", "fish") for k in range(9, 0, -1)]
EDGES = "parent,child\nr,bird\nr,fish\n" + "".join(f"{x[:4]},{x}\n" for x in KINDS)
EDGES += "".join(f"r,other{k}\n" for k in range(200))


def two_predictors(app):
    app.open("/data").upload(ONTOLOGY, EDGES, "dag.csv")
    app.upload(SCORES, "P11111 bird 0.9\nP11111 fish 0.2\nP11111 fish1 0.7\n", "one.txt")
    app.page.get_by_text("Other predictors").first.click()
    app.upload(PREDICTORS, "sp|P11111|A_HUMAN bird1 0.4\nP22222 fish2 0.8\n", "two.txt")
    app.press("Review the calls")
    return app.page


def names(app):
    return app.page.locator(".call:visible .name")


def test_two_predictors_share_one_list(app):
    page = two_predictors(app)
    expect(names(app)).to_have_text(["bird"])
    expect(page.get_by_role("link", name="UniProt")).to_have_attribute("href", re.compile("uniprotkb/P11111$"))
    app.press("Per predictor")
    page.get_by_label("Cut-off for two.txt").fill("0.3")
    page.keyboard.press("Enter")
    expect(names(app)).to_have_text(["bird", "bird1"])
    expect(page.locator('[data-call="bird1"]').get_by_label("two.txt: flat 0.40, corrected 0.40")).to_be_visible()
    expect(page.locator('[data-call="bird"]').get_by_label("two.txt: calls a term below")).to_be_visible()
    page.keyboard.press("Escape")
    page.get_by_label("Only where predictors agree").check()
    expect(names(app)).to_have_text(["bird"])
    app.settle().page.keyboard.press("a")
    page.get_by_label("Only where predictors agree").uncheck()
    app.settle()
    page.get_by_role("button", name="Explain").last.click()
    assert app.scores("bird1") == [0.4]  # Explore opens on the predictor that calls it
    page.go_back()
    app.settle().page.keyboard.type("rn")
    expect(names(app)).to_have_text(["fish2"])  # of a protein that only the second has
    app.press("Export")
    table = pd.read_csv(file(export(app, "All verdicts as TSV")), sep="\t")
    assert table[["target", "term", "verdict", "score", "source"]].to_numpy().tolist() == [
        ["P11111", "bird", "accepted", 0.9, "one.txt; two.txt"],
        ["P11111", "bird1", "rejected", 0.4, "two.txt"],
    ]


def test_calls_says_if_a_predictor_is_left_out(app):
    app.open("/data").upload(SCORES, "p GO:0003677 0.9\n")
    app.page.get_by_text("Other predictors (optional)").click()
    app.upload(PREDICTORS, "q GO:0003677 0.9\n", "two.txt")
    app.go_to("Calls")
    app.shows("two.txt has none of the targets")


def test_a_theme_or_a_selection_gets_one_verdict_and_one_undo(app):
    app.open("/data").upload(ONTOLOGY, EDGES, "dag.csv")
    app.upload(SCORES, "".join(f"p {x} {0.9 - k / 100}\n" for k, x in enumerate(KINDS)) + "q fish1 0.9\n")
    app.press("Review the calls")
    page, keys = app.page, app.page.keyboard

    def judged(verdict):
        return page.locator(f'[data-verdict="{verdict}"] .name')

    assert calls(app) == ["bird9 kept undecided", "fish9 kept undecided"]
    keys.type("cgood\nua")
    expect(page.locator(".call:focus .name")).to_have_text("bird8")  # the leading calls are done, so a theme opens
    keys.press("ArrowLeft")
    expect(names(app)).to_have_text(["bird9", "fish9"])
    keys.press("ArrowRight")
    page.get_by_label("Select in bird").click()
    app.shows("8 selected:")
    page.get_by_label("Select in bird").click()
    app.shows("9 selected, 1 already with a verdict")
    app.press("Reject all")
    expect(judged("rejected")).to_have_text(KINDS[:9])
    expect(page.get_by_label("Comment on bird9")).to_have_value("good")
    page.reload()
    app.button("Undo").click()
    expect(judged("unsure")).to_have_text(["bird9"])
    expect(judged("rejected")).to_have_count(0)

    unfold(app, "8 more under fish")
    page.get_by_label("Select fish8").click()
    keys.type("jxjxa")
    expect(judged("accepted")).to_have_text(["fish9", "fish8", "fish7", "fish6"])
    keys.press("Control+z")
    expect(judged("accepted")).to_have_text(["fish9"])

    app.settle().page.get_by_role("combobox", name="Target").click()
    expect(page.locator(".target li small")).to_have_text(["bird9; fish92 of 18 reviewed", "fish10 of 1 reviewed"])
    keys.press("Escape")
    app.go_to("Overview")
    expect(page.locator("td.top-calls")).to_have_text(["bird9; fish9", "fish1"])
    app.press("0 of 1 reviewed")
    assert calls(app) == ["fish1 kept undecided"]


def test_highest_score_first_goes_by_the_corrected_score(app):
    page = app.open("/calls?data=human&target=EGFR&order=score").page
    corrected = [float(text) for text in page.locator(".call:visible .scores span:last-child").all_inner_texts()]
    assert (len(corrected), corrected) == (103, sorted(corrected, reverse=True))


def test_a_long_list_opens_calmly(app):
    seen = IN_VIEW.replace("visibilityProperty: true", "visibilityProperty: true, opacityProperty: true")
    controls, words = app.open("/calls?data=human&target=EGFR").page.evaluate(seen)
    assert (10 < controls <= 40, 100 < words <= 260) == (True, True), (controls, words)
