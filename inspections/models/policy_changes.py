from uuid import uuid4

from django.contrib.auth.models import User
from django.db import models
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from inspections.models.base import tag_field
from inspections.models.buildings import Building
from inspections.models.campaigns import Campaign, PolicyVersion, present_rules_version


class PolicyChange(models.Model):
    """A proposed policy: first its preview, then, if it is confirmed, the scoring under it."""

    class Status(models.TextChoices):
        PREVIEWING = "previewing", _("Working out the preview")
        READY = "ready", _("Waiting for confirmation")
        FAILED = "failed", _("The preview failed")
        DISCARDED = "discarded", _("Discarded")
        APPLYING = "applying", _("Scoring again")
        APPLIED = "applied", _("Applied")

    UNCONFIRMED = (Status.PREVIEWING, Status.READY, Status.FAILED)

    campaign = models.ForeignKey(Campaign, models.PROTECT, related_name="policy_changes")
    uuid = models.UUIDField(default=uuid4, unique=True)
    base = models.ForeignKey(PolicyVersion, models.PROTECT, related_name="+")
    name = models.CharField(max_length=100)
    thresholds = models.JSONField()
    options = models.JSONField()
    rules_version = models.PositiveIntegerField(default=present_rules_version)
    status = models.CharField(max_length=10, choices=Status.choices, default=Status.PREVIEWING)
    # The walk: over buildings for the preview, and over inspections once confirmed.
    cursor = models.BigIntegerField(default=0)
    last_id = models.BigIntegerField(null=True)
    done = models.PositiveIntegerField(default=0)
    total = models.PositiveIntegerField(null=True)
    # [{before, after, effect, buildings}]
    counts = models.JSONField(default=list)
    created_by = models.ForeignKey(User, models.PROTECT, null=True, related_name="+")
    created_at = models.DateTimeField(default=timezone.now)

    def __str__(self) -> str:
        return self.name

    @property
    def is_upgrade(self) -> bool:
        """Whether a release brought it, with new rules. Nobody previews or confirms that."""
        return self.rules_version != self.base.rules_version

    @property
    def is_applying(self) -> bool:
        return self.status == self.Status.APPLYING

    def proposed(self) -> PolicyVersion:
        """The proposed policy, unsaved."""
        return PolicyVersion(
            campaign=self.campaign,
            version=self.base.version + 1,
            name=self.name,
            thresholds=self.thresholds,
            options=self.options,
            rules_version=self.rules_version,
        )


class PolicyMove(models.Model):
    """A building whose tag a proposed policy would compute differently, or an upgrade did."""

    class Effect(models.TextChoices):
        TIGHTENS = "tightens", _("The stricter tag takes effect")
        REVIEW = "review", _("The tag stands until a reviewer decides")
        NONE = "none", _("The standing tag does not change")

    change = models.ForeignKey(PolicyChange, models.PROTECT, related_name="moves", db_index=False)
    building = models.ForeignKey(Building, models.PROTECT, related_name="+", db_index=False)
    before = tag_field()
    after = tag_field()
    effect = models.CharField(max_length=8, choices=Effect.choices)

    class Meta:
        indexes = [models.Index(fields=["change", "effect", "id"], name="policy_move_list")]

    def __str__(self) -> str:
        return f"{self.before} to {self.after}"
