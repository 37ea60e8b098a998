"""Rank an invented city against `wave_s`, and compare a sample with the single-building check.

Period, strength, ductility and damage all vary continuously, which is the hardest case.
The shaking comes from a ShakeMap grid: the one named, else Loma Prieta's where
QUAKETAG_REFERENCE_DATA is set. Without one, each site's shaking is invented too. With the
reference data, the 2023 Türkiye survey is also run against the real Kahramanmaraş aftershock.
"""

import argparse
import json
import os
import time
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

import response_sim
from response_sim import Oscillator, Record
from response_sim.shakemap import ShakeMap, read_shakemap
from scoring import assess, parse_survey
from scoring.aftershock import building_oscillator

Values = NDArray[np.float64]
SAMPLE = 1_000


def invent_city(count: int, random: np.random.Generator) -> list[list[float]]:
    heights_m = np.clip(random.lognormal(np.log(13), 0.55, count), 3, 90)
    ductilities = random.uniform(2, 6, count)
    columns = (
        np.maximum(0.1, 0.02 * heights_m),
        random.uniform(0.08, 0.6, count),
        ductilities,
        ductilities * random.uniform(0, 1, count),
    )
    buildings: list[list[float]] = np.column_stack(columns).tolist()
    return buildings


def site_scales(
    record: Record, grid: ShakeMap | None, count: int, random: np.random.Generator
) -> Values:
    if grid is None:
        return response_sim.matching_scale(record, psa03_g=random.uniform(0.05, 1.5, count))
    west, south, east, north = grid.bounds
    places = random.uniform(south, north, count), random.uniform(west, east, count)
    psa03_g, pga_g = grid.psa03_g(*places), grid.pga_g(*places)
    return response_sim.matching_scale(record, psa03_g=psa03_g, pga_g=pga_g)


def measure(record: Record, grid: ShakeMap | None, count: int) -> dict[str, float]:
    random = np.random.default_rng(count)
    buildings = invent_city(count, random)

    start_s, start_cpu_s = time.perf_counter(), time.process_time()
    scales = site_scales(record, grid, count, random)
    # Through JSON, as they would go to and from a worker.
    chunks = json.loads(json.dumps(response_sim.plan_chunks(buildings)))
    results = [json.loads(json.dumps(response_sim.run_chunk(record, chunk))) for chunk in chunks]
    margins = np.array(response_sim.combine_chunks(results, count), np.float64)
    with np.errstate(divide="ignore", invalid="ignore"):
        ranking = np.argsort(margins / scales)
    seconds, cpu_seconds = time.perf_counter() - start_s, time.process_time() - start_cpu_s

    # A site's scale divides both margins alike, so it drops out of their ratio.
    sample = random.choice(ranking, min(SAMPLE, count), replace=False)
    return {
        "buildings": count,
        "seconds": seconds,
        "cpu_seconds": cpu_seconds,
        "chunks": len(chunks),
        "analyses": sum(result["analyses"] for result in results),
        **agreement(record, [buildings[index] for index in sample], margins[sample]),
    }


def agreement(record: Record, buildings: list[list[float]], margins: Values) -> dict[str, float]:
    exact = np.array([single_margin(record, building) for building in buildings])
    with np.errstate(divide="ignore", invalid="ignore"):
        errors = np.where(margins == exact, 0, margins / exact - 1)
    return {
        "share_within_5_percent": float(np.mean(np.abs(errors) <= 0.05)),
        "share_within_1_percent": float(np.mean(np.abs(errors) <= 0.01)),
        "largest_overestimate": float(errors.max()),
    }


def measure_turkiye(reference: Path) -> dict[str, float]:
    """Every building gets one station's record, as recorded: a trial, and not a hindcast."""
    record = response_sim.read_record(reference / "data/motions/afad-4406-aftershock-e.asc")
    lines = (reference / "data/buildings/turkiye-2023-inspections.jsonl").read_bytes().splitlines()
    start_s = time.perf_counter()
    surveys = [parse_survey(json.loads(line)["inspection"]["survey"]) for line in lines]
    found = [building_oscillator(survey, assess(survey)) for survey in surveys]
    buildings = [list(building.city_building) for building in found if building]
    margins = np.array(response_sim.city_margins(record, buildings), np.float64)
    figures = {
        "surveys": len(surveys),
        "ranked": len(buildings),
        "margins_under_1": int((margins < 1).sum()),
        "seconds": time.perf_counter() - start_s,
        **agreement(record, buildings, margins),
    }
    return {f"turkiye_{name}": value for name, value in figures.items()}


def single_margin(record: Record, building: list[float]) -> float:
    return response_sim.capacity(record, Oscillator(*building[:3]), damaged_to=building[3]).margin


def main() -> None:
    reference = os.environ.get("QUAKETAG_REFERENCE_DATA")
    loma_prieta = Path(reference, "data/motions/lomaprieta-grid.xml") if reference else None
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--buildings", type=int, default=100_000)
    parser.add_argument("--grid", type=Path, default=loma_prieta, help="a ShakeMap grid.xml")
    parser.add_argument("--record", type=Path, help="an accelerogram in place of wave_s")
    parser.add_argument("--json", action="store_true", help="print JSON")
    arguments = parser.parse_args()
    if arguments.buildings < 10:
        parser.error("--buildings must be at least 10")
    try:
        grid = read_shakemap(arguments.grid) if arguments.grid else None
        path = arguments.record
        record = response_sim.read_record(path) if path else response_sim.builtin_record("wave_s")
        single_margin(record, [0.3, 0.3, 3, 2])  # so that loading the kernel is not timed
    except (response_sim.RecordError, OSError) as error:
        parser.error(str(error))

    tenth = measure(record, grid, arguments.buildings // 10)
    figures = measure(record, grid, arguments.buildings)
    figures["seconds_for_a_tenth"] = tenth["seconds"]
    figures["times_the_time_of_a_tenth"] = figures["seconds"] / tenth["seconds"]
    figures["times_the_cpu_of_a_tenth"] = figures["cpu_seconds"] / tenth["cpu_seconds"]
    if reference:
        figures |= measure_turkiye(Path(reference))
    if arguments.json:
        print(json.dumps(figures))
        return
    for name, value in figures.items():
        print(f"{name.replace('_', ' '):<32}{value:>12,.6g}")


if __name__ == "__main__":
    main()
