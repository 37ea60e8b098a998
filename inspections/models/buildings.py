import secrets
from typing import Any
from uuid import uuid4

from django.contrib.auth.models import User
from django.db import models
from django.urls import reverse
from django.utils import timezone
from django.utils.translation import gettext, pgettext_lazy
from django.utils.translation import gettext_lazy as _

from inspections.models.base import tag_field
from inspections.models.campaigns import Campaign, Team


class District(models.Model):
    campaign = models.ForeignKey(Campaign, models.PROTECT, related_name="districts")
    name = models.CharField(max_length=200)
    geometry = models.JSONField(null=True)

    class Meta:
        ordering = ["name"]
        constraints = [
            models.UniqueConstraint(fields=["campaign", "name"], name="district_name_once")
        ]

    def __str__(self) -> str:
        return self.name


class Use(models.TextChoices):
    HOSPITAL = "hospital", _("Hospital or clinic")
    SCHOOL = "school", _("School")
    SHELTER = "shelter", _("Shelter")
    EMERGENCY = "emergency", _("Fire, police or emergency operations")
    RESIDENTIAL = "residential", _("Homes")
    MIXED = "mixed", _("Homes and business")
    COMMERCIAL = "commercial", _("Business")
    INDUSTRIAL = "industrial", _("Industry")
    PUBLIC = "public", _("Public building")
    OTHER = "other", _("Other")


ESSENTIAL_USES = (Use.HOSPITAL, Use.SCHOOL, Use.SHELTER, Use.EMERGENCY)


class Visit(models.TextChoices):
    NOT_VISITED = "not_visited", _("Not visited")
    NO_ACCESS = "no_access", _("No access")
    NOT_DETERMINED = "not_determined", _("Not determined")
    TAGGED = "tagged", _("Tagged")
    TAG_REMOVED = "tag_removed", _("Tag removed")


class ReviewReason(models.TextChoices):
    """In the order of the review queue: first where people may be inside a wrong green."""

    FRAGILE_GREEN = "fragile_green", _("Green, but close to changing")
    NOT_DETERMINED = "not_determined", _("Green, but another inspection could not confirm it")
    SCORING_FAILED = "scoring_failed", _("An inspection could not be scored")
    DISAGREEMENT = "disagreement", _("The inspector and the computation disagree")
    CONFLICT = "conflict", _("Inspections disagree")
    TAKEN_BACK = "taken_back", _("Something behind the tag was taken back")
    MILDER = "milder", _("A milder result awaits review")
    RETIREMENT = "retirement", _("Said to have been added by mistake")


class Stage(models.TextChoices):
    UNDER_REPAIR = "under_repair", _("Under repair")
    REPAIRED = "repaired", _("Repaired")
    TO_DEMOLISH = "to_demolish", _("To be demolished")
    DEMOLISHED = "demolished", pgettext_lazy("building", "Demolished")


def new_public_code() -> str:
    return secrets.token_urlsafe(16)


def _index(name: str, *fields: str, unless: models.Q | None = None, **where: bool) -> models.Index:
    """Partial, since every change of a building writes to each index that holds it."""
    condition = ~unless if unless else models.Q(**where)
    return models.Index(fields=fields, condition=condition, name=f"building_{name}")


class BuildingQuerySet(models.QuerySet["Building"]):
    def live(self) -> "BuildingQuerySet":
        """The buildings that were neither merged into another nor retired."""
        return self.filter(merged_into=None, retired_at=None)

    def change(self, **fields: Any) -> int:
        """Update with a new revision but no audit row, where one event covers many buildings."""
        return self.update(
            **fields,
            revision=models.F("revision") + 1,
            updated_at=timezone.now(),
            feed_position=None,
        )


class Building(models.Model):
    campaign = models.ForeignKey(Campaign, models.PROTECT, related_name="buildings", db_index=False)
    uuid = models.UUIDField(default=uuid4)
    public_code = models.CharField(max_length=32, default=new_public_code)

    external_id = models.CharField(_("register number"), max_length=100, blank=True)
    name = models.CharField(_("name"), max_length=300, blank=True)
    address = models.CharField(_("address"), max_length=500, blank=True)
    latitude = models.FloatField(_("latitude"), null=True, blank=True)
    longitude = models.FloatField(_("longitude"), null=True, blank=True)
    footprint = models.JSONField(null=True, blank=True)
    district = models.ForeignKey(
        District, models.SET_NULL, null=True, blank=True, related_name="buildings", db_index=False
    )
    use = models.CharField(_("use"), max_length=12, choices=Use.choices, blank=True)
    storey_count = models.PositiveSmallIntegerField(_("storeys"), null=True, blank=True)
    dwellings = models.PositiveIntegerField(_("dwellings"), null=True, blank=True)
    occupants = models.PositiveIntegerField(_("occupants"), null=True, blank=True)
    attributes = models.JSONField(default=dict, blank=True)
    search_text = models.TextField(blank=True)

    team = models.ForeignKey(
        Team, models.SET_NULL, null=True, blank=True, related_name="buildings", db_index=False
    )
    assignee = models.ForeignKey(
        User, models.PROTECT, null=True, blank=True, related_name="+", db_index=False
    )
    stage = models.CharField(max_length=12, choices=Stage.choices, blank=True)
    # Set until an inspection is received after this time.
    reinspection_due_since = models.DateTimeField(null=True, blank=True)
    merged_into = models.ForeignKey(
        "self", models.PROTECT, null=True, blank=True, related_name="merged", db_index=False
    )
    # The details that this duplicate gave to the record it was merged into. Release 1 kept none.
    lent_details = models.JSONField(null=True, blank=True)
    # An unmerge or a wrong clock left it unknown which placard is up, until one is recorded again.
    door_in_doubt_since = models.DateTimeField(null=True, blank=True)
    retired_at = models.DateTimeField(null=True, blank=True)
    # Someone who may not review asked to retire it while it was yellow or red.
    retirement_asked_at = models.DateTimeField(null=True, blank=True)
    # Where the register number waits while the building is retired, so that another may take it.
    retired_number = models.CharField(max_length=100, blank=True)

    # Derived from the building's history by services.standing, and written nowhere else.
    tag = tag_field()
    computed_tag = tag_field()
    decided_tag = tag_field()
    posted_tag = tag_field()
    needs_posting = models.BooleanField(default=False)
    visit = models.CharField(max_length=14, choices=Visit.choices, default=Visit.NOT_VISITED)
    review_reason = models.CharField(max_length=14, choices=ReviewReason.choices, blank=True)
    governing_result = models.ForeignKey(
        "Result", models.PROTECT, null=True, related_name="+", db_index=False
    )
    r_index = models.FloatField(null=True)
    p25 = models.FloatField(null=True)
    inspection_count = models.PositiveIntegerField(default=0)
    first_visited_at = models.DateTimeField(null=True)

    revision = models.PositiveIntegerField(default=1)
    # Empty from each change until the change feed has given the row its place.
    feed_position = models.BigIntegerField(null=True)
    created_at = models.DateTimeField(default=timezone.now)
    updated_at = models.DateTimeField(default=timezone.now)

    objects = BuildingQuerySet.as_manager()

    class Meta:
        constraints = [
            models.UniqueConstraint(fields=["campaign", "uuid"], name="building_id_once"),
            models.UniqueConstraint(fields=["public_code"], name="building_public_code_once"),
            models.UniqueConstraint(
                fields=["campaign", "external_id"],
                condition=~models.Q(external_id=""),
                name="building_external_id_once",
            ),
        ]
        indexes = [
            models.Index(fields=["campaign", "id"], name="building_list"),
            models.Index(fields=["campaign", "feed_position"], name="building_feed"),
            models.Index(fields=["campaign", "tag", "id"], name="building_tag"),
            _index("district", "district", "id", district__isnull=False),
            _index("team", "team", "id", team__isnull=False),
            _index("team_feed", "team", "feed_position", team__isnull=False),
            _index("assignee_feed", "assignee", "feed_position", assignee__isnull=False),
            _index("position", "campaign", "latitude", "longitude", latitude__isnull=False),
            _index("merged", "merged_into", merged_into__isnull=False),
            _index("retired", "campaign", "id", retired_at__isnull=False),
            _index("use", "campaign", "use", "id", unless=models.Q(use="")),
            _index("visit", "campaign", "visit", "id", unless=models.Q(visit=Visit.TAGGED)),
            _index("review", "campaign", "review_reason", "id", unless=models.Q(review_reason="")),
            _index("stage", "campaign", "stage", "id", unless=models.Q(stage="")),
            _index("repost", "campaign", "id", needs_posting=True),
            _index("reinspect", "campaign", "id", reinspection_due_since__isnull=False),
        ]

    def __str__(self) -> str:
        number = self.external_id or self.retired_number or str(self.uuid)[:8]
        return self.name or self.address or gettext("Building %(number)s") % {"number": number}

    def get_absolute_url(self) -> str:
        return reverse("building", args=[self.campaign.slug, self.uuid])
