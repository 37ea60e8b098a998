"""A member's damage class, from what was entered, its cracks and its signs."""

import math

from scoring.rounding import over, under
from scoring.survey import DAMAGE_CLASSES, DamageClass, Member

SEVERITY: dict[DamageClass | None, int] = {None: -1} | {c: n for n, c in enumerate(DAMAGE_CLASSES)}

CRACK_LIMITS_MM = {"I": 0.2, "II": 1.0, "III": 2.0}  # under, under, up to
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


def derived_class(member: Member) -> DamageClass | None:
    """The worst class that the member's cracks and signs show; None if it has neither."""
    classes = [SIGN_CLASSES[sign] for sign in member.signs]
    if member.cracks:
        widths_mm = (member.cracks.flexural_mm, member.cracks.shear_mm)
        classes += [crack_class(width) for width in widths_mm if width is not None]
    return max(classes, key=SEVERITY.__getitem__, default=None)


def damage_class(member: Member) -> DamageClass | None:
    """The worse of the class entered and the class derived; None if the member was not seen."""
    if member.cracks is None and not member.signs:
        return member.damage
    return max(member.damage, derived_class(member), key=SEVERITY.__getitem__)


def residual_drift(
    flexural_mm: float, shear_mm: float, depth_mm: float, clear_height_mm: float
) -> float:
    """Chiu et al. (2019), Eqs 2 to 4, with the crack counts of Table 7."""
    flexural = 2 * flexural_mm / (0.8 * depth_mm)
    shear = 2 * 2 * shear_mm * math.cos(math.radians(45)) / clear_height_mm
    return flexural + shear


def column_residual_drift(member: Member) -> float | None:
    """None unless the member is a column with a measured crack, its sizes and its clear height."""
    cracks, size_x_mm, size_y_mm = member.cracks, member.size_x_mm, member.size_y_mm
    height_mm = member.reinforcement.clear_height_mm if member.reinforcement else None
    if member.kind != "column" or not (cracks and size_x_mm and size_y_mm and height_mm):
        return None
    if cracks.flexural_mm is None and cracks.shear_mm is None:
        return None
    return residual_drift(
        cracks.flexural_mm or 0, cracks.shear_mm or 0, min(size_x_mm, size_y_mm), height_mm
    )
