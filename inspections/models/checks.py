from django.contrib.auth.models import User
from django.db import models
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from inspections.models.base import PackedJSONField
from inspections.models.campaigns import Campaign
from inspections.models.inspections import Inspection
from inspections.models.records import MotionRecord


class AftershockCheck(models.Model):
    """One run of the check on an inspection. Its newest finished one enters its result.

    Rows are written only while the inspection's building is locked.
    """

    class Origin(models.TextChoices):
        SURVEY = "survey", _("Asked for in the inspection")
        ASKED = "asked", _("Asked for afterwards")
        CAMPAIGN = "campaign", _("The campaign's check of every building")

    class Status(models.TextChoices):
        PENDING = "pending", _("Running")
        DONE = "done", _("Finished")
        FAILED = "failed", _("Failed")
        NOT_SCORED = "not_scored", _("Not scored")

    campaign = models.ForeignKey(Campaign, models.PROTECT, related_name="checks", db_index=False)
    inspection = models.ForeignKey(Inspection, models.PROTECT, related_name="checks")
    origin = models.CharField(max_length=8, choices=Origin.choices)
    # As the survey's `aftershock` part.
    request = models.JSONField()
    asked_by = models.ForeignKey(User, models.PROTECT, null=True, related_name="+", db_index=False)
    created_at = models.DateTimeField(default=timezone.now)

    status = models.CharField(max_length=10, choices=Status.choices, default=Status.PENDING)
    record = models.ForeignKey(MotionRecord, models.PROTECT, null=True, related_name="checks")
    outcome = PackedJSONField(null=True)
    plot = PackedJSONField(null=True)
    error = models.JSONField(null=True)

    class Meta:
        indexes = [models.Index(fields=["campaign", "status", "id"], name="check_by_status")]

    def __str__(self) -> str:
        return f"{self.request['record']} ({self.status})"
