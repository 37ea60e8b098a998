"""Repeat the study of Maeda and Kang (2009), section 4, and draw R_dyn against η as their Fig. 12.

Three ductilities, six periods and four damage classes, on both built-in waves and on any records
that are named.
"""

import argparse
import json
from collections.abc import Sequence
from itertools import product
from pathlib import Path
from statistics import median
from typing import NamedTuple

from matplotlib.figure import Figure

import response_sim
from response_sim import Oscillator, Record, RecordError
from scoring.reduction import reduction_factor
from scoring.survey import DamageClass, FailureMode

PERIODS_S = (0.1, 0.2, 0.3, 0.4, 0.5, 0.6)
YIELD_COEFFICIENT = 0.3
CLASSES: tuple[DamageClass, ...] = ("I", "II", "III", "IV")
# The paper calls μu = 2 brittle and the other two ductile, which picks the column of its Table 2.
MODES: dict[int, FailureMode] = {2: "shear", 3: "flexure", 5: "flexure"}
MARKERS = "os^Dv<>P"


class Point(NamedTuple):
    record: str
    ultimate_ductility: int
    period_s: float
    damage: DamageClass
    eta: float
    r_dyn: float


def eta(ductility: int, damage: DamageClass) -> float:
    return reduction_factor("jbdpa_2001", "column", MODES[ductility], damage)


def study(records: dict[str, Record]) -> list[Point]:
    points = []
    for name, ductility, period_s, damage in product(records, MODES, PERIODS_S, CLASSES):
        oscillator = Oscillator(period_s, YIELD_COEFFICIENT, ductility)
        damaged_to = oscillator.class_ends[damage]
        r_dyn = response_sim.capacity(records[name], oscillator, damaged_to=damaged_to).r_dyn
        points.append(Point(name, ductility, period_s, damage, eta(ductility, damage), r_dyn))
    return points


def draw(points: Sequence[Point], path: Path) -> None:
    figure = Figure(figsize=(10, 4.2), layout="constrained")
    panels = figure.subplots(1, len(MODES), sharey=True)
    names = list(dict.fromkeys(point.record for point in points))
    for panel, ductility in zip(panels, MODES, strict=True):
        for number, name in enumerate(names):
            shown = [p for p in points if (p.record, p.ultimate_ductility) == (name, ductility)]
            shift = 0.6 * ((number + 0.5) / len(names) - 0.5)
            places = [CLASSES.index(point.damage) + shift for point in shown]
            marker = MARKERS[number % len(MARKERS)]
            panel.plot(places, [p.r_dyn for p in shown], marker, mfc="none", ms=5, label=name)
        panel.plot([eta(ductility, damage) for damage in CLASSES], "k.-", label="η (Table 2)")
        panel.set_xticks(range(len(CLASSES)), CLASSES)
        kind = "brittle" if MODES[ductility] == "shear" else "ductile"
        panel.set(title=f"$\\mu_u$ = {ductility} ({kind})", xlabel="Damage class")
        panel.grid(axis="y", alpha=0.3)
    panels[0].set_ylabel("$R_{dyn}$ and η")
    handles, labels = panels[0].get_legend_handles_labels()
    figure.legend(handles, labels, loc="outside lower center", ncols=3, frameon=False)
    figure.savefig(path, dpi=110, metadata={"Software": None} if path.suffix == ".png" else None)


def summary(points: Sequence[Point]) -> dict[str, dict[str, float]]:
    classes = {}
    for damage in CLASSES:
        values = [point.r_dyn for point in points if point.damage == damage]
        classes[str(damage)] = {
            "lowest": min(values),
            "median": median(values),
            "highest": max(values),
            "under_eta": sum(p.r_dyn < p.eta for p in points if p.damage == damage),
            "cases": len(values),
        }
    return classes


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("records", nargs="*", type=Path, help="accelerograms to add")
    parser.add_argument("--figure", type=Path, default=Path("maeda-study.png"))
    parser.add_argument("--json", action="store_true", help="print JSON, with every point")
    arguments = parser.parse_args()
    records = {name: response_sim.builtin_record(name) for name in response_sim.BUILTIN_RECORDS}
    try:
        records |= {path.name: response_sim.read_record(path) for path in arguments.records}
        points = study(records)
        draw(points, arguments.figure)
    except (RecordError, OSError) as error:
        parser.error(str(error))
    if arguments.json:
        print(json.dumps({"classes": summary(points), "points": [p._asdict() for p in points]}))
        return
    for damage, row in summary(points).items():
        print(
            f"Class {damage:<4}R_dyn {row['lowest']:.2f} to {row['highest']:.2f}, "
            f"median {row['median']:.2f}; under η in {row['under_eta']} of {row['cases']}"
        )
    print(f"Figure: {arguments.figure}")


if __name__ == "__main__":
    main()
