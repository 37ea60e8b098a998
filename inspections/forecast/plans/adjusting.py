"""Changing a plan before it is confirmed. Each change names the revision that was on the page."""

from collections.abc import Collection, Iterator
from contextlib import contextmanager

from django.db import transaction
from django.utils.translation import gettext as _

from inspections.forecast.plans.rounds import Round, with_stop
from inspections.lib.errors import Invalid, Stale
from inspections.models.dispatch import DayPlan


def lock_plan(plan: DayPlan) -> DayPlan:
    return DayPlan.objects.select_for_update(no_key=True).get(pk=plan.pk)


def require_as_shown(plan: DayPlan, revision: int) -> None:
    if plan.made_at or plan.rounds is None or plan.revision != revision:
        raise Stale(_("This plan has changed since you opened it. Look again."))


def save_revision(plan: DayPlan) -> None:
    plan.rounds = [each for each in plan.rounds if each["stops"]]
    plan.revision += 1
    plan.save(update_fields=["rounds", "revision"])


def move_stops(
    plan: DayPlan, revision: int, *, team: int, buildings: Collection[int], to: int | None
) -> None:
    """Move buildings from one team's round to another's or, with no `to`, out of the plan."""
    with _changing(plan, revision) as locked:
        source = _round_of(locked, team)
        moved = [stop for stop in source["stops"] if stop["id"] in buildings]
        if not moved:
            raise Invalid(_("Tick at least one building."))
        source["stops"] = [stop for stop in source["stops"] if stop["id"] not in buildings]
        if to is not None:
            target = _round_of(locked, to)
            for stop in moved:
                target["stops"] = with_stop(target["stops"], stop)


def swap_rounds(plan: DayPlan, revision: int, *, team: int, to: int) -> None:
    with _changing(plan, revision) as locked:
        one, other = _round_of(locked, team), _round_of(locked, to)
        one["team"], other["team"] = to, team


def drop_round(plan: DayPlan, revision: int, *, team: int) -> None:
    with _changing(plan, revision) as locked:
        _round_of(locked, team)["stops"] = []


def reset_plan(plan: DayPlan, revision: int) -> None:
    with _changing(plan, revision) as locked:
        locked.rounds = locked.proposed


@contextmanager
def _changing(plan: DayPlan, revision: int) -> Iterator[DayPlan]:
    with transaction.atomic():
        locked = lock_plan(plan)
        require_as_shown(locked, revision)
        yield locked
        save_revision(locked)


def _round_of(plan: DayPlan, team: int) -> Round:
    """A team with no round yet gets an empty one."""
    if not plan.campaign.teams.filter(pk=team).exists():
        raise Invalid(_("This campaign has no such team."))
    rounds: list[Round] = plan.rounds
    if all(each["team"] != team for each in rounds):
        rounds.append(Round(team=team, stops=[]))
    return next(each for each in rounds if each["team"] == team)
