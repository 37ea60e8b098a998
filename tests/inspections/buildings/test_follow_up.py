import pytest

from inspections.lib.errors import Invalid
from inspections.models.buildings import Building, District
from tests.inspections.buildings.pages import words
from tests.support.documents import inspection


def works(town):
    return [(b["stage"], b["tag"]) for b in town.api().get(f"{town.api_url}works/").data["results"]]


def test_a_red_building_is_followed_to_the_removal_of_its_tag(town, rule):
    building = town.inspect("red", posted_tag="red")
    client, url = town.client("coordinator"), building.get_absolute_url()

    client.post(f"{url}stage/", {"stage": "to_demolish", "note": "Order 12"})
    town.api().post(f"{town.api_url}buildings/{building.uuid}/stages/", {"stage": "demolished"})
    assert works(town) == [("demolished", "red")]
    assert str(building) in words(client.get(f"{town.url}review/works/?stage=demolished"))
    assert "Order 12" in words(client.get(url), "history")

    rule(building, "remove")
    assert works(town) == []
    assert "The placard must be taken down." in words(client.get(url))
    assert "must be taken down" not in words(
        client.post(f"{url}posting/", {"tag": "none"}, follow=True)
    )
    assert "has been demolished" in words(client.get(f"/p/{building.public_code}/"))


def test_damage_found_after_a_repair_is_not_taken_for_repaired(town):
    building = town.inspect("yellow")
    client, review = town.client("reviewer"), f"{town.url}review/{building.uuid}/"
    client.post(f"{building.get_absolute_url()}stage/", {"stage": "repaired"})
    assert "may be new" not in words(client.get(review))

    town.inspect("red", building=building.uuid)

    assert "the damage may be new" in words(client.get(review))


def test_a_green_building_has_no_stage(town):
    url = f"{town.api_url}buildings/{town.inspect('green').uuid}/stages/"

    answer = town.api().post(url, {"stage": "repaired"})

    assert answer.json()["error"]["problems"][0]["path"] == "stage"


def test_there_must_be_a_tag_to_remove(town, rule):
    with pytest.raises(Invalid, match="no tag to remove"):
        rule(town.inspect(None), "remove")


def test_recording_a_placard_never_changes_the_tag(town):
    building = town.inspect("red", posted_tag="green")
    client, url = town.client("inspector"), f"{building.get_absolute_url()}posting/"

    for tag, needs_posting in [("yellow", True), ("red", False)]:
        client.post(url, {"tag": tag})
        building.refresh_from_db()
        assert (building.tag, building.posted_tag) == ("red", tag)
        assert building.needs_posting is needs_posting

    assert client.post(url, {}).status_code == 400
    listed = town.api().get(f"{town.api_url}buildings/{building.uuid}/postings/").data["results"]
    assert [posting["tag"] for posting in listed] == ["yellow", "red"]


def test_a_coordinator_corrects_details_and_search_follows(town):
    building = town.inspect("red", building={"name": "Old", "dwellings": 4})
    fields = {"name": "İnci Apartmanı", "latitude": "37,5", "longitude": "36.9"}

    town.client("coordinator").post(f"{building.get_absolute_url()}details/", fields)

    [found] = town.api().get(f"{town.api_url}buildings/?q=inci").data["results"]
    assert (found["latitude"], found["dwellings"], found["tag"]) == (37.5, 4, "red")
    url, audited = building.get_absolute_url(), "name Old → İnci Apartmanı"
    assert audited in words(town.client("coordinator").get(url), "history")
    assert audited not in words(town.client("viewer").get(url), "history")


def test_a_corrected_position_finds_its_district(town):
    for name, west in [("West", 0), ("East", 1)]:
        ring = [[west, 0], [west + 1, 0], [west + 1, 1], [west, 1], [west, 0]]
        outline = {"type": "Polygon", "coordinates": [ring]}
        District.objects.create(campaign=town.campaign, name=name, geometry=outline)
    town.campaign.districts_revision = 1
    town.campaign.save()
    building = town.inspect(building={"latitude": 0.5, "longitude": 0.5})

    url = f"{town.api_url}buildings/{building.uuid}/details/"
    answer = town.api("coordinator").patch(url, {"longitude": 1.5})

    assert (building.district.name, answer.data["district"]) == ("West", "East")


@pytest.mark.parametrize(
    ("fields", "path"),
    [
        ({"latitude": 37}, "longitude"),
        ({"latitude": 91, "longitude": 0}, "latitude"),
        ({"latitude": "nan", "longitude": 0}, "latitude"),
        ({"dwellings": 10**12}, "dwellings"),
        ({"name": "a" * 301}, "name"),
        ({"use": "castle"}, "use"),
    ],
)
def test_a_bad_correction_names_its_field(town, fields, path):
    building = town.inspect()

    api = town.api("coordinator").patch(f"{town.api_url}buildings/{building.uuid}/details/", fields)
    page = town.client("coordinator").post(f"{building.get_absolute_url()}details/", fields)

    assert [problem["path"] for problem in api.json()["error"]["problems"]] == [path]
    assert (page.status_code, list(page.context["form"].errors)) == (400, [path])
    assert not building.audit.filter(action="building.corrected").exists()


def test_an_inspector_corrects_only_a_building_that_they_added(town):
    registered = Building.objects.create(campaign=town.campaign)

    statuses = [
        town.api().patch(f"{town.api_url}buildings/{b.uuid}/details/", {"name": "Mill"}).status_code
        for b in (town.inspect(), town.inspect(building=registered.uuid))
    ]

    assert statuses == [200, 403]


def test_a_position_is_removed_only_on_purpose(town):
    building = town.inspect(building={"latitude": 1.0, "longitude": 2.0})
    client, url = town.client("inspector"), f"{building.get_absolute_url()}details/"
    emptied = {"name": "Mill", "latitude": "", "longitude": ""}

    assert "Its position is 1.0, 2.0." in words(client.post(url, emptied), status=400)
    client.post(url, emptied | {"clear_position": "on"})

    building.refresh_from_db()
    assert (building.name, building.latitude) == ("Mill", None)


def test_a_correction_sent_with_its_original_keeps_the_position(town):
    first = inspection(building={"latitude": 1.0, "longitude": 2.0})

    town.send(first, inspection(building={"id": first["building"]["id"], "name": "Mill"}))

    assert (town.building(first).name, town.building(first).latitude) == ("Mill", 1.0)


@pytest.mark.parametrize(("latitude", "is_kept"), [(0.0001, True), (0.01, False)])
def test_an_outline_is_not_left_at_the_wrong_place(town, latitude, is_kept):
    building = town.inspect(building={"latitude": 0.0, "longitude": 0.0})
    ring = [[0, 0], [0.0001, 0], [0, 0.0001], [0, 0]]
    Building.objects.update(footprint={"type": "Polygon", "coordinates": [ring]})

    town.api().patch(f"{town.api_url}buildings/{building.uuid}/details/", {"latitude": latitude})

    building.refresh_from_db()
    assert bool(building.footprint) is is_kept
