import os
import signal
from contextlib import suppress

import pytest
from playwright.sync_api import Error

from tests.browser.conftest import PATIENCE_MS
from tests.browser.field.link import Link
from tests.support.browser import TABLET
from tests.support.services import chromium_path


@pytest.fixture
def link(site, town):
    """The tablet's way to the server. `town` has an inspector."""
    town.user("inspector")
    link = Link(site)
    yield link
    link.close()


class Device:
    """A browser with a profile on the disk, which outlives it."""

    def __init__(self, playwright, folder):
        self.playwright, self.folder = playwright, folder
        self.context = None
        self.faults = []

    def switch_on(self, *arguments):
        self.context = self.playwright.chromium.launch_persistent_context(
            self.folder, executable_path=chromium_path(), viewport=TABLET, args=arguments
        )
        self.context.set_default_timeout(PATIENCE_MS)
        page = self.context.pages[0]
        page.on("pageerror", lambda error: self.faults.append(str(error)))
        return page

    def switch_off(self):
        with suppress(Error):
            self.context.close()

    def kill(self):
        """Every process of this browser, with no chance to save anything."""
        session = self.context.browser.new_browser_cdp_session()
        processes = session.send("SystemInfo.getProcessInfo")["processInfo"]
        for process in sorted(processes, key=lambda process: process["type"] != "browser"):
            with suppress(ProcessLookupError):
                os.kill(process["id"], signal.SIGKILL)
        self.switch_off()


@pytest.fixture
def device(playwright, tmp_path):
    device = Device(playwright, tmp_path / "profile")
    yield device
    if device.context:
        device.switch_off()
    assert not device.faults


@pytest.fixture
def second_page(browser):
    """Another tablet."""
    context = browser.new_context(viewport=TABLET)
    context.set_default_timeout(PATIENCE_MS)
    yield context.new_page()
    context.close()
