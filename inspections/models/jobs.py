from django.db import models
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from inspections.models.campaigns import Campaign
from inspections.models.inspections import Inspection


class Job(models.Model):
    """Work that is owed. The row is the truth; it is deleted when the work is done."""

    class Status(models.TextChoices):
        QUEUED = "queued", _("Waiting")
        RUNNING = "running", _("Running")
        FAILED = "failed", _("Failed")

    campaign = models.ForeignKey(Campaign, models.PROTECT, related_name="jobs", db_index=False)
    inspection = models.ForeignKey(Inspection, models.PROTECT, null=True, related_name="jobs")
    kind = models.CharField(max_length=30)
    payload = models.JSONField(default=dict)
    queue = models.CharField(max_length=12)
    # The user whose work it is, where several share a campaign's turns.
    sender_id = models.IntegerField(null=True)
    # About how long its survey takes to score; 0 until it is queued.
    cost_ms = models.IntegerField(default=0)
    # Among one campaign's jobs, lower runs first.
    priority = models.SmallIntegerField(default=0)
    status = models.CharField(max_length=7, choices=Status.choices, default=Status.QUEUED)
    attempts = models.PositiveSmallIntegerField(default=0)
    # When a waiting job may start, or a running one is taken for dead.
    due_at = models.DateTimeField(default=timezone.now)
    # What the clock read when `due_at` was set.
    timed_at = models.DateTimeField(default=timezone.now)
    error = models.TextField(blank=True)
    created_at = models.DateTimeField(default=timezone.now)

    class Meta:
        indexes = [models.Index(fields=["queue", "campaign", "priority", "id"], name="job_turns")]

    def __str__(self) -> str:
        return f"{self.kind} {self.pk}"
