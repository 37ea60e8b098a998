"""Asking for a plan, and the job that makes its rounds from a fresh forecast."""

import numpy as np
from django.contrib.auth.models import User
from django.db import transaction
from django.utils import timezone

from inspections.dispatch.services import PREVIEW_KEPT_FOR
from inspections.forecast.estimating import Estimate
from inspections.forecast.plans.rounds import Round, Stop
from inspections.forecast.refreshing import refresh
from inspections.jobs.queue import enqueue
from inspections.models.campaigns import Campaign
from inspections.models.dispatch import DayPlan
from inspections.models.jobs import Job


@transaction.atomic
def propose_plan(
    *,
    campaign: Campaign,
    actor: User | None,
    teams: dict[int, list[int]],
    size: int,
    includes_held: bool = True,
) -> DayPlan:
    """`teams` gives each team's id the districts that it is kept to, or none for anywhere."""
    plan = campaign.plans.create(
        actor=actor, teams=list(teams.items()), size=size, includes_held=includes_held
    )
    enqueue("plan_day", [Job(campaign=campaign, payload={"plan": plan.pk})])
    return plan


def make_rounds(jobs: list[Job]) -> None:
    waiting = DayPlan.objects.filter(pk=jobs[0].payload["plan"], rounds__isnull=True)
    if plan := waiting.first():
        rounds = _rounds(plan, refresh(plan.campaign))
        waiting.update(proposed=rounds, rounds=rounds, has_failed=False)


def planning_failed(job: Job) -> None:
    DayPlan.objects.filter(pk=job.payload["plan"]).update(has_failed=True)


def discard_old_plans() -> None:
    long_ago = timezone.now() - PREVIEW_KEPT_FOR
    DayPlan.objects.filter(made_at=None, created_at__lt=long_ago).only("pk").delete()


def _rounds(plan: DayPlan, found: Estimate) -> list[Round]:
    # Scipy is loaded only by the processes that forecast.
    from scoring.forecast import plan_rounds

    register, teams = found.register, dict(plan.teams)
    holders = [0, *teams] if plan.includes_held else [0]
    waiting = register.unvisited & (register.assignees == 0) & np.isin(register.teams, holders)
    within = {tuple(kept): np.isin(register.districts, kept) for kept in teams.values() if kept}
    essential, placed = register.essential, register.placed
    planned = plan_rounds(
        register.latitude,
        register.longitude,
        found.outlook,
        waiting,
        teams=len(teams),
        size=plan.size,
        # Each day scouts elsewhere.
        seed=plan.campaign.plans.exclude(made_at=None).count(),
        first=essential,
        weights=register.filled(register.occupants),
        territories=[within.get(tuple(kept)) for kept in teams.values()],
    )

    def stop(index: int) -> Stop:
        return Stop(
            id=int(register.ids[index]),
            latitude=float(register.latitude[index]) if placed[index] else None,
            longitude=float(register.longitude[index]) if placed[index] else None,
            chance=round(float(found.p_red[index]), 3),
            essential=bool(essential[index]),
            held_by=int(register.teams[index]),
        )

    return [
        Round(team=team, stops=[stop(index) for index in indices.tolist()])
        for team, indices in zip(teams, planned, strict=True)
        if len(indices)
    ]
