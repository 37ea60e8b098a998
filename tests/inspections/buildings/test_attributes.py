import pytest

from inspections.web.api.unknown_names import HEADER


@pytest.fixture
def building(town):
    return town.inspect(building={"name": "Mill", "year": 1975, "roof": "tile", "listed": 1})


def patch(town, building, body, **options):
    url = f"{town.api_url}buildings/{building.uuid}/details/"
    return town.api("coordinator").patch(url, body, **options)


def test_attributes_are_set_and_removed_one_by_one(town, building):
    sent = {"attributes": {"year": 1976, "roof": None, "listed": True, "name": "Değirmen"}}
    answer = patch(town, building, sent).json()
    assert answer["attributes"] == {"year": 1976, "listed": True, "name": "Değirmen"}
    assert answer["attributes"]["listed"] is True
    assert (answer["name"], answer["revision"]) == ("Mill", building.revision + 1)
    entry = building.audit.get(action="building.corrected")
    assert (entry.before["attributes.roof"], entry.after["attributes.year"]) == ("tile", 1976)
    assert patch(town, building, sent).json()["revision"] == answer["revision"]


@pytest.mark.parametrize(
    ("attributes", "path"),
    [
        ({"year": [1]}, "attributes.year"),
        ({"year": "x" * 2001}, "attributes.year"),
        ({" ": 1}, "attributes"),
        ({str(number): 1 for number in range(198)}, "attributes"),
        ("year", "attributes"),
        (None, "attributes"),
    ],
)
def test_a_bad_attribute_is_named_and_nothing_changes(town, building, attributes, path):
    answer = patch(town, building, {"name": "Other", "attributes": attributes})
    assert [each["path"] for each in answer.json()["error"]["problems"]] == [path]
    building.refresh_from_db()
    assert (building.name, building.attributes["year"]) == ("Mill", 1975)


def test_a_key_that_cannot_be_corrected_is_named_or_refused(town, building):
    assert patch(town, building, {"tag": "red"})[HEADER] == "tag"
    strict = patch(town, building, {"nmae": "A"}, headers={"Prefer": "handling=strict"})
    assert strict.json()["error"]["problems"][0]["path"] == "nmae"
