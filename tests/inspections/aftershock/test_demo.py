from inspections.demo.town import build_town
from inspections.jobs import runner


def test_the_demo_has_an_aftershock_to_explore(db, settings, tmp_path):
    settings.MEDIA_ROOT = tmp_path
    campaign = build_town()
    assert campaign.scenarios.get().is_running
    runner.drain("aftershock")
    scenario = campaign.scenarios.get()
    assert "invented" in scenario.name
    assert 0 < scenario.counts["in_use_under_1"] < scenario.counts["in_use"]
    assert {check.status for check in campaign.checks.all()} == {"done"}
