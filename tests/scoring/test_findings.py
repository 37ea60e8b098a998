import ast
import json
import subprocess
import sys
from functools import cache
from pathlib import Path

import pytest

import scoring
from scoring import Policy, Survey, assess, parse_survey, sensitivity
from scoring.findings import CATALOGUE, VERBATIM_PARAMS, register, render
from scoring.rules import rules_for
from tests.scoring.builders import (
    CLASSES,
    building,
    columns,
    p25_building,
    result_of,
    varied_surveys,
)


@cache
def marked_for_translation():
    return {
        node.args[0].value
        for path in Path(scoring.__file__).parent.rglob("*.py")
        for node in ast.walk(ast.parse(path.read_text(encoding="utf-8")))
        if isinstance(node, ast.Call) and getattr(node.func, "id", "") == "N_"
    }


def objects_with(key, data):
    if isinstance(data, dict) and key in data:
        yield data
    if isinstance(data, dict | list):
        for value in data.values() if isinstance(data, dict) else data:
            yield from objects_with(key, value)


def test_every_word_of_a_result_can_be_translated():
    marked = marked_for_translation() | {"x", "y", *CLASSES}
    assert set(CATALOGUE.values()) <= marked
    surveys = [parse_survey(document) for document in varied_surveys(150, seed=4)]
    stored = json.loads(json.dumps([(assess(each), sensitivity(each)) for each in surveys]))
    for finding in objects_with("code", stored):
        assert render(finding, str) == finding["message"]
        for name, value in finding["params"].items():
            words = {v for v in (value if isinstance(value, list) else [value]) if type(v) is str}
            assert name in VERBATIM_PARAMS or words <= marked
    assert {step["label"] for step in objects_with("symbol", stored)} <= marked


@pytest.mark.parametrize("model", [Survey, Policy])
def test_every_word_of_a_form_can_be_translated(model):
    for part in objects_with("properties", model.model_json_schema()):
        for field in part["properties"].values():
            words = [*field.get("x-labels", {}).values(), *field.get("x-help", {}).values()]
            assert {field["title"], field["description"], *words} <= marked_for_translation()


def test_words_are_translated_but_an_inspectors_text_is_not():
    words = {
        "A green tag needs an answer for: {items}.": "Gerekli: {items}.",
        "Collapse": "Göçme",
        "The inspector's own verdict: {text}": "Karar: {text}",
    }

    def gettext(text):
        return words.get(text, text)

    withheld = result_of(building(hazards={"collapse": None}))["missing"][0]
    assert render(withheld, gettext) == "Gerekli: Göçme."
    verdict = result_of(building(judgement={"tag": "red", "reason": "Collapse"}))["reasons"][0]
    assert render(verdict, gettext) == "Karar: Collapse"


@pytest.mark.parametrize("code", ["from_another_release", "tilt"])
def test_a_finding_stored_by_another_release_keeps_its_sentence(code):
    assert (
        render({"code": code, "message": "As stored.", "params": {"old": 1}}, str) == "As stored."
    )


def test_a_code_has_one_sentence():
    with pytest.raises(ValueError, match="tilt"):
        register({"tilt": "Something else."})


def test_the_working_gives_sources_and_marks_our_choices():
    result = result_of(p25_building(columns(4, "II", failure_mode="flexure_shear")))
    steps = {
        step["symbol"]: (step["value"], step["unit"], step["source"], step["ours"])
        for group in result["working"]
        if group["method"] in ("r_index", "p25")
        for step in group["steps"]
    }
    assert steps["η(II)"] == (0.6, "", "Maeda Table 2", True)
    assert steps["R"] == (pytest.approx(60), "%", "Maeda Eq 3", False)
    assert steps["Aef"] == (pytest.approx(0.64), "m²", "Gulay Eq 7", False)
    assert steps["h0"] == (pytest.approx(100), "", "Gulay Eq 9", False)
    assert steps.keys() >= {f"f{n}" for n in range(1, 15)} | {f"P{n}" for n in range(1, 8)}


def test_the_rules_are_a_copy_that_holds_the_policy_and_the_tables():
    rules = rules_for(Policy(margin_yellow=2))
    assert rules["policy"]["margin_yellow"] == 2
    assert rules["p25"]["weights"] == [4, 1, 3, 2, 1, 3, 2]
    assert rules["messages"] == CATALOGUE
    rules["r_index"]["reduction_tables"]["jbdpa_2001"]["column"]["shear"]["II"] = 1
    assert result_of(building(columns(4, "II")))["r_index"]["value"] == pytest.approx(60)


def test_scoring_loads_neither_the_simulation_nor_the_web_framework():
    program = (
        "import sys, scoring, scoring.findings;"
        "scoring.assess(scoring.parse_survey({'aftershock': {'scale': 1}}));"
        "assert 'aftershock_long_period' in scoring.findings.CATALOGUE;"
        "assert not {'numpy', 'numba', 'django'} & set(sys.modules)"
    )
    subprocess.run([sys.executable, "-c", program], check=True, cwd=Path(__file__).parents[2])
