"""The working of R, storey by storey."""

from scoring.damage import SEVERITY
from scoring.r_index import Sums
from scoring.reduction import reduction_factor, reduction_source
from scoring.survey import AXES, DamageClass, FailureMode, Kind, ReductionTable
from scoring.tally import Tally
from scoring.text import N_
from scoring.working import Group, Quantity, Step, group

_EQ_3 = "Maeda Eq 3"
_COVERAGE = Quantity("c", N_("Rated share of the columns and walls"), "", _EQ_3, ours=True)
_ORIGINAL = Quantity("ΣC", N_("Capacity before the earthquake"), "", "Maeda Table 3")
_ORIGINAL_WITH_UNRATED = Quantity(
    "ΣC", N_("Capacity before, with the unrated members"), "", "Maeda Table 3", ours=True
)
_ADDED_SOUND = Quantity(
    "n", N_("Unrated members counted as sound, to make up half"), "", _EQ_3, ours=True
)
_PRECISE_R = Quantity("Rp", N_("Precise residual capacity"), "%", "Maeda Eq 1", ours=True)
_RESIDUAL = Quantity("ΣCη", N_("Capacity left"), "", _EQ_3)
_R = Quantity("R", N_("Residual capacity of the columns and walls"), "%", _EQ_3)
_BEAMS_ORIGINAL = Quantity("ΣCb", N_("Capacity of the beams before"), "", _EQ_3, ours=True)
_BEAMS_RESIDUAL = Quantity("ΣCbη", N_("Capacity left in the beams"), "", _EQ_3, ours=True)
_R_WITH_BEAMS = Quantity("Rb", N_("Residual capacity with the beams"), "%", _EQ_3, ours=True)

_FACTOR_LABELS: dict[tuple[Kind, FailureMode], str] = {
    ("column", "flexure"): N_("Share left in a column that fails in flexure"),
    ("column", "flexure_shear"): N_("Share left in a column that fails in flexure, then shear"),
    ("column", "shear"): N_("Share left in a column that fails in shear"),
    ("wall", "flexure"): N_("Share left in a wall that fails in flexure"),
    ("wall", "flexure_shear"): N_("Share left in a wall that fails in flexure, then shear"),
    ("wall", "shear"): N_("Share left in a wall that fails in shear"),
    ("beam", "flexure"): N_("Share left in a beam that fails in flexure"),
    ("beam", "flexure_shear"): N_("Share left in a beam that fails in flexure, then shear"),
    ("beam", "shear"): N_("Share left in a beam that fails in shear"),
}


def r_working(tallies: list[Tally], sums: list[Sums], table: ReductionTable) -> list[Group]:
    """The factors used, then each storey's sums in each direction."""
    factors = _factor_steps(tallies, table)
    groups = [group("r_index", factors)] if factors else []
    for each in sums:
        original = _ORIGINAL_WITH_UNRATED if each.added_sound else _ORIGINAL
        steps = [
            _COVERAGE(each.coverage),
            *([_ADDED_SOUND(each.added_sound)] if each.added_sound else []),
            original(each.original),
            _RESIDUAL(each.residual),
            _R(each.vertical_r),
        ]
        if each.beams_original:
            steps += [
                _BEAMS_ORIGINAL(each.beams_original),
                _BEAMS_RESIDUAL(each.beams_residual),
                _R_WITH_BEAMS(each.r_with_beams),
            ]
        if each.precise_r is not None:
            steps.append(_PRECISE_R(each.precise_r))
        groups.append(group("r_index", steps, storey=each.level, direction=each.axis))
    return groups


def _factor_steps(tallies: list[Tally], table: ReductionTable) -> list[Step]:
    used: set[tuple[Kind, FailureMode, DamageClass]] = {
        (cell.kind, cell.mode(axis), cell.damage)
        for storey in tallies
        if storey.rated
        for cell in storey.cells
        if cell.damage and cell.damage != "0" and cell.kind != "infill"
        for axis in AXES
        if cell.acts(axis)
    }
    return [
        Quantity(
            f"η({damage})",
            _FACTOR_LABELS[kind, mode],
            "",
            reduction_source(table, kind),
            ours=not _is_published(table, kind, mode),
        )(reduction_factor(table, kind, mode, damage))
        for kind, mode, damage in sorted(used, key=lambda key: (key[:2], SEVERITY[key[2]]))
    ]


def _is_published(table: ReductionTable, kind: Kind, mode: FailureMode) -> bool:
    if table == "jbdpa_2001":
        return kind != "beam" and mode != "flexure_shear" and (kind, mode) != ("wall", "flexure")
    return kind == "column" or mode != "flexure_shear"
