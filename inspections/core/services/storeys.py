"""Restates a survey's storeys and members as rows, so that they can be queried."""

import json
from collections.abc import Sequence

from inspections.lib.bulk import insert_objects, insert_rows
from inspections.models.inspections import Inspection, Member, Storey
from scoring import Survey, survey

MEMBER_COLUMNS = (
    "storey",
    "position",
    "kind",
    "label",
    "count",
    "direction",
    "failure_mode",
    "boundary_columns",
    "damage",
    "flexural_crack_mm",
    "shear_crack_mm",
    "signs",
    "size_x_mm",
    "size_y_mm",
    "strength_kn",
    "ductility_index",
    "reinforcement",
)


def store_storeys(surveys: Sequence[tuple[Inspection, Survey]]) -> None:
    entered = [(inspection, storey) for inspection, seen in surveys for storey in seen.storeys]
    if not entered:
        return
    rows = [
        Storey(inspection=inspection, level=s.level, height_m=s.height_m, weight_kn=s.weight_kn)
        for inspection, s in entered
    ]
    insert_objects(rows)
    insert_rows(
        Member,
        MEMBER_COLUMNS,
        (
            (row.pk, position, *_values(member))
            for row, (_, storey) in zip(rows, entered, strict=True)
            for position, member in enumerate(storey.members)
        ),
    )


def _values(member: survey.Member) -> tuple[object, ...]:
    return (
        member.kind,
        member.label or "",
        member.count,
        member.direction,
        member.failure_mode or "",
        member.boundary_columns,
        member.damage or "",
        member.cracks and member.cracks.flexural_mm,
        member.cracks and member.cracks.shear_mm,
        json.dumps(member.signs) if member.signs else None,
        member.size_x_mm,
        member.size_y_mm,
        member.strength_kn,
        member.ductility_index,
        member.reinforcement and member.reinforcement.model_dump_json(exclude_none=True),
    )
