"""The building list, a page at a time. A page costs the same however deep it is."""

import re
from dataclasses import dataclass

from django.utils.translation import gettext as _

from inspections.core.filters import Selection
from inspections.lib.errors import Invalid
from inspections.models.buildings import ESSENTIAL_USES, Building

PAGE_SIZE = 50

# After or before, a part of the list, and a building in it.
_CURSOR = re.compile(r"([ab])([01])-([0-9]{1,18})")


@dataclass(frozen=True)
class Page:
    buildings: list[Building]
    previous: str | None
    next: str | None


def page_of(selection: Selection, cursor: str = "") -> Page:
    """In the register's order; a work list has hospitals, schools and shelters first."""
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
