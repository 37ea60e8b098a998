import pytest
from django.contrib.auth.models import User
from django.core.management import CommandError, call_command
from django.test import Client

from inspections.models.campaigns import Campaign
from tests.support.town import PASSWORD

FIELDS = {
    "name": "Hill Town",
    "slug": "hill",
    "time_zone": "Europe/Istanbul",
    "language": "tr",
    "second_language": "en",
    "contact": "Town hall",
    "reduction_table": "chiu_2019",
    "hinge_table": "chiu_2019",
    "p25_resultant": "printed",
}


@pytest.fixture
def add_admin(monkeypatch):
    monkeypatch.setattr("inspections.management.base.prepare_database", lambda: None)

    def run(name, password=PASSWORD):
        monkeypatch.setenv("QUAKETAG_PASSWORD", password)
        call_command("add_admin", name)
        return User.objects.get(username=name)

    return run


def test_an_administrator_starts_a_campaign_and_sees_no_other(town, add_admin):
    add_admin("ana")
    client = Client()
    client.post("/accounts/login/", {"username": "ana", "password": PASSWORD})
    assert "Start your first campaign" in client.get("/").text
    assert client.get(town.url).status_code == 404
    assert client.post("/campaigns/new/", FIELDS).url == "/c/hill/"
    campaign = Campaign.objects.get(slug="hill")
    assert (campaign.time_zone, campaign.second_language) == ("Europe/Istanbul", "en")
    assert campaign.policy.options["reduction_table"] == "chiu_2019"
    member = campaign.memberships.get()
    assert (member.user.username, member.role, member.also_reviews) == ("ana", "coordinator", False)


def test_promoting_an_account_shuts_out_whoever_held_it(town, add_admin):
    browser, program = town.client("viewer"), town.api("viewer")
    assert add_admin("town-viewer", "another-long-password").is_superuser
    assert browser.get(town.url).status_code == 302
    assert program.get(town.api_url).status_code == 401


@pytest.mark.parametrize(("name", "password"), [("ana", "password"), ("a b", PASSWORD)])
def test_a_refused_administrator_leaves_no_account(db, add_admin, name, password):
    with pytest.raises(CommandError) as refused:
        add_admin(name, password)
    assert refused.value.returncode == 2
    assert not User.objects.exists()


@pytest.mark.parametrize("role", ["viewer", "inspector", "reviewer"])
def test_others_cannot_start_one(town, role):
    assert town.client(role).post("/campaigns/new/", FIELDS).status_code == 403
    assert town.api(role).post("/api/v1/campaigns/", {"slug": "a", "name": "A"}).status_code == 403
    assert "Start a campaign" not in town.client(role).get("/campaigns/").text


@pytest.mark.parametrize(
    "wrong",
    [
        {"slug": "town"},
        {"slug": "çay yolu"},
        {"time_zone": "../../etc"},
        {"second_language": "tr"},
        {"reduction_table": "mine"},
    ],
)
def test_a_wrong_value_is_named(town, wrong):
    answer = town.client().post("/campaigns/new/", FIELDS | wrong)
    assert answer.status_code == 400
    assert answer.context["form"].errors.keys() == wrong.keys()
    assert Campaign.objects.count() == 1


def test_the_list_shows_counts(town):
    town.inspect("red")
    [(_membership, _may, summary)] = town.client().get("/campaigns/").context["rows"]
    assert summary["tags"] == {"green": 0, "yellow": 0, "red": 1, "none": 0}


def test_settings_are_saved_and_audited_and_the_short_name_stays(town):
    assert town.client().post(f"{town.url}settings/", FIELDS).status_code == 302
    town.campaign.refresh_from_db()
    assert (town.campaign.slug, town.campaign.name) == ("town", "Hill Town")
    entry = town.campaign.audit.get(action="campaign.changed")
    assert (entry.before["time_zone"], entry.after["time_zone"]) == ("UTC", "Europe/Istanbul")


def test_the_api(town):
    api = town.api("coordinator")
    new = {"slug": "hill", "name": "Hill", "options": {"hinge_table": "ito_2015"}}
    made = api.post("/api/v1/campaigns/", new)
    assert (made.status_code, made.json()["role"]) == (201, "coordinator")
    [policy] = api.get("/api/v1/campaigns/hill/policies/").json()["results"]
    assert (policy["name"], policy["options"]["hinge_table"]) == ("standard", "ito_2015")
    changed = api.patch("/api/v1/campaigns/hill/", {"contact": "112"}).json()
    assert (changed["name"], changed["contact"]) == ("Hill", "112")
    for wrong in ({"time_zone": "Mars"}, {"timezone": "UTC"}, {"name": "a\0"}, {"language": "xx"}):
        answer = api.patch("/api/v1/campaigns/hill/", wrong)
        assert [problem["path"] for problem in answer.json()["error"]["problems"]] == [*wrong]
