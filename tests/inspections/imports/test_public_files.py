from collections import Counter

import pytest

from inspections.models.buildings import Building
from tests.inspections.imports.files import changes, refusal, run, stored


@pytest.fixture
def public(reference_data):
    return lambda name: (reference_data / "data/buildings" / name).read_bytes()


def test_turkiye_workbook(town, public):
    content = public("turkiye-2023-survey.xlsx")
    report = run(town, content)
    assert (report["rows"], report["imported"], report["located"]) == (559, 559, 559)
    assert report["rejected"] == report["warnings"] == []
    assert len(set(stored("latitude", "longitude"))) == 499
    assert set(stored("external_id", "address", "name")) == {("", "", "")}
    assert Counter(stored("storey_count"))[2] == 103
    assert Counter(stored("use"))["school"] == 18
    attributes = stored("attributes")
    damage = Counter(item.get("damage_condition") for item in attributes)
    assert (damage["None"], damage[None]) == (111, 18)
    assert sum("(BB)" in item for item in attributes) == 6
    assert all("sample_lat" in item for item in attributes)
    leaning = Counter(item.get("building_or_storey_leaning") for item in attributes)
    assert leaning["permanent deformation"] == 2
    assert changes(run(town, content)) == (0, 0, 559)
    assert set(stored("tag")) == {""}


def test_laquila(town, public):
    report = run(town, public("laquila-2009-survey.csv"))
    assert (report["imported"], report["located"], report["rejected"]) == (56_410, 56_410, [])
    first = Building.objects.get(external_id="0")
    assert (round(first.latitude, 2), round(first.longitude, 2)) == (42.20, 13.63)
    assert (first.attributes["DamageState"], first.attributes["BuildingClass"]) == ("0", "A-L")
    assert not Building.objects.exclude(use="", address="", storey_count=None).exists()
    assert "swapped" in refusal(town, "lat,lon\n13.63,42.2\n")


def test_kathmandu_footprints(town, public):
    report = run(town, public("kathmandu-footprints.geojson"))
    assert (report["rows"], report["imported"], report["located"]) == (689, 667, 667)
    assert Counter(item["code"] for item in report["rejected"]) == {"not_a_building": 22}
    assert report["columns"]["external_id"] == "osm_id"
    assert Counter(stored("storey_count"))[None] == 667 - 60
    assert Counter(stored("use"))["school"] == 9
    assert all(footprint["type"] == "Polygon" for footprint in stored("footprint"))
    assert sum("tags.physical_condition" in item for item in stored("attributes")) == 9
    assert set(stored("address")) == {""}
    assert set(stored("tag")) == {""}


def test_istanbul_districts(town, public):
    content = public("istanbul-districts.geojson")
    assert run(town, content)["imported"] == 0
    run(town, "lat,lon\n40.99,29.04\n40.86,29.12\n41.06,28.99\n")
    assert changes(run(town, content, "--kind", "districts")) == (39, 0, 0)
    assert stored("district__name") == ["Kadıköy", "Adalar", "Şişli"]
    assert changes(run(town, content, "--kind", "districts")) == (0, 0, 39)
