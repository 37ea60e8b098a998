import pytest

from inspections import counts
from inspections.dashboard import selectors
from tests.inspections.dashboard.builders import add, add_many, at, district

SQUARE = {"type": "Polygon", "coordinates": [[[36, 37], [38, 37], [38, 39], [36, 39], [36, 37]]]}
STREET = "36.999,37.999,37.002,38.002"


def ask(town, route="map/", **parameters):
    answer = town.api("viewer").get(town.api_url + route, parameters)
    assert answer.status_code == 200, answer.content
    return answer.json()


@pytest.mark.parametrize("zoom", [0, 7, 12, 16, 17, 22])
def test_a_cell_never_hides_its_one_red_building(town, zoom, monkeypatch):
    monkeypatch.setattr(selectors, "MAX_SINGLE_BUILDINGS", 10)
    add_many(town, [at(37, 38, tag="green")] * 30 + [at(37, 38, tag="red")])
    counts.fold_all()
    [cell] = ask(town, bbox=STREET, zoom=zoom)["cells"]
    assert cell["tags"] == {"green": 30, "yellow": 0, "red": 1, "none": 0}
    assert (cell["longitude"], cell["latitude"]) == pytest.approx((37, 38), abs=1e-5)
    red_only = ask(town, bbox=STREET, zoom=zoom, tag="red")
    assert [building["tag"] for building in red_only["buildings"]] == ["red"]


def test_a_village_seen_from_afar_is_counted_and_not_piled_up(town):
    add_many(town, [at(37, 38, tag="green")] * 13)
    assert [cell["tags"]["green"] for cell in ask(town, bbox=STREET, zoom=8)["cells"]] == [13]
    assert len(ask(town, bbox=STREET, zoom=16)["buildings"]) == 13


def test_few_buildings_come_singly_with_footprints_when_near(town):
    building = add(town, **at(37, 38, address="Lale 3", footprint=SQUARE))
    add_many(town, [at(37.5, 38), {"name": "Nowhere"}])
    single = {"id": str(building.uuid), "label": "Lale 3", "tag": None, **at(37, 38)}
    assert ask(town, bbox=STREET, zoom=16) == {
        "cells": [],
        "buildings": [single | {"footprint": None}],
    }
    assert ask(town, bbox=STREET, zoom=17)["buildings"] == [single | {"footprint": SQUARE}]


def test_the_ends_of_the_earth_are_on_the_map_at_any_zoom(town):
    add_many(town, [at(180, 90), at(-180, -90), at(0, 0)])
    for zoom in (0, 22):
        assert len(ask(town, bbox="-180,-90,180,90", zoom=zoom)["buildings"]) == 3


@pytest.mark.parametrize(
    ("filters", "exact_up_to"),
    [({}, 0), ({}, 9), ({"work": "any"}, 0), ({"work": "any", "assigned": "no"}, 0)],
)
def test_bounds_fit_the_buildings_that_are_there_now(town, filters, exact_up_to, monkeypatch):
    monkeypatch.setattr(selectors, "MOST_FOR_EXACT_BOUNDS", exact_up_to)
    assert ask(town, "map/bounds/", **filters) == {"bounds": None}
    add_many(town, [at(37, 38), at(37.01, 38.02), at(0, 0)])
    counts.fold_all()
    town.campaign.buildings.filter(latitude=0).change(latitude=38.01, longitude=37.005)
    west, south, east, north = bounds = ask(town, "map/bounds/", **filters)["bounds"]
    assert west <= 37 and south <= 38 and east >= 37.01 and north >= 38.02
    assert bounds == pytest.approx([37, 38, 37.01, 38.02], abs=0.002)


def test_districts_with_a_shape_have_outlines(town):
    district(town, "Centre", SQUARE), district(town, "Only a name")
    town.campaign.districts_revision = 1
    town.campaign.save()
    [feature] = ask(town, "map/districts/")["features"]
    assert feature["properties"] == {"name": "Centre", "centre": [37, 38]}
    assert feature["geometry"] == SQUARE


@pytest.mark.parametrize(
    ("name", "value"),
    [("bbox", "1,2,3"), ("bbox", "nan,0,1,1"), ("bbox", "2,0,1,1"), ("zoom", 23), ("tag", "blue")],
)
def test_a_bad_view_is_refused_by_name(town, name, value):
    answer = town.api().get(f"{town.api_url}map/", {"bbox": STREET, "zoom": 3, name: value})
    assert answer.status_code == 400
    assert [problem["path"] for problem in answer.json()["error"]["problems"]] == [name]
