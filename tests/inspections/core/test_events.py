import pytest

from inspections.core.services.buildings import lock_buildings
from inspections.core.services.events import record_event
from inspections.models.buildings import Building


@pytest.mark.parametrize("changes", [None, {"name": "Mill", "external_id": "7", "team_id": None}])
def test_an_event_is_audited_and_a_change_also_reaches_revision_and_feed(town, changes):
    before = town.inspect("red")
    Building.objects.update(feed_position=5)
    [locked] = lock_buildings([before.pk])

    record_event("it.moved", campaign=town.campaign, actor=None, building=locked, changes=changes)

    after = Building.objects.get(pk=before.pk)
    assert after.audit.filter(action="it.moved").count() == 1
    expected = ("Mill", before.revision + 1, None) if changes else (before.name, before.revision, 5)
    assert (after.name, after.revision, after.feed_position) == expected
