from collections.abc import Iterator
from uuid import UUID

from django.db.models import Max, Min
from django.utils.translation import gettext as _

from inspections.imports.readers.messages import Note, RowNote
from inspections.lib.errors import NotFound
from inspections.models.buildings import Building, District
from inspections.models.campaigns import Campaign
from inspections.models.imports import Import, ImportNote

SAMPLED_BUILDINGS = 20
SAMPLED_DISTRICTS = 10
NOTES_A_BATCH = 1000


def import_by_id(campaign: Campaign, uuid: UUID) -> Import:
    found = campaign.imports.filter(uuid=uuid).first()
    if found is None:
        raise NotFound(_("This campaign has no import with that id."))
    return found


def note_batches(source: Import) -> Iterator[list[ImportNote]]:
    after = 0
    while batch := list(source.notes.filter(pk__gt=after).order_by("pk")[:NOTES_A_BATCH]):
        after = batch[-1].pk
        yield batch


def known_positions(campaign: Campaign) -> list[tuple[float, float]]:
    """A few latitudes and longitudes that tell where the campaign is."""
    located = Building.objects.filter(campaign=campaign, latitude__isnull=False)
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
