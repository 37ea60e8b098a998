import json
from pathlib import Path

import pytest
from django.core.management import CommandError, call_command

from tests.scoring.builders import FLAWLESS_P25
from tests.support.documents import HAZARDS

EXAMPLE = Path(__file__).parents[3] / "examples/survey.json"
LINES = "\n".join(json.dumps({"hazards": HAZARDS[tag]}) for tag in ("green", "red", None))


@pytest.fixture
def assess(tmp_path, capsys):
    def run(content, *options):
        file = tmp_path / "surveys"
        file.write_bytes(content if isinstance(content, bytes) else content.encode())
        call_command("assess", str(file), *options)
        return capsys.readouterr().out

    return run


def test_it_needs_no_database_and_makes_no_folder(unused):
    result = json.loads(unused.run("assess", EXAMPLE, "--json").stdout)
    # (9 + 4 x 0.6 + 0.3) / 14
    assert (result["tag"], result["r_index"]["value"]) == ("yellow", pytest.approx(83.571429))
    assert list(unused.folder.iterdir()) == []


def test_bad_input_exits_2_with_the_fields_path(embedded):
    done = embedded.run("assess", "-", stdin='{"storeys": [{"level": 0}]}', check=False)
    assert (done.returncode, done.stdout) == (2, "")
    assert "storeys[0].level" in done.stderr
    assert "Traceback" not in done.stderr


def test_people_get_the_tag_its_reasons_and_the_working(assess):
    printed = assess(EXAMPLE.read_text(), "--working")
    for expected in ("YELLOW", "R 83.6 %", "class III", "Maeda Eq 3", "[ours]"):
        assert expected in printed


@pytest.mark.parametrize(
    "content",
    [
        LINES,
        LINES.replace("\n", "\r\n\r\n").encode("utf-8-sig"),
        LINES.replace("\n", "\r"),
        f"\n{LINES}\n".encode("utf-16"),
    ],
    ids=["clean", "notepad", "old-mac", "powershell"],
)
def test_json_lines_give_one_result_a_line_however_they_were_saved(assess, content):
    results = assess(content, "--json").splitlines()
    assert [json.loads(line)["tag"] for line in results] == ["green", "red", None]


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        ("", "empty"),
        (LINES + '\n\n{"height_m": NaN}', "Line 5: .*\n  height_m"),
        (LINES + '\n{"height_m": ', "line 4"),
        ('{\n"height_m": 1,5\n}', "line 2"),
        ("[{}]", "Expected an object"),
    ],
)
def test_a_fault_is_named_before_anything_is_printed(assess, capsys, content, cause):
    with pytest.raises(CommandError, match=cause) as refused:
        assess(content, "--json")
    assert (refused.value.returncode, capsys.readouterr().out) == (2, "")


def test_a_check_on_a_built_in_wave_is_run(assess):
    def result(record, scale):
        survey = json.loads(EXAMPLE.read_text()) | {
            "aftershock": {"record": record, "scale": scale}
        }
        return json.loads(assess(json.dumps(survey), "--json"))

    margins = [result("wave_s", scale)["aftershock"]["margin"] for scale in (1, 0.5)]
    assert margins[1] == pytest.approx(2 * margins[0])
    assert result("station-7", 1)["aftershock_status"] == "not_run"


def test_the_working_prints_in_a_code_page_that_lacks_its_symbols(embedded):
    members = [{"kind": "column", "count": 4, "damage": "III"}]
    survey = json.dumps({"storeys": [{"level": 1, "members": members}]})
    done = embedded.run("assess", "-", "--working", stdin=survey, PYTHONIOENCODING="ascii")
    assert "Maeda Eq 3" in done.stdout


def test_a_bound_on_p25_is_not_shown_as_a_score(assess):
    column = {"kind": "column", "count": 8, "size_x_mm": 400, "size_y_mm": 400}
    survey = {"storey_count": 1, "height_m": 3, "plan_x_m": 10, "plan_y_m": 10}
    survey |= {"storeys": [{"level": 1, "members": [column]}]}
    survey |= {"p25": FLAWLESS_P25 | {"corrosion": None}}
    bound = json.loads(assess(json.dumps(survey), "--json"))["p25_bound"]
    assert f"P25 at most {bound['value']:.1f} (" in assess(json.dumps(survey)).splitlines()[0]
