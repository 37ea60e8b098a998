"""Reads buildings for their pages: one with all its history, or a page of the list."""

import re
from collections import defaultdict
from dataclasses import dataclass
from datetime import datetime
from functools import cached_property
from uuid import UUID

from django.contrib.auth.models import User
from django.db.models import QuerySet, prefetch_related_objects
from django.utils.translation import gettext as _

from inspections.core import life
from inspections.core.access import Action, actions_of
from inspections.core.filters import Selection
from inspections.core.history import History, Outcome, Report, Staged, bars_green
from inspections.core.selectors.buildings import building_by_id
from inspections.core.selectors.history import family_ids, histories
from inspections.core.selectors.inspections import Status
from inspections.core.selectors.life import stages_of
from inspections.lib.errors import Forbidden, Invalid, NotFound
from inspections.models.audit import AuditEntry
from inspections.models.buildings import ESSENTIAL_USES, Building
from inspections.models.campaigns import Campaign, Membership
from inspections.models.decisions import Decision, Posting
from inspections.models.inspections import Inspection
from inspections.models.results import Result
from inspections.models.undos import Undo
from inspections.placards.selectors import Placard, placard_of

MAX_AUDIT_ENTRIES = 200
PAGE_SIZE = 50

_RETIREMENTS = ("building.undone", "building.restored")
_MILESTONES = (
    *("building.merged", "building.unmerged", "merge.undone", "building.staged", "stage.undone"),
    *(*_RETIREMENTS, "building.retired", "building.kept"),
)

# After or before, a part of the list, and a building in it.
_CURSOR = re.compile(r"([ab])([01])-([0-9]{1,18})")


@dataclass(frozen=True)
class Entry:
    """An inspection, with its current result in brief. They are numbered in order of arrival."""

    number: int
    inspection: Inspection
    outcome: Outcome | None
    status: Status
    superseded: bool
    governs: bool
    # Its withdrawal, and a reviewer's confirmation of that.
    undos: list[Undo]
    # A withdrawn one counts only while it holds a yellow or red for a reviewer.
    counts: bool
    moved_to: Inspection | None

    @property
    def tag(self) -> str:
        return self.outcome.tag if self.outcome else ""


@dataclass(frozen=True)
class HoldingPlacard:
    """A posted placard that gives the standing tag. `number` is its inspection's, if it has one."""

    posted_by: User
    at: datetime
    reason: str = ""
    number: int | None = None


class Case:
    """Each part is read when it is first asked for, in a fixed number of queries."""

    def __init__(self, building: Building) -> None:
        self.building = building

    @cached_property
    def family(self) -> list[int]:
        return family_ids(self.building)

    @cached_property
    def history(self) -> History:
        return histories([self.building])[self.building.pk]

    @cached_property
    def placard(self) -> Placard:
        return placard_of(self.building)

    @cached_property
    def entries(self) -> list[Entry]:
        """The inspections, last received first, with those that are withdrawn."""
        reports = self.history.record.reports
        rows = Inspection.objects.select_related("inspector").defer("document")
        by_id = rows.in_bulk([report.id for report in reports])
        withdrawn = {report.id for report in reports if self.undos[report.uuid]}
        copies = {copy.moved_from_id: copy for copy in rows.filter(moved_from__in=withdrawn)}
        counting = {report.id for report in self.history.reports}
        superseded = {r.supersedes for r in self.history.reports if r.id not in withdrawn}
        return [
            Entry(
                number=number,
                inspection=by_id[report.id],
                outcome=report.outcomes[-1] if report.outcomes else None,
                status="scored" if report.outcomes else "failed" if report.failed else "pending",
                superseded=report.uuid in superseded,
                governs=any(o.id == self.building.governing_result_id for o in report.outcomes),
                undos=self.undos[report.uuid],
                counts=report.id in counting,
                moved_to=copies.get(report.id),
            )
            for number, report in reversed(list(enumerate(reports, 1)))
        ]

    @property
    def counting(self) -> list[Entry]:
        return [entry for entry in self.entries if entry.counts]

    @cached_property
    def undos(self) -> defaultdict[UUID, list[Undo]]:
        """By the id of the inspection, posting or decision."""
        prefetch_related_objects(self.history.undos, "actor")
        found = defaultdict(list)
        for undo in self.history.undos:
            found[undo.target].append(undo)
        return found

    @property
    def held(self) -> dict[UUID, list[Undo]]:
        """The undos that wait for a reviewer."""
        return {undo.target: self.undos[undo.target] for undo in self.history.held}

    @property
    def pending(self) -> list[Entry]:
        return [entry for entry in self.counting if entry.status == "pending"]

    @property
    def failed(self) -> list[Entry]:
        return [entry for entry in self.counting if entry.status == "failed"]

    @property
    def leading(self) -> Entry | None:
        """The inspection that explains the tag; failing that, the last received."""
        return max(self.counting, key=lambda entry: entry.governs, default=None)

    @cached_property
    def detailed(self) -> Entry | None:
        """The last inspection that gives reinforcement and has not been corrected."""
        reinforced = Inspection.objects.filter(
            building__in=self.family, storeys__members__reinforcement__isnull=False
        )
        ids = set(reinforced.values_list("pk", flat=True).distinct())
        return next((e for e in self.counting if e.inspection.pk in ids and not e.superseded), None)

    @cached_property
    def decisions(self) -> list[Decision]:
        decisions = Decision.objects.filter(building__in=self.family)
        return list(decisions.select_related("reviewer").order_by("-pk"))

    @property
    def ruling(self) -> Decision | None:
        """The decision in force that gives the standing tag, if one does."""
        in_force = {decision.pk for decision in self.history.decisions_in_force}
        matching = (d for d in self.decisions if d.pk in in_force and d.tag == self.building.tag)
        return next(matching, None)

    @cached_property
    def postings(self) -> list[Posting]:
        return list(Posting.objects.filter(building__in=self.family).select_related("posted_by"))

    @cached_property
    def holding_placards(self) -> list[HoldingPlacard]:
        holding = self.history.holding_placards
        visits = {each.id for each in holding if isinstance(each, Report)}
        found = [
            HoldingPlacard(seen.inspector, seen.inspected_at, seen.posted_reason, entry.number)
            for entry in self.entries
            if (seen := entry.inspection).pk in visits
        ]
        if len(found) < len(holding):
            postings = (posting for posting in self.postings if posting in holding)
            found += [HoldingPlacard(posting.posted_by, posting.created_at) for posting in postings]
        return found

    @cached_property
    def audit(self) -> list[AuditEntry]:
        return list(self._audit[:MAX_AUDIT_ENTRIES])

    @cached_property
    def milestones(self) -> list[AuditEntry]:
        """Merges, stages and retirements, and their undoing."""
        return list(self._audit.filter(action__in=_MILESTONES)[:MAX_AUDIT_ENTRIES])

    @property
    def inspected_since_stage(self) -> bool:
        """The damage behind the tag was reported after the repair, so it may be new."""
        staged, leading = self.last_stage, self.leading
        return bool(staged and leading and leading.inspection.received_at > staged.at)

    @cached_property
    def last_stage(self) -> Staged | None:
        return next(reversed(stages_of(self.family)), None)

    @cached_property
    def duplicates(self) -> list[Building]:
        if len(self.family) == 1:
            return []
        return list(self.building.merged.order_by("pk"))

    @property
    def awaits_retirement(self) -> bool:
        return life.awaits_retirement(self.history)

    @cached_property
    def retirement_reason(self) -> str:
        last = next((e for e in self.milestones if e.action in _RETIREMENTS), None)
        return str((last.after or {}).get("reason", "")) if last else ""

    @property
    def is_door_in_doubt(self) -> bool:
        return life.is_door_in_doubt(self.history)

    @property
    def has_barred_green(self) -> bool:
        """Whether a green awaits a reviewer because of a demolition or a removed tag."""
        building = self.building
        return bool(not building.tag and building.review_reason and bars_green(self.history))

    @property
    def _audit(self) -> QuerySet[AuditEntry]:
        entries = AuditEntry.objects.filter(building__in=self.family)
        return entries.select_related("actor").order_by("-pk")


def added_by(building: Building) -> int | None:
    """The id of the user whose inspection added it; none for a building from a register."""
    if building.external_id or building.retired_number:
        return None
    first = building.inspections.order_by("pk").values_list("inspector", "received_at").first()
    # An inspection is timed as it arrives, just before its building is made.
    return first[0] if first and first[1] <= building.created_at else None


def may_correct(building: Building, membership: Membership) -> bool:
    may = actions_of(membership)
    is_theirs = Action.INSPECT in may and added_by(building) == membership.user_id
    return Action.MANAGE in may or is_theirs


def may_retire(building: Building, membership: Membership) -> bool:
    """An inspector may retire only what they added and nobody else has inspected."""
    if actions_of(membership) & {Action.MANAGE, Action.REVIEW}:
        return True
    visits = Inspection.objects.filter(building__in=family_ids(building))
    others = visits.exclude(inspector=membership.user_id)
    return may_correct(building, membership) and not others.exists()


def building_to_correct(membership: Membership, uuid: UUID) -> Building:
    building = building_by_id(membership.campaign, uuid)
    if not may_correct(building, membership):
        raise Forbidden(_("Only a coordinator, or whoever added a building, can correct it."))
    return building


def as_addressed(campaign: Campaign, uuid: UUID) -> Building:
    """The record with this id, even if merged: a decision made on it must then fail as stale."""
    building_by_id(campaign, uuid)
    return campaign.buildings.get(uuid=uuid)


def result_numbered(inspection: Inspection, number: str) -> Result | None:
    """The result of this number, from 1 in the order of scoring; by default the current."""
    results = {str(place): result for place, result in enumerate(inspection.results.all(), 1)}
    if number and number not in results:
        raise NotFound(_("This inspection has no result with that number."))
    return results.get(number or str(len(results)))


@dataclass(frozen=True)
class Page:
    buildings: list[Building]
    previous: str | None
    next: str | None


def page_of(selection: Selection, cursor: str = "") -> Page:
    """One page in the register's order; a work list has essential buildings first."""
    parsed = _CURSOR.fullmatch(cursor or "a0-0")
    if not parsed:
        raise Invalid.field("cursor", _("Use the cursor of an earlier page."))
    forwards, start, beyond = parsed[1] == "a", int(parsed[2]), int(parsed[3])
    buildings = selection.buildings.defer("footprint", "attributes", "search_text")
    parts = [buildings]
    if "work" in selection.chosen:
        parts = [
            buildings.filter(use__in=ESSENTIAL_USES),
            buildings.exclude(use__in=ESSENTIAL_USES),
        ]
    start = min(start, len(parts) - 1)
    found: list[tuple[int, Building]] = []
    for number in range(start, len(parts)) if forwards else range(start, -1, -1):
        rows = parts[number].order_by("pk" if forwards else "-pk")
        if cursor and number == start:
            rows = rows.filter(pk__gt=beyond) if forwards else rows.filter(pk__lt=beyond)
        found += [(number, building) for building in rows[: PAGE_SIZE + 1 - len(found)]]
    if not found:
        return Page([], None, None)
    goes_on = len(found) > PAGE_SIZE
    found = found[:PAGE_SIZE] if forwards else found[:PAGE_SIZE][::-1]
    has_previous, has_next = (bool(cursor), goes_on) if forwards else (goes_on, True)
    return Page(
        [building for _part, building in found],
        f"b{found[0][0]}-{found[0][1].pk}" if has_previous else None,
        f"a{found[-1][0]}-{found[-1][1].pk}" if has_next else None,
    )
