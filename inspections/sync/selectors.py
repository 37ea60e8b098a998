"""Which buildings a tablet holds, and what it knows of each. Every query here is bounded."""

import math
from collections import defaultdict
from collections.abc import Collection, Sequence
from dataclasses import asdict
from datetime import datetime
from typing import Any
from uuid import UUID

import segno
from django.db.models import F, Window
from django.db.models.functions import RowNumber

from inspections.aftershocks.selectors import revisits_asked
from inspections.core.selectors.buildings import MAX_ASSIGNED, buildings_of
from inspections.core.selectors.inspections import is_withdrawn, result_of, status_of, with_outcome
from inspections.dispatch.selectors import round_of
from inspections.models.buildings import Building, BuildingQuerySet
from inspections.models.campaigns import Campaign, Membership
from inspections.models.decisions import Decision
from inspections.models.inspections import Inspection
from inspections.photos.selectors import photos_by_inspection
from inspections.placards.selectors import Placard, access_of, placards_of

WHOLE_CAMPAIGN = 2000
MAX_OWN_VISITS = 500
NEARBY_RADII_M = (60, 400)
METRES_PER_DEGREE = 111_320
MAX_INSPECTIONS = 10
_DETAILS = (
    *("external_id", "name", "address", "latitude", "longitude", "use", "storey_count"),
    *("dwellings", "occupants", "visit", "reinspection_due_since"),
    *("review_reason", "retired_at"),
)


def worklist(membership: Membership) -> tuple[dict[UUID, str], bool]:
    """Each building's stamp, and whether these are all of the campaign's.

    They are those assigned to the user or their team, and those that they inspected lately.
    """
    buildings = buildings_of(membership.campaign).only("uuid", "revision", "assignee", "team")
    chosen = list(buildings[: WHOLE_CAMPAIGN + 1])
    whole = len(chosen) <= WHOLE_CAMPAIGN
    places = round_of(membership.campaign_id, membership.team_id)
    if not whole:
        chosen = [*buildings.filter(pk__in=_lately_inspected(membership))]
        chosen += _most_pressing(buildings.filter(assignee=membership.user_id))
        if membership.team_id:
            chosen += _most_pressing(buildings.filter(team=membership.team_id))
            chosen += buildings.filter(team=membership.team_id, pk__in=places)
    # A tablet downloads in this order, and its link may not last.
    chosen.sort(key=lambda building: (places.get(building.pk, math.inf), building.pk))
    return {building.uuid: stamp_of(building, membership, places) for building in chosen}, whole


def assignment_of(building: Building, membership: Membership) -> str | None:
    if building.assignee_id == membership.user_id:
        return "user"
    if building.team_id and building.team_id == membership.team_id:
        return "colleague" if building.assignee_id else "team"
    return None


def stamp_of(building: Building, membership: Membership, places: dict[int, int]) -> str:
    """A building's version for a tablet. It also follows the user's team, and the team's round.

    Tablets first download those that end in "user" or "team".
    """
    assigned, place = assignment_of(building, membership), _place_of(building, membership, places)
    version = f"{building.revision}.{place}" if place else building.revision
    return f"{version}{assigned or ''}"


def _place_of(building: Building, membership: Membership, places: dict[int, int]) -> int | None:
    return places.get(building.pk) if building.team_id == membership.team_id else None


def _most_pressing(assigned: BuildingQuerySet) -> list[Building]:
    return list(assigned.order_by("inspection_count", "pk")[:MAX_ASSIGNED])


def _lately_inspected(membership: Membership) -> set[int]:
    # Across campaigns, since naming one would have the database walk all of its inspections.
    own = Inspection.objects.filter(inspector=membership.user_id).order_by("-pk")
    visited = own.values_list("building", "building__merged_into")[:MAX_OWN_VISITS]
    return {survivor or pk for pk, survivor in visited}


def survivors_of(campaign: Campaign, ids: Collection[UUID]) -> dict[UUID, Building]:
    """The building that each known id now stands for."""
    rows = Building.objects.filter(campaign=campaign, uuid__in=ids).select_related("merged_into")
    return {building.uuid: building.merged_into or building for building in rows}


def nearby(campaign: Campaign, latitude: float, longitude: float, limit: int) -> list[Building]:
    """The nearest first, within some hundreds of metres."""
    shrink = max(math.cos(math.radians(latitude)), 0.01)
    north, east = F("latitude") - latitude, (F("longitude") - longitude) * shrink
    found: list[Building] = []
    for radius_m in NEARBY_RADII_M:
        reach = radius_m / METRES_PER_DEGREE
        box = buildings_of(campaign).filter(
            latitude__range=(latitude - reach, latitude + reach),
            longitude__range=(longitude - reach / shrink, longitude + reach / shrink),
        )
        found = list(box.order_by(north * north + east * east)[:limit])
        if len(found) == limit:
            break
    return found


def field_buildings(
    buildings: Sequence[Building], membership: Membership, site_url: str
) -> list[dict[str, Any]]:
    """Buildings as a tablet keeps them, in fixed queries. `site_url` begins each QR address."""
    owner = {building.pk: building.pk for building in buildings}
    merged = Building.objects.filter(merged_into__in=owner).values_list("pk", "merged_into")
    owner |= {pk: survivor for pk, survivor in merged if survivor}
    place = Window(RowNumber(), partition_by=F("building"), order_by="-pk")
    latest = Inspection.objects.filter(building__in=owner).annotate(place=place)
    inspections = defaultdict(list)
    for inspection in with_outcome(latest.filter(place__lte=MAX_INSPECTIONS)).order_by("-pk"):
        inspections[owner[inspection.building_id]].append(inspection)
    surveyed = {pk for some in inspections.values() for pk in _surveyed(some, membership)}
    photos = photos_by_inspection(surveyed)
    photo_counts = {pk: len(photos[pk]) for pk in surveyed}
    team, asked = _team_of(membership), revisits_asked([building.pk for building in buildings])
    places = round_of(membership.campaign_id, membership.team_id)
    return [
        _building(building, membership, inspections[building.pk], photo_counts, site_url)
        | _standing(placard)
        | {
            "stamp": stamp_of(building, membership, places),
            "round_place": _place_of(building, membership, places),
            "decision": _decision(placard.decision, inspections[building.pk]),
            "seen_by_team": _seen_by(team, inspections[building.pk], asked.get(building.pk)),
        }
        # Read last, so that the tag is never older than the verdicts beside it.
        for building, placard in zip(buildings, placards_of(buildings), strict=True)
    ]


def _standing(placard: Placard) -> dict[str, Any]:
    return {
        "tag": placard.tag or None,
        "posted_tag": placard.posted_tag or None,
        "needs_posting": placard.needs_posting,
        "placard": asdict(placard.basis) | {"provisional": placard.provisional},
    }


def _seen_by(team: set[int], inspections: list[Inspection], since: datetime | None) -> bool:
    return any(
        each.inspector_id in team and (since is None or each.received_at > since)
        for each in inspections
        if not is_withdrawn(each)
    )


def _team_of(membership: Membership) -> set[int]:
    if membership.team_id is None:
        return {membership.user_id}
    return set(Membership.objects.filter(team=membership.team_id).values_list("user", flat=True))


def _surveyed(inspections: list[Inspection], membership: Membership) -> list[int]:
    """Those whose answers a tablet needs: the one to correct, and the user's withdrawn ones."""
    counting = [each for each in inspections if not is_withdrawn(each)]
    superseded = {each.supersedes for each in counting}
    current = [each.pk for each in counting if each.uuid not in superseded][:1]
    own = (each for each in inspections if each.inspector_id == membership.user_id)
    return current + [each.pk for each in own if is_withdrawn(each)]


def _is_added_by(user_id: int, building: Building, inspections: list[Inspection]) -> bool:
    """As `added_by`, from the inspections that are read already."""
    return any(
        (each.building_id, each.inspector_id) == (building.pk, user_id)
        and each.received_at <= building.created_at
        for each in inspections
    )


def _building(
    building: Building,
    membership: Membership,
    inspections: list[Inspection],
    photo_counts: dict[int, int],
    site_url: str,
) -> dict[str, Any]:
    assigned = assignment_of(building, membership)
    is_theirs = assigned or any(i.inspector_id == membership.user_id for i in inspections)
    return {
        "id": building.uuid,
        "assigned": assigned,
        "added": _is_added_by(membership.user_id, building, inspections),
        **{name: getattr(building, name) for name in _DETAILS},
        "qr": _qr_rows(f"{site_url}p/{building.public_code}/") if is_theirs else None,
        "inspections": [_inspection(each, photo_counts) for each in inspections],
        "has_more": len(inspections) >= MAX_INSPECTIONS,
    }


def _inspection(inspection: Inspection, photo_counts: dict[int, int]) -> dict[str, Any]:
    """Only those in `photo_counts` come with their answers."""
    result = result_of(inspection)
    survey = inspection.document.get("survey") or {}
    return {
        "id": inspection.uuid,
        "inspector": inspection.inspector.username,
        "inspected_at": inspection.inspected_at,
        "received_at": inspection.received_at,
        "clock_suspect": inspection.clock_suspect,
        "supersedes": inspection.supersedes,
        "status": status_of(inspection),
        "tag": (result.tag or None) if result else None,
        "reasons": result.data["reasons"] if result else [],
        "posted_tag": inspection.posted_tag or None,
        "posted_reason": inspection.posted_reason,
        "restrictions": inspection.restrictions,
        "notes": inspection.notes,
        "access": access_of(inspection),
        "survey": survey if inspection.pk in photo_counts else None,
        "photo_count": photo_counts.get(inspection.pk),
        "withdrawn": is_withdrawn(inspection),
    }


def _decision(decision: Decision | None, inspections: list[Inspection]) -> dict[str, Any] | None:
    if decision is None:
        return None
    return {
        "tag": decision.tag or None,
        "inspection": next((i.uuid for i in inspections if i.pk == decision.inspection_id), None),
        "reason": decision.reason,
        "restrictions": decision.restrictions,
        "created_at": decision.created_at,
    }


def _qr_rows(url: str) -> list[str]:
    """Each row of the square's modules as a hexadecimal number."""
    # Any mask scans; trying all eight would take most of the request.
    matrix = segno.make(url, micro=False, mask=2).matrix
    return [f"{int(''.join(map(str, row)), 2):x}" for row in matrix]
