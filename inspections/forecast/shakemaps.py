"""The main shock's ShakeMap. A wrong one is replaced or removed, and the forecast made again."""

from typing import Any

from django.contrib.auth.models import User
from django.db import transaction
from django.utils.translation import gettext as _

from inspections.aftershocks.arrays import save_grid
from inspections.core.selectors.buildings import buildings_of
from inspections.core.services.events import record_event
from inspections.forecast.refreshing import KIND
from inspections.jobs.queue import enqueue
from inspections.lib.errors import Invalid
from inspections.models.campaigns import Campaign
from inspections.models.forecasts import Forecast
from inspections.models.jobs import Job
from response_sim.shakemap import ShakeMap


def set_shakemap(*, campaign: Campaign, actor: User | None, grid: ShakeMap) -> None:
    _require_overlap(campaign, grid)
    event = grid.event
    said = {
        "name": event.description or event.id or "ShakeMap",
        "magnitude": event.magnitude,
        "time": event.time,
        "measure": "PSA03" if grid.has_psa03 else "PGA",
    }
    _change(campaign, actor, said, save_grid(grid))


def remove_shakemap(*, campaign: Campaign, actor: User | None) -> None:
    _change(campaign, actor, None, "")


def _require_overlap(campaign: Campaign, grid: ShakeMap) -> None:
    west, south, east, north = grid.bounds
    placed = buildings_of(campaign).filter(latitude__isnull=False)
    band = placed.filter(latitude__range=(south, north))
    spans = ((west, east), (west - 360, east - 360))
    if placed.exists() and not any(band.filter(longitude__range=s).exists() for s in spans):
        message = _("No building of this campaign lies on that ShakeMap. Is it the right one?")
        raise Invalid.field("grid", message)


@transaction.atomic
def _change(campaign: Campaign, actor: User | None, said: dict[str, Any] | None, path: str) -> None:
    row = Forecast.objects.select_for_update().get_or_create(campaign=campaign)[0]
    if not (said or row.shakemap):
        return
    action = "shakemap.set" if said else "shakemap.removed"
    record_event(action, campaign=campaign, actor=actor, before=row.shakemap, after=said)
    row.shakemap, row.grid_path = said, path
    row.save(update_fields=["shakemap", "grid_path"])
    enqueue(KIND, [Job(campaign=campaign)])
