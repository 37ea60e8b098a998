"""The members of a survey: counted by class, and row by row."""

from collections import Counter
from dataclasses import dataclass

from django.utils.translation import gettext as _

from inspections.buildings.display.answers import Answer, answer_text, given, place_name
from inspections.lib.numbers import figure, per_cent
from scoring import Result, Survey
from scoring.damage import damage_class
from scoring.structures import applies
from scoring.survey import DAMAGE_CLASSES, Member
from scoring.survey.member import KIND_LABELS

CLASSES = (*DAMAGE_CLASSES, None)
_IN_COLUMNS = ("kind", "label", "count", "direction", "damage", "reinforcement")


@dataclass(frozen=True)
class Tally:
    """How many members of one kind a storey has in each of `CLASSES`."""

    storey: int
    kind: str
    counts: list[tuple[str | None, int]]
    on_burlands_scale: bool


@dataclass(frozen=True)
class MemberRow:
    storey: int
    name: str
    count: int
    direction: str
    damage: str | None
    details: list[Answer]


def member_name(survey: Survey, level: int, index: int) -> str:
    """A member's label, or else its row on the storey."""
    member = next(storey for storey in survey.storeys if storey.level == level).members[index]
    return _name(member, index)


def tallies(survey: Survey) -> list[Tally]:
    found = []
    on_burlands_scale = not applies("concrete_cracks", survey.structure)
    for storey in sorted(survey.storeys, key=lambda storey: -storey.level):
        counts: Counter[tuple[str, str | None]] = Counter()
        for member in storey.members:
            counts[member.kind, damage_class(member, survey.structure)] += member.count
        for kind, label in KIND_LABELS.items():
            row = [(damage, counts[kind, damage]) for damage in CLASSES]
            if any(count for _damage, count in row):
                found.append(Tally(storey.level, _(label), list(row), on_burlands_scale))
    return found


def tally_answers(survey: Survey) -> list[Answer]:
    return [
        Answer(
            f"storeys.{tally.storey}.{tally.kind}",
            f"{place_name(tally.storey)} · {tally.kind}",
            "\n".join(
                f"{count} × {_class_name(damage)}" for damage, count in tally.counts if count
            ),
        )
        for tally in tallies(survey)
    ]


def member_rows(survey: Survey, result: Result | None) -> list[MemberRow]:
    derived = {(m["storey"], m["member"]): m for m in (result["members"] if result else [])}
    rows = []
    for storey in sorted(survey.storeys, key=lambda storey: -storey.level):
        for index, member in enumerate(storey.members):
            damage = damage_class(member, survey.structure)
            details = list(given(member, without=_IN_COLUMNS))
            if member.damage and member.damage != damage:
                details.append(Answer("damage", _("Class entered"), member.damage))
            found = derived.get((storey.level, index))
            if found and (drift := found["residual_drift"]) is not None:
                details.append(
                    Answer("drift", _("Residual drift"), per_cent(figure(100 * drift, 2)))
                )
            direction = answer_text(Member, "direction", member.direction)
            name = _name(member, index)
            rows.append(MemberRow(storey.level, name, member.count, direction, damage, details))
    return rows


def _name(member: Member, index: int) -> str:
    return f"{_(KIND_LABELS[member.kind])} {member.label or f'#{index + 1}'}"


def _class_name(damage: str | None) -> str:
    return answer_text(Member, "damage", damage) if damage else _("Not seen")
