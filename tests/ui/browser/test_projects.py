"""A user's work stays with the right protein, and can be undone."""

import pytest
from playwright.sync_api import expect

from tests.ui.browser.driver import Intercepted
from tests.ui.browser.test_calls import PREDICTIONS, calls, export, swap
from tests.ui.browser.test_files import OBO, ONTOLOGY, SCORES, TRUTH, open_preview

FIRST, SECOND = "query GO:0003677 0.9\nquery GO:0005634 0.8\n", "query GO:0003677 0.7\nquery GO:0005739 0.6\n"


def verdicts(app):
    """The first letter of each row's verdict, and a dash for none."""
    letters = {"undecided": "-", "accepted": "a", "rejected": "r", "unsure": "u"}
    seen = calls(app)
    read = seen.read
    seen.read = lambda: ["".join(letters[row.split()[-1]] for row in read())]
    return seen


def reviewing(app, scores=PREDICTIONS, name="deepfri.csv"):
    app.open("/data").upload(SCORES, scores, name)
    app.press("Review the calls")
    app.open(f"{app.page.url.removeprefix(app.address)}&order=changed")  # which folds no call away
    expect(app.page.locator(".call:focus")).to_have_count(1)
    return app.page.keyboard


@pytest.mark.slow
def test_two_lists_with_the_same_target_have_their_own_verdicts(app):
    app.open("/data").paste(FIRST.replace("query ", ""))
    app.press("Review the calls")
    assert verdicts(app) == ["--"]
    app.page.keyboard.type("aa")
    app.go_to("Your data")
    app.paste(SECOND.replace("query ", ""))
    app.shows("Copy 2 verdicts from pasted scores")
    app.press("Review the calls")
    assert calls(app) == ["GO:0003677 kept undecided", "GO:0005739 kept undecided"]
    app.page.keyboard.type("r")
    app.press("Export")
    assert [line.split("\t")[4] for line in export(app, "All verdicts as TSV").splitlines()[1:]] == ["rejected"]
    app.press("Back to the calls")
    app.press("Copy 1 verdict")
    assert calls(app) == ["GO:0003677 kept rejected", "GO:0005739 kept undecided", "GO:0005634 not listed accepted"]
    app.button("Undo").click()
    assert verdicts(app) == ["r-"]
    app.go_to("Your data")
    app.paste(FIRST.replace("query ", ""))
    app.press("Review the calls")
    assert verdicts(app) == ["aa"]


@pytest.mark.slow
def test_undo_takes_back_the_last_change_and_shows_its_row(app):
    keys, cursor = reviewing(app), app.page.locator(".call:focus")
    app.shows("⌫ clear")
    keys.type("ar")
    keys.press("Control+z")
    keys.type("u")  # at once, and on the row that was undone
    assert verdicts(app) == ["au--"]
    swap(app, "nucleic acid binding")
    app.shows("Swapped for nucleic acid binding")
    keys.type("n")
    app.shows("P33333")
    app.settle()
    keys.press("Control+z")
    expect(cursor).to_have_attribute("data-call", "GO:0007568")
    assert verdicts(app) == ["au--"]
    app.page.reload()
    app.button("Redo").click()
    app.shows("Swapped for nucleic acid binding")
    for key in ("Control+z", "Control+z", "Control+z", "Control+Shift+z"):
        keys.press(key)
    assert verdicts(app) == ["a---"]
    app.settle().page.reload()
    assert verdicts(app) == ["a---"]


@pytest.mark.slow
def test_no_list_is_shown_that_lacks_a_verdict_which_is_still_on_its_way(app):
    saves = Intercepted(app.page, "/save$")
    page, keys = app.page, reviewing(app)
    keys.type("a")
    app.settle()
    saves.hold()
    keys.type("r")
    expect(page.locator(".keeping")).to_have_text("Saving…")
    for name, sign in (("Explore", ".player"), ("Calls", "button:has-text('Export')")):
        page.get_by_role("link", name=name, exact=True).click()
        expect(page.locator(sign)).to_be_visible()
    expect(app.button("Undo")).to_have_count(0)
    assert saves.release() == 1
    assert verdicts(app) == ["ar--"]
    app.button("Undo").click()
    app.settle().page.reload()
    assert verdicts(app) == ["a---"]


@pytest.mark.slow
def test_a_comment_goes_to_the_term_that_it_names(app):
    keys = reviewing(app)
    keys.press("Shift+A")
    keys.type("a rare use\nc")
    expect(app.page.get_by_label("Comment on DNA binding")).to_have_value("a rare use")
    expect(app.page.get_by_label("Comment on zinc ion binding")).to_be_focused()
    keys.type("are u")
    # The list is rebuilt while the comment is being typed.
    app.page.get_by_role("radio", name="HTD").dispatch_event("click")
    app.shows("Judged under TPR")
    keys.type(" sure\n")
    expect(app.page.get_by_label("Comment on zinc ion binding")).to_have_value("are u sure")
    assert verdicts(app) == ["a---"]
    for _ in range(3):
        keys.press("Control+z")
    expect(app.page.get_by_label("Comment on DNA binding")).to_be_hidden()
    assert verdicts(app) == ["a---"]


def test_typing_a_proteins_name_gives_no_verdict(app):
    app.open("/calls?data=human").choose("Target", "INS")
    expect(app.page.locator(".status")).to_contain_text("INS")
    app.page.keyboard.type("BRCA1\n")
    expect(app.page.locator(".status")).to_contain_text("BRCA1")
    app.page.keyboard.type("aru")
    app.page.keyboard.press("Escape")
    expect(app.settle().button("Undo")).to_be_disabled()


@pytest.mark.slow
def test_an_edit_stays_with_its_score_column(app, visitor):
    app.open("/data").upload(ONTOLOGY, OBO, "mine.obo")
    app.upload(SCORES, "target,term,svm,forest\np,T:2,0.2,0.3\np,T:3,0.8,0.9\n", "two.csv")
    app.press("Scores from column 'svm'")
    app.press("Open in Explore")
    app.edit("T:2", 0.6)
    link = app.page.url.removeprefix(app.address)
    for column, edited, score in (("forest", [], 0.3), ("svm", ["T:2"], 0.6)):
        app.go_to("Your data")
        open_preview(app)
        app.choose("Score column", column)
        assert visitor().open(link).terms("edited") == edited  # the old address does not bring it in either
        app.press("Open in Explore")
        app.button("Before").click()
        assert (app.scores("T:2"), app.terms("edited")) == ([score], edited)


@pytest.mark.slow
def test_a_reload_of_your_data_stays_in_the_project(app):
    app.open("/data").upload(SCORES, FIRST, "mine.txt")
    for reload in (app.page.reload, lambda: app.open("/data")):
        reload()
        app.go_to("Calls")
        assert calls(app) == ["GO:0003677 kept undecided", "GO:0005634 kept undecided"]
        app.go_to("Your data")


@pytest.mark.slow
def test_a_browser_whose_cookies_were_cleared_gets_a_new_one(app):
    app.open("/data").page.context.clear_cookies()
    reviewing(app, FIRST, "mine.txt").type("a")
    app.settle().page.reload()
    assert verdicts(app) == ["a-"]
    # A page that an earlier release left in the cache is only checked, not sent again.
    etag = app.page.request.get(app.address).headers["etag"]
    checked = app.page.request.get(app.address, headers={"if-none-match": etag, "accept": "text/html"})
    assert (checked.status, checked.headers["set-cookie"][:7]) == (304, "dagviz=")


@pytest.mark.slow
def test_each_project_keeps_its_cut_off_and_the_keys_work_after_a_click_on_a_control(app):
    reviewing(app, FIRST, "first.txt")
    keys = reviewing(app, SECOND, "second.txt")
    app.page.get_by_label("Cut-off for a call", exact=True).fill("0.45")
    keys.press("Enter")
    app.pick("HTD")
    keys.type("r")
    assert (verdicts(app), "cutoff=0.45" in app.page.url) == (["r-"], True)
    for name, cutoff in (("first.txt", "0.50"), ("second.txt", "0.45")):
        app.choose("Data", name)
        expect(app.page.get_by_label("Cut-off for a call")).to_have_value(cutoff)


@pytest.mark.slow
def test_projects_are_listed_renamed_opened_and_deleted(app, tmp_path):
    reviewing(app, FIRST, "first.txt").type("ar")
    app.go_to("Your data")
    app.upload(SCORES, SECOND, "second.txt")
    app.press("Do not copy")
    expect(app.project("first.txt")).to_contain_text("2 verdicts on 1 target")
    app.project("first.txt").get_by_role("button", name="Rename").click()
    app.page.get_by_label("New name").fill("week **one**")
    app.page.keyboard.press("Enter")
    app.project("week **one**").get_by_role("button", name="Open").click()
    app.shows("Ready. week **one**")
    app.project("week **one**").get_by_role("button", name="Delete").click()
    (tmp_path / "work.json").write_text(export(app, "Download a work file"))
    app.press("Delete this project")
    expect(app.page.locator("[class*=st-key-project-]")).to_have_count(1)
    app.open_work_file(tmp_path / "work.json")
    expect(app.page.get_by_text("2 verdicts added")).to_be_in_viewport()
    app.press("Review the calls")
    assert verdicts(app) == ["ar"]
    app.button("Undo").click()
    app.shows("You undid opening work.json, which changed 2 verdicts")


@pytest.mark.slow
def test_a_link_names_the_files_that_it_needs(app, visitor):
    reviewing(app, FIRST + "other GO:0005739 0.9\n", "mine.txt")
    app.choose("Target", "other")
    app.button("Accept").click()
    colleague = visitor(stranger=True).open(app.page.url.removeprefix(app.address))
    colleague.shows("must be loaded again here: 'mine.txt'")
    colleague.go_to("Your data")
    colleague.page.reload()
    colleague.shows("must be loaded again here: 'mine.txt'")
    colleague.open(app.page.url.removeprefix(app.address)).go_to("Your data")
    colleague.upload(SCORES, SECOND, "mine.txt")
    colleague.shows("made with different files")
    colleague.upload(SCORES, FIRST + "other GO:0005739 0.9\n", "copy.txt")
    colleague.press("Review the calls")
    for _ in range(2):
        assert calls(colleague) == ["GO:0005739 kept undecided"]
        expect(colleague.page.get_by_test_id("stAlert")).to_have_count(0)
        colleague.open(app.page.url.removeprefix(app.address))


@pytest.mark.slow
def test_a_file_in_a_review_is_replaced_only_if_that_is_the_answer(app):
    app.open("/data").upload(ONTOLOGY, "parent,child\nr,a\na,b\n", "tree1.csv")
    reviewing(app, "query a 0.6\nquery b 0.9\n", "one.txt").type("a")
    app.go_to("Your data")
    app.upload(ONTOLOGY, "parent,child\nr,a\na,c\n", "tree2.csv")
    app.shows("tree2.csv has started a new project, because it would replace tree1.csv in one.txt")
    app.upload(SCORES, "query a 0.7\nquery c 0.8\n", "two.txt")
    app.shows("Ready. two.txt")
    expect(app.project("one.txt")).to_contain_text("one.txt, tree1.csv")
    app.project("one.txt").get_by_role("button", name="Open").click()
    app.settle().upload(TRUTH, "query a\n", "known1.txt")
    for answer, files in (("Cancel", "known1.txt"), ("Replace known1.txt", "known2.txt")):
        app.upload(TRUTH, "query b\n", "known2.txt")
        app.press(answer)
        expect(app.project("one.txt")).to_contain_text(f"one.txt, tree1.csv, {files}")
        expect(app.page.locator("[class*=st-key-project-]")).to_have_count(2)
    app.upload(ONTOLOGY, "parent,child\nr,a\nr,b\n", "tree3.csv")
    app.upload(SCORES, "query a 0.6\nquery b 0.9\n", "one.txt")
    app.shows("Copy 1 verdict")
    expect(app.project("one.txt")).to_have_count(2)


MANY = "".join(f"p{p} T{k} 0.9\n" for p in range(2) for k in range(20))
# Each search is answered after a second, and every other request leaves late.
SLOW = """() => {
    const [quick, pause] = [fetch, (ms) => new Promise((done) => setTimeout(done, ms))];
    window.fetch = (address, options) => pause(/terms/.test(address) ? 1000 : 80).then(() => quick(address, options));
}"""


def on_a_slow_server(app):
    app.open("/data").upload(ONTOLOGY, "parent,child\nr,broad\nr,wide\n" + "".join(f"r,T{k}\n" for k in range(20)))
    keys = reviewing(app, MANY, "many.txt")
    app.page.evaluate(SLOW)
    return keys


@pytest.mark.slow
def test_thirty_quick_presses_undo_thirty_verdicts_across_targets(app):
    keys = on_a_slow_server(app)
    keys.type("a" * 20 + "n" + "r" * 15)
    assert verdicts(app) == ["r" * 15 + "-" * 5]
    app.settle()
    for _ in range(30):
        keys.press("Control+z")
    assert verdicts(app) == ["a" * 5 + "-" * 15]
    for _ in range(29):
        keys.press("Control+Shift+z")
    assert verdicts(app) == ["r" * 14 + "-" * 6]
    app.settle().go_to("Your data")
    expect(app.project("many.txt")).to_contain_text("34 verdicts on 2 targets")


@pytest.mark.slow
def test_keys_that_are_typed_ahead_of_a_slow_search_all_count(app):
    keys = on_a_slow_server(app)
    keys.type("sbroad\njswidx")
    keys.press("Backspace")
    keys.type("e\nj")
    keys.press("Shift+R")
    keys.type("a note\nu")
    app.go_to("Your data")  # the click waits for the keys
    app.go_to("Calls")
    assert verdicts(app) == ["aaru" + "-" * 16]
    expect(app.page.locator(".said strong")).to_have_text(["Swapped for broad (broad).", "Swapped for wide (wide)."])
    expect(app.page.locator(".call").nth(2).get_by_label("Comment on")).to_have_value("a note")


@pytest.mark.slow
def test_a_swap_goes_on_when_the_list_is_drawn_again(app):
    keys = on_a_slow_server(app)
    keys.type("asbro")
    app.page.get_by_role("radio", name="HTD").dispatch_event("click")
    app.shows("Judged under TPR")
    keys.type("ad\n")
    app.shows("Swapped for broad")


@pytest.mark.slow
def test_a_colleagues_work_file_changes_what_is_newer_and_says_so(app, visitor, tmp_path):
    def hand_over(sender, receiver):
        sender.settle().press("Export")
        (tmp_path / "work.json").write_text(export(sender, "Download a work file"))
        receiver.open("/data").open_work_file(tmp_path / "work.json")

    colleague = visitor(stranger=True)
    reviewing(app, FIRST, "mine.txt").type("aa")
    hand_over(app, colleague)
    colleague.press("Review the calls")
    colleague.page.keyboard.type("rc<b>sure?</b>\n")
    colleague.settle()
    app.press("Back to the calls")
    app.page.locator(".call").last.get_by_role("button", name="Unsure").click()
    app.settle()
    hand_over(colleague, app)
    app.shows("1 comment added to mine.txt.")
    changed, kept = (app.page.get_by_role("table").nth(k).locator("td") for k in range(2))
    expect(changed).to_contain_text(
        ["verdict on DNA binding", "accepted", "rejected", "comment", "none", "<b>sure?</b>"]
    )
    expect(kept).to_contain_text(["verdict on nucleus", "unsure", "accepted"])
    app.press("Take the file’s instead")
    app.press("Review the calls")
    assert verdicts(app) == ["ra"]
    app.go_to("Your data")
    expect(app.page.get_by_text("What changed")).to_have_count(0)


@pytest.mark.slow
def test_the_delete_dialogs_work_file_holds_a_large_file(app, visitor, tmp_path):
    (tmp_path / "large.txt").write_text("".join(f"{'p' * 100}{k} GO:0003677 0.9\n" for k in range(1000)) * 170)
    app.open("/data").page.locator("input[type=file]").first.set_input_files(tmp_path / "large.txt")
    app.shows("Ready. large.txt")
    app.press("New project")
    app.project("large.txt").get_by_role("button", name="Delete").click()
    (tmp_path / "work.json").write_text(export(app, "Download a work file"))
    app.press("Delete this project")
    colleague = visitor(stranger=True).open("/data")
    colleague.open_work_file(tmp_path / "work.json")
    colleague.shows("Ready. large.txt")
