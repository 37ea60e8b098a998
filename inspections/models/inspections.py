from datetime import datetime, timedelta
from functools import cached_property

from django.contrib.auth.models import User
from django.db import models
from django.utils import timezone

from inspections.models.base import AppendOnly, tag_field
from inspections.models.buildings import Building
from inspections.models.campaigns import Campaign
from scoring import Survey, parse_survey

CLOCK_TOLERANCE = timedelta(minutes=10)


def is_clock_suspect(dated: datetime, received_at: datetime) -> bool:
    """Whether a device dated something after it arrived, or before its year could be right."""
    age = received_at - dated
    return age < -CLOCK_TOLERANCE or age > timedelta(days=365)


class Inspection(AppendOnly):
    """One visit. `document` is what was sent; the columns, storeys and members restate it."""

    campaign = models.ForeignKey(
        Campaign, models.PROTECT, related_name="inspections", db_index=False
    )
    uuid = models.UUIDField()
    building = models.ForeignKey(Building, models.PROTECT, related_name="inspections")
    inspector = models.ForeignKey(User, models.PROTECT, related_name="+")
    inspected_at = models.DateTimeField()
    received_at = models.DateTimeField(default=timezone.now)
    # Not a foreign key: the earlier inspection may still be on another tablet.
    supersedes = models.UUIDField(null=True)
    # The withdrawn inspection of which this is the copy on the right building.
    moved_from = models.ForeignKey(
        "self", models.PROTECT, null=True, related_name="copies", db_index=False
    )
    # Only on a copy: whether a reviewer had given the original a stricter tag than it earned.
    was_overruled = models.BooleanField(null=True)
    posted_tag = tag_field()
    posted_reason = models.TextField(blank=True)
    restrictions = models.TextField(blank=True)
    notes = models.TextField(blank=True)
    document = models.JSONField()

    class Meta:
        constraints = [
            models.UniqueConstraint(fields=["campaign", "uuid"], name="inspection_id_once")
        ]
        indexes = [
            models.Index(fields=["campaign", "id"], name="inspection_list"),
            models.Index(
                fields=["moved_from"],
                condition=models.Q(moved_from__isnull=False),
                name="inspection_moved",
            ),
        ]

    def __str__(self) -> str:
        return str(self.uuid)

    @cached_property
    def survey(self) -> Survey:
        return parse_survey(self.document.get("survey") or {})

    @property
    def clock_suspect(self) -> bool:
        return is_clock_suspect(self.inspected_at, self.received_at)


class Storey(AppendOnly):
    inspection = models.ForeignKey(
        Inspection, models.PROTECT, related_name="storeys", db_index=False
    )
    level = models.SmallIntegerField()
    height_m = models.FloatField(null=True)
    weight_kn = models.FloatField(null=True)

    class Meta:
        ordering = ["level"]
        constraints = [
            models.UniqueConstraint(fields=["inspection", "level"], name="storey_level_once")
        ]

    def __str__(self) -> str:
        return f"Storey {self.level}"


class Member(AppendOnly):
    """A row of like columns, walls, beams or infill panels, as the inspector entered it."""

    # PostgreSQL would check each row's storey apart, at more than the cost of storing it. Members
    # are only ever written with their storey, and neither is ever deleted.
    storey = models.ForeignKey(Storey, models.PROTECT, related_name="members", db_constraint=False)
    position = models.PositiveSmallIntegerField()
    kind = models.CharField(max_length=6)
    label = models.TextField(blank=True)
    count = models.PositiveIntegerField()
    direction = models.CharField(max_length=4)
    failure_mode = models.CharField(max_length=13, blank=True)
    boundary_columns = models.PositiveSmallIntegerField(null=True)
    damage = models.CharField(max_length=3, blank=True)
    flexural_crack_mm = models.FloatField(null=True)
    shear_crack_mm = models.FloatField(null=True)
    signs = models.JSONField(null=True)
    size_x_mm = models.FloatField(null=True)
    size_y_mm = models.FloatField(null=True)
    strength_kn = models.FloatField(null=True)
    ductility_index = models.FloatField(null=True)
    reinforcement = models.JSONField(null=True)

    class Meta:
        ordering = ["position"]

    def __str__(self) -> str:
        return self.label or self.kind
