import csv
import io
from pathlib import Path
from uuid import uuid4
from zipfile import ZipFile

import openpyxl
import pytest

from inspections.core.documents import PhotoNote
from inspections.core.services.retiring import retire_buildings
from inspections.core.services.withdrawal import withdraw
from inspections.exports import inspection_tables
from inspections.models.inspections import Inspection
from inspections.photos.services import announce_photos, store_photo
from inspections.review.services import merge
from tests.support.documents import inspection
from tests.support.photos import picture
from tests.support.town import Town, run_jobs

COLUMNS = [
    {"kind": "column", "label": "=C1", "count": 3, "failure_mode": "shear", "damage": "I"},
    {"kind": "column", "failure_mode": "shear", "damage": "I", "cracks": {"shear_mm": 5}},
]


@pytest.fixture(autouse=True)
def small_batches(monkeypatch):
    monkeypatch.setattr(inspection_tables, "BATCH_SIZE", 2)
    monkeypatch.setattr(inspection_tables, "MEMBERS_A_PIECE", 1)


def download(town, format, query=""):
    return town.api("viewer").get(f"{town.api_url}inspections/export/{format}/?{query}").getvalue()


def read(content):
    return list(csv.DictReader(io.StringIO(content.decode("utf-8-sig"))))


def cells(town, table, *columns, query=""):
    rows = read(download(town, "csv", f"table={table}&{query}"))
    return [tuple(row[column] for column in columns) for row in rows]


def take_back(town, document, role="reviewer", **move):
    sent = Inspection.objects.get(uuid=document["id"])
    withdraw(inspection=sent, actor=town.user(role), reason="Wrong door", **move)
    run_jobs()


def test_scores_and_reasons_are_those_of_the_api(town):
    sent = inspection("green", survey={"storeys": [{"level": 1, "members": COLUMNS}]}, notes="=1")
    town.send(sent)
    town.send(inspection("red"), scored=False)
    Town("other").send(inspection("red"), scored=False)
    result = town.api().get(f"{town.api_url}inspections/{sent['id']}/").json()["result"]
    scored, pending = read(download(town, "csv"))
    assert (scored["inspection_id"], scored["tag"]) == (sent["id"], result["tag"])
    assert float(scored["r_index"]) == result["r_index"]["value"]
    assert scored["reasons"].splitlines() == [each["message"] for each in result["reasons"]] != []
    assert (scored["notes"], scored["survey_structure"]) == ("'=1", "rc")
    assert (pending["status"], pending["tag"], pending["r_index"]) == ("pending", "", "")
    assert cells(town, "members", "storey", "row", "label", "count", "damage", "damage_scored") == [
        ("1", "1", "'=C1", "3", "I", "I"),
        ("1", "2", "", "1", "I", result["members"][0]["damage"]),
    ]
    assert result["members"][0]["damage"] != "I"


def test_a_later_visit_supersedes_only_until_it_is_withdrawn(town):
    first = inspection("green", survey={"storeys": [{"level": 1, "members": COLUMNS[:1]}]})
    second = inspection("red", building=first["building"], supersedes=first["id"])
    second["inspected_at"] = "2026-06-01T09:00:00Z"
    town.send(first, inspection("green"), second)
    marks = ("withdrawn", "superseded", "superseded_by", "withdrawal_awaits_review")
    assert cells(town, "inspections", *marks)[0] == ("false", "true", second["id"], "false")
    assert cells(town, "members", "superseded") == [("true",)]
    take_back(town, second, "inspector")
    assert cells(town, "inspections", *marks)[::2] == [
        ("false", "false", "", "false"),
        ("true", "false", "", "true"),
    ]
    take_back(town, second)
    told = ("withdrawn_by", "withdrawal_reason", "withdrawal_awaits_review")
    assert cells(town, "inspections", *told)[2] == ("town-inspector", "Wrong door", "false")


def test_decisions_say_which_is_in_force_and_which_was_taken_back(town, rule):
    building = town.inspect("red")
    for tag in ("yellow", "red", "yellow"):
        rule(building, tag=tag)
    last = building.decisions.latest("pk").uuid
    url = f"{town.api_url}buildings/{building.uuid}/decisions/{last}/undo/"
    town.api("reviewer").post(url, {"reason": "Slip"})
    assert cells(town, "decisions", "tag", "in_force", "withdrawn", "withdrawal_reason") == [
        ("yellow", "false", "false", ""),
        ("red", "true", "false", ""),
        ("yellow", "false", "true", "Slip"),
    ]


def test_a_filter_follows_a_merge_and_no_filter_keeps_the_retired(town):
    red, duplicate, retired = (town.inspect(tag) for tag in ("red", "green", "green"))
    merge(survivor=red, duplicate=duplicate, reviewer=town.user("reviewer"), reason="The same")
    retire_buildings([retired], None)
    assert cells(town, "inspections", "quaketag_id", "tag", "building_tag", query="tag=red") == [
        (str(red.uuid), "red", "red"),
        (str(red.uuid), "green", "red"),
    ]
    assert cells(town, "inspections", "building_retired") == [("false",), ("false",), ("true",)]


def test_photos_come_once_follow_a_move_and_are_accounted_for(town, settings):
    town.send(sent := inspection("red"))
    original, right = Inspection.objects.get(), town.inspect("green", building={"name": "Right"})
    announce_photos(
        inspection=original, photos=[PhotoNote(id=str(uuid4()), member="") for _ in range(3)]
    )
    kept, lost, _owed = original.photos.order_by("pk")
    for photo in (kept, lost):
        store_photo(photo=photo, content=picture(), actor=original.inspector)
        photo.refresh_from_db()
    Path(settings.MEDIA_ROOT, lost.file_name).unlink()
    take_back(town, sent, move_to=right)
    tables = ["inspections.csv", "members.csv", "decisions.csv"]
    assert ZipFile(io.BytesIO(download(town, "zip"))).namelist() == tables
    for query, copies in (("photos=yes", 2), ("photos=yes&q=Right", 1)):
        archive = ZipFile(io.BytesIO(download(town, "zip", query)))
        name = f"photos/{kept.uuid}.jpg"
        assert archive.namelist() == [*tables, "photos.csv", name]
        assert archive.read(name) == Path(settings.MEDIA_ROOT, kept.file_name).read_bytes()
        listed = [(row["status"], row["file"]) for row in read(archive.read("photos.csv"))]
        assert listed == [("stored", name), ("missing", ""), ("owed", "")] * copies
    copy = str(original.copies.get().uuid)
    moves = cells(town, "inspections", "moved_from", "moved_to")
    assert moves == [("", copy), ("", ""), (sent["id"], "")]


def test_the_page_offers_a_workbook_with_a_sheet_a_table(town):
    town.inspect("green", survey={"storeys": [{"level": 1, "members": COLUMNS}]})
    client, url = town.client("viewer"), f"{town.url}inspections/export/xlsx/"
    assert url in client.get(f"{town.url}buildings/").text
    book = openpyxl.load_workbook(io.BytesIO(client.get(url).getvalue()))
    assert {each.title: each.max_row for each in book} == {
        "inspections": 2,
        "members": 3,
        "decisions": 1,
    }


@pytest.mark.parametrize(
    ("path", "status"),
    [("kml/", 404), ("csv/?table=walls", 400), ("xlsx/?photos=yes", 400), ("zip/?tag=blue", 400)],
)
def test_what_cannot_be_given_is_refused(town, path, status):
    assert town.api().get(f"{town.api_url}inspections/export/{path}").status_code == status
