import pytest
from django.db import connection
from django.test.utils import CaptureQueriesContext
from django.utils import timezone

from inspections.models.buildings import Building
from inspections.placards import views
from inspections.placards.selectors import placard_of
from tests.inspections.buildings.pages import FRAGILE, words
from tests.support.documents import inspection


def printed(town, building):
    return town.client("viewer").get(f"{building.get_absolute_url()}placard/")


def test_a_placard_says_all_that_a_resident_needs(town):
    town.campaign.contact, town.campaign.time_zone = "Town hall", "Asia/Tokyo"
    town.campaign.is_demo = True
    town.campaign.save()
    seen_at = timezone.now().replace(hour=0, minute=0)
    building = town.inspect("yellow", restrictions="No gas.", inspected_at=seen_at.isoformat())

    page = printed(town, building)

    text = words(page)
    assert "Demonstration: this town and its data are invented. Yellow Limited entry" in text
    assert "Inspected from the outside only. Restrictions No gas." in text
    assert f"Date : {seen_at:%Y-%m-%d} 09:00 Contact : Town hall" in text
    facts = town.api().get(f"{town.api_url}buildings/{building.uuid}/placard/").json()
    assert facts["public_url"] == f"http://testserver/p/{building.public_code}/"
    assert facts["public_url"] == page.context["sheets"][0].public_url


def test_a_placard_is_in_the_campaigns_languages_not_the_readers(town):
    town.campaign.language, town.campaign.second_language = "ja", "tr"
    town.campaign.save()

    [sheet] = printed(town, town.inspect("red")).context["sheets"]

    assert [wording["language"] for wording in sheet.wordings] == ["ja", "tr"]


@pytest.mark.parametrize(
    ("host", "warned"), [("127.0.0.1", True), ("192.168.1.5", True), ("tags.example.org", False)]
)
def test_a_qr_code_that_residents_cannot_reach_is_pointed_out(town, settings, host, warned):
    settings.ALLOWED_HOSTS = [host]
    url = f"{town.inspect().get_absolute_url()}placard/"

    page = town.client().get(url, headers={"Host": host})

    assert ("its local network" in words(page)) is warned


def test_a_building_with_no_tag_gets_no_placard(town):
    page = printed(town, town.inspect(None, posted_tag="green"))

    assert "there is no placard to print" in words(page)
    assert b'class="sheet' not in page.content


@pytest.mark.parametrize("doubt", ["unscored", "fragile", "unconfirmed", "aftershock"])
def test_a_green_in_doubt_is_printed_as_provisional(town, doubt):
    building = town.inspect("green")
    assert "rovisional" not in words(printed(town, building))

    if doubt == "aftershock":
        Building.objects.change(reinspection_due_since=timezone.now())
    else:
        survey = FRAGILE if doubt == "fragile" else None
        later = inspection(None, building=building.uuid, survey=survey)
        town.send(later, scored=doubt != "unscored")

    text = words(printed(town, building))
    assert "This green is not settled" in text
    assert "May be used Provisional" in text


def test_a_red_under_review_is_not_weakened_by_the_milder_inspection(town):
    building = town.inspect("red", restrictions="Street closed.")
    inside = {"access": "full"}
    town.inspect("yellow", building=building.uuid, restrictions="Enter briefly.", survey=inside)

    placard = placard_of(building)

    assert placard.restrictions == ["Street closed."]
    assert placard.exterior_only and not placard.provisional


def test_restrictions_are_the_decisions_or_else_the_inspections(town, rule):
    building = town.inspect("yellow", restrictions="No gas.")
    stricter = inspection("red", building=building.uuid, restrictions="Street closed.")
    town.send(stricter)

    def after(*kind, **ruling):
        return placard_of(rule(building, *kind, **ruling)).restrictions

    assert after("accept", inspection_id=building.inspections.first().uuid) == ["No gas."]
    assert after(tag="yellow") == ["No gas."]
    assert after(tag="green") == []
    assert after(tag="yellow", restrictions="By day only.") == ["By day only."]
    town.inspect("yellow", building=building.uuid, restrictions="No lift.")
    assert placard_of(building).restrictions == ["By day only.", "No lift."]


def test_restrictions_that_do_not_fit_are_never_cut_silently(town):
    text = words(printed(town, town.inspect("yellow", restrictions="Keep out. " * 2000)))

    assert "The restrictions are too long for one page" in text
    assert "… There are more restrictions." in text


def test_batches_follow_the_filter_and_one_another_in_few_queries(town, monkeypatch):
    monkeypatch.setattr(views, "BATCH_SIZE", 8)
    tags = ["red", "green", None] * 10
    town.send(*(inspection(tag, building={"name": f"{tag} {n}"}) for n, tag in enumerate(tags)))
    client, url = town.client("viewer"), f"{town.url}placards/?tag=red&tag=none"

    with CaptureQueriesContext(connection) as queries:
        first = client.get(url)
    assert len(queries) < 20
    following = f"&printed_to={first.context['printed_to']}"
    assert following.replace("&", "&amp;") in first.content.decode()
    second = client.get(url + following)

    sheets = [*first.context["sheets"], *second.context["sheets"]]
    assert sorted(s.placard.building.name for s in sheets) == sorted(
        f"red {n}" for n in range(0, 30, 3)
    )
    assert "Next batch" not in words(second)


@pytest.mark.parametrize("query", ["tag=blue", "printed_to=-1", "printed_to=" + "9" * 30])
def test_a_bad_batch_is_refused(town, query):
    assert town.client().get(f"{town.url}placards/?{query}").status_code == 400
