import json
from datetime import datetime

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.core.management import CommandError

from tests.inspections.imports import files
from tests.support.town import run_jobs

HAZARDS = ("Collapse", "Leaning", "Falling", "Ground", "Neighbour")
HEAD = (
    "_id;start;site/Street address;_site/door_latitude;_site/door_longitude;"
    "Walls;Columns;Gas;Posting;" + ";".join(f"damage/{name}" for name in HAZARDS)
)
LEVELS = {"Minor/None": "none", "Mod.": "moderate", "SEVERE": "severe"}
MAPPING = {
    **{f"damage/{name}": {"question": name.lower(), "values": LEVELS} for name in HAZARDS},
    **{name: {"question": "structural", "values": LEVELS} for name in ("Walls", "Columns")},
    "Gas": {"question": "other", "values": {"no": "none", "Not checked": ""}},
    "Posting": {"question": "posted_tag", "values": {"Unsafe": "red", "Inspected": "green"}},
}


def export(*rows):
    """Each row is the answers for walls, columns, gas and the placard. The rest is sound."""
    lines = [
        f"{n};2026-03-01T09:00:00.000+03:00;{n} Alder St;37.50{n};36.90{n};{row}"
        + ";Minor/None" * 5
        for n, row in enumerate(rows, start=1)
    ]
    return "\n".join([HEAD, *lines])


@pytest.fixture
def run(town, tmp_path):
    def run(content, *options, mapping=MAPPING):
        (tmp_path / "mapping.json").write_text(json.dumps(mapping))
        given = (
            "--mapping",
            tmp_path / "mapping.json",
            "--user",
            town.user("coordinator").username,
        )
        report = files.run(town, content, "--kind=inspections", *map(str, given), *options)
        run_jobs()
        return report

    return run


@pytest.mark.parametrize(
    ("row", "tag", "warned"),
    [
        ("Minor/None;minor/none;no;Inspected", "green", False),
        ("Minor/None;Minor/None;Not checked;", "green", False),
        ("Mod.;Severe;no;", "red", False),
        ("Minor/None;Minor/None;no;Unsafe", "red", False),
        ("Minor/None;Minor/None;leak;Unsafe", "red", True),
        ("Minor/None;;no;Inspected", "", False),
        ("Minor/None;Buckled;no;Inspected", "", True),
        ("Mod.;Buckled;no;", "yellow", True),
    ],
)
def test_the_tag_of_a_mapped_row(run, row, tag, warned):
    report = run(export(row))
    assert files.live("address", "latitude", "external_id", "tag") == [
        ("1 Alder St", 37.501, "", tag)
    ]
    assert [each["code"] for each in report["warnings"]] == ["unmapped"] * warned


@pytest.mark.parametrize("rest", ["leak;Inspected", "no;Restricted use"])
def test_a_value_that_is_not_mapped_never_leaves_a_green(run, rest):
    [rejected] = run(export(f"Minor/None;Minor/None;{rest}"))["rejected"]
    assert (rejected["row"], rejected["code"], files.live("tag")) == (2, "unmapped_green", [])


def test_a_later_export_adds_its_new_rows_and_is_undone_alone(town, run):
    sound = "Minor/None;Minor/None;no;"
    run(export(sound))
    later = run(export(sound, sound))
    assert (later["added"], files.live("tag")) == (1, ["green", "green"])
    files.undo(town, later)
    assert files.live("address", "tag") == [("1 Alder St", "green")]


def test_a_submissions_number_picks_no_building_unless_chosen(town, run):
    files.run(town, "id,address\n1,90 Quince Rd\n")
    content = "id,date,posted_tag\n1,2026-03-01,red\n"
    with pytest.raises(CommandError, match="address"):
        run(content, mapping={})
    run(content, "--column", "external_id=id", mapping={})
    assert files.live("tag") == ["red"]


@pytest.mark.parametrize(
    ("change", "words"),
    [
        ({"start": {}}, "date of inspection"),
        ({"Gone": {"question": "ground"}}, "no column “Gone”"),
        ({"Gas": {"question": "smell"}}, "Gas.question"),
        ({"Gas": {"question": "other", "values": {"no": "fine"}}}, "none, moderate, severe"),
        ({"Gas": {"question": "access"}, "Walls": {"question": "access"}}, "Only one column"),
    ],
)
def test_a_wrong_mapping_is_refused_by_name(run, change, words):
    with pytest.raises(CommandError, match=words):
        run(export("Mod.;Mod.;no;"), mapping=MAPPING | change)


SOUND = dict.fromkeys(("collapse", "leaning", "structural", "falling", "ground"), "none")
SOUND |= {"neighbour": "none", "date": "2026-03-01", "address": "1 Alder St"}


def table(*rows):
    """Each row is what differs from a sound building. None leaves a column out."""
    rows = [{k: v for k, v in (SOUND | row).items() if v is not None} for row in rows]
    return "\n".join(",".join(map(str, line)) for line in [rows[0], *(r.values() for r in rows)])


@pytest.mark.parametrize(
    ("content", "mapping"),
    [
        (table({"inside/structural": "severe"}), {}),
        (table({"again": "severe"}).replace("again", "structural"), {}),
        (table({"collapse": "severe", "Roof": "none"}), {"Roof": {"question": "collapse"}}),
    ],
)
def test_no_column_of_damage_gives_way_to_another(run, content, mapping):
    run(content, mapping=mapping)
    assert files.live("tag") == ["red"]


@pytest.mark.parametrize(
    ("name", "word"), [("ReviewState", "rejected"), ("_validation_status", "Not Approved")]
)
def test_a_submission_that_was_turned_down_gives_no_green(run, name, word):
    red = {name: word, "address": "2 Alder St", "collapse": "severe"}
    report = run(table({name: word}, red), mapping={})
    assert files.codes(report["rejected"]) == [(2, "refused_there_green")]
    assert files.codes(report["warnings"]) == [(3, "refused_there")]
    assert files.live("address", "tag") == [("2 Alder St", "red")]


def test_times_that_are_in_utc_and_a_field_that_is_null_throughout(town, run):
    town.campaign.time_zone = "America/Los_Angeles"
    town.campaign.save()
    attributes = SOUND | {"date": 1772355600000, "gas": None}
    features = [{"attributes": attributes, "geometry": {"x": -122.4, "y": 37.7}}]
    run(json.dumps({"features": features}), mapping={"gas": {"question": "other"}})
    run(table({"date": None, "_submission_time": "2026-03-01T09:00:00"}), mapping={})
    run(
        table({"date": None, "CreationDate": "3/1/2026 9:00:00 AM", "notes": "x"}),
        "--dates=month_first",
        mapping={},
    )
    times = town.campaign.inspections.values_list("inspected_at", flat=True)
    assert [each.isoformat() for each in times] == ["2026-03-01T09:00:00+00:00"] * 3


def test_a_street_alone_picks_no_building(town, run):
    files.run(town, "name,address\nJuniper House,Alder St\n")
    street = {"address": "Alder St"}
    report = run(table(street | {"name": ""}, street | {"name": "Juniper House"}), mapping={})
    assert (files.codes(report["held"]), report["added"]) == ([(2, "no_match")], 1)


def test_a_slip_in_the_number_shows_in_the_position(town, run):
    files.run(town, "id,lat,lon\nR-12,37.5,36.9\nR-21,37.505,36.9\n")
    rows = [{"address": None, "ref": n, "lat": 37.5051, "lon": 36.9} for n in ("R-12", "R-21")]
    report = run(table(*rows), "--column", "external_id=ref", mapping={})
    assert (files.codes(report["held"]), files.live("tag")) == (
        [(2, "other_building")],
        ["", "green"],
    )


def test_our_own_id_picks_the_building(town, run):
    files.run(town, "name,address\nFront,1 Alder St\nRear,1 Alder St\n")
    run(table({"quaketag_id": files.live("uuid")[1]}), mapping={})
    assert files.live("tag") == ["", "green"]


def test_what_a_saved_mapping_misses_is_pointed_out(run):
    run(export("Mod.;Mod.;no;"))
    longer = export("Mod.;Mod.;no;;Severe").replace("Posting", "Posting;Chimney")
    new, overlooked = run(longer)["notices"]
    assert new.endswith("no question yet: Chimney.")
    assert "seem to record damage: Chimney." in overlooked
    corrected = MAPPING | {"Gas": {"question": "other", "values": {"no": ""}}}
    [remapped] = run(export("Mod.;Mod.;no;"), mapping=corrected)["notices"]
    assert "undo that import" in remapped


def test_a_second_click_does_not_start_what_the_first_changed(town):
    client, file = town.client(), SimpleUploadedFile("day.csv", table({}).encode())
    url = client.post(f"{town.url}imports/", {"kind": "inspections", "file": file}).url

    def filled_in():
        page = client.get(url).context
        fields = {field.name: field.value() or "" for field in page["form"]}
        return fields | {"shown": page["shown"], "start": ""}

    clicked = filled_in() | {"unmatched": "hold"}
    for sent, status in ((clicked, "draft"), (clicked, "draft"), (None, "running")):
        client.post(url, sent or filled_in())
        assert town.campaign.imports.get().status == status


def test_many_visits_to_one_address_are_of_one_building(town, run):
    files.run(town, "address\n1 Alder St\n")
    run(table(*({"date": f"2026-03-0{day}"} for day in range(1, 5))), mapping={})
    assert files.live("inspection_count") == [4]


def test_a_heading_in_capitals_and_storeys_that_are_not_known(run):
    run(
        table({"collapse": "severe", "FLOORS": 999}),
        mapping={"Floors": {"question": "storey_count"}},
    )
    assert files.live("tag", "storey_count") == [("red", None)]


def test_a_workbook_is_repeated_edited_and_undone_against_a_register(town, run):
    files.run(town, "id,address\n17,1 Alder St\n18,2 Alder St\n")
    mapping = {"hazards/gas": {"question": "other", "values": {"0": "none", "1": "severe"}}}

    def imported(gas):
        row = SOUND | {"date": datetime.fromisoformat("2026-03-01 09:15"), "address": ""}
        row |= {"Plate": 18, "hazards/gas": gas, "_id": 17}
        book = files.workbook(rapid=[[*row], [*row.values()]], photos=[["file"], ["a.jpg"]])
        return run(book, "--column", "external_id=Plate", mapping=mapping)

    first, again = imported(0), imported(0)
    assert (again["added"], files.live("tag")) == (0, ["", "green"])
    files.undo(town, again)
    files.undo(town, first)
    assert files.live("tag") == ["", ""]
    imported(0)
    imported(1)
    assert files.live("tag", "inspection_count") == [("", 0), ("red", 2)]
