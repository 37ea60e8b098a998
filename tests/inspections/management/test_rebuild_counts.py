import io
import json

import pytest
from django.core.management import call_command

from inspections import counts
from inspections.counts.selectors.summary import summary
from inspections.management.commands.rebuild_counts import Command
from inspections.models.rollups import BuildingDelta, GroupCount, InspectionCount
from tests.support.town import Town


@pytest.fixture(autouse=True)
def migrated_already(monkeypatch):
    monkeypatch.setattr(Command, "needs_database", False)


def test_it_mends_the_counts_of_every_campaign_and_leaves_nothing_to_fold(town):
    other = Town("other")
    town.inspect("red")
    other.inspect("green")
    counts.fold_all()
    right = [summary(each.campaign) for each in (town, other)]
    GroupCount.objects.update(red=7)
    InspectionCount.objects.all().delete()
    assert summary(town.campaign) != right[0]

    call_command("rebuild_counts", "--json", stdout=(output := io.StringIO()))

    assert json.loads(output.getvalue()) == {"buildings": 2, "inspections": 2}
    assert [summary(each.campaign) for each in (town, other)] == right
    assert not BuildingDelta.objects.exists()


def test_it_runs_on_a_new_installation_and_refuses_an_argument(unused):
    assert "Buildings: 0." in unused.run("rebuild_counts").stdout
    refused = unused.run("rebuild_counts", "town", check=False)
    assert (refused.returncode, "unrecognized arguments: town" in refused.stderr) == (2, True)
