"""A building in the change feed shows things that are changed elsewhere."""

import pytest

from inspections.imports.services.placing import delete_districts
from inspections.people.services import teams
from inspections.sync.api.changes import ChangedBuildingSerializer
from tests.inspections.dashboard.builders import add_many, district, team
from tests.support.town import run_jobs


def changes(town, cursor="0"):
    return town.api().get(f"{town.api_url}changes/?cursor={cursor}").json()


@pytest.mark.parametrize("batch_size", [2, 2000])
def test_a_renamed_teams_buildings_come_again(town, monkeypatch, batch_size):
    monkeypatch.setattr(teams, "BATCH_SIZE", batch_size)
    alpha = team(town)
    add_many(town, [{"team": alpha}] * 5 + [{}])
    cursor = changes(town)["cursor"]
    teams.rename_team(team=alpha, name=alpha.name, actor=None)
    assert changes(town, cursor)["results"] == []
    teams.rename_team(team=alpha, name="North", actor=None)
    run_jobs()
    assert [row["team"] for row in changes(town, cursor)["results"]] == ["North"] * 5


def test_a_deleted_districts_buildings_come_again(town):
    add_many(town, [{"district": district(town)}, {}])
    cursor = changes(town)["cursor"]
    delete_districts(town.campaign.districts.all())
    assert [row["district"] for row in changes(town, cursor)["results"]] == [None]


def test_nothing_else_in_the_feed_comes_from_another_table():
    """A new one needs its buildings announced when it changes. Of these, only a team's can."""
    sources = {field.source for field in ChangedBuildingSerializer().fields.values()}
    known = {"team.name", "district.name", "assignee.username", "merged_into.uuid"}
    assert {source for source in sources if "." in source} == known
