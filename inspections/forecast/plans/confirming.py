"""Turning a plan's rounds into assignments, and taking them back."""

from django.contrib.auth.models import User
from django.db import transaction
from django.utils import timezone
from django.utils.translation import gettext as _

from inspections.core.services.events import record_event
from inspections.dispatch.services import carry_out_together
from inspections.dispatch.undoing import undo_assignment
from inspections.forecast.plans.adjusting import lock_plan, require_as_shown, save_revision
from inspections.forecast.plans.rounds import Round
from inspections.lib.errors import Invalid, Stale
from inspections.models.buildings import Building, Stage, Visit
from inspections.models.campaigns import Team
from inspections.models.dispatch import DayPlan


def confirm_plan(*, plan: DayPlan, revision: int, actor: User | None) -> DayPlan:
    """Assign exactly the rounds that were shown, once, or nothing.

    What is no longer as it was planned leaves the plan, which must then be confirmed again.
    """
    with transaction.atomic():
        plan = lock_plan(plan)
        if plan.made_at and plan.revision == revision:
            return plan
        require_as_shown(plan, revision)
        if not plan.rounds:
            raise Invalid(_("This plan has no buildings."))
        if plan.campaign.assignment_batches.exists():
            raise Stale(_("An earlier assignment is still being carried out. Try again shortly."))
        teams = plan.campaign.teams.in_bulk()
        if not (dropped := _drop_outdated(plan.rounds, teams)):
            _assign(plan, teams, actor)
            return plan
        save_revision(plan)
    message = _(
        "Nothing is assigned yet. Buildings that were visited, reassigned or changed meanwhile"
        " have left the plan: %(number)s. Look again, then confirm."
    )
    raise Stale(message % {"number": dropped})


def undo_plan(*, plan: DayPlan, actor: User, reason: str) -> None:
    """Each round in a transaction of its own. Asking again finishes an undo that was cut short."""
    for assignment in plan.assignments.filter(undo=None).defer("building_ids").order_by("pk"):
        undo_assignment(assignment=assignment, actor=actor, reason=reason)


def _drop_outdated(rounds: list[Round], teams: dict[int, Team]) -> int:
    ids = [stop["id"] for each in rounds for stop in each["stops"]]
    waiting = Building.objects.live().filter(
        pk__in=ids, visit=Visit.NOT_VISITED, tag="", assignee=None
    )
    locked = waiting.exclude(stage=Stage.DEMOLISHED).order_by("pk").select_for_update(no_key=True)
    holders = {pk: team or 0 for pk, team in locked.values_list("pk", "team")}
    for each in rounds:
        stops = each["stops"] if each["team"] in teams else []
        each["stops"] = [stop for stop in stops if holders.get(stop["id"]) == stop["held_by"]]
    return len(ids) - sum(len(each["stops"]) for each in rounds)


def _assign(plan: DayPlan, teams: dict[int, Team], actor: User | None) -> None:
    campaign = plan.campaign
    assignments = [
        campaign.assignments.create(
            plan=plan,
            team=teams[each["team"]],
            recipient=teams[each["team"]].name,
            building_ids=[stop["id"] for stop in each["stops"]],
            size=len(each["stops"]),
            taken_from_others=sum(s["held_by"] not in (0, each["team"]) for s in each["stops"]),
            actor=actor,
        )
        for each in plan.rounds
    ]
    carry_out_together(campaign, assignments)
    plan.made_at, plan.actor = timezone.now(), actor
    plan.save(update_fields=["made_at", "actor"])
    buildings = sum(each.size for each in assignments)
    said = {"id": str(plan.uuid), "rounds": len(assignments), "buildings": buildings}
    record_event("plan.confirmed", campaign=campaign, actor=actor, after=said)
