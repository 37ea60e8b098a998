"""Warnings for a building or a column that lies outside what the method was made for."""

from collections.abc import Callable, Sequence
from typing import NamedTuple

from scoring.detailed.flexure import steel_area_mm2
from scoring.detailed.results import ColumnResult
from scoring.findings import Finding, finding, register
from scoring.rounding import over, shown, shown_down, shown_up, under
from scoring.survey import Survey
from scoring.text import N_

LOW_RISE_UNDER_M = 15

register(
    {
        "outside_low_rise_scope": N_(
            "The detailed evaluation is meant for low-rise buildings, under {limit} m. "
            "This one is {height} m high: take its results as a guide only."
        ),
        "unusual_column": N_(
            "Check row {row} of storey {storey}: {quantity} is {value}, outside the usual "
            "{low} to {high}. Rows outside this range: {count}."
        ),
        "column_taller_than_storey": N_(
            "Check row {row} of storey {storey}: its clear height is more than the storey's "
            "height. Rows like it: {count}."
        ),
    }
)


class _Usual(NamedTuple):
    quantity: str
    low: float
    high: float
    of: Callable[[ColumnResult], float]


def _given(name: str) -> Callable[[ColumnResult], float]:
    return lambda column: column["reinforcement"][name]


def _area_mm2(column: ColumnResult) -> float:
    return column["size_x_mm"] * column["size_y_mm"]


def _axial_load_ratio(column: ColumnResult) -> float:
    given = column["reinforcement"]
    return 1000 * given["axial_load_kn"] / (_area_mm2(column) * given["concrete_mpa"])


def _steel_percent(column: ColumnResult) -> float:
    given = column["reinforcement"]
    steel = steel_area_mm2(given["bars_along_x"], given["bars_along_y"], given["bar_diameter_mm"])
    return 100 * steel / _area_mm2(column)


# These ranges are ours: wide enough for old buildings, narrow enough to catch a wrong unit.
_USUAL = (
    _Usual(N_("the size along x in mm"), 150, 2000, lambda column: column["size_x_mm"]),
    _Usual(N_("the size along y in mm"), 150, 2000, lambda column: column["size_y_mm"]),
    _Usual(N_("the clear height in mm"), 400, 8000, _given("clear_height_mm")),
    _Usual(N_("the concrete's strength in MPa"), 8, 60, _given("concrete_mpa")),
    _Usual(N_("the bars' yield strength in MPa"), 200, 700, _given("bar_yield_mpa")),
    _Usual(N_("the ties' yield strength in MPa"), 200, 700, _given("tie_yield_mpa")),
    _Usual(N_("the tie spacing in mm"), 40, 600, _given("tie_spacing_mm")),
    _Usual(N_("the cover in mm"), 10, 100, _given("cover_mm")),
    _Usual(N_("the bars' share of the section in per cent"), 0.3, 8, _steel_percent),
    _Usual(N_("the axial load ratio P/(Ag·fc)"), 0, 0.6, _axial_load_ratio),
)


def height_warnings(survey: Survey) -> list[Finding]:
    """Chiu et al. (2019) call a building low-rise when it is under 15 m."""
    by_storeys_m = sum(storey.height_m or 0 for storey in survey.storeys if storey.level > 0)
    height_m = max(survey.height_m or 0, by_storeys_m)
    if under(height_m, LOW_RISE_UNDER_M):
        return []
    return [finding("outside_low_rise_scope", limit=LOW_RISE_UNDER_M, height=shown(height_m, 1))]


def column_warnings(survey: Survey, columns: Sequence[ColumnResult]) -> list[Finding]:
    """One warning for each kind of oddity, which names the first row that has it."""
    warnings = []
    for quantity, low, high, of in _USUAL:
        if odd := [
            column for column in columns if under(of(column), low) or over(of(column), high)
        ]:
            value = of(odd[0])
            value = shown_down(value, 2) if value < low else shown_up(value, 2)
            facts = {"value": value, "low": low, "high": high, **_where(odd)}
            warnings.append(finding("unusual_column", quantity=quantity, **facts))
    heights_mm = {s.level: 1000 * s.height_m for s in survey.storeys if s.height_m}
    too_tall = [
        column
        for column in columns
        if column["storey"] in heights_mm
        and over(column["reinforcement"]["clear_height_mm"], heights_mm[column["storey"]])
    ]
    if too_tall:
        warnings.append(finding("column_taller_than_storey", **_where(too_tall)))
    return warnings


def _where(columns: Sequence[ColumnResult]) -> dict[str, float]:
    return {"storey": columns[0]["storey"], "row": columns[0]["member"] + 1, "count": len(columns)}
