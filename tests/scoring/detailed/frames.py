"""One column whose values are worked by hand in test_capacity, and surveys made of it."""

from scoring import assess, parse_survey

REINFORCEMENT = {
    "clear_height_mm": 3000,
    "concrete_mpa": 25,
    "axial_load_kn": 400,
    "cover_mm": 40,
    "bar_diameter_mm": 20,
    "bars_along_x": 2,
    "bars_along_y": 2,
    "bar_yield_mpa": 400,
    "tie_diameter_mm": 10,
    "tie_spacing_mm": 200,
    "tie_legs_x": 2,
    "tie_legs_y": 2,
    "tie_yield_mpa": 300,
    "hook_deg": 135,
}


def plain_column(**changes):
    return {"kind": "column", "damage": "0", "size_x_mm": 400, "size_y_mm": 400, **changes}


def column(**changes):
    """A change goes to the reinforcement if it is one of its fields, and else to the member."""
    bars = {name: changes.pop(name, value) for name, value in REINFORCEMENT.items()}
    return plain_column(reinforcement=bars, **changes)


def wall(**changes):
    sizes = {"size_x_mm": 2000, "size_y_mm": 200}
    return {"kind": "wall", "direction": "x", "damage": "0", **sizes, **changes}


def storey(level, *members, **changes):
    return {"level": level, "height_m": 3.5, "weight_kn": 3000, "members": [*members], **changes}


def frame(*storeys, **changes):
    return {
        "storey_count": sum(each["level"] > 0 for each in storeys),
        "site": {"sds_g": 0.8, "sd1_g": 0.6},
        "storeys": [*storeys],
        **changes,
    }


def scored(*storeys, **changes):
    return assess(parse_survey(frame(*storeys, **changes)))


def lacking(result, code):
    (entry,) = [each for each in result["missing"] if each["code"] == code]
    return entry["fields"]
