from uuid import uuid4

from django.contrib.auth.models import User
from django.db import models
from django.urls import reverse
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from inspections.models.buildings import Building
from inspections.models.campaigns import Campaign


class Import(models.Model):
    """One file, from its upload to its report."""

    class Kind(models.TextChoices):
        BUILDINGS = "buildings", _("Buildings")
        DISTRICTS = "districts", _("Districts")
        FORMS = "forms", _("Paper forms")

    class Status(models.TextChoices):
        DRAFT = "draft", _("Awaiting your check")
        RUNNING = "running", _("Running")
        DONE = "done", _("Done")

    campaign = models.ForeignKey(Campaign, models.PROTECT, related_name="imports")
    uuid = models.UUIDField(default=uuid4, unique=True)
    kind = models.CharField(max_length=10, choices=Kind.choices)
    status = models.CharField(max_length=10, choices=Status.choices, default=Status.DRAFT)
    file_name = models.CharField(max_length=200)
    # In the default storage, until the import is done.
    file_path = models.CharField(max_length=100, blank=True)
    options = models.JSONField(default=dict)
    percent = models.PositiveSmallIntegerField(default=0)
    # Why the last run stopped: {"code", "params", "option"}.
    fault = models.JSONField(null=True)
    # {"version", "counts", "columns", "notices": [{"code", "params"}]}
    report = models.JSONField(null=True)
    created_by = models.ForeignKey(User, models.PROTECT, null=True, related_name="+")
    created_at = models.DateTimeField(default=timezone.now)

    def __str__(self) -> str:
        return self.file_name

    def get_absolute_url(self) -> str:
        return reverse("import", args=[self.campaign.slug, self.uuid])


class ImportNote(models.Model):
    """Why a row was rejected, or what was amiss in one that was kept."""

    source = models.ForeignKey(Import, models.CASCADE, related_name="notes", db_index=False)
    row = models.PositiveIntegerField()
    rejected = models.BooleanField()
    code = models.CharField(max_length=30)
    params = models.JSONField()

    class Meta:
        indexes = [models.Index(fields=["source", "id"], name="import_note_order")]

    def __str__(self) -> str:
        return f"Row {self.row}: {self.code}"


class RegisterRow(models.Model):
    """Digests of what a register last said of a building, by which its row is known again."""

    building = models.OneToOneField(Building, models.CASCADE, related_name="register_row")
    campaign = models.ForeignKey(Campaign, models.PROTECT, related_name="+", db_index=False)
    place_key = models.BigIntegerField(null=True)
    address_key = models.BigIntegerField(null=True)
    name_key = models.BigIntegerField(null=True)
    content_key = models.BigIntegerField()

    class Meta:
        indexes = [
            models.Index(fields=["campaign", "place_key"], name="register_row_place"),
            models.Index(fields=["campaign", "address_key"], name="register_row_address"),
        ]

    def __str__(self) -> str:
        return f"Register row of building {self.building_id}"


class RegisterHead(models.Model):
    """Counts the batches that imports have written, so that one can tell when another has."""

    campaign = models.OneToOneField(Campaign, models.PROTECT, related_name="+")
    revision = models.BigIntegerField(default=0)

    def __str__(self) -> str:
        return str(self.revision)
