"""Inspections as a client would send them."""

from uuid import uuid4

SOUND = dict.fromkeys(
    ("collapse", "leaning", "structural", "falling", "ground", "neighbour"), "none"
)
HAZARDS = {
    "green": SOUND,
    "yellow": SOUND | {"falling": "moderate"},
    "red": SOUND | {"structural": "severe"},
    None: {},
}


def inspection(tag="green", *, building=None, survey=None, **fields):
    """A rapid assessment that earns `tag`. `building` is an id, or the building's details."""
    details = building if isinstance(building, dict) else {"id": str(building or uuid4())}
    return {
        "id": str(uuid4()),
        "building": {"id": str(uuid4()), **details},
        "inspected_at": "2026-03-01T09:00:00+03:00",
        "survey": {"hazards": dict(HAZARDS[tag]), **(survey or {})},
        **fields,
    }


def reinforced(rows, tag="green", **fields):
    """An inspection that is slow to score: each of its columns has a section of its own."""
    bars = {"clear_height_mm": 2900, "concrete_mpa": 18, "axial_load_kn": 500, "cover_mm": 40}
    bars |= {"bar_diameter_mm": 22, "bars_along_x": 3, "bars_along_y": 4, "bar_yield_mpa": 280}
    bars |= {"tie_diameter_mm": 10, "tie_spacing_mm": 250, "tie_yield_mpa": 280}
    bars |= {"tie_legs_x": 2, "tie_legs_y": 2}
    column = {"kind": "column", "damage": "0", "size_y_mm": 450, "reinforcement": bars}
    members = [column | {"size_x_mm": 400 + row / 50} for row in range(rows)]
    storeys = [
        {"level": 1 + start // 1000, "height_m": 3.5, "members": members[start : start + 1000]}
        for start in range(0, rows, 1000)
    ]
    return inspection(tag, survey={"storeys": storeys}, **fields)
