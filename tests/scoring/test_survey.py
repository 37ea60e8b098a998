import pickle
from pathlib import Path

import jsonschema
import pytest
from pydantic import BaseModel, ValidationError

from scoring import Policy, Survey, SurveyError, parse_survey
from scoring.damage import BURLAND_LIMITS_MM
from scoring.survey import problems_from
from tests.scoring.builders import (
    REINFORCEMENT,
    building,
    codes,
    columns,
    p25_building,
    result_of,
    storey,
    varied_surveys,
    walls,
)

ROW = "storeys[0].members[0]"
SECTION = {"size_x_mm": 300, "size_y_mm": 300}


def problems(document):
    with pytest.raises(SurveyError) as refusal:
        parse_survey(document)
    return refusal.value.problems


@pytest.mark.parametrize(
    ("document", "path", "expected"),
    [
        ([], "", "an object"),
        (None, "", "an object"),
        ({"colour": "red"}, "colour", "no such field"),
        ({"hazards": {"colapse": None}}, "hazards.colapse", "no such field"),
        ({"a\0" + "b" * 999: 1}, "a?" + "b" * 58, "no such field"),
        ({"height_m": float("nan")}, "height_m", "finite"),
        ({"height_m": float("inf")}, "height_m", "finite"),
        ({"height_m": 10**400}, "height_m", "a number"),
        ({"height_m": True}, "height_m", "a number"),
        ({"height_m": "12"}, "height_m", "a number"),
        ({"height_m": 0}, "height_m", "at least 0.1"),
        ({"storey_count": 2.5}, "storey_count", "whole"),
        ({"storey_count": 1e300}, "storey_count", "at most 200"),
        ({"access": "some"}, "access", '"full", "exterior", "none"'),
        ({"storeys": {}}, "storeys", "a list"),
        ({"storeys": [None]}, "storeys[0]", "an object"),
        ({"storeys": [{}]}, "storeys[0].level", "required"),
        ({"storeys": [storey(0)]}, "storeys[0].level", "no level 0"),
        ({"storeys": [storey(1), storey(2), storey(1)]}, "storeys[2].level", "twice"),
        (building(columns(0, "I")), f"{ROW}.count", "at least 1"),
        (building(columns(True, "I")), f"{ROW}.count", "whole"),
        (building(columns(1, 0)), f"{ROW}.damage", '"0", "I"'),
        (building(walls(1, "I", None)), f"{ROW}.direction", "x or y"),
        (building(walls(1, "I", "both")), f"{ROW}.direction", "x or y"),
        (building(walls(1, "I", boundary_columns=True)), f"{ROW}.boundary_columns", "whole"),
        (building(columns(1, "I", signs=["rust"])), f"{ROW}.signs[0]", "one of"),
        (building(columns(1, "I", label="a\0")), f"{ROW}.label", "plain text"),
        (building(columns(1, "I", label="\ud800")), f"{ROW}.label", "plain text"),
        (building(columns(1, "I", label="a" * 201)), f"{ROW}.label", "200 characters"),
        (
            building(
                columns(1, "I", **SECTION, reinforcement=REINFORCEMENT | {"bars_along_x": 30})
            ),
            f"{ROW}.reinforcement.bars_along_x",
            "do not fit",
        ),
        ({"p25": {"critical_level": 0}}, "p25.critical_level", "no level 0"),
        ({"p25": {"overhang": "some"}}, "p25.overhang", '"none", or an object'),
        ({"p25": {"overhang": {"facades": 0}}}, "p25.overhang.facades", "at least 1"),
        ({"p25": {"pounding": {"eccentric": 1}}}, "p25.pounding.eccentric", "true or false"),
        ({"aftershock": {"record": "wave_l"}}, "aftershock.scale", "scale or pga_g"),
        ({"aftershock": {"scale": 1, "pga_g": 1}}, "aftershock.pga_g", "not both"),
        (building(*[columns(1, "I")] * 1001), "storeys[0].members", "at most 1000"),
        ({"storeys": [storey(n, *[{}] * 1000) for n in range(1, 7)]}, "storeys", "at most 5000"),
    ],
)
def test_a_problem_names_its_field_and_what_is_expected(document, path, expected):
    (problem,) = problems(document)
    assert problem.path == path
    assert expected in problem.message


def test_problems_are_listed_together_up_to_a_hundred():
    assert len(problems(building(*[columns(0, "I")] * 3))) == 3
    assert len(problems(building(*[columns(0, "I")] * 300))) == 100


def test_an_error_can_be_printed_translated_and_sent_between_processes():
    error = pickle.loads(pickle.dumps(SurveyError(problems({"storey_count": 0}))))
    assert str(error) == "storey_count: Expected at least 1."
    assert error.problems[0].render(lambda text: text.replace("at least", "≥")) == "Expected ≥ 1."


def test_a_survey_inside_another_model_keeps_its_paths():
    class Inspection(BaseModel):
        survey: Survey

    with pytest.raises(ValidationError) as refusal:
        Inspection.model_validate({"survey": {"storeys": [storey(1), storey(1)]}})
    assert problems_from(refusal.value)[0].path == "survey.storeys[1].level"


def test_null_is_the_same_as_leaving_out():
    assert parse_survey(dict.fromkeys(Survey.model_fields)) == parse_survey({})
    nulls = {"count": None, "direction": None, "signs": None, "boundary_columns": None}
    bare = {"kind": "column", "reinforcement": {}}
    assert parse_survey(building(bare | nulls | {"reinforcement": {"hook_deg": None}})) == (
        parse_survey(building(bare))
    )


def test_a_whole_number_may_have_a_decimal_point_and_the_input_is_left_alone():
    document = {"storey_count": 4.0, "access": None}
    assert type(parse_survey(document).storey_count) is int
    assert repr(document) == "{'storey_count': 4.0, 'access': None}"


def test_surveys_match_the_schema_and_survive_a_round_trip():
    validator = jsonschema.Draft202012Validator(Survey.model_json_schema())
    for document in varied_surveys(30):
        validator.validate(document)
        survey = parse_survey(document)
        assert Survey.model_validate_json(survey.model_dump_json()) == survey


@pytest.mark.parametrize("model", [Survey, Policy])
def test_the_schema_has_all_that_a_form_needs(model):
    schema = model.model_json_schema()
    for part in [schema, *schema.get("$defs", {}).values()]:
        for name, field in part["properties"].items():
            shape = field.get("anyOf", [field])[0]
            assert field["title"] and field["description"], name
            if choices := shape.get("items", shape).get("enum"):
                assert set(field["x-labels"]) == set(map(str, choices)), name
            elif shape.get("type") in ("number", "integer"):
                assert shape["minimum"] < shape["maximum"] and "x-unit" in field, name


def test_the_manual_names_every_threshold():
    page = (Path(__file__).parents[2] / "docs/engineers/methods.md").read_text(encoding="utf-8")
    assert [name for name in Policy.model_fields if f"`{name}`" not in page] == ["name", "version"]


@pytest.mark.parametrize(
    ("change", "path"),
    [
        ({"tilt_red_rad": 0.01}, "tilt_yellow_rad"),
        ({"margin_red": 2}, "margin_red"),
        ({"r_moderate_from": 85}, "r_moderate_from"),
        ({"p25_low_risk_from": 20}, "p25_detailed_study_from"),
    ],
)
def test_a_policys_thresholds_must_be_in_order(change, path):
    with pytest.raises(ValidationError) as refusal:
        Policy(**change)
    assert [problem.path for problem in problems_from(refusal.value)] == [path]


@pytest.mark.parametrize(
    ("document", "code"),
    [
        (building(storey_count=4, height_m=3), "unusual_height"),
        (building(storey_count=1, storeys=[storey(2)]), "storey_above_roof"),
        (building(columns(4, "0", size_x_mm=40, size_y_mm=60)), "unusual_size"),
        (building(walls(4, "0", "x", size_x_mm=200, size_y_mm=3000)), "wall_across_direction"),
        (p25_building(p25={"tie_spacing_mm": 20}), "unusual_p25_value"),
    ],
)
def test_the_unusual_is_warned_of_and_not_refused(document, code):
    assert code in codes(result_of(document)["warnings"])
    assert result_of(p25_building())["warnings"] == []


def test_what_varies_by_structure_names_real_structures_and_choices():
    schema = Survey.model_json_schema()
    structures = set(schema["properties"]["structure"]["x-labels"])
    fields = [
        f for part in [schema, *schema["$defs"].values()] for f in part["properties"].values()
    ]
    variants = [(field, each) for field in fields for each in field.get("x-variants", {}).values()]
    assert len(variants) > 15
    for field in fields:
        assert {*field.get("x-structures", ()), *field.get("x-variants", ())} <= structures
    for field, variant in variants:
        choices = set(field.get("x-labels", ()))
        assert set(variant.get("help", choices)) == choices
        assert set(variant.get("offered", ())) <= choices


@pytest.mark.parametrize("name", ["masonry", "timber", "other"])
def test_the_wording_of_the_classes_gives_the_widths_that_are_scored(name):
    damage = Survey.model_json_schema()["$defs"]["Member"]["properties"]["damage"]
    words = damage["x-variants"][name]["help"]
    assert [c for c, mm in BURLAND_LIMITS_MM.items() if f" {mm} mm wide" not in words[c]] == []
