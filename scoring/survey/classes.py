"""What each damage class looks like in each material.

Concrete follows Maeda and Kang (2009). Other materials take the crack widths of Burland's scale;
the signs that go with those widths are ours.
"""

from scoring.text import N_

CLASS_LABELS = {
    "0": N_("Undamaged"),
    "I": N_("Class I"),
    "II": N_("Class II"),
    "III": N_("Class III"),
    "IV": N_("Class IV"),
    "V": N_("Class V"),
}
IN_CONCRETE = {
    "0": N_("You looked, and found no cracks."),
    "I": N_("Hairline cracks, under 0.2 mm wide."),
    "II": N_("Clear cracks, from 0.2 mm to under 1 mm wide."),
    "III": N_("Cracks 1 to 2 mm wide, or the cover is crushed in places."),
    "IV": N_("Cracks over 2 mm wide, or the cover has fallen off, or bars show."),
    "V": N_("Bars are buckled or broken, the core is crushed, or the member has shortened."),
}
IN_MASONRY = {
    "0": IN_CONCRETE["0"],
    "I": N_("Fine cracks, under 1 mm wide."),
    "II": N_("Cracks 1 to 5 mm wide. A diagonal one over 2 mm is class III, except in infill."),
    "III": N_("Cracks over 5 and up to 15 mm wide, diagonal ones over 2 mm, or local crushing."),
    "IV": N_("Cracks over 15 and up to 25 mm wide, or pieces have fallen out."),
    "V": N_("Cracks over 25 mm wide, or it is crushed through or partly down."),
}
IN_TIMBER = {
    "0": N_("You looked, and found no fresh splits."),
    "I": N_("Fresh splits under 1 mm wide."),
    "II": N_("Fresh splits 1 to 5 mm wide. A diagonal one over 2 mm is class III."),
    "III": N_("Splits over 5 and up to 15 mm wide, diagonal ones over 2 mm, or a loose joint."),
    "IV": N_("Splits over 15 and up to 25 mm wide, or it is partly broken."),
    "V": N_("Splits over 25 mm wide, or it is broken through or off its support."),
}
IN_STEEL = {
    "0": N_("You looked, and it is straight and uncracked."),
    "I": N_("Paint has flaked, but nothing is bent or cracked."),
    "II": N_("It is slightly bent, with no crack and no buckle."),
    "III": N_("Any crack in the steel or a weld, or a rippled flange or web."),
    "IV": N_("It has plainly buckled, or a crack is over 15 and up to 25 mm wide."),
    "V": N_("It is torn through or has shortened, or a crack is over 25 mm wide."),
}
