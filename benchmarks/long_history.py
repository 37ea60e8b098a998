"""What ten times the inspections of one building cost, as ratios of processor time.

    python benchmarks/long_history.py --inspections 30

Each inspection supersedes the one before and records a placard, as a tablet's do. It uses a
scratch SQLite database, takes about a minute, and exits with 1 if a ratio is over 15.
"""

import argparse
import os
import sys
import time
from collections.abc import Callable, Iterator
from datetime import UTC, datetime, timedelta
from tempfile import TemporaryDirectory
from uuid import uuid4

import django

MOST_RATIO = 15
START = datetime(2026, 3, 1, tzinfo=UTC)
HAZARDS = ("collapse", "leaning", "structural", "falling", "ground", "neighbour")


def documents(count: int) -> list[dict[str, object]]:
    building, ids = {"id": str(uuid4())}, [None, *(str(uuid4()) for _ in range(count))]
    return [
        {
            "id": ids[number + 1],
            "supersedes": ids[number],
            "building": building,
            "inspected_at": (START + timedelta(minutes=number)).isoformat(),
            "posted_tag": "yellow",
            "survey": {"hazards": dict.fromkeys(HAZARDS, "none") | {"falling": "moderate"}},
        }
        for number in range(count)
    ]


def seconds(work: Callable[[], object]) -> float:
    started_s = time.process_time()
    work()
    return time.process_time() - started_s


def measure(count: int) -> Iterator[tuple[str, float]]:
    from django.test import Client

    from config.celery import QUEUES
    from inspections.campaigns.services.campaigns import create_campaign
    from inspections.core.selectors.history import histories
    from inspections.core.services.intake import receive
    from inspections.core.standing import derive_standing
    from inspections.jobs import runner
    from inspections.people.services.members import create_user, set_membership
    from inspections.sync.selectors import field_buildings

    campaign = create_campaign(slug=f"town-{count}", name="Town")
    user = create_user(username=f"inspector-{count}", password=None)
    member = set_membership(campaign=campaign, user=user, role="inspector")
    client = Client(SERVER_NAME="localhost")
    client.force_login(user)

    def send(size: int) -> None:
        made = documents(count)
        for start in range(0, count, size):
            receive(campaign=campaign, inspector=user, documents=made[start : start + size])
            for queue in QUEUES:
                runner.drain(queue)

    def get(address: str) -> None:
        if (status := client.get(address).status_code) != 200:
            sys.exit(f"{address} answered {status}")

    yield "Send and score singly", seconds(lambda: send(1))
    yield "Send and score in batches of 10", seconds(lambda: send(10))
    building = campaign.buildings.latest("pk")
    readers: dict[str, Callable[[], object]] = {
        "Standing tag": lambda: derive_standing(histories([building])[building.pk]),
        "Page": lambda: get(building.get_absolute_url()),
        "API record": lambda: get(f"/api/v1/campaigns/{campaign.slug}/buildings/{building.uuid}/"),
        "Tablet's download": lambda: field_buildings([building], member, "/"),
    }
    for name, read in readers.items():
        yield name, min(seconds(read) for _ in range(3))


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--inspections", type=int, default=30, help="in the shorter history")
    count = parser.parse_args().inspections
    with TemporaryDirectory() as folder:
        os.environ.update(QUAKETAG_DATA_DIR=folder, DATABASE_URL="", REDIS_URL="")
        os.environ["DJANGO_SETTINGS_MODULE"] = "config.settings"
        django.setup()
        from django.core.management import call_command

        print("Making the database, and warming up", flush=True)
        call_command("migrate", verbosity=0)
        list(measure(2))
        print(f"{'Inspections':32}{count:10}{10 * count:10} ratio", flush=True)
        ratios = []
        for (name, short_s), (_, long_s) in zip(measure(count), measure(10 * count), strict=True):
            ratios.append(long_s / short_s)
            print(f"{name:32}{short_s:8.3f} s{long_s:8.3f} s{ratios[-1]:6.1f}", flush=True)
    return int(max(ratios) > MOST_RATIO)


if __name__ == "__main__":
    sys.exit(main())
