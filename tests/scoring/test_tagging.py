import pytest

from scoring import Policy
from tests.scoring.builders import (
    NO_HAZARDS,
    OTHER_HAZARDS,
    P25_BY_BAND,
    beams,
    building,
    codes,
    columns,
    infill,
    p25_building,
    result_of,
    storey,
    walls,
)

SOUND = columns(200, "0")
# Shear columns that give R = 100, 90, 70, 30 and 0.
MEMBERS_BY_LEVEL = {
    "slight": [columns(16, "0")],
    "minor": [columns(12, "0"), columns(4, "II")],
    "moderate": [columns(4, "0"), columns(12, "II")],
    "severe": [columns(16, "III")],
    "collapse": [columns(16, "IV")],
}


def tag_of(*members, **more):
    return result_of(building(*members, **more))["tag"]


@pytest.mark.parametrize("name", [*NO_HAZARDS, *OTHER_HAZARDS])
def test_hazards(name):
    moderate = "red" if name == "collapse" else "yellow"
    tags = [tag_of(hazards={name: level}) for level in ("none", "moderate", "severe")]
    assert tags == ["green", moderate, "red"]


@pytest.mark.parametrize(
    ("field", "value", "tag"),
    [
        ("tilt_rad", 1 / 60, "green"), ("tilt_rad", 0.0166666667, "green"),
        ("tilt_rad", 0.0167, "yellow"), ("tilt_rad", 1 / 30, "yellow"), ("tilt_rad", 0.0334, "red"),
        ("settlement_m", 0.2, "green"), ("settlement_m", 0.201, "yellow"),
        ("settlement_m", 1, "yellow"), ("settlement_m", 1.001, "red"),
    ],
)  # fmt: skip
def test_tilt_and_settlement(field, value, tag):
    assert tag_of(hazards={field: value}) == tag


@pytest.mark.parametrize("structure", ["rc", "masonry"])
@pytest.mark.parametrize(
    ("member", "tags"),
    [
        (columns, ["green", "yellow", "yellow", "red"]),
        (walls, ["green", "yellow", "yellow", "red"]),
        (beams, ["green", "yellow", "yellow", "red"]),
        (infill, ["green", "green", "yellow", "yellow"]),
    ],
)
def test_one_damaged_member(structure, member, tags):
    sound = [SOUND, walls(20, "0")]
    found = [tag_of(*sound, member(1, c), structure=structure) for c in ("II", "III", "IV", "V")]
    assert found == tags


@pytest.mark.parametrize(
    ("count", "tag"), [(10, None), (11, "yellow"), (20, "yellow"), (21, "red")]
)
def test_the_class_iv_share_of_walls_is_not_diluted_by_columns(count, tag):
    reasons = result_of(building(SOUND, walls(count, "IV"), walls(100 - count, "0")))["reasons"]
    assert {r["code"]: r["tag"] for r in reasons}.get("wall_class_iv_share") == tag


@pytest.mark.parametrize(("unrated", "tag"), [(4, "red"), (5, "red"), (6, "yellow")])
def test_the_class_iv_share_is_of_half_of_the_members_at_least(unrated, tag):
    assert tag_of(columns(1, "IV"), columns(3, "0"), columns(unrated, None)) == tag


@pytest.mark.parametrize(
    ("hazards", "class_iv", "tag"),
    [
        ({"tilt_rad": 0.02, "settlement_m": 0.3}, 1, "red"),
        ({"tilt_rad": 0.02, "neighbour": "moderate"}, 1, "red"),
        ({"ground": "moderate"}, 3, "red"),
        ({"ground": "moderate"}, 2, "yellow"),
        ({"ground": "moderate", "neighbour": "moderate"}, 1, "yellow"),
        ({"leaning": "moderate", "falling": "moderate", "settlement_m": 0.3}, 1, "red"),
        ({"leaning": "moderate", "falling": "moderate", "tilt_rad": 0.02}, 1, "yellow"),
    ],
)
def test_two_of_the_four_yellows_make_red(hazards, class_iv, tag):
    assert tag_of(columns(class_iv, "IV"), columns(20 - class_iv, "0"), hazards=hazards) == tag


def test_the_damage_grade():
    tags = [tag_of(damage_grade=grade, structure="masonry") for grade in range(6)]
    assert tags == ["green", "green", "green", "yellow", "red", "red"]


@pytest.mark.parametrize(
    ("member", "cracks", "structure", "tag"),
    [
        (columns, {"shear_mm": 5}, "rc", "yellow"),
        (columns, {"shear_mm": 5.01}, "rc", "red"),
        (walls, {"shear_mm": 50}, "rc", "red"),
        (columns, {"flexural_mm": 50}, "rc", "yellow"),
        (beams, {"shear_mm": 50}, "rc", "yellow"),
        (walls, {"shear_mm": 6}, "masonry", "yellow"),
    ],
)
def test_a_wide_shear_crack_in_concrete_is_red(member, cracks, structure, tag):
    cracked = member(1, None, cracks=cracks)
    assert tag_of(SOUND, walls(20, "0"), cracked, structure=structure) == tag


@pytest.mark.parametrize(
    ("along_x", "tag"),
    [
        ([walls(2, "II"), walls(2, "I")], "green"),
        ([walls(3, "II"), walls(2, "I")], "yellow"),
        ([walls(2, "III"), walls(2, "II")], "yellow"),
        ([walls(3, "III"), walls(2, "0")], "red"),
        ([walls(2, "III"), walls(5, None)], "red"),
        ([walls(2, "III"), walls(6, None)], "yellow"),
    ],
)
def test_damage_to_over_half_of_the_walls_in_one_direction(along_x, tag):
    assert tag_of(*along_x, walls(20, "0", "y"), structure="masonry") == tag


def test_class_iv_shares_on_two_storeys_are_one_finding_of_the_four():
    members = [columns(3, "IV"), columns(17, "0")]
    assert tag_of(storeys=[storey(1, *members), storey(2, *members)]) == "yellow"


@pytest.mark.parametrize(
    ("level", "tags"),
    [
        ("slight", ["green", "green", "green"]),
        ("minor", ["green", "yellow", "yellow"]),
        ("moderate", ["yellow", "yellow", "red"]),
        ("severe", ["red", "red", "red"]),
        ("collapse", ["red", "red", "red"]),
    ],
)
def test_damage_level_against_band(level, tags):
    members = MEMBERS_BY_LEVEL[level]
    for (band, answers), tag in zip(P25_BY_BAND.items(), tags, strict=True):
        result = result_of(p25_building(*members, p25=answers))
        assert (result["damage_level"], result["p25"]["band"], result["tag"]) == (level, band, tag)
        assert ("vulnerable_as_built" in codes(result["warnings"])) == (band == "high_risk")
    without = result_of(building(*members))
    assert without["tag"] == tags[0]
    assert ("damaged_without_p25" in codes(without["warnings"])) == (level != "slight")


def test_a_blank_p25_answer_does_not_turn_yellow_into_green():
    answers = P25_BY_BAND["high_risk"] | {"topography": None}
    result = result_of(p25_building(*MEMBERS_BY_LEVEL["minor"], p25=answers))
    assert (result["p25"], result["p25_bound"]["band"]) == (None, "high_risk")
    assert codes(result["reasons"]) == ["damaged_and_vulnerable_at_best"]
    assert {"vulnerable_as_built", "damaged_without_p25"} <= {*codes(result["warnings"])}


@pytest.mark.parametrize(
    ("answers", "from_ground"),
    [
        ({"soil": "Z4"}, True),
        ({"liquefaction": "high", "groundwater_depth_m": 1, "torsion": None}, True),
        (P25_BY_BAND["high_risk"], False),
        (P25_BY_BAND["high_risk"] | {"soil": "Z4"}, False),
    ],
)
def test_a_band_that_the_ground_gave_says_so(answers, from_ground):
    result = result_of(p25_building(*MEMBERS_BY_LEVEL["minor"], p25=answers))
    assert result["tag"] == "yellow"
    assert ("damaged_on_weak_ground" in codes(result["reasons"])) == from_ground
    assert ("vulnerable_ground" in codes(result["warnings"])) == from_ground


def test_the_structural_hazard_sets_the_damage_level_where_it_is_worse():
    result = result_of(
        p25_building(p25=P25_BY_BAND["high_risk"], hazards={"structural": "moderate"})
    )
    assert (result["damage_level"], result["tag"]) == ("moderate", "red")


def checked(level, state):
    document = building(*MEMBERS_BY_LEVEL[level], storey_count=2, aftershock={"scale": 0.5})
    return result_of(document, aftershock=state)


def outcome(margin, *assumed):
    return {"margin": margin, "undamaged_margin": 2, "r_dyn": margin / 2, "assumed": list(assumed)}


@pytest.mark.parametrize(
    ("level", "margin", "tag"),
    [
        ("slight", 0.1, "green"), ("minor", 1.5, "green"), ("minor", 1.499, "yellow"),
        ("minor", 0.1, "yellow"), ("moderate", 1, "yellow"), ("moderate", 0.999, "red"),
    ],
)  # fmt: skip
def test_the_aftershock_margin(level, margin, tag):
    result = checked(level, outcome(margin, "period_s"))
    assert (result["tag"], result["aftershock_status"]) == (tag, "done")
    assert ("aftershock_collapse" in codes(result["warnings"])) == (margin < 1)


@pytest.mark.parametrize(("margin", "tag"), [(1, "green"), (0.999, "yellow")])
def test_one_class_ii_column_lets_a_margin_under_one_count(margin, tag):
    document = building(SOUND, columns(1, "II"), storey_count=2, aftershock={"scale": 0.5})
    assert result_of(document, aftershock=outcome(margin))["tag"] == tag


def test_a_margin_from_an_assumed_strength_only_warns():
    result = checked("minor", outcome(0.2, "yield_coefficient") | {"channel": "east"})
    assert result["tag"] == "green"
    assert {"aftershock_collapse", "aftershock_strength_assumed"} <= {*codes(result["warnings"])}
    assert result["aftershock"]["channel"] == "east"


@pytest.mark.parametrize("state", [None, "pending", "failed"])
def test_the_tag_stands_until_the_check_is_done(state):
    result, status = checked("minor", state), state or "not_run"
    assert (result["tag"], result["aftershock"]) == ("green", None)
    assert result["aftershock_status"] == status
    assert f"aftershock_{status}" in codes(result["warnings"])


@pytest.mark.parametrize(
    ("document", "code"),
    [
        ({"storey_count": 2}, "aftershock_needs_damage"),
        (building(), "aftershock_needs_height"),
        (building(structure="steel", storey_count=2), "aftershock_needs_rc"),
    ],
)
def test_a_check_that_lacks_an_input_is_never_pending(document, code):
    result = result_of(document | {"aftershock": {"scale": 1}}, aftershock="pending")
    assert result["aftershock_status"] == "not_scored"
    assert code in codes(result["missing"])


def test_a_judgement_only_tightens():
    assert tag_of(judgement={"tag": "red", "reason": "It creaks {loudly}."}) == "red"
    assert tag_of(judgement={"tag": "yellow"}) == "yellow"
    assert tag_of(judgement={"tag": "green"}, access="none") is None
    result = result_of(building(hazards={"falling": "severe"}, judgement={"tag": "yellow"}))
    assert result["tag"] == "red"
    assert "judgement_not_applied" in codes(result["warnings"])


@pytest.mark.parametrize(
    ("document", "field"),
    [
        (building(access="none"), "access"),
        *[(building(hazards={name: None}), f"hazards.{name}") for name in NO_HAZARDS],
        (building(columns(1, "II"), columns(9, "0"), columns(11, None)), "storeys"),
        (building(columns(1, "II"), columns(2, "0"), structure="timber"), "storeys"),
        (building(SOUND, walls(1, "II"), walls(500, None, "y"), walls(400, "0")), "storeys"),
        (
            building(storeys=[storey(1, SOUND), storey(2, columns(1, "II"), columns(2, "0"))]),
            "storeys",
        ),
        (building(columns(2, "II"), columns(17, "0"), access="exterior"), "access"),
        (building(storeys=[storey(2, columns(1, "II"), SOUND)]), "storeys"),
    ],
)
def test_green_must_be_earned(document, field):
    result = result_of(document)
    assert (result["tag"], result["reasons"]) == (None, [])
    assert result["missing"][0]["fields"] == [field]


def test_a_withheld_green_says_how_many_more_to_rate_and_where():
    result = result_of(building(columns(1, "II"), columns(9, "0"), walls(15, None, "y")))
    assert result["missing"][1]["params"] == {"storey": 1, "direction": "y", "count": 3}
    assert tag_of(columns(1, "II"), columns(9, "0"), walls(3, "0", "y"), walls(12, None, "y"))


def test_what_green_does_not_need():
    assert tag_of(columns(2, "II"), columns(18, "0"), access="exterior") == "green"
    glanced_at = storey(2, columns(1, "I"), columns(30, None))
    assert tag_of(storeys=[storey(1, columns(1, "II"), SOUND), glanced_at]) == "green"
    assert tag_of(columns(1, "II"), columns(9, "0"), columns(10, None)) == "green"
    assert tag_of(columns(1, "I"), columns(30, None)) == "green"
    exterior = result_of({"hazards": NO_HAZARDS})
    assert (exterior["tag"], codes(exterior["warnings"])) == ("green", ["exterior_only"])


def test_yellow_and_red_stand_on_any_evidence_and_list_every_finding():
    result = result_of({"access": "none", "hazards": {"falling": "moderate", "ground": "severe"}})
    assert (result["tag"], codes(result["reasons"])) == (
        "red",
        ["ground_severe", "falling_moderate"],
    )


def test_a_value_just_past_a_limit_is_not_printed_as_the_limit():
    result = result_of(building(columns(4999, "0"), columns(5001, "II")))
    assert result["reasons"][0]["params"]["r"] == 79.9


@pytest.mark.parametrize(
    ("document", "expected"),
    [
        (building(SOUND), ["no_repair"]),
        (building(), []),
        ({}, ["finish_inspection"]),
        (building(*MEMBERS_BY_LEVEL["moderate"]), ["repair", "detailed_evaluation"]),
        (building(hazards={"collapse": "severe", "structural": "none"}), ["beyond_repair"]),
        (p25_building(p25=P25_BY_BAND["detailed_study"]), ["no_repair", "study_pushover"]),
        (p25_building(p25=P25_BY_BAND["high_risk"]), ["no_repair", "study_retrofit"]),
    ],
)
def test_advice(document, expected):
    assert codes(result_of(document)["advice"]) == expected


@pytest.mark.parametrize(
    ("change", "document", "standard", "own"),
    [
        ({"tilt_yellow_rad": 0.005}, building(hazards={"tilt_rad": 0.01}), "green", "yellow"),
        ({"settlement_red_m": 0.4}, building(hazards={"settlement_m": 0.5}), "yellow", "red"),
        ({"r_minor_from": 92}, building(*MEMBERS_BY_LEVEL["minor"]), "green", "yellow"),
        ({"green_coverage": 1}, building(SOUND, walls(1, "II"), walls(1, None)), "green", None),
        (
            {"yellows_for_red": 3},
            building(hazards={"tilt_rad": 0.02, "ground": "moderate"}),
            "red",
            "yellow",
        ),
        (
            {"p25_low_risk_from": 30},
            p25_building(*MEMBERS_BY_LEVEL["minor"], p25=P25_BY_BAND["detailed_study"]),
            "yellow",
            "green",
        ),
    ],
)
def test_a_campaigns_own_thresholds(change, document, standard, own):
    assert result_of(document)["tag"] == standard
    result = result_of(document, policy=Policy(name="harbour", version=3, **change))
    assert (result["tag"], result["policy"]) == (own, {"name": "harbour", "version": 3})
