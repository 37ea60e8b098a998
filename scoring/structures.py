"""Which methods and rules apply to which kind of structure."""

from typing import Literal

from scoring.survey import Structure

Method = Literal[
    "r_index",
    "p25",
    "detailed",
    "aftershock",
    "concrete_cracks",
    "fracture_cracks",
    "widespread_damage",
]

STRUCTURES: dict[Method, tuple[Structure, ...]] = {
    # The three papers cover reinforced concrete only.
    "r_index": ("rc",),
    "p25": ("rc",),
    "detailed": ("rc",),
    "aftershock": ("rc",),
    "concrete_cracks": ("rc",),
    # Ours: a crack in steel is a fracture, however fine.
    "fracture_cracks": ("steel",),
    # Ours: where there is no R, the share of damaged columns and walls stands in for it.
    "widespread_damage": ("masonry", "steel", "timber", "other"),
}


def applies(method: Method, structure: Structure) -> bool:
    return structure in STRUCTURES[method]
