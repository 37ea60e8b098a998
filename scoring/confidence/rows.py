"""Edits to a survey's member rows."""

from collections.abc import Iterator

from scoring.confidence.results import Edit
from scoring.survey import DamageClass, Member, Survey

Path = list[str | int]


def member_rows(survey: Survey) -> Iterator[tuple[Path, Member]]:
    for storey_index, storey in enumerate(survey.storeys):
        for index, member in enumerate(storey.members):
            yield ["storeys", storey_index, "members", index], member


def reclassified(path: Path, member: Member, damage: DamageClass) -> list[Edit]:
    """A whole row put in another class. Its cracks and signs go, as they would overrule it."""
    edits: list[Edit] = [{"path": [*path, "damage"], "value": damage}]
    if member.cracks:
        edits.append({"path": [*path, "cracks"], "value": None})
    if member.signs:
        edits.append({"path": [*path, "signs"], "value": []})
    return edits


def split_off(path: Path, member: Member, count: int, damage: DamageClass, end: int) -> list[Edit]:
    """Some of a row's members moved to a new row, at index `end`, in another class."""
    row = member.model_dump(exclude_defaults=True, exclude={"cracks", "signs"})
    return [
        {"path": [*path, "count"], "value": member.count - count},
        {"path": [*path[:-1], end], "value": row | {"count": count, "damage": damage}},
    ]
