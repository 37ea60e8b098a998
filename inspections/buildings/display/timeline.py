"""What has happened to a building, newest first."""

from dataclasses import dataclass
from datetime import datetime
from typing import Any

from django.utils.translation import gettext as _

from inspections.buildings.selectors import Case
from inspections.models.audit import AuditEntry
from inspections.models.buildings import Stage
from inspections.people.display import Change, changes_in, label_of


@dataclass(frozen=True)
class Event:
    at: datetime
    kind: str
    item: Any
    title: str = ""


def timeline(case: Case) -> list[Event]:
    events = [
        *(Event(entry.inspection.received_at, "inspection", entry) for entry in case.entries),
        *(Event(decision.created_at, "decision", decision) for decision in case.decisions),
        *(Event(posting.created_at, "posting", posting) for posting in case.postings),
        *(Event(entry.created_at, "milestone", entry, _title(entry)) for entry in case.milestones),
    ]
    return sorted(events, key=lambda event: event.at, reverse=True)


def audit_trail(case: Case) -> list[tuple[AuditEntry, str, list[Change]]]:
    return [(entry, label_of(entry), changes_in(entry)) for entry in case.audit]


def _title(entry: AuditEntry) -> str:
    after = entry.after or {}
    if entry.action == "building.merged":
        return _("Merged with a duplicate: %(name)s") % {"name": after["name"]}
    return str(Stage(after["stage"]).label) if after["stage"] else _("No repair or demolition")
