"""The demo's invented main shock, and its plan for today."""

import math

import numpy as np
from django.contrib.auth.models import User

from inspections.demo import layout
from inspections.forecast.plans.confirming import confirm_plan
from inspections.forecast.plans.proposing import make_rounds, propose_plan
from inspections.models.campaigns import Campaign
from response_sim.shakemap import Event, ShakeMap

STRONGEST_G = 0.9
ROUND_SIZE = 10


def main_shock() -> ShakeMap:
    """Strongest on the soft ground by the harbour."""
    longitude, latitude = layout.longitude_latitude(*layout.HARBOUR_M)
    offsets_m = np.linspace(-1500, 1500, 61)
    distance_m = np.hypot(*np.meshgrid(offsets_m, offsets_m))
    degrees = offsets_m / layout.METRES_PER_DEGREE
    return ShakeMap(
        Event(id="invented", description="Main shock (invented)", magnitude=6.7),
        latitude + degrees,
        longitude + degrees / math.cos(math.radians(latitude)),
        None,
        STRONGEST_G * (0.15 + 0.85 * np.exp(-distance_m / layout.FADES_IN_M)),
    )


def plan_today(campaign: Campaign, coordinator: User) -> None:
    teams: dict[int, list[int]] = {team.pk: [] for team in campaign.teams.all()}
    plan = propose_plan(campaign=campaign, actor=coordinator, teams=teams, size=ROUND_SIZE)
    make_rounds(list(campaign.jobs.filter(kind="plan_day")))
    confirm_plan(plan=plan, revision=plan.revision, actor=coordinator)
