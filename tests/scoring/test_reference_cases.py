import json
from collections import Counter

import pytest

from scoring import assess, parse_survey


def lines(path):
    return [json.loads(line) for line in path.read_text(encoding="utf-8").splitlines()]


@pytest.mark.parametrize(("name", "count"), [("surveys", 400), ("disputed", 69)])
def test_every_reference_survey_agrees(reference_data, name, count):
    cases = lines(reference_data / "cases" / "policy-2" / f"{name}.jsonl")
    assert len(cases) == count
    for number, case in enumerate(cases, start=1):
        result = assess(parse_survey(case["survey"]))
        for key, expected in case["expected"].items():
            found = result[key]
            if isinstance(expected, dict) and found:
                found = {name: found[name] for name in expected}
                expected = {
                    name: value if isinstance(value, str) else pytest.approx(value, rel=1e-6)
                    for name, value in expected.items()
                }
            assert found == expected, f"line {number}: {key}"


def test_the_turkiye_survey_gets_its_tags(reference_data):
    rows = lines(reference_data / "data" / "buildings" / "turkiye-2023-inspections.jsonl")
    tags = [assess(parse_survey(row["inspection"]["survey"]))["tag"] for row in rows]
    assert tags == [row["expected"]["tag"] for row in rows]
    assert Counter(tags) == {"green": 173, "yellow": 177, "red": 119, None: 90}


def test_every_laboratory_column_is_a_valid_member(reference_data):
    rows = lines(reference_data / "data" / "columns" / "aci369.jsonl")
    survey = parse_survey({"storeys": [{"level": 1, "members": [row["member"] for row in rows]}]})
    assert len(assess(survey)["columns"]) == 151
