"""The sentences that give a tag's reasons."""

from scoring.findings import register
from scoring.text import N_

# The four kinds of finding that make red together, and the reasons that count towards each.
COMBINING = {
    N_("tilt"): ["tilt", "leaning_moderate"],
    N_("settlement"): ["settlement"],
    N_("many members in class IV"): ["column_class_iv_share", "wall_class_iv_share"],
    N_("danger from the ground or a neighbour"): ["ground_moderate", "neighbour_moderate"],
}

register(
    {
        "collapse_moderate": N_("Part of the building has collapsed."),
        "collapse_severe": N_("A storey or the whole building has collapsed."),
        "leaning_moderate": N_("The building leans."),
        "leaning_severe": N_("The building leans severely."),
        "structural_moderate": N_("The structure is moderately damaged."),
        "structural_severe": N_("The structure is severely damaged."),
        "falling_moderate": N_("Loose parts could fall."),
        "falling_severe": N_("There is a severe danger from falling parts."),
        "ground_moderate": N_("The ground has moved at the building."),
        "ground_severe": N_("The ground has failed severely at the building."),
        "neighbour_moderate": N_("A neighbouring building threatens a part of this one."),
        "neighbour_severe": N_("A neighbouring building could collapse on to this one."),
        "other_moderate": N_("Another hazard makes a part of the building unsafe."),
        "other_severe": N_("Another hazard makes the building unsafe to enter."),
        "connections_moderate": N_(
            "Joints, anchors or bearings have come loose. Have them propped and repaired."
        ),
        "connections_severe": N_(
            "Joints, anchors or bearings have failed. Keep everyone out until they are shored."
        ),
        "out_of_plane_moderate": N_(
            "A wall bulges or is parting. Keep people away from both sides of it."
        ),
        "out_of_plane_severe": N_(
            "A wall has parted and could fall outwards. Close off the ground that it could reach."
        ),
        "racking_moderate": N_("A storey is slightly out of square. Have it braced."),
        "racking_severe": N_(
            "A storey is far out of square. Keep everyone out until it is braced."
        ),
        "foundation_shift_moderate": N_(
            "The building has slid on its foundation. Have its anchors and pipes checked."
        ),
        "foundation_shift_severe": N_(
            "The building has partly left its foundation. Keep everyone out, and shut off the gas."
        ),
        "buckling_moderate": N_("Braces or steel members are bent. Have them replaced."),
        "buckling_severe": N_(
            "Braces or steel members have buckled or broken. Keep everyone out until they are "
            "shored."
        ),
        "tilt": N_("The tilt is {tilt_rad} rad, over the limit of {limit_rad} rad."),
        "settlement": N_(
            "The building has sunk by {settlement_m} m, over the limit of {limit_m} m."
        ),
        "column_damage": N_("Columns in damage class {damage} on storey {storey}: {count}."),
        "wall_damage": N_("Walls in damage class {damage} on storey {storey}: {count}."),
        "beam_damage": N_("Beams in damage class {damage} on storey {storey}: {count}."),
        "infill_damage": N_("Infill panels in damage class {damage} on storey {storey}: {count}."),
        "column_class_iv_share": N_(
            "On storey {storey}, {percent} % of the columns are in class IV, over the limit of "
            "{limit_percent} %."
        ),
        "wall_class_iv_share": N_(
            "On storey {storey}, {percent} % of the walls are in class IV, over the limit of "
            "{limit_percent} %."
        ),
        "damage_grade": N_(
            "The damage is of grade {grade} on the EMS-98 scale. Have an engineer evaluate the "
            "building before it is used again."
        ),
        "wide_shear_crack": N_(
            "Columns or walls on storey {storey} with a shear crack over {limit_mm} mm: {count}. "
            "Keep everyone out until they are shored."
        ),
        "widespread_damage": N_(
            "On storey {storey}, {percent} % of the columns and walls along {direction} are in "
            "class {damage} or worse. Have an engineer decide on bracing."
        ),
        "combination": N_("Together, these findings make the building unsafe: {items}."),
        "residual_capacity": N_(
            "Storey {storey} has {r} % of its capacity left along {direction}. Damage level: "
            "{level}."
        ),
        "precise_residual_capacity": N_(
            "Weighing each member by its strength, storey {storey} has {r} % of its capacity left "
            "along {direction}. Damage level: {level}. Have its strongest members evaluated."
        ),
        "damaged_and_vulnerable_at_best": N_(
            "The building is damaged ({level}) and was vulnerable as built: P25 is at most {score} "
            "({band}), whatever the blanks hold. Have an engineer evaluate it."
        ),
        "damaged_on_weak_ground": N_(
            "The ground, not the frame, gave P25's band: soft soil or liquefaction. Have a "
            "geotechnical engineer confirm it."
        ),
        "damaged_and_vulnerable": N_(
            "The building is damaged ({level}) and was vulnerable as built: P25 is {score} "
            "({band})."
        ),
        "aftershock": N_(
            "The damaged building can take {margin} times the aftershock, under the limit of "
            "{limit}."
        ),
        "judgement": N_("The inspector's own verdict: {text}"),
        "judgement_without_reason": N_("This is the inspector's own verdict."),
        "no_restricting_finding": N_("The inspection found nothing that restricts use."),
    }
)
