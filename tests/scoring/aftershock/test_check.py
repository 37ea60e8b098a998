import json

import pytest

from response_sim import G_M_S2, Oscillator, SimulationError, builtin_record, capacity
from scoring import assess, parse_survey
from scoring.aftershock import NotScored, aftershock_plot, check_aftershock
from tests.response_sim.motions import burst, record_of
from tests.scoring.builders import NO_HAZARDS, codes, columns


def survey_of(aftershock, members=None, **fields):
    """Unless told otherwise, moderately damaged (R = 60) and yellow without the check."""
    storeys = [{"level": 1, "members": members or [columns(8, "II")]}]
    base = {"storey_count": 5, "access": "full", "hazards": NO_HAZARDS, "storeys": storeys}
    return parse_survey(base | {"aftershock": aftershock} | fields)


def test_the_margin_is_a_factor_on_the_aftershock_as_given():
    outcome = check_aftershock(survey_of({"record": "wave_l", "scale": 0.5}))
    expected = capacity(builtin_record("wave_l"), Oscillator(0.3, 0.28, 2), damaged_to=1.25)
    assert outcome["margin"] == pytest.approx(2 * expected.margin)
    assert outcome["undamaged_margin"] == pytest.approx(2 * expected.undamaged_margin)
    assert outcome["r_dyn"] == pytest.approx(outcome["margin"] / outcome["undamaged_margin"])
    assert outcome["oscillator"]["damaged_to"] == {"value": 1.25, "source": "r_index"}
    assert codes(outcome["warnings"]) == ["aftershock_simulated_record"]
    assert json.loads(json.dumps(outcome, allow_nan=False)) == outcome


def test_a_peak_scales_every_channel_by_the_largest_horizontal():
    record = record_of(burst(0, 1), burst(1, G_M_S2, name="E"), burst(2, 99, vertical=True))
    outcome = check_aftershock(survey_of({"record": "Station 1", "pga_g": 0.25}), record)
    used = outcome["record"]
    assert (used["name"], used["channel"]) == ("Station 1", "E")
    assert (used["scale"], used["pga_g"]) == pytest.approx((0.25, 0.25))
    assert outcome["warnings"] == []


@pytest.mark.parametrize(("height_m", "warned"), [(30, False), (30.5, True)])
def test_a_period_beyond_the_study_is_warned_of(height_m, warned):
    outcome = check_aftershock(survey_of({"scale": 1}, height_m=height_m))
    assert ("aftershock_long_period" in codes(outcome["warnings"])) == warned


def test_damage_taken_from_a_rapid_survey_is_warned_of():
    outcome = check_aftershock(survey_of({"scale": 1}, storeys=[]))
    assert "aftershock_damage_estimated" in codes(outcome["warnings"])


@pytest.mark.parametrize(("entered", "tag"), [({"yield_coefficient": 0.3}, "red"), ({}, "yellow")])
def test_a_low_margin_tightens_the_tag_unless_the_strength_was_assumed(entered, tag):
    survey = survey_of({"scale": 2} | entered)
    result = assess(survey, aftershock=check_aftershock(survey))
    assert result["aftershock"]["margin"] < 1
    assert result["tag"] == tag
    assert "aftershock" in [group["method"] for group in result["working"]]


@pytest.mark.parametrize("run", [check_aftershock, aftershock_plot])
@pytest.mark.parametrize(
    ("fields", "needed"),
    [
        ({"structure": "timber"}, "structure"),
        ({"storeys": [], "hazards": {}}, "hazards.structural"),
        ({"storey_count": None}, "height_m"),
        ({"aftershock": None}, "aftershock"),
    ],
)
def test_a_missing_input_is_named(run, fields, needed):
    with pytest.raises(NotScored, match="was not scored") as refusal:
        run(survey_of(**{"aftershock": {"scale": 1}} | fields))
    assert needed in refusal.value.finding["fields"]


def test_a_campaign_s_record_must_be_supplied():
    with pytest.raises(SimulationError, match="Station 1"):
        check_aftershock(survey_of({"record": "Station 1", "scale": 1}))


def test_the_plot_is_small_and_keeps_the_mainshock_s_peak():
    plot = aftershock_plot(survey_of({"scale": 0.2}))
    response, loops = plot["response"], plot["loops"]
    assert (plot["collapsed"], plot["aftershock_start_s"]) == (False, 65.01)
    assert 1_000 < len(response["time_s"]) == len(response["ductility"]) <= 1_500
    assert 0 < loops["aftershock_start"] < len(loops["force"]) == len(loops["ductility"]) <= 1_500
    for ductilities in (response["ductility"], loops["ductility"][: loops["aftershock_start"]]):
        assert max(map(abs, ductilities)) == pytest.approx(1.25, rel=0.01)
    assert json.loads(json.dumps(plot, allow_nan=False)) == plot


def test_the_plot_stops_at_collapse():
    plot = aftershock_plot(survey_of({"scale": 3}))
    assert plot["collapsed"]
    assert abs(plot["response"]["ductility"][-1]) >= 2
    assert 65 < plot["response"]["time_s"][-1] < 100


def test_a_building_with_nothing_left_has_no_margin_and_falls_in_the_mainshock():
    survey = survey_of({"scale": 0.01}, [columns(8, "V")])
    plot = aftershock_plot(survey)
    assert check_aftershock(survey)["margin"] == 0
    assert plot["response"]["time_s"][-1] < plot["aftershock_start_s"]
