from uuid import uuid4

from django.contrib.auth.models import User
from django.db import models
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from inspections.models.base import AppendOnly, tag_field
from inspections.models.buildings import Building
from inspections.models.inspections import Inspection


class Decision(AppendOnly):
    """A reviewer's ruling on all that was known of a building at the time."""

    class Kind(models.TextChoices):
        ACCEPT = "accept", _("Accepted an inspection's tag")
        OVERRIDE = "override", _("Overrode the computed tag")
        REMOVE = "remove", _("Removed the tag")

    uuid = models.UUIDField(default=uuid4)
    building = models.ForeignKey(Building, models.PROTECT, related_name="decisions")
    kind = models.CharField(max_length=8, choices=Kind.choices)
    tag = tag_field()
    previous_tag = tag_field()
    inspection = models.ForeignKey(Inspection, models.PROTECT, null=True, related_name="+")
    reason = models.TextField()
    restrictions = models.TextField(blank=True)
    # The ids of the decisions that stood until this one: several, after a merge.
    replaces = models.JSONField(default=list)
    # The ids of what the reviewer had before them. Those placards no longer hold the tag.
    weighed_inspections = models.JSONField(default=list)
    weighed_postings = models.JSONField(default=list)
    reviewer = models.ForeignKey(User, models.PROTECT, related_name="+")
    created_at = models.DateTimeField(default=timezone.now)

    def __str__(self) -> str:
        return f"{self.kind} {self.tag}"


class Posting(AppendOnly):
    """Someone went to the door and changed the placard, or took it down, without inspecting."""

    uuid = models.UUIDField(default=uuid4, db_index=True)
    building = models.ForeignKey(Building, models.PROTECT, related_name="postings")
    tag = tag_field()
    posted_by = models.ForeignKey(User, models.PROTECT, related_name="+")
    # Empty if it waited on a device that did not say since when.
    posted_at = models.DateTimeField(null=True)
    created_at = models.DateTimeField(default=timezone.now)

    def __str__(self) -> str:
        return self.tag or "taken down"
