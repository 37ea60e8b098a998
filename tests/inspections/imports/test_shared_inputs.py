"""The reference folder's small registers, each of a kind that was once misread or refused."""

import pytest

from tests.inspections.imports.files import changes, codes, refusal, run, stored

NAMES = ["Juniper House", "Larch Court", "Tamarisk Block", "Yarrow Hall"]
ADDRESSES = ["12 Alder St", "14 Alder St", "30 Rowan Ave", "5 Medlar Way"]
WEST = [
    (37.77112, -122.41235),
    (37.77168, -122.41302),
    (37.77241, -122.41188),
    (37.77305, -122.41097),
]
EAST = [(27.70412, 85.30871), (27.70468, 85.30952), (27.70533, 85.31040), (27.70597, 85.31118)]
TURKISH = [(37.58112, 36.92235), (37.58168, 36.92302), (37.58241, 36.92188), (37.58305, 36.92097)]
NOWHERE = (None, None)


@pytest.fixture
def content(reference_data):
    return lambda name: (reference_data / "inputs" / name).read_bytes()


@pytest.fixture
def imported(town, content):
    return lambda name, *options: run(town, content(name), *options)


def lie_at(positions):
    return stored("latitude", "longitude") == [pytest.approx(each, abs=1e-5) for each in positions]


def numbers(letter):
    return [f"{letter}-{number}" for number in range(1, 5)]


def test_address_fragments(imported):
    assert imported("address-fragments-1.csv")["located"] == 0
    assert changes(imported("address-fragments-2.csv")) == (3, 0, 0)
    assert stored("address", "storey_count") == [
        *(("12 Alder St", 2), ("14 Alder St", 3), ("30 Rowan Ave", 4), ("30 Rowan Ct", 1)),
        *(("12 Quince Rd", 6), ("14 Medlar Way", 5), ("41 Medlar Way", 2)),
    ]


def test_shape_length_and_area(imported):
    assert imported("shape-length-area.csv")["located"] == 0
    assert stored("address") == [f"{number} Alder St" for number in (12, 14, 16, 18)]
    assert stored("storey_count") == [2, 3, 2, 1]


def test_kobo_start_geopoint(imported):
    imported("kobo-start-geopoint.csv")
    assert (stored("name"), stored("latitude", "longitude")) == (NAMES, EAST)


def test_survey123_zero_rows(imported):
    report = imported("survey123-zero-rows.csv")
    assert codes(report["warnings"]) == [(row, "zero_position") for row in (2, 4, 6)]
    assert stored("latitude", "longitude") == [NOWHERE, WEST[0], NOWHERE, WEST[1], NOWHERE]


@pytest.mark.parametrize(
    ("name", "uses"),
    [
        ("lookalike-words", ["other", "commercial", "other", "hospital", "shelter"]),
        ("fire-police", [*["emergency"] * 4, "school"]),
    ],
)
def test_uses(imported, name, uses):
    imported(f"use-{name}.csv")
    assert stored("use") == uses


@pytest.mark.parametrize(
    "name", ["propertyname-numberoffloors", "capitals-run-together", "existing-stories"]
)
def test_headings(imported, name):
    assert imported(f"headings-{name}.csv")["located"] == 0
    assert stored("external_id") == ["R-201", "R-202", "R-203", "R-204"]
    assert (stored("name"), stored("storey_count")) == (NAMES, [3, 5, 12, 1])


def test_shapefile(imported):
    assert imported("shapefile-utm-cp1254.zip")["notices"] == []
    assert stored("name", "address") == [
        ("Ardıç Apartmanı", "Çiğdemli Sokak 3"),
        ("Söğüt İşhanı", "Çiğdemli Sokak 5"),
        ("Ilgın Sitesi", "Iğdelik Caddesi 18"),
        ("Şimşir Konağı", "Iğdelik Caddesi 20"),
    ]
    assert (stored("external_id"), stored("storey_count")) == (numbers("S"), [2, 3, 6, 1])
    assert lie_at(TURKISH)
    assert all(stored("footprint"))


@pytest.mark.parametrize(
    ("name", "ids", "positions", "has_footprints"),
    [
        ("geopackage.gpkg", numbers("G"), WEST, True),
        ("placemarks.kml", numbers("K"), WEST, False),
        ("footprints.kmz", numbers("Z"), WEST, True),
        ("register.csv.gz", numbers("C"), WEST, False),
        ("esri-featureset.json", numbers("J"), WEST, False),
        ("odk-geoshape.csv", [""] * 4, EAST, True),
    ],
)
def test_formats(imported, name, ids, positions, has_footprints):
    imported(name)
    assert (stored("external_id"), stored("name"), stored("address")) == (ids, NAMES, ADDRESSES)
    assert stored("storey_count") == [2, 3, 6, 1]
    assert lie_at(positions)
    assert {bool(footprint) for footprint in stored("footprint")} == {has_footprints}


def test_easting_and_northing(town, content, imported):
    assert "--crs" in refusal(town, content("easting-northing.csv"))
    imported("easting-northing.csv", "--crs", "EPSG:32610")
    assert (stored("external_id"), stored("name")) == (numbers("P"), NAMES)
    assert stored("address") == ADDRESSES
    assert lie_at(WEST)
