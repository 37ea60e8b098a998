from datetime import timedelta

import pytest
from django.contrib.auth.models import User
from django.core.management import call_command
from django.test import Client
from django.utils import timezone

from config import lan
from inspections.lib.errors import NotFound
from inspections.models.links import Invitation
from inspections.people.services import invitations
from inspections.people.services.members import set_membership
from inspections.people.services.teams import create_team
from tests.support.town import PASSWORD, Town


def link(town, role="inspector", **more):
    made = town.api("coordinator").post(f"{town.api_url}invitations/", {"role": role, **more})
    return made.json()["url"]


def join_as_new(url, name, client=None, **changes):
    fields = {"username": name, "full_name": "A B", "password": PASSWORD, "again": PASSWORD}
    return (client or Client()).post(url, {"action": "create", **fields, **changes})


def test_the_sheet_shows_a_link_that_is_not_stored(town):
    team = create_team(campaign=town.campaign, name="North", actor=None)
    fields = {"role": "inspector", "team": team.pk, "places": 2, "days": 3}
    sheet = town.client().post(f"{town.url}people/invite/", fields, follow=True)
    url = sheet.context["link"].url
    assert "<svg" in sheet.text
    secret = url.split("/")[-2]
    assert len(secret) == 32
    assert secret not in str([*Invitation.objects.values(), *town.campaign.audit.values()])
    assert "North" in Client().get(url).text
    assert [join_as_new(url, name).status_code for name in "abc"] == [302, 302, 404]
    assert [member.user.username for member in team.memberships.order_by("pk")] == ["a", "b"]


def test_a_laptops_link_has_the_address_that_tablets_reach(town, monkeypatch):
    monkeypatch.setenv(lan.VARIABLE, "8000 8443 192.168.1.5")
    client, fields = town.client(), {"role": "inspector", "places": 1, "days": 1}
    url = client.post(f"{town.url}people/invite/", fields).url
    sheet = client.get(url, HTTP_HOST="127.0.0.1:8000").text
    assert "https://192.168.1.5:8443/join/" in sheet
    assert "http://192.168.1.5:8000/connect/" in sheet


@pytest.mark.parametrize(
    ("role", "landing"),
    [
        ("inspector", "/field/?campaign=town"),
        ("reviewer", "/c/town/review/"),
        ("viewer", "/c/town/"),
        ("coordinator", "/c/town/"),
    ],
)
def test_people_land_signed_in_where_their_role_works(town, role, landing):
    client = Client()
    assert join_as_new(link(town, role), "ayşe", client).url == landing
    assert client.get(town.api_url).json()["role"] == role


def test_someone_with_an_account_joins_by_choice(town):
    url, guest = link(town), Town("other").client("viewer")
    assert "Join as other-viewer" in guest.get(url).text
    assert guest.get(town.url).status_code == 404
    guest.post(url, {"action": "join"})
    assert guest.get(town.api_url).json()["role"] == "inspector"


def test_a_member_keeps_their_role_and_takes_no_place(town):
    town.client().post(link(town, "viewer"), {"action": "join"})
    assert town.campaign.memberships.get().role == "coordinator"
    assert Invitation.objects.get().joined == 0


@pytest.mark.parametrize(
    "wrong", [{"username": "Town-Coordinator"}, {"username": "a b"}, {"again": "other"}]
)
def test_a_refused_account_takes_no_place(town, wrong):
    answer = join_as_new(link(town), "ana", **wrong)
    assert answer.context["form"].errors.keys() == wrong.keys()
    assert (User.objects.count(), Invitation.objects.get().joined) == (1, 0)


def test_the_loser_of_the_last_place_leaves_no_account(town):
    url = link(town)
    seen_earlier = Invitation.objects.get()
    join_as_new(url, "first")
    with pytest.raises(NotFound):
        invitations.join_as_new(
            invitation=seen_earlier, username="second", password=PASSWORD, full_name=""
        )
    assert not User.objects.filter(username="second").exists()


@pytest.mark.parametrize("end", ["expiry", "page", "api", "maker demoted"])
def test_it_stops_working(town, end):
    url, api = link(town), town.api("coordinator")
    invitation = Invitation.objects.get()
    if end == "expiry":
        Invitation.objects.update(expires_at=timezone.now() - timedelta(seconds=1))
    elif end == "page":
        town.client().post(f"{town.url}people/invitations/{invitation.uuid}/revoke/")
    elif end == "api":
        api.delete(f"{town.api_url}invitations/{invitation.uuid}/")
    else:
        town.user("coordinator", "deputy")
        api.patch(f"{town.api_url}members/{invitation.created_by_id}/", {"role": "reviewer"})
    answer = join_as_new(url, "late")
    assert answer.status_code == 404
    assert "Ask your coordinator for a new one" in answer.text


def test_another_campaigns_team_and_invitation_are_out_of_reach(town):
    other = Town("other")
    team = create_team(campaign=other.campaign, name="Theirs", actor=None)
    api, secret = town.api("coordinator"), link(other).split("/")[-2]
    url = f"{town.api_url}invitations/"
    assert api.post(url, {"role": "viewer", "team": team.pk}).status_code == 400
    assert api.delete(f"{url}{Invitation.objects.get().uuid}/").status_code == 404
    assert town.client().get(f"{town.url}people/invitations/{secret}/").status_code == 404


def remove(town, user, **more):
    answer = town.client().post(f"{town.url}people/{user.pk}/", {"action": "remove", **more})
    assert answer.status_code == 302


@pytest.mark.parametrize("name", ["ana", "1234", "null"])
def test_a_removed_member_needs_an_invitation_made_since(town, name):
    old, client = link(town, places=5), Client()
    join_as_new(old, name, client)
    remove(town, User.objects.get(username=name))
    assert "You were removed" in client.get(old).text
    assert client.post(old, {"action": "join"}).status_code == 403
    assert client.get(town.api_url).status_code == 404
    assert join_as_new(old, "colleague").status_code == 302
    assert Invitation.objects.get().joined == 2
    client.post(link(town), {"action": "join"})
    assert client.get(town.api_url).status_code == 200


def test_a_removal_can_close_the_way_back_under_another_name(town):
    url = link(town, places=5)
    remove(town, town.user("inspector"), revoke_invitations="on")
    assert join_as_new(url, "alias").status_code == 404


@pytest.mark.parametrize("way_back", ["invitation", "command"])
def test_a_removed_members_old_ways_in_stay_closed_when_they_return(town, way_back):
    user, elsewhere = town.user("inspector"), Town("other")
    set_membership(campaign=elsewhere.campaign, user=user, role="viewer")
    token, lost_tablet = town.api("inspector"), town.client("inspector")
    resets = f"{town.api_url}members/{user.pk}/password-resets/"
    set_membership(campaign=elsewhere.campaign, user=town.user("coordinator"), role="coordinator")
    password_link = town.api("coordinator").post(resets).json()["url"]
    remove(town, user)
    assert token.get(elsewhere.api_url).status_code == 200
    new_token, new_tablet = town.api("inspector"), town.client("inspector")
    if way_back == "invitation":
        new_tablet.post(link(town), {"action": "join"})
    else:
        call_command("add_user", user.username, campaign="town", role="inspector")
    ways = [token, lost_tablet, new_token, new_tablet]
    assert [way.get(town.api_url).status_code for way in ways] == [401, 401, 200, 200]
    assert Client().get(password_link).status_code == 404
