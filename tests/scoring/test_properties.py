import copy
import json
import random

import pytest
from pydantic import TypeAdapter

from scoring import Result, Sensitivity, Survey, SurveyError, assess, parse_survey, sensitivity
from scoring.confidence.trials import CAUTION
from scoring.damage import damage_class
from scoring.p25.tables import BEST_ANSWERS, BEST_DETAILS
from tests.scoring.builders import CLASSES, result_of, varied_surveys

SURVEYS = varied_surveys(400, seed=1)
SCHEMA = Survey.model_json_schema()


def worsened(document):
    """Copies of a survey, each with one thing worse."""
    survey = parse_survey(document)
    for s, storey in enumerate(survey.storeys):
        for m, member in enumerate(storey.members):
            if (damage := damage_class(member, survey.structure)) in CLASSES[:-1]:
                yield with_one_changed(document, s, m, damage=CLASSES[CLASSES.index(damage) + 1])
            if damage and member.cracks:
                wider = {name: 2 * (width or 0) + 0.1 for name, width in member.cracks}
                yield with_one_changed(document, s, m, cracks=wider)
    for name, value in document.get("hazards", {}).items():
        if value not in (None, "severe"):
            step = {"none": "moderate", "moderate": "severe"}.get(value) or value + 0.01
            yield document | {"hazards": document["hazards"] | {name: step}}
    if survey.damage_grade != 5:
        yield document | {"damage_grade": (survey.damage_grade or 0) + 1}


def with_one_changed(document, storey_index, index, **changes):
    changed = copy.deepcopy(document)
    rows = changed["storeys"][storey_index]["members"]
    rows.append(rows[index] | changes | {"count": 1})
    rows[index]["count"] -= 1
    rows[:] = [row for row in rows if row["count"]]
    return changed


def with_a_sound_member_unrated(document):
    survey = parse_survey(document)
    for s, storey in enumerate(survey.storeys):
        for m, member in enumerate(storey.members):
            if damage_class(member, survey.structure) == "0":
                yield with_one_changed(document, s, m, damage=None, cracks=None)


def with_a_best_answer_blank(document):
    answers = document.get("p25", {})
    for name, best in BEST_ANSWERS.items():
        if answers.get(name) == best:
            yield document | {"p25": answers | {name: None}}
    for name, details in BEST_DETAILS.items():
        for key, best in details.items() if isinstance(answers.get(name), dict) else ():
            if answers[name][key] == best:
                yield document | {"p25": answers | {name: answers[name] | {key: None}}}


def caution(result):
    return CAUTION.index(result["tag"])


def test_the_generator_reaches_every_tag_and_band():
    results = [result_of(document) for document in SURVEYS]
    assert {result["tag"] for result in results} == set(CAUTION)
    assert len({result["p25"]["band"] for result in results if result["p25"]}) == 3


def test_worse_damage_never_gives_a_milder_tag_or_a_higher_r():
    for document in SURVEYS[:200]:
        before = result_of(document)
        for worse in worsened(document):
            after = result_of(worse)
            assert caution(after) >= caution(before), worse
            if before["r_index"]:
                assert after["r_index"]["value"] <= before["r_index"]["value"] + 1e-9


@pytest.mark.parametrize("blanked", [with_a_sound_member_unrated, with_a_best_answer_blank])
def test_a_blank_in_place_of_good_news_never_gives_a_milder_tag(blanked):
    tried = 0
    for document in SURVEYS[:200]:
        before = result_of(document)
        for less in blanked(document):
            assert caution(result_of(less)) >= caution(before), less
            tried += 1
    assert tried > 400


def test_p25_never_exceeds_its_bound():
    rng = random.Random(4)
    scored = [(each, p25) for each in SURVEYS if (p25 := result_of(each)["p25"])]
    assert len(scored) > 30
    for document, p25 in scored:
        blanks = dict.fromkeys(rng.sample([*BEST_ANSWERS, "concrete_mpa", "beam_depth_mm"], 4))
        bound = result_of(document | {"p25": document["p25"] | blanks})["p25_bound"]
        assert bound["value"] >= p25["value"] - 1e-9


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
