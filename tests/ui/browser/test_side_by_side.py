"""Other predictors and finished results in the app."""

import re
import shlex

import pytest
from click.testing import CliRunner
from playwright.sync_api import expect

from dagviz.cli import main
from tests.ui.browser.test_files import ONTOLOGY, SCORES, TRUTH

PREDICTORS, RESULTS = 4, 5
FILES = {
    "dag.csv": "parent,child\nr,a\na,b\nr,c\n",
    "flat.tsv": "p a 0.2\np b 0.8\nq a 0.6\nq b 0.1\nq c 0.7\n",
    "known.tsv": "p b\nq c\n",
    "other.tsv": "p a 0.4\np c 0.9\nq c 0.3\n",
    "fixed.tsv": "p a 0.1\np b 0.3\nq a 0.6\nq b 0.1\nq c 0.7\n",
}
NAME = "*mine* <b>, v=2"


def load(app, place, name, section=None):
    if section:
        app.page.get_by_text(section).first.click()
    app.upload(place, FILES[name], name)


def give_name(app, name):
    app.page.get_by_label("Short name", exact=True).fill(name)
    app.page.keyboard.press("Enter")
    app.settle()


@pytest.fixture
def loaded(app):
    load(app.open("/data"), ONTOLOGY, "dag.csv")
    load(app, SCORES, "flat.tsv")
    return app


def test_compare_opens_on_the_result_and_says_shared_things_once(app):
    app.open("/compare")
    assert app.scores("EX:06") == [0.3, 0.6, 0.75]
    expect(app.page.locator(".shared")).to_have_text("Result The true path rule now holds on every edge.")
    expect(app.page.locator(".sentence").first).to_have_text("In all, 4 terms fall.")
    app.button("Before").click()
    expect(app.page).to_have_url(re.compile("step=0"))
    app.page.reload()
    app.at_step(0)


@pytest.mark.slow
def test_a_second_predictor_needs_no_annotations(loaded):
    app = loaded
    load(app, PREDICTORS, "other.tsv", "Other predictors")
    give_name(app, "Max")
    app.shows("is taken")
    give_name(app, NAME)
    app.press("See them side by side")
    expect(app.page.locator(".variant")).to_have_text(["flat.tsv: TPR", f"{NAME}: TPR"])
    assert (app.scores("a"), app.terms("absent")) == ([0.5, 0.4], ["c", "b"])
    app.shows("only one predictor scores it")
    app.press("1 · ")
    app.pick("None")
    assert app.scores("a") == [0.2, 0.4]
    app.page.reload()
    expect(app.page.locator(".variant")).to_have_text(["flat.tsv: flat", f"{NAME}: TPR"])

    app.go_to("Explore")
    app.choose("Predictor", NAME)
    assert app.scores("c") == [0.9]
    app.shows("only one predictor scores it")
    app.go_to("Calls")
    expect(app.page.locator(".call .name")).to_have_text(["c", "b"])


@pytest.mark.slow
def test_a_result_is_drawn_judged_and_opened_beside_its_baseline(loaded, tmp_path, monkeypatch):
    app = loaded
    load(app, TRUTH, "known.tsv")
    load(app, RESULTS, "fixed.tsv", "Results of your own method")
    give_name(app, NAME)
    app.upload(RESULTS, "not scores at all", "wrong.txt")
    app.page.get_by_role("button", name="Remove").last.click()
    app.press("Remove wrong")
    app.go_to("Compare")
    app.press("Add a method")
    expect(app.page.locator(".variant")).to_have_text(["HTD", "TPR", "ISO-TPR", NAME])
    app.go_to("Your data")
    app.page.get_by_text("Results of your own method").first.click()
    app.press("See them side by side")
    expect(app.page.locator(".variant")).to_have_text([NAME, "TPR"])
    expect(app.page.locator(".counter")).to_contain_text(["1 violation", "0 violations"])
    assert app.scores("b") == [0.3, 0.5]

    app.tab("Which is better")
    assert app.rows(0, 6) == ["flat / 1", "Max / 0", "TPR / 0", f"{NAME} / 1", "term frequency / 0"]
    expect(app.page.locator(".role-legend-label").nth(3)).to_have_text(NAME)
    app.press("Download")
    assert app.download(app.page.get_by_role("button", name="The figure as PDF").click).startswith(b"%PDF")
    saved = app.download(app.page.get_by_role("button", name="All gains and intervals").click)
    app.page.keyboard.press("Escape")
    monkeypatch.chdir(tmp_path)
    for name, text in FILES.items():
        (tmp_path / name).write_text(text)
    assert CliRunner().invoke(main, shlex.split(app.page.locator("pre").inner_text())[1:]).stdout_bytes == saved

    # The result is best at 0.01, with F = 0.8, where q has `a` and `b` wrongly. Max is perfect at 0.61.
    app.choose("Whose gain", NAME)
    app.page.locator(".table").last.scroll_into_view_if_needed()
    app.click_row(0, table=app.page.locator(".table").count() - 1)
    expect(app.page.locator(".variant")).to_have_text([NAME, "Max"])
    app.shows(f"Against Max, {NAME} wrongly calls 2 terms")
    app.tab("Which is better")
    assert app.rows(0)[2] == "TPR"


@pytest.mark.slow
def test_a_link_to_scores_that_the_data_lacks_says_so(app):
    app.open("/compare?data=small&predictor=x&variant=result=y&variant=htd,predictor=z")
    for words in ("no predictor called 'x'", "no result called 'y'", "no predictor called 'z'"):
        app.shows(words)
    assert app.scores("EX:06") == [0.9, 0.3]
