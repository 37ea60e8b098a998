import sqlite3
import tempfile
from contextlib import closing

import pytest
from defusedxml import ElementTree

from inspections.core.privacy import Hidden
from inspections.exports import rows
from inspections.exports.geopackage import geopackage_pieces
from inspections.models.buildings import Building
from tests.inspections.imports.files import run
from tests.support.gdal import features, gdal

AWKWARD = 'Çarşı <東京> & "x"'
SQUARE = {"type": "Polygon", "coordinates": [[[37, 36], [37.001, 36], [37, 36.001], [37, 36]]]}


@pytest.fixture
def download(town, tmp_path):
    def save(format, query=""):
        path = tmp_path / f"export.{format}"
        path.write_bytes(
            town.api("viewer").get(f"{town.api_url}export/{format}/{query}").getvalue()
        )
        return path

    return save


@pytest.fixture
def three(town, monkeypatch):
    monkeypatch.setattr(rows, "BATCH_SIZE", 2)
    Building.objects.create(campaign=town.campaign, address="1 Mill Lane", external_id="007")
    town.inspect("green", building={"latitude": -33.45, "longitude": -70.66, "dwellings": 0})
    place = {"name": AWKWARD, "latitude": 36.0, "longitude": 37.0}
    odd = {"Year": 1975, "year": "old", "fid": "a", "geom": "b", "description": "c", AWKWARD: True}
    red = town.inspect("red", building=place | odd)
    Building.objects.filter(pk=red.pk).update(footprint=SQUARE)
    return red


@pytest.mark.parametrize("format", ["gpkg", "kml"])
def test_gdal_reads_every_building_with_its_types(three, download, format):
    path = download(format)
    summary = gdal("ogrinfo", "-so", path, "buildings")
    for line in ("Feature Count: 3", "WGS 84", "r_index: Real", "dwellings: Integer"):
        assert line in summary
    unplaced, green, red = features(path, "buildings")
    assert (unplaced["geometry"], unplaced["properties"]["external_id"]) == (None, "007")
    assert unplaced["properties"].get("tag") is unplaced["properties"].get("dwellings") is None
    assert green["geometry"]["coordinates"][:2] == [-70.66, -33.45]
    assert (green["properties"]["tag"], green["properties"]["dwellings"]) == ("green", 0)
    found = red["properties"]
    assert (found["quaketag_id"], found["tag"]) == (str(three.uuid), "red")
    assert (found["needs_posting"], found.get("name") or found["Name"]) == (True, AWKWARD)
    assert (found["Year"], found["year (2)"], found[AWKWARD]) == ("1975", "old", "true")
    assert {"a", "b", "c"} <= set(found.values())


@pytest.mark.parametrize("format", ["gpkg", "kml"])
def test_the_filters_apply_and_may_leave_nothing(three, download, format):
    assert len(features(download(format, "?tag=red"), "buildings")) == 1
    assert "Feature Count: 0" in gdal("ogrinfo", "-so", download(format, "?q=none"), "buildings")


def test_each_layer_has_a_default_style_by_tag(three, download):
    path = download("gpkg", "?geometry=footprints")
    [outline] = features(path, "footprints")
    assert outline["geometry"]["coordinates"] == [SQUARE["coordinates"]]
    with closing(sqlite3.connect(path)) as database:
        styles = database.execute(
            "SELECT f_table_name, styleQML FROM layer_styles JOIN gpkg_geometry_columns"
            " ON (table_name, column_name) = (f_table_name, f_geometry_column)"
            " WHERE useAsDefault AND f_table_schema = ''"
        ).fetchall()
    kinds = {}
    for layer, qml in styles:
        drawn = ElementTree.fromstring(qml).find("renderer-v2[@attr='tag']")
        number = drawn.find(".//category[@value='red']").get("symbol")
        symbol = drawn.find(f".//symbol[@name='{number}']")
        assert symbol.find(".//Option[@name='color']").get("value") == "184,29,29,255"
        kinds[layer] = symbol.get("type")
    assert kinds == {"buildings": "marker", "footprints": "fill"}


def test_a_placemark_has_its_tags_colour(three, download):
    resolved = {"LIBKML_RESOLVE_STYLE": "YES"}
    assert "#B81D1DFF" in gdal("ogrinfo", "-al", download("kml", "?tag=red"), **resolved)


def test_no_file_is_left_even_by_a_download_that_is_dropped(town, download, tmp_path, monkeypatch):
    (scratch := tmp_path / "scratch").mkdir()
    monkeypatch.setattr(tempfile, "tempdir", str(scratch))
    download("gpkg")
    assert list(scratch.iterdir()) == []
    pieces = geopackage_pieces(Building.objects.all(), None, footprints=False, hidden=Hidden())
    assert next(pieces).startswith(b"SQLite") and list(scratch.iterdir())
    pieces.close()
    assert list(scratch.iterdir()) == []


@pytest.mark.parametrize("format", ["gpkg", "kml"])
def test_importing_an_export_changes_nothing(town, download, format):
    town.inspect("red", building={"name": AWKWARD, "latitude": 36, "longitude": 37, "roof": "tile"})
    Building.objects.create(campaign=town.campaign, address="1 Mill Lane", external_id="007")
    names = ("uuid", "name", "address", "external_id", "latitude", "longitude", "attributes", "tag")
    before = list(Building.objects.order_by("pk").values_list(*names))
    assert run(town, download(format).read_bytes())["imported"] == 2
    assert list(Building.objects.order_by("pk").values_list(*names)) == before
