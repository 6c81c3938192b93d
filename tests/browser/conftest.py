import os
from contextlib import closing

import pytest
from playwright.sync_api import expect

from tools.browser import NO_BROWSER, find_browser, open_browser, watched_page
from tools.lab import Lab, serve

expect.set_options(timeout=30_000)


@pytest.fixture(scope="session")
def browser():
    if find_browser() is None:
        (pytest.fail if os.environ.get("CI") else pytest.skip)(NO_BROWSER)
    with open_browser() as browser:
        yield browser


@pytest.fixture(scope="session")
def server(browser):
    with serve() as server:
        yield server


@pytest.fixture
def lab(server, browser):
    with closing(Lab(server, browser)) as lab:
        yield lab


@pytest.fixture
def watched(browser):
    """A blank page of a projector's size, and the record of what it does wrong."""
    page, watch = watched_page(browser, viewport={"width": 1280, "height": 720})
    yield page, watch
    page.context.close()
