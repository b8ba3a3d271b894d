import os
import re
import shutil
from functools import partial

import pytest

from tests.app.sources.mirror import serving as serving_mirror
from tests.app.web.browsing import Visitor, find_browser, serving


def pytest_collection_modifyitems(items):
    """On a busy machine a test can read a page while it is still being redrawn. The summary counts every rerun."""
    for item in items:
        if "visit" in item.fixturenames:
            item.add_marker(pytest.mark.flaky(reruns=2))


@pytest.fixture(scope="session")
def browser():
    if not (found := find_browser()):
        assert not os.environ.get("CI"), "CI must have a browser"
        pytest.skip("no browser: put Chromium, Chrome or Edge on PATH, or name one in GIATOC_BROWSER")
    from playwright.sync_api import sync_playwright

    with sync_playwright() as playwright:
        launched = playwright.chromium.launch(
            executable_path=found, args=["--disable-gpu", "--disable-background-networking"]
        )
        yield launched.new_context(reduced_motion="reduce", timezone_id="Asia/Ho_Chi_Minh")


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


@pytest.fixture
def second_browser(browser):
    """It shares no cookie, storage or connection with the first."""
    other = browser.browser.new_context(reduced_motion="reduce", timezone_id="Asia/Ho_Chi_Minh")
    yield other
    other.close()


@pytest.fixture
def visit(browser):
    """visit(address, "browse") opens a page in English, as a new visitor."""
    yield partial(Visitor.arriving, browser)
    failed = [page.url for page in browser.pages if page.get_by_text(re.compile("went wrong|ngoài dự kiến")).count()]
    for page in browser.pages:
        page.close()
    assert not failed
