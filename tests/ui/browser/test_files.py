from urllib.parse import urlencode

import pytest
from playwright.sync_api import expect

from tests.ui.browser.driver import Seen

SCORES, ONTOLOGY, TRUTH = range(3)
OBO = "[Term]\nid: T:1\nname: top\n\n[Term]\nid: T:2\nis_a: T:1\n\n[Term]\nid: T:3\nis_a: T:2\n"


def roles(app):
    """Of the columns in the previews that are open."""
    headings = app.page.locator("details[open] th")
    return Seen(app.page, lambda: [text.splitlines()[-1].strip("()") for text in headings.all_inner_texts()])


def open_preview(app, place=0):
    app.page.get_by_text("Change how it is read").nth(place).click()
    app.page.wait_for_function("!document.getAnimations().length")  # a menu would close as the section grows


@pytest.mark.slow
def test_own_files_from_a_bad_start(app):
    app.open()
    app.choose("Data", "Your own files")
    app.upload(ONTOLOGY, OBO, "mine.obo")
    app.upload(SCORES, "p\tT:1\t0.9\np\tT:2\tlow\np\tT:3\t0.8\n", "bad.tsv")
    app.shows("bad.tsv, line 2: 'low' is not a number")
    app.upload(SCORES, "target,term,svm,forest\np,T:1,1,90\np,T:2,1,20\np,T:3,1,80\np,T:9,1,100\n", "two.csv")
    app.shows("Terms that are not in mine.obo, skipped: 1 (T:9)")
    app.shows("These scores already obey the true path rule")
    open_preview(app)
    app.choose("Score column", "forest")
    app.shows("the scores run from 20 to 90")
    app.press("Divide by the greatest")
    app.shows("1 violation")
    app.press("Open in Explore")
    app.button("After").click()
    assert app.scores("T:3") == [round(50 / 90, 9)]
    app.go_to("Your data")
    app.shows("two.csv")


@pytest.mark.slow
def test_the_preview_takes_ragged_rows_and_long_headings_that_begin_alike(app):
    long = "a remark that goes on for many words"
    text = f"gene\tterm\tscore\t{long} 1\t{long} 2\np\tGO:0003824\t0.5\t*x*\t<b>\nq\tGO:0003824\t0.5\n"
    app.open("/data").upload(SCORES, text, "ragged.tsv")
    open_preview(app)
    assert roles(app) == ["target", "term", "score", "not used", "not used"]
    expect(app.page.get_by_role("cell")).to_contain_text(["p", "*x*", "<b>", "q"])


@pytest.mark.slow
def test_pasted_scores_are_enough_for_go(app):
    app.open("/data")
    assert app.download(app.page.get_by_role("button", name="A template").click).startswith(b"target\tterm\tscore")
    app.press("Paste")
    app.page.get_by_label("Scores, pasted").fill("GO:0016301 0.9\nGO_0003824 30%")
    app.button("Read").click()
    app.shows("Gene Ontology, release 2026-06-15")
    app.settle().press("Open in Explore")
    assert app.terms("filled") == ["GO:0003674", "GO:0016740", "GO:0016772"]
    assert app.terms("violated") == ["GO:0016740"]


@pytest.mark.slow
def test_direction_and_relations_can_be_overruled(app):
    app.open("/data")
    app.upload(ONTOLOGY, "a root\nb root\nc a\nd a\n", "up.txt")
    app.shows("does not say which end of an edge is the parent")
    app.press("'root' is the parent of 'a'")
    open_preview(app)
    assert roles(app) == ["child", "parent"]
    app.choose("Parent column", "1")
    assert roles(app) == ["parent", "child"]
    app.choose("Direction", "child-parent")
    app.shows("direction: child-parent")
    app.upload(ONTOLOGY, "Node,Under\ndog,mammal\nmammal,animal\n", "headed.csv")
    app.choose("Parent column", "2")
    app.shows("so it may be a header")
    app.press("It is a header")
    app.shows("3 terms, 2 edges")
    app.upload(ONTOLOGY, "parent,child,relation\na,b,is_a\nb,a,part_of\n", "cycle.csv")
    app.shows("has a cycle: a part_of b is_a a")
    app.press("With is_a alone")
    app.shows("2 terms, 1 edge")
    app.page.get_by_role("button", name="Remove is_a").click()
    app.shows("needs at least one relation")
    app.press("Undo my changes")
    app.shows("has a cycle")


@pytest.mark.slow
def test_several_files_and_a_choice_of_readings(app):
    app.open("/data")
    rows = {"p_mf.csv": "p,GO:0003824,0.1,0.3", "p_cc.csv": "p,GO:0005634,0.2,0.4"}
    files = {name: f"gene,term,svm,forest\n{row}\n" for name, row in rows.items()}
    given = [{"name": name, "mimeType": "text/csv", "buffer": text.encode()} for name, text in files.items()]
    app.page.locator("input[type=file]").first.set_input_files(given)
    app.shows("does not say which column is the score")
    expect(app.page.get_by_role("button", name="Scores from column")).to_have_count(2)
    app.press("Scores from column 'forest'")
    app.shows("p_mf.csv + p_cc.csv: 1 target, 2 scores")
    app.page.get_by_text("Add to these").click()
    app.settle().upload(SCORES, "gene,term,forest\np,GO:0003824,0.5\n", "late.csv")
    app.shows("0.3 in p_mf.csv, and 0.5 in another file")
    app.press("Merge them")
    app.shows("Ready.")
    app.press("Remove")
    app.press("Remove p_mf.csv")
    app.shows("p_cc.csv + late.csv: 1 target, 2 scores")


@pytest.mark.slow
def test_the_preview_opens_only_when_it_is_needed_and_a_mistake_can_be_taken_back(app):
    app.open("/data").upload(SCORES, "gene,term,score\nTP53,GO:0003824,0.5\n", "clean.csv")
    app.shows("Ready.")
    assert roles(app) == []
    app.upload(SCORES, "1\tGO:0003824\t0.2\n2\tGO:0016301\t0.9\n", "ranks.tsv")
    app.shows("does not say which column is the target")
    assert roles(app) == ["not used", "term", "not used"]
    app.choose("Target column", "1")
    open_preview(app)
    assert roles(app) == ["target", "term", "score"]
    app.choose("Term column", "3")
    app.shows("holds no terms")
    app.press("Undo my changes")
    app.press("The file is of one target")
    app.shows("ranks.tsv: 1 target, 2 scores")
    assert roles(app) == []
    app.upload(TRUTH, "gene\tterm\talias\nTP53\tGO:0003824\tranks\n", "known.tsv")
    app.shows("Column 'alias' of known.tsv has the right kind")
    app.press("Targets from column 'alias'")
    app.shows("annotations for 1 of the 1 scored proteins")


@pytest.mark.slow
def test_a_link_to_uploads_asks_for_them_and_never_shows_anothers(app, visitor):
    for each, score in ((app, 0.8), (visitor(stranger=True), 0.4)):
        each.open("/?data=own&target=second&method=htd")
        each.shows("must be loaded again")
        assert each.terms() == []
        each.page.get_by_role("link", name="Load the files").click()
        each.settle().upload(ONTOLOGY, OBO, "mine.obo")
        each.upload(SCORES, f"first T:3 0.1\nsecond T:3 {score}\n")
        each.press("Open in Explore")
        assert each.scores("T:3") == [score]
    app.pick("TPR")
    assert app.scores("T:3") == [0.8]


MARKUP = '</script><img src=x onerror=alert(1)> **b** [l](http://127.0.0.1:1) www.a.test :smile: $x$ "q" \\N'


@pytest.mark.slow
def test_names_stay_text_everywhere(app, visitor, tmp_path):
    def cell(text):
        return '"' + text.replace('"', '""') + '"'

    def is_text_only(page):
        return page.locator("img[src=x], a[href*=':1'], a[href*='a.test'], .katex").count() == 0

    target = "=" + MARKUP
    app.open("/data")
    app.upload(ONTOLOGY, f"parent\tchild\tname\nr\ta\t{cell(MARKUP)}\na\tb\t=1+1\n", "o.tsv")
    rows = [(cell(target), "a", 0.1), (cell(target), "b", 0.9), ("other", cell(MARKUP[38:]), 1), ("other", "a", 1)]
    app.upload(SCORES, "target\tterm\tscore\n" + "".join(f"{t}\t{term}\t{score}\n" for t, term, score in rows), "s.tsv")
    assert MARKUP[38:] in app.page.get_by_test_id("stAlert").last.inner_text().replace("\u2060", "")
    assert is_text_only(app.page)

    app.go_to("Overview")
    expect(app.table(1)).to_contain_text("</script><img src=x")
    assert is_text_only(app.page)
    assert b"\n\"'=</script>" in app.download(app.page.get_by_role("button", name="Download all rows").first.click)
    for page in ("Compare", "Explore"):
        app.go_to(page)
        app.box("a").first.click()
        expect(app.page.locator(".why-head strong").first).to_have_text(MARKUP)
        assert is_text_only(app.settle().page)

    offline = visitor().open_file(tmp_path / "saved.html", app.save("HTML"))
    expect(offline.box("a").locator("title")).to_have_text(f"{MARKUP} (a)")
    assert is_text_only(offline.page)

    app.open("/?" + urlencode({"target": MARKUP[38:], "method": MARKUP[38:]}))
    app.shows("There is no target")
    assert is_text_only(app.page)
