"""What has happened to a building, newest first."""

from dataclasses import dataclass
from datetime import datetime
from typing import Any

from django.utils.translation import gettext as _

from inspections.models.audit import AuditEntry
from inspections.models.buildings import Stage
from inspections.selectors.case import Case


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


def audit_trail(case: Case) -> list[tuple[AuditEntry, list[str]]]:
    """Each entry, with a line for each value that it records."""
    return [(entry, _changes(entry.before or {}, entry.after or {})) for entry in case.audit]


def _title(entry: AuditEntry) -> str:
    after = entry.after or {}
    if entry.action == "building.merged":
        return _("Merged with a duplicate: %(name)s") % {"name": after["name"]}
    return str(Stage(after["stage"]).label) if after["stage"] else _("No repair or demolition")


def _changes(before: dict[str, Any], after: dict[str, Any]) -> list[str]:
    lines = []
    for name in before | after:
        values = [side[name] for side in (before, after) if name in side]
        lines.append(f"{name}: {' → '.join('–' if v in (None, '') else str(v) for v in values)}")
    return lines
