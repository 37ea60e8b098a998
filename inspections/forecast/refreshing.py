"""Keeping the stored forecast up with the campaign.

Nothing on an inspection's way in knows of the forecast. The sweeper sees that the campaign has
changed and queues one job, which computes with no lock held and then stores a few rows.
"""

import time
from dataclasses import astuple
from datetime import datetime, timedelta
from typing import Any
from zoneinfo import ZoneInfo

import numpy as np
from django.db import transaction
from django.utils import timezone

from inspections.core.filters import Selection
from inspections.counts.selectors.counts import counts_of
from inspections.forecast import chances
from inspections.forecast.estimating import Estimate, estimate, figures_of
from inspections.forecast.register import places_in
from inspections.jobs.queue import enqueue
from inspections.models.base import STRICTNESS, Tag
from inspections.models.campaigns import Campaign
from inspections.models.forecasts import Chances, Forecast
from inspections.models.jobs import Job

KIND = "forecast"
LEAST_REST_S = 5
# However fast tags arrive, forecasts take at most a fifth of one worker's time.
REST_PER_SECOND_WORKED = 4
MOST_CHECKS = 14
HISTORY_STEP = 0.01


def stamp_of(campaign: Campaign) -> str:
    """Changes with every act. The counts show one that was committed late, or in batches."""
    latest = campaign.audit.order_by("-pk").values_list("pk", flat=True).first()
    return f"{latest} {astuple(counts_of(Selection(campaign)))}"


def is_current(campaign: Campaign) -> bool:
    latest = chances.latest_chances(campaign)
    return latest is not None and latest.stamp == stamp_of(campaign)


def queue_refreshes() -> None:
    now = timezone.now()
    busy = set(Job.objects.filter(kind=KIND).values_list("campaign", flat=True))
    made = Forecast.objects.exclude(made_at=None).values_list("campaign", "made_at", "took_s")
    for campaign_id, made_at, took_s in made:
        rest_s = max(LEAST_REST_S, REST_PER_SECOND_WORKED * took_s)
        if made_at and timedelta(0) <= now - made_at < timedelta(seconds=took_s + rest_s):
            busy.add(campaign_id)
    for campaign in Campaign.objects.exclude(pk__in=busy):
        if campaign.buildings.exists() and not is_current(campaign):
            enqueue(KIND, [Job(campaign=campaign)])


def run_refresh(jobs: list[Job]) -> None:
    if not is_current(jobs[0].campaign):
        refresh(jobs[0].campaign)


def refresh(campaign: Campaign, *, at: datetime | None = None) -> Estimate:
    """`at` dates it, for the demo's earlier days."""
    began, began_s, stamp = at or timezone.now(), time.monotonic(), stamp_of(campaign)
    before = Forecast.objects.get_or_create(campaign=campaign)[0]
    found = estimate(campaign, before.grid_path)
    figures = figures_of(campaign, found) | {"shakemap": before.shakemap}
    arrays = chances.packed(found.register, found.p_red)
    baseline = _baseline(campaign, began)
    check = _check(baseline, found) if baseline else None
    chances.store_for_filters(campaign, found.register, found.p_red, found.shaking_g)
    with transaction.atomic():
        row = Forecast.objects.select_for_update().defer("figures").get(campaign=campaign)
        # Another worker began later and has finished, unless the clock was set back.
        if row.made_at and began < row.made_at <= timezone.now():
            return found
        kept = Chances.objects.filter(campaign_id=campaign.pk)
        day = _day(campaign, began)
        row.checks = [each for each in row.checks if each["day"] != day][-MOST_CHECKS:]
        if baseline and check:
            row.checks.append({"day": day, **check})
            kept.exclude(pk=baseline.pk).delete()
            kept.filter(is_baseline=False).update(is_baseline=True)
        else:
            kept.delete()
        kept.create(
            campaign_id=campaign.pk, is_baseline=False, made_at=began, stamp=stamp, arrays=arrays
        )
        row.figures, row.attributes = figures, found.register.attributes
        row.history = _with_point(row.history, figures, day)
        row.made_at, row.took_s = began, time.monotonic() - began_s
        row.save()
        campaign.jobs.filter(kind=KIND, status=Job.Status.FAILED).delete()
    return found


def _day(campaign: Campaign, moment: datetime) -> str:
    return moment.astimezone(ZoneInfo(campaign.time_zone)).date().isoformat()


def _baseline(campaign: Campaign, now: datetime) -> Chances | None:
    """The last forecast that knew none of today's dispatched tags."""
    latest = chances.latest_chances(campaign)
    if latest and _day(campaign, latest.made_at) == _day(campaign, now):
        return chances.latest_chances(campaign, is_baseline=True) or latest
    return latest


def _check(baseline: Chances, found: Estimate) -> dict[str, Any] | None:
    """The reds that it expected among the dispatched buildings tagged since, and those found."""
    if not (then := chances.unpacked(baseline)):
        return None
    places, there = places_in(found.register.ids, np.cumsum(then["id_steps"]))
    tags = found.register.tags[places]
    seen = (tags > 0) & found.dispatched[places]
    if not seen.any():
        return None
    return {
        "buildings": int(seen.sum()),
        "expected": round(float(then["p_red"][there][seen].sum(dtype=float))),
        "found": int((tags[seen] == STRICTNESS[Tag.RED]).sum()),
    }


def _with_point(history: list[Any], figures: dict[str, Any], day: str) -> list[Any]:
    """One point for each day's end, and within a day for each hundredth of the buildings.

    Points go with the tags behind them, when those are taken back.
    """
    tagged = sum(figures["tagged"].values())
    kept = [point for point in history if point["tagged"] < tagged]
    if len(kept) > 1 and kept[-1]["day"] == day:
        gained = kept[-1]["tagged"] - kept[-2]["tagged"]
        if gained < HISTORY_STEP * figures["buildings"]:
            kept.pop()
    return [*kept, {"day": day, "tagged": tagged, **figures["totals"]["red"]}]
