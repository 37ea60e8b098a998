"""Starting and stopping scenarios. A scenario reads the buildings and never changes a tag."""

from dataclasses import replace
from typing import Any

from django.contrib.auth.models import User
from django.db import transaction
from django.utils import timezone
from django.utils.translation import gettext as _

from inspections.aftershocks import arrays
from inspections.aftershocks.descriptions import grid_summary, peak_g
from inspections.aftershocks.messages import sentence
from inspections.aftershocks.selectors import motion_named, require_record
from inspections.aftershocks.services.records import printable
from inspections.core.documents import validated
from inspections.core.selectors.buildings import buildings_of
from inspections.core.services.events import record_event
from inspections.jobs.queue import enqueue
from inspections.lib.errors import Invalid, Stale
from inspections.models.campaigns import Campaign
from inspections.models.jobs import Job
from inspections.models.scenarios import Scenario
from response_sim import Record, RecordError, matching_scale
from response_sim.shakemap import ShakeMap, read_shakemap
from scoring.survey import Aftershock

MOST_RUNNING = 10
JOB_KINDS = ("scenario_step", "scenario_chunk")


def read_grid(content: bytes) -> ShakeMap:
    try:
        return read_shakemap(content)
    except RecordError as error:
        raise Invalid.field("grid", sentence(error)) from None


def start_scenario(
    *,
    campaign: Campaign,
    actor: User | None,
    record: str = "wave_s",
    grid: ShakeMap | None = None,
    scale: float | None = None,
    pga_g: float | None = None,
    name: str = "",
) -> Scenario:
    """The strength of the shaking is given by one of `grid`, `scale` and `pga_g`."""
    require_record(campaign, record)
    if campaign.scenarios.filter(status__in=Scenario.RUNNING).count() >= MOST_RUNNING:
        raise Invalid(_("Too many scenarios are running. Wait for one, or cancel it."))
    row, motion = motion_named(campaign.pk, record)
    scenario = Scenario(campaign=campaign, record_name=record, record=row, created_by=actor)
    if grid:
        if scale is not None or pga_g is not None:
            raise Invalid.field(
                "grid", _("A ShakeMap sets the strength: leave out scale and peak.")
            )
        scenario.grid = grid_summary(grid)
        scenario.grid_path = arrays.save_grid(_with_peaks(grid, motion))
        title = grid.event.description or grid.event.id or "ShakeMap"
    else:
        asked = validated(Aftershock, {"scale": scale, "pga_g": pga_g})
        scenario.scale = asked.scale or (asked.pga_g or 0) / peak_g(motion)
        scenario.pga_g = asked.pga_g or scenario.scale * peak_g(motion)
        title = f"{record} × {scenario.scale:.3g}"
    scenario.name = printable(name or title)[:200]
    scenario.total = buildings_of(campaign).count()
    with transaction.atomic():
        scenario.save()
        enqueue("scenario_step", [job_for(scenario)])
        record_event(
            "scenario.started", campaign=campaign, actor=actor, after=audit_details(scenario)
        )
    return scenario


def _with_peaks(grid: ShakeMap, motion: Record) -> ShakeMap:
    """Where the grid has only PSA03, a place's peak is that of the record as it is scaled there."""
    if grid.has_pga or grid.psa03_nodes_g is None:
        return grid
    scales = grid.psa03_nodes_g * matching_scale(motion, psa03_g=1.0)
    return replace(grid, pga_nodes_g=scales * peak_g(motion))


@transaction.atomic
def cancel_scenario(*, scenario: Scenario, actor: User | None) -> Scenario:
    scenario = lock_scenario(scenario.pk)
    if scenario.is_running:
        end(scenario, Scenario.Status.CANCELLED)
        record_event(
            "scenario.cancelled",
            campaign=scenario.campaign,
            actor=actor,
            after=audit_details(scenario),
        )
    elif scenario.status != Scenario.Status.CANCELLED:
        raise Stale(_("This scenario has already ended."))
    return scenario


def lock_scenario(scenario_id: int) -> Scenario:
    return Scenario.objects.select_for_update(no_key=True).get(pk=scenario_id)


def end(scenario: Scenario, status: str) -> None:
    """End a locked scenario, and drop whatever work is left."""
    scenario.status, scenario.finished_at = status, timezone.now()
    scenario.save()
    scenario.chunks.all().delete()
    Job.objects.filter(kind__in=JOB_KINDS, payload__scenario=scenario.pk).delete()


def job_for(scenario: Scenario, **payload: int) -> Job:
    return Job(campaign_id=scenario.campaign_id, payload={"scenario": scenario.pk, **payload})


def audit_details(scenario: Scenario) -> dict[str, Any]:
    return {"scenario": str(scenario.uuid), "name": scenario.name}
