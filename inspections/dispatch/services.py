"""Giving buildings to a team or a person."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from datetime import timedelta
from uuid import UUID

from django.contrib.auth.models import User
from django.db import transaction
from django.db.models import QuerySet
from django.utils import timezone
from django.utils.translation import gettext as _

from inspections.core.access import Action, actions_of
from inspections.core.services.events import record_event
from inspections.counts.selectors.statistics import name_of
from inspections.dispatch.batches import apply_or_queue
from inspections.dispatch.selectors import effect_of
from inspections.lib.errors import Invalid, Stale
from inspections.models.buildings import ESSENTIAL_USES, Building
from inspections.models.campaigns import Campaign, Team
from inspections.models.dispatch import Assignment, AssignmentBatch
from inspections.models.scenarios import Revisit, Scenario

BATCH_SIZE = 2000
MAX_LIMIT = 10_000_000
PREVIEW_KEPT_FOR = timedelta(days=1)


@dataclass(frozen=True)
class Assigned:
    """If `queued`, a worker is yet to change the buildings."""

    buildings: int
    queued: bool
    id: UUID | None = field(default=None, compare=False)
    taken_from_others: int = field(default=0, compare=False)
    overfills_tablet: bool = field(default=False, compare=False)


def propose(
    *,
    campaign: Campaign,
    buildings: QuerySet[Building],
    actor: User | None,
    team: Team | None = None,
    assignee: User | None = None,
    limit: int | None = None,
    scenario: Scenario | None = None,
    requested: bool = False,
) -> Assignment:
    """Fix which buildings go to a team, or to a person and their team; to neither takes them back.

    Essential buildings are the first within `limit`; then the queryset's order holds.
    """
    team = _team_for(campaign, team, assignee)
    recipient = name_of(assignee) if assignee else team.name if team else ""
    buildings = buildings.filter(campaign=campaign, merged_into=None, retired_at=None)
    # Those that wait to be assigned must be taken back too.
    if not recipient and not campaign.assignment_batches.exists():
        buildings = buildings.exclude(team=None, assignee=None)
    ids = _essential_first(buildings, limit)
    return campaign.assignments.create(
        team=team,
        assignee=assignee,
        recipient=recipient,
        scenario=scenario,
        requested=requested,
        building_ids=ids,
        size=len(ids),
        actor=actor,
    )


def carry_out(
    proposed: Assignment, actor: User | None, *, most_taken: int | None = None
) -> Assigned:
    """Make a proposed assignment, once. Refused if it now takes over `most_taken` from others."""
    # Before the transaction, since on SQLite a long one keeps inspections waiting.
    effect = effect_of(proposed)
    with transaction.atomic():
        assignment = lock_assignment(proposed)
        if assignment.made_at is None:
            if most_taken is not None and effect.taken > most_taken:
                raise Stale(_("Some of these have been given to others meanwhile. Look again."))
            assignment.actor, assignment.taken_from_others = actor, effect.taken
            apply_or_queue(assignment.campaign, _make(assignment, proposed.building_ids))
        return Assigned(
            assignment.size,
            assignment.batches.exists(),
            assignment.uuid,
            assignment.taken_from_others,
            effect.overfills_tablet,
        )


def carry_out_together(campaign: Campaign, assignments: Sequence[Assignment]) -> None:
    """Make new assignments of separate buildings. Call with those buildings locked."""
    batches = [batch for each in assignments for batch in _make(each, each.building_ids)]
    if sum(each.size for each in assignments) > BATCH_SIZE:
        apply_or_queue(campaign, batches)
    else:
        for batch in batches:
            apply_or_queue(campaign, [batch])


def assign(
    *,
    campaign: Campaign,
    buildings: QuerySet[Building],
    actor: User | None,
    team: Team | None = None,
    assignee: User | None = None,
    limit: int | None = None,
    requested: bool = False,
) -> Assigned:
    """As `propose`, with no preview."""
    proposed = propose(
        campaign=campaign,
        buildings=buildings,
        actor=actor,
        team=team,
        assignee=assignee,
        limit=limit,
        requested=requested,
    )
    return carry_out(proposed, actor)


def unassign(
    *,
    campaign: Campaign,
    buildings: QuerySet[Building],
    actor: User | None,
    limit: int | None = None,
) -> Assigned:
    return assign(campaign=campaign, buildings=buildings, actor=actor, limit=limit)


def lock_assignment(assignment: Assignment) -> Assignment:
    rows = Assignment.objects.defer("building_ids").select_for_update(no_key=True)
    return rows.get(pk=assignment.pk)


def in_batches(
    assignment: Assignment, ids: list[int], *, undoes: bool = False
) -> list[AssignmentBatch]:
    to = {} if undoes else {"team": assignment.team, "assignee": assignment.assignee}
    return [
        AssignmentBatch(
            campaign=assignment.campaign,
            assignment=assignment,
            undoes=undoes,
            building_ids=part,
            size=len(part),
            **to,
        )
        for part in (ids[start : start + BATCH_SIZE] for start in range(0, len(ids), BATCH_SIZE))
    ]


def discard_old_previews() -> None:
    long_ago = timezone.now() - PREVIEW_KEPT_FOR
    Assignment.objects.filter(made_at=None, created_at__lt=long_ago).only("pk").delete()


def _make(assignment: Assignment, ids: list[int]) -> list[AssignmentBatch]:
    """Record it as made, and give the batches that are then to be applied."""
    campaign, assignee = assignment.campaign, assignment.assignee
    # Since the preview, the team may have been removed, or the person have left.
    team = assignment.team = _team_for(campaign, assignment.team, assignee)
    if assignment.recipient and not (team or assignee):
        raise Invalid.field("team", _("This campaign has no such team."))
    assignment.made_at = timezone.now()
    assignment.save(update_fields=["team", "actor", "taken_from_others", "made_at"])
    if not ids:
        return []
    if scenario_id := assignment.scenario_id:
        Revisit.objects.bulk_create(
            (Revisit(scenario_id=scenario_id, building_id=pk, assignment=assignment) for pk in ids),
            ignore_conflicts=True,
        )
    record_event(
        "buildings.assigned" if assignment.recipient else "buildings.unassigned",
        campaign=campaign,
        actor=assignment.actor,
        after={
            "id": str(assignment.uuid),
            "buildings": assignment.size,
            "team": team.name if team else None,
            "assignee": assignee.username if assignee else None,
        },
    )
    return in_batches(assignment, ids)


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
