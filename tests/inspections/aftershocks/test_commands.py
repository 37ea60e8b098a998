import csv
import io
import json

import pytest
from django.core.management import CommandError, call_command

from inspections.models.jobs import Job
from inspections.models.records import MotionRecord
from response_sim import G_M_S2, Oscillator, builtin_record, capacity
from tests.inspections.aftershocks.samples import damaged, grid, one_column, placed, two_columns

BUILDING = ["--period", 0.3, "--yield-coefficient", 0.4, "--ultimate-ductility", 3]


@pytest.fixture(autouse=True)
def files(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    for name, content in (("bare", one_column()), ("a.csv", two_columns()), ("grid.xml", grid())):
        (tmp_path / name).write_bytes(content)


def printed(*arguments):
    output = io.StringIO()
    call_command(*map(str, arguments), stdout=output)
    return output.getvalue()


def answer(*arguments):
    return json.loads(printed(*arguments, "--json"))


def refusal(*arguments):
    with pytest.raises(CommandError) as refused:
        printed(*arguments)
    assert refused.value.returncode == 2
    return str(refused.value)


def test_record_describes_a_file_and_a_grid():
    described = answer("record", "bare", "--units", "g", "--dt", 0.02)
    assert described["format"] == "one_column"
    assert described["channels"] == [
        {
            "name": "unnamed",
            "vertical": False,
            "dt_s": 0.02,
            "points": 400,
            "pga_m_s2": 0.3 * G_M_S2,
        }
    ]
    assert "horizontal" in printed("record", "a.csv")
    assert answer("record", "grid.xml")["channels"][0]["points"] == 4
    assert "East bay" in printed("record", "grid.xml")


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        (["record", "bare"], "Use --units and --dt."),
        (["record", "bare", "--dt", 0.02], "Use --units."),
        (["record", "a.csv", "--units", "m/s2"], "Check --units."),
        (["record", "absent"], "Cannot read absent"),
        (["capacity", "grid.xml", *BUILDING], "not a record"),
        (["capacity", "wave_s", *BUILDING, "--period", "nan"], "--period must be"),
        (["capacity", "wave_s", *BUILDING, "--damaged-to", 4], "--damaged-to must be"),
    ],
)
def test_bad_input_names_the_option(arguments, words):
    assert words in refusal(*arguments)


def test_capacity_is_a_factor_on_the_scaled_record():
    expected = capacity(builtin_record("wave_l"), Oscillator(0.3, 0.4, 3), damaged_to=2)
    found = answer("capacity", "wave_l", *BUILDING, "--damaged-to", 2, "--scale", 0.5)
    assert (found["margin"], found["undamaged_margin"], found["r_dyn"]) == pytest.approx(
        (2 * expected.margin, 2 * expected.undamaged_margin, expected.r_dyn)
    )
    as_given = answer("capacity", "a.csv", *BUILDING)["margin"]
    at_twice_the_peak = answer("capacity", "a.csv", *BUILDING, "--pga-g", 0.6)["margin"]
    assert at_twice_the_peak == pytest.approx(as_given / 2)
    assert "exceeds the model's capacity" in printed("capacity", "a.csv", *BUILDING, "--scale", 50)


def test_every_published_file_is_described_as_its_index_says(reference_data):
    folder = reference_data / "data/motions"
    for row in csv.DictReader((folder / "INDEX.csv").read_text().splitlines()):
        arguments = ["record", folder / row["file"]]
        if row["expect"] != "read":
            assert ("--units" in refusal(*arguments)) == (row["expect"] == "ask_units")
            arguments += ["--units", "g", "--dt", row["dt_s"]]
        if row["expect"] != "refuse":
            described = answer(*arguments)
            first = next(each for each in described["channels"] if not each["vertical"])
            assert (described["format"], first["points"]) == (row["format"], int(row["points"]))
            assert first["pga_m_s2"] == pytest.approx(float(row["pga_m_s2"]), rel=1e-3)


def test_scenario_finishes_with_no_worker(town):
    documents = [damaged(building=placed(f"[b]{x}", x)) for x in (35, 30.25, 30.75)]
    town.send(*documents, scored=False)
    rows = answer("scenario", "grid.xml", "--campaign", "town")["buildings"]
    assert [row["id"] for row in rows] == [each["building"]["id"] for each in documents[::-1]]
    assert rows[0]["margin"] < rows[1]["margin"]
    assert (rows[2]["pga_g"], rows[2]["margin"], rows[2]["reason"]) == (None, None, "outside_grid")
    assert not Job.objects.filter(queue="aftershock").exists()

    text = printed("scenario", "grid.xml", "--campaign", "town", "--record", "a.csv")
    assert "[b]30.75" in text
    assert "Outside the ShakeMap: 1" in text
    for shaking in ("a.csv", "a"):
        rows = answer("scenario", shaking, "--campaign", "town")["buildings"]
        assert [row["pga_g"] for row in rows] == pytest.approx([0.3] * 3)
    assert MotionRecord.objects.count() == 1


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        (["grid.xml", "--scale", 2], "leave out --scale"),
        (["grid.xml", "--record", "grid.xml"], "not a grid"),
        (["wave_s", "--pga-g", 50], "--pga-g"),
        (["bare"], "--units"),
    ],
)
def test_scenario_refuses_bad_input(town, arguments, words):
    assert words in refusal("scenario", *arguments, "--campaign", "town")
