"""Giving buildings to a team or a person."""

from dataclasses import dataclass

from django.contrib.auth.models import User
from django.db import transaction
from django.db.models import QuerySet
from django.utils.translation import gettext as _

from inspections.core.access import Action, actions_of
from inspections.core.services.events import record_event
from inspections.jobs.queue import enqueue
from inspections.lib.errors import Invalid
from inspections.models.buildings import ESSENTIAL_USES, Building
from inspections.models.campaigns import Campaign, Team
from inspections.models.dispatch import AssignmentBatch
from inspections.models.jobs import Job

BATCH_SIZE = 2000
MAX_LIMIT = 10_000_000


@dataclass(frozen=True)
class Assigned:
    """If `queued`, a worker is yet to change the buildings."""

    buildings: int
    queued: bool


def assign(
    *,
    campaign: Campaign,
    buildings: QuerySet[Building],
    actor: User | None,
    team: Team | None = None,
    assignee: User | None = None,
    limit: int | None = None,
) -> Assigned:
    """Assign buildings to a team, or to a person and their team; to neither takes them back.

    Hospitals, schools and shelters are the first within `limit`; then the queryset's order holds.
    """
    team = _team_for(campaign, team, assignee)
    ids = _essential_first(buildings.filter(campaign=campaign, merged_into=None), limit)
    if not ids:
        return Assigned(0, queued=False)
    batches = [
        AssignmentBatch(
            campaign=campaign, team=team, assignee=assignee, building_ids=part, size=len(part)
        )
        for part in (ids[start : start + BATCH_SIZE] for start in range(0, len(ids), BATCH_SIZE))
    ]
    with transaction.atomic():
        # Behind any earlier assignment, which would otherwise undo this one.
        queued = len(batches) > 1 or campaign.assignment_batches.exists()
        if queued:
            AssignmentBatch.objects.bulk_create(batches, batch_size=50)
            enqueue("assign", [Job(campaign=campaign)])
        else:
            _apply(batches[0])
        record_event(
            "buildings.assigned" if team or assignee else "buildings.unassigned",
            campaign=campaign,
            actor=actor,
            after={
                "buildings": len(ids),
                "team": team.name if team else None,
                "assignee": assignee.username if assignee else None,
            },
        )
    return Assigned(len(ids), queued)


def unassign(
    *,
    campaign: Campaign,
    buildings: QuerySet[Building],
    actor: User | None,
    limit: int | None = None,
) -> Assigned:
    # Those that wait to be assigned must be taken back too.
    if not campaign.assignment_batches.exists():
        buildings = buildings.exclude(team=None, assignee=None)
    return assign(campaign=campaign, buildings=buildings, actor=actor, limit=limit)


@transaction.atomic
def apply_next_batch(jobs: list[Job]) -> None:
    """Apply one waiting batch, so that other work on the queue gets its turn."""
    campaign = jobs[0].campaign
    batch = campaign.assignment_batches.select_for_update().order_by("pk").first()
    if batch:
        _apply(batch)
        batch.delete()
    if campaign.assignment_batches.exists():
        enqueue("assign", [Job(campaign=campaign)])


def _team_for(campaign: Campaign, team: Team | None, assignee: User | None) -> Team | None:
    if team and team.campaign_id != campaign.pk:
        raise Invalid.field("team", _("This campaign has no such team."))
    if assignee is None:
        return team
    membership = campaign.memberships.filter(user=assignee).first()
    if membership is None or Action.INSPECT not in actions_of(membership):
        raise Invalid.field("assignee", _("Choose a member of this campaign who may inspect."))
    return team or membership.team


def _essential_first(buildings: QuerySet[Building], limit: int | None) -> list[int]:
    ids = (buildings if buildings.ordered else buildings.order_by("pk")).values_list(
        "pk", flat=True
    )
    first = list(ids.filter(use__in=ESSENTIAL_USES)[:limit])
    room = None if limit is None else limit - len(first)
    return first + list(ids.exclude(use__in=ESSENTIAL_USES)[:room])


def _apply(batch: AssignmentBatch) -> None:
    given = {"team_id": batch.team_id, "assignee_id": batch.assignee_id}
    to_change = Building.objects.live().filter(pk__in=batch.building_ids).exclude(**given)
    # In the order in which scoring locks them, so that the two cannot deadlock.
    locked = to_change.order_by("pk").select_for_update(no_key=True).values_list("pk", flat=True)
    Building.objects.filter(pk__in=list(locked)).change(**given)
