"""What awaits a reviewer: the queue, repairs and likely duplicates."""

import math
import re
from collections.abc import Sequence
from dataclasses import dataclass

from django.db.models import F
from django.utils.translation import gettext as _

from inspections.core.selectors.buildings import buildings_of
from inspections.core.selectors.history import histories
from inspections.lib.areas import M_PER_DEGREE, distance_km
from inspections.lib.errors import Invalid
from inspections.lib.text import fold
from inspections.models.base import Tag
from inspections.models.buildings import Building, BuildingQuerySet, ReviewReason, Stage
from inspections.models.campaigns import Campaign

PAGE_SIZE = 50

# What awaits a reviewer's decision comes first.
STAGE_ORDER = (Stage.REPAIRED, Stage.DEMOLISHED, Stage.UNDER_REPAIR, Stage.TO_DEMOLISH)
# A tablet's position between tall buildings is often out by some tens of metres.
NEAR_M = 50.0
MAX_SUGGESTIONS = 10
MAX_NEIGHBOURS = 200


@dataclass(frozen=True)
class QueuePage:
    buildings: list[Building]
    next_cursor: str | None


def review_queue(
    campaign: Campaign, *, reason: str = "", cursor: str = "", size: int = PAGE_SIZE
) -> QueuePage:
    """The buildings to review, in the order of `ReviewReason`, then of registration."""
    reasons = _only(reason, ReviewReason.values, "reason")
    return _page(buildings_of(campaign), "review_reason", reasons, cursor, size)


def held_by_a_placard(buildings: Sequence[Building]) -> set[int]:
    """The ids of those whose tag neither a decision nor an open result gives."""
    undecided = [each for each in buildings if each.tag not in ("", Tag.GREEN, each.decided_tag)]
    return {pk for pk, history in histories(undecided).items() if history.holding_placards}


def repairs_and_demolitions(
    campaign: Campaign, *, stage: str = "", cursor: str = "", size: int = PAGE_SIZE
) -> QueuePage:
    """Yellow and red buildings at some stage of repair or demolition."""
    tagged = buildings_of(campaign).filter(tag__in=["yellow", "red"])
    return _page(tagged, "stage", _only(stage, STAGE_ORDER, "stage"), cursor, size)


def next_to_review(campaign: Campaign, building: Building) -> Building | None:
    """The one after `building` as it stood in the queue, or else the first."""
    place = [f"{building.review_reason}.{building.pk}"] if building.review_reason else []
    for cursor in [*place, ""]:
        for found in review_queue(campaign, cursor=cursor, size=2).buildings:
            if found.pk != building.pk:
                found.campaign = campaign
                return found
    return None


def _only(chosen: str, groups: Sequence[str], field: str) -> Sequence[str]:
    if chosen and chosen not in groups:
        message = _("Expected one of: %(choices)s.") % {"choices": ", ".join(groups)}
        raise Invalid.field(field, message)
    return [chosen] if chosen else groups


def _page(
    buildings: BuildingQuerySet, column: str, groups: Sequence[str], cursor: str, size: int
) -> QueuePage:
    """One short walk of an index for each group, however long the queue and deep the page."""
    first, after = groups[0], 0
    if cursor:
        parts = re.fullmatch(r"([a-z_]+)\.([0-9]{1,18})", cursor)
        if not parts or parts[1] not in groups:
            raise Invalid.field("cursor", _("Use the cursor of an earlier page."))
        first, after = parts[1], int(parts[2])
    found: list[Building] = []
    for group in groups[groups.index(first) :]:
        # The second condition repeats that of the partial index, which SQLite needs to use it.
        rows = buildings.filter(**{column: group}).exclude(**{column: ""})
        rows = rows.filter(pk__gt=after if group == first else 0)
        found += rows.order_by("pk")[: size + 1 - len(found)]
        if len(found) > size:
            last = found[size - 1]
            return QueuePage(found[:size], f"{getattr(last, column)}.{last.pk}")
    return QueuePage(found, None)


@dataclass(frozen=True)
class Candidate:
    building: Building
    distance_m: float | None
    same_words: bool


def candidate(building: Building, other: Building) -> Candidate:
    pairs = ((building.name, other.name), (building.address, other.address))
    same_words = any(fold(one) and fold(one) == fold(two) for one, two in pairs)
    return Candidate(other, _distance_m(building, other), same_words)


def likely_duplicates(building: Building) -> list[Candidate]:
    """Those within `NEAR_M`: first any of the same name or address, then the nearest."""
    latitude, longitude = building.latitude, building.longitude
    if latitude is None or longitude is None:
        return []
    narrowing = max(math.cos(math.radians(latitude)), 0.01)
    north = NEAR_M / M_PER_DEGREE
    east = north / narrowing
    dy, dx = F("latitude") - latitude, (F("longitude") - longitude) * narrowing
    near = (
        buildings_of(building.campaign)
        .filter(
            latitude__range=(latitude - north, latitude + north),
            longitude__range=(longitude - east, longitude + east),
        )
        .exclude(pk=building.pk)
        .order_by(dx * dx + dy * dy, "pk")
    )
    found = [candidate(building, other) for other in near[:MAX_NEIGHBOURS]]
    within = [each for each in found if (each.distance_m or 0) <= NEAR_M]
    return sorted(within, key=lambda each: not each.same_words)[:MAX_SUGGESTIONS]


def _distance_m(one: Building, two: Building) -> float | None:
    if one.latitude is None or two.latitude is None:
        return None
    here, there = (one.latitude, one.longitude or 0), (two.latitude, two.longitude or 0)
    return 1000 * distance_km(here, there)
