from collections import defaultdict
from collections.abc import Collection
from uuid import UUID

from django.utils.translation import gettext as _

from inspections.lib.errors import NotFound
from inspections.models.campaigns import Campaign
from inspections.models.photos import Photo


def photos_by_inspection(inspection_ids: Collection[int]) -> dict[int, list[Photo]]:
    """Each inspection's photos in the order announced, with those still owed; [] if none."""
    found = defaultdict(list)
    photos = Photo.objects.filter(inspection__in=inspection_ids).select_related("campaign")
    for photo in photos.order_by("pk"):
        found[photo.inspection_id].append(photo)
    return found


def photo_by_id(campaign: Campaign, uuid: UUID) -> Photo:
    photo = campaign.photos.filter(uuid=uuid).first()
    if photo is None:
        raise NotFound(_("This campaign has no photo with that id."))
    return photo
