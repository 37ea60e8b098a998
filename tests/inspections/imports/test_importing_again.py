import pytest

from inspections.imports.readers import staging
from inspections.imports.services import register
from inspections.imports.services.writer import BuildingWriter
from inspections.models.audit import AuditEntry
from inspections.models.buildings import Building
from inspections.models.campaigns import Team
from inspections.models.imports import Import
from tests.inspections.imports.files import (
    changes,
    codes,
    collection,
    refusal,
    run,
    square,
    stored,
    workbook,
)


def numbered(latitudes, prefix=""):
    return "id,lat,lon\n" + "".join(f"{prefix}{n},{y},20\n" for n, y in enumerate(latitudes))


def test_a_dry_run_stores_nothing(town):
    assert changes(run(town, "address,district\nHere 1,North\n", "--dry-run")) == (1, 0, 0)
    assert not (Building.objects.exists() or Import.objects.exists())
    assert not town.campaign.districts.exists()


def test_an_update_leaves_tags_assignments_and_blanks_alone(town):
    run(town, "id,name,lat,lon,floors,roof\nA,Old,40,20,3,tile\nB,Same,40.1,20,,\n")
    first = Building.objects.get(external_id="A")
    town.inspect("red", building=first.uuid)
    team = Team.objects.create(campaign=town.campaign, name="One")
    Building.objects.change(team=team)
    report = run(town, "id,name,lat,lon,floors,tag\nA,New,40,20,,green\nB,Same,40.1,20,,\n")
    assert changes(report) == (0, 1, 1)
    assert stored("name", "tag", "team", "storey_count", "attributes", "search_text")[0] == (
        *("New", "red", team.pk, 3),
        *({"roof": "tile", "tag": "green"}, "new a"),
    )
    assert AuditEntry.objects.get(action="building.reimported").before["name"] == "Old"


def test_without_ids_repeats_count_and_order_does_not_matter(town):
    rows = ["40,20,,a", "40,20,,a", "40,20,,b", ",,Mill 1,c", "40.1,20,Mill 2,d"]
    header = "lat,lon,address,remark\n"
    assert changes(run(town, header + "\n".join(rows))) == (5, 0, 0)
    assert changes(run(town, header + "\n".join(rows[::-1]))) == (0, 0, 5)
    rows[2:] = ["40,20,,B", "40.2,20,Mill 1,c", "40.1,20,Mill 2a,d", "40,20,,a"]
    assert changes(run(town, header + "\n".join(rows))) == (1, 3, 2)
    assert [item["remark"] for item in stored("attributes")] == list("aaBcda")


def test_a_correction_by_hand_outlives_the_same_file(town):
    run(town, "lat,lon\n40,20\n")
    Building.objects.change(latitude=40.001)
    assert changes(run(town, "lat,lon\n40,20\n")) == (0, 0, 1)
    assert stored("latitude") == [40.001]


def test_two_files_that_number_their_rows_stay_apart(town):
    one, other = numbered([40, 40.01]), numbered([41, 41.01, 41.02])
    run(town, one)
    assert "separate register" in run(town, other)["notices"][0]
    assert [changes(run(town, content)) for content in (one, other)] == [(0, 0, 2), (0, 0, 3)]
    assert stored("external_id", "latitude") == [
        *[("0", 40), ("1", 40.01)],
        *[("0 (2)", 41), ("1 (2)", 41.01), ("2 (2)", 41.02)],
    ]


def test_other_numbers_that_clash_are_asked_about(town):
    run(town, numbered([40, 40.01, 40.02], "B"))
    moved = numbered([41, 41.01, 41.02], "B")
    assert "--numbering" in refusal(town, moved)
    assert changes(run(town, moved, "--numbering", "separate", "--dry-run")) == (3, 0, 0)
    assert changes(run(town, moved, "--numbering", "same")) == (0, 3, 0)


@pytest.mark.parametrize("step", [0.0001, 0.01])
def test_renumbering_moves_no_building(town, step):
    latitudes = [round(40 + n * step, 5) for n in range(6)]
    run(town, numbered(latitudes))
    assert changes(run(town, numbered(latitudes[::-1]))) == (0, 0, 6)
    assert changes(run(town, numbered([*latitudes[:4], 40.5, *latitudes[4:]]))) == (1, 0, 6)
    assert stored("latitude") == [*latitudes, 40.5]


def test_a_far_move_is_reported_and_never_takes_a_tag_with_it(town):
    run(town, numbered([40, 40.01, 40.02, 40.03]))
    town.inspect("green", building=stored("uuid")[3])
    report = run(town, numbered([40, 40.01, 40.5, 40.6]))
    assert codes(report["warnings"]) == [(4, "moved")]
    assert codes(report["rejected"]) == [(5, "would_move")]
    assert stored("latitude") == [40, 40.01, 40.5, 40.03]


def test_a_shared_name_does_not_make_another_address_the_same_building(town):
    header = "id,name,address,lat,lon\n"
    run(town, header + "1,Block A,Mill 1,40,20\n")
    assert changes(run(town, header + "1,Block A,Pond 9,40.005,20\n")) == (1, 0, 0)
    report = run(town, header + "1,Block A,Mill 1,40.001,20\n")
    assert (changes(report), codes(report["warnings"])) == ((0, 1, 0), [(2, "moved")])


def test_a_repeated_id_is_rejected(town):
    report = run(town, "id,address\n5,Mill 1\n6,Mill 2\n5,Mill 3\n")
    assert codes(report["rejected"]) == [(4, "repeated_id")]
    assert stored("address") == ["Mill 1", "Mill 2"]


@pytest.mark.parametrize(
    "export", ["csv/", "csv/?decimal=comma", "xlsx/", "geojson/", "geojson/?geometry=footprints"]
)
def test_our_own_export_imports_back_unchanged(town, export):
    outline = square(
        -70.5, -33.5, 0.0002, name="=1+1", tag="-x", ratio=0.25, listed=True, use="okul"
    )
    run(town, collection(outline, square(-70.6, -33.5, 0.0002, id="007", occupants=1200)))
    town.inspect("red")
    content = b"".join(town.client().get(f"{town.url}export/{export}").streaming_content)
    assert changes(run(town, content)) == (0, 0, 3)


def test_an_interrupted_import_can_be_run_again(town, monkeypatch):
    content = "lat,lon\n" + "40,20\n" * 5
    monkeypatch.setattr(staging, "BATCH_SIZE", 2)
    insert = BuildingWriter.insert

    def dying(writer, new):
        insert(writer, new)
        if Building.objects.count() > 2:
            raise KeyboardInterrupt

    with monkeypatch.context() as patch, pytest.raises(KeyboardInterrupt):
        patch.setattr(BuildingWriter, "insert", dying)
        run(town, content)
    assert changes(run(town, content)) == (3, 0, 2)


def test_two_imports_of_one_file_at_once_add_it_once(town, monkeypatch):
    content, match = "lat,lon\n40,20\n", register.match
    monkeypatch.setattr(register, "QUIET_S", 0)

    def overtaken(*arguments):
        notices = match(*arguments)
        monkeypatch.setattr(register, "match", match)
        run(town, content)
        return notices

    monkeypatch.setattr(register, "match", overtaken)
    assert changes(run(town, content)) == (0, 0, 1)
    assert Building.objects.count() == 1


def test_queries_do_not_grow_with_the_rows(town, django_assert_max_num_queries):
    run(town, "address\nMill 1\n")
    with django_assert_max_num_queries(200) as queries:
        assert run(town, numbered(40 + n / 1000 for n in range(400)))["added"] == 400
    # The command first looks at the schema, with a query for each column.
    assert sum("sqlite_master" not in query["sql"] for query in queries) <= 44


@pytest.mark.parametrize(
    ("heading", "first", "second"),
    [
        ("Street", ["Alder St", "Rowan Ave"], ["Alder St", "Rowan Ave"]),
        ("Address", ["5th Ave", "1203. Sokak"], ["5th Ave", "1203. Sokak"]),
        ("住所", ["本町1丁目"] * 4, ["本町1丁目"] * 4),
    ],
)
def test_an_address_that_cannot_tell_buildings_apart_matches_none(town, heading, first, second):
    def register(addresses, storeys):
        return f"{heading},storeys\n" + "".join(f"{each},{storeys}\n" for each in addresses)

    assert "cannot tell buildings apart" in run(town, register(first, 2))["notices"][0]
    assert changes(run(town, register(second, 5))) == (len(second), 0, 0)
    assert changes(run(town, register(first, 2))) == (0, 0, len(first))


def test_a_register_that_the_first_release_joined_otherwise_finds_its_buildings(town):
    run(town, "address,Street Type\nRowan 30,Ave\nAlder 12,St\n")
    content = "Street Name,Street Type,House No\nRowan,Ct,30\nRowan,Ave,30\nAlder,St,12\n"
    assert changes(run(town, content)) == (1, 2, 0)
    assert stored("address") == ["30 Rowan Ave", "12 Alder St", "30 Rowan Ct"]
    assert changes(run(town, content)) == (0, 0, 3)


def test_a_number_that_lost_its_zeros_in_the_first_release_finds_its_building(town):
    run(town, "id,address\n123,Mill 1\n124,Mill 2\n")
    rows = [["id", "address"], ["000123", "Mill 1"], ["000124", "Weir 9"]]
    assert run(town, workbook(data=rows))["added"] == 1
    assert stored("external_id") == ["123", "124", "000124"]


def test_the_register_number_stays_in_the_column_that_it_was_read_from(town):
    content = "OBJECTID,Property ID,address\n7,P-1,Mill 1\n8,P-2,Mill 2\n"
    run(town, content, "--column", "external_id=OBJECTID")
    assert changes(run(town, content)) == (0, 0, 2)


@pytest.mark.parametrize(
    ("heading", "rows", "then", "now"),
    [
        (
            "ADDR_NUM,ST_NAME",
            ["12,Alder St", "12,Rowan St"],
            ["address=ADDR_NUM", "house_number="],
            [("", "12 Alder St"), ("", "12 Rowan St")],
        ),
        (
            "PropertyName,Address",
            ["North,1 Campus Way", "South,1 Campus Way"],
            ["name="],
            [("North", "1 Campus Way"), ("South", "1 Campus Way")],
        ),
    ],
)
def test_a_register_that_was_read_from_other_columns_finds_its_buildings(
    town, heading, rows, then, now
):
    run(town, "\n".join([heading, *rows]), *(f"--column={choice}" for choice in then))
    reordered = "\n".join([heading, *reversed(rows)])
    assert changes(run(town, reordered)) == (0, 2, 0)
    assert stored("name", "address") == now
    assert changes(run(town, reordered)) == (0, 0, 2)


@pytest.mark.parametrize(
    ("content", "option"),
    [
        ("name,c1,c2\nMill,37.77112,-122.41235\n", "--coordinates=as_given"),
        ("Mailing Address,Floors\n1 Alder St,2\n", "--column=address=Mailing Address"),
    ],
)
def test_a_layout_that_was_imported_before_raises_no_question(town, content, option):
    refusal(town, content)
    run(town, content, option)
    assert changes(run(town, content)) == (0, 0, 1)


@pytest.mark.parametrize(
    ("content", "read"),
    [
        ("No,Street\n101,12 Alder St\n205,9 Rowan St", ("101", "12 Alder St", None)),
        ("No,Street\n101,42 St\n205,5th Ave", ("", "101 42 St", None)),
        ("Street,Physical Address\nAlder St,12 Alder St", ("", "12 Alder St", None)),
        ("CIVIC_NUMBER,STD_STREET\n12,Alder St", ("", "12 Alder St", None)),
        ("Address,Lat drift,Long drift\nMill 1,0.3456,0.4567", ("", "Mill 1", None)),
        ("GPS Lat,GPS Lon,Site Lat,Site Lon\n27.69,85.32,27.71,85.31", ("", "", 27.71)),
        ("GPS Lat,Longitude\n27.69,85.32", ("", "", 27.69)),
    ],
)
def test_a_column_is_weighed_against_its_neighbours(town, content, read):
    run(town, content)
    assert stored("external_id", "address", "latitude")[0] == read
