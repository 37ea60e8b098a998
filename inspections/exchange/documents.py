"""What an exchange file holds: a heading, then the histories of the visited buildings."""

import hashlib
from collections.abc import Collection
from typing import Annotated, Any, Literal
from uuid import UUID, uuid5

from pydantic import Field

from inspections.core.documents import BuildingDocument, Id, PhotoNote, Remark, Time, text_of
from inspections.core.services.results import findings_over
from inspections.models.audit import AuditEntry
from inspections.models.campaigns import Campaign
from inspections.models.results import Result
from scoring.survey.fields import Part
from scoring.tags import Tag

FORMAT, VERSION = "quaketag-exchange", 1
HEADING = "exchange.json"

UserName = Annotated[str, text_of(150)]


def page_name(number: int) -> str:
    return f"histories-{number}.json"


class Heading(Part):
    format: Literal["quaketag-exchange"]
    version: Literal[1]
    campaign: Annotated[str, text_of(50)]
    is_demo: bool
    made_at: Time
    rules: dict[str, Any]
    pages: int = Field(ge=0, le=10_000)
    # Each author's full name, by user name.
    people: dict[UserName, UserName]


class Record(Part):
    """A building, and how it stands on the laptop that wrote the file."""

    details: BuildingDocument
    number: Annotated[str, text_of(100)] = ""
    storey_count: int | None = Field(None, ge=0, le=32_767)
    tag: Tag | None = None


class Act(Part):
    by: UserName
    at: Time


class PhotoEntry(PhotoNote):
    # Of the bytes that the tablet sent. Empty while the photo is owed.
    sha256: Annotated[str, text_of(64)] = ""


class InspectionAct(Act):
    document: dict[str, Any]
    moved_from: Id | None = None
    was_overruled: bool | None = None
    photos: list[PhotoEntry] = Field(default_factory=list)


class PostingAct(Act):
    id: Id
    building: Id
    tag: Tag | None = None
    posted_at: Time | None = None


class DecisionAct(Act):
    id: Id
    building: Id
    kind: Literal["accept", "override", "remove"]
    tag: Tag | None = None
    previous_tag: Tag | None = None
    inspection: Id | None = None
    reason: Remark
    restrictions: Remark = ""
    replaces: list[Id]
    weighed_inspections: list[Id]
    weighed_postings: list[Id]
    # Those that the reviewer knew to be withdrawn.
    known_withdrawn: list[Id]
    # The `fingerprint` of each result that it settled.
    settled: list[str]


class UndoAct(Act):
    kind: Literal["inspection", "posting", "decision"]
    target: Id
    reason: Remark
    by_reviewer: bool
    moved_to: Id | None = None
    # If a whole visit was withdrawn, the record that the request named.
    went_with: Id | None = None
    on_the_door: bool = False


class Unmerge(Act):
    reason: Remark


class MergeAct(Act):
    id: Id
    survivor: Id
    duplicate: Id
    reason: Remark
    undone: Unmerge | None = None


class StageAct(Act):
    building: Id
    stage: Literal["", "under_repair", "repaired", "to_demolish", "demolished"]
    note: Remark = ""


class History(Part):
    """Of one building, or of those that a merge or a moved inspection ties together."""

    buildings: list[Record] = Field(min_length=1)
    inspections: list[InspectionAct] = Field(default_factory=list)
    postings: list[PostingAct] = Field(default_factory=list)
    merges: list[MergeAct] = Field(default_factory=list)
    decisions: list[DecisionAct] = Field(default_factory=list)
    undos: list[UndoAct] = Field(default_factory=list)
    stages: list[StageAct] = Field(default_factory=list)


def rules_of(campaign: Campaign) -> dict[str, Any]:
    """The settings that must be alike for the same histories to give the same tags."""
    policy = campaign.policy
    return {
        "policy": [policy.rules_version, policy.thresholds, policy.options],
        "aftershock_check": campaign.default_aftershock,
        "time_zone": campaign.time_zone,
    }


def fingerprint(inspection_id: UUID, result: Result) -> str:
    """Each laptop scores for itself. A decision settles only a result with the same findings."""
    findings = sorted(map(repr, findings_over(result, 0)))
    return hashlib.sha256(f"{inspection_id} {result.tag} {findings}".encode()).hexdigest()[:32]


def merge_id(entry: AuditEntry, survivor_id: UUID) -> UUID:
    """The same on every laptop that the merge has reached."""
    given = (entry.after or {}).get("id")
    return UUID(given) if given else uuid5(survivor_id, entry.created_at.isoformat())


def pair_id(ids: Collection[UUID]) -> UUID:
    """Of the merge that each laptop makes by itself, of two copies of one register row."""
    return uuid5(min(ids), str(max(ids)))
