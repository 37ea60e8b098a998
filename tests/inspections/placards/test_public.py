import pytest
from django.test import Client
from django.utils import timezone

from inspections.models.buildings import Building
from tests.inspections.buildings.pages import words
from tests.support.documents import inspection


def scan(building, **options):
    return Client().get(f"/p/{building.public_code}/", **options)


@pytest.mark.parametrize(
    ("tag", "sentence"),
    [
        ("green", "You may live and work in this building."),
        ("yellow", "Do not live, sleep or work here."),
        ("red", "Do not go in, even for a moment."),
        (None, "No tag does not mean that this building is safe."),
    ],
)
def test_a_resident_learns_what_they_may_do(town, tag, sentence):
    text = words(scan(town.inspect(tag, posted_tag=tag)))

    assert sentence in text
    assert "placard on the door" not in text
    assert "still being checked" not in text


def test_nothing_personal_is_shown(town, rule):
    building = town.inspect(
        building={"name": "Secret's house", "owner": "Secret", "address": "7 Orchard Lane"},
        survey={"judgement": {"tag": "yellow", "reason": "Secret"}},
        **dict.fromkeys(["notes", "restrictions", "posted_reason"], "Secret"),
    )
    before = scan(building)
    after = scan(rule(building, tag="yellow", reason="Secret", restrictions="Ask Secret."))

    for page in (before, after):
        for private in ("Secret", "town-inspector", "town-reviewer", str(building.uuid), "<img"):
            assert private not in page.content.decode()
        assert "7 Orchard Lane" in words(page)
        assert "Restrictions apply." in words(page)


@pytest.mark.parametrize("code", [None, "unknown", "%C4%B0", "x" * 500])
def test_the_page_is_not_indexed_cached_or_passed_on(town, code):
    page = Client().get(f"/p/{code or town.inspect().public_code}/")

    assert page.status_code == (404 if code else 200)
    assert "noindex" in page["X-Robots-Tag"]
    assert "no-store" in page["Cache-Control"]
    assert page["Referrer-Policy"] == "no-referrer"
    assert not page.cookies


def test_a_stricter_placard_on_the_door_is_to_be_followed(town, rule):
    page = scan(rule(town.inspect("red", posted_tag="red"), tag="green"))

    assert "Red The placard on the door is stricter than this page." in words(page)
    assert b"answer-green" not in page.content


def test_a_milder_placard_on_the_door_is_not(town):
    for tag in ("red", None):
        assert "out of date" in words(scan(town.inspect(tag, posted_tag="green")))


def test_an_inspection_that_is_not_yet_scored_is_a_caution(town):
    building = town.inspect("green", posted_tag="green")
    later = {"building": building.uuid, "inspected_at": "2026-03-02T09:00:00Z"}
    town.send(inspection("red", posted_tag="red", **later), scored=False)

    text = words(scan(building))

    assert "still being checked" in text
    assert "Red Do not enter An inspection" in text


def test_a_due_reinspection_is_stated(town):
    building = town.inspect("green")
    Building.objects.change(reinspection_due_since=timezone.now())

    assert "due for re-inspection" in words(scan(building))


@pytest.mark.parametrize(
    ("accepted", "query", "language"),
    [("ar", {}, "tr"), ("ar, ja-JP;q=0.8", {}, "ja"), ("ja", {"language": "en"}, "en")],
)
def test_the_language_is_the_residents_or_else_the_campaigns(town, accepted, query, language):
    town.campaign.language = "tr"
    town.campaign.save()

    page = scan(town.inspect(), data=query, headers={"Accept-Language": accepted})

    assert f'<html lang="{language}">' in page.content.decode()
