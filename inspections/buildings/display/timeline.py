"""What has happened to a building, newest first."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import datetime
from typing import Any

from django.utils.translation import gettext as _

from inspections.buildings.selectors import Case
from inspections.models.audit import AuditEntry
from inspections.models.buildings import ReviewReason, Stage
from inspections.models.undos import Undo
from inspections.people.display import Change, changes_in, label_of


@dataclass(frozen=True)
class Event:
    at: datetime
    kind: str
    item: Any
    title: str = ""
    undos: Sequence[Undo] = ()


def timeline(case: Case) -> list[Event]:
    events = [
        *(Event(entry.inspection.received_at, "inspection", entry) for entry in case.entries),
        *(Event(d.created_at, "decision", d, undos=case.undos[d.uuid]) for d in case.decisions),
        *(Event(p.created_at, "posting", p, undos=case.undos[p.uuid]) for p in case.postings),
        *(Event(entry.created_at, "milestone", entry, _title(entry)) for entry in case.milestones),
    ]
    return sorted(events, key=lambda event: event.at, reverse=True)


def audit_trail(case: Case) -> list[tuple[AuditEntry, str, list[Change]]]:
    return [(entry, label_of(entry), changes_in(entry)) for entry in case.audit]


def _title(entry: AuditEntry) -> str:
    after = entry.after or {}
    if entry.action == "building.merged":
        return _("Merged with a duplicate: %(name)s") % {"name": after["name"]}
    if entry.action in ("building.unmerged", "merge.undone"):
        return _("Merge undone: %(name)s") % {"name": after["name"]}
    if entry.action == "building.undone":
        return str(ReviewReason.RETIREMENT.label)
    if "stage" not in after:
        return label_of(entry)
    stage = str(Stage(after["stage"]).label) if after["stage"] else _("No repair or demolition")
    if entry.action == "stage.undone":
        return _("Stage taken back: %(stage)s") % {"stage": stage}
    return stage
