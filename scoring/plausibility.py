"""Warnings of answers that are possible but unusual, and so are often slips."""

from collections.abc import Iterator

from scoring.findings import Finding, finding, register
from scoring.rounding import over, shown, under
from scoring.survey import P25, Survey
from scoring.survey.fields import title_of
from scoring.text import N_

USUAL_STOREY_HEIGHT_M = (2.0, 8.0)
USUAL_P25_VALUES = {
    "concrete_mpa": (5, 60),
    "beam_width_mm": (100, 1_500),
    "beam_depth_mm": (150, 2_000),
    "tie_spacing_mm": (40, 600),
    "ground_acceleration_g": (0.1, 0.4),
    "importance": (1, 1.5),
}
MIN_USUAL_SIDE_MM = {"column": 80, "wall": 80, "infill": 50}

register(
    {
        "storey_above_roof": N_("Storey {storey} is listed, but the number of storeys is {count}."),
        "unusual_height": N_(
            "The height and the number of storeys give {height_m} m a storey. Check both."
        ),
        "unusual_p25_value": N_(
            "“{item}” is {value}, outside the usual {low} to {high}. Check it."
        ),
        "irregularity_over_one": N_(
            "The irregularity index SD is {value}. Over 1, it raises Is: check it."
        ),
        "unusual_size": N_(
            "Storey {storey}, row {row}: a side of {size_mm} mm is unusually small. Sizes are in "
            "millimetres."
        ),
        "wall_across_direction": N_(
            "Storey {storey}, row {row}: it is said to act along {direction}, but that is its "
            "shorter side. Check its sizes."
        ),
    }
)


def unusual_answers(survey: Survey) -> Iterator[Finding]:
    if survey.storey_count and survey.height_m:
        height_m = survey.height_m / survey.storey_count
        if _outside(height_m, USUAL_STOREY_HEIGHT_M):
            yield finding("unusual_height", height_m=shown(height_m, 2))
    for storey in survey.storeys:
        level = storey.level
        if survey.storey_count and level > survey.storey_count:
            yield finding("storey_above_roof", storey=level, count=survey.storey_count)
        for row, member in enumerate(storey.members, start=1):
            x_mm, y_mm, kind = member.size_x_mm, member.size_y_mm, member.kind
            if not (x_mm and y_mm) or kind == "beam":
                continue
            if min(x_mm, y_mm) < MIN_USUAL_SIDE_MM[kind]:
                yield finding("unusual_size", storey=level, row=row, size_mm=min(x_mm, y_mm))
            if kind != "column" and (x_mm < y_mm if member.direction == "x" else y_mm < x_mm):
                direction = member.direction
                yield finding("wall_across_direction", storey=level, row=row, direction=direction)
    for name, (low, high) in USUAL_P25_VALUES.items() if survey.p25 else ():
        value = getattr(survey.p25, name)
        if value is not None and _outside(value, (low, high)):
            item = title_of(P25, name)
            yield finding("unusual_p25_value", item=item, value=value, low=low, high=high)
    if over(survey.seismic_index.irregularity, 1):
        yield finding("irregularity_over_one", value=survey.seismic_index.irregularity)


def _outside(value: float, usual: tuple[float, float]) -> bool:
    return under(value, usual[0]) or over(value, usual[1])
