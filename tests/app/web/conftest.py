import os
import re
import shutil
from functools import partial

import pytest

from tests.app.sources.mirror import serving as serving_mirror
from tests.app.web.browsing import Visitor, find_browser, serving


def pytest_collection_modifyitems(items):
    """On a busy machine a click can miss what is moving, and the test then waits in vain. A wrong result stands."""
    for item in items:
        if "visit" in item.fixturenames:
            item.add_marker(pytest.mark.flaky(reruns=1, only_rerun="TimeoutError"))


def _new_context(chromium):
    """Its first tab stays open: that keeps the process alive in which later tabs find their scripts compiled."""
    context = chromium.new_context(reduced_motion="reduce", timezone_id="Asia/Ho_Chi_Minh")
    context.route("http://127.0.0.1/", lambda route: route.fulfill(body=""))
    context.new_page().goto("http://127.0.0.1/")
    context.unroute_all()  # a route turns the cache off
    return context


@pytest.fixture(scope="session")
def browser():
    if not (found := find_browser()):
        assert not os.environ.get("CI"), "CI must have a browser"
        pytest.skip("no browser: put Chromium, Chrome or Edge on PATH, or name one in GIATOC_BROWSER")
    from playwright.sync_api import sync_playwright

    with sync_playwright() as playwright:
        # No tab lives long enough to gain by optimised scripts.
        flags = ["--disable-gpu", "--disable-background-networking", "--process-per-site", "--js-flags=--no-opt"]
        yield _new_context(playwright.chromium.launch(executable_path=found, args=flags))


@pytest.fixture(scope="session")
def mirror():
    """Stands for both open collections, so that no test can reach the live ones."""
    with serving_mirror() as served:
        yield served


@pytest.fixture(scope="session")
def office(browser, mirror, starter_catalog, tmp_path_factory):
    """The address and the catalog of one server on 127.0.0.1, which the tests share."""
    path = tmp_path_factory.mktemp("office") / "catalog.duckdb"
    shutil.copyfile(starter_catalog.path, path)
    with serving(path, GIATOC_SLAMMER_URL=mirror.url, GIATOC_ESM_URL=mirror.url, no_proxy="127.0.0.1") as address:
        yield address, path


@pytest.fixture(scope="session")
def second_browser(browser):
    """It shares no cookie, storage or connection with the first."""
    return _new_context(browser.browser)


@pytest.fixture
def visit(browser):
    """visit(address, "browse") opens a page in English, as a new visitor."""
    yield partial(Visitor.arriving, browser, charts=False)
    pages = [page for context in browser.browser.contexts for page in context.pages[1:]]
    failed = [page.url for page in pages if page.get_by_text(re.compile("went wrong|ngoài dự kiến")).count()]
    for page in pages:
        page.close()
    assert not failed
