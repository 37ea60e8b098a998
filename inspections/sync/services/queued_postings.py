from datetime import datetime
from uuid import UUID

from django.contrib.auth.models import User
from django.db import transaction
from django.utils.translation import gettext as _

from inspections.core.selectors.buildings import building_by_id
from inspections.core.services.decisions import record_earlier_posting
from inspections.lib.errors import IdReused
from inspections.models.campaigns import Campaign
from inspections.models.sync import DeliveredPosting


@transaction.atomic
def deliver_posting(
    *,
    campaign: Campaign,
    id: UUID,
    building_id: UUID,
    user: User,
    tag: str,
    posted_at: datetime | None = None,
) -> bool:
    """Record a posting once, however often it arrives. Gives whether that was now."""
    building = building_by_id(campaign, building_id)
    content = f"{building_id} {tag}"
    delivery, is_new = DeliveredPosting.objects.get_or_create(
        campaign=campaign, uuid=id, defaults={"content": content}
    )
    if delivery.content != content:
        raise IdReused(_("Another posting is already stored under this id. Use a new id."))
    if is_new:
        record_earlier_posting(building=building, user=user, tag=tag, posted_at=posted_at)
    return is_new
