from collections import defaultdict
from collections.abc import Collection
from uuid import UUID

from django.db.models import BigIntegerField, OuterRef, Subquery
from django.db.models.functions import Coalesce
from django.utils.translation import gettext as _

from inspections.lib.errors import NotFound
from inspections.models.campaigns import Campaign
from inspections.models.inspections import Inspection
from inspections.models.photos import Photo


def photos_by_inspection(inspection_ids: Collection[int]) -> dict[int, list[Photo]]:
    """Each inspection's photos in the order announced, with those still owed; [] if none.

    They include those of the same visit as it was recorded before a correction or a move.
    """
    shown_on: dict[int, list[int]] = defaultdict(list)
    earlier = _earlier_records(inspection_ids)
    for pk in inspection_ids:
        step: int | None = pk
        while step and pk not in shown_on[step]:
            shown_on[step].append(pk)
            step = earlier.get(step)
    found = defaultdict(list)
    photos = Photo.objects.filter(inspection__in=shown_on).select_related("campaign")
    for photo in photos.order_by("pk"):
        for pk in shown_on[photo.inspection_id]:
            found[pk].append(photo)
    return found


def _earlier_records(inspection_ids: Collection[int]) -> dict[int, int | None]:
    corrected = Inspection.objects.filter(
        campaign=OuterRef("campaign"),
        uuid=OuterRef("supersedes"),
        inspected_at=OuterRef("inspected_at"),
    )
    rows = Inspection.objects.annotate(
        earlier=Coalesce(
            "moved_from", Subquery(corrected.values("pk")), output_field=BigIntegerField()
        )
    )
    earlier: dict[int, int | None] = {}
    wanted = set(inspection_ids)
    while wanted:
        found = dict(rows.filter(pk__in=wanted).values_list("pk", "earlier"))
        earlier |= found
        wanted = {pk for pk in found.values() if pk and pk not in earlier}
    return earlier


def photo_by_id(campaign: Campaign, uuid: UUID) -> Photo:
    photo = campaign.photos.filter(uuid=uuid).first()
    if photo is None:
        raise NotFound(_("This campaign has no photo with that id."))
    return photo
