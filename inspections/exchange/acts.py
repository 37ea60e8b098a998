"""Stores one history from another laptop. Every act keeps its id, author and time."""

import logging
from collections.abc import Callable
from dataclasses import dataclass
from datetime import datetime
from typing import Any
from uuid import UUID

from django.contrib.auth.models import User
from django.db import transaction
from django.db.models import Q, QuerySet
from django.utils.translation import gettext as _

from inspections.core.documents import InspectionDocument, validated
from inspections.core.history import RESTRICTING
from inspections.core.selectors.history import histories
from inspections.core.selectors.life import event_id
from inspections.core.selectors.moments import TICK
from inspections.core.services.buildings import lock_buildings
from inspections.core.services.decisions import refresh_after_undo, settle
from inspections.core.services.events import record_event, record_events
from inspections.core.services.intake import in_utc, receive, store_copy
from inspections.core.services.late_records import finish_withdrawals
from inspections.core.services.results import score
from inspections.core.services.retiring import restore_buildings
from inspections.core.services.undo import may_review
from inspections.core.services.withdrawal import id_after_move
from inspections.exchange import documents
from inspections.exchange.selectors import is_stage_later_than, withdrawal_times
from inspections.jobs.outages import is_outage
from inspections.lib.errors import Forbidden, IdReused, Invalid, NotFound
from inspections.models.audit import AuditEntry
from inspections.models.base import STRICTNESS
from inspections.models.buildings import Building
from inspections.models.campaigns import Campaign
from inspections.models.decisions import Decision, Posting
from inspections.models.inspections import Inspection
from inspections.models.results import Result
from inspections.models.sync import DeliveredPosting
from inspections.models.undos import Undo
from inspections.photos.services import announce_photos
from inspections.review.services import merge
from inspections.review.unmerging import unmerge

logger = logging.getLogger(__name__)

_TAKEN_BACK: dict[str, Any] = {"inspection": Inspection, "posting": Posting, "decision": Decision}


@dataclass
class Acts:
    """Each method named for an act stores it with its buildings locked, and says if it was new."""

    campaign: Campaign
    importer: User
    author: Callable[[str], User]
    buildings: dict[UUID, Building]

    def inspection(self, act: documents.InspectionAct) -> bool:
        document = validated(InspectionDocument, act.document)
        self._building(document.building.id)
        stored = self.campaign.inspections.filter(uuid=document.id).first()
        if stored and validated(InspectionDocument, stored.document) != document:
            raise IdReused(_("The two laptops hold different inspections under one id."))
        inspector, at = self.author(act.by), self._time(act.at)
        if not stored and act.moved_from:
            if document.id != id_after_move(act.moved_from):
                raise Invalid(_("It rests on an inspection that is not on this laptop."))
            original = self._inspection(act.moved_from)
            store_copy(original, act.document, was_overruled=bool(act.was_overruled), at=at)
        elif not stored:
            [receipt] = receive(
                campaign=self.campaign, inspector=inspector, documents=[act.document], at=at
            )
            if receipt.refusal:
                raise receipt.refusal
        if act.photos:
            announce_photos(inspection=stored or self._inspection(document.id), photos=act.photos)
        return not stored

    def posting(self, act: documents.PostingAct) -> bool:
        if Posting.objects.filter(uuid=act.id, building__campaign=self.campaign).exists():
            return False
        building, tag = self._building(act.building), act.tag or ""
        # The tablet that made it may yet send it here too.
        DeliveredPosting.objects.get_or_create(
            campaign=self.campaign, uuid=act.id, defaults={"content": f"{act.building} {tag}"}
        )
        posting = Posting.objects.create(
            uuid=act.id,
            building=building,
            tag=tag,
            posted_by=self.author(act.by),
            posted_at=act.posted_at and self._time(act.posted_at),
            created_at=self._time(act.at),
        )
        self._record("placard.posted", posting.posted_by, building, posting.created_at, tag=act.tag)
        return True

    def merge(self, act: documents.MergeAct) -> bool:
        pair = [self._building(id) for id in (act.survivor, act.duplicate)]
        live = {each.pk: each for each in lock_buildings([each.pk for each in pair])}
        entry = self._merge_entry(act.id, [*live, *(each.pk for each in pair)])
        if entry is None and act.undone is None and len(live) == 2:
            survivor, duplicate = (lock_buildings([each.pk])[0] for each in pair)
            reviewer, reason = self.author(act.by), act.reason
            merge(
                survivor=survivor, duplicate=duplicate, reviewer=reviewer, reason=reason, id=act.id
            )
            return True
        if entry is None or act.undone is None:
            return False
        if self.campaign.undos.filter(kind=Undo.Kind.MERGE, target=event_id(entry)).exists():
            return False
        reviewer = self._vouched_for(act.undone.by)
        duplicate = self.campaign.buildings.get(uuid=(entry.after or {})["duplicate"])
        return unmerge(duplicate=duplicate, reviewer=reviewer, reason=act.undone.reason)[1]

    def decision(self, act: documents.DecisionAct) -> bool:
        building, tag = self._building(act.building), act.tag or ""
        if self._decisions().filter(uuid=act.id).exists():
            return False
        if act.kind == "accept" and act.inspection not in act.weighed_inspections:
            raise Invalid.field("inspection", _("Choose an inspection of this building."))
        if (act.kind == "remove") == bool(tag):
            raise Invalid.field("tag", _("Choose green, yellow or red."))
        reviewer = self.author(act.by)
        if not self._may_relax(reviewer) and not self._only_tightens(act, building):
            self._vouched_for(act.by)
        known = withdrawal_times(self.campaign, act.known_withdrawn).values()
        at = max([self._time(act.at), *(moment + TICK for moment in known)])
        # An inspection that was withdrawn here meanwhile must be seen as withdrawn afterwards.
        unknown = set(act.weighed_inspections) - set(act.known_withdrawn)
        at = min([at, *withdrawal_times(self.campaign, unknown).values()])
        postings = Posting.objects.filter(building__campaign=self.campaign)
        Decision.objects.create(
            uuid=act.id,
            building=building,
            kind=act.kind,
            tag=tag,
            previous_tag=act.previous_tag or "",
            inspection=self._inspection(act.inspection) if act.inspection else None,
            reason=act.reason,
            restrictions=act.restrictions,
            replaces=_keys(self._decisions(), act.replaces),
            weighed_inspections=_keys(self.campaign.inspections, act.weighed_inspections),
            weighed_postings=_keys(postings, act.weighed_postings),
            reviewer=reviewer,
            created_at=at,
        )
        self._record(
            "tag.decided", reviewer, building, at, tag=act.tag, kind=act.kind, reason=act.reason
        )
        return True

    def undo(self, act: documents.UndoAct) -> bool:
        actor, at = self.author(act.by), self._time(act.at)
        by_reviewer = act.by_reviewer and self._may_relax(actor)
        earlier = self.campaign.undos.filter(kind=act.kind, target=act.target)
        if earlier.filter(by_reviewer__in={True, by_reviewer}).exists():
            return False
        model = _TAKEN_BACK[act.kind]
        acts = model.objects.filter(building__in=self.buildings.values(), uuid=act.target)
        if (target := acts.first()) is None:
            raise NotFound(_("What it takes back is not on this laptop."))
        details: dict[str, object] = {"on_the_door": act.on_the_door} if model is Posting else {}
        if act.moved_to:
            details["building"] = str(act.moved_to)
        if act.went_with and model is Inspection:
            details["with"] = str(act.went_with)
        if model is Inspection:
            # Whoever decided here meanwhile did not know of it.
            decisions = self._decisions()
            at = max([at, *(d.created_at for d in decisions if target.pk in d.weighed_inspections)])
        undo = self.campaign.undos.create(
            kind=act.kind,
            target=act.target,
            building=target.building,
            reason=act.reason,
            details=details,
            actor=actor,
            by_reviewer=by_reviewer,
            created_at=at,
        )
        after = {"id": str(act.target), "reason": undo.reason, **details}
        self._record(f"{act.kind}.undone", actor, target.building, at, **after)
        return True

    def stage(self, act: documents.StageAct) -> bool:
        """The later change wins."""
        [locked] = lock_buildings([self._building(act.building).pk])
        if locked.stage == act.stage or is_stage_later_than(locked, self._time(act.at)):
            return False
        entry = AuditEntry(
            campaign=self.campaign,
            building=locked,
            actor=self.author(act.by),
            action="building.staged",
            before={"stage": locked.stage or None},
            after={"stage": act.stage or None, "note": act.note},
            created_at=self._time(act.at),
        )
        locked.stage = act.stage
        record_events([], changed=[locked], fields=["stage"])
        # By itself, or it would be dated after a history that is ahead of the clock.
        entry.save()
        return True

    def settle(self, acts: list[documents.DecisionAct]) -> None:
        """Let each decision settle the results that its reviewer saw. Call outside a transaction.

        Until then the stricter tag stands, and a second import takes up what the first left.
        """
        settled = {act.id: set(act.settled) for act in acts}
        decisions = list(self._decisions().filter(uuid__in=settled).order_by("created_at", "pk"))
        weighed = {pk for decision in decisions for pk in decision.weighed_inspections}
        score_waiting(Inspection.objects.filter(pk__in=weighed))
        may_relax = {each: self._may_relax(each) for each in {d.reviewer for d in decisions}}
        with transaction.atomic():
            self.lock()
            results = list(
                Result.objects.filter(inspection__in=weighed).select_related("inspection")
            )
            is_news = False
            for decision in decisions:
                seen = [
                    result
                    for result in results
                    if decision.pk not in (result.settled_by_id, *(result.settled_earlier_by or ()))
                    and documents.fingerprint(result.inspection.uuid, result)
                    in settled[decision.uuid]
                    and (
                        may_relax[decision.reviewer]
                        or STRICTNESS[result.tag] <= STRICTNESS[decision.tag]
                    )
                ]
                settle(decision, seen)
                is_news |= bool(seen)
            if is_news:
                self.refresh()

    def lock(self) -> list[Building]:
        return lock_buildings([building.pk for building in self.buildings.values()])

    def finish_withdrawals(self) -> None:
        """A visit that either laptop withdrew takes the records that only the other had."""
        for building in self.lock():
            finish_withdrawals(building.pk)

    def refresh(self) -> None:
        for building in self.lock():
            refresh_after_undo(building.pk, self.importer)

    def _record(
        self, action: str, actor: User, building: Building, at: datetime, /, **after: object
    ) -> None:
        locked = lock_buildings([building.pk])
        if after.get("tag") in RESTRICTING:
            restore_buildings(locked, actor)
        # The other clock may be fast, and what is done here next must still come after it.
        record_event(
            action,
            campaign=self.campaign,
            actor=actor,
            building=locked[0],
            after=after,
            not_before=at,
        )

    def _only_tightens(self, act: documents.DecisionAct, building: Building) -> bool:
        """As far as can be told before scoring: `settle` holds it to that afterwards."""
        [locked] = lock_buildings([building.pk])
        tags = (locked.tag, act.previous_tag, histories([locked])[locked.pk].tag)
        return act.tag == "red" or (act.tag == "yellow" and "red" not in tags)

    def _may_relax(self, author: User) -> bool:
        return may_review(self.campaign, author) or may_review(self.campaign, self.importer)

    def _vouched_for(self, name: str) -> User:
        if not self._may_relax(author := self.author(name)):
            message = _(
                "%(user)s is no reviewer on this laptop, so their decision relaxes no tag here. "
                "Make them one, or have a coordinator who also reviews take the file in."
            )
            raise Forbidden(message % {"user": name})
        return author

    def _merge_entry(self, id: UUID, record_ids: list[int]) -> AuditEntry | None:
        near = Q(building__in=record_ids) | Q(building__merged_into__in=record_ids)
        entries = self.campaign.audit.filter(near, action="building.merged")
        for entry in entries.select_related("building"):
            if entry.building and documents.merge_id(entry, entry.building.uuid) == id:
                return entry
        return None

    def _decisions(self) -> QuerySet[Decision]:
        live = [building.pk for building in self.buildings.values()]
        live += [building.merged_into_id or building.pk for building in self.buildings.values()]
        return Decision.objects.filter(Q(building__in=live) | Q(building__merged_into__in=live))

    def _building(self, id: UUID) -> Building:
        if id not in self.buildings:
            raise NotFound(_("It names a building that the file does not describe."))
        return self.buildings[id]

    def _inspection(self, id: UUID) -> Inspection:
        if (inspection := self.campaign.inspections.filter(uuid=id).first()) is None:
            raise NotFound(_("It rests on an inspection that is not on this laptop."))
        return inspection

    def _time(self, moment: datetime) -> datetime:
        return in_utc(moment, self.campaign)


def score_waiting(inspections: QuerySet[Inspection]) -> bool:
    """Whether any had no result. One that fails is left to its job, which tells a reviewer."""
    waiting = list(inspections.filter(results=None))
    try:
        if waiting:
            score(waiting, campaign_check=True)
    except Exception as error:
        if is_outage(error):
            raise
        logger.exception("Inspections from another laptop could not be scored")
    return bool(waiting)


def _keys(rows: Any, ids: list[UUID]) -> list[int]:
    return sorted(rows.filter(uuid__in=ids).values_list("pk", flat=True))
