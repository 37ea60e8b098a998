"""Nothing here connects to anything but the test's own receivers."""

import socket
import ssl
import subprocess

import pytest

from inspections.lib.errors import Invalid
from inspections.webhooks import transport
from inspections.webhooks.hosts import VARIABLE, allowed_target
from inspections.webhooks.messages import trial_for
from tests.support.receiver import DRIP, receiving


@pytest.fixture
def no_network(monkeypatch):
    def fail(*arguments, **options):
        pytest.fail("It reached for the network.")

    for name in ("getaddrinfo", "gethostbyname", "create_connection"):
        monkeypatch.setattr(socket, name, fail)
    monkeypatch.setenv(VARIABLE, "GIS.example, lan.example:8080,[2001:db8::1]")


@pytest.mark.parametrize(
    ("url", "target"),
    [
        ("HTTPS://Gis.Example", (True, "gis.example", 443, "/")),
        ("http://gis.example:81?a=%20", (False, "gis.example", 81, "/?a=%20")),
        ("http://lan.example:8080/a/b", (False, "lan.example", 8080, "/a/b")),
        ("https://[2001:db8::1]/x", (True, "2001:db8::1", 443, "/x")),
    ],
)
def test_an_allowed_address_is_read(no_network, url, target):
    assert allowed_target(url) == target


@pytest.mark.parametrize(
    "url",
    [
        *("https://other.example/", "https://gis.example.other.example/", "https://a.gis.example/"),
        *("http://lan.example/", "http://lan.example:8081/", "http://gis.example:99999/"),
        *("https://gis.example@other.example/", "https://user:pass@gis.example/"),
        *("https://gis.example\\.other.example/", "https://other.example#gis.example"),
        *("https://gis.example/a b", "https://gis.example/\r\nHost: x", "https://gıs.example/"),
        *("ftp://gis.example/", "gis.example", "https://[::/", "", "http://gis.example:0/"),
    ],
)
def test_any_other_is_refused_by_its_text(no_network, url):
    with pytest.raises(Invalid):
        allowed_target(url)


@pytest.mark.parametrize("hosts", ["", "gis.example"])
def test_a_host_that_is_no_longer_allowed_gets_nothing(webhook, no_network, monkeypatch, hosts):
    monkeypatch.setenv(VARIABLE, hosts)
    assert transport.post(trial_for(webhook)) == ("not_allowed", None)


@pytest.mark.parametrize("status", [301, 302, 307, 308])
def test_no_redirect_is_followed(webhook, receiver, status):
    receiver.answers = [status]
    assert transport.post(trial_for(webhook)) == ("redirect", status)
    assert len(receiver.received) == 1


def test_no_proxy_is_taken_from_the_environment(webhook, monkeypatch):
    with receiving() as proxy:
        for name in ("http_proxy", "HTTP_PROXY", "ALL_PROXY"):
            monkeypatch.setenv(name, f"http://{proxy.host}")
        for name in ("no_proxy", "NO_PROXY"):
            monkeypatch.delenv(name, raising=False)
        assert transport.post(trial_for(webhook)) == ("", 204)
        assert proxy.received == []


def test_an_answer_that_never_ends_is_cut_off(webhook, receiver, monkeypatch):
    monkeypatch.setattr(transport, "TIMEOUT_S", 0.2)
    receiver.answers = [DRIP]
    assert transport.post(trial_for(webhook)) == ("timeout", None)


def test_a_certificate_must_be_trusted(add, tmp_path, monkeypatch):
    key, certificate = tmp_path / "key", tmp_path / "certificate"
    make = "openssl req -x509 -newkey ed25519 -nodes -subj /CN=own -addext"
    files = ["-keyout", key, "-out", certificate]
    subprocess.run([*make.split(), "subjectAltName=IP:127.0.0.1", *files], check=True)
    tls = ssl.SSLContext(ssl.PROTOCOL_TLS_SERVER)
    tls.load_cert_chain(certificate, key)
    with receiving(tls) as receiver:
        monkeypatch.setenv(VARIABLE, receiver.host)
        message = trial_for(add(f"https://{receiver.host}/"))
        assert transport.post(message) == ("certificate", None)
        monkeypatch.setenv("SSL_CERT_FILE", str(certificate))
        monkeypatch.setattr(transport, "_tls", transport._tls.__wrapped__)
        assert transport.post(message) == ("", 204)
