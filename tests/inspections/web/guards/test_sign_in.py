from datetime import timedelta

import pytest
from axes.models import AccessAttempt
from django.db.models import F
from django.test import Client

from tests.support.town import PASSWORD

LOGIN = "/accounts/login/"


def sign_in(name, password=PASSWORD, address="10.0.0.1", **headers):
    fields = {"username": name, "password": password}
    return Client(REMOTE_ADDR=address, **headers).post(LOGIN, fields)


@pytest.fixture
def locked(town):
    user = town.user("inspector")
    statuses = [sign_in(user.username, "wrong").status_code for _ in range(5)]
    assert statuses == [200, 200, 200, 200, 429]
    return user


def test_a_locked_name_refuses_even_the_right_password_and_says_why(locked):
    answer = sign_in(locked.username)
    assert answer.status_code == 429
    assert "locked on this network for up to 15 minutes" in answer.text
    assert "sessionid" not in answer.cookies


def test_the_team_behind_the_same_address_still_signs_in(town, locked, settings, one_minute):
    settings.RATE_LIMITS = settings.RATE_LIMITS | {"sign_in_address": 10}
    for _ in range(20):
        sign_in(locked.username, "wrong")
    for number in range(20):
        assert sign_in(town.user("inspector", f"mate{number}").username).status_code == 302


def test_a_stranger_cannot_lock_someone_out_elsewhere(locked):
    assert sign_in(locked.username, address="10.0.0.2").status_code == 302


def test_a_forwarded_header_does_not_get_round_it(locked):
    assert sign_in(locked.username, HTTP_X_FORWARDED_FOR="10.9.9.9").status_code == 429


def test_the_lock_ends_by_itself(locked):
    AccessAttempt.objects.update(attempt_time=F("attempt_time") - timedelta(minutes=16))
    assert sign_in(locked.username).status_code == 302


def test_a_coordinator_unlocks(town, locked):
    url = f"{town.url}people/{locked.pk}/"
    assert "Unlock" in town.client().get(url).text
    town.client().post(url, {"action": "unlock"})
    assert sign_in(locked.username).status_code == 302


def test_no_password_is_kept(town):
    sign_in("somebody", "nearly-my-password")
    assert "nearly-my-password" not in str(AccessAttempt.objects.values().get())


def test_guessing_many_names_from_one_address_is_limited(town, settings, one_minute):
    settings.RATE_LIMITS = settings.RATE_LIMITS | {"sign_in_address": 3}
    assert [sign_in(f"n{n}", "x").status_code for n in range(5)] == [200, 200, 200, 429, 429]
    assert sign_in(town.user("viewer").username, address="10.0.0.2").status_code == 302


def test_guessing_one_name_from_many_addresses_is_limited(town, settings, one_minute):
    settings.RATE_LIMITS = settings.RATE_LIMITS | {"sign_in_account": 3}
    statuses = [sign_in("ana", "x", f"10.0.1.{n}").status_code for n in range(4)]
    assert statuses == [200, 200, 200, 429]


def test_an_outdated_form_gets_a_plain_explanation(town):
    answer = Client(enforce_csrf_checks=True).post(LOGIN, {"username": "a", "password": "b"})
    assert answer.status_code == 403
    assert "reload the page and try again" in answer.text
