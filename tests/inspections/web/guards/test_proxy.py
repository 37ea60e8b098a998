import runpy

import pytest
from django.test import Client

from config import security
from tests.support.town import PASSWORD

FORWARDED = {"HTTP_X_FORWARDED_PROTO": "https", "HTTP_X_FORWARDED_FOR": "10.6.6.6, 10.0.0.5"}


@pytest.fixture
def behind_proxy(settings, monkeypatch):
    monkeypatch.setenv("QUAKETAG_BEHIND_PROXY", "1")
    for name, value in runpy.run_path(security.__file__).items():
        if name.isupper():
            setattr(settings, name, value)


def sign_in(town):
    fields = {"username": town.user("viewer").username, "password": PASSWORD}
    return Client(**FORWARDED).post("/accounts/login/", fields)


def test_behind_a_proxy_everything_is_secure(town, behind_proxy):
    answer = sign_in(town)
    assert answer.cookies["sessionid"]["secure"]
    assert answer.cookies["csrftoken"]["secure"]
    assert answer["Strict-Transport-Security"].startswith("max-age=31536000")
    assert town.user("viewer").devices.get().address == "10.0.0.5"
    assert Client().get("/accounts/login/").url == "https://testserver/accounts/login/"
    assert Client().get("/healthz").status_code == 200


def test_otherwise_forwarded_headers_count_for_nothing(town):
    answer = sign_in(town)
    assert not answer.wsgi_request.is_secure()
    assert not answer.cookies["sessionid"]["secure"]
    assert "Strict-Transport-Security" not in answer
    assert town.user("viewer").devices.get().address == "127.0.0.1"


def test_djangos_deployment_check_is_clean(embedded):
    # The browser tests set this for their own process.
    embedded.environment.pop("DJANGO_ALLOW_ASYNC_UNSAFE", None)
    done = embedded.run("check", "--deploy", "--fail-level", "WARNING", QUAKETAG_BEHIND_PROXY="1")
    assert "no issues (0 silenced)" in done.stdout
