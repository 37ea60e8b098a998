from typing import Any

from django.contrib.auth.models import User

from inspections.models.audit import AuditEntry
from inspections.models.buildings import Building
from inspections.models.campaigns import Campaign


def record(
    action: str,
    *,
    campaign: Campaign | None,
    actor: User | None,
    building: Building | None = None,
    before: dict[str, Any] | None = None,
    after: dict[str, Any] | None = None,
) -> None:
    """Call inside the transaction that makes the change. Actions are named `thing.verb`."""
    AuditEntry.objects.create(
        action=action, campaign=campaign, actor=actor, building=building, before=before, after=after
    )
