"""Puts every campaign under version 2's rules, and leaves it the job of scoring again.

One transaction does both, so no worker can give a new result the label of the old rules.
"""

from typing import Any

from django.db import migrations, models

from inspections.models.campaigns import present_rules_version

OLD_RULES, NEW_RULES = 1, 2


def upgrade_campaigns(apps: Any, schema_editor: Any) -> None:
    Campaign, Job = apps.get_model("inspections.Campaign"), apps.get_model("inspections.Job")
    # The upgrade does the first three again. The last would try an old result by the new rules.
    Job.objects.filter(
        kind__in=["preview_policy", "apply_policy", "rescore", "sensitivity"]
    ).delete()
    for campaign in Campaign.objects.order_by("pk"):
        old = campaign.policies.latest("version")
        kept = {name: getattr(old, name) for name in ("name", "thresholds", "options")}
        new = campaign.policies.create(**kept, version=old.version + 1, rules_version=NEW_RULES)
        apps.get_model("inspections.AuditEntry").objects.create(
            campaign=campaign,
            action="policy.changed",
            before={"policy": f"{old.name} {old.version}", "rules_version": OLD_RULES},
            after={"policy": f"{new.name} {new.version}", "rules_version": NEW_RULES},
        )
        changes = campaign.policy_changes
        changes.filter(status="applying").update(status="applied")
        upgrade = changes.create(**kept, base=old, rules_version=NEW_RULES, status="applying")
        _queue(upgrade, "upgrade_policy", priority=4)
        for draft in changes.filter(status__in=["previewing", "ready", "failed"]):
            _preview_again(draft, new)


def _preview_again(draft: Any, base: Any) -> None:
    """A proposal keeps its values, but what it would move was worked out by the old rules."""
    draft.moves.all().delete()
    draft.base, draft.rules_version, draft.status = base, NEW_RULES, "previewing"
    draft.cursor, draft.done, draft.total, draft.counts = 0, 0, None, []
    draft.save()
    _queue(draft, "preview_policy", priority=5)


def _queue(change: Any, kind: str, *, priority: int) -> None:
    payload = {"change": change.pk, "cursor": 0}
    change.campaign.jobs.create(kind=kind, queue="bulk", priority=priority, payload=payload)


class Migration(migrations.Migration):
    dependencies = [("inspections", "0001_initial")]

    operations = [
        migrations.AddField(
            "policyversion", "rules_version", models.PositiveIntegerField(default=OLD_RULES)
        ),
        migrations.AddField(
            "policychange", "rules_version", models.PositiveIntegerField(default=OLD_RULES)
        ),
        migrations.AlterField(
            "policyversion",
            "rules_version",
            models.PositiveIntegerField(default=present_rules_version),
        ),
        migrations.AlterField(
            "policychange",
            "rules_version",
            models.PositiveIntegerField(default=present_rules_version),
        ),
        migrations.RunPython(upgrade_campaigns),
    ]
