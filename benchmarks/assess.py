"""Time the scoring of an invented survey of 40 member rows with P25, beside a JSON round trip."""

import json
import time
import timeit
from collections.abc import Callable
from typing import Any

from scoring import assess, parse_survey, sensitivity
from scoring.p25.tables import IRREGULARITY_FACTORS
from scoring.survey.hazards import REQUIRED_HAZARDS

CALLS, REPEATS = 50, 20


def member(row: int) -> dict[str, Any]:
    kind = ("column", "column", "column", "wall", "infill")[row % 5]
    entry = {"kind": kind, "count": 1 + row % 4, "damage": ("0", "I", "II")[row % 3]}
    if kind == "column":
        mode = ("flexure", "shear")[row % 2]
        return entry | {"failure_mode": mode, "size_x_mm": 400, "size_y_mm": 500}
    along, across = ("y", "x") if row % 2 else ("x", "y")
    return entry | {"direction": along, f"size_{along}_mm": 3000, f"size_{across}_mm": 200}


SURVEY = {
    "storey_count": 4,
    "height_m": 12,
    "plan_x_m": 24,
    "plan_y_m": 14,
    "access": "full",
    "hazards": dict.fromkeys(REQUIRED_HAZARDS, "none"),
    "storeys": [
        {"level": level, "height_m": 3, "members": [member(row) for row in range(20)]}
        for level in (1, 2)
    ],
    "p25": {
        **dict.fromkeys([*IRREGULARITY_FACTORS, "short_columns", "pounding"], "none"),
        "mezzanine_share": 0,
        "concrete_mpa": 16,
        "beam_width_mm": 250,
        "beam_depth_mm": 500,
        "tie_spacing_mm": 200,
        "soil": "Z3",
        "foundation": "strip",
        "foundation_depth_m": 2,
        "overhang": {"facades": 2, "perimeter_beams": True},
        "liquefaction": "none",
        "groundwater_depth_m": 8,
        "ground_acceleration_g": 0.4,
        "importance": 1,
        "live_load_share": 0.3,
        "topography": "flat",
    },
}


def best_ms(calls: dict[str, Callable[[], object]]) -> dict[str, float]:
    """The calls take turns, so that a busy spell slows them all alike."""
    timers = {name: timeit.Timer(call, timer=time.process_time) for name, call in calls.items()}
    rounds_s = [{name: t.timeit(CALLS) for name, t in timers.items()} for _ in range(REPEATS)]
    return {name: 1000 * min(each[name] for each in rounds_s) / CALLS for name in calls}


def main() -> None:
    survey = parse_survey(SURVEY)
    result = assess(survey)
    assert result["r_index"] and result["p25"] and result["seismic_index"]
    calls: dict[str, Callable[[], object]] = {
        "JSON round trip": lambda: json.loads(json.dumps(SURVEY)),
        "parse_survey": lambda: parse_survey(SURVEY),
        "assess": lambda: assess(survey),
        "sensitivity": lambda: sensitivity(survey),
    }
    times_ms = best_ms(calls)
    for name, time_ms in times_ms.items():
        print(f"{name:16} {time_ms:6.2f} ms {time_ms / times_ms['JSON round trip']:6.1f} x")
    print(f"Sensitivity costs {times_ms['sensitivity'] / times_ms['assess']:.2f} times the tag.")
    print(f"The result is {result['tag']}, and {len(json.dumps(result)) / 1000:.0f} kB of JSON.")


if __name__ == "__main__":
    main()
