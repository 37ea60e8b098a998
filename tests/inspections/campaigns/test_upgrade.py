"""What can go wrong in an upgrade. `tests/live/test_upgrade.py` upgrades a real installation."""

from importlib import import_module

import pytest
from django.apps import apps
from django.db.models import QuerySet

from inspections.campaigns.services import policy_upgrade
from inspections.campaigns.services.policies import confirm_policy, propose_policy
from inspections.core.services import results
from inspections.core.services.decisions import decide
from inspections.jobs import runner
from inspections.lib.errors import Stale
from inspections.models.buildings import Building
from inspections.models.campaigns import PolicyVersion
from inspections.models.decisions import Posting
from inspections.models.policy_changes import PolicyChange
from inspections.models.results import Result
from tests.scoring.builders import codes, columns, p25_building
from tests.support.town import run_jobs

SOFT_SOIL = {"soil": "Z4"}


def start_upgrade(town):
    """As if all so far had been made by the first rules."""
    QuerySet(PolicyVersion).update(rules_version=1)
    import_module("inspections.migrations.0002_rules_version").upgrade_campaigns(apps, None)
    return town.campaign.policy_changes.get()


def page_of(town, change):
    return town.client().get(f"{town.url}settings/policy/{change.uuid}/").text


def test_an_inspection_that_cannot_be_scored_holds_up_no_other(town, monkeypatch):
    broken, sound = town.inspect(), town.inspect()
    survey_under = results.survey_under
    monkeypatch.setattr(runner, "MAX_ATTEMPTS", 1)
    monkeypatch.setattr(
        results,
        "survey_under",
        lambda policy, each: 1 / 0 if each.building == broken else survey_under(policy, each),
    )
    change = start_upgrade(town)
    run_jobs()
    broken.refresh_from_db()
    assert (broken.review_reason, sound.inspections.get().results.count()) == ("scoring_failed", 2)
    assert "could not be scored again" in page_of(town, change)


def test_a_building_with_only_a_placard_gets_its_standing(town):
    building = Building.objects.create(campaign=town.campaign, name="Barn")
    Posting.objects.create(building=building, tag="red", posted_by=town.user("inspector"))
    change = start_upgrade(town)
    run_jobs()
    building.refresh_from_db()
    assert (building.tag, building.posted_tag) == ("red", "red")
    assert str(building.uuid) in page_of(town, change)
    assert str(change.uuid) in town.client().get(f"{town.url}settings/").text


def test_what_there_is_no_time_for_is_left_to_the_workers(town, caplog):
    building = town.inspect()
    start_upgrade(town)
    policy_upgrade.upgrade_for(0)
    assert "The bulk worker will score the rest." in caplog.text
    assert town.api().get(f"{town.api_url}buildings/{building.uuid}/placard/").json()["provisional"]
    run_jobs()
    assert building.inspections.get().results.count() == 2


def test_no_change_of_policy_cuts_an_upgrade_short(town):
    start_upgrade(town)
    change = propose_policy(
        campaign=town.campaign, actor=None, name="Local", thresholds={"margin_red": 0.9}, options={}
    )
    PolicyChange.objects.filter(pk=change.pk).update(status="ready")
    with pytest.raises(Stale, match="upgrade"):
        confirm_policy(change=change, actor=None)
    run_jobs()
    assert confirm_policy(change=change, actor=None).name == "Local"


def test_a_new_sentence_about_an_old_finding_undoes_no_decision(town):
    building = town.inspect(survey=p25_building(columns(4, "II"), columns(12, "0"), p25=SOFT_SOIL))
    data = Result.objects.get().data
    assert codes(data["reasons"]) == ["damaged_and_vulnerable", "damaged_on_weak_ground"]
    QuerySet(Result).update(data=data | {"reasons": data["reasons"][:1]})
    ruling = {"kind": "override", "tag": "green", "reason": "It stands on piles."}
    decide(building=building, reviewer=town.user("reviewer"), revision=building.revision, **ruling)
    start_upgrade(town)
    run_jobs()
    building.refresh_from_db()
    assert (building.tag, Result.objects.count()) == ("green", 2)
