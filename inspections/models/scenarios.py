from uuid import uuid4

from django.contrib.auth.models import User
from django.db import models
from django.urls import reverse
from django.utils import timezone
from django.utils.translation import gettext_lazy as _
from django.utils.translation import pgettext_lazy

from inspections.models.base import PackedJSONField, tag_field
from inspections.models.buildings import Building
from inspections.models.campaigns import Campaign
from inspections.models.records import MotionRecord


class Scenario(models.Model):
    """A campaign's buildings, as they were when it ran, against one aftershock."""

    class Status(models.TextChoices):
        GATHERING = "gathering", _("Reading the inspections")
        PLANNING = "planning", _("Dividing the work")
        ANALYSING = "analysing", _("Analysing the buildings")
        DONE = "done", _("Finished")
        CANCELLED = "cancelled", _("Cancelled")
        FAILED = "failed", _("Failed")

    RUNNING = (Status.GATHERING, Status.PLANNING, Status.ANALYSING)

    campaign = models.ForeignKey(Campaign, models.PROTECT, related_name="scenarios")
    uuid = models.UUIDField(default=uuid4, unique=True)
    name = models.CharField(max_length=200)
    record_name = models.CharField(max_length=200)
    record = models.ForeignKey(MotionRecord, models.PROTECT, null=True, related_name="scenarios")
    # Either one scale and peak for everywhere, or a grid.
    scale = models.FloatField(null=True)
    pga_g = models.FloatField(null=True)
    grid_path = models.CharField(max_length=200, blank=True)
    grid = models.JSONField(null=True)
    created_by = models.ForeignKey(User, models.PROTECT, null=True, related_name="+")
    created_at = models.DateTimeField(default=timezone.now)

    status = models.CharField(max_length=9, choices=Status.choices, default=Status.GATHERING)
    # Where gathering or planning has got to.
    cursor = models.JSONField(null=True)
    # Buildings, in the present status.
    done = models.PositiveIntegerField(default=0)
    total = models.PositiveIntegerField(default=0)
    counts = models.JSONField(null=True)
    error = models.JSONField(null=True)
    finished_at = models.DateTimeField(null=True)

    # Set once the coordinator has said that it really happened.
    happened_at = models.DateTimeField(null=True)

    def __str__(self) -> str:
        return self.name

    def get_absolute_url(self) -> str:
        return reverse("scenario", args=[self.campaign.slug, self.uuid])

    @property
    def is_running(self) -> bool:
        return self.status in self.RUNNING


class Unranked(models.TextChoices):
    """Why a building has no margin. None of these means that it is safe."""

    NO_POSITION = "no_position", _("No position on the map")
    OUTSIDE_GRID = "outside_grid", _("Outside the ShakeMap")
    UNINSPECTED = "uninspected", _("Not inspected")
    NOT_RC = "not_rc", _("Not reinforced concrete")
    NOT_ANALYSABLE = "not_analysable", _("Too little is known to analyse it")
    NO_SHAKING = "no_shaking", _("The ShakeMap gives no shaking here")
    DEMOLISHED = "demolished", pgettext_lazy("building", "Demolished")
    WITHDRAWN = "withdrawn", _("Its inspection was withdrawn")
    REPAIRED = "repaired", _("Repaired since its inspection")


class ScenarioBuilding(models.Model):
    scenario = models.ForeignKey(Scenario, models.CASCADE, related_name="rows", db_index=False)
    building = models.ForeignKey(Building, models.PROTECT, related_name="+", db_index=False)
    tag = tag_field()
    # All but the green and yellow buildings that still stand. These come later in the list.
    out_of_use = models.BooleanField()
    unranked = models.CharField(max_length=14, choices=Unranked.choices, blank=True)
    pga_g = models.FloatField(null=True)
    # The factor on the record that gives the shaking here.
    scale = models.FloatField(null=True)

    period_s = models.FloatField(null=True)
    yield_coefficient = models.FloatField(null=True)
    ultimate_ductility = models.FloatField(null=True)
    damaged_to = models.FloatField(null=True)
    # The names of the assumed values, with spaces between.
    assumed = models.CharField(max_length=60, blank=True)
    margin = models.FloatField(null=True)
    # Ranked by an inspection that was made after its repair.
    after_repair = models.BooleanField(default=False)

    class Meta:
        indexes = [
            models.Index(
                fields=["scenario", "unranked", "out_of_use", "margin", "id"], name="ranking_visit"
            ),
            models.Index(fields=["scenario", "unranked", "margin", "id"], name="ranking_margin"),
        ]

    def __str__(self) -> str:
        return self.unranked or str(self.margin)

    @property
    def strength_assumed(self) -> bool:
        return "yield_coefficient" in self.assumed


class ScenarioChunk(models.Model):
    """Buildings that one worker analyses together. It is deleted as their margins are stored."""

    scenario = models.ForeignKey(Scenario, models.CASCADE, related_name="chunks")
    # A `response_sim.Chunk`, whose indices are the ids of `ScenarioBuilding` rows.
    plan = PackedJSONField()

    def __str__(self) -> str:
        return f"Chunk {self.pk}"


class Revisit(models.Model):
    """Inspectors were sent back to a building: earlier inspections no longer finish the job."""

    scenario = models.ForeignKey(Scenario, models.PROTECT, related_name="revisits", db_index=False)
    building = models.ForeignKey(Building, models.PROTECT, related_name="revisits")
    assignment = models.ForeignKey(
        "Assignment", models.PROTECT, null=True, related_name="revisits", db_index=False
    )
    asked_at = models.DateTimeField(default=timezone.now)

    class Meta:
        constraints = [
            models.UniqueConstraint(fields=["scenario", "building"], name="revisit_once")
        ]

    def __str__(self) -> str:
        return f"Revisit {self.pk}"
