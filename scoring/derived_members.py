"""What cracks and signs add to a result: derived classes, residual drifts and their warnings."""

from scoring.damage import column_residual_drift, damage_class, derived_class
from scoring.findings import Finding, finding, register
from scoring.result import DerivedMember
from scoring.structures import applies
from scoring.survey import Structure, Survey
from scoring.text import N_
from scoring.working import Group, Quantity, group

register(
    {
        "class_differs": N_(
            "Storey {storey}, row {row}: class {entered} was entered, but the cracks and signs "
            "show class {derived}. Class {damage} was used."
        )
    }
)

_CLASS = Quantity("class", N_("Class from the cracks and signs"), "", "Maeda Table 1")
_BURLAND_CLASS = _CLASS._replace(source="BRE Digest 251", ours=True)
_DRIFT = Quantity("Rr", N_("Residual drift"), "rad", "Chiu Eqs 2-4, Table 7")


def derive_members(survey: Survey) -> list[DerivedMember]:
    return [
        {
            "storey": storey.level,
            "member": index,
            "entered": member.damage,
            "derived": derived,
            "damage": damage_class(member, survey.structure) or derived,
            "residual_drift": column_residual_drift(member),
        }
        for storey in survey.storeys
        for index, member in enumerate(storey.members)
        if (member.cracks or member.signs) and (derived := derived_class(member, survey.structure))
    ]


def member_warnings(members: list[DerivedMember]) -> list[Finding]:
    return [
        finding(
            "class_differs",
            storey=each["storey"],
            row=each["member"] + 1,
            entered=each["entered"],
            derived=each["derived"],
            damage=each["damage"],
        )
        for each in members
        if each["entered"] and each["entered"] != each["derived"]
    ]


def member_working(members: list[DerivedMember], structure: Structure) -> list[Group]:
    derived = _CLASS if applies("concrete_cracks", structure) else _BURLAND_CLASS
    groups = []
    for each in members:
        steps = [derived(each["derived"])]
        if each["residual_drift"] is not None:
            steps.append(_DRIFT(each["residual_drift"]))
        groups.append(group("damage", steps, storey=each["storey"], member=each["member"]))
    return groups
