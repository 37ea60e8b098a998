"""Time the detailed evaluation: a four-storey frame, a plain survey and the largest allowed."""

import argparse
import json
import time
from typing import Any

from scoring import STANDARD_POLICY, Survey, assess, parse_survey
from scoring.detailed.capacity import capacity
from scoring.detailed.evaluation import evaluate
from scoring.survey.limits import MAX_MEMBER_ROWS, MAX_MEMBER_ROWS_PER_STOREY, MAX_STOREY_COUNT

Json = dict[str, Any]


def column(count: int, damage: str, depth_mm: float, **reinforcement: float) -> Json:
    return {
        "kind": "column",
        "count": count,
        "damage": damage,
        "size_x_mm": depth_mm,
        "size_y_mm": 450,
        "reinforcement": {
            "clear_height_mm": 2900,
            "concrete_mpa": 18,
            "axial_load_kn": 500,
            "cover_mm": 40,
            "bar_diameter_mm": 22,
            "bars_along_x": 3,
            "bars_along_y": 4,
            "bar_yield_mpa": 280,
            "tie_diameter_mm": 10,
            "tie_spacing_mm": 250,
            "tie_legs_x": 2,
            "tie_legs_y": 2,
            "tie_yield_mpa": 280,
            **reinforcement,
        },
    }


def building(storeys: list[list[Json]]) -> Survey:
    return parse_survey(
        {
            "storey_count": len(storeys),
            "plan_x_m": 32,
            "plan_y_m": 9,
            "site": {"sds_g": 0.7, "sd1_g": 0.5},
            "storeys": [
                {"level": level, "height_m": 3.5, "members": members}
                for level, members in enumerate(storeys, start=1)
            ],
        }
    )


def school() -> Survey:
    """An invented school: four storeys of 27 columns, end walls along y, and damage low down."""
    storeys = []
    for level, classes in enumerate([("II", "III", "IV"), ("I", "II", "II"), "000", "000"]):
        load_kn = 130 * (4 - level)
        wall = {"kind": "wall", "direction": "y", "count": 2, "size_x_mm": 150, "size_y_mm": 4500}
        storeys.append(
            [
                column(9, classes[0], 350, axial_load_kn=load_kn, tie_spacing_mm=100),
                column(12, classes[1], 400, axial_load_kn=load_kn, clear_height_mm=2200),
                column(6, classes[2], 400, axial_load_kn=load_kn, clear_height_mm=1800),
                wall | {"damage": classes[0]},
            ]
        )
    return building(storeys)


def plain() -> Survey:
    """Forty rows with sizes but no reinforcement: Is is scored, and the pushover is not."""
    return building([[column(3, "II", 400) | {"reinforcement": None}] * 10] * 4)


def largest(storeys: int, bars: int) -> Survey:
    """Every row that a survey may hold, each with a section of its own."""
    rows = MAX_MEMBER_ROWS // storeys
    fine = {"bar_diameter_mm": 3 if bars > 10 else 22, "bars_along_x": bars, "bars_along_y": bars}
    return building(
        [
            [column(1, "II", 400 + (level * rows + row) / 50, **fine) for row in range(rows)]
            for level in range(storeys)
        ]
    )


def best_ms(survey: Survey, runs: int, *, whole: bool) -> float:
    """The least processor time of some runs, each with no section remembered."""
    times_s = []
    for _ in range(runs):
        capacity.cache_clear()
        start_s = time.process_time()
        assess(survey) if whole else evaluate(survey, 80, STANDARD_POLICY)
        times_s.append(time.process_time() - start_s)
    return round(1000 * min(times_s), 3)


def main() -> None:
    argparse.ArgumentParser(description=__doc__).parse_args()
    few = MAX_MEMBER_ROWS // MAX_MEMBER_ROWS_PER_STOREY
    cases = {
        "plain_40_rows": (plain(), 300),
        "four_storey_frame": (school(), 30),
        "largest_wide": (largest(few, 4), 1),
        "largest_tall": (largest(MAX_STOREY_COUNT, 4), 1),
        "largest_with_50_bars_a_face": (largest(few, 50), 1),
    }
    times = {
        name: {
            "detailed_ms": best_ms(survey, runs, whole=False),
            "whole_assessment_ms": best_ms(survey, runs, whole=True),
        }
        for name, (survey, runs) in cases.items()
    }
    print(json.dumps(times, indent=2))


if __name__ == "__main__":
    main()
