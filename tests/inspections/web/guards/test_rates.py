import socket
from uuid import uuid4

import pytest
from django.test import Client, RequestFactory
from django.urls import get_resolver
from rest_framework.test import APIClient

from inspections.people.services.invitations import invite
from inspections.web.guards import counters, rates
from inspections.web.guards.counters import Counters
from tests.support.documents import inspection
from tests.support.services import free_port, wait_for

pytestmark = pytest.mark.usefixtures("one_minute")


@pytest.fixture
def two_a_minute(settings):
    settings.RATE_LIMITS = dict.fromkeys(settings.RATE_LIMITS, 2)


def test_bad_tokens_are_limited_and_good_ones_beside_them_are_not(town, two_a_minute):
    bad, url = APIClient(HTTP_AUTHORIZATION="Bearer qt_wrong"), f"{town.api_url}summary/"
    answers = [bad.get(url) for _ in range(3)]
    assert [answer.status_code for answer in answers] == [401, 401, 429]
    assert answers[2].json()["error"]["code"] == "too_many_requests"
    assert 1 <= int(answers[2]["Retry-After"]) <= 60
    assert town.api().get(url).status_code == 200


def test_bad_links_are_limited_and_good_ones_beside_them_are_not(town, two_a_minute):
    guesses = ["/join/a/", "/accounts/reset/b/", "/join/c/"]
    assert [Client().get(url).status_code for url in guesses] == [404, 404, 429]
    secret = invite(campaign=town.campaign, actor=town.user("coordinator"), role="viewer")[1]
    assert Client().get(f"/join/{secret}/").status_code == 200


def test_the_public_page_is_limited_by_address_and_by_the_minute(town, two_a_minute, one_minute):
    url = f"/p/{town.inspect('red').public_code}/"
    assert [Client().get(url).status_code for _ in range(3)] == [200, 200, 429]
    assert Client(REMOTE_ADDR="10.0.0.7").get(url).status_code == 200
    one_minute()
    assert Client().get(url).status_code == 200


def test_costly_actions_share_one_allowance_for_each_person(town, two_a_minute):
    page, api, asked = town.client(), town.api("coordinator"), {"role": "viewer"}
    assert api.post(f"{town.api_url}invitations/", asked).status_code == 201
    assert page.post(f"{town.url}people/invite/", asked | {"places": 1, "days": 1}).url
    assert api.post(f"{town.api_url}invitations/", asked).status_code == 429
    assert page.post(f"{town.url}people/invite/").status_code == 429
    assert page.get(f"{town.url}people/invite/").status_code == 200


def test_syncing_is_never_limited(town, two_a_minute):
    url = f"{town.api_url}inspections/"
    program, tablet = town.api(), town.client("inspector")
    for _ in range(10):
        assert program.post(url, inspection()).status_code == 201
        assert tablet.post(url, inspection(), "application/json").status_code == 201
        assert tablet.get(f"{town.api_url}field/worklist/").status_code == 200


def test_nought_turns_a_limit_off(settings):
    settings.RATE_LIMITS = {"public": 0}
    rates.spend("public", "someone")
    assert rates.note("public", "someone", 0) == 0


def test_every_costly_route_exists():
    pages = get_resolver()
    api = pages.namespace_dict["api"][1]
    for name in rates.COSTLY:
        resolver = api if name.startswith("api:") else pages
        assert name.removeprefix("api:") in resolver.reverse_dict, name


@pytest.mark.parametrize(
    ("given", "counted"),
    [
        ("10.1.2.3", "10.1.2.3"),
        ("::ffff:10.1.2.3", "10.1.2.3"),
        ("2001:db8:1:2:3:4:5:6", "2001:db8:1:2::"),
        ("", "0.0.0.0"),
    ],
)
def test_addresses(given, counted):
    assert rates.address_of(RequestFactory().get("/", REMOTE_ADDR=given)) == counted


def test_processes_share_their_counts_through_redis(redis):
    one, other = Counters(redis.url), Counters(redis.url)
    one.add("key", 3)
    other.add("key", 4)
    wait_for(lambda: (one.add("key", 0), other.add("key", 0)) == (7, 7), "the counts to be shared")
    assert other.add("another key") == 1


def test_counting_goes_on_without_redis(caplog):
    alone = Counters(f"redis://127.0.0.1:{free_port()}/0")
    assert alone.add("key") == 1
    wait_for(lambda: "Without Redis" in caplog.text, "the warning")
    assert alone.add("key") == 2


def test_counting_does_not_wait_for_a_redis_that_hangs():
    with socket.create_server(("127.0.0.1", 0)) as silent:
        silent.settimeout(60)
        alone = Counters(f"redis://127.0.0.1:{silent.getsockname()[1]}/0")
        alone.add("key")
        with silent.accept()[0]:
            assert [alone.add("key") for _ in range(500)][-1] == 501


def test_memory_is_bounded(monkeypatch):
    monkeypatch.setattr(counters, "MAX_KEYS", 10)
    many = Counters()
    for _ in range(100):
        many.add(str(uuid4()))
    assert len(many._counts) <= 11
