"""A member's damage class, from what was entered, its cracks and its signs."""

import math

from scoring.rounding import over, under
from scoring.structures import applies
from scoring.survey import DAMAGE_CLASSES, DamageClass, Member, Structure

SEVERITY: dict[DamageClass | None, int] = {None: -1} | {c: n for n, c in enumerate(DAMAGE_CLASSES)}

CRACK_LIMITS_MM = {"I": 0.2, "II": 1.0, "III": 2.0}  # under, under, up to
BURLAND_LIMITS_MM: dict[DamageClass, float] = {"I": 1, "II": 5, "III": 15, "IV": 25}
SERIOUS_SHEAR_CRACK_MM = 2.0  # ours: outside concrete, a wider one is class III at least
WIDE_SHEAR_CRACK_MM = 5.0  # ours: in a concrete column or wall, a wider one is red
SIGN_CLASSES: dict[str, DamageClass] = {
    "cover_crushed": "III",
    "cover_spalled": "IV",
    "bars_exposed": "IV",
    "bars_buckled": "V",
    "bars_fractured": "V",
    "core_crushed": "V",
    "shortened": "V",
}


def crack_class(width_mm: float) -> DamageClass:
    """Maeda and Kang (2009), Table 1."""
    if not over(width_mm, 0):
        return "0"
    if under(width_mm, CRACK_LIMITS_MM["I"]):
        return "I"
    if under(width_mm, CRACK_LIMITS_MM["II"]):
        return "II"
    return "IV" if over(width_mm, CRACK_LIMITS_MM["III"]) else "III"


def burland_class(width_mm: float) -> DamageClass:
    """Burland's scale (BRE Digest 251). Matching its widths to the classes is ours."""
    if not over(width_mm, 0):
        return "0"
    if under(width_mm, BURLAND_LIMITS_MM["I"]):
        return "I"
    wider: tuple[DamageClass, ...] = ("II", "III", "IV")
    return next((each for each in wider if not over(width_mm, BURLAND_LIMITS_MM[each])), "V")


def derived_class(member: Member, structure: Structure = "rc") -> DamageClass | None:
    """The worst class that the member's cracks and signs show; None if it has neither."""
    classes = [SIGN_CLASSES[sign] for sign in member.signs]
    if cracks := member.cracks:
        widths_mm = [width for width in (cracks.flexural_mm, cracks.shear_mm) if width is not None]
        if applies("concrete_cracks", structure):
            classes += map(crack_class, widths_mm)
        else:
            classes += map(burland_class, widths_mm)
            # Burland's scale was made for settlement, and is too mild for these.
            fractured = applies("fracture_cracks", structure) and over(max([0, *widths_mm]), 0)
            sheared = over(cracks.shear_mm or 0, SERIOUS_SHEAR_CRACK_MM)
            if member.kind != "infill" and (fractured or sheared):
                classes.append("III")
    return max(classes, key=SEVERITY.__getitem__, default=None)


def damage_class(member: Member, structure: Structure = "rc") -> DamageClass | None:
    """The worse of the class entered and the class derived; None if the member was not seen."""
    if member.cracks is None and not member.signs:
        return member.damage
    return max(member.damage, derived_class(member, structure), key=SEVERITY.__getitem__)


def has_wide_shear_crack(member: Member, structure: Structure) -> bool:
    return (
        member.cracks is not None
        and member.kind in ("column", "wall")
        and applies("concrete_cracks", structure)
        and over(member.cracks.shear_mm or 0, WIDE_SHEAR_CRACK_MM)
    )


def residual_drift(
    flexural_mm: float, shear_mm: float, depth_mm: float, clear_height_mm: float
) -> float:
    """Chiu et al. (2019), Eqs 2 to 4, with the crack counts of Table 7."""
    flexural = 2 * flexural_mm / (0.8 * depth_mm)
    shear = 2 * 2 * shear_mm * math.cos(math.radians(45)) / clear_height_mm
    return flexural + shear


def column_residual_drift(member: Member) -> float | None:
    """A column's residual drift; None without a measured crack, sizes and clear height."""
    cracks, size_x_mm, size_y_mm = member.cracks, member.size_x_mm, member.size_y_mm
    height_mm = member.reinforcement.clear_height_mm if member.reinforcement else None
    if member.kind != "column" or not (cracks and size_x_mm and size_y_mm and height_mm):
        return None
    if cracks.flexural_mm is None and cracks.shear_mm is None:
        return None
    return residual_drift(
        cracks.flexural_mm or 0, cracks.shear_mm or 0, min(size_x_mm, size_y_mm), height_mm
    )
