"""A curator's way from a predictor's file to a GAF, as the guide tells it."""

import json
import re

import pytest
from playwright.sync_api import expect

from tests.helpers import ROOT
from tests.ui.browser.driver import Seen

# Invented, in DeepFRI's form. Aging is current only in the GO of 2022.
PREDICTIONS = """### Predictions made by DeepFRI.
Protein,GO_term/EC_number,Score,GO_term/EC_number name
P11111,GO:0008270,0.9,zinc ion binding
P11111,GO:0003677,0.7,DNA binding
P11111,GO:0003676,0.2,nucleic acid binding
P11111,GO:0007568,0.8,aging
P11111,GO:0005730,0.6,nucleolus
P22222,GO:0005634,0.1,nucleus
P33333,GO:0043167,0.9,ion binding
"""
COMMENT = '=1+1 <b>"bold"</b>'
PATH_AT_FIRST_PICTURE = """() => new Promise(function look(resolve) {
    setTimeout(resolve, 60_000, "no picture was drawn");
    const drawn = [...document.querySelectorAll("*")].some((each) => each.shadowRoot?.querySelector(".term"));
    drawn ? resolve(location.pathname) : requestAnimationFrame(() => look(resolve));
})"""


def calls(app):
    script = "rows => rows.map(({ dataset }) => `${dataset.call} ${dataset.change} ${dataset.verdict}`)"
    return Seen(app.page, lambda: app.page.locator(".call:visible").evaluate_all(script))


def swap(app, name):
    app.page.keyboard.type(f"s{name}")
    expect(app.page.locator("li[aria-selected]")).to_have_text(re.compile(f"^{name} "))
    app.page.keyboard.press("Enter")


def unfold(app, words):
    app.page.locator("summary", has_text=words).click()
    app.settle()


def export(app, name):
    return app.download(app.page.get_by_role("button", name=name).click).decode()


def test_from_a_predictors_file_to_a_gaf(app):
    page, keys = app.page, app.page.keyboard
    app.open("/data").upload(0, PREDICTIONS, "deepfri.csv")
    app.shows("The best fit is the Gene Ontology, release 2022-07-01")
    app.press("Review the calls")
    app.shows("obsolete, with no replacement")
    app.shows("0 of 3 calls reviewed. Correction removed 1.")

    keys.type("aac" + COMMENT + "\n")
    swap(app, "nuclear lumen")
    keys.type("a")
    unfold(app, "Calls that correction removed: 1")
    app.shows("Capped at 0.45 by its ancestor nucleic acid binding")
    keys.type("r")
    page.reload()  # before the server can have saved it all
    unfold(app, "Calls that correction removed: 1, 1 with a verdict")
    judged = [
        "GO:0008270 kept accepted",
        "GO:0007568 kept accepted",
        "GO:0005730 kept accepted",
        "GO:0003677 lost rejected",
    ]
    assert calls(app) == judged
    app.shows("Swapped for nuclear lumen")

    app.pick("And")
    app.shows("Judged under TPR at a corrected score of 0.90.")
    page.get_by_label("Cut-off for a call").fill("0.95")
    keys.press("Enter")
    app.shows("No term reaches the cut-off")
    still_shown = [row for row in calls(app) if not row.endswith("undecided")]
    assert sorted(still_shown) == sorted(f"{row.split()[0]} not listed {row.split()[2]}" for row in judged)
    expect(page.get_by_role("button", name="Lower the cut-off to")).to_be_visible()
    page.go_back()
    app.settle().pick("TPR")
    keys.type("nu")  # the second key waits for the next protein
    app.shows("not for direct annotation")
    assert calls(app) == ["GO:0043167 kept unsure"]
    keys.type("nr")  # now there is no next protein, and the key was not meant for this one
    app.shows("Every call at this cut-off has a verdict")
    assert calls(app.settle()) == ["GO:0043167 kept unsure"]

    app.press("Export")
    work, table = export(app, "Download a work file"), export(app, "All verdicts as TSV")
    assert len(json.loads(work)["verdicts"]) == len(table.splitlines()) - 1 == 5
    assert '"\'=1+1 <b>""bold""</b>"' in table
    review = export(app, "The review as a web page")
    assert all(words in review for words in ("deepfri.csv", "release 2022-07-01", "&lt;b&gt;", "Accepted in its place"))
    app.press("Prepare a GAF")
    app.press("Download the GAF")
    app.shows("No accepted term can go into a GAF yet")
    answers = page.get_by_role("group", name="For all rows")
    answers.get_by_label("Evidence code").select_option("RCA")
    for label, answer in {"Taxon": "9606", "Reference": "PMID:1"}.items():
        answers.get_by_label(label).fill(answer)
    app.press("Download the GAF")
    answers.get_by_label("Assigned by").fill("Lab")
    # Leaving the field removes the warning, and the button moves up from under the mouse.
    assert b"\tLab\t" in app.download(lambda: app.press_slowly("Download the GAF", "No accepted term can go"))
    row = page.get_by_role("group", name="GO:0008270")
    row.get_by_label("Evidence code").focus()  # as a user would; the form replaces the fields that have no focus
    row.get_by_label("Evidence code").select_option("HEP")
    expect(row).to_contain_text("HEP is only for biological processes")
    row.get_by_label("Evidence code").select_option("")
    row.get_by_label("Reference").fill("PMID:2")
    gaf = export(app, "Download the GAF")
    assert [line.split("\t")[:7] for line in gaf.splitlines() if line[0] != "!"] == [
        ["UniProtKB", "P11111", "P11111", "enables", "GO:0008270", "PMID:2", "RCA"],
        ["UniProtKB", "P11111", "P11111", "located_in", "GO:0031981", "PMID:1", "RCA"],
    ]
    expect(page.get_by_role("group", name="GO:0007568")).to_contain_text("The term is obsolete")
    app.go_to("Your data")
    app.upload(2, gaf, "mine.gaf")
    app.shows("annotations for 1 of the 3 scored proteins")


@pytest.mark.slow
def test_a_call_opens_in_explore_and_back_returns_to_it(app):
    page = app.open("/calls?data=human&cell=GO:0032502&order=score").page
    app.shows("Only developmental process")
    page.keyboard.press("End")
    row = page.locator(".call:focus")
    term, place, address = row.get_attribute("data-call"), row.bounding_box(), page.url
    page.keyboard.press("Enter")
    # In the very frame that first shows the picture, Back must already lead to the list.
    assert page.evaluate(PATH_AT_FIRST_PICTURE) == "/"
    expect(app.box(term)).to_have_attribute("aria-pressed", "true")
    expect(app.notes).to_contain_text(term)
    page.go_back()
    expect(row).to_have_attribute("data-call", term)
    assert (app.settle().page.url, "cell=GO" in address) == (address, True)
    assert row.bounding_box() == pytest.approx(place, abs=1)  # a page scrolls by whole pixels


@pytest.mark.slow
def test_a_stored_work_file_leaves_newer_verdicts(app):
    page = app.open("/calls").page
    page.keyboard.press("u")
    app.go_to("Your data")
    app.open_work_file(ROOT / "tests/stored/0.2.work.json")
    app.shows("1 difference, the project’s own is newer")
    app.press("Take the file’s instead")
    app.shows("Load flat.tsv")
    app.upload(0, "P1 GO:0003677 0.75\nP1 GO:0005634 0.5\n", "flat.tsv")
    app.press("Review the calls")
    assert calls(app) == ["GO:0003677 kept accepted", "GO:0005634 kept rejected"]
    assert calls(app.open("/calls?data=small")) == ["EX:10 kept accepted", "EX:07 kept rejected"]
    page.keyboard.press("Control+z")
    assert calls(app) == ["EX:10 kept unsure", "EX:07 kept rejected"]


@pytest.mark.slow
def test_filters_conflicts_the_cutoff_and_relations(app):
    page, keys = app.open("/data").page, app.page.keyboard
    app.upload(0, "p GO:0005730 0.9\np GO:0005634 0.1\np GO:0003677 0.7\np GO:0008270 0.8\n")
    app.upload(2, "p GO:0008270\np GO:0006915\np GO:0016301\n", "known.txt")
    app.press("Review the calls")
    assert calls(app) == [f"{term} kept undecided" for term in ("GO:0008270", "GO:0003677", "GO:0005730")]
    app.shows("Known annotations that were not called: 1")  # nothing is scored in biological process
    page.get_by_label("Which calls").select_option("unreviewed")
    for term, verdict in (("GO:0008270", "Accept"), ("GO:0003677", "Reject")):
        page.locator(f'[data-call="{term}"]').get_by_label(verdict).click()
    page.get_by_role("combobox", name="Accept any term").fill("sequence-specific DNA binding")
    page.locator("li[role=option]").first.click()
    app.shows("2 of 3 calls reviewed")  # the known one counts, now that it has a verdict
    assert calls(app) == [
        "GO:0008270 kept accepted",
        "GO:0003677 kept rejected",
        "GO:0005730 kept undecided",
        "GO:0043565 not listed accepted",
    ]
    expect(page.locator(".flag.bad")).to_contain_text(["accepted its descendant", "rejected its ancestor DNA binding"])
    keys.press("Control+z")
    expect(page.locator(".flag.bad")).to_have_count(0)
    assert calls(app.open(page.url.removeprefix(app.address))) == ["GO:0005730 kept undecided"]

    page.get_by_label("Cut-off for a call").fill("0.6")
    keys.press("Enter")
    assert calls(app) == ["GO:0005730 lost undecided"]
    app.press("Parameters")
    page.get_by_label("GO’s relations that count as edges").select_option("is_a")
    assert calls(app) == ["GO:0005730 kept undecided"]
    app.press("Parameters")
    expect(page).to_have_url(re.compile("relations=is_a.*cutoff=0.6&only=unreviewed"))
    app.press("How reliable")
    app.shows("this precision is a lower estimate")


@pytest.mark.slow
def test_violations_that_gather_on_part_of_can_be_left_alone(app):
    parts = ["GO:0000943", "GO:0005635", "GO:0005880", "GO:0031981", "GO:0042405"]  # each is part_of the nucleus
    app.open("/data").paste("p GO:0005634 0.1\n" + "".join(f"p {term} 0.9\n" for term in parts))
    app.go_to("Explore")
    app.shows("and 5 of them are part_of edges")
    app.press("Count only is_a edges")
    expect(app.page).to_have_url(re.compile("relations=is_a"))
    expect(app.page.get_by_text("part_of edges")).to_have_count(0)


@pytest.mark.slow
def test_the_list_is_filtered_and_ordered_and_the_cutoff_follows_a_wanted_precision(app):
    page = app.open("/data").page
    app.upload(0, "p b 0.8\np a 0.1\np c 0.9\np d 0.85\np r 1\n")
    app.upload(1, "parent,child\nr,a\na,b\nr,c\nr,d\n", "dag.csv")
    app.upload(2, "p c\n", "known.txt")
    app.press("Review the calls")
    # TPR lifts a to 0.45, which caps b. The known call is c.
    assert calls(app) == ["c kept undecided", "d kept undecided"]
    page.get_by_label("Which calls").select_option("changed")
    assert calls(app) == ["b lost undecided"]
    page.get_by_label("Which calls").select_option("new")
    page.get_by_label("Order of the calls").select_option("changed")
    assert calls(app) == ["b lost undecided", "d kept undecided"]
    app.press("How reliable")
    app.shows("at 0.50, precision is 0.50 and recall 1.00")  # c and d are called, and c is known
    app.press("Use 0.86 for precision 1.00")
    expect(page).to_have_url(re.compile("cutoff=0.86"))

    app.go_to("Your data")
    app.upload(0, "q b 0.2\n", "other.txt")
    app.press("Review the calls")
    expect(page.get_by_label("Cut-off for a call")).to_have_value("0.50")


@pytest.mark.slow
def test_a_saved_animation_opens_where_it_was_saved_and_names_its_file(app, visitor, tmp_path):
    app.open("/data").upload(0, PREDICTIONS, "deepfri.csv")
    app.press("Open in Explore")
    app.page.get_by_label("Step", exact=True).fill("3")
    app.box("GO:0003677").click()
    assert b"Scores from deepfri.csv." in app.settle().save("SVG")
    saved = visitor().open_file(tmp_path / "saved.html", app.save("HTML"))
    saved.at_step(3)
    expect(saved.box("GO:0003677")).to_have_attribute("aria-pressed", "true")
    saved.shows("Scores from deepfri.csv.")
