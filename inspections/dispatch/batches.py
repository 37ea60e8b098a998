"""Changes who holds buildings, a batch at a time and in the order in which it was asked."""

from collections import defaultdict
from collections.abc import Sequence
from typing import cast

from django.db import transaction
from django.db.models import Q

from inspections.core.access import Action, actions_of
from inspections.core.selectors.inspections import has_undo
from inspections.dispatch.selectors import NOBODY, Holder
from inspections.jobs.queue import enqueue
from inspections.lib.bulk import insert_rows
from inspections.models.buildings import Building
from inspections.models.campaigns import Campaign
from inspections.models.dispatch import Assignment, AssignmentBatch, Handover
from inspections.models.inspections import Inspection
from inspections.models.jobs import Job
from inspections.models.undos import Skipped, Undo


def apply_or_queue(campaign: Campaign, batches: Sequence[AssignmentBatch]) -> bool:
    """Returns whether they were queued: behind any earlier, which would otherwise undo them."""
    if not batches:
        return False
    queued = len(batches) > 1 or campaign.assignment_batches.exists()
    if queued:
        AssignmentBatch.objects.bulk_create(batches, batch_size=50)
        enqueue("assign", [Job(campaign=campaign)])
    else:
        _apply(batches[0])
    return queued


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


def _apply(batch: AssignmentBatch) -> None:
    # In the order in which scoring locks them, so that the two cannot deadlock.
    rows = Building.objects.filter(pk__in=batch.building_ids).order_by("pk")
    locked = (rows if batch.undoes else rows.live()).select_for_update(no_key=True)
    holders: dict[int, Holder] = {
        pk: (team, who) for pk, team, who in locked.values_list("pk", "team", "assignee")
    }
    assignments = Assignment.objects.defer("building_ids")
    assignment = assignments.get(pk=batch.assignment_id) if batch.assignment_id else None
    if assignment and batch.undoes:
        _give_back(assignment, holders)
        return
    if assignment:
        _record_handovers(assignment, holders)
    _change(assignment, holders, dict.fromkeys(holders, (batch.team_id, batch.assignee_id)))


def _change(assignment: Assignment | None, old: dict[int, Holder], new: dict[int, Holder]) -> None:
    # Tablets must hear of a revisit even where the team is the same as before.
    is_revisit = assignment and assignment.scenario_id
    groups = defaultdict(list)
    for pk, holder in new.items():
        if is_revisit or holder != old[pk]:
            groups[holder].append(pk)
    for (team, assignee), ids in groups.items():
        Building.objects.filter(pk__in=ids).change(team_id=team, assignee_id=assignee)


def _record_handovers(assignment: Assignment, holders: dict[int, Holder]) -> None:
    own_teams = set(assignment.campaign.memberships.values_list("team", "user"))
    insert_rows(
        Handover,
        ["assignment", "building", "earlier_team_id", "earlier_assignee_id", "was_own_team"],
        ((assignment.pk, pk, *holder, holder in own_teams) for pk, holder in holders.items()),
    )


def _give_back(assignment: Assignment, holders: dict[int, Holder]) -> None:
    earlier = _earlier_holders(assignment, list(holders))
    kept = _later_work(assignment, holders)
    _change(assignment, holders, {pk: each for pk, each in earlier.items() if pk not in kept})
    assignment.revisits.filter(building__in=earlier.keys() - kept.keys()).delete()
    differing = [pk for pk in kept if holders[pk] != earlier[pk]]
    Skipped.objects.bulk_create(
        Skipped(undo=cast(Undo, assignment.undo), building=each, name=str(each), why=kept[each.pk])
        for each in Building.objects.filter(pk__in=differing).order_by("pk")
    )


def _earlier_holders(assignment: Assignment, ids: list[int]) -> dict[int, Holder]:
    """As they would be by now: a team may have gone, and a person left or changed team."""
    campaign = assignment.campaign
    teams = set(campaign.teams.values_list("pk", flat=True))
    team_of = {
        member.user_id: member.team_id
        for member in campaign.memberships.all()
        if Action.INSPECT in actions_of(member)
    }
    found = {}
    for each in assignment.handovers.filter(building__in=ids):
        team, person = each.earlier_team_id, each.earlier_assignee_id
        if person and person not in team_of:
            team, person = NOBODY
        elif person and each.was_own_team:
            team = team_of[person]
        found[each.building_id] = (team if team in teams else None, person)
    return found


def _later_work(assignment: Assignment, holders: dict[int, Holder]) -> dict[int, Skipped.Why]:
    """Why each building that must be left as it is must be."""
    given = (assignment.team_id, assignment.assignee_id)
    changed = {pk for pk, holder in holders.items() if holder != given}
    changed.update(
        Handover.objects.filter(
            building__in=holders, assignment__made_at__gt=assignment.made_at, assignment__undo=None
        ).values_list("building", flat=True)
    )
    records = Building.objects.filter(Q(pk__in=holders) | Q(merged_into__in=holders))
    visits = Inspection.objects.filter(
        ~has_undo(Undo.Kind.INSPECTION), building__in=records, received_at__gt=assignment.made_at
    )
    inspected = {
        pk
        for record, survivor in visits.values_list("building", "building__merged_into")
        for pk in (record, survivor)
        if pk in holders
    }
    return dict.fromkeys(changed, Skipped.Why.CHANGED) | dict.fromkeys(
        inspected, Skipped.Why.INSPECTED
    )
