import os

import pytest
from playwright.sync_api import expect, sync_playwright

from tests.support.browser import TABLET
from tests.support.services import chromium_path

PATIENCE_MS = 60_000

# Playwright keeps an event loop in the test's thread, which Django takes for asynchronous code.
os.environ["DJANGO_ALLOW_ASYNC_UNSAFE"] = "1"
expect.set_options(timeout=PATIENCE_MS)


@pytest.fixture(scope="session")
def playwright():
    if not chromium_path():
        pytest.skip("Chromium was not found; set QUAKETAG_TEST_CHROMIUM")
    with sync_playwright() as driver:
        yield driver


@pytest.fixture(scope="session")
def browser(playwright):
    browser = playwright.chromium.launch(executable_path=chromium_path())
    yield browser
    browser.close()


@pytest.fixture
def page(browser):
    """A tablet's page. A script error or a breach of the security policy fails the test."""
    context = browser.new_context(viewport=TABLET, has_touch=True)
    context.set_default_timeout(PATIENCE_MS)
    page = context.new_page()
    faults = []
    page.on("pageerror", lambda error: faults.append(str(error)))
    page.on("console", lambda line: "Security Policy" in line.text and faults.append(line.text))
    yield page
    context.close()
    assert not faults


@pytest.fixture
def site(live_server, town):
    """The address of a server on the test's own database, which holds `town`."""
    return live_server.url
