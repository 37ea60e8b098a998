import os
import ssl
from wsgiref.util import setup_testing_defaults

import pytest
from django.test import Client

from config.lan import VARIABLE, addresses
from config.lan.authority import Authority
from config.lan.gate import gate
from inspections.lib.errors import Invalid
from inspections.lib.links import shareable_url
from inspections.management import local_network
from inspections.management.local_network import EVERY_ADDRESS, open_local_network


def shake_hands(authority, name):
    """A TLS handshake in memory, by a client that trusts only the authority."""
    client = ssl.SSLContext(ssl.PROTOCOL_TLS_CLIENT)
    client.verify_flags |= ssl.VERIFY_X509_STRICT
    client.load_verify_locations(authority.path)
    server = ssl.SSLContext(ssl.PROTOCOL_TLS_SERVER)
    server.load_cert_chain(authority.server_certificate_path, authority.server_key_path)
    up, down = ssl.MemoryBIO(), ssl.MemoryBIO()
    tablet = client.wrap_bio(down, up, server_hostname=name)
    for side in (tablet, server.wrap_bio(up, down, server_side=True)):
        with pytest.raises(ssl.SSLWantReadError):
            side.do_handshake()
    tablet.do_handshake()
    return tablet.version()


@pytest.fixture
def laptop(settings, tmp_path, monkeypatch):
    """The addresses that its interfaces have."""
    settings.DATA_DIR = tmp_path
    monkeypatch.setattr(os, "environ", {k: v for k, v in os.environ.items() if k != VARIABLE})
    found = ["127.0.0.1", "203.0.113.7", "10.1.1.5", "192.168.4.1"]
    monkeypatch.setattr(local_network, "interface_addresses", lambda: found)
    return found


def test_the_authority_outlasts_a_change_of_address_and_vouches_only_for_private_ones(tmp_path):
    authority = Authority(tmp_path)
    authority.issue(["192.168.4.1"])
    fingerprint = authority.fingerprint
    authority.issue(["10.1.1.5"])
    assert shake_hands(authority, "10.1.1.5")
    assert authority.fingerprint == fingerprint
    assert {p.stat().st_mode & 0o077 for p in (authority.path, authority.server_key_path)} == {0}

    authority.issue(["203.0.113.7"])
    with pytest.raises(ssl.SSLCertVerificationError, match="permitted subtree"):
        shake_hands(authority, "203.0.113.7")


def test_the_interfaces_include_loopback():
    assert "127.0.0.1" in addresses.interface_addresses()


def test_only_private_addresses_are_offered_and_a_lost_one_is_warned_of(laptop):
    opened = open_local_network(EVERY_ADDRESS, 8000, 8443)
    assert opened.details["connect_url"] == "http://192.168.4.1:8000/connect/"
    assert os.environ["QUAKETAG_HOSTS"] == "192.168.4.1,10.1.1.5"
    assert "Warning" not in opened.advice
    laptop.remove("192.168.4.1")
    advice = open_local_network(EVERY_ADDRESS, 8000, 8443).advice
    assert "no longer has the address 192.168.4.1" in advice
    laptop.remove("10.1.1.5")
    with pytest.raises(Invalid, match="no local network"):
        open_local_network(EVERY_ADDRESS, 8000, 8443)
    with pytest.raises(Invalid, match="private IPv4 address"):
        open_local_network("203.0.113.7", 8000, 8443)


def test_the_page_exists_only_with_lan_and_gives_no_key(laptop, db):
    assert Client().get("/connect/").status_code == 404
    open_local_network(EVERY_ADDRESS, 8000, 8443)
    page = Client().get("/connect/?language=ja")
    assert 'lang="ja"' in page.text
    assert "https://192.168.4.1:8443/field/" in page.text
    assert not page.cookies
    certificate = Client().get("/connect/quaketag.crt").content
    ssl.SSLContext(ssl.PROTOCOL_TLS_CLIENT).load_verify_locations(cadata=certificate)


def test_a_link_made_on_the_laptop_leads_other_devices_to_https(laptop, rf):
    assert shareable_url(rf.get("/"), "/p/x/") == "http://testserver/p/x/"
    open_local_network(EVERY_ADDRESS, 8000, 8443)
    assert shareable_url(rf.get("/"), "/p/x/") == "https://192.168.4.1:8443/p/x/"


@pytest.mark.parametrize(
    ("scheme", "client", "path", "status", "cookie"),
    [
        ("http", "127.0.0.1", "/accounts/login/", "200", "a=b"),
        ("https", "192.168.4.9", "/accounts/login/", "200", "a=b; Secure"),
        ("http", "192.168.4.9", "/connect/", "200", "a=b"),
        ("http", "192.168.4.9", "/accounts/login/", "303", None),
        ("http", "192.168.4.9", "/api/v1/campaigns/", "403", None),
    ],
)
def test_plain_http_serves_others_only_the_way_to_https(scheme, client, path, status, cookie):
    def application(environ, start_response):
        start_response("200 OK", [("Set-Cookie", "a=b")])
        return []

    environ = {"wsgi.url_scheme": scheme, "REMOTE_ADDR": client, "PATH_INFO": path}
    setup_testing_defaults(environ)
    started = []
    gate(application)(environ, lambda *arguments: started.extend(arguments))
    assert (started[0][:3], dict(started[1]).get("Set-Cookie")) == (status, cookie)
