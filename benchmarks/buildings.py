"""Measure how well P25, Is and the scenario margin pick out severely damaged real buildings.

The data are ACI Committee 133's survey after the February 2023 earthquakes in Türkiye. It gives
each building's total section areas and no members, so `survey_of` assumes some.
"""

import argparse
import csv
import json
import math
import os
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray

from response_sim import builtin_record, city_margins, matching_scale
from scoring import assess, parse_survey
from scoring.aftershock import building_oscillator

Row = dict[str, str]
Values = NDArray[np.float64]
Flags = NDArray[np.bool_]

COLUMN_SIDE_M = 0.5
# Of each kind of wall: the file's name for it, its thickness and its usual length.
WALLS_M = {"wall": ("concrete", 0.25, 2.5), "infill": ("masonry", 0.2, 3.0)}
# P25's reference strength, and the design acceleration of Türkiye's strongest zone.
ASSUMED_P25 = {"concrete_mpa": 20, "ground_acceleration_g": 0.4}
MILDEST_SHORT_COLUMNS = {"share": 0.1, "height_ratio": 0.7}
FLAT_STRENGTH = {"scale": 1, "yield_coefficient": 0.3}
SEVERE, COLLAPSE = "S", "C"
RESAMPLES = 10_000


def members_of(row: Row) -> list[dict[str, Any]]:
    """Like members, near the assumed sizes, that add up to each of the file's areas."""
    members = []
    if area_m2 := float(row["c_f_column_area"]):
        count = max(1, round(area_m2 / COLUMN_SIDE_M**2))
        side_mm = 1000 * math.sqrt(area_m2 / count)
        members.append(
            {"kind": "column", "count": count, "size_x_mm": side_mm, "size_y_mm": side_mm}
        )
    for kind, (material, thickness_m, length_m) in WALLS_M.items():
        for along, across, compass in (("x", "y", "ew"), ("y", "x", "ns")):
            if area_m2 := float(row[f"c_f_{material}_wall_area_{compass}"]):
                count = max(1, round(area_m2 / thickness_m / length_m))
                sizes = {
                    f"size_{along}_mm": 1000 * area_m2 / thickness_m / count,
                    f"size_{across}_mm": 1000 * thickness_m,
                }
                members.append({"kind": kind, "direction": along, "count": count, **sizes})
    return members


def survey_of(row: Row) -> dict[str, Any]:
    """The building before the earthquake, from its critical floor up. Its damage is not read."""
    above = float(row["no_stories_above_critical_floor_cf"])
    storeys = math.ceil(above)
    side_m = math.sqrt(float(row["total_floor_area_above_c_f"]) / storeys)
    is_captive = row["captive_columns_presence"] == "Y"
    return {
        "storey_count": storeys,
        "height_m": float(row["total_height"]) * above / float(row["no_stories"]),
        "plan_x_m": side_m,
        "plan_y_m": side_m,
        "hazards": {"structural": "none"},
        "storeys": [{"level": 1, "members": members_of(row)}],
        "p25": {"short_columns": MILDEST_SHORT_COLUMNS if is_captive else "none"},
    }


def column(rows: list[Row], name: str) -> Values:
    return np.array([row[name] for row in rows], float)


def margins(surveys: list[dict[str, Any]], psa03_g: Values) -> Values:
    """As a scenario computes them: `wave_s`, matched to each site's spectral acceleration."""
    record, buildings = builtin_record("wave_s"), []
    for survey in map(parse_survey, surveys):
        building = building_oscillator(survey, assess(survey))
        if building is None:
            raise ValueError("A building has no height, so it cannot be simulated.")
        buildings.append(building.city_building)
    capacities = np.array(city_margins(record, buildings), np.float64)
    return capacities / matching_scale(record, psa03_g=psa03_g)


def scores_of(rows: list[Row]) -> dict[str, Values]:
    """Each is such that a lower value should mean worse damage."""
    surveys = [survey_of(row) for row in rows]
    results = [assess(parse_survey(survey)) for survey in surveys]
    completed = [assess(parse_survey(s | {"p25": s["p25"] | ASSUMED_P25})) for s in surveys]
    rapid: list[dict[str, Any]] = [survey | {"storeys": []} for survey in surveys]
    flat = [survey | {"aftershock": FLAT_STRENGTH} for survey in rapid]
    psa03_g = column(rows, "m7_8_psa0_3")
    return {
        "p25_bound": _values(completed, "p25_bound", "value"),
        "p25_bound_without_concrete": _values(results, "p25_bound", "value"),
        "seismic_index": _values(results, "seismic_index", "before"),
        "margin_strength_from_sections": margins(surveys, psa03_g),
        "margin_strength_assumed": margins(rapid, psa03_g),
        "margin_strength_flat": margins(flat, psa03_g),
        "storey_count": -column(rows, "no_stories"),
        "priority_index": column(rows, "priority_index_percent"),
    }


def _values(results: list[Any], method: str, name: str) -> Values:
    return np.array([result[method][name] for result in results], float)


def area_under_roc(scores: Values, is_severe: Flags) -> float:
    """The chance that a severe building scores lower than another one. A tie counts half."""
    signs = np.sign(scores[~is_severe] - scores[is_severe, None])
    return float(signs.mean() + 1) / 2


def report(rows: list[Row]) -> dict[str, Any]:
    """Every score meets the same resamples, so that their differences have an interval too."""
    damage = np.array([row["structural_damage_5_class"] for row in rows])
    is_severe, scores = np.isin(damage, [SEVERE, COLLAPSE]), scores_of(rows)
    picks = np.random.default_rng(0).integers(len(rows), size=(RESAMPLES, len(rows)))
    resampled = {
        name: np.array([area_under_roc(values[pick], is_severe[pick]) for pick in picks])
        for name, values in scores.items()
    }
    found: dict[str, Any] = {"buildings": len(rows), "severe": int(is_severe.sum())}
    for name, values in scores.items():
        found[name] = {
            "auc": round(area_under_roc(values, is_severe), 2),
            "interval": _interval(resampled[name]),
        }
        for baseline in sorted({"storey_count", "priority_index"} - {name}):
            found[name][f"less_{baseline}"] = _interval(resampled[name] - resampled[baseline])
        if name.startswith("margin"):
            found[name]["under_1"] = {
                "buildings": int((values < 1).sum()),
                "severe": int(is_severe[values < 1].sum()),
                "collapsed": int((damage[values < 1] == COLLAPSE).sum()),
            }
    return found


def _interval(values: Values) -> list[float]:
    return [round(float(end), 2) for end in np.percentile(values, [2.5, 97.5])]


def main() -> None:
    folder = os.environ.get("QUAKETAG_REFERENCE_DATA")
    default = Path(folder, "data", "buildings", "turkiye-2023-aci133.csv") if folder else None
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("buildings", type=Path, nargs="?", default=default, help="the data file")
    path = parser.parse_args().buildings
    if path is None or not path.is_file():
        parser.error("name the data file, or set QUAKETAG_REFERENCE_DATA")
    with path.open(encoding="utf-8-sig", newline="") as file:
        print(json.dumps(report(list(csv.DictReader(file))), indent=2))


if __name__ == "__main__":
    main()
