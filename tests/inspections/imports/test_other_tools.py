import json

import pytest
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
