import copy
import random

import pytest

from scoring import Policy, parse_survey, sensitivity
from scoring.confidence import trials
from scoring.confidence.rows import member_rows, reclassified
from scoring.confidence.trials import CAUTION
from scoring.damage import damage_class
from scoring.scores import score
from scoring.tagging.verdict import decide
from tests.scoring.builders import (
    CLASSES,
    P25_BY_BAND,
    building,
    codes,
    columns,
    infill,
    p25_building,
    result_of,
    storey,
    varied_surveys,
    walls,
)

MINOR = [columns(12, "0"), columns(4, "II")]


def how_sure(document, **arguments):
    return sensitivity(parse_survey(document), **arguments)


def edited(document, edits):
    document = copy.deepcopy(document)
    for edit in edits:
        *parents, last = edit["path"]
        part = document
        for key in parents:
            part = part[key] if isinstance(key, int) else part.setdefault(key, {})
        if isinstance(last, int):
            part[last : last + 1] = [edit["value"]]
        else:
            part[last] = edit["value"]
    return document


def member_steps(changes):
    kinds = ("if_column", "if_wall", "if_beam", "if_infill")
    return {change["steps"] for change in changes if change["code"] in kinds}


@pytest.mark.parametrize(
    "arguments",
    [
        {},
        {"policy": Policy(r_slight_from=99, r_minor_from=90, tilt_red_rad=0.025)},
        {"aftershock": {"margin": 0.9, "undamaged_margin": 1, "r_dyn": 0.9, "assumed": []}},
    ],
)
def test_every_stated_change_really_gives_its_tag(arguments):
    seen = set()
    for document in varied_surveys(250, seed=5):
        found = how_sure(document, **arguments)
        now = CAUTION.index(result_of(document, **arguments)["tag"])
        assert found["tag"] == CAUTION[now] and found["complete"]
        assert all(CAUTION.index(change["tag"]) > now for change in found["stricter"])
        assert all(CAUTION.index(change["tag"]) < now for change in found["milder"])
        outcomes = [each for unknown in found["unknowns"] for each in unknown["outcomes"]]
        for change in found["stricter"] + found["milder"] + outcomes:
            tag = result_of(edited(document, change["edits"]), **arguments)["tag"]
            assert tag == change["tag"] != found["tag"]
        seen.update(codes(found["stricter"] + found["milder"] + found["unknowns"]))
    assert len(seen) >= 12


def test_no_row_changes_the_tag_in_fewer_steps_than_stated():
    for document in varied_surveys(60, seed=6):
        found, survey = how_sure(document), parse_survey(document)
        for s, level in enumerate(survey.storeys):
            for m, member in enumerate(level.members):
                if (before := damage_class(member, survey.structure)) is None:
                    continue
                for after in CLASSES:
                    classes = CLASSES.index(after) - CLASSES.index(before)
                    stated = member_steps(found["stricter" if classes > 0 else "milder"])
                    fewest = min(stated, default=99)
                    count = classes and min(member.count, (fewest - 1) // abs(classes))
                    if count:
                        assert moved_tag(document, s, m, count, after) == found["tag"]


def moved_tag(document, storey_index, index, count, damage):
    document = copy.deepcopy(document)
    rows = document["storeys"][storey_index]["members"]
    rows.append(rows[index] | {"count": count, "damage": damage, "cracks": None, "signs": None})
    rows[index]["count"] -= count
    rows[:] = [row for row in rows if row["count"]]
    return result_of(document)["tag"]


def test_one_more_class_three_column_makes_it_red():
    # R = (5·0.6 + 0.3 + 0.95)/7 = 60.7, and 56.4 with a second class III.
    found = how_sure(building(columns(5, "II"), columns(1, "III"), columns(1, "I")))
    assert found["stricter"][0]["message"] == (
        "If 1 of the class III columns on storey 1 were in class IV, the tag would be red."
    )
    assert "class II columns on storey 1 were in class III" in found["stricter"][1]["message"]


def test_the_fewest_members_are_found_across_rows():
    # R = 70. Each column that goes from II to I adds 1.75, and 80 takes six.
    found = how_sure(building(columns(5, "0"), *[columns(4, "II")] * 3, columns(3, "II")))
    (change,) = found["milder"]
    assert (change["params"]["count"], change["params"]["after"], change["tag"]) == (
        6,
        "I",
        "green",
    )


def test_a_tag_that_rests_on_several_groups():
    found = how_sure(building(columns(30, "0"), columns(1, "III"), walls(1, "III")))
    assert [(change["code"], change["tag"]) for change in found["milder"]] == [
        ("if_all_milder", "green")
    ]
    assert how_sure(building(hazards={"ground": "severe", "collapse": "severe"}))["milder"] == []


def test_a_measurement_is_moved_just_across_its_limit():
    found = how_sure(building(hazards={"tilt_rad": 0.02}))
    values = [
        change["params"]["value"]
        for change in found["stricter"] + found["milder"]
        if change["code"] == "if_tilt"
    ]
    assert values == [0.0334, 0.0166]


@pytest.mark.parametrize(
    ("document", "fragile"),
    [
        (building(), False),
        (building(columns(16, "0")), False),
        (building(columns(8, "0"), columns(8, "I"), infill(4, "II")), False),
        (building(*MINOR), True),
        (building(columns(16, "0"), infill(1, "III")), True),
        (building(columns(2, "I"), columns(14, None)), True),
        (p25_building(columns(16, "I"), p25=P25_BY_BAND["high_risk"]), True),
        (p25_building(columns(16, "I")), False),
        (building(columns(16, "0"), columns(1, "III")), False),
    ],
)
def test_a_green_is_fragile_if_one_member_one_class_worse_ends_it(document, fragile):
    assert how_sure(document)["fragile"] == fragile


def test_the_range_of_r():
    found = how_sure(building(columns(8, "0"), columns(2, "II"), columns(10, None)))
    assert (found["r_range"]["low"], found["r_range"]["high"]) == pytest.approx((76, 96))
    assert (found["r_range"]["unrated"], found["r_range"]["worst_seen"]) == (10, "II")
    assert (found["unknowns"][0]["code"], found["unknowns"][0]["tags"]) == (
        "check_unrated",
        ["yellow"],
    )
    assert how_sure(building(*MINOR))["r_range"]["code"] == "r_all_rated"
    assert how_sure(building())["r_range"] is None


@pytest.mark.parametrize(
    ("document", "expected"),
    [
        (building(columns(16, "0")), {}),
        (building(*MINOR), {"check_p25": ["yellow"]}),
        (building(access="none"), {"check_access": ["green"]}),
        (building(hazards={"falling": None}), {"check_hazards": ["green", "yellow", "red"]}),
        # R = 75 in shear, and 84 in flexure.
        (p25_building(columns(6, "0"), columns(10, "II")), {"check_failure_modes": ["green"]}),
        # P25 is 38.7, and 32.4 with 30 % weaker concrete.
        (
            p25_building(*MINOR, p25={"concrete_mpa": 14}, height_m=13),
            {"check_concrete": ["yellow"]},
        ),
    ],
)
def test_only_unknowns_that_could_change_the_tag_are_listed(document, expected):
    assert {each["code"]: each["tags"] for each in how_sure(document)["unknowns"]} == expected


def count_trials(monkeypatch):
    calls, tag_with = [], trials.Trials.tag_with
    monkeypatch.setattr(
        trials.Trials,
        "tag_with",
        lambda *given, **more: calls.append(1) or tag_with(*given, **more),
    )
    return calls


def test_the_search_ends_once_nothing_smaller_could_be_listed(monkeypatch):
    calls = count_trials(monkeypatch)
    rows = [columns(n, damage, failure_mode="flexure") for n, damage in ((20, "0"), (2, "II"))]
    found = how_sure(building(storeys=[storey(level, *rows) for level in range(1, 11)]))
    assert [c["params"]["storey"] for c in found["stricter"] if "storey" in c["params"]] == [
        1,
        2,
        3,
    ]
    assert len(calls) == 3


def test_a_trial_gives_the_tag_that_scoring_afresh_gives():
    """Trials keep whatever a change leaves alone, so a rule that reads more would show here."""
    rng, tags = random.Random(0), set()
    for document in varied_surveys(150, seed=5):
        policy = Policy(r_minor_from=rng.choice([70, 80, 90]), yellows_for_red=rng.choice([2, 3]))
        margin = {"margin": rng.choice([0.5, 1.2, 2]), "assumed": []}
        survey = parse_survey(document)
        tried, rows = trials.Trials(survey, policy, margin), list(member_rows(survey))
        for _ in range(4):
            damage = rng.choice(CLASSES)
            some = rng.sample(rows, rng.randint(0, len(rows)))
            edits = [edit for row in some for edit in reclassified(*row, damage)]
            changed = parse_survey(edited(document, edits))
            tag = decide(score(changed, policy, margin).evidence, policy).tag
            assert tried.tag_with(tried.edited(edits)) == tag, (document, edits)
            tags.add(tag)
    assert tags == set(CAUTION)


def test_the_search_of_the_largest_survey_is_bounded_and_says_so(monkeypatch):
    rows = [columns(10_000, damage) for damage in CLASSES] + [walls(9, c) for c in CLASSES]
    calls = count_trials(monkeypatch)
    found = how_sure(building(storeys=[storey(level, *rows * 2) for level in range(1, 201)]))
    assert (found["tag"], found["complete"]) == ("red", False)
    assert len(calls) < 120


def test_the_nearest_grade_that_changes_the_tag():
    def nearest(grade, key):
        found = how_sure(building(structure="masonry", damage_grade=grade))[key]
        return [(c["params"]["grade"], c["tag"]) for c in found if c["code"] == "if_damage_grade"]

    assert nearest(1, "stricter") == [(3, "yellow")]
    assert nearest(5, "milder") == [(3, "yellow")]


def test_a_look_inside_is_worth_it_only_where_it_could_give_green():
    (unknown,) = how_sure(building(*MINOR, access="exterior"))["unknowns"][-1:]
    assert (unknown["code"], unknown["tags"]) == ("check_inside", ["green"])
    assert not how_sure(building(columns(8, "0"), access="exterior"))["unknowns"]


def test_the_member_with_the_wide_shear_crack_is_the_one_to_look_at_again():
    split = columns(1, None, cracks={"shear_mm": 6})
    (change,) = how_sure(building(columns(2, "IV"), split, columns(40, "0")))["milder"]
    assert (change["steps"], change["tag"]) == (1, "yellow")
    assert change["edits"][0]["path"][:4] == ["storeys", 0, "members", 1]


@pytest.mark.parametrize("height_m", [3, 40])
def test_the_blanks_of_a_bound_are_worth_filling_in(height_m):
    found = how_sure(p25_building(*MINOR, p25={"soil": None}, height_m=height_m, plan_x_m=4))
    (unknown,) = [each for each in found["unknowns"] if each["code"] == "check_p25"]
    assert (found["tag"], unknown["fields"], unknown["tags"]) == ("green", ["p25.soil"], ["yellow"])
