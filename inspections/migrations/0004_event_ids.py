"""Gives decisions, postings and results ids, and notes which decisions settled a result before."""

from collections import defaultdict
from typing import Any
from uuid import uuid4

from django.db import migrations, models

MODELS = ("decision", "posting", "result")

# One pass over a table each. A rewrite leaves PostgreSQL no dead rows and no pending triggers.
FILL = {
    "postgresql": "ALTER TABLE {table} ALTER COLUMN uuid TYPE uuid USING gen_random_uuid()",
    "sqlite": (
        "UPDATE {table} SET uuid = LOWER(HEX(RANDOMBLOB(6)) || '4' || SUBSTR(HEX(RANDOMBLOB(2)), 2)"
        " || '8' || SUBSTR(HEX(RANDOMBLOB(8)), 2))"
    ),
}


def fill_ids(apps: Any, schema_editor: Any) -> None:
    for model in MODELS:
        statement = FILL[schema_editor.connection.vendor]
        schema_editor.execute(statement.format(table=f"inspections_{model}"))


def keep_tablets_ids(apps: Any, schema_editor: Any) -> None:
    """Only where every posting of that tag on that building was queued, so the order tells."""
    postings = apps.get_model("inspections", "Posting").objects
    given, stored = defaultdict(list), defaultdict(list)
    for delivery in apps.get_model("inspections", "DeliveredPosting").objects.order_by("pk"):
        given[delivery.campaign_id, delivery.content].append(delivery.uuid)
    rows = postings.order_by("pk").values_list("pk", "building__campaign", "building__uuid", "tag")
    for pk, campaign_id, building, tag in rows:
        stored[campaign_id, f"{building} {tag}"].append(pk)
    matched = [
        postings.model(pk=pk, uuid=uuid)
        for key, ids in given.items()
        if len(ids) == len(stored[key])
        for pk, uuid in zip(stored[key], ids, strict=True)
    ]
    postings.bulk_update(matched, ["uuid"], batch_size=200)


def list_earlier_decisions(apps: Any, schema_editor: Any) -> None:
    decisions = apps.get_model("inspections", "Decision").objects
    results = apps.get_model("inspections", "Result").objects

    def earlier(decision: Any, result: Any) -> list[int]:
        for each in decisions.filter(pk__in=decision.replaces, created_at__gte=result.created_at):
            if result.inspection_id in each.weighed_inspections:
                return [*earlier(each, result), each.pk]
        return []

    for decision in [each for each in decisions.iterator() if each.replaces]:
        settled = results.filter(
            inspection__in=decision.weighed_inspections, settled_by=decision.pk
        )
        for result in list(settled.only("inspection", "created_at")):
            results.filter(pk=result.pk).update(settled_earlier_by=earlier(decision, result))


class Migration(migrations.Migration):
    dependencies = [("inspections", "0003_weighed_placards")]

    operations = [
        *(migrations.AddField(model, "uuid", models.UUIDField(null=True)) for model in MODELS),
        migrations.AddField("result", "settled_earlier_by", models.JSONField(null=True)),
        migrations.RunPython(fill_ids, migrations.RunPython.noop),
        migrations.AlterField("decision", "uuid", models.UUIDField(default=uuid4)),
        migrations.AlterField("posting", "uuid", models.UUIDField(default=uuid4, db_index=True)),
        migrations.AlterField("result", "uuid", models.UUIDField(default=uuid4)),
        migrations.RunPython(keep_tablets_ids, migrations.RunPython.noop),
        migrations.RunPython(list_earlier_decisions, migrations.RunPython.noop),
    ]
