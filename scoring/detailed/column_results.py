"""The capacities of a survey's reinforced columns, with their working."""

from scoring.damage import damage_class
from scoring.detailed.capacity import HOOK_FACTORS, Capacity, LoadedSection, capacity
from scoring.detailed.columns import loaded_section, missing_reinforcement, missing_sizes
from scoring.detailed.notes import MOST_ROWS_WORKED, Needs, Notes
from scoring.detailed.results import ColumnCapacity, ColumnResult
from scoring.findings import register
from scoring.survey import AXES, Survey
from scoring.survey.member import FAILURE_MODE_LABELS
from scoring.text import N_
from scoring.working import Quantity, Step, group

register(
    {
        "columns_not_scored": N_("Some columns' capacities were not scored. They need: {needs}."),
    }
)

DEPTH = Quantity("d", N_("Effective depth"), "mm", "Chiu Eq 5")
CORE = Quantity("dc", N_("Depth of the core"), "mm", "Chiu Eq 6")
TIE_AREA = Quantity("Ast", N_("Area of the tie legs along the load"), "mm²", "Chiu Eq 9")
MOMENT = Quantity("Mn", N_("Flexural strength"), "kN·m", "ACI 318")
FLEXURAL_SHEAR = Quantity("Vb", N_("Shear at the flexural strength"), "kN", "Chiu Eq 10")
CONCRETE = Quantity("Vc", N_("Concrete's shear strength, in SI units"), "kN", "Chiu Eq 8")
TIES = Quantity("Vs", N_("Ties' shear strength"), "kN", "Chiu Eq 9")
SHEAR = Quantity("Vn", N_("Shear strength"), "kN", "Chiu Eq 7")
MODE = Quantity("", N_("Failure mode"), "", "Chiu 5.1")
STRENGTH = Quantity("V", N_("Lateral strength"), "kN", "Chiu 5.1")
SHEAR_DRIFT = Quantity("Δs/L", N_("Drift at shear failure, in SI units"), "", "Chiu Eq 5")
HOOK = Quantity("κ′", N_("Factor for the tie hooks"), "", "Chiu Eq 6", ours=True)
AXIAL_DRIFT = Quantity("Δa/L", N_("Drift at axial failure"), "", "Chiu Eq 6")
STIFFNESS = Quantity("Ky", N_("Yield stiffness"), "kN/mm", "Chiu 5.3", ours=True)

SIZES = N_("each column's size")
REINFORCEMENT = N_("each column's reinforcement")


def score_columns(survey: Survey, notes: Notes) -> list[ColumnResult]:
    """One entry for each row of columns whose section is fully given, in the survey's order."""
    needs = Needs()
    results: list[ColumnResult] = []
    for place, storey in enumerate(survey.storeys):
        for index, member in enumerate(storey.members):
            if member.reinforcement is None or member.kind != "column":
                continue
            x, y = loaded_section(member, "x"), loaded_section(member, "y")
            if x is None or y is None:
                needs.add_of_member(SIZES, place, index, missing_sizes(member))
                needs.add_of_member(REINFORCEMENT, place, index, missing_reinforcement(member))
                continue
            results.append(
                {
                    "storey": storey.level,
                    "member": index,
                    "label": member.label,
                    "count": member.count,
                    "direction": member.direction,
                    "damage": damage_class(member),
                    "size_x_mm": x.depth_mm,
                    "size_y_mm": y.depth_mm,
                    "reinforcement": dict(vars(member.reinforcement)),
                    "x": _in_kn(capacity(x)),
                    "y": _in_kn(capacity(y)),
                }
            )
            if len(results) <= MOST_ROWS_WORKED:
                notes.working += [
                    group("columns", _steps(s), storey=storey.level, direction=axis, member=index)
                    for axis, s in zip(AXES, (x, y), strict=True)
                ]
    if needs:
        notes.missing.append(needs.as_missing("columns_not_scored"))
    return results


def _in_kn(found: Capacity) -> ColumnCapacity:
    return {
        "failure_mode": found.mode,
        "flexural_shear_kn": found.flexural_shear_n / 1000,
        "shear_strength_kn": found.shear_strength_n / 1000,
        "strength_kn": found.strength_n / 1000,
        "shear_drift": found.shear_drift,
        "axial_drift": found.axial_drift,
        "moment_kn_m": found.moment_nmm / 1e6,
        "concrete_shear_kn": found.concrete_shear_n / 1000,
        "tie_shear_kn": found.tie_shear_n / 1000,
        "stiffness_kn_mm": found.stiffness_n_mm / 1000,
    }


def _steps(section: LoadedSection) -> list[Step]:
    found = capacity(section)
    shown = _in_kn(found)
    return [
        DEPTH(found.effective_depth_mm),
        MOMENT(shown["moment_kn_m"]),
        FLEXURAL_SHEAR(shown["flexural_shear_kn"]),
        CONCRETE(shown["concrete_shear_kn"]),
        TIE_AREA(found.tie_area_mm2),
        TIES(shown["tie_shear_kn"]),
        SHEAR(shown["shear_strength_kn"]),
        MODE(FAILURE_MODE_LABELS[found.mode]),
        STRENGTH(shown["strength_kn"]),
        SHEAR_DRIFT(found.shear_drift),
        CORE(found.core_depth_mm),
        HOOK(HOOK_FACTORS[section.hook_deg]),
        AXIAL_DRIFT(found.axial_drift),
        STIFFNESS(shown["stiffness_kn_mm"]),
    ]
