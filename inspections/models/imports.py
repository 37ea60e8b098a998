from uuid import uuid4

from django.contrib.auth.models import User
from django.db import models
from django.urls import reverse
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from inspections.models.base import tag_field
from inspections.models.buildings import Building
from inspections.models.campaigns import Campaign
from inspections.models.inspections import Inspection


class Import(models.Model):
    """One file, from its upload to its report."""

    class Kind(models.TextChoices):
        BUILDINGS = "buildings", _("Buildings")
        DISTRICTS = "districts", _("Districts")
        FORMS = "forms", _("Paper forms")
        INSPECTIONS = "inspections", _("Another tool's inspections")

    class Status(models.TextChoices):
        DRAFT = "draft", _("Awaiting your check")
        RUNNING = "running", _("Running")
        DONE = "done", _("Done")
        STOPPED = "stopped", _("Stopped part-way")
        UNDOING = "undoing", _("Being undone")
        UNDONE = "undone", _("Undone")

    OF_FORMS = (Kind.FORMS, Kind.INSPECTIONS)
    UNFINISHED = (Status.DRAFT, Status.RUNNING)

    campaign = models.ForeignKey(Campaign, models.PROTECT, related_name="imports")
    uuid = models.UUIDField(default=uuid4, unique=True)
    kind = models.CharField(max_length=11, choices=Kind.choices)
    status = models.CharField(max_length=10, choices=Status.choices, default=Status.DRAFT)
    file_name = models.CharField(max_length=200)
    # In the default storage, until the import is done.
    file_path = models.CharField(max_length=100, blank=True)
    options = models.JSONField(default=dict)
    percent = models.PositiveSmallIntegerField(default=0)
    # Why the last run stopped: {"code", "params", "option"}.
    fault = models.JSONField(null=True)
    # {"version", "counts", "columns", "headings", "notices": [{"code", "params"}]}
    report = models.JSONField(null=True)
    created_by = models.ForeignKey(User, models.PROTECT, null=True, related_name="+")
    created_at = models.DateTimeField(default=timezone.now)
    started_at = models.DateTimeField(null=True)

    def __str__(self) -> str:
        return self.file_name

    def get_absolute_url(self) -> str:
        return reverse("import", args=[self.campaign.slug, self.uuid])

    @property
    def has_forms(self) -> bool:
        return self.kind in self.OF_FORMS

    @property
    def unread_count(self) -> int:
        """The rejected rows, without the forms that were held."""
        counts = self.report["counts"] if self.report else {}
        return int(counts.get("rejected", 0) - counts.get("held", 0))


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


class ImportedBuilding(models.Model):
    """What an import did to a building, kept so that it can be undone."""

    source = models.ForeignKey(Import, models.PROTECT, related_name="buildings", db_index=False)
    building = models.ForeignKey(Building, models.PROTECT, related_name="imported")
    added = models.BooleanField(default=False)
    # The earlier values of what it changed. Empty if it changed nothing.
    before = models.JSONField(null=True)
    # The building's earlier RegisterRow keys, if it replaced them; an empty list for none.
    keys_before = models.JSONField(null=True)
    # A digest of the details as it left them, or for districts the new district's id.
    left_key = models.BigIntegerField(null=True)
    undone = models.BooleanField(default=False)

    class Meta:
        indexes = [
            models.Index(
                fields=["source", "id"], condition=models.Q(undone=False), name="imported_to_undo"
            )
        ]

    def __str__(self) -> str:
        return f"Building {self.building_id} in import {self.source_id}"


class ImportedDistrict(models.Model):
    """What an import did to a district, with its outline before and after."""

    source = models.ForeignKey(Import, models.PROTECT, related_name="districts")
    # Not a foreign key: a district that is removed comes back with the same id.
    district_id = models.BigIntegerField()
    name = models.CharField(max_length=200)
    added = models.BooleanField(default=False)
    removed = models.BooleanField(default=False)
    before = models.JSONField(null=True)
    after = models.JSONField(null=True)
    undone = models.BooleanField(default=False)

    def __str__(self) -> str:
        return self.name


class ImportedForm(models.Model):
    """An inspection that an import of forms lists. It stays while any import that lists it does."""

    source = models.ForeignKey(Import, models.PROTECT, related_name="forms")
    inspection = models.ForeignKey(
        Inspection, models.PROTECT, related_name="imported", db_index=False
    )
    # This import stored it, or took it over from an undone one, and so its undo withdraws it.
    added = models.BooleanField(default=True)
    undone = models.BooleanField(default=False)
    # The undo left it: another import lists it, or a person had corrected, moved or withdrawn it.
    kept = models.BooleanField(default=False)

    class Meta:
        constraints = [
            models.UniqueConstraint(fields=["inspection", "source"], name="imported_form_once")
        ]

    def __str__(self) -> str:
        return f"Inspection {self.inspection_id} in import {self.source_id}"


class HeldForm(models.Model):
    """A paper form that tags nothing until a person has said which building it is of."""

    class Status(models.TextChoices):
        HELD = "held", _("Held")
        GIVEN = "given", _("Given to a building")
        SET_ASIDE = "set_aside", _("Set aside")
        UNDONE = "undone", _("Import undone")

    campaign = models.ForeignKey(Campaign, models.PROTECT, related_name="held_forms")
    # The id that its inspection will have.
    uuid = models.UUIDField()
    source = models.ForeignKey(Import, models.PROTECT, related_name="held_forms")
    row = models.PositiveIntegerField()
    # The inspection, with its building as the form describes it.
    document = models.JSONField()
    # {"code", "params"}
    doubt = models.JSONField()
    # The strictest of the computed tag, the verdict and the placard.
    tag = tag_field()
    status = models.CharField(max_length=10, choices=Status.choices, default=Status.HELD)
    # The one that it was given to.
    building = models.ForeignKey(Building, models.PROTECT, null=True, related_name="+")
    reason = models.TextField(blank=True)

    class Meta:
        constraints = [models.UniqueConstraint(fields=["campaign", "uuid"], name="held_form_once")]

    def __str__(self) -> str:
        described = self.document["building"]
        parts = (described.get(name) for name in ("register_number", "name", "address"))
        return " · ".join(filter(None, parts)) or f"{self.source.file_name}, {self.row}"

    def get_absolute_url(self) -> str:
        return reverse("held-form", args=[self.campaign.slug, self.uuid])


class HeldAgain(models.Model):
    """A later import lists a form that is held, and takes it over if the first is undone."""

    form = models.ForeignKey(HeldForm, models.PROTECT, related_name="listings", db_index=False)
    source = models.ForeignKey(Import, models.PROTECT, related_name="held_again")
    row = models.PositiveIntegerField()

    class Meta:
        constraints = [models.UniqueConstraint(fields=["form", "source"], name="held_again_once")]

    def __str__(self) -> str:
        return f"Held form {self.form_id} in import {self.source_id}"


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
