"""A storey's effective areas and inertias: Gulay et al. (2011), Eqs 7 and 8."""

from typing import NamedTuple

from scoring.p25.equations import rectangle_inertia
from scoring.p25.tables import INFILL_STIFFNESS_RATIO
from scoring.survey import Storey


class Sections(NamedTuple):
    """Pairs are for x and y. `column_inertia_m4` is the columns' mean of (Ix + Iy)/2."""

    area_m2: tuple[float, float]
    inertia_m4: tuple[float, float]
    column_inertia_m4: float | None


def section_sums(storey: Storey) -> Sections | None:
    """Sum the sections: columns both ways, walls and infill along their length, beams not.

    None unless the storey lists some of those that count, each with its sizes.
    """
    counted = [member for member in storey.members if member.kind != "beam"]
    if not counted:
        return None
    area_x = area_y = inertia_x = inertia_y = column_inertia = 0.0
    columns = 0
    for member in counted:
        kind = member.kind
        if member.size_x_mm is None or member.size_y_mm is None:
            return None
        x_m, y_m = member.size_x_mm / 1000, member.size_y_mm / 1000
        count = member.count * INFILL_STIFFNESS_RATIO if kind == "infill" else member.count
        along_x, along_y = count * rectangle_inertia(x_m, y_m), count * rectangle_inertia(y_m, x_m)
        if kind == "column" or member.direction == "x":
            area_x += count * x_m * y_m
            inertia_x += along_x
        if kind == "column" or member.direction == "y":
            area_y += count * x_m * y_m
            inertia_y += along_y
        if kind == "column":
            columns += member.count
            column_inertia += (along_x + along_y) / 2
    return Sections(
        (area_x, area_y), (inertia_x, inertia_y), column_inertia / columns if columns else None
    )
