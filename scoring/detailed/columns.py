"""From a survey's member to its section, capacity and strength."""

from scoring.detailed.capacity import Capacity, LoadedSection, capacity
from scoring.survey import Axis, FailureMode, Member

# Maeda and Kang (2009), Table 3: τ for a wall with 0, 1 or 2 boundary columns, and for a column.
WALL_SHEAR_STRESS_MPA = (1.0, 2.0, 3.0)
COLUMN_SHEAR_STRESS_MPA = 1.0


def missing_sizes(member: Member) -> list[str]:
    return [name for name in ("size_x_mm", "size_y_mm") if getattr(member, name) is None]


def missing_reinforcement(member: Member) -> list[str]:
    """The paths, within the member, of the reinforcement that a column's capacity still needs."""
    if member.reinforcement is None:
        return ["reinforcement"]
    given = vars(member.reinforcement)
    return [f"reinforcement.{name}" for name, value in given.items() if value is None]


def loaded_section(member: Member, axis: Axis) -> LoadedSection | None:
    """A column's section under load; None without its sizes and all its reinforcement."""
    if member.reinforcement is None or member.kind != "column":
        return None
    given = vars(member.reinforcement)
    if member.size_x_mm is None or member.size_y_mm is None or None in given.values():
        return None
    across: Axis = "y" if axis == "x" else "x"
    sizes_mm = {"x": member.size_x_mm, "y": member.size_y_mm}
    return LoadedSection(
        width_mm=sizes_mm[across],
        depth_mm=sizes_mm[axis],
        clear_height_mm=given["clear_height_mm"],
        concrete_mpa=given["concrete_mpa"],
        axial_load_n=given["axial_load_kn"] * 1000,
        cover_mm=given["cover_mm"],
        bar_diameter_mm=given["bar_diameter_mm"],
        bars_along_depth=given[f"bars_along_{axis}"],
        bars_along_width=given[f"bars_along_{across}"],
        bar_yield_mpa=given["bar_yield_mpa"],
        tie_diameter_mm=given["tie_diameter_mm"],
        tie_spacing_mm=given["tie_spacing_mm"],
        tie_legs=given[f"tie_legs_{axis}"],
        tie_yield_mpa=given["tie_yield_mpa"],
        hook_deg=given["hook_deg"],
    )


def column_capacity(member: Member, axis: Axis) -> Capacity | None:
    section = loaded_section(member, axis)
    return None if section is None else capacity(section)


def derived_mode(member: Member, axis: Axis) -> FailureMode | None:
    """The failure mode that a column's reinforcement gives; None if it is not all known."""
    found = column_capacity(member, axis)
    return None if found is None else found.mode


def plain_strength_kn(member: Member) -> float | None:
    """The strength entered, else τ times the area: Maeda and Kang (2009), Table 3."""
    if member.strength_kn is not None:
        return member.strength_kn
    if member.size_x_mm is None or member.size_y_mm is None:
        return None
    is_wall = member.kind == "wall"
    tau_mpa = WALL_SHEAR_STRESS_MPA[member.boundary_columns] if is_wall else COLUMN_SHEAR_STRESS_MPA
    return tau_mpa * member.size_x_mm * member.size_y_mm / 1000
