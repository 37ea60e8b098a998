"""A campaign's inspections, their members and photos, and its decisions, each as a table.

Nothing is left out for having been taken back or replaced: it is marked.
"""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, field
from functools import reduce
from typing import Any, TypeVar
from uuid import UUID
from zoneinfo import ZoneInfo

from django.core.files.storage import default_storage
from django.db.models import Max, Q, QuerySet

from inspections.core.corrections import Corrections
from inspections.core.filters import Selection
from inspections.core.history import History
from inspections.core.selectors.history import histories
from inspections.core.selectors.inspections import current_results
from inspections.exports.columns import ID_COLUMN
from inspections.exports.rows import Row, Table, local_time
from inspections.models.buildings import Building
from inspections.models.decisions import Decision
from inspections.models.inspections import Inspection, Member
from inspections.models.photos import Photo
from inspections.models.undos import Undo
from inspections.photos.selectors import photos_by_inspection
from scoring import Survey, survey
from scoring.survey.hazards import Hazards

# One inspection may hold thousands of members.
BATCH_SIZE = 100
MEMBERS_A_PIECE = 2000

M = TypeVar("M", Inspection, Decision)

_BUILDING = (ID_COLUMN, "external_id", "name", "address", "latitude", "longitude", "district")
_MARKS = ("withdrawn", "superseded")
# Each column's path in the result, or in the survey.
_SCORES = {
    "r_index": "r_index.value",
    "r_is_upper_bound": "r_index.upper_bound",
    "r_storey": "r_index.storey",
    "r_direction": "r_index.direction",
    "r_coverage": "r_index.coverage",
    "damage_level": "r_index.damage_level",
    "p25": "p25.value",
    "p25_band": "p25.band",
    "p25_bound": "p25_bound.value",
    "pushover_residual_ratio_x": "pushover.x.residual_ratio",
    "pushover_residual_ratio_y": "pushover.y.residual_ratio",
    "seismic_index_before": "seismic_index.before",
    "seismic_index_after": "seismic_index.after",
    "aftershock_margin": "aftershock.margin",
    "policy": "policy.name",
    "policy_version": "policy.version",
}
_FINDINGS = ("reasons", "warnings", "missing", "advice")
_GENERAL = ("structure", "access", "storey_count", "height_m", "plan_x_m", "plan_y_m")
_ANSWERS = {
    **{f"survey_{name}": name for name in (*_GENERAL, "damage_grade")},
    **{f"survey_{name}": f"hazards.{name}" for name in Hazards.model_fields},
    "judgement_tag": "judgement.tag",
    "judgement_reason": "judgement.reason",
}
_DEFAULTS = Survey().model_dump(include={"structure", "access"})
_REMARKS = ("posted_tag", "posted_reason", "restrictions", "notes")
_MEMBER = (
    *("kind", "label", "count", "direction", "failure_mode", "boundary_columns", "damage"),
    *("flexural_crack_mm", "shear_crack_mm", "size_x_mm", "size_y_mm", "strength_kn"),
    "ductility_index",
)
_REINFORCEMENT = tuple(survey.Reinforcement.model_fields)

INSPECTION_COLUMNS = (
    *("inspection_id", *_BUILDING, "building_tag", "building_retired"),
    *("inspector", "inspected_at", "received_at", "clock_suspect", "status", *_MARKS),
    *("tag", "reason_codes", *_FINDINGS, *_SCORES, *_REMARKS, *_ANSWERS, "photo_count"),
    *("supersedes", "superseded_by", "moved_from", "moved_to"),
    *("withdrawn_by", "withdrawn_at", "withdrawal_reason", "withdrawal_awaits_review"),
)
MEMBER_COLUMNS = (
    *("inspection_id", ID_COLUMN, *_MARKS, "storey", "storey_height_m", "storey_weight_kn", "row"),
    *(*_MEMBER, "signs", "damage_scored", *_REINFORCEMENT),
)
DECISION_COLUMNS = (
    *("decision_id", *_BUILDING, "reviewer", "decided_at", "kind", "previous_tag", "tag"),
    *("inspection_id", "reason", "restrictions", "in_force"),
    *("withdrawn", "withdrawn_by", "withdrawn_at", "withdrawal_reason"),
)
PHOTO_COLUMNS = ("photo_id", "inspection_id", ID_COLUMN, *_MARKS, "member", "status", "file")


@dataclass
class _Context:
    """What a batch of inspections or decisions needs of their buildings' histories."""

    # By the record that was named, which may since have been merged into another.
    buildings: dict[int, Building]
    histories: dict[int, History]
    undos: dict[UUID, Undo]
    successors: dict[UUID, UUID] = field(default_factory=dict)

    def building_cells(self, building_id: int) -> Row:
        b = self.buildings[building_id]
        number, district = b.external_id or b.retired_number, b.district and b.district.name
        return [str(b.uuid), number, b.name, b.address, b.latitude, b.longitude, district]

    def marks(self, inspection: Inspection) -> Row:
        return [inspection.uuid in self.undos, inspection.uuid in self.successors]

    def key_cells(self, inspection: Inspection) -> Row:
        building = self.buildings[inspection.building_id]
        return [str(inspection.uuid), str(building.uuid), *self.marks(inspection)]


class InspectionTables:
    """Those of the chosen buildings or, with no filter, of all, even the retired."""

    def __init__(self, selection: Selection) -> None:
        campaign = selection.campaign
        self._zone = ZoneInfo(campaign.time_zone)
        chosen = Q()
        if selection.chosen:
            ids = selection.buildings.values("pk")
            chosen = Q(building__in=ids) | Q(building__merged_into__in=ids)
        # What arrives during the export is left out of every table, so that they agree.
        self._decisions = _so_far(Decision.objects.filter(chosen, building__campaign=campaign))
        self._inspections = _so_far(Inspection.objects.filter(chosen, campaign=campaign))

    def tables(self) -> dict[str, Table]:
        """Each is read only as its batches are asked for."""
        whole = self._inspections.select_related("inspector")
        brief = self._inspections.only("uuid", "building")
        decisions = self._decisions.select_related("reviewer", "inspection")
        return {
            "inspections": (INSPECTION_COLUMNS, _read(whole, self._inspection_rows)),
            "members": (MEMBER_COLUMNS, _read(brief, _member_rows)),
            "decisions": (
                DECISION_COLUMNS,
                _read(decisions.defer("inspection__document"), self._decision_rows),
            ),
            "photos": (PHOTO_COLUMNS, _read(brief, _photo_rows)),
        }

    def photo_files(self) -> Iterator[tuple[str, list[bytes]]]:
        """Each photo once, though a corrected or moved inspection shows it again."""
        sent = set()
        for batch in _batches(self._inspections.only("pk")):
            for photos in photos_by_inspection([each.pk for each in batch]).values():
                for photo in photos:
                    if photo.pk not in sent and _state_of(photo) == "stored":
                        sent.add(photo.pk)
                        with default_storage.open(photo.file_name) as file:
                            yield _file_of(photo), [file.read()]

    def _inspection_rows(self, batch: list[Inspection], context: _Context) -> Iterator[list[Row]]:
        ids = [each.pk for each in batch]
        results, photos = current_results(ids), photos_by_inspection(ids)
        records = context.histories.values()
        failed = {r.id for history in records for r in history.record.reports if r.failed}
        held = {undo.target for history in records for undo in history.held}
        copies = Inspection.objects.filter(moved_from__in=ids)
        moved_to = dict(copies.values_list("moved_from", "uuid"))
        originals = Inspection.objects.filter(pk__in=[each.moved_from_id for each in batch])
        moved_from: dict[int | None, UUID] = dict(originals.values_list("pk", "uuid"))

        def row(each: Inspection) -> Row:
            building = context.buildings[each.building_id]
            result = results[each.pk].data if each.pk in results else {}
            given = each.document.get("survey") or {}
            answers = _DEFAULTS | {k: value for k, value in given.items() if value is not None}
            related = (
                *(each.supersedes, context.successors.get(each.uuid)),
                *(moved_from.get(each.moved_from_id), moved_to.get(each.pk)),
            )
            return [
                str(each.uuid),
                *context.building_cells(each.building_id),
                *(building.tag, building.retired_at is not None, each.inspector.username),
                *(local_time(at, self._zone) for at in (each.inspected_at, each.received_at)),
                each.clock_suspect,
                "scored" if result else "failed" if each.pk in failed else "pending",
                *context.marks(each),
                result.get("tag"),
                " ".join(reason["code"] for reason in result.get("reasons", ())),
                *("\n".join(f["message"] for f in result.get(name, ())) for name in _FINDINGS),
                *(_at(result, path) for path in _SCORES.values()),
                *(getattr(each, name) for name in _REMARKS),
                *(_at(answers, path) for path in _ANSWERS.values()),
                len(photos[each.pk]),
                *(uuid and str(uuid) for uuid in related),
                *self._undo_cells(context.undos.get(each.uuid)),
                each.uuid in held,
            ]

        yield [row(each) for each in batch]

    def _decision_rows(self, batch: list[Decision], context: _Context) -> Iterator[list[Row]]:
        in_force = {d.pk for each in context.histories.values() for d in each.decisions_in_force}
        yield [
            [
                str(each.uuid),
                *context.building_cells(each.building_id),
                *(each.reviewer.username, local_time(each.created_at, self._zone)),
                *(each.kind, each.previous_tag, each.tag),
                each.inspection and str(each.inspection.uuid),
                *(each.reason, each.restrictions, each.pk in in_force, each.uuid in context.undos),
                *self._undo_cells(context.undos.get(each.uuid)),
            ]
            for each in batch
        ]

    def _undo_cells(self, undo: Undo | None) -> Row:
        if undo is None:
            return [None] * 3
        return [undo.actor.username, local_time(undo.created_at, self._zone), undo.reason]


def _member_rows(batch: list[Inspection], context: _Context) -> Iterator[list[Row]]:
    keys = {each.pk: context.key_cells(each) for each in batch}
    members = Member.objects.filter(storey__inspection__in=keys)
    with_members = set(members.order_by().values_list("storey__inspection", flat=True).distinct())
    derived = {
        pk: {(m["storey"], m["member"]): m["damage"] for m in result.data["members"]}
        for pk, result in current_results(with_members).items()
    }
    ordered = members.order_by("pk").values(
        *("pk", "storey__inspection", "storey__level", "storey__height_m", "storey__weight_kn"),
        *("position", *_MEMBER, "signs", "reinforcement"),
    )

    def row(member: dict[str, Any]) -> Row:
        pk, level, place = member["storey__inspection"], member["storey__level"], member["position"]
        return [
            *keys[pk],
            *(level, member["storey__height_m"], member["storey__weight_kn"], place + 1),
            *(member[name] for name in _MEMBER),
            " ".join(member["signs"] or ()),
            derived[pk].get((level, place), member["damage"]) if pk in derived else None,
            *map((member["reinforcement"] or {}).get, _REINFORCEMENT),
        ]

    after = 0
    while with_members and (piece := list(ordered.filter(pk__gt=after)[:MEMBERS_A_PIECE])):
        after = piece[-1]["pk"]
        yield [row(member) for member in piece]


def _photo_rows(batch: list[Inspection], context: _Context) -> Iterator[list[Row]]:
    photos = photos_by_inspection([each.pk for each in batch])
    rows = []
    for each in batch:
        for photo in photos[each.pk]:
            state = _state_of(photo)
            file = _file_of(photo) if state == "stored" else None
            rows.append([str(photo.uuid), *context.key_cells(each), photo.member, state, file])
    yield rows


def _state_of(photo: Photo) -> str:
    if photo.owed:
        return "owed"
    return "stored" if default_storage.exists(photo.file_name) else "missing"


def _file_of(photo: Photo) -> str:
    return f"photos/{photo.uuid}.jpg"


def _at(data: Any, path: str) -> Any:
    return reduce(lambda part, key: part.get(key) if part else None, path.split("."), data)


def _so_far(rows: QuerySet[M]) -> QuerySet[M]:
    return rows.filter(pk__lte=rows.model.objects.aggregate(last=Max("pk"))["last"] or 0)


def _batches(rows: QuerySet[M]) -> Iterator[list[M]]:
    after = 0
    while batch := list(rows.filter(pk__gt=after).order_by("pk")[:BATCH_SIZE]):
        after = batch[-1].pk
        yield batch


def _read(
    rows: QuerySet[M], as_rows: Callable[[list[M], _Context], Iterator[list[Row]]]
) -> Iterator[list[Row]]:
    for batch in _batches(rows):
        yield from as_rows(batch, _context_of(batch))


def _context_of(batch: Sequence[Inspection | Decision]) -> _Context:
    named = Building.objects.filter(pk__in={each.building_id for each in batch})
    survivor_of = {pk: merged or pk for pk, merged in named.values_list("pk", "merged_into")}
    unused = ("footprint", "attributes", "search_text", "district__geometry")
    found = Building.objects.select_related("district").defer(*unused).in_bulk(survivor_of.values())
    undos = Undo.objects.filter(
        building__in=survivor_of,
        kind__in=(Undo.Kind.INSPECTION, Undo.Kind.DECISION),
    )
    context = _Context(
        buildings={pk: found[survivor] for pk, survivor in survivor_of.items()},
        histories=histories(list(found.values())),
        # The first, where a reviewer has confirmed it with a second.
        undos={undo.target: undo for undo in undos.select_related("actor").order_by("-pk")},
    )
    for history in context.histories.values():
        known, taken_back = {report.uuid for report in history.record.reports}, history.taken_back
        for uuid, step in Corrections(history.reports).earlier.items():
            if step in known and uuid not in taken_back:
                context.successors[step] = uuid
    return context
