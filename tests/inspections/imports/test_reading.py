import io
import random
import zipfile

import pytest
from django.core.management import CommandError

from inspections.imports.readers import limits
from tests.inspections.imports.files import (
    codes,
    collection,
    feature,
    refusal,
    run,
    square,
    stored,
    workbook,
)

CLEAN = "id,name,lat,lon,floors\n7,Işık Apartmanı,41.25,28.5,4\n8,Şişli Okulu,41.26,28.51,2\n"
WANTED = [("7", "Işık Apartmanı", 41.25, 28.5, 4), ("8", "Şişli Okulu", 41.26, 28.51, 2)]
CONTINENTAL = CLEAN.replace(",", ";").replace(".", ",")
ROWS = [["id", "name", "lat", "lon", "floors"], *WANTED]
SAVED = {
    "mark": CLEAN.encode("utf-8-sig"),
    "utf-16 and tabs": CLEAN.replace(",", "\t").encode("utf-16"),
    "utf-16 with no mark": CLEAN.encode("utf-16-be"),
    "code page": CONTINENTAL.encode("cp1254"),
    "sep": "sep=;\r\n" + CONTINENTAL,
    "titles": "Register of buildings, 2026\n\nName:;Town hall\n" + CONTINENTAL,
    "padded title": "Buildings,,,,\n,,,,\n" + CLEAN + ",,,,\n\n",
    "carriage returns": CLEAN.replace("\n", "\r"),
    "fence": f"```csv\n{CLEAN}```\n",
    "spaces": CLEAN.replace(",", " , "),
    "repeated header": CLEAN.replace("\n8", "\nid,name,lat,lon,floors\n8"),
    "workbook": workbook(notes=[["Read me"]], data=[["Title"], [], *ROWS]),
    "geojson": collection(
        *(
            feature("Point", [lon, lat, 9], id=id, tags={"name": name, "building:levels": floors})
            for id, name, lat, lon, floors in WANTED
        )
    ),
}


@pytest.mark.parametrize("way", SAVED)
def test_a_file_as_people_save_it_imports_as_a_clean_one(town, way):
    report = run(town, SAVED[way])
    assert (report["rows"], report["rejected"], report["warnings"]) == (2, [], [])
    assert stored("external_id", "name", "latitude", "longitude", "storey_count") == WANTED


@pytest.mark.parametrize(
    ("encoding", "header", "address"),
    [
        ("cp1254", "İlçe;Açık Adres;Enlem;Boylam;Kat Sayısı", "Bağdat Caddesi 5"),
        ("cp932", "地区名;所在地;緯度;経度;地上階数", "熊本市中央区手取本町1-1"),
        ("euc_jp", "地区名;住所;緯度（度）;経度（度）;階数", "仙台市青葉区国分町3丁目"),
        ("cp1252", "Comune;Indirizzo;Latitudine;Longitudine;N. piani", "Via Niccolò Persichetti"),
        ("cp1252", "Barrio;Dirección;Latitud;Longitud;Número de pisos", "Calle Peñón 3"),
        ("cp1252", "Bairro;Endereço;Latitude;Longitude;Pavimentos", "Praça São João"),
        ("cp1252", "Quartier;Adresse;Y;X;Nombre d'étages", "3 rue de l'Église"),
        ("cp1252", "Bezirk;Straße;Breitengrad;Längengrad;Anzahl Geschosse", "Müllerstraße"),
        ("cp1253", "Δήμος;Διεύθυνση;Γεωγραφικό πλάτος;Γεωγραφικό μήκος;Όροφοι", "Οδός Ερμού 5"),
        ("gb18030", "区县;地址;纬度;经度;层数", "成都市人民南路5号"),
        ("cp950", "行政區;地址;緯度;經度;樓層數", "花蓮市中山路5號"),
        ("cp1251", "Район;Адрес;Широта;Долгота;Этажность", "улица Абая 5"),
        ("cp1250", "district;address;lat;lon;floors", "Łódź Świętokrzyska"),
        ("utf-8", "Kecamatan;Alamat;Lintang;Bujur;Jumlah Lantai", "Jl. Merdeka 5"),
        ("utf-8", "वडा नं;ठेगाना;अक्षांश;देशान्तर;तल्ला संख्या", "ठमेल"),
    ],
)
def test_other_languages(town, encoding, header, address):
    report = run(town, f"{header}\nA;{address};40,5;20,25;3\n".encode(encoding))
    found = stored("district__name", "address", "latitude", "longitude", "storey_count")
    assert found == [("A", address, 40.5, 20.25, 3)]
    assert bool(report["notices"]) == (encoding != "utf-8")


def test_an_ambiguous_code_page_is_asked_about(town):
    content = "id,address\n1,Škola 5\n2,Ýr\n".encode("cp1252").replace(b"\xddr", b"Ta\xfe\xe8\xf1")
    assert "--encoding" in refusal(town, content)
    run(town, content, "--encoding", "cp1254")
    assert stored("address") == ["Škola 5", "Taşèñ"]
    assert "Line 2" in refusal(town, content, "--encoding", "utf-8")
    assert "no text encoding" in refusal(town, content, "--encoding", "zlib")


@pytest.mark.parametrize(
    ("header", "cells"),
    [
        ("Konum", '"-33.5, -70.25"'),
        ("Konum", '"-33,5; -70,25"'),
        ("lon/lat", "-70.25 -33.5"),
        ("anything", "SRID=4326;POINT (-70.25 -33.5)"),
        ("gps", "-33.5 -70.25 512.0 4.5"),
        ("coordinates", "70°15'W 33°30'S"),
        ("lat,lon", '"33°30\'00""S",W 70 15 0'),
        ("X (Enlem),Y (Boylam)", "(33.5),70.25-"),
        ("pin_lon,pin_lat", "-70.25000,-33.50000"),
        ("pin position", '"-33.50000,-70.25000"'),
        ("lat,lon", "−33.5,－７０．２５"),
        ("lat,lon", "南緯33度30分0秒,西経70度15分"),
    ],
)
def test_ways_to_write_a_position(town, header, cells):
    run(town, f"name,{header}\nA,{cells}\n")
    assert stored("latitude", "longitude") == [(-33.5, -70.25)]


def test_street_and_number_are_joined_and_the_rest_is_kept(town):
    run(town, "No;Sokak;No;Kullanım;Hasar\n1;Lale Sk.;12/A;İlkokul;None\n")
    assert stored("external_id", "address", "use", "attributes") == [
        ("1", "Lale Sk. 12/A", "school", {"Kullanım": "İlkokul", "Hasar": "None"})
    ]


def test_a_single_column_of_addresses_keeps_its_commas(town):
    run(town, 'Address\n1 Mill Lane, Upton\n"2 Mill Lane, Upton"\n')
    assert stored("address") == ["1 Mill Lane, Upton", "2 Mill Lane, Upton"]


def test_a_wrong_guess_can_be_corrected(town):
    content = "name,p,q,r\nA,Lot 4,1.5,2.5\n"
    assert "--column" in refusal(town, content)
    run(town, content, "--column=latitude=R", "--column=longitude=q", "--column=name=")
    assert stored("name", "latitude", "attributes") == [("", 2.5, {"name": "A", "p": "Lot 4"})]
    assert "no column “z”" in refusal(town, content, "--column=address=z")


def test_rows_are_numbered_as_a_spreadsheet_shows_them(town):
    content = 'sep=,\nTitle\nname,address\n"two\nlines",Here 1\n\nlost,\nshifted,Here, 2\n'
    assert codes(run(town, content)["rejected"]) == [(5, "no_place"), (6, "too_many_cells")]


def test_a_bad_optional_value_does_not_lose_the_building(town):
    content = "address,storeys,occupants\nA 1,3-4,1.200\nA 2,3.0,1 200\nA 3,5階,n/a\n"
    report = run(town, content)
    assert codes(report["warnings"]) == [(2, "bad_count"), (2, "ambiguous_count")]
    assert stored("storey_count", "occupants") == [(None, None), (3, 1200), (5, None)]
    assert stored("attributes")[0] == {"storeys": "3-4", "occupants": "1.200"}
    run(town, content, "--decimal", "comma")
    assert stored("occupants") == [1200, 1200, None]


def test_a_footprints_position_lies_inside_it(town):
    corners = [(0, 0), (9, 0), (9, 1), (1, 1), (1, 9), (0, 9), (0, 0)]
    ell = feature("Polygon", [[[20 + x / 1e4, 40 + y / 1e4] for x, y in corners]])
    road = feature("LineString", [[20, 40], [20.1, 40]], address="Mill Lane")
    report = run(town, collection(ell, road, square(20, 40, 0.5), 7, feature("Polygon", [[1]])))
    assert codes(report["rejected"]) == [
        (2, "not_a_building"),
        (3, "too_wide"),
        (4, "not_a_feature"),
        (5, "bad_geometry"),
    ]
    ((latitude, longitude, footprint),) = stored("latitude", "longitude", "footprint")
    assert min(latitude - 40, longitude - 20) < 1e-4
    assert footprint["type"] == "Polygon"


def test_a_total_is_not_a_building(town):
    assert codes(run(town, CLEAN + "Total,,82.51,57.01,6\n")["rejected"]) == [(4, "total_row")]


def test_pythons_nan_in_geojson_is_a_blank(town):
    run(town, collection(feature("Point", [20, 40], name='"NaN\\', floors=float("nan"))))
    assert stored("name", "storey_count") == [('"NaN\\', None)]


def test_a_hospital_is_found_in_any_column_of_uses(town):
    points = [feature("Point", [20, 40], building="house") for _ in range(2)]
    run(town, collection(*points, feature("Point", [20, 40], building="yes", amenity="clinic")))
    assert stored("use") == ["residential", "residential", "hospital"]


def repacked(change):
    content = io.BytesIO()
    with (
        zipfile.ZipFile(io.BytesIO(workbook(data=ROWS))) as source,
        zipfile.ZipFile(content, "w", zipfile.ZIP_DEFLATED) as archive,
    ):
        for name in source.namelist():
            part = source.read(name)
            archive.writestr(name, change(part) if "sheet1" in name else part)
    return content.getvalue()


REFUSED = {
    "no rows": lambda: "id,lat,lon\n",
    "not a CSV": lambda: bytes(range(256)) * 9,
    "old XLS": lambda: b"\xd0\xcf\x11\xe0" + bytes(600),
    "row 2 is not closed": lambda: 'name,address\n"A,Here 1\nB,Here 2\n',
    "row 3 is not closed": lambda: 'name,lat,lon\nZ,1,2\n"A,1.5001,2.5001\n"B,1.6001,2.6001\n',
    "more than 250 columns": lambda: "address" + ",x" * 300 + "\nHere\n",
    "more than 131072 characters": lambda: "address\n" + "x" * 200_000,
    "32 levels": lambda: '{"features":[{"a":"\\"]]","b":' + "[" * 100_000,
    "not valid JSON": lambda: collection(square(1, 1, 0.0001))[:-9],
    "no GeoJSON features": lambda: '{"a": 1}',
    "unpacks to more": lambda: repacked(lambda part: part + b" " * 20_000_000),
    "XML entities": lambda: repacked(lambda part: b'<!DOCTYPE a [<!ENTITY b "c">]>' + part),
    "1048576 rows": lambda: repacked(lambda part: part.replace(b'r="3"', b'r="999999999"')),
}


@pytest.mark.parametrize("cause", REFUSED)
def test_a_refusal_names_its_cause(town, cause):
    assert cause in refusal(town, REFUSED[cause]())


@pytest.mark.parametrize(
    ("limit", "content", "cause"),
    [
        ("MAX_ROWS", CLEAN + CLEAN, "rows"),
        ("MAX_FILE_BYTES", CLEAN, "MiB"),
        ("MAX_FEATURE_BYTES", SAVED["geojson"], "Feature 1"),
    ],
)
def test_limits(town, monkeypatch, limit, content, cause):
    monkeypatch.setattr(limits, limit, 3)
    assert cause in refusal(town, content)


def test_one_huge_row_is_refused_however_poorly_it_packs(town, monkeypatch):
    monkeypatch.setattr(limits, "MAX_ZIP_RATIO", 10_000)
    content = repacked(lambda part: part.replace(b"</row>", b"<c/>" * 5_000_000 + b"</row>", 1))
    assert "unpacks to more" in refusal(town, content)


def test_damaged_files_give_a_result_or_a_refusal(town):
    chance = random.Random(6)
    outlines = collection(square(20, 40, 0.0001, name="A"), feature("Point", [20, 40], id=1))
    wkt = 'id;wkt;occupants\n1;"POLYGON((1 1,1.001 1,1 1.001,1 1))";3\n2;1°2\'3"N 4°5\'E;4\n'
    seeds = [s.encode() if isinstance(s, str) else s for s in (*SAVED.values(), outlines, wkt)]
    pieces = [b'"', b"\0", b"\n", b"[", b"]", b"1e999", b"9" * 400, b"\xff", b"null", b"\\ud800"]
    imported = 0
    for _ in range(250):
        content = bytearray(chance.choice(seeds))
        for _ in range(chance.randint(1, 3)):
            at = chance.randrange(len(content))
            content[at : at + chance.randint(0, 4)] = chance.choice(pieces)
        try:
            report = run(
                town, bytes(content), "--kind", chance.choice(["buildings"] * 5 + ["districts"])
            )
        except CommandError as error:
            assert error.returncode == 2
        else:
            assert report["imported"] + len(report["rejected"]) == report["rows"]
            imported += 1
    assert imported > 50
