"""A real `serve --lan`, on loopback, and a Chromium that trusts it as a tablet would."""

import hashlib
import json
import re
import sqlite3
from contextlib import closing

from playwright.sync_api import expect

from tests.browser.field import tablet
from tests.browser.form.actions import answer_rapid
from tests.support.browser import serious_accessibility_faults
from tests.support.services import free_port, wait_for
from tests.support.town import PASSWORD

# Chromium's record of a certificate that its user has trusted, as a protocol buffer.
TRUSTED = bytes([0x0A, 0x02, 0x08, 0x03])


def trust(profile, certificate):
    """What installing the certificate in the browser's settings would write."""
    with closing(sqlite3.connect(profile / "Default" / "ServerCertificate")) as store, store:
        store.execute(
            "INSERT INTO certificates (sha256hash_hex, der_cert, trust_settings) VALUES (?, ?, ?)",
            (hashlib.sha256(certificate).hexdigest(), certificate, TRUSTED),
        )


def test_a_tablet_trusts_the_laptop_signs_in_and_works_once_it_is_off(device, embedded):
    embedded.run("add_campaign", "town")
    arguments = ("add_user", "ayse", "--campaign", "town", "--role", "inspector")
    embedded.run(*arguments, QUAKETAG_PASSWORD=PASSWORD)
    embedded.serve("serve", "--lan", "--host", "127.0.0.1", "--https-port", free_port(), "--json")
    told = json.loads(wait_for(lambda: re.search(r"^\{.*\}$", embedded.log, re.M), "its news")[0])

    page = device.switch_on()
    page.goto(told["connect_url"])
    assert serious_accessibility_faults(page) == []
    expect(page.locator("code")).to_have_text(told["certificate_sha256"])
    expect(page.get_by_role("img")).to_have_count(2)
    address = page.get_by_role("link", name="Download the certificate").get_attribute("href")
    certificate = page.request.get(embedded.url + address).body()
    assert hashlib.sha256(certificate).digest() == bytes.fromhex(told["certificate_sha256"])
    page.get_by_role("link", name="Open the field app").click()
    expect(page.locator("body")).to_contain_text("ERR_CERT_AUTHORITY_INVALID")
    device.switch_off()

    trust(device.folder, certificate)
    page = device.switch_on()
    site = told["https_url"].rstrip("/")
    tablet.open_app(page, site, "ayse")
    tablet.wait_until_stored(page)
    assert {cookie["secure"] for cookie in device.context.cookies()} == {True}
    page.get_by_role("link", name="Add a building").click()
    page.fill("[name=address]", "12 Mill Lane")
    page.get_by_role("button", name="Add and inspect").click()
    answer_rapid(page)
    tablet.attach(page)
    tablet.finish(page)
    expect(page.locator(".inspection")).to_contain_text("Scored by the server")
    tablet.expect_all_sent(page)

    embedded.stop()
    page.goto("about:blank")
    page.goto(f"{site}/field/")
    tablet.open_building(page, "12 Mill Lane")
    expect(page.locator(".door .tag")).to_have_text(["Green", "Green"])
