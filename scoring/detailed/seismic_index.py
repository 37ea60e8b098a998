"""Is, dIs and the precise R of each surveyed storey and direction."""

from operator import itemgetter

from scoring.behaviour import behaviour
from scoring.damage import damage_class
from scoring.detailed import index_equations as eq
from scoring.detailed.columns import missing_sizes, plain_strength_kn
from scoring.detailed.floors import floor_weights_kn, weight_assumptions
from scoring.detailed.notes import Needs, Notes
from scoring.detailed.results import DuctilityGroup, SeismicIndexResult, StoreyIndex
from scoring.findings import finding, register
from scoring.reduction import reduction_factor
from scoring.rounding import DECIMALS
from scoring.survey import AXES, Axis, Member, ReductionTable, Storey, Survey
from scoring.text import N_
from scoring.working import Group, Quantity, group

register(
    {
        "seismic_index_not_scored": N_("The seismic index Is was not scored. It needs: {needs}."),
        "seismic_index_skips_storey": N_(
            "Is leaves out direction {direction} where no column or wall acts in it. "
            "Storeys: {storeys}."
        ),
        "assumed_index_outline": N_(
            "Is follows the outline of Maeda and Kang, not the full Japanese standard. "
            "It covers the surveyed storeys only, and counts unrated members as undamaged."
        ),
        "assumed_index_members": N_(
            "A member with no strength or reinforcement given carries 1 to 3 N/mm² of its area. "
            "With no ductility index given, it takes 0.8 if short, 1.27 in flexure, and else 1."
        ),
    }
)

WEIGHT = Quantity("W", N_("Weight that the storey carries"), "kN", "Maeda appendix")
STRENGTH = Quantity("ΣC", N_("Strength index"), "", "Maeda appendix")
PHI = Quantity("φ", N_("Storey index"), "", "Maeda appendix")
E0 = Quantity("E0", N_("Basic seismic index"), "", "Maeda appendix", ours=True)
IS = Quantity("Is", N_("Seismic index before the damage"), "", "Maeda Eq 5")
DIS = Quantity("dIs", N_("Seismic index after the damage"), "", "Maeda Eq 5")
R = Quantity("R", N_("Precise residual capacity"), "%", "Maeda Eq 1")

# For each ductility index F, the members' strength in kN before the damage and after it.
_Strengths = dict[float, list[float]]


def score_seismic_index(survey: Survey, notes: Notes) -> SeismicIndexResult | None:
    needs = Needs()
    table = survey.options.reduction_table
    strengths = {
        storey.level: _storey_strengths(storey, place, table, needs)
        for place, storey in enumerate(survey.storeys)
        if storey.level > 0
    }
    levels = sorted(level for level, both in strengths.items() if both["x"] or both["y"])
    if not levels and not needs:
        needs.add(N_("the columns and walls of a storey above ground"), ["storeys"])
    weights_kn = floor_weights_kn(survey, min(levels or strengths, default=1), needs)
    if needs:
        notes.missing.append(needs.as_missing("seismic_index_not_scored"))
        return None

    for axis in AXES:
        if skipped := sorted(level for level, both in strengths.items() if not both[axis]):
            notes.warnings.append(
                finding("seismic_index_skips_storey", direction=axis, storeys=skipped)
            )
    rows = [
        _storey_index(survey, level, axis, strengths[level][axis], weights_kn)
        for level in levels
        for axis in AXES
        if strengths[level][axis]
    ]
    weakest, weakest_after = min(rows, key=itemgetter("before")), min(rows, key=itemgetter("after"))
    most_damaged = min(rows, key=lambda row: round(row["r_precise"], DECIMALS))
    notes.working += [
        _working(survey, row, max(weights_kn))
        for row in rows
        if row is weakest or row is weakest_after or row is most_damaged
    ]
    ground = [row["strength_index"] for row in rows if row["storey"] == 1]
    return {
        "before": weakest["before"],
        "after": weakest_after["after"],
        "r_precise": most_damaged["r_precise"],
        "storey": most_damaged["storey"],
        "direction": most_damaged["direction"],
        "ground_strength_index": min(ground) if len(ground) == len(AXES) else None,
        "storeys": rows,
        "assumptions": [
            finding("assumed_index_outline"),
            finding("assumed_index_members"),
            *weight_assumptions(survey, weights_kn),
        ],
    }


def _storey_strengths(
    storey: Storey, place: int, table: ReductionTable, needs: Needs
) -> dict[Axis, _Strengths]:
    both: dict[Axis, _Strengths] = {"x": {}, "y": {}}
    for index, member in enumerate(storey.members):
        if member.kind != "column" and member.kind != "wall":
            continue
        share = None
        for axis in AXES if member.direction == "both" else (member.direction,):
            # Only reinforcement makes a member differ between the directions.
            if share is None or member.reinforcement:
                share = _member_share(member, axis, table)
            if share is None:
                words = N_("each column's and wall's size or strength")
                needs.add_of_member(words, place, index, missing_sizes(member))
                break
            ductility, before_kn, after_kn = share
            sums = both[axis].setdefault(ductility, [0.0, 0.0])
            sums[0] += before_kn
            sums[1] += after_kn
    return both


def _member_share(
    member: Member, axis: Axis, table: ReductionTable
) -> tuple[float, float, float] | None:
    """A row's F, and its strength in kN before and after the damage; None if that is unknown."""
    if plain_strength_kn(member) is None:
        return None
    mode, strength_kn, ductility = behaviour(member, axis)
    total_kn = member.count * strength_kn
    eta = reduction_factor(table, member.kind, mode, damage_class(member))
    return ductility, total_kn, eta * total_kn


def _storey_index(
    survey: Survey, level: int, axis: Axis, strengths: _Strengths, weights_kn: dict[int, float]
) -> StoreyIndex:
    weight_kn = sum([weight for floor, weight in weights_kn.items() if floor >= level])
    groups: list[DuctilityGroup] = []
    sound, damaged, total = [], [], 0.0
    for ductility, (before_kn, after_kn) in sorted(strengths.items()):
        c, damaged_c = before_kn / weight_kn, after_kn / weight_kn
        groups.append(
            {"ductility_index": ductility, "strength_index": c, "damaged_strength_index": damaged_c}
        )
        sound.append((ductility, c))
        damaged.append((ductility, damaged_c))
        total += c
    phi = eq.storey_index(max(weights_kn), level)
    irregularity, age = survey.seismic_index.irregularity, survey.seismic_index.age
    before = eq.seismic_index(eq.basic_index(phi, sound), irregularity, age)
    after = eq.seismic_index(eq.basic_index(phi, damaged), irregularity, age)
    return {
        "storey": level,
        "direction": axis,
        "weight_kn": weight_kn,
        "strength_index": total,
        "groups": groups,
        "before": before,
        "after": after,
        "r_precise": eq.precise_r(before, after),
    }


def _working(survey: Survey, row: StoreyIndex, storey_count: int) -> Group:
    corrections = survey.seismic_index.irregularity * survey.seismic_index.age
    steps = [
        WEIGHT(row["weight_kn"]),
        STRENGTH(row["strength_index"]),
        PHI(eq.storey_index(storey_count, row["storey"])),
        E0(row["before"] / corrections),
        IS(row["before"]),
        DIS(row["after"]),
        R(row["r_precise"]),
    ]
    return group("seismic_index", steps, storey=row["storey"], direction=row["direction"])
