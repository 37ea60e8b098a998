from functools import cached_property
from typing import Any

from django.contrib.auth.models import User
from django.db import models
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from inspections.models.base import AppendOnly
from scoring import STANDARD_POLICY, Policy


def present_rules_version() -> int:
    """The one set of rules in the code. A function, so that no migration holds its number."""
    return STANDARD_POLICY.version


class Campaign(models.Model):
    slug = models.SlugField(_("short name"), unique=True)
    name = models.CharField(_("name"), max_length=200)
    time_zone = models.CharField(_("time zone"), max_length=64, default="UTC")
    language = models.CharField(_("language of placards"), max_length=10, default="en")
    second_language = models.CharField(_("second language of placards"), max_length=10, blank=True)
    contact = models.CharField(_("contact for residents"), max_length=200, blank=True)
    is_demo = models.BooleanField(default=False)
    # The survey's `aftershock` part, for RC buildings whose inspection asks for no check itself.
    default_aftershock = models.JSONField(null=True, blank=True)
    # Names of the register's columns that only coordinators and reviewers may read.
    private_attributes = models.JSONField(default=list, blank=True)
    districts_revision = models.PositiveIntegerField(default=0)
    created_at = models.DateTimeField(default=timezone.now)

    def __str__(self) -> str:
        return self.name

    @cached_property
    def policy(self) -> "PolicyVersion":
        return self.policies.latest("version")


class PolicyVersion(AppendOnly):
    """The thresholds and method options under which a campaign's results are computed."""

    campaign = models.ForeignKey(Campaign, models.PROTECT, related_name="policies")
    version = models.PositiveIntegerField()
    name = models.CharField(max_length=100)
    thresholds = models.JSONField()
    options = models.JSONField()
    # The version of the standard policy whose rules these thresholds were put into.
    rules_version = models.PositiveIntegerField(default=present_rules_version)
    created_by = models.ForeignKey(User, models.PROTECT, null=True, related_name="+")
    created_at = models.DateTimeField(default=timezone.now)

    class Meta:
        constraints = [
            models.UniqueConstraint(fields=["campaign", "version"], name="policy_version_once")
        ]

    def __str__(self) -> str:
        return f"{self.name} {self.version}"

    @cached_property
    def rules(self) -> Policy:
        values: dict[str, Any] = self.thresholds | {"name": self.name, "version": self.version}
        return Policy.model_validate(values)


class Team(models.Model):
    campaign = models.ForeignKey(Campaign, models.PROTECT, related_name="teams")
    name = models.CharField(_("name"), max_length=100)

    class Meta:
        ordering = ["name"]
        constraints = [models.UniqueConstraint(fields=["campaign", "name"], name="team_name_once")]

    def __str__(self) -> str:
        return self.name


class Role(models.TextChoices):
    INSPECTOR = "inspector", _("Inspector")
    REVIEWER = "reviewer", _("Reviewer")
    COORDINATOR = "coordinator", _("Coordinator")
    VIEWER = "viewer", _("Viewer")


class Membership(models.Model):
    campaign = models.ForeignKey(Campaign, models.PROTECT, related_name="memberships")
    user = models.ForeignKey(User, models.PROTECT, related_name="memberships")
    role = models.CharField(_("role"), max_length=12, choices=Role.choices)
    # Relaxing a tag is an engineer's act, so running the campaign does not bring it.
    also_reviews = models.BooleanField(_("is an engineer who also reviews tags"), default=False)
    team = models.ForeignKey(
        Team, models.SET_NULL, null=True, blank=True, related_name="memberships"
    )

    class Meta:
        constraints = [models.UniqueConstraint(fields=["campaign", "user"], name="member_once")]

    def __str__(self) -> str:
        return f"{self.user} ({self.role})"
