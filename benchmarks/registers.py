"""Import and export must be linear in time and flat in memory.

    python benchmarks/registers.py [--rows 20000 200000] [--only 'import CSV' ...]

Each step runs in a fresh process, on an invented register, in a temporary SQLite database or in
the scratch database that DATABASE_URL names. It fails if a row of the larger register takes over
twice the processor time of one of the smaller, or if the peak memory is over 1.5 times as high.
"""

import argparse
import math
import os
import random
import resource
import sys
import tempfile
import time
from collections.abc import Callable
from concurrent.futures import ProcessPoolExecutor
from multiprocessing import get_context
from pathlib import Path
from typing import NamedTuple
from uuid import uuid4
from zipfile import ZIP_DEFLATED, ZipFile

import django

MAX_TIME_RATIO = 2.0
MAX_MEMORY_RATIO = 1.5
SPACING_DEG = 0.00025
SPACING_M = 25

Step = Callable[[str, Path], int]


class Measure(NamedTuple):
    rows: int
    seconds: float
    processor_s: float
    peak_mib: float


def write_register(path: Path, count: int, *, numbered: bool) -> None:
    chance, side = random.Random(count), math.isqrt(count)
    with path.open("w", encoding="utf-8") as file:
        file.write("id," * numbered + "address,latitude,longitude,storeys,use,roof,year\n")
        for number in range(count):
            north, east = (SPACING_DEG * place for place in divmod(number, side))
            file.write(
                f"{number},"
                * numbered
                + f"Işık {number // 50} Sokak {number % 50 + 1},{41 + north:.6f},{29 + east:.6f},"
                f"{chance.randint(1, 9)},konut,tile,{chance.randint(1950, 2025)}\n"
            )


def write_layer(path: Path, count: int) -> None:
    """The same register as footprints in UTM zone 35N, in a GeoPackage or a zipped Shapefile."""
    import numpy as np
    import shapely
    from pyogrio import raw

    numbers = np.arange(count)
    north, east = (SPACING_M * place for place in np.divmod(numbers, math.isqrt(count)))
    west, south = 668_000 + east, 4_540_000 + north
    chance = np.random.default_rng(count)
    columns = {
        "id": numbers,
        "address": np.array([f"Işık {n // 50} Sokak {n % 50 + 1}" for n in range(count)], object),
        "storeys": chance.integers(1, 10, count),
        "use": np.full(count, "konut", object),
        "roof": np.full(count, "tile", object),
        "year": chance.integers(1950, 2026, count),
    }
    outlines = shapely.to_wkb(shapely.box(west, south, west + 12, south + 15))
    with tempfile.TemporaryDirectory(dir=path.parent) as folder:
        layer = Path(folder, path.name.replace(".zip", ".shp"))
        cells = (list(columns.values()), list(columns))
        raw.write(layer, outlines, *cells, geometry_type="Polygon", crs="EPSG:32635")
        if path.suffix == ".gpkg":
            layer.replace(path)
            return
        with ZipFile(path, "w", ZIP_DEFLATED) as archive:
            for part in layer.parent.iterdir():
                archive.write(part, part.name)


def import_file(slug: str, path: Path) -> int:
    from inspections.imports.services.running import importing
    from inspections.models.campaigns import Campaign
    from inspections.models.imports import Import

    source = Import(campaign=Campaign.objects.get(slug=slug), kind=Import.Kind.BUILDINGS)
    with path.open("rb") as file, importing(source=source, file=file, progress=_ignore) as outcome:
        if source.campaign.buildings.count() != outcome.rows:
            raise RuntimeError(f"{path.name} did not give one building a row")
        return outcome.rows


def export_file(slug: str, path: Path) -> int:
    from inspections.exports.download import export_response
    from inspections.models.campaigns import Campaign

    campaign = Campaign.objects.get(slug=slug)
    with path.open("wb") as file:
        file.writelines(export_response(campaign, path.suffix[1:], {}))
    return campaign.buildings.count()


def undo_imports(slug: str, path: Path) -> int:
    from inspections.imports.services import undoing, uploads
    from inspections.models.campaigns import Campaign
    from inspections.people.services.members import create_user

    campaign = Campaign.objects.get(slug=slug)
    actor = create_user(username=slug, password=uuid4().hex)
    for source in campaign.imports.order_by("-pk"):
        uploads.abandon(source=source)
        undoing.undo_import(source=source, actor=actor, reason="Benchmark")
        undoing.carry_out(import_id=source.pk)
    if campaign.buildings.filter(retired_at=None).exists():
        raise RuntimeError("Undoing every import left buildings")
    return campaign.buildings.count()


STEPS: dict[str, tuple[Step, str]] = {
    "import CSV": (import_file, "register.csv"),
    "import it again": (import_file, "register.csv"),
    "again, with no id column": (import_file, "unnumbered.csv"),
    "export CSV": (export_file, "export.csv"),
    "export XLSX": (export_file, "export.xlsx"),
    "export GeoJSON": (export_file, "export.geojson"),
    "export GeoPackage": (export_file, "export.gpkg"),
    "export KML": (export_file, "export.kml"),
    "import that XLSX": (import_file, "export.xlsx"),
    "import that GeoJSON": (import_file, "export.geojson"),
    "undo all five imports": (undo_imports, ""),
    "import GeoPackage": (import_file, "layer.gpkg"),
    "import Shapefile": (import_file, "layer.zip"),
}


def _ignore(share: float) -> None:
    pass


def _measure(step: Step, slug: str, path: Path) -> Measure:
    django.setup()
    from inspections.campaigns.services.campaigns import create_campaign
    from inspections.models.campaigns import Campaign
    from inspections.operations.database import prepare_database

    prepare_database()
    if not Campaign.objects.filter(slug=slug).exists():
        create_campaign(slug=slug, name="Invented register")
    # Loading code is no part of the time a row takes.
    for module in ("inspections.imports.services.running", "inspections.exports"):
        __import__(module)
    started, worked = time.perf_counter(), time.process_time()
    rows = step(slug, path)
    seconds, processor_s = time.perf_counter() - started, time.process_time() - worked
    peak_mib = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1024
    return Measure(rows, seconds, processor_s, peak_mib)


def measure_all(folder: Path, count: int, names: list[str]) -> dict[str, Measure]:
    write_register(folder / "register.csv", count, numbered=True)
    write_register(folder / "unnumbered.csv", count, numbered=False)
    slug = f"register-{uuid4().hex[:8]}"
    with ProcessPoolExecutor(1, get_context("spawn"), max_tasks_per_child=1) as pool:
        measures = {}
        for name in names:
            step, file = STEPS[name]
            is_layer = file.startswith("layer")
            if is_layer:
                pool.submit(write_layer, folder / file, count).result()
            campaign = f"layer-{uuid4().hex[:8]}" if is_layer else slug
            measures[name] = pool.submit(_measure, step, campaign, folder / file).result()
        return measures


def main() -> int:
    parser = argparse.ArgumentParser(description="Time and memory of import and export.")
    parser.add_argument("--rows", type=int, nargs=2, default=[20_000, 200_000])
    parser.add_argument("--only", nargs="+", choices=STEPS, default=list(STEPS), metavar="STEP")
    arguments = parser.parse_args()
    sizes = arguments.rows
    os.environ.setdefault("DJANGO_SETTINGS_MODULE", "config.settings")
    with tempfile.TemporaryDirectory() as folder:
        os.environ["QUAKETAG_DATA_DIR"] = folder
        small, large = (measure_all(Path(folder), count, arguments.only) for count in sizes)
    print(f"| Step | Rows a second at {sizes[1]:,} | Processor seconds | ", end="")
    print(f"A row's, to that at {sizes[0]:,} | Peak MiB | Memory, likewise |")
    print("| --- " * 6 + "|")
    passed = True
    for name, big in large.items():
        slower = big.processor_s / big.rows / (small[name].processor_s / small[name].rows)
        bigger = big.peak_mib / small[name].peak_mib
        passed &= slower <= MAX_TIME_RATIO and bigger <= MAX_MEMORY_RATIO
        speed = f"{big.rows / big.seconds:,.0f} | {big.processor_s:.1f} | {slower:.2f}"
        print(f"| {name} | {speed} | {big.peak_mib:.0f} | {bigger:.2f} |")
    return 0 if passed else 1


if __name__ == "__main__":
    sys.exit(main())
