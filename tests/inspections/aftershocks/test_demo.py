from inspections.demo.town import build_town
from inspections.forecast.selectors import stored_forecast
from inspections.jobs import runner
from inspections.models.inspections import Inspection


def test_the_demo_has_a_forecast_a_plan_and_an_aftershock_to_explore(db, settings, tmp_path):
    settings.MEDIA_ROOT = tmp_path
    campaign = build_town()
    forecast = stored_forecast(campaign)
    assert forecast.shakemap and len(forecast.history) > 4 and len(forecast.checks) > 4
    assert forecast.figures["dispatched"] > 50 and forecast.figures["occupants"]
    assert campaign.plans.get().assignments.count() == 3
    assert campaign.buildings.filter(occupants=None, tag="").exists()

    assert campaign.scenarios.get().is_running
    runner.drain("aftershock")
    scenario = campaign.scenarios.get()
    assert "invented" in scenario.name
    assert 0 < scenario.counts["in_use_under_1"] < scenario.counts["in_use"]
    assert {check.status for check in campaign.checks.all()} == {"done"}

    surveys = [each.survey for each in Inspection.objects.all()]
    damaged = {s.structure for s in surveys if (s.damage_grade or 0) >= 2}
    assert damaged == {"masonry", "timber", "steel"}
    for name in ("connections", "out_of_plane", "racking", "foundation_shift", "buckling"):
        assert any(getattr(s.hazards, name) in ("moderate", "severe") for s in surveys), name
