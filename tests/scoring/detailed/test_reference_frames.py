"""Against a separate implementation's results, and against laboratory tests."""

import json
import statistics

from pytest import approx

from scoring import assess, parse_survey


def lines(path):
    return [json.loads(line) for line in path.read_text().splitlines()]


def assert_agrees(found, expected, rel):
    if isinstance(expected, dict):
        for key, value in expected.items():
            assert_agrees(found[key], value, rel)
    else:
        assert found == (approx(expected, rel=rel) if isinstance(expected, float) else expected)


def test_frames(reference_data):
    for case in lines(reference_data / "cases/policy-2/frames.jsonl"):
        result, expected = assess(parse_survey(case["survey"])), case["expected"]
        for found, column in zip(result["columns"], expected["columns"], strict=True):
            assert_agrees(found, column, 1e-3)
        assert_agrees(result["seismic_index"], expected["seismic_index"], 1e-3)
        assert_agrees(result["r_index"], expected["r_index"], 1e-6)
        assert_agrees(result["pushover"], expected["pushover"], 2e-3)
        assert result["tag"] == expected["tag"]


def test_laboratory_columns(reference_data):
    strengths, drifts = [], []
    for test in lines(reference_data / "data/columns/aci369.jsonl"):
        survey = parse_survey({"storeys": [{"level": 1, "members": [test["member"]]}]})
        predicted = assess(survey)["columns"][0]["x"]
        strengths.append(test["measured"]["peak_shear_kn"] / predicted["strength_kn"])
        drifts.append(test["measured"]["drift_at_80_percent"] / predicted["shear_drift"])
    assert len(strengths) == 151
    assert statistics.median(strengths) == approx(1.16, abs=0.005)
    assert statistics.stdev(strengths) / statistics.mean(strengths) == approx(0.19, abs=0.005)
    assert statistics.median(drifts) == approx(0.8, abs=0.05)
