"""Reads a campaign's histories in the form that an exchange file has."""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from datetime import datetime
from typing import Any
from uuid import UUID

from django.contrib.auth.models import User
from django.db.models import Q

from inspections.buildings.services import CORRECTABLE
from inspections.core.selectors.life import event_id
from inspections.core.taken_back import KINDS
from inspections.exchange.documents import fingerprint, merge_id
from inspections.models.audit import AuditEntry
from inspections.models.buildings import Building
from inspections.models.campaigns import Campaign
from inspections.models.decisions import Decision, Posting
from inspections.models.inspections import Inspection
from inspections.models.results import Result
from inspections.models.undos import Undo

BUILDINGS_AT_ONCE = 200
_STAGE_ACTIONS = ("building.staged", "stage.undone")


class Histories:
    """Iterates over the histories, and notes their authors in `people`."""

    def __init__(self, campaign: Campaign) -> None:
        self.campaign = campaign
        self.people: dict[str, str] = {}

    def __iter__(self) -> Iterator[dict[str, Any]]:
        batch: list[list[int]] = []
        for group in _tied_together(self.campaign):
            batch.append(group)
            if len(batch) == BUILDINGS_AT_ONCE:
                yield from self._read(batch)
                batch = []
        yield from self._read(batch)

    def _read(self, groups: list[list[int]]) -> Iterator[dict[str, Any]]:
        first_of = {pk: group[0] for group in groups for pk in group}
        buildings = Building.objects.defer("footprint", "attributes").in_bulk(first_of)
        found: dict[int, dict[str, list[Any]]] = defaultdict(lambda: defaultdict(list))
        # Decisions are read before what they name, so that a campaign in use leaves no gap.
        for part, acts in (
            ("decisions", self._decisions(buildings)),
            ("inspections", self._inspections(buildings)),
            ("postings", self._postings(buildings)),
            ("undos", self._undos(buildings)),
            ("merges", self._merges(buildings)),
            ("stages", self._stages(buildings)),
            ("buildings", ((pk, _record(buildings[pk])) for pk in first_of)),
        ):
            for pk, act in acts:
                found[first_of[pk]][part].append(act)
        yield from found.values()

    def _act(self, user: User, at: datetime, **details: Any) -> dict[str, Any]:
        self.people[user.username] = user.get_full_name()[:150]
        return {"by": user.username, "at": at, **details}

    def _inspections(self, buildings: dict[int, Building]) -> Iterator[tuple[int, Any]]:
        rows = Inspection.objects.filter(building__in=buildings).order_by("pk")
        for each in rows.select_related("inspector", "moved_from").prefetch_related("photos"):
            photos = [
                {"id": photo.uuid, "member": photo.member, "sha256": photo.sha256}
                for photo in each.photos.all()
            ]
            act = self._act(each.inspector, each.received_at, document=each.document, photos=photos)
            if each.moved_from:
                act |= {"moved_from": each.moved_from.uuid, "was_overruled": each.was_overruled}
            yield each.building_id, act

    def _postings(self, buildings: dict[int, Building]) -> Iterator[tuple[int, Any]]:
        rows = Posting.objects.filter(building__in=buildings).order_by("pk")
        for each in rows.select_related("posted_by"):
            act = self._act(each.posted_by, each.created_at, id=each.uuid, tag=each.tag or None)
            act |= {"building": buildings[each.building_id].uuid, "posted_at": each.posted_at}
            yield each.building_id, act

    def _decisions(self, buildings: dict[int, Building]) -> Iterator[tuple[int, Any]]:
        rows = Decision.objects.filter(building__in=buildings).order_by("pk")
        decisions = list(rows.select_related("reviewer"))
        weighed = {pk for each in decisions for pk in each.weighed_inspections}
        posted = {pk for each in decisions for pk in each.weighed_postings}
        inspection_ids = dict(Inspection.objects.filter(pk__in=weighed).values_list("pk", "uuid"))
        posting_ids = dict(Posting.objects.filter(pk__in=posted).values_list("pk", "uuid"))
        decision_ids = {each.pk: each.uuid for each in decisions}
        settled = defaultdict(set)
        for result in Result.objects.filter(inspection__in=weighed).exclude(settled_by=None):
            for pk in (result.settled_by_id, *(result.settled_earlier_by or ())):
                settled[pk].add(fingerprint(inspection_ids[result.inspection_id], result))
        withdrawn_at = withdrawal_times(self.campaign, inspection_ids.values())
        replaced: dict[int, set[int]] = {}
        for each in decisions:
            # Indirectly too, since the other laptop may get one only after its successor.
            replaced[each.pk] = set(each.replaces).union(
                *(replaced.get(pk, ()) for pk in each.replaces)
            )
            inspections = [inspection_ids[pk] for pk in each.weighed_inspections]
            known = [
                id for id in inspections if withdrawn_at.get(id, each.created_at) < each.created_at
            ]
            act = self._act(
                each.reviewer,
                each.created_at,
                id=each.uuid,
                building=buildings[each.building_id].uuid,
                kind=each.kind,
                tag=each.tag or None,
                previous_tag=each.previous_tag or None,
                inspection=inspection_ids.get(each.inspection_id or 0),
                reason=each.reason,
                restrictions=each.restrictions,
                replaces=[
                    decision_ids[pk] for pk in sorted(replaced[each.pk]) if pk in decision_ids
                ],
                weighed_inspections=inspections,
                weighed_postings=[posting_ids[pk] for pk in each.weighed_postings],
                known_withdrawn=known,
                settled=sorted(settled[each.pk]),
            )
            yield each.building_id, act

    def _undos(self, buildings: dict[int, Building]) -> Iterator[tuple[int, Any]]:
        rows = Undo.objects.filter(building__in=buildings, kind__in=KINDS).order_by("pk")
        for each in rows.select_related("actor"):
            act = self._act(
                each.actor,
                each.created_at,
                kind=each.kind,
                target=each.target,
                reason=each.reason,
                by_reviewer=each.by_reviewer,
                moved_to=each.details.get("building"),
                went_with=each.details.get("with"),
                on_the_door=each.details.get("on_the_door", False),
            )
            yield each.building_id or 0, act

    def _merges(self, buildings: dict[int, Building]) -> Iterator[tuple[int, Any]]:
        undos = Undo.objects.filter(building__in=buildings, kind=Undo.Kind.MERGE)
        undone = {undo.target: undo for undo in undos.select_related("actor")}
        for entry in _entries(buildings, "building.merged"):
            survivor, after = buildings[entry.building_id or 0], entry.after or {}
            undo = undone.get(event_id(entry))
            if entry.actor:
                act = self._act(
                    entry.actor,
                    entry.created_at,
                    id=merge_id(entry, survivor.uuid),
                    survivor=survivor.uuid,
                    duplicate=after["duplicate"],
                    reason=after["reason"],
                    undone=undo and self._act(undo.actor, undo.created_at, reason=undo.reason),
                )
                yield survivor.pk, act

    def _stages(self, buildings: dict[int, Building]) -> Iterator[tuple[int, Any]]:
        """Each building's present stage, dated by its last change."""
        last = {}
        for entry in _entries(buildings, *_STAGE_ACTIONS).order_by("created_at"):
            record = buildings[entry.building_id or 0]
            last[buildings.get(record.merged_into_id or 0, record)] = entry
        for building, entry in last.items():
            if entry.actor:
                act = self._act(entry.actor, entry.created_at, building=building.uuid)
                note = (entry.after or {}).get("note", "")
                yield building.pk, act | {"stage": building.stage, "note": note}


def withdrawal_times(campaign: Campaign, ids: Iterable[UUID]) -> dict[UUID, datetime]:
    """When each of these inspections was first withdrawn, if it was."""
    undos = campaign.undos.filter(kind=Undo.Kind.INSPECTION, target__in=list(ids))
    return dict(undos.order_by("-pk").values_list("target", "created_at"))


def is_stage_later_than(building: Building, moment: datetime) -> bool:
    family = Q(building=building) | Q(building__merged_into=building)
    changes = AuditEntry.objects.filter(family, action__in=_STAGE_ACTIONS)
    return changes.filter(created_at__gte=moment).exists()


def _entries(buildings: Iterable[int], *actions: str) -> Any:
    entries = AuditEntry.objects.filter(building__in=buildings, action__in=actions)
    return entries.select_related("actor").order_by("pk")


def _record(building: Building) -> dict[str, Any]:
    details = {name: value for name in CORRECTABLE if (value := getattr(building, name)) != ""}
    return {
        "details": {"id": building.uuid, **details},
        "number": building.external_id,
        "storey_count": building.storey_count,
        "tag": None if building.merged_into_id else building.tag or None,
    }


def _tied_together(campaign: Campaign) -> Iterator[list[int]]:
    """The ids of the buildings with a history, in groups that merges and moves have joined."""
    merges = campaign.audit.filter(action="building.merged").values_list("building", "after")
    merged = [(survivor, UUID((after or {})["duplicate"])) for survivor, after in merges]
    duplicates = campaign.buildings.filter(uuid__in=[uuid for _, uuid in merged])
    pk_of = dict(duplicates.values_list("uuid", "pk"))
    copies = campaign.inspections.exclude(moved_from=None)
    neighbours: dict[int, set[int]] = defaultdict(set)
    for one, other in (
        *((survivor, pk_of[uuid]) for survivor, uuid in merged),
        *copies.values_list("building", "moved_from__building"),
    ):
        neighbours[one].add(other)
        neighbours[other].add(one)
    left = set(neighbours)
    for model in (Inspection, Posting, Decision):
        left.update(
            model.objects.filter(building__campaign=campaign).values_list("building", flat=True)
        )
    for first in sorted(left):
        group = [first] if first in left else []
        left.discard(first)
        for pk in group:
            reached = neighbours.get(pk, set()) & left
            left -= reached
            group.extend(sorted(reached))
        if group:
            yield group
