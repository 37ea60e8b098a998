from datetime import UTC, datetime

import pytest
from openapi_spec_validator import OpenAPIV30SpecValidator

from inspections.core.services.retiring import retire_buildings
from inspections.features import query
from inspections.models.buildings import Building
from inspections.review.services import merge
from tests.support.town import Town

ROOT = "/api/v1/campaigns/town/features/"
ITEMS = f"{ROOT}collections/buildings/items"


@pytest.fixture
def api(town):
    harbour = town.campaign.districts.create(name="Harbour")
    for name, tag, longitude, district, day in [
        ("a", "red", 37.0, harbour, 1),
        ("b", "green", 37.5, harbour, 2),
        ("c", "yellow", 179.9, None, 3),
        ("d", "", -179.9, None, 3),
        ("e", "", None, None, 4),
    ]:
        Building.objects.create(
            campaign=town.campaign,
            name=name,
            tag=tag,
            district=district,
            longitude=longitude,
            latitude=longitude and 36.0,
            updated_at=datetime(2026, 3, day, 9, 0, 0, 500, tzinfo=UTC),
        )
    Building.objects.create(campaign=Town("other").campaign, name="x", latitude=36, longitude=37)
    return town.api("viewer")


def following(page, relation="next"):
    return next((link["href"] for link in page["links"] if link["rel"] == relation), None)


@pytest.mark.parametrize(
    ("asked", "names"),
    [
        ("f=json", "abcde"),
        ("tag=red", "a"),
        ("tag=red,yellow&tag=none", "acde"),
        ("district=Harbour&tag=green", "b"),
        ("district=none", "cde"),
        ("bbox=37,36,37.5,36", "ab"),
        ("bbox=36,35,0,37.2,37,100", "a"),
        ("bbox=179,35,-179,37", "cd"),
        ("bbox=-400,-200,400,200", "abcd"),
        ("datetime=2026-03-02T09:00:00Z", "b"),
        ("datetime=2026-03-03", "cd"),
        ("datetime=../2026-03-02T12:00:00%2B03:00", "ab"),
        ("datetime=2026-03-03T00:00:00Z/", "cde"),
    ],
)
def test_the_pages_together_hold_what_was_asked_for(api, asked, names):
    url, found, matched = f"{ITEMS}?limit=2&{asked}", "", []
    while url:
        answer = api.get(url, headers={"Accept": "application/geo+json"})
        assert answer["Content-Type"] == "application/geo+json"
        page = answer.data
        assert 1 <= page["numberReturned"] == len(page["features"]) <= 2
        found += "".join(each["properties"]["name"] for each in page["features"])
        matched += [page["numberMatched"]] if "numberMatched" in page else []
        url = following(page)
    assert (found, set(matched)) == (names, {len(names)})


@pytest.mark.parametrize(
    "asked",
    [
        *("tga=red", "team=1", "tag=blue", "district=Harbor", "limit=0", "limit=x", "cursor=-1"),
        *("bbox=1,2,3", "bbox=1,4,3,2", "bbox=nan,1,2,3", "bbox=500000,4000000,600000,4100000"),
        *("datetime=soon", "datetime=../..", "datetime=2026-03-02/2026-03-01", "f=html"),
        "datetime=0001-01-01T00:00:00%2B03:00",
    ],
)
def test_a_bad_parameter_is_refused_by_name(api, asked):
    answer = api.get(f"{ITEMS}?{asked}")
    assert answer.status_code == 400
    assert answer.json()["error"]["problems"][0]["path"] == asked.partition("=")[0]


def test_too_large_a_limit_is_cut_down(api, monkeypatch):
    monkeypatch.setattr(query, "MAX_LIMIT", 3)
    assert api.get(f"{ITEMS}?limit=99999").data["numberReturned"] == 3


def test_a_districts_id_serves_unless_districts_are_named_by_number(api, town):
    url = f"{ITEMS}?district={town.campaign.districts.get().pk}"
    assert api.get(url).data["numberReturned"] == 2
    town.campaign.districts.create(name="0")
    assert api.get(url).status_code == 400


def test_a_feature_follows_a_merge_and_goes_when_retired(town):
    red = town.inspect("red", building={"latitude": 36, "longitude": 37, "updated_at": "1975"})
    duplicate, api = town.inspect("green"), town.api("viewer")
    merge(survivor=red, duplicate=duplicate, reviewer=town.user("reviewer"), reason="The same")
    feature = api.get(f"{ITEMS}/{duplicate.uuid}").data
    assert (feature["id"], feature["properties"]["tag"]) == (str(red.uuid), "red")
    assert feature["geometry"] == {"type": "Point", "coordinates": [37, 36]}
    assert feature["properties"]["attribute:updated_at"] == "1975"
    retire_buildings([red], None)
    assert api.get(f"{ITEMS}/{red.uuid}").status_code == 404
    assert api.get(ITEMS).data["features"] == []


def test_every_link_leads_to_what_it_says(api):
    landing = api.get(ROOT).data
    [collection] = api.get(following(landing, "data")).data["collections"]
    assert list(collection["extent"]["spatial"]["bbox"][0]) == [-179.9, 36, 179.9, 36]
    for link in landing["links"] + collection["links"]:
        answer = api.get(link["href"], headers={"Accept": link["type"]})
        assert answer.status_code == 200
        assert answer["Content-Type"].startswith(link["type"])
    OpenAPIV30SpecValidator(api.get(following(landing, "service-desc")).data).validate()
