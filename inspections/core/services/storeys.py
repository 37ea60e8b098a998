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


MemberRows = list[list[tuple[object, ...]]]


def member_rows(seen: Survey) -> MemberRows:
    """For each storey. A large survey's take long enough to be made before the transaction."""
    return [[_values(member) for member in storey.members] for storey in seen.storeys]


def store_storeys(surveys: Sequence[tuple[Inspection, Survey, MemberRows]]) -> None:
    entered = [
        (Storey(inspection_id=row.pk, level=s.level, height_m=s.height_m, weight_kn=s.weight_kn), m)
        for row, seen, members in surveys
        for s, m in zip(seen.storeys, members, strict=True)
    ]
    if not entered:
        return
    insert_objects([storey for storey, _members in entered])
    insert_rows(
        Member,
        MEMBER_COLUMNS,
        (
            (storey.pk, position, *values)
            for storey, members in entered
            for position, values in enumerate(members)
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
