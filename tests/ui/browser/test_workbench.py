import re
import shlex

import pytest
from click.testing import CliRunner
from playwright.sync_api import expect

import dagviz
from dagviz.cli import main
from dagviz.formats.bundled import bundled_path
from tests.helpers import ROOT, entries, file

pytestmark = pytest.mark.slow


def test_from_the_overview_to_one_protein(app):
    app.open("/overview?data=human")
    app.shows("in 300 of 300 proteins")
    expect(app.table(1).locator("tbody tr")).to_have_count(10)  # the edges
    app.page.get_by_placeholder("Find a ").fill("brca")
    app.page.keyboard.press("Enter")
    app.settle()
    expect(app.table().locator("tbody tr")).to_have_count(2)
    targets = app.rows(0)
    assert sorted(targets) == ["BRCA1", "BRCA2"]
    app.click_row(1)
    expect(app.page.locator(".caption")).to_contain_text(f"{targets[1]}, ")


def test_finding_explaining_and_expanding_a_term(app):
    app.open("/?data=human&target=EGFR&aspect=bp")
    app.choose("Find a term", "GO:0016301")
    expect(app.page.locator(".caption")).to_contain_text("EGFR, molecular function")
    expect(app.notes).to_contain_text("Catalysis of the transfer of a phosphate group")
    expect(app.notes).to_contain_text("known annotation")
    expect(app.notes.get_by_role("link")).to_have_attribute("href", "https://www.ebi.ac.uk/QuickGO/term/GO:0016301")
    app.press("Terms to draw")
    app.choose("Draw in the graph", "Chosen terms")
    app.page.keyboard.press("Escape")
    assert app.terms() == ["GO:0003674", "GO:0003824", "GO:0016740", "GO:0016772", "GO:0016301"]
    app.press("Expand")
    expect(app.box("GO:0004672")).to_be_visible()


def test_what_if(app, small):
    app.open()
    app.edit("EX:02", 0.7)
    assert (app.scores("EX:06"), app.terms("edited")) == ([0.8], ["EX:02"])
    app.shows("You have edited 1 flat score.")
    app.press("Corrected scores")
    table = app.download(app.page.get_by_role("button", name="This protein, with your edits").click)
    assert entries(dagviz.read_scores(file(table), small))["example protein", "EX:06"] == 0.8
    app.page.keyboard.press("Escape")
    app.press("Reset 1 edit")
    assert (app.scores("EX:06"), app.terms("edited")) == ([0.6], [])


def test_tables_and_the_graph_are_linked(app):
    app.open("/?size=3")
    assert app.terms() == ["EX:01", "EX:02", "EX:06"]
    row = app.rows(0).index("EX:07")
    app.go_to("Explore")  # the rows stay, and must still take a click
    app.click_row(row, column=1)
    expect(app.box("EX:07")).to_have_attribute("aria-pressed", "true")
    app.box("EX:06").click()
    app.settle()
    app.tab("Calls")
    assert app.rows(1, 4) == [
        "receptor tyrosine kinase / called before and after",
        "ATP binding / called before and after",
    ]
    app.tab("All terms")
    app.pick("Selected term")
    assert app.rows(0) == ["EX:06"]
    assert app.download(app.page.get_by_role("button", name="Download all rows").click).count(b"\n") == 2


def test_a_link_restores_what_was_seen(app, visitor):
    app.open("/?data=human&layout=horizontal")
    app.choose("Target", "INS")
    app.pick("CC")
    app.pick("ISO-TPR")
    app.press("Terms to draw")
    app.choose("Draw in the graph", "Top scores")
    app.page.keyboard.press("Escape")
    expect(app.page.locator(".sideways")).to_be_visible()
    app.page.get_by_label("Step", exact=True).fill("4")
    app.box(app.terms()[2]).click()
    app.settle()
    expect(app.page).to_have_url(re.compile("(?=.*step=4)(?=.*term=GO)"))

    other = visitor().open(app.page.url.removeprefix(app.address))
    other.at_step(4)
    for part in (".head", ".notes", ".caption"):
        expect(other.page.locator(part)).to_have_text(app.page.locator(part).text_content())
    assert [other.box(term).get_attribute("transform") for term in other.terms()] == [
        app.box(term).get_attribute("transform") for term in app.terms()
    ]


def test_back_and_forward(app):
    app.open("/?data=small&target=example+protein&method=tpr")
    app.pick("HTD")
    expect(app.page).to_have_url(re.compile("method=htd"))
    for move, name in ((app.page.go_back, "TPR"), (app.page.go_forward, "HTD")):
        move()
        expect(app.page.locator(".variant")).to_have_text(name)


def test_a_broken_link_falls_back_with_notices(app):
    app.open(f"/?data=../../etc/passwd&method=htd&weight=9&size=1e9&target={'x' * 600}&step=9999&show=nope&edit=zz=1")
    for name in ("data", "weight", "size", "target"):
        app.shows(f"The link’s {name}")
    expect(app.page.locator(".variant")).to_have_text("HTD")
    expect(app.page.locator("[data-term]")).to_have_count(10)


def test_comparing_in_lockstep(app, visitor, tmp_path):
    app.open("/compare")
    app.page.get_by_label("Step", exact=True).fill("5")
    expect(app.page.locator(".title")).to_have_text(["Waiting", "Bottom-up, level 1", "Bottom-up, level 1"])
    app.press("Add")
    app.press("4 · TPR")
    app.choose("Preset", "TPR, weighted")
    app.page.keyboard.press("Escape")
    app.button("After").click()
    assert app.scores("EX:06") == [0.3, 0.6, 0.75, 0.48]

    app.page.keyboard.press("+")
    assert len({graph.get_attribute("transform") for graph in app.page.locator(".graph").all()}) == 1
    app.view_tool("Fit to view")
    app.box("EX:06").last.click()
    expect(app.page.locator("[data-term='EX:06'][data-selected][data-hovered]")).to_have_count(4)
    expect(app.page.locator(".chain li:last-child b")).to_have_text(["0.30", "0.60", "0.75", "0.48"])
    assert "EX:06 / 0.900 / 0.300 / 0.600 / 0.750 / 0.480" in app.rows(0, 3, 4, 5, 6, 7)

    offline = visitor().open_file(tmp_path / "all.html", app.save("HTML"))
    offline.button("After").click()
    assert offline.scores("EX:06") == [0.3, 0.6, 0.75, 0.48]


def test_which_is_better_and_tuning(app, monkeypatch):
    monkeypatch.chdir(bundled_path(""))
    app.open("/compare?data=human&aspect=mf&variant=htd&variant=tpr,threshold=0.5")
    app.tab("Which is better")
    expect(app.page.get_by_role("heading").first).to_have_text(re.compile(r".*, the best of 2, is .* Max\."))
    assert app.rows(0) == ["flat", "Max", "HTD", "TPR (t = 0.5)", "term frequency"]
    app.page.get_by_label("Cut-off for a call", exact=True).fill("0")
    app.page.keyboard.press("Enter")
    app.shows("--cutoff 0.0")
    assert len(set(app.rows(1, 2, 3, table=1)[:4])) == 1  # every method then calls all the scored terms
    app.choose("Measure gains against", "HTD")
    app.shows("Gains over HTD")
    app.press("Download")
    saved = app.download(app.page.get_by_role("button", name="All gains and intervals").click)
    assert CliRunner().invoke(main, shlex.split(app.page.locator("pre").inner_text())[1:]).stdout_bytes == saved
    app.page.keyboard.press("Escape")
    target = app.rows(0, table=6)[0]
    app.click_row(0, table=6)
    expect(app.page.locator(".caption")).to_contain_text(f"{target}, molecular function")
    app.page.go_back()
    app.shows("Gains over HTD")
    app.tab("Tuning")
    app.choose("What to choose", "Threshold t")
    app.press("Cross-validate")
    app.shows("Fmax on held-out proteins")
    assert app.rows(0) == list("12345")
    app.shows("dagviz tune go human.scores.tsv.xz")


def test_other_predictors_and_weights_are_uploaded(app):
    app.open("/data").upload(0, "p GO:0003677 0.9\nq GO:0003824 0.4\ns GO:0003677 0.2\n", "mine.tsv")
    app.page.get_by_text("A threshold per term").click()
    app.upload(2, "p GO:0003677\nq GO:0003677\ns GO:0003824\n", "known.tsv")
    expect(app.page.locator("details[open]")).to_contain_text("A threshold per term")
    for place, title, text in (
        (4, "Other predictors", "p GO:0003677 1\nq GO:0003677 1\n"),
        (6, "Weights of terms", "GO:0003677\t4.5\n"),
    ):
        app.page.get_by_text(title).first.click()
        app.upload(place, text, f"{place}.tsv")
    app.open("/compare?data=own&variant=htd&variant=tpr&tab=better")
    app.shows("1 of the 3 has no scores in 4.tsv, and counts as missed")
    app.shows("dagviz compare go-2026-06-15 mine.tsv known.tsv --method htd --method tpr --predictor 4.tsv")
    app.shows("--ia 6.tsv")


def test_the_app_asks_what_counts_and_agrees_with_its_command(app, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    files = {"mine.tsv": "p GO:0003677 0.9\n", "known.tsv": "".join(f"{x}\tGO:0003677\tIEA\n" for x in "pqst")}
    app.open("/data")
    for place, (name, text) in zip((0, 2), files.items(), strict=True):
        (tmp_path / name).write_text(text)
        app.upload(place, text, name)
    app.open("/compare?data=own&variant=htd&variant=tpr&tab=better").shows("no annotation with experimental evidence")
    assert app.page.get_by_text("no annotation with experimental evidence").bounding_box()["y"] < 200
    app.press("Count every annotation")
    app.press("All, and those without scores as missed")
    app.shows("3 of the 4 have no scores")
    assert app.rows(0, 1)[0] == "flat / 0.4000"  # precision 1, recall 1/4
    said = CliRunner().invoke(main, shlex.split(app.page.locator("pre").inner_text())[1:]).stdout
    assert "flat\tfmax\t0.4\t" in said
    app.choose("Which targets count", "Count only scored")
    assert app.rows(0, 1)[0] == "flat / 1.0000"


def test_a_root_column_of_zeros_is_asked_about(app):
    app.open("/data").upload(0, "target,GO:0003674,GO:0003677\np,0,0.9\nq,0,0.4\n")
    app.open("/?data=own").shows("every target scores 0 for the root")
    app.press("Take the zeros as real scores")
    assert app.scores("GO:0003677") == [0.9]


def test_stored_links(app):
    for path in (ROOT / "tests/stored").glob("*.links.txt"):
        for line in path.read_text().splitlines()[1:]:
            link, title, scores = line.split("\t")
            term, scores = scores.split("=")
            app.page.context.clear_cookies()  # or it would keep the edits of the link before
            if "sandbox" in link and "splits" not in link:  # it leads to its graph, but its step now counts splits
                title = "One block"
            expect(app.open(link).page.locator(".title").first).to_have_text(title)
            assert app.scores(term) == [float(score) for score in scores.split(",")]
            expect(app.page.locator("[data-testid=stAlert], .notices p")).to_have_count(0)


def test_stored_links_to_pages(app):
    for line in (x for path in (ROOT / "tests/stored").glob("*.pages.txt") for x in path.read_text().splitlines()[1:]):
        link, words = line.split("\t")
        app.open(link).shows(words)
        assert {*re.split("[?&]", app.address + link)} <= {*re.split("[?&]", app.page.url)}
