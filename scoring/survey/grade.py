"""The damage grade of the whole building, on the European Macroseismic Scale of 1998.

The scale describes masonry and reinforced concrete. The words here are ours, and so is its use for
timber and steel.
"""

from typing import Any

from pydantic import Field

from scoring.survey.fields import named
from scoring.survey.kinds import varying
from scoring.text import N_

GRADE_LABELS = {
    "0": N_("0: No damage"),
    "1": N_("1: Slight"),
    "2": N_("2: Moderate"),
    "3": N_("3: Heavy"),
    "4": N_("4: Very heavy"),
    "5": N_("5: Destroyed"),
}
_ANY = {
    "0": N_("The earthquake left no mark."),
    "1": N_("Fine cracks in plaster or finishes only."),
    "2": N_("The structure is slightly damaged, and finishes have fallen."),
    "3": N_("The structure is clearly damaged, and some partitions have failed."),
    "4": N_("Load-bearing parts have failed, or part of a floor or the roof is down."),
    "5": N_("All or most of it has collapsed."),
}
_CONCRETE = _ANY | {
    "2": N_("Columns, beams or walls are cracked, and plaster has fallen."),
    "3": N_("Cover has fallen off at joints or column ends, or infill panels have failed."),
    "4": N_("Concrete is crushed and bars are broken, or a few columns have collapsed."),
    "5": N_("The ground storey or a whole wing has collapsed."),
}
_MASONRY = _ANY | {
    "1": N_("Hairline cracks in a few walls, and flakes of plaster down."),
    "2": N_("Many walls are cracked, and sheets of plaster or parts of chimneys are down."),
    "3": N_("Most walls have wide cracks, and chimneys, tiles or a gable have fallen."),
}
_TIMBER = _ANY | {
    "2": N_("Wall linings are cracked or loose, but the frame is square."),
    "3": N_("The frame is out of square, or joints have pulled apart."),
}
_STEEL = _ANY | {
    "2": N_("Cladding is damaged, and a few braces are slightly bent."),
    "3": N_("Braces or flanges have buckled, or bolts and welds have cracked."),
}


def grade_field() -> Any:
    field = Field(
        None,
        title=N_("Damage grade, EMS-98"),
        description=N_("For the building as a whole. Choose the worst grade that fits."),
        ge=0,
        le=5,
        json_schema_extra=named(GRADE_LABELS, _ANY) | {"x-unit": ""},
    )
    return varying(
        field,
        rc={"help": _CONCRETE},
        masonry={"help": _MASONRY},
        timber={"help": _TIMBER},
        steel={"help": _STEEL},
    )
