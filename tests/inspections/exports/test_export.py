import codecs
import csv
import io
import json

import openpyxl
import pytest

from inspections.exports import rows, workbook
from inspections.models.buildings import Building
from tests.inspections.imports.files import run, stored
from tests.support.documents import HAZARDS

HOSTILE = ["=1+1", "+90 555", "-x", "@SUM(A1)", " =2", "'=3"]


def download(town, format, query=""):
    response = town.client("viewer").get(f"{town.url}export/{format}/{query}")
    assert response.streaming
    assert f".{format}" in response["Content-Disposition"]
    return b"".join(response.streaming_content)


def csv_rows(content, delimiter=","):
    assert content.startswith(codecs.BOM_UTF8)
    return list(csv.DictReader(io.StringIO(content.decode("utf-8-sig")), delimiter=delimiter))


def add(town, **details):
    return Building.objects.create(campaign=town.campaign, **details)


def test_csv_keeps_text_as_text_and_numbers_as_numbers(town):
    for name in HOSTILE:
        add(town, name=name, latitude=-33.45, longitude=-70.66, attributes={"=key": "Şişli"})
    found = csv_rows(download(town, "csv"))
    assert [row["name"] for row in found] == ["'" + name for name in HOSTILE]
    assert (found[0]["latitude"], found[0]["'=key"]) == ("-33.45", "Şişli")


def test_csv_with_decimal_commas_has_semicolons(town):
    add(town, name="No. 1.5", latitude=-33.45, longitude=-70.66)
    (row,) = csv_rows(download(town, "csv", "?decimal=comma"), ";")
    assert (row["name"], row["longitude"]) == ("No. 1.5", "-70,66")


def test_the_lists_filters_apply(town):
    town.inspect("green")
    red = town.inspect("red")
    (row,) = csv_rows(download(town, "csv", "?tag=red"))
    assert (row["quaketag_id"], row["tag"]) == (str(red.uuid), "red")
    assert csv_rows(download(town, "csv", "?q=nowhere")) == []


def test_an_attribute_cannot_pass_for_the_tag(town):
    add(town, attributes={"tag": "green"})
    (row,) = csv_rows(download(town, "csv"))
    assert (row["tag"], row["attribute:tag"]) == ("", "green")


def test_attributes_beyond_the_columns_are_kept_together(town, monkeypatch):
    monkeypatch.setattr(rows, "MAX_ATTRIBUTE_COLUMNS", 2)
    add(town, attributes={"a": 1, "b": 2, "c": 3, "d": 4})
    (row,) = csv_rows(download(town, "csv"))
    assert json.loads(row["more_attributes"]) == {"c": 3, "d": 4}


def test_xlsx_holds_no_formula(town):
    add(town, name="=1+1", address="a\x0b<b>", external_id="007", latitude=-1.5, longitude=2)
    cells = openpyxl.load_workbook(io.BytesIO(download(town, "xlsx"))).active[2][1:5]
    assert [(cell.value, cell.data_type) for cell in cells] == [
        ("007", "s"),
        ("=1+1", "s"),
        ("a <b>", "s"),
        (-1.5, "n"),
    ]


@pytest.mark.parametrize(("count", "heights"), [(0, [1]), (2, [3]), (5, [3, 3, 2])])
def test_xlsx_goes_on_to_another_sheet_at_excels_limit(town, monkeypatch, count, heights):
    monkeypatch.setattr(workbook, "EXCEL_ROWS", 3)
    for number in range(count):
        add(town, name=f"n{number}")
    book = openpyxl.load_workbook(io.BytesIO(download(town, "xlsx")))
    assert [sheet.max_row for sheet in book] == heights
    names = [row[2] for sheet in book for row in list(sheet.values)[1:]]
    assert names == [f"n{number}" for number in range(count)]


def test_geojson_has_longitude_first_and_footprints_on_request(town, monkeypatch):
    monkeypatch.setattr(rows, "BATCH_SIZE", 1)
    outline = {"type": "Polygon", "coordinates": [[[2, 1], [3, 1], [3, 2], [2, 1]]]}
    add(town, latitude=1.2, longitude=2.7, footprint=outline)
    add(town, address="Nowhere 1")
    first, second = json.loads(download(town, "geojson"))["features"]
    assert first["geometry"] == {"type": "Point", "coordinates": [2.7, 1.2]}
    assert (second["geometry"], second["properties"]["tag"]) == (None, None)
    outlines = json.loads(download(town, "geojson", "?geometry=footprints"))
    assert outlines["features"][0]["geometry"] == outline


def test_the_api_exports_and_refuses_in_json(town):
    add(town, name="One")
    api = town.api("viewer")
    response = api.get(f"{town.api_url}export/csv/", HTTP_ACCEPT="text/csv")
    assert csv_rows(b"".join(response.streaming_content))[0]["name"] == "One"
    assert api.get(f"{town.api_url}export/pdf/").status_code == 404
    for query in ("tag=blue", "decimal=dot"):
        assert api.get(f"{town.api_url}export/csv/?{query}").json()["error"]["code"] == "invalid"


def test_queries_do_not_grow_with_the_rows(town, django_assert_max_num_queries):
    for number in range(30):
        add(town, name=str(number))
    client = town.client()
    response = client.get(f"{town.url}export/csv/")
    with django_assert_max_num_queries(2):
        assert len(csv_rows(b"".join(response.streaming_content))) == 30


def test_the_answers_behind_the_tag_are_exported_and_never_imported(town):
    hazards = HAZARDS["green"] | {"out_of_plane": "severe", "racking": None}
    town.inspect(survey={"structure": "masonry", "damage_grade": 4.0, "hazards": hazards})
    town.inspect(survey={"structure": None, "damage_grade": 0})
    add(town, address="Mill 1", attributes={"structure": "adobe"})
    names = ("structure", "damage_grade", "collapse", "out_of_plane", "racking")
    content = download(town, "csv")
    assert [[row[f"survey_{name}"] for name in names] for row in csv_rows(content)] == [
        ["masonry", "4", "none", "severe", ""],
        ["rc", "0", "none", "", ""],
        ["", "", "", "", ""],
    ]
    assert csv_rows(content)[2]["structure"] == "adobe"
    first = json.loads(download(town, "geojson"))["features"][0]["properties"]
    assert [first[f"survey_{name}"] for name in names] == ["masonry", 4, "none", "severe", None]
    run(town, content)
    assert stored("attributes") == [{}, {}, {"structure": "adobe"}]
