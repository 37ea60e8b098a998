"""Bodies that are too large, and text that is not text, on every route."""

import re
from uuid import uuid4

import pytest
from django.test import Client
from django.urls import URLResolver, get_resolver

MIB = 2**20


class Unread:
    def read(self, *size):
        raise AssertionError("the body was read")

    readline = read


def every_route(patterns=None, prefix="/"):
    fill = {"uuid": str(uuid4()), "int": "1"}
    for pattern in patterns or get_resolver().url_patterns:
        route = prefix + str(pattern.pattern)
        if isinstance(pattern, URLResolver):
            yield from every_route(pattern.url_patterns, route)
        else:
            url = re.sub(r"<(\w+)[^>]*>", lambda part: fill.get(part[1], "town"), route)
            yield url, pattern.callback


def post_unread(client, url, size):
    client.handler.enforce_csrf_checks = True
    client.cookies["csrftoken"] = "a" * 32
    return client.request(
        PATH_INFO=url,
        REQUEST_METHOD="POST",
        CONTENT_TYPE="multipart/form-data; boundary=x",
        CONTENT_LENGTH=str(size),
        **{"wsgi.input": Unread()},
    )


def test_no_route_reads_a_huge_body(town):
    coordinator = town.client()
    for url, _view in every_route():
        assert post_unread(coordinator, url, 10**12).status_code == 413, url


def test_no_route_reads_a_large_body_from_a_stranger(town):
    stranger = Client()
    for url, _view in every_route():
        assert post_unread(stranger, url, 2 * MIB).status_code in (401, 405, 413), url


def test_an_upload_route_checks_the_role_before_it_reads(town):
    views = {url: getattr(view, "cls", view) for url, view in every_route()}
    uploads = [url for url in views if getattr(views[url], "max_file_bytes", 0) > 2 * MIB]
    assert uploads
    for url in uploads:
        assert post_unread(town.client("viewer"), url, 2 * MIB).status_code == 403, url


def test_the_api_says_so_in_its_own_format(town):
    answer = post_unread(Client(), f"{town.api_url}inspections/", 17 * MIB)
    assert answer.json()["error"]["code"] == "too_large"


def test_nul_is_refused_by_name_everywhere(town):
    client = town.client()
    for url, _view in every_route():
        answer = client.get(f"{url}?q=a%00b")
        assert answer.status_code == 400, url
    answer = client.post(f"{town.url}people/", {"name": "a\0b"})
    assert answer.status_code == 400
    assert "<code>name</code>" in answer.text
    assert Client().post("/accounts/login/", {"username": "\0", "password": "x"}).status_code == 400
    assert Client().get("/p/a%00b/").status_code == 404


@pytest.mark.parametrize("spelt", ["%2BAAA-", "%2B2AA-"])
def test_another_character_set_cannot_spell_it(town, spelt):
    answer = town.client().get(
        f"{town.url}buildings/?q={spelt}", CONTENT_TYPE="text/plain; charset=utf-7"
    )
    assert answer.status_code == 400


def test_a_cookie_cannot_spell_it(town):
    answer = Client().get("/", HTTP_COOKIE='sessionid="aaaaaaaaaa\\000"')
    assert answer.url.startswith("/accounts/login/")


def test_pages_forbid_inline_scripts_and_framing(town):
    policy = Client().get("/accounts/login/")["Content-Security-Policy"]
    assert "default-src 'self'" in policy
    assert "frame-ancestors 'none'" in policy
    assert "unsafe" not in policy
