"""What the placard and the public page say of a building, beyond its tag."""

from collections.abc import Collection, Sequence
from dataclasses import dataclass
from datetime import datetime

from django.utils.translation import gettext as _

from inspections.errors import NotFound
from inspections.models.base import Tag
from inspections.models.buildings import Building
from inspections.models.inspections import Inspection
from inspections.models.jobs import Job
from inspections.models.policy_changes import PolicyChange
from inspections.selectors.history import histories
from inspections.standing import STRICTNESS, History, Report, derive_standing


@dataclass(frozen=True)
class Placard:
    building: Building
    tag: str
    posted_tag: str
    restrictions: list[str]
    exterior_only: bool
    date: datetime | None
    # An inspection is not fully scored, so the tag may yet tighten.
    unscored: bool
    under_review: bool

    @property
    def provisional(self) -> bool:
        """Only a green is marked: doubt printed on a yellow or red would invite people in."""
        doubted = self.unscored or self.under_review or self.building.reinspection_due_since
        return self.tag == Tag.GREEN and bool(doubted)

    @property
    def door_is_stricter(self) -> bool:
        return STRICTNESS[self.posted_tag] > STRICTNESS[self.tag]


def building_by_code(code: str) -> Building:
    """The code on a merged duplicate's placard leads to the building it was merged into."""
    building = Building.objects.filter(public_code=code).first() if code.isprintable() else None
    if building is None:
        raise NotFound(_("There is nothing at this address."))
    return building.merged_into or building


def placard_of(building: Building) -> Placard:
    return placards_of([building])[0]


def placards_of(buildings: Sequence[Building]) -> list[Placard]:
    """In a fixed number of queries."""
    history_of = histories(buildings)
    ids = [report.id for history in history_of.values() for report in history.reports]
    inspections = Inspection.objects.filter(pk__in=ids)
    seen = inspections.defer("document", "notes", "posted_reason").in_bulk()
    inside = set(inspections.filter(document__survey__access="full").values_list("pk", flat=True))
    busy = _still_to_score(seen.values())
    return [_placard(b, history_of[b.pk], seen, inside, busy) for b in buildings]


def _still_to_score(inspections: Collection[Inspection]) -> set[int]:
    """Those that a new policy's walk has not reached, and then, lest any slip between, the jobs."""
    campaign_ids = {each.campaign_id for each in inspections}
    walks = PolicyChange.objects.filter(
        campaign__in=campaign_ids, status=PolicyChange.Status.APPLYING
    )
    reached = dict(walks.values_list("campaign", "cursor"))
    ahead = {each.pk for each in inspections if each.pk > reached.get(each.campaign_id, each.pk)}
    jobs = Job.objects.filter(inspection__in=inspections).exclude(status=Job.Status.FAILED)
    return ahead.union(jobs.values_list("inspection", flat=True))


def _placard(
    building: Building,
    history: History,
    seen: dict[int, Inspection],
    inside: set[int],
    busy: set[int],
) -> Placard:
    # From the history just read, so that the tag and its cautions are of one moment.
    standing = derive_standing(history)
    tag = standing.tag
    decisions = [d for d in history.decisions_in_force if d.tag == tag]
    accepted = {decision.inspection_id for decision in decisions}
    open_reports = [r for r in _behind(history, tag, standing.governing_result_id) if _is_open(r)]
    weighed = [r for r in history.reports if r.id in accepted]
    if decisions and not weighed:
        weighed = [report for report in history.counting_reports if not _is_open(report)]

    decided = [decision.restrictions for decision in decisions if decision.restrictions]
    inherited = [seen[r.id].restrictions for r in weighed if _suits(r, tag) and not decided]
    restrictions = [*decided, *inherited, *(seen[r.id].restrictions for r in open_reports)]
    grounds = [*weighed, *open_reports]
    dates = [*(d.created_at for d in decisions), *(_date(seen[r.id]) for r in grounds)]
    return Placard(
        building=building,
        tag=tag,
        posted_tag=standing.posted_tag,
        restrictions=list(dict.fromkeys(filter(None, map(str.strip, restrictions)))) if tag else [],
        exterior_only=bool(tag and grounds) and not any(r.id in inside for r in grounds),
        date=max(dates, default=None),
        unscored=any(not report.outcomes or report.id in busy for report in history.reports),
        under_review=bool(standing.review_reason),
    )


def _behind(history: History, tag: str, governing_result_id: int | None) -> list[Report]:
    """The inspections that give this tag. A milder one's words could contradict the placard."""
    latest = {report.id for report in history.counting_reports}
    return [
        report
        for report in history.reports
        if (report.id in latest and report.outcomes[-1].tag == tag)
        or any(o.id == governing_result_id and o.tag == tag for o in report.outcomes)
    ]


def _is_open(report: Report) -> bool:
    return any(outcome.settled_by_id is None for outcome in report.outcomes)


def _suits(report: Report, tag: str) -> bool:
    """After an override, an inspector's restrictions still suit a yellow, but not another tag."""
    return tag in (Tag.YELLOW, report.outcomes[-1].tag)


def _date(inspection: Inspection) -> datetime:
    return inspection.received_at if inspection.clock_suspect else inspection.inspected_at
