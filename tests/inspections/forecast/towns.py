"""An invented grid of streets whose east end is damaged, and ways to plan and tag it."""

from django.utils import timezone

from inspections.forecast.plans.confirming import confirm_plan
from inspections.forecast.plans.proposing import propose_plan
from tests.inspections.dashboard.builders import add_many, at, district
from tests.support.town import run_jobs


def streets(town, count=200, **details):
    """Half are in West and half in East, inside the sample ShakeMap."""
    sides = [district(town, "West"), district(town, "East")]
    return add_many(
        town,
        [
            at(30.1 + 0.8 * (n % 2) + n % 20 / 5000, 40.5 + n // 20 / 5000, district=sides[n % 2])
            | {"name": f"House {n}", **details}
            for n in range(count)
        ],
    )


def planned(town, *teams, size=10, kept=None, **choices):
    plan = propose_plan(
        campaign=town.campaign,
        actor=town.user("coordinator"),
        teams={team.pk: (kept or {}).get(team, []) for team in teams},
        size=size,
        **choices,
    )
    run_jobs()
    plan.refresh_from_db()
    return plan


def confirmed(town, *teams, **choices):
    plan = planned(town, *teams, **choices)
    return confirm_plan(plan=plan, revision=plan.revision, actor=town.user("coordinator"))


def stops_of(plan):
    plan.refresh_from_db()
    return {each["team"]: [stop["id"] for stop in each["stops"]] for each in plan.rounds}


def tag_by_side(buildings):
    """Straight into the register, which is quicker than scoring."""
    for tag, side in (("red", "East"), ("green", "West")):
        buildings.filter(district__name=side).update(
            tag=tag, visit="tagged", first_visited_at=timezone.now()
        )
