"""Time `quaketag scenario` from end to end, on invented campaigns in scratch databases.

Where benchmarks/scenario.py times the analysis alone, this includes reading every inspection and
its result, storing the ranking, and printing it. Half the surveys have member data. No two
buildings have the same height, and so the same period.
"""

import argparse
import json
import os
import subprocess
import sys
import tempfile
import time
from pathlib import Path
from random import Random
from typing import Any
from uuid import uuid4

import django

MANAGE = str(Path(__file__).parents[1] / "manage.py")
BATCH_SIZE = 2_000
KINDS_OF_SURVEY = 1_000


def fill(count: int) -> None:
    """Rows are written directly, and results are shared between like surveys, to be quick."""
    from django.contrib.auth.models import User
    from django.db import transaction
    from django.utils import timezone

    import scoring
    from inspections.bulk import update_rows
    from inspections.demo import layout, surveys
    from inspections.management.database import prepare_database
    from inspections.models.buildings import Building
    from inspections.models.inspections import Inspection
    from inspections.models.results import Result
    from inspections.services.campaigns import create_campaign

    prepare_database()
    campaign, user, random = create_campaign(slug="city"), User.objects.create_user("a"), Random(1)
    lots, kinds = layout.lots(random), []
    for number in range(KINDS_OF_SURVEY):
        lot, severity = random.choice(lots), random.uniform(0, 0.8)
        survey = (
            surveys.member_survey(random, lot, severity, detailed=False)
            if number % 2
            else surveys.rapid_survey(random, lot, severity)
        )
        kinds.append((survey, scoring.assess(scoring.parse_survey(survey))))
    for start in range(0, count, BATCH_SIZE):
        chosen = random.choices(kinds, k=min(BATCH_SIZE, count - start))
        with transaction.atomic():
            buildings = Building.objects.bulk_create(
                Building(campaign=campaign, tag=result["tag"] or "") for _, result in chosen
            )
            inspections = Inspection.objects.bulk_create(
                Inspection(
                    campaign=campaign,
                    uuid=uuid4(),
                    building=building,
                    inspector=user,
                    inspected_at=timezone.now(),
                    document={"survey": survey | {"height_m": random.uniform(5, 45)}},
                )
                for building, (survey, _) in zip(buildings, chosen, strict=True)
            )
            results = Result.objects.bulk_create(
                Result(inspection=inspection, policy=campaign.policy, data=result)
                for inspection, (_, result) in zip(inspections, chosen, strict=True)
            )
            for building, stored in zip(buildings, results, strict=True):
                building.governing_result = stored
            update_rows(buildings, ["governing_result"])


def measure(count: int) -> dict[str, Any]:
    with tempfile.TemporaryDirectory() as folder:
        environment = os.environ | {"QUAKETAG_DATA_DIR": folder}
        for name in ("DATABASE_URL", "REDIS_URL"):
            environment.pop(name, None)
        filling = [sys.executable, __file__, "--fill", str(count)]
        subprocess.run(filling, env=environment, check=True)
        output = Path(folder) / "ranking.json"
        command = [MANAGE, "scenario", "wave_s", "--pga-g", "0.3", "--campaign", "city", "--json"]
        started = time.perf_counter()
        with output.open("w") as file:
            process = subprocess.Popen([sys.executable, *command], env=environment, stdout=file)
            usage = os.wait4(process.pid, 0)[2]
        seconds = time.perf_counter() - started
        return {
            "buildings": count,
            "ranked": json.loads(output.read_text())["counts"]["ranked"],
            "seconds": round(seconds, 1),
            "cpu_seconds": round(usage.ru_utime + usage.ru_stime, 1),
            "peak_memory_mb": usage.ru_maxrss // (2**20 if sys.platform == "darwin" else 2**10),
        }


def main() -> None:
    parser = argparse.ArgumentParser(description="Time a scenario from end to end.")
    parser.add_argument("sizes", type=int, nargs="*", default=[10_000, 100_000])
    parser.add_argument("--json", action="store_true")
    parser.add_argument("--fill", type=int, help=argparse.SUPPRESS)
    options = parser.parse_args()
    if options.fill:
        os.environ.setdefault("DJANGO_SETTINGS_MODULE", "config.settings")
        django.setup()
        fill(options.fill)
        return
    runs = [measure(count) for count in options.sizes]
    lines = (", ".join(f"{name}: {value}" for name, value in run.items()) for run in runs)
    print(json.dumps({"runs": runs}) if options.json else "\n".join(lines))


if __name__ == "__main__":
    main()
