"""The migration that gives events their ids, on rows as they were before it."""

from importlib import import_module
from uuid import uuid4

import pytest
from django.db import connection
from django.db.migrations.loader import MigrationLoader

from inspections.core.services.decisions import record_posting
from inspections.models.results import Result
from inspections.models.sync import DeliveredPosting

MIGRATION = import_module("inspections.migrations.0004_event_ids")


@pytest.fixture
def apps(db):
    return MigrationLoader(connection).project_state(("inspections", "0004_event_ids")).apps


def test_an_old_posting_takes_its_tablets_id_where_that_is_certain(town, apps):
    building, ids = town.inspect(), {"red": uuid4(), "green": uuid4()}
    for tag in ("red", "green", "green"):
        record_posting(building=building, user=town.user("inspector"), tag=tag)
    for tag, id in ids.items():
        content = f"{building.uuid} {tag}"
        DeliveredPosting.objects.create(campaign=town.campaign, uuid=id, content=content)

    MIGRATION.keep_tablets_ids(apps, None)

    assert [each.tag for each in building.postings.filter(uuid__in=ids.values())] == ["red"]


def test_an_old_result_lists_the_decisions_that_settled_it_before(town, rule, apps):
    building = rule(town.inspect("red"), tag="yellow")
    town.inspect("green", building=building.uuid)
    rule(rule(building, tag="green"), tag="red")
    first, second, _ = building.decisions.order_by("pk").values_list("pk", flat=True)
    Result.objects.update(settled_earlier_by=None)

    MIGRATION.list_earlier_decisions(apps, None)

    listed = Result.objects.order_by("pk").values_list("settled_earlier_by", flat=True)
    assert list(listed) == [[first, second], [second]]
