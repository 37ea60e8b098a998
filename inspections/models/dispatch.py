from django.contrib.auth.models import User
from django.db import models

from inspections.models.campaigns import Campaign, Team


class AssignmentBatch(models.Model):
    """Part of a large assignment. A worker applies a campaign's in order, and deletes them."""

    campaign = models.ForeignKey(Campaign, models.PROTECT, related_name="assignment_batches")
    team = models.ForeignKey(Team, models.SET_NULL, null=True, related_name="+", db_index=False)
    assignee = models.ForeignKey(User, models.PROTECT, null=True, related_name="+", db_index=False)
    building_ids = models.JSONField()
    size = models.PositiveIntegerField()

    def __str__(self) -> str:
        return f"{self.size} buildings"
