import os
from contextlib import ExitStack

import pytest
from playwright.sync_api import Error, expect

from benchmarks.harness import LAPTOP, chromium, running_app
from tests.ui.browser.driver import App

expect.set_options(timeout=20_000)
SECOND_BROWSER = ("test_map", "test_player", "test_learn", "test_access", "test_restarts", "test_owner")
NO_BROWSER = "the browser tests need Chromium: put it on PATH, or run `playwright install chromium`"


@pytest.hookimpl(tryfirst=True)
def pytest_collection_modifyitems(items):
    """These mostly wait, so two workers share them, each with a server and a browser. A third runs the rest."""
    for item in items:
        if item.path.parent.name == "browser":
            item.add_marker(pytest.mark.xdist_group(f"browser {item.path.stem in SECOND_BROWSER}"))


@pytest.fixture(scope="package")
def browser():
    with ExitStack() as stack:
        try:
            started = stack.enter_context(chromium())
        except Error:
            if os.environ.get("CI") == "true":
                raise
            pytest.skip(NO_BROWSER)
        yield started


@pytest.hookimpl(wrapper=True)
def pytest_runtest_makereport():
    """Give these skips one place, so that the summary has one line for them all."""
    report = yield
    if report.skipped and NO_BROWSER in str(report.longrepr):
        report.longrepr = (__file__, 1, NO_BROWSER)
    return report


@pytest.fixture(scope="package")
def address(browser):
    with running_app() as address:
        yield address


@pytest.fixture(scope="package")
def profile(browser):
    """One for all tests, so that Streamlit's scripts are fetched once."""
    return new_profile(browser)


def new_profile(browser):
    context = browser.new_context(viewport=LAPTOP)
    context.add_init_script("performance.setResourceTimingBufferSize(5000)")
    return context


@pytest.fixture
def visitor(browser, profile, address):
    """Opens tabs, of one browser unless they are a stranger's. None may meet an error, or ask another machine."""
    apps = []
    profile.clear_cookies()

    def new(stranger=False, address=address, **media):
        apps.append(App((new_profile(browser) if stranger else profile).new_page(), address))
        apps[-1].page.emulate_media(**{"reduced_motion": "reduce", **media})
        return apps[-1]

    yield new
    problems = [problem for app in apps if not app.page.is_closed() for problem in app.problems()]
    for app in apps:
        (app.page if app.page.context is profile else app.page.context).close()
    assert problems == []


@pytest.fixture
def app(visitor):
    return visitor()
