"""Devices, tokens and passwords: a member's own, and in their coordinator's hands."""

from datetime import timedelta

import pytest
from django.contrib.auth.models import User
from django.core.management import call_command
from django.test import Client
from django.utils import timezone
from rest_framework.test import APIClient

from inspections.models.devices import Device
from inspections.models.links import PasswordReset
from inspections.people.services.members import set_membership
from inspections.people.tasks import clear_what_has_expired
from inspections.web.guards import sessions
from tests.support.documents import inspection
from tests.support.town import PASSWORD, Town

ACCOUNT = "/accounts/me/"
NEW_PASSWORD = {"password": "quite-another-one", "again": "quite-another-one"}


def device(town, agent="Mozilla/5.0 (Linux; Android 14) Chrome/130.0 Safari/537.36"):
    client = Client(HTTP_USER_AGENT=agent)
    fields = {"username": town.user("inspector").username, "password": PASSWORD}
    client.post("/accounts/login/", fields)
    return client


def works(client):
    return client.get("/api/v1/account/").status_code == 200


def ask_for_reset(town, user):
    return town.api("coordinator").post(f"{town.api_url}members/{user.pk}/password-resets/")


def test_one_lost_tablet_is_cut_off_and_the_phone_is_not(town):
    tablet, phone, user = device(town), device(town, "iPhone Safari"), town.user("inspector")
    client, url = town.client(), f"{town.url}people/{user.pk}/"
    page = client.get(url).text
    assert "Android · Chrome" in page
    assert tablet.session.session_key not in page
    client.post(url, {"action": "end", "id": user.devices.get(user_agent__contains="Android").uuid})
    assert (works(tablet), works(phone)) == (False, True)
    assert town.campaign.audit.filter(action="member.cut_off").count() == 1


def test_everything_is_cut_off_at_once(town):
    ways, api = [device(town), device(town), town.api("inspector")], town.api("coordinator")
    url = f"{town.api_url}members/{town.user('inspector').pk}/access/"
    listed = api.get(url).json()
    assert (len(listed["devices"]), len(listed["tokens"]), listed["locked"]) == (2, 1, False)
    assert api.delete(f"{url}{listed['tokens'][0]['id']}/").status_code == 204
    assert [*map(works, ways)] == [True, True, False]
    assert api.delete(url).status_code == 204
    assert not any(map(works, ways))
    assert works(api)


def test_nobody_ends_anothers_device_as_their_own(town):
    tablet, id = device(town), Device.objects.get().uuid
    assert town.api("viewer").delete(f"/api/v1/devices/{id}/").status_code == 404
    assert town.client("viewer").post(ACCOUNT, {"action": "end", "id": id}).status_code == 404
    assert town.client("viewer").post(ACCOUNT, {"action": "end", "id": "x"}).status_code == 400
    assert works(tablet)


def test_use_renews_a_session_for_thirty_days(town, monkeypatch, django_assert_num_queries):
    tablet, now = device(town), timezone.now()
    id = Device.objects.get().uuid
    Device.objects.update(expire_date=now + timedelta(days=1))
    with django_assert_num_queries(2):
        assert works(tablet)
    monkeypatch.setattr(sessions, "USE_NOTED_EVERY_S", 0)
    assert tablet.get("/api/v1/account/").cookies["sessionid"]["max-age"] == 30 * 24 * 3600
    assert Device.objects.get(uuid=id).expire_date >= now + timedelta(days=30)
    assert tablet.post(ACCOUNT, {"action": "end", "id": id}).status_code == 302
    assert not works(tablet)


def test_expired_sessions_are_cleared(town):
    old, new = device(town), device(town)
    Device.objects.filter(pk=old.session.session_key).update(expire_date=timezone.now())
    clear_what_has_expired()
    assert Device.objects.get().pk == new.session.session_key


def test_changing_a_password_needs_the_old_one_and_signs_the_rest_out(town):
    here, there = device(town), device(town)
    fields = {"action": "password", **NEW_PASSWORD}
    assert here.post(ACCOUNT, fields | {"current": "guess"}).status_code == 400
    assert here.post(ACCOUNT, fields | {"current": PASSWORD}).status_code == 302
    assert Device.objects.count() == 1
    assert (works(here), works(there)) == (True, False)
    assert town.user("inspector").check_password(NEW_PASSWORD["password"])


def test_a_token_is_shown_once(town):
    client = town.client("viewer")
    answer = client.post(ACCOUNT, {"action": "token", "name": "Map"})
    secret = answer.context["secret"]
    assert "no-store" in answer["Cache-Control"]
    assert works(APIClient(HTTP_AUTHORIZATION=f"Bearer {secret}"))
    assert secret in answer.text
    assert secret not in client.get(ACCOUNT).text


def test_a_change_of_name_is_in_the_trail(town):
    town.client("viewer").post(ACCOUNT, {"action": "name", "full_name": "One"})
    assert town.api("viewer").put("/api/v1/account/", {"name": "Two"}).json()["name"] == "Two"
    entry = town.campaign.audit.last()
    assert (entry.before["name"], entry.after["name"]) == ("One", "Two")


def test_a_reset_link_works_once_and_ends_every_other_way_in(town):
    ways, user, owner = [device(town), town.api("inspector")], town.user("inspector"), Client()
    replaced = ask_for_reset(town, user).json()["url"]
    page = town.client().post(f"{town.url}people/{user.pk}/", {"action": "reset"})
    url = page.context["link"].url
    assert url.split("/")[-2] not in str(PasswordReset.objects.values().get())
    assert owner.get(replaced).status_code == 404
    assert owner.post(url, {"password": "password", "again": "password"}).status_code == 400
    assert all(map(works, ways))
    assert owner.post(url, NEW_PASSWORD).url == "/field/?campaign=town"
    assert works(owner)
    assert not any(map(works, ways))
    assert Client().post(url, NEW_PASSWORD).status_code == 404


def widen(town, user, how):
    if how == "administrator":
        User.objects.filter(pk=user.pk).update(is_superuser=True)
    else:
        other = Town("other").campaign
        set_membership(campaign=other, user=user, role="viewer")
        set_membership(campaign=other, user=town.user("coordinator"), role="reviewer")


@pytest.mark.parametrize("how", ["administrator", "another campaign"])
def test_a_reset_cannot_reach_further_than_its_maker(town, how):
    user = town.user("inspector")
    made_before = ask_for_reset(town, user).json()["url"]
    widen(town, user, how)
    assert ask_for_reset(town, user).status_code == 403
    assert Client().post(made_before, NEW_PASSWORD).status_code == 404


def test_whoever_coordinates_all_of_their_campaigns_can_reset(town):
    user, other = town.user("inspector"), Town("other").campaign
    set_membership(campaign=other, user=user, role="viewer")
    set_membership(campaign=other, user=town.user("coordinator"), role="coordinator")
    assert ask_for_reset(town, user).status_code == 201


def test_a_stolen_token_cannot_reset_its_own_account(town):
    assert ask_for_reset(town, town.user("coordinator")).status_code == 403


@pytest.mark.parametrize("end", ["expiry", "maker gone", "member gone"])
def test_a_reset_link_stops_working(town, end):
    user = town.user("inspector")
    url = ask_for_reset(town, user).json()["url"]
    if end == "expiry":
        PasswordReset.objects.update(expires_at=timezone.now())
    else:
        (user if end == "member gone" else town.user("coordinator")).memberships.all().delete()
    assert Client().post(url, NEW_PASSWORD).status_code == 404


@pytest.mark.parametrize("keep", [False, True])
@pytest.mark.parametrize("way", ["account page", "reset link", "command"])
def test_a_new_password_ends_tokens_unless_they_are_kept(town, way, keep, monkeypatch):
    user, token, tablet = town.user("inspector"), town.api("inspector"), device(town)
    fields = NEW_PASSWORD | ({"keep_tokens": "on"} if keep else {})
    if way == "account page":
        device(town).post(ACCOUNT, fields | {"action": "password", "current": PASSWORD})
    elif way == "reset link":
        Client().post(ask_for_reset(town, user).json()["url"], fields)
    else:
        monkeypatch.setattr("getpass.getpass", lambda prompt: NEW_PASSWORD["password"])
        call_command("changepassword", user.username, revoke_tokens=not keep)
    assert not user.devices.filter(pk=tablet.session.session_key).exists()
    assert works(token) == keep

    # 401 is the answer at which a tablet keeps its outbox and asks for a sign-in.
    unsent = (f"{town.api_url}inspections/", inspection("red"), "application/json")
    assert tablet.post(*unsent).status_code == 401
    tablet.post("/accounts/login/", {"username": user.username, **NEW_PASSWORD})
    assert tablet.post(*unsent).status_code == 201


def test_a_former_coordinators_password_link_does_not_return_with_them(town):
    url, maker = ask_for_reset(town, town.user("inspector")).json()["url"], town.user("coordinator")
    for role in ("viewer", "coordinator"):
        set_membership(campaign=town.campaign, user=maker, role=role)
    assert Client().post(url, NEW_PASSWORD).status_code == 404
