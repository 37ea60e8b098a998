"""Reading what a building's placard and public page say."""

from collections.abc import Collection, Sequence
from dataclasses import dataclass

from django.utils.translation import gettext as _

from inspections.core.history import History
from inspections.core.life import is_door_in_doubt
from inspections.core.selectors.history import histories
from inspections.core.selectors.inspections import current_results
from inspections.core.standing import derive_standing, is_posted_by_mistake
from inspections.lib.errors import NotFound
from inspections.models.base import STRICTNESS, Tag
from inspections.models.buildings import Building
from inspections.models.decisions import Decision
from inspections.models.inspections import Inspection
from inspections.models.jobs import Job
from inspections.models.policy_changes import PolicyChange
from inspections.models.results import Result
from inspections.placards.content import Basis, Content, Seen, basis_of, content_of


@dataclass(frozen=True)
class Placard(Content):
    building: Building
    tag: str
    posted_tag: str
    needs_posting: bool
    # The placard on the door came of something that has been taken back.
    posted_by_mistake: bool
    # After an unmerge, the placard with this building's code may be on the other's door.
    door_in_doubt: bool
    # The last that counts.
    decision: Decision | None
    basis: Basis
    # An inspection is not fully scored, so the tag may yet tighten.
    unscored: bool
    under_review: bool

    @property
    def provisional(self) -> bool:
        """Whether a green is in doubt. Doubt printed on a yellow or red would invite people in."""
        doubted = self.unscored or self.under_review or self.building.reinspection_due_since
        return self.tag == Tag.GREEN and bool(doubted)

    @property
    def door_is_stricter(self) -> bool:
        return STRICTNESS[self.posted_tag] > STRICTNESS[self.tag] and not self.posted_by_mistake


def building_by_code(code: str) -> Building:
    """The code on a merged duplicate's placard leads to the building it was merged into."""
    building = Building.objects.filter(public_code=code).first() if code.isprintable() else None
    if building is None:
        raise NotFound(_("There is nothing at this address."))
    return building.merged_into or building


def placard_of(building: Building) -> Placard:
    return placards_of([building])[0]


def placards_of(buildings: Sequence[Building]) -> list[Placard]:
    """The buildings' placards, in a fixed number of queries."""
    history_of = histories(buildings)
    ids = [report.id for history in history_of.values() for report in history.reports]
    inspections = list(Inspection.objects.filter(pk__in=ids).defer("notes", "posted_reason"))
    busy = _still_to_score(inspections)
    results = current_results(ids)
    seen = {each.pk: _seen(each, results.get(each.pk)) for each in inspections}
    return [_placard(b, history_of[b.pk], seen, busy) for b in buildings]


def access_of(inspection: Inspection) -> str:
    return (inspection.document.get("survey") or {}).get("access") or "exterior"


def _seen(inspection: Inspection, result: Result | None) -> Seen:
    return Seen(
        restrictions=inspection.restrictions,
        access=access_of(inspection),
        date=inspection.received_at if inspection.clock_suspect else inspection.inspected_at,
        warnings=[warning["code"] for warning in result.data["warnings"]] if result else [],
    )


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
    building: Building, history: History, seen: dict[int, Seen], busy: set[int]
) -> Placard:
    # From the history just read, so that the tag and its cautions are of one moment.
    standing = derive_standing(history)
    basis = basis_of(history, standing.tag, seen)
    return Placard(
        **vars(content_of(standing.tag, basis)),
        building=building,
        tag=standing.tag,
        posted_tag=standing.posted_tag,
        needs_posting=standing.needs_posting,
        posted_by_mistake=is_posted_by_mistake(history, standing.posted_tag),
        door_in_doubt=is_door_in_doubt(history),
        decision=history.decisions[-1] if history.decisions else None,
        basis=basis,
        unscored=any(not report.outcomes or report.id in busy for report in history.reports),
        under_review=bool(standing.review_reason),
    )
