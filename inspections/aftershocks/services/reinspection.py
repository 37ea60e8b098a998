"""Acting on a scenario: sending inspectors back, and marking tags that an aftershock outdated."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import datetime

from django.contrib.auth.models import User
from django.db import transaction
from django.utils import timezone
from django.utils.translation import gettext as _

from inspections.aftershocks.exposure import peaks_g
from inspections.aftershocks.selectors import ranking
from inspections.aftershocks.services.scenarios import audit_details, job_for, lock_scenario
from inspections.core.selectors.buildings import buildings_of
from inspections.core.selectors.history import histories
from inspections.core.services.buildings import lock_buildings
from inspections.core.services.events import record_event, record_events
from inspections.core.services.late_arrivals import confirmed_aftershocks
from inspections.dispatch.services import Assigned, assign
from inspections.jobs.queue import enqueue
from inspections.lib.errors import Invalid
from inspections.lib.moments import storable_time
from inspections.models.audit import AuditEntry
from inspections.models.buildings import Building, Stage
from inspections.models.campaigns import Team
from inspections.models.inspections import Inspection
from inspections.models.scenarios import Revisit, Scenario

MOST_ASSIGNED = 2_000
MARKED_AT_ONCE = 2_000
STRONGEST_G = 10


@dataclass(frozen=True)
class Marked:
    """If `queued`, a worker goes on with the rest of the campaign."""

    buildings: int
    queued: bool


@transaction.atomic
def assign_top(
    *,
    scenario: Scenario,
    actor: User,
    count: int,
    team: Team | None = None,
    assignee: User | None = None,
) -> Assigned:
    """The next `count` to visit, so that each team can be given its share in turn.

    Residents are told nothing: the aftershock may never come.
    """
    if team is None and assignee is None:
        raise Invalid.field("team", _("Choose a team or a person."))
    waiting = (
        ranking(lock_scenario(scenario.pk))
        .filter(unranked="")
        .exclude(building__stage=Stage.DEMOLISHED)
        .exclude(building__in=scenario.revisits.values("building"))
    )
    top = set(waiting.values_list("building", flat=True)[: min(count, MOST_ASSIGNED)])
    live = {building.pk for building in lock_buildings(top)}
    revisits = [Revisit(scenario=scenario, building_id=pk) for pk in top | live]
    Revisit.objects.bulk_create(revisits, ignore_conflicts=True)
    buildings = Building.objects.filter(pk__in=live)
    # Tablets must hear of it even where the team is the same as before.
    buildings.change()
    return assign(
        campaign=scenario.campaign, buildings=buildings, actor=actor, team=team, assignee=assignee
    )


@transaction.atomic
def mark_due(
    *, scenario: Scenario, actor: User, happened_at: datetime, from_pga_g: float
) -> Marked:
    """Mark for re-inspection what was tagged before this aftershock and shaken this hard."""
    happened_at = storable_time("happened_at", happened_at)
    if happened_at > timezone.now():
        raise Invalid.field("happened_at", _("That time is still to come."))
    if not 0 <= from_pga_g <= STRONGEST_G:
        raise Invalid.field("from_pga_g", _("Give a peak from 0 to 10 g."))
    scenario.happened_at = happened_at
    scenario.save(update_fields=["happened_at"])
    asked = {"since": happened_at.isoformat(), "from_pga_g": from_pga_g}
    record_event(
        "scenario.happened",
        campaign=scenario.campaign,
        actor=actor,
        after=audit_details(scenario) | asked,
    )
    marked, after = mark_next(scenario, happened_at, from_pga_g, actor_id=actor.pk, after=0)
    # From the start again: a tag stored during this transaction could not yet know of it.
    job = job_for(scenario, actor=actor.pk, after=0)
    job.payload |= asked
    enqueue("mark_due", [job])
    return Marked(marked, queued=after is not None)


@transaction.atomic
def mark_next(
    scenario: Scenario, since: datetime, from_pga_g: float, *, actor_id: int, after: int
) -> tuple[int, int | None]:
    """One page of the buildings as they are now: how many were marked, and where to go on."""
    tagged = buildings_of(scenario.campaign).exclude(tag="").filter(pk__gt=after).order_by("pk")
    page = list(tagged.only("latitude", "longitude")[:MARKED_AT_ONCE])
    marked = _mark(scenario, page, since, from_pga_g, actor_id)
    return marked, page[-1].pk if len(page) == MARKED_AT_ONCE else None


@transaction.atomic
def mark_late(inspections: Sequence[Inspection]) -> None:
    tagged = [b for b in lock_buildings({i.building_id for i in inspections}) if b.tag]
    for entry in confirmed_aftershocks({building.campaign_id for building in tagged}):
        _mark(
            Scenario.objects.get(uuid=entry.after["scenario"]),
            [building for building in tagged if building.campaign_id == entry.campaign_id],
            datetime.fromisoformat(entry.after["since"]),
            entry.after["from_pga_g"],
            entry.actor_id,
        )


def _mark(
    scenario: Scenario,
    buildings: Sequence[Building],
    since: datetime,
    from_pga_g: float,
    actor_id: int | None,
) -> int:
    peaks = zip(buildings, peaks_g(scenario, buildings), strict=True)
    shaken = lock_buildings([building.pk for building, peak in peaks if peak >= from_pga_g])
    history_of = histories(shaken)
    due = [
        building
        for building in shaken
        if building.stage != Stage.DEMOLISHED
        and (building.reinspection_due_since is None or building.reinspection_due_since < since)
        and not history_of[building.pk].tagged_since(since)
    ]
    for building in due:
        building.reinspection_due_since = since
    entries = [
        AuditEntry(
            campaign_id=scenario.campaign_id,
            building=building,
            actor_id=actor_id,
            action="building.reinspection_due",
            after={"since": since.isoformat(), **audit_details(scenario)},
        )
        for building in due
    ]
    record_events(entries, changed=due, fields=["reinspection_due_since"])
    return len(due)
