import gzip
import io
import json
import random
import sqlite3
import stat
import tempfile
import zipfile
from contextlib import closing

import numpy as np
import pytest
import shapely
from pyogrio import raw

from inspections.exports.download import export_response
from inspections.imports.readers import layers, limits
from inspections.imports.readers.messages import FileFault
from inspections.imports.readers.options import ImportOptions
from inspections.imports.readers.tables import open_table
from inspections.models.imports import Import
from tests.inspections.imports.files import (
    changes,
    codes,
    collection,
    feature,
    refusal,
    run,
    stored,
)
from tests.inspections.imports.test_uploads import upload
from tests.support.bombs import archive
from tests.support.town import run_jobs

# On the central meridian of UTM zone 37N, the meridian's arc to 37° times 0.9996.
EAST_M, NORTH_M = 500_000, 4_094_872.37
HERE = pytest.approx((37, 39), abs=1e-6)
OUTLINE = shapely.box(EAST_M - 5, NORTH_M - 5, EAST_M + 5, NORTH_M + 5)
NAME = "Söğüt İşhanı"


@pytest.fixture
def write(tmp_path):
    """Has GDAL write a layer, and gives the files by their names."""
    folder = tmp_path / "layers"
    folder.mkdir()

    def written(name, shapes=(OUTLINE,), columns=None, crs="EPSG:32637", **options):
        columns = columns or {"name": np.array([NAME] * len(shapes), object)}
        geometry = shapely.to_wkb(np.array(shapes, object))
        arguments = (folder / name, geometry, list(columns.values()), list(columns))
        raw.write(*arguments, crs=crs, **{"geometry_type": "Polygon"} | options)
        return {path.name: path.read_bytes() for path in folder.iterdir()}

    return written


def rows_of(content, **options):
    content = content.encode() if isinstance(content, str) else content
    return list(open_table(io.BytesIO(content), ImportOptions(**options)).rows)


def fault_of(content, **options):
    with pytest.raises(FileFault) as caught:
        rows_of(content, **options)
    return caught.value.note.code


def without(parts, *suffixes):
    return {name: part for name, part in parts.items() if not name.endswith(suffixes)}


def altered(tmp_path, content, script):
    path = tmp_path / "altered.gpkg"
    path.write_bytes(content)
    with closing(sqlite3.connect(path)) as db:
        db.executescript(script)
    return path.read_bytes()


def kml(*parts):
    body = "".join(parts)
    return f'<kml xmlns="http://www.opengis.net/kml/2.2"><Document>{body}</Document></kml>'


def mark(inside="<Point><coordinates>39,37,0</coordinates></Point>", name=NAME):
    return f"<Placemark><name>{name}</name>{inside}</Placemark>"


def ring(side, offset=0):
    corners = [(0, 0), (side, 0), (side, side), (0, side), (0, 0)]
    text = "\n".join(f"{39 + x + offset}, {37 + y + offset}" for x, y in corners)
    return f"<LinearRing><coordinates>{text}</coordinates></LinearRing>"


def esri(*geometries, **members):
    features = [{"attributes": {"NAME": NAME}, "geometry": each} for each in geometries]
    return json.dumps({"features": features, "spatialReference": {"wkid": 32637}, **members})


ESRI_RING = shapely.get_coordinates(OUTLINE)[::-1].tolist()
UTM = {"type": "name", "properties": {"name": "urn:ogc:def:crs:EPSG::32637"}}
AREAS = {
    "shapefile": lambda write: archive(write("a.shp")),
    "shapefile from a Mac": lambda write: archive(
        {f"gis/{name.upper()}": part for name, part in write("a.shp").items()}
        | {"__MACOSX/gis/._A.SHP": b"x", "fields.csv": b"field,meaning"}
    ),
    "geopackage": lambda write: write("a.gpkg")["a.gpkg"],
    "zipped geopackage": lambda write: archive(write("a.gpkg")),
    "gzipped geopackage": lambda write: gzip.compress(write("a.gpkg")["a.gpkg"]),
    "kml": lambda write: write("a.kml", driver="KML")["a.kml"],
    "kmz": lambda write: archive(write("doc.kml", driver="KML")),
    "esri": lambda write: esri({"rings": [ESRI_RING]}),
    "geojson": lambda write: collection(feature("Polygon", [ESRI_RING], name=NAME), crs=UTM),
}


@pytest.mark.parametrize("way", AREAS)
def test_each_format_gives_buildings_and_districts(town, write, way):
    content = AREAS[way](write)
    report = run(town, content)
    assert (report["notices"], report["warnings"]) == ([], [])
    assert (stored("name"), stored("latitude", "longitude")) == ([NAME], [HERE])
    assert stored("footprint")[0]["type"] == "Polygon"
    assert changes(run(town, content)) == (0, 0, 1)
    run(town, content, "--kind", "districts")
    assert stored("district__name") == [NAME]


@pytest.mark.parametrize(
    ("content", "options"),
    [
        (f"Easting,Northing\n{EAST_M},{NORTH_M}", ["--crs", "EPSG:32637"]),
        ("Doğu;Kuzey\n500.000,00;4.094.872,37", ["--crs", "32637"]),
        (f"X,Y\n{NORTH_M},{EAST_M}", ["--crs", "epsg: 32637", "--coordinates", "swap"]),
        (f"wkt\nPOINT ({EAST_M} {NORTH_M})", ["--crs", "EPSG:32637"]),
        (f"name,geom\nA,SRID=32637;POINT ({EAST_M} {NORTH_M})", []),
        (collection(feature("Point", [EAST_M, NORTH_M])), ["--crs", "EPSG:32637"]),
    ],
)
def test_projected_coordinates(town, content, options):
    run(town, content, *options)
    assert stored("latitude", "longitude") == [HERE]


def test_a_system_that_is_missing_or_does_not_fit_is_asked_for(town, write):
    bare = archive(without(write("a.shp"), ".prj"))
    assert "--crs" in refusal(town, bare)
    assert "--crs" in refusal(town, bare, "--kind", "districts")
    assert "do not fit" in refusal(town, bare, "--crs", "EPSG:6677")
    assert "do not fit" in refusal(town, "lat,lon\n37,39", "--crs", "EPSG:32637")
    assert "other way round" in refusal(town, f"X,Y\n{NORTH_M},{EAST_M}", "--crs", "EPSG:32637")
    run(town, archive(write("a.shp", crs="EPSG:32636")), "--crs", "EPSG:32637")
    assert stored("latitude", "longitude") == [HERE]


def test_a_surveyors_x_may_be_north(town):
    content = "X座標,Y座標\n-35000,-6000\n0,0\n"
    assert "--coordinates" in refusal(town, content, "--crs", "EPSG:6677")
    report = run(town, content, "--crs", "EPSG:6677", "--coordinates", "swap")
    assert codes(report["rejected"]) == [(3, "zero_position")]
    assert stored("latitude", "longitude") == [pytest.approx((35.6845, 139.767), abs=1e-3)]


def test_an_old_datum_is_shifted(town):
    run(town, "lat,lon\n35.68,139.77\n", "--crs", "EPSG:4301")
    assert stored("latitude", "longitude") == [pytest.approx((35.6832, 139.7668), abs=2e-4)]


def test_no_file_that_a_system_names_is_opened(town, write, tmp_path):
    grid = tmp_path / "grid.gsb"
    parts = write("a.shp")
    definition = parts["a.prj"].decode()[:-1]
    for named in (
        f'{definition},EXTENSION["PROJ4","+proj=utm +zone=37 +nadgrids={grid}"]]',
        f"{definition.replace('Transverse_Mercator', f'PROJ utm nadgrids={grid}')}]",
        f"+init={grid}:1",
    ):
        assert "EPSG code" in refusal(town, archive(parts | {"a.prj": named.encode()}))
    for option in ("+init=epsg:32637", "+proj=utm +zone=37", "EPSG:5703", "EPSG:999999"):
        assert "EPSG code" in refusal(town, archive(parts), "--crs", option)


@pytest.mark.parametrize(
    ("name", "encoding", "cpg"),
    [
        (NAME, "CP1254", b"ANSI 1254"),
        ("Çiğdemli Işık Apartmanı", "CP1254", None),
        ("髙橋ビル①", "CP932", b"SJIS\r\n"),
        ("熊本市中央区役所", "CP932", None),
        ("熊本市中央区役所", "UTF-8", None),
    ],
)
def test_a_shapefiles_encoding(write, name, encoding, cpg):
    parts = write("a.shp", columns={"name": np.array([name], object)}, encoding=encoding)
    parts = without(parts, ".cpg") | ({"a.cpg": cpg} if cpg else {})
    assert rows_of(archive(parts))[0].cells == {"name": name}


@pytest.mark.parametrize("name", ["a.shp", "a.gpkg"])
def test_every_feature_comes_once_with_its_exact_values(write, monkeypatch, name):
    monkeypatch.setattr(layers, "BATCH_FEATURES", 2)
    ids = [10**17 + number for number in range(1, 6)]
    blank = np.array([False, True, False, False, False])
    shapes = [OUTLINE, OUTLINE, None, OUTLINE, OUTLINE]
    rows = rows_of(archive(write(name, shapes, {"id": np.array(ids)}, field_mask=[blank])))
    assert [row.cells.get("id") for row in rows] == [str(ids[0]), None, *map(str, ids[2:])]
    assert [(row.number, row.geometry is None) for row in rows] == [
        (n, n == 3) for n in range(1, 6)
    ]


def test_deleted_records_of_a_shapefile_are_passed_over(write, monkeypatch):
    monkeypatch.setattr(layers, "BATCH_FEATURES", 2)
    parts = write("a.shp", [OUTLINE] * 7, {"id": np.array(list("ABCDEFG"), object)})
    parts["a.dbf"] = parts["a.dbf"].replace(b" B ", b"*B ").replace(b" D ", b"*D ")
    assert [row.cells["id"] for row in rows_of(archive(parts))] == list("ACEFG")


def test_a_choice_of_layers_is_asked_for(town, write):
    for name in ("parcels", "buildings"):
        columns = {"name": np.array([name], object)}
        write(f"{name}.shp", columns=columns)
        parts = write("a.gpkg", columns=columns, layer=name)
    for content in (parts["a.gpkg"], archive(without(parts, ".gpkg"))):
        assert "--layer" in refusal(town, content)
        assert "no layer “roads”" in refusal(town, content, "--layer", "roads")
        assert rows_of(content, layer="Buildings")[0].cells == {"name": "buildings"}


def test_the_page_and_the_api_offer_the_layers_and_ask_for_the_system(town, write):
    write("parcels.shp")
    content = archive(without(write("buildings.shp"), ".prj"))
    page = upload(town, content)
    url, client = page.request["PATH_INFO"], town.client()
    assert '<option value="parcels.shp">' in page.text
    page = client.post(url, {"layer": "buildings.shp"}, follow=True)
    assert "Give their coordinate system" in page.text
    answers = {"layer": "buildings.shp", "column_name": "name", "crs": "EPSG:32637"}
    assert "37.000000" in client.post(url, answers, follow=True).text
    preview = f"{town.api_url}imports/{Import.objects.get().uuid}/preview/"
    assert set(town.api("coordinator").get(preview).json()["layers"]) == {
        "parcels.shp",
        "buildings.shp",
    }
    client.post(url, answers | {"start": ""})
    run_jobs()
    assert stored("latitude", "longitude") == [HERE]


@pytest.mark.parametrize("format", ["gpkg", "kml", "geojson"])
def test_our_export_imports_again_with_no_question_and_no_change(town, write, format):
    run(town, archive(write("a.shp")))
    run(town, "address,storeys,Roof\nMill 1,3,tile\n")
    content = b"".join(export_response(town.campaign, format, {"geometry": "footprints"}))
    assert changes(run(town, content)) == (0, 0, 2)


def test_only_a_geopackages_plain_tables_are_read(write, tmp_path):
    content = write("a.gpkg")["a.gpkg"]
    endless = "WITH RECURSIVE n(fid) AS (SELECT 1 UNION SELECT fid + 1 FROM n) SELECT * FROM n"
    extras = f"CREATE VIEW gpkg_metadata AS {endless}; CREATE VIEW v AS {endless};"
    extras += "INSERT INTO gpkg_geometry_columns VALUES ('v', 'fid', 'POINT', 0, 0, 0);"
    assert len(rows_of(altered(tmp_path, content, extras))) == 1
    for script in (
        f"DROP TABLE a; CREATE VIEW a AS {endless}",
        "DROP TABLE a; CREATE VIRTUAL TABLE a USING rtree(fid, x, y)",
        "ALTER TABLE a ADD more AS (zeroblob(1000))",
    ):
        assert fault_of(altered(tmp_path, content, script)) == "no_layers"
    catalogue = f"DROP TABLE gpkg_contents; CREATE VIEW gpkg_contents AS {endless}"
    assert fault_of(altered(tmp_path, content, catalogue)) == "unknown_format"


def test_no_reference_is_followed(write, tmp_path):
    secret = tmp_path / "secret.csv"
    secret.write_text("name,lat,lon\nsecret,1,2\n")
    source = f"<OGRVRTLayer name='secret'><SrcDataSource>{secret}</SrcDataSource></OGRVRTLayer>"
    vrt = f"<OGRVRTDataSource>{source}</OGRVRTDataSource>".encode()
    assert fault_of(vrt) == fault_of(archive({"a.gpkg": vrt})) == "unknown_format"
    assert fault_of(archive(write("a.shp") | {"a.shp": vrt})) == "bad_layer"
    entity = f'<!DOCTYPE kml [<!ENTITY e SYSTEM "{secret.as_uri()}">]>'
    assert fault_of(entity + kml(mark(name="&e;"))) == "bad_kml"
    link = f"<NetworkLink><Link><href>{secret.as_uri()}</href></Link></NetworkLink>"
    assert fault_of(kml(link)) == "only_links"
    table = open_table(io.BytesIO(kml(link, mark()).encode()), ImportOptions())
    assert ([item.code for item in table.notices], len(table.sample)) == (["links_left"], 1)
    for name in ("../a.csv", "/a.csv", "C:\\a.csv", "b\\..\\..\\a.csv"):
        assert fault_of(archive({name: b"address\nA 1"})) == "unsafe_archive"
    linked, content = zipfile.ZipInfo("a.csv"), io.BytesIO()
    linked.external_attr = stat.S_IFLNK << 16
    with zipfile.ZipFile(content, "w") as packed:
        packed.writestr(linked, str(secret))
    assert fault_of(content.getvalue()) == "unsafe_archive"


def test_limits_and_broken_packing(write, monkeypatch):
    parts, bomb = write("a.shp"), b"address\n" + bytes(17 * limits.MIB)
    assert fault_of(gzip.compress(bomb)) == fault_of(archive({"a.csv": bomb})) == "archive_bomb"
    assert fault_of(gzip.compress(gzip.compress(b"address\nA 1"))) == "unknown_format"
    assert fault_of(gzip.compress(b"address\nA 1")[:-6]) == "bad_archive"
    assert fault_of(parts["a.shp"]) == "shapefile_parts"
    assert fault_of(archive(without(parts, ".dbf"))) == "shapefile_parts"
    assert fault_of(archive(parts | {"a.shp": parts["a.shp"][:-9]})) == "bad_layer"
    assert fault_of(kml("<Folder>" * 40)) == "too_deep"
    package = write("b.gpkg")["b.gpkg"]
    monkeypatch.setattr(limits, "MAX_FEATURE_BYTES", 50)
    for content in (archive(parts), package, kml(mark(name="x" * 600_000))):
        assert fault_of(content) == "feature_too_large"


def test_nothing_unpacked_is_left(town, write, tmp_path, monkeypatch):
    parts, folder = write("a.shp"), tmp_path / "temporary"
    folder.mkdir()
    monkeypatch.setattr(tempfile, "tempdir", str(folder))
    run(town, archive(parts))
    assert fault_of(archive(without(parts, ".dbf"))) == "shapefile_parts"
    assert not list(folder.iterdir())


def test_kml_as_programs_write_it(town):
    table = "<table><tr><td>Floors</td>\n<td>4</td></tr><tr><td>Use</td><td>&lt;Null&gt;</td></tr>"
    outline = (
        f"<Polygon><innerBoundaryIs>{ring(0.0001, 0.0001)}</innerBoundaryIs>"
        f"<outerBoundaryIs>{ring(0.0004)}</outerBoundaryIs></Polygon>"
    )
    label = "<Point><coordinates>39,37</coordinates></Point>"
    described = f"<description><![CDATA[{table}]]></description>"
    content = '<?xml version="1.0" encoding="Shift_JIS"?>' + kml(
        "<Folder><name>北</name>",
        mark(f"{described}<MultiGeometry>{label}{outline}</MultiGeometry>", "市役所"),
        "</Folder><Folder><name>南</name>",
        mark("<Point><coordinates>39,5,37,5</coordinates></Point>", "A"),
        mark("<address>本町1-2</address>", "B"),
        "</Folder>",
    )
    report = run(town, content.encode("cp932"))
    assert codes(report["rejected"]) == [(2, "bad_geometry")]
    assert "北, 南" in report["notices"][0]
    assert stored("name", "storey_count", "address") == [("市役所", 4, ""), ("B", None, "本町1-2")]
    assert len(stored("footprint")[0]["coordinates"]) == 2
    assert [row.cells["name"] for row in rows_of(content.encode("cp932"), layer="南")] == ["A", "B"]


def test_esri_json_with_gaps_and_further_pages(town):
    shapes = ({"rings": [ESRI_RING[:-1]]}, {"x": "NaN"}, None, {"rings": [["x"]]})
    shapes += ({"x": str(EAST_M), "y": str(NORTH_M)},)
    report = run(town, esri(*shapes, exceededTransferLimit=True))
    assert codes(report["rejected"]) == [(2, "no_place"), (3, "no_place"), (4, "bad_geometry")]
    assert "more features" in report["notices"][0]
    assert stored("latitude", "longitude") == [HERE] * 2


@pytest.mark.filterwarnings("ignore::RuntimeWarning")
def test_damaged_files_give_rows_or_a_refusal(write):
    chance, read = random.Random(16), 0
    parts = write("a.shp", [OUTLINE] * 3)
    others = write("b.gpkg", layer_options={"SPATIAL_INDEX": "NO"})["b.gpkg"], kml(mark()).encode()

    def damaged(content):
        filled = [at for at, byte in enumerate(content) if byte or len(content) < 2000]
        at = chance.choice(filled)
        return content[:at] + chance.randbytes(2) + content[at + 2 :]

    for _ in range(40):
        name = chance.choice(list(parts))
        packed = archive(parts | {name: damaged(parts[name])})
        for content in (packed, *map(damaged, (archive(parts), *others))):
            try:
                read += bool(rows_of(content))
            except FileFault as fault:
                assert fault.message
    assert 20 < read < 160


@pytest.mark.filterwarnings("ignore::UserWarning")
@pytest.mark.parametrize("name", ["a.shp", "a.gpkg"])
def test_heights_are_dropped(write, name):
    parts = write(name, [shapely.force_3d(OUTLINE, 12)], geometry_type="Polygon Z")
    (row,) = rows_of(archive(parts))
    assert row.geometry.equals(OUTLINE)
    assert not row.geometry.has_z
