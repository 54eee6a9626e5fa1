import os

import pytest
from playwright.sync_api import expect

from tests.live_app import CHROMIUM, open_browser, running_server

PATIENCE_MS = 60_000
expect.set_options(timeout=PATIENCE_MS)


@pytest.fixture(scope="session")
def browser():
    if CHROMIUM is None:
        (pytest.fail if os.environ.get("CI") else pytest.skip)("Chromium is not on the PATH")
    with open_browser() as browser:
        yield browser


@pytest.fixture(scope="session")
def server(browser):
    with running_server() as server:
        yield server


@pytest.fixture
def page(browser, server):
    """A new visitor. The test fails if a page shows an exception or reaches for the network."""
    context = browser.new_context(base_url=server.url, viewport={"width": 1280, "height": 720})
    context.set_default_timeout(PATIENCE_MS)
    requested = []
    context.on("request", lambda request: requested.append(request.url))
    page = context.new_page()
    yield page
    exceptions = page.get_by_test_id("stException").count()
    context.close()
    assert exceptions == 0
    assert [url for url in requested if url.startswith("http") and "//localhost:" not in url] == []
