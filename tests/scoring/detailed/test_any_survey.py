"""No valid survey gives an exception, NaN or infinity, even at the ends of every range."""

import json
import math
import random

import pytest

from scoring import SurveyError, assess, parse_survey
from scoring.detailed.flexure import squash_load_n, steel_area_mm2
from scoring.detailed.notes import MOST_ROWS_WORKED
from scoring.detailed.section import section_fault
from scoring.survey import DAMAGE_CLASSES, Member, Reinforcement, Site, Storey
from tests.scoring.builders import codes
from tests.scoring.detailed.frames import column, frame, scored, storey, wall


def any_value(rng, model, name):
    """Either end of the field's range, or a value between, on a logarithmic scale."""
    limits = model.model_fields[name].metadata
    low, high = limits[0].ge, limits[1].le
    between = math.exp(rng.uniform(math.log(max(low, 0.01)), math.log(high)))
    value = rng.choice([low, high, between, between, between])
    return round(value) if name in model.whole_names else min(high, max(low, value))


def any_values(rng, model, *names):
    return {name: any_value(rng, model, name) for name in names}


def any_column(rng):
    while True:
        sizes = any_values(rng, Member, "size_x_mm", "size_y_mm")
        bars = any_values(rng, Reinforcement, *sorted(Reinforcement.field_names - {"hook_deg"}))
        steel = steel_area_mm2(bars["bars_along_x"], bars["bars_along_y"], bars["bar_diameter_mm"])
        gross = math.prod(sizes.values())
        squash_kn = squash_load_n(gross, steel, bars["concrete_mpa"], bars["bar_yield_mpa"]) / 1000
        tension_kn = -steel * bars["bar_yield_mpa"] / 1000
        limit_kn = rng.choice([squash_kn, squash_kn, tension_kn])
        load_kn = limit_kn * rng.choice([0, 1, 1 - 1e-15, rng.random(), rng.random()])
        bars["axial_load_kn"] = min(1e6, max(-1e6, load_kn))
        if section_fault(*sizes.values(), bars) is None:
            return {"kind": "column", **sizes, "reinforcement": bars}


def any_member(rng, first):
    if first or rng.random() < 0.7:
        member = any_column(rng)
    else:
        sizes = any_values(rng, Member, "size_x_mm", "size_y_mm")
        member = wall(direction=rng.choice("xy"), boundary_columns=rng.randrange(3), **sizes)
    entered = [name for name in ("count", "strength_kn", "ductility_index") if rng.random() < 0.4]
    damage = rng.choice([None, *DAMAGE_CLASSES])
    return member | any_values(rng, Member, *entered) | {"damage": damage}


def any_frame(rng):
    storeys = [
        storey(
            level + 1,
            *(any_member(rng, row == 0) for row in range(rng.randint(1, 4))),
            **any_values(rng, Storey, "height_m", "weight_kn"),
        )
        for level in range(rng.randint(1, 4))
    ]
    options = {"hinge_table": rng.choice(["chiu_2019", "ito_2015"])}
    return frame(*storeys, site=any_values(rng, Site, "sds_g", "sd1_g"), options=options)


def check(survey):
    result = assess(parse_survey(survey))
    json.dumps(result, allow_nan=False)
    index = result["seismic_index"]
    assert 0 <= index["after"] <= index["before"]
    assert 0 <= index["r_precise"] <= 100
    for axis in "xy":
        pushed = result["pushover"][axis]
        assert 0 <= pushed["after"]["ap_g"] <= pushed["before"]["ap_g"]
        assert 0 <= pushed["residual_ratio"] <= 1
        for hinge in pushed["hinges"]:
            for when in ("before", "after"):
                _, *corners_mm = hinge[when].values()
                assert [0, *corners_mm] == sorted([0, *corners_mm])


@pytest.mark.parametrize("seed", range(5))
def test_extreme_frames_give_finite_and_ordered_results(seed):
    rng = random.Random(seed)
    for _ in range(40):
        check(any_frame(rng))


def test_any_input_may_be_left_out():
    def places(node):
        for key, child in node.items() if isinstance(node, dict) else enumerate(node):
            if isinstance(node, dict):
                yield node, key
            if isinstance(child, dict | list):
                yield from places(child)

    survey = frame(storey(1, column(damage="II"), wall()), storey(2, column()))
    for parent, key in list(places(survey)):
        kept, parent[key] = parent[key], None
        try:
            result = assess(parse_survey(survey))
        except SurveyError:
            assert key in ("level", "kind", "direction")
        else:
            for method in ("pushover", "seismic_index"):
                named = f"{method}_not_scored" in codes(result["missing"])
                assert named == (result[method] is None)
        parent[key] = kept


def test_a_huge_survey_is_all_scored_but_only_partly_worked():
    rows = MOST_ROWS_WORKED + 50
    result = scored(storey(1, *[column()] * rows))
    assert len(result["columns"]) == len(result["pushover"]["x"]["hinges"]) == rows
    assert sum(g["method"] == "columns" for g in result["working"]) == 2 * MOST_ROWS_WORKED
    assert "working_shortened" in codes(result["warnings"])
