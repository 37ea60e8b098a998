from uuid import uuid4

from django.contrib.auth.models import User
from django.db import models
from django.urls import reverse
from django.utils import timezone

from inspections.models.base import PackedJSONField
from inspections.models.buildings import Building
from inspections.models.campaigns import Campaign, Team
from inspections.models.undos import Undo


class DayPlan(models.Model):
    """A round for each of some teams. Once it is confirmed, each round is an assignment."""

    campaign = models.ForeignKey(Campaign, models.PROTECT, related_name="plans")
    uuid = models.UUIDField(default=uuid4, unique=True)
    size = models.PositiveSmallIntegerField()
    # Each team's id, with the ids of the districts that it is kept to.
    teams = models.JSONField()
    # Whether what these teams hold, and have not visited, may be planned afresh.
    includes_held = models.BooleanField()
    # The rounds as the worker made them, and as they are now. Empty until it has.
    proposed = PackedJSONField(null=True)
    rounds = PackedJSONField(null=True)
    has_failed = models.BooleanField(default=False)
    # Rises with each change, so that only what was shown can be confirmed.
    revision = models.PositiveIntegerField(default=1)
    actor = models.ForeignKey(User, models.PROTECT, null=True, related_name="+", db_index=False)
    created_at = models.DateTimeField(default=timezone.now)
    made_at = models.DateTimeField(null=True)

    def __str__(self) -> str:
        return f"Plan {self.uuid}"

    def get_absolute_url(self) -> str:
        return reverse("plan", args=[self.campaign.slug, self.uuid])


class Assignment(models.Model):
    """Buildings given to a team or a person, or taken back. Until it is made, it is a preview."""

    campaign = models.ForeignKey(Campaign, models.PROTECT, related_name="assignments")
    uuid = models.UUIDField(default=uuid4, unique=True)
    team = models.ForeignKey(Team, models.SET_NULL, null=True, related_name="+", db_index=False)
    assignee = models.ForeignKey(User, models.PROTECT, null=True, related_name="+", db_index=False)
    # The team's or person's name at the time. Empty where the buildings are taken back.
    recipient = models.CharField(max_length=310, blank=True)
    scenario = models.ForeignKey(
        "Scenario", models.PROTECT, null=True, related_name="+", db_index=False
    )
    # A plan's round lists its buildings in walking order.
    plan = models.ForeignKey(DayPlan, models.PROTECT, null=True, related_name="assignments")
    # Someone asked for these inspections, so the forecast must not take them for a sample.
    requested = models.BooleanField(default=False)
    building_ids = PackedJSONField()
    size = models.PositiveIntegerField()
    # How many of them another team or person held.
    taken_from_others = models.PositiveIntegerField(default=0)
    actor = models.ForeignKey(User, models.PROTECT, null=True, related_name="+", db_index=False)
    created_at = models.DateTimeField(default=timezone.now)
    made_at = models.DateTimeField(null=True)
    undo = models.ForeignKey(Undo, models.PROTECT, null=True, related_name="+", db_index=False)

    def __str__(self) -> str:
        return f"{self.size} buildings"

    def get_absolute_url(self) -> str:
        return reverse("assignment", args=[self.campaign.slug, self.uuid])


class Handover(models.Model):
    """Who held a building before an assignment reached it."""

    assignment = models.ForeignKey(Assignment, models.PROTECT, related_name="handovers")
    building = models.ForeignKey(Building, models.PROTECT, related_name="+")
    # Plain ids, since the team may be removed and the person may leave.
    earlier_team_id = models.BigIntegerField(null=True)
    earlier_assignee_id = models.BigIntegerField(null=True)
    # The team was that person's own, and so follows them to another.
    was_own_team = models.BooleanField()

    def __str__(self) -> str:
        return f"Handover {self.pk}"


class AssignmentBatch(models.Model):
    """Part of a large assignment. A worker applies a campaign's in order, and deletes them."""

    campaign = models.ForeignKey(Campaign, models.PROTECT, related_name="assignment_batches")
    # Empty in a batch that release 1 queued.
    assignment = models.ForeignKey(
        Assignment, models.PROTECT, null=True, related_name="batches", db_index=False
    )
    undoes = models.BooleanField(default=False)
    team = models.ForeignKey(Team, models.SET_NULL, null=True, related_name="+", db_index=False)
    assignee = models.ForeignKey(User, models.PROTECT, null=True, related_name="+", db_index=False)
    building_ids = models.JSONField()
    size = models.PositiveIntegerField()

    def __str__(self) -> str:
        return f"{self.size} buildings"
