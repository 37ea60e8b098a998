from collections.abc import Iterator
from uuid import UUID

from django.db.models import Case, Count, Max, Min, Q, QuerySet, When
from django.utils.translation import gettext as _

from inspections.imports.readers.messages import Note, RowNote
from inspections.lib.errors import NotFound
from inspections.models.base import Tag
from inspections.models.buildings import Building, District
from inspections.models.campaigns import Campaign
from inspections.models.imports import HeldForm, Import, ImportNote
from inspections.models.undos import Undo

SAMPLED_BUILDINGS = 20
SAMPLED_DISTRICTS = 10
NOTES_A_BATCH = 1000
REMEMBERED_IMPORTS = 20


def import_by_id(campaign: Campaign, uuid: UUID) -> Import:
    found = campaign.imports.filter(uuid=uuid).first()
    if found is None:
        raise NotFound(_("This campaign has no import with that id."))
    return found


def undo_of(source: Import) -> Undo | None:
    return source.campaign.undos.filter(kind=Undo.Kind.IMPORT, target=source.uuid).first()


def finished_imports(campaign: Campaign, kind: str) -> QuerySet[Import]:
    """The latest few that have not been undone, newest first."""
    finished = campaign.imports.filter(kind=kind, status=Import.Status.DONE)
    return finished.order_by("-pk")[:REMEMBERED_IMPORTS]


def held_form_by_id(campaign: Campaign, uuid: UUID) -> HeldForm:
    found = campaign.held_forms.filter(uuid=uuid).first()
    if found is None:
        raise NotFound(_("This campaign has no held form with that id."))
    return found


def held_forms(campaign: Campaign, status: str) -> QuerySet[HeldForm]:
    """Red first, then yellow."""
    urgency = Case(When(tag=Tag.RED, then=0), When(tag=Tag.YELLOW, then=1), default=2)
    forms = campaign.held_forms.filter(status=status).select_related("source", "building")
    return forms.order_by(urgency, "pk")


def held_counts(campaign: Campaign) -> dict[str, int]:
    waiting = campaign.held_forms.filter(status=HeldForm.Status.HELD)
    return waiting.aggregate(all=Count("pk"), red=Count("pk", filter=Q(tag=Tag.RED)))


def doubt_text(held: HeldForm) -> str:
    return str(Note(**held.doubt))


def note_batches(source: Import) -> Iterator[list[ImportNote]]:
    after = 0
    while batch := list(source.notes.filter(pk__gt=after).order_by("pk")[:NOTES_A_BATCH]):
        after = batch[-1].pk
        yield batch


def known_positions(campaign: Campaign) -> list[tuple[float, float]]:
    """A few latitudes and longitudes that tell where the campaign is."""
    located = Building.objects.live().filter(campaign=campaign, latitude__isnull=False)
    south, north = (located.aggregate(edge=end("latitude"))["edge"] for end in (Min, Max))
    positions: list[tuple[float, float]] = []
    for step in range(SAMPLED_BUILDINGS if south is not None else 0):
        northward = located.filter(latitude__gte=south + (north - south) * step / SAMPLED_BUILDINGS)
        found = northward.order_by("latitude").values_list("latitude", "longitude")[:1]
        positions += [(latitude or 0.0, longitude or 0.0) for latitude, longitude in found]
    if positions:
        return positions
    outlined = District.objects.filter(campaign=campaign, geometry__isnull=False)
    for geometry in outlined.values_list("geometry", flat=True)[:SAMPLED_DISTRICTS]:
        corner = geometry["coordinates"] if geometry else [0, 0]
        while isinstance(corner[0], list):
            corner = corner[0]
        positions.append((corner[1], corner[0]))
    return positions


def fault_text(source: Import) -> str | None:
    return str(Note(source.fault["code"], source.fault["params"])) if source.fault else None


def notices_of(source: Import) -> list[str]:
    return [str(Note(**notice)) for notice in source.report["notices"]] if source.report else []


def row_note(stored: ImportNote) -> RowNote:
    """A stored note, able to give its reason in words."""
    return RowNote(stored.row, stored.rejected, Note(stored.code, stored.params))
