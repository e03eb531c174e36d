"""Nothing is lost to a quick click, a reload or a dropped connection, and nothing goes to another browser."""

import re
import sys
from contextlib import closing
from functools import partial
from http.client import HTTPConnection

import pytest
from playwright.sync_api import expect

from benchmarks.harness import running_app
from tests.ui.browser.driver import Intercepted, wait_until
from tests.ui.browser.test_files import OBO, ONTOLOGY, SCORES

pytestmark = pytest.mark.slow

DROPPABLE = """{
    const Plain = WebSocket;
    WebSocket = class extends Plain { constructor(...given) { super(...given); window.socket = this; } };
}"""


def load(app, scores="p T:2 0.2\np T:3 0.8\nq T:3 0.5\n", ontology=OBO):
    app.open("/data")
    app.upload(ONTOLOGY, ontology, "mine.obo")
    app.upload(SCORES, scores, "mine.txt")
    app.press("Open in Explore")
    return app


def at_once(app, *locators):
    """Clicks in one turn of the page's event loop, so that no answer can come between them."""
    script = "all => all.forEach(each => each.dispatchEvent(new MouseEvent('click', {bubbles: true, composed: true})))"
    app.page.evaluate(script, [locator.element_handle() for locator in locators])


@pytest.mark.parametrize(("second", "link"), [("Tuning", "tab=tuning"), ("Where they differ", "target=")])
def test_a_tab_that_is_clicked_before_the_last_one_has_arrived_is_opened(app, second, link):
    late, is_held = [], False

    def connect(browser):
        browser.connect_to_server().on_message(
            lambda frame: late.append(partial(browser.send, frame)) if is_held else browser.send(frame)
        )

    app.page.route_web_socket(re.compile("stream"), connect)
    app.open("/compare")
    is_held = True
    for name in ("Which is better", second):
        start, words = len(late), b"Terms on which they disagree" if "differ" in name else b"To judge a method"
        app.page.get_by_role("tab", name=name).click()
        # The server draws its page, and the browser does not hear of it.
        wait_until(app.page, lambda start=start, words=words: any(words in send.args[0] for send in late[start:]))
    is_held = False
    for send in late:
        send()
    expect(app.settle().page.get_by_role("tab", selected=True)).to_have_text(second)
    assert link in app.page.url


def test_uploads_and_edits_belong_to_the_browser(app, visitor):
    app.page.add_init_script(DROPPABLE)
    load(app).edit("T:2", 0.6)
    app.choose("Target", "q")
    assert app.terms("edited") == []
    app.page.reload()
    app.choose("Target", "p")
    app.button("After").click()
    assert (app.terms("edited"), app.scores("T:3")) == (["T:2"], [0.7])

    app.page.evaluate("socket.close()")
    app.pick("HTD")
    app.button("After").click()
    assert app.scores("T:3") == [0.6]

    stranger = visitor(stranger=True).open(app.page.url.removeprefix(app.address))
    stranger.shows("must be loaded again")
    with app.page.expect_download() as download:
        app.page.get_by_role("button", name="Download all rows").click()
    assert [each.page.request.get(download.value.url).status for each in (app, stranger)] == [200, 404]

    app.go_to("Your data")
    app.shows("Projects are saved on the server’s disk")
    app.delete_project("mine.txt")
    assert app.page.request.get(download.value.url).status == 404
    app.open("/?data=own").shows("must be loaded again")


def test_quick_clicks_all_count(app):
    app.open()
    with app.page.expect_download() as download:
        at_once(app, app.page.locator(".save button").first, app.page.get_by_role("radio", name="HTD"))
    assert download.value.suggested_filename == "example_protein-tpr-step0.svg"
    expect(app.page.locator(".variant")).to_have_text("HTD")

    at_once(app, app.page.get_by_role("link", name="Learn", exact=True), app.box("EX:06"))
    expect(app.page).to_have_url(re.compile(r"/learn\?lesson=rule$"))
    app.page.evaluate("history.back()")
    expect(app.page).to_have_url(re.compile("method=htd"))
    expect(app.page.locator(".caption")).to_contain_text("example protein")


def test_leaving_the_page_does_not_cancel_an_upload(app):
    uploads = Intercepted(app.page, "/upload_file/").hold()
    app.open("/data")
    file = {"name": "late.txt", "mimeType": "text/plain", "buffer": b"GO:0003824 0.3\n"}
    with app.page.expect_request("**/upload_file/**"):
        app.page.locator("input[type=file]").first.set_input_files(file)
    app.page.get_by_role("link", name="Explore").click()
    uploads.release()
    assert app.scores("GO:0003824") == [0.3]


def test_terms_of_one_name_are_told_apart(app):
    twins = "".join(f"[Term]\nid: T:{k}\nname: twin\nis_a: T:1\n\n" for k in (2, 3))
    load(app, "p T:2 0.2\np T:3 0.8\n", "[Term]\nid: T:1\nname: top\n\n" + twins)
    for term in ("T:3", "T:2"):
        app.choose("Find a term", term)
        expect(app.box(term)).to_have_attribute("aria-pressed", "true")
    app.press("Terms to draw")
    app.press("Clear 2 chosen terms")
    assert "show=" not in app.page.url


# A temporary file or a web request fails the test by way of the server's log. No other address can be reached.
WATCHED = """
import sys, traceback
def watch(event, given):
    if event in ("tempfile.mkstemp", "urllib.Request") or event == "socket.getaddrinfo" and "127.0.0.1" not in given:
        print("Traceback:", event, given, *traceback.format_stack(), flush=True)
        raise OSError("not in a test")
    if event == "socket.connect" and "127.0.0.1" not in given[1]:
        raise OSError("not in a test")
from dagviz.ui import server
parts = server.parts
server.parts = lambda: sys.addaudithook(watch) or parts()
from dagviz.__main__ import run
run()
"""


def test_a_small_forgetful_server_under_a_path(visitor):
    settings = {"STREAMLIT_SERVER_BASE_URL_PATH": "under/here", "NUMBA_DISABLE_JIT": "1", "DAGVIZ_STORE": ""}
    settings["STREAMLIT_SERVER_DISCONNECTED_SESSION_TTL"] = "0"  # as if every break were a long one
    with running_app("--memory", "8", command=(sys.executable, "-c", WATCHED), environment=settings) as address:
        app = visitor(address=address + "/under/here")
        app.page.add_init_script(DROPPABLE)
        load(app).edit("T:3", 0.9)
        stamp = app.page.evaluate("socket.close(), dagvizFrame.stamp")
        app.page.wait_for_function("old => dagvizFrame.drawn.stamp > old", arg=stamp)
        assert app.settle().terms("edited") == ["T:3"]
        assert app.save("SVG").startswith(b"<svg")
        app.go_to("Your data")
        app.shows("24 hours after your last tab closes")
        # The first is received, and refused as it is read. There is no room even to receive the second.
        for lines, refusal in ((300_000, "no room for large.txt"), (500_000, "no room for this file of 5.0 MB")):
            file = {"name": "large.txt", "mimeType": "text/plain", "buffer": b"p T:2 0.9\n" * lines}
            app.page.locator("input[type=file]").first.set_input_files(file)
            app.shows(refusal)
        app.press("Open in Explore")
        assert app.scores("T:3") == [0.9]
        assert app.page.url.startswith(address + "/under/here/?data=own")
        # For another origin, Streamlit would ask a web service whether that is this machine.
        handshake = {"Connection": "Upgrade", "Upgrade": "websocket", "Origin": "http://elsewhere.test"}
        handshake |= {"Sec-WebSocket-Key": "A" * 22 + "==", "Sec-WebSocket-Version": "13"}
        with closing(HTTPConnection(address.removeprefix("http://"))) as connection:
            connection.request("GET", "/under/here/_stcore/stream", headers=handshake)
            assert connection.getresponse().status == 403
