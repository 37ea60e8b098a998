import copy
import json
import random

import pytest
from pydantic import TypeAdapter

from scoring import Result, Sensitivity, Survey, SurveyError, assess, parse_survey, sensitivity
from scoring.damage import damage_class
from scoring.sureness.trials import CAUTION
from tests.scoring.builders import CLASSES, result_of, varied_surveys

SURVEYS = varied_surveys(400, seed=1)
SCHEMA = Survey.model_json_schema()


def worsened(document):
    """Copies of a survey, each with one thing worse."""
    survey = parse_survey(document)
    for s, storey in enumerate(survey.storeys):
        for m, member in enumerate(storey.members):
            if damage_class(member) in CLASSES[:-1]:
                worse = copy.deepcopy(document)
                rows = worse["storeys"][s]["members"]
                damage = CLASSES[CLASSES.index(damage_class(member)) + 1]
                rows.append(rows[m] | {"damage": damage, "count": 1})
                rows[m]["count"] -= 1
                rows[:] = [row for row in rows if row["count"]]
                yield worse
    for name, value in document.get("hazards", {}).items():
        if value not in (None, "severe"):
            step = {"none": "moderate", "moderate": "severe"}.get(value) or value + 0.01
            yield document | {"hazards": document["hazards"] | {name: step}}


def test_the_generator_reaches_every_tag_and_band():
    results = [result_of(document) for document in SURVEYS]
    assert {result["tag"] for result in results} == set(CAUTION)
    assert len({result["p25"]["band"] for result in results if result["p25"]}) == 3


def test_worse_damage_never_gives_a_milder_tag_or_a_higher_r():
    for document in SURVEYS[:200]:
        before = result_of(document)
        for worse in worsened(document):
            after = result_of(worse)
            assert CAUTION.index(after["tag"]) >= CAUTION.index(before["tag"]), worse
            if before["r_index"]:
                assert after["r_index"]["value"] <= before["r_index"]["value"] + 1e-9


def test_neither_order_nor_splitting_a_row_matters():
    rng = random.Random(2)
    for document in SURVEYS:
        mixed = copy.deepcopy(document)
        rng.shuffle(mixed["storeys"])
        for storey in mixed["storeys"]:
            rows = [row | {"count": 1} for row in storey["members"] for _ in range(row["count"])]
            storey["members"] = rng.sample(rows, len(rows))
        before, after = result_of(document), result_of(mixed)
        for key in ("tag", "reasons", "r_index", "damage_level"):
            assert after[key] == before[key]
        for key, value in (("p25", "value"), ("seismic_index", "after")):
            assert (after[key] is None) == (before[key] is None)
            if before[key]:
                assert after[key][value] == pytest.approx(before[key][value])


def to_the_limits(part, model, rng, share):
    """Moves some of a document's numbers to the ends of their ranges."""
    for name, field in model["properties"].items():
        shape = field.get("anyOf", [field])[0]
        if "minimum" in shape and "level" not in name and rng.random() < share:
            part[name] = shape[rng.choice(["minimum", "maximum"])]
        inner = shape.get("items") or shape.get("oneOf", [shape])[0]
        values = part.get(name) if "items" in shape else [part.get(name)]
        for value in values or []:
            if isinstance(value, dict):
                to_the_limits(value, SCHEMA["$defs"][inner["$ref"].split("/")[-1]], rng, share)


def extreme_surveys(count, seed):
    rng = random.Random(seed)
    for document in varied_surveys(count, seed):
        to_the_limits(document, SCHEMA, rng, rng.choice([0.03, 0.1, 0.5]))
        try:
            yield parse_survey(document)
        except SurveyError:
            continue  # such as bars that no longer fit


def test_any_valid_survey_gives_finite_json_of_the_declared_shape():
    surveys = [*map(parse_survey, [{}, *SURVEYS[:100]]), *extreme_surveys(500, seed=3)]
    assert len(surveys) > 400
    shapes = [(assess, TypeAdapter(Result)), (sensitivity, TypeAdapter(Sensitivity))]
    for survey in surveys:
        for function, shape in shapes:
            found = function(survey)
            assert json.loads(json.dumps(found, allow_nan=False)) == found
            assert shape.validate_python(found, strict=True) == found
