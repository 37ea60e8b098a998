from django.contrib.auth.models import User
from django.db import models
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from inspections.models.base import AppendOnly
from inspections.models.buildings import Building
from inspections.models.campaigns import Campaign


class Undo(AppendOnly):
    """Someone took an act back, and why. The act itself stays on record."""

    class Kind(models.TextChoices):
        INSPECTION = "inspection", _("Inspection withdrawn")
        POSTING = "posting", _("Posting taken back")
        DECISION = "decision", _("Decision taken back")
        STAGE = "stage", _("Stage taken back")
        MERGE = "merge", _("Merge undone")
        BUILDING = "building", _("Building retired")
        IMPORT = "import", _("Import undone")
        ASSIGNMENT = "assignment", _("Assignment undone")
        AFTERSHOCK = "aftershock", _("Aftershock marking undone")

    campaign = models.ForeignKey(Campaign, models.PROTECT, related_name="undos", db_index=False)
    kind = models.CharField(max_length=10, choices=Kind.choices)
    # The UUID of the act.
    target = models.UUIDField()
    # Empty for an act on many buildings.
    building = models.ForeignKey(Building, models.PROTECT, null=True, related_name="undos")
    reason = models.TextField()
    # What else the kind needs to say, such as where an inspection was moved to.
    details = models.JSONField(default=dict)
    actor = models.ForeignKey(User, models.PROTECT, related_name="+", db_index=False)
    # As it was then: only such a person's undo relaxes a yellow or red.
    by_reviewer = models.BooleanField()
    created_at = models.DateTimeField(default=timezone.now)

    class Meta:
        constraints = [
            models.UniqueConstraint(
                fields=["campaign", "kind", "target", "by_reviewer"], name="undo_once"
            )
        ]

    def __str__(self) -> str:
        return f"{self.kind} {self.target}"

    @property
    def asked_of(self) -> str:
        """The id that its request named. The other records of a visit go with that one."""
        return str(self.details.get("with", self.target))

    @property
    def takes_whole_visit(self) -> bool:
        """If so, records of the visit that arrive later go too."""
        return "with" in self.details


class Skipped(AppendOnly):
    """What an undo left as it is, because it would have destroyed later work."""

    class Why(models.TextChoices):
        INSPECTED = "inspected", _("Inspected since")
        CHANGED = "changed", _("Changed since")
        LISTED = "listed", _("A later import has it too")
        TAGGED = "tagged", _("It still has a tag or a placard")
        UNKNOWN = "unknown", _("An earlier release kept no note of what it was before")

    undo = models.ForeignKey(Undo, models.PROTECT, related_name="skipped")
    building = models.ForeignKey(
        Building, models.PROTECT, null=True, related_name="+", db_index=False
    )
    name = models.CharField(max_length=500)
    why = models.CharField(max_length=10, choices=Why.choices)

    def __str__(self) -> str:
        return self.name
