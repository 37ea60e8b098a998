"""What a receiver is told. Receivers are written against these names."""

from collections.abc import Iterator, Sequence
from datetime import UTC, datetime
from typing import Any
from uuid import UUID

import orjson
from django.urls import reverse
from django.utils import timezone

from inspections.models.audit import AuditEntry
from inspections.models.buildings import Building
from inspections.models.inspections import Inspection
from inspections.models.webhooks import TEST_EVENT, Delivery, Event, Webhook

_MERGED, _UNMERGED = "building.merged", "building.unmerged"
# A duplicate keeps its old tag in its row, so no `tag.changed` says that it went or came back.
ACTIONS: dict[str, tuple[str, ...]] = {
    Event.TAG_CHANGED: ("tag.changed", _MERGED, _UNMERGED),
    Event.INSPECTION_RECEIVED: ("inspection.received",),
}


def deliveries_for(webhook: Webhook, entries: Sequence[AuditEntry]) -> Iterator[Delivery]:
    """Unsaved, in the order of the entries."""
    campaign = webhook.campaign
    rows = campaign.buildings.select_related("district", "merged_into").defer(
        "footprint", "attributes", "district__geometry", "merged_into__footprint"
    )
    buildings = rows.in_bulk({entry.building_id for entry in entries})
    named = [UUID(id) for entry in entries if (id := _named_in(entry))]
    duplicates = {str(each.uuid): each for each in rows.filter(uuid__in=named)}
    visits = campaign.inspections.select_related("inspector", "moved_from")
    visits = visits.defer("document", "moved_from__document").filter(uuid__in=named)
    inspections = {str(each.uuid): each for each in visits}

    for entry in entries:
        building, before, after = buildings[entry.building_id], entry.before, entry.after
        event = Event.TAG_CHANGED
        if entry.action == _MERGED:
            building = duplicates[_named_in(entry)]
            data = {"tag": None, "previous_tag": (before or {})["duplicate_tag"]}
        elif entry.action == _UNMERGED:
            building = duplicates[_named_in(entry)]
            data = {"tag": building.tag or None, "previous_tag": None}
        elif entry.action == "tag.changed":
            data = {"tag": (after or {})["tag"], "previous_tag": (before or {})["tag"]}
        else:
            event = Event.INSPECTION_RECEIVED
            data = {"inspection": _inspection(inspections[_named_in(entry)], campaign.slug)}
        if any(data.values()):
            data["building"] = _building(building)
            body = _body(webhook, event, entry.created_at, data)
            yield Delivery(webhook=webhook, event=event, building=building, body=body)


def trial_for(webhook: Webhook) -> Delivery:
    body = _body(webhook, TEST_EVENT, timezone.now(), {})
    return Delivery(webhook=webhook, event=TEST_EVENT, body=body)


def _named_in(entry: AuditEntry) -> str:
    """The id of its inspection or duplicate, if it has one."""
    after = entry.after or {}
    return str(after.get("id") or after.get("duplicate") or "")


def _body(webhook: Webhook, event: str, at: datetime, data: dict[str, Any]) -> str:
    message = {
        "type": str(event),
        "timestamp": at.astimezone(UTC),
        "data": {"campaign": webhook.campaign.slug, **data},
    }
    return orjson.dumps(message, option=orjson.OPT_UTC_Z).decode()


def _building(building: Building) -> dict[str, Any]:
    return {
        "id": building.uuid,
        "external_id": building.external_id or building.retired_number,
        **{name: getattr(building, name) for name in ("name", "address", "latitude", "longitude")},
        "district": building.district and building.district.name,
        "merged_into": building.merged_into and building.merged_into.uuid,
    }


def _inspection(inspection: Inspection, slug: str) -> dict[str, Any]:
    return {
        "id": inspection.uuid,
        "inspector": inspection.inspector.username,
        "inspected_at": inspection.inspected_at,
        "posted_tag": inspection.posted_tag or None,
        "supersedes": inspection.supersedes,
        "moved_from": inspection.moved_from and inspection.moved_from.uuid,
        "path": reverse("api:inspection", args=[slug, inspection.uuid]),
    }
