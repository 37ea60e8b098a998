from django.contrib.auth.models import User
from django.db import models
from django.utils import timezone

from inspections.models.base import AppendOnly
from inspections.models.buildings import Building
from inspections.models.campaigns import Campaign


class AuditEntry(AppendOnly):
    campaign = models.ForeignKey(
        Campaign, models.PROTECT, null=True, related_name="audit", db_index=False
    )
    building = models.ForeignKey(Building, models.PROTECT, null=True, related_name="audit")
    # Empty for what a worker or the command line did.
    actor = models.ForeignKey(User, models.PROTECT, null=True, related_name="+", db_index=False)
    action = models.CharField(max_length=40)
    before = models.JSONField(null=True)
    after = models.JSONField(null=True)
    created_at = models.DateTimeField(default=timezone.now)

    class Meta:
        indexes = [
            models.Index(fields=["campaign", "id"], name="audit_list"),
            models.Index(
                fields=["campaign", "id"],
                condition=models.Q(building=None),
                name="audit_campaign_wide",
            ),
        ]

    def __str__(self) -> str:
        return self.action
