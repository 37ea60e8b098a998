"""Takes from a building the details that a withdrawn inspection gave it."""

from typing import Any

from django.contrib.auth.models import User

from inspections.core.selectors.inspections import withdrawals
from inspections.core.services.buildings import set_search_text_and_district
from inspections.core.services.events import record_event
from inspections.models.buildings import Building
from inspections.models.inspections import Inspection

_POSITION = {"latitude", "longitude"}


def empty_what_it_filled(inspection: Inspection, actor: User) -> None:
    """Empty the details that only this inspection gave the building, unless changed since."""
    building = Building.objects.select_for_update(no_key=True).get(pk=inspection.building_id)
    filled: dict[str, Any] = {}
    for entry in building.audit.filter(action__startswith="building.").order_by("pk"):
        after = entry.after or {}
        if entry.action == "building.completed":
            filled |= after
        else:
            filled = {name: value for name, value in filled.items() if name not in after}
    given = _details_in(inspection)
    names = {n for n in filled.keys() & given if given[n] == filled[n] == getattr(building, n)}
    if not names:
        return
    withdrawn = withdrawals(inspection.campaign_id).filter(building=building).values("target")
    others = [_details_in(each) for each in building.inspections.exclude(uuid__in=withdrawn)]
    if not names >= _POSITION:
        names -= _POSITION
    changes = {}
    for name in sorted(names):
        blank = "" if isinstance(given[name], str) else None
        value = next((each[name] for each in others if name in each), blank)
        if value != given[name]:
            changes[name] = value
            setattr(building, name, value)
    if not changes:
        return
    if changes.keys() & _POSITION and filled.get("district_id") == building.district_id:
        building.district_id = None
    set_search_text_and_district(inspection.campaign, [building])
    record_event(
        "building.completed",
        campaign=inspection.campaign,
        actor=actor,
        building=building,
        before={name: given[name] for name in changes},
        after=changes,
        changes=changes
        | {"search_text": building.search_text, "district_id": building.district_id},
    )


def _details_in(inspection: Inspection) -> dict[str, Any]:
    survey = inspection.document.get("survey") or {}
    details = {**inspection.document["building"], "storey_count": survey.get("storey_count")}
    return {name: value for name, value in details.items() if value not in (None, "")}
