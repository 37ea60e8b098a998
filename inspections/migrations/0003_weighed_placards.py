"""A decision now lists the placards that it settled. An earlier one settled what was before it."""

from datetime import datetime
from typing import Any

from django.db import migrations, models


def list_what_was_weighed(apps: Any, schema_editor: Any) -> None:
    decisions = apps.get_model("inspections", "Decision").objects
    results = apps.get_model("inspections", "Result").objects
    postings = apps.get_model("inspections", "Posting").objects
    buildings = apps.get_model("inspections", "Building").objects
    audit = apps.get_model("inspections", "AuditEntry").objects

    def family(building_id: int, moment: datetime) -> list[int]:
        """The building, and those that had been merged into it by then."""
        found = [building_id]
        merges = audit.filter(building=building_id, action="building.merged", created_at__lt=moment)
        for merge in merges:
            merged = buildings.get(campaign=merge.campaign_id, uuid=merge.after["duplicate"])
            found += family(merged.pk, moment)
        return found

    for decision in list(decisions.all()):
        ids = family(decision.building_id, decision.created_at)
        settled = results.filter(inspection__building__in=ids, settled_by=decision)
        earlier = postings.filter(building__in=ids, created_at__lt=decision.created_at)
        decisions.filter(pk=decision.pk).update(
            weighed_inspections=sorted(set(settled.values_list("inspection", flat=True))),
            weighed_postings=sorted(earlier.values_list("pk", flat=True)),
        )


class Migration(migrations.Migration):
    dependencies = [("inspections", "0002_rules_version")]

    operations = [
        migrations.AddField("decision", "weighed_inspections", models.JSONField(default=list)),
        migrations.AddField("decision", "weighed_postings", models.JSONField(default=list)),
        migrations.AddField("posting", "posted_at", models.DateTimeField(null=True)),
        migrations.RunPython(list_what_was_weighed, migrations.RunPython.noop),
    ]
