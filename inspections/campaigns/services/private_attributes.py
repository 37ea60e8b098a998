"""Choosing the register's columns that only coordinators and reviewers may read."""

from collections.abc import Iterable, Sequence

from django.contrib.auth.models import User
from django.db import transaction
from django.utils.translation import gettext as _

from inspections.core.privacy import Hidden
from inspections.core.services.events import record_event
from inspections.jobs.queue import enqueue
from inspections.lib.errors import Invalid
from inspections.lib.text import check_text, fold
from inspections.models.buildings import Building
from inspections.models.campaigns import Campaign
from inspections.models.jobs import Job

MAX_NAMES = 1000
MAX_NAME_LENGTH = 2000
BATCH_SIZE = 2000


@transaction.atomic
def set_private(*, campaign: Campaign, actor: User | None, names: Sequence[str]) -> None:
    """A name need not be in the register yet, so a column can be private before it arrives."""
    check_text({"private_attributes": list(names)})
    spellings: dict[str, str] = {}
    for name in names:
        spellings.setdefault(fold(name), name.strip())
    after = [name for folded, name in spellings.items() if folded]
    if len(after) > MAX_NAMES:
        message = _("At most %(limit)s columns can be private.")
        raise Invalid.field("private_attributes", message % {"limit": MAX_NAMES})
    before = _lock(campaign)
    if after == before:
        return
    campaign.private_attributes = after
    campaign.save(update_fields=["private_attributes"])
    record_event(
        "campaign.changed",
        campaign=campaign,
        actor=actor,
        before={"private_attributes": before},
        after={"private_attributes": after},
    )
    if moved := set(map(fold, before)) ^ set(map(fold, after)):
        announce(campaign, sorted(moved))


@transaction.atomic
def change_private(
    *, campaign: Campaign, actor: User | None, add: Iterable[str], remove: Iterable[str] = ()
) -> None:
    """Leaves the others as they are now, whatever they were when the caller looked."""
    removed = Hidden(remove)
    kept = [name for name in _lock(campaign) if name not in removed]
    set_private(campaign=campaign, actor=actor, names=[*kept, *add])


def _lock(campaign: Campaign) -> list[str]:
    locked = Campaign.objects.select_for_update(no_key=True).get(pk=campaign.pk)
    campaign.private_attributes = locked.private_attributes
    return list(locked.private_attributes)


@transaction.atomic
def announce(campaign: Campaign, names: list[str], after: int = 0) -> None:
    """Put the buildings that have these columns in the change feed: a batch, then a job.

    A copy that follows the feed then drops the columns, or gains them.
    """
    later, moved = campaign.buildings.filter(pk__gt=after).order_by("pk"), Hidden(names)
    rows = list(later.values_list("pk", "attributes")[:BATCH_SIZE])
    holding = later.filter(pk__in=[pk for pk, keys in rows if any(key in moved for key in keys)])
    ids = list(holding.select_for_update(no_key=True).values_list("pk", flat=True))
    Building.objects.filter(pk__in=ids).change()
    if len(rows) == BATCH_SIZE:
        rest = Job(campaign=campaign, payload={"names": names, "after": rows[-1][0]})
        enqueue("announce_private", [rest])
