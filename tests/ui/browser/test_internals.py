"""Each thing that we know of Streamlit's markup or its server, on the Streamlit that is installed.

test_state.py has the rest: uploads that outlast a click, a dropped connection, and no temporary file or look-up.
"""

import pytest
from playwright.sync_api import Route, expect

from benchmarks.harness import STREAMLIT, running_app
from dagviz.ui import internals
from tests.ui.browser.driver import Intercepted

CALL = """async ([name, element]) => {
    const script = performance.getEntriesByType("resource").find((each) => each.name.endsWith("/streamlit.js"));
    return (await import(script.name))[name](element);
}"""

PROBE = """
import streamlit as st
from dagviz.ui import internals

sessions = st.cache_resource(lambda: {})()
sessions[internals.session()] = None
if file := st.file_uploader("File"):
    internals.forget_upload(file)
st.text(f"open: {[internals.is_connected(each) for each in sessions]}, file: {bool(file) and file.name}")
st.button("Again")
"""


def call(app, name, locator=None):
    return app.page.evaluate_handle(CALL, [name, locator and locator.element_handle()])


def test_our_styles_find_their_elements(app):
    app.open("/overview")
    for name in internals.STYLES:
        expect(app.page.get_by_test_id(name).first).to_be_attached()
    app.go_to("Learn")
    assert app.page.locator(".player").evaluate("player => getComputedStyle(player).getPropertyValue('--page-styled')")


def test_the_scroller_and_the_buttons_are_found(app):
    app.open()
    assert call(app, "scroller").evaluate("page => (page.scrollTo(0, 100), page.scrollTop)") == 100
    download, focus = (app.page.get_by_role("button", name=name) for name in ("Download all rows", "Terms to draw"))
    assert (call(app, "ourButton", download).json_value()["kind"], call(app, "ourButton", focus).json_value()) == (
        "file",
        None,
    )


@pytest.mark.parametrize("ending", ["fails", "is called off"])
def test_the_end_of_an_upload_is_noticed(app, ending):
    uploads = Intercepted(app.page, f"/{internals.UPLOADS}/").hold()
    app.open("/data")
    with app.page.expect_request(f"**/{internals.UPLOADS}/**"):
        app.page.locator("input[type=file]").first.set_input_files({"name": "x", "mimeType": "", "buffer": b"x"})
    app.page.get_by_role("link", name="Learn").click()
    assert app.page.evaluate("dagvizFrame.uploads") == 1
    expect(app.page.locator("input[type=file]").first).to_be_attached()
    if ending == "fails":
        uploads.handle(Route.abort)
    else:
        app.page.get_by_test_id("stFileChipDeleteBtn").click()
    expect(app.page.locator(".player")).to_be_visible()


@pytest.mark.slow
def test_a_closed_tab_is_noticed_and_an_upload_is_forgotten(visitor, tmp_path):
    (tmp_path / "probe.py").write_text(PROBE)
    with running_app(str(tmp_path / "probe.py"), command=STREAMLIT) as address:
        first, second = (visitor(address=address).open() for _ in "ab")
        second.page.locator("input[type=file]").set_input_files({"name": "x", "mimeType": "", "buffer": b"x"})
        second.shows("open: [True, True], file: x")
        first.page.close()
        second.settle().press("Again")
        second.shows("open: [False, True], file: False")
