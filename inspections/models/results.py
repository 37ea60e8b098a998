from uuid import uuid4

from django.db import models
from django.utils import timezone

from inspections.models.base import PackedJSONField, tag_field
from inspections.models.campaigns import PolicyVersion
from inspections.models.decisions import Decision
from inspections.models.inspections import Inspection


class Result(models.Model):
    """One scoring of an inspection. A later one is added beside it; the newest is current."""

    uuid = models.UUIDField(default=uuid4)
    inspection = models.ForeignKey(Inspection, models.PROTECT, related_name="results")
    policy = models.ForeignKey(PolicyVersion, models.PROTECT, related_name="+", db_index=False)
    program_version = models.CharField(max_length=30)
    created_at = models.DateTimeField(default=timezone.now)
    data = PackedJSONField()

    tag = tag_field()
    r_index = models.FloatField(null=True)
    p25 = models.FloatField(null=True)
    no_access = models.BooleanField(default=False)

    # Found after the tag, so that it never delays it.
    sensitivity = PackedJSONField(null=True)
    fragile = models.BooleanField(default=False)

    # The reviewer's decision that took this result into account.
    settled_by = models.ForeignKey(
        Decision, models.PROTECT, null=True, related_name="settled", db_index=False
    )
    # The ids of the decisions that did so before it. They count again if it is taken back.
    settled_earlier_by = models.JSONField(null=True)

    def __str__(self) -> str:
        return self.tag or "not determined"
