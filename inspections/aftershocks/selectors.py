"""Reads a campaign's ground-motion records and scenarios."""

from collections.abc import Collection
from datetime import datetime
from typing import Any
from uuid import UUID

from django.db.models import Count, Max, Q, QuerySet
from django.utils.translation import gettext as _

from inspections.aftershocks.arrays import load_record
from inspections.aftershocks.messages import sentence, unknown_record
from inspections.core.services.late_arrivals import Marking, markings
from inspections.lib.errors import Invalid, NotFound, Stale
from inspections.models.campaigns import Campaign
from inspections.models.records import MotionRecord
from inspections.models.scenarios import Revisit, Scenario, ScenarioBuilding, Unranked
from response_sim import BUILTIN_RECORDS, Record, builtin_record

# Ranked buildings come first in both, since their `unranked` is empty.
ORDERS = {
    "margin": ("unranked", "margin", "pk"),
    "visit": ("unranked", "out_of_use", "margin", "pk"),
}


def record_names(campaign: Campaign) -> list[str]:
    """What a survey's `aftershock.record` may name: the built-in waves, then the uploads."""
    return [*BUILTIN_RECORDS, *campaign.records.order_by("name").values_list("name", flat=True)]


def record_by_id(campaign: Campaign, uuid: UUID) -> MotionRecord:
    record = campaign.records.filter(uuid=uuid).first()
    if record is None:
        raise NotFound(_("This campaign has no record with that id."))
    return record


def motion_named(campaign_id: int, name: str) -> tuple[MotionRecord | None, Record]:
    """A record's row (none if built in) and samples. Raises RecordError if there is none."""
    if name in BUILTIN_RECORDS:
        return None, builtin_record(name)
    row = MotionRecord.objects.filter(campaign=campaign_id, name=name).defer("plot").first()
    if row is None:
        raise unknown_record(name)
    return row, load_record(row)


def require_record(campaign: Campaign, name: str) -> None:
    if name not in record_names(campaign):
        raise Invalid.field("record", sentence(unknown_record(name)))


def is_in_use(record: MotionRecord) -> bool:
    return (
        (record.campaign.default_aftershock or {}).get("record") == record.name
        or record.checks.exists()
        or record.scenarios.exists()
    )


def scenario_by_id(campaign: Campaign, uuid: UUID) -> Scenario:
    scenario = campaign.scenarios.filter(uuid=uuid).first()
    if scenario is None:
        raise NotFound(_("This campaign has no scenario with that id."))
    return scenario


def marking_by_id(campaign: Campaign, id: UUID) -> Marking:
    for marking in markings([campaign.pk]):
        if marking.id == id:
            return marking
    raise NotFound(_("This campaign has no aftershock marking with that id."))


def require_finished(scenario: Scenario) -> None:
    """Refuse an unfinished scenario: part of a ranking would pass for the whole."""
    if scenario.status != Scenario.Status.DONE:
        raise Stale(_("This scenario has not finished, so it has no ranking."))


def ranking(scenario: Scenario, order: str = "visit") -> QuerySet[ScenarioBuilding]:
    """Every building. In the order to `visit`, those that people still use come first."""
    require_finished(scenario)
    return scenario.rows.order_by(*ORDERS[order])


def revisits_asked(building_ids: Collection[int]) -> dict[int, datetime]:
    """When inspectors were last sent back to each building, if they ever were."""
    revisits = Revisit.objects.filter(building__in=building_ids)
    return dict(revisits.values_list("building").annotate(Max("asked_at")))


def count_rows(scenario: Scenario) -> dict[str, Any]:
    ranked, failing, in_use = Q(unranked=""), Q(margin__lt=1), Q(out_of_use=False)
    counts = scenario.rows.aggregate(
        buildings=Count("pk"),
        ranked=Count("pk", filter=ranked),
        in_use=Count("pk", filter=ranked & in_use),
        under_1=Count("pk", filter=failing),
        in_use_under_1=Count("pk", filter=failing & in_use),
        strength_assumed=Count("pk", filter=ranked & Q(assumed__contains="yield_coefficient")),
    )
    by_reason = dict(scenario.rows.values_list("unranked").annotate(Count("pk")))
    return counts | {"unranked": {reason: by_reason.get(reason, 0) for reason in Unranked.values}}


def row_json(row: ScenarioBuilding) -> dict[str, Any]:
    return {
        "id": str(row.building.uuid),
        "name": str(row.building),
        "pga_g": row.pga_g,
        "margin": row.margin,
        "reason": row.unranked or None,
        "tag": row.tag or None,
        "in_use": not row.out_of_use,
        "after_repair": row.after_repair,
        "assumed": row.assumed.split(),
        "scale": row.scale,
        "period_s": row.period_s,
        "yield_coefficient": row.yield_coefficient,
        "ultimate_ductility": row.ultimate_ductility,
        "damaged_to": row.damaged_to,
    }
