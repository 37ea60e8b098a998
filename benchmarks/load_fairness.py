"""Time an ordinary red tag while the queue holds surveys of the largest size allowed.

    python benchmarks/load_fairness.py --server postgresql://postgres@127.0.0.1/postgres
    python benchmarks/load_fairness.py --embedded

One client sends the large surveys. Meanwhile reds are sent by that client, by a colleague, and in
another campaign. It exits with 1 if one waits over 5 seconds.
"""

import argparse
import json
import random
import statistics
import sys
import time
from concurrent.futures import ThreadPoolExecutor
from typing import Any

from frame import largest
from load import add_place_arguments, installation
from load_clients import inspection, request, send_all
from load_site import TIMEOUT_S, Site, wait_until

LONGEST_WAIT_S = 5


def run(site: Site, surveys: int, rounds: int) -> dict[str, list[float]]:
    from load_rounds import add_inspectors

    from inspections.campaigns.services.campaigns import create_campaign
    from inspections.jobs import heartbeat
    from inspections.models.buildings import Building
    from inspections.operations.database import prepare_database

    prepare_database()
    busy, quiet = (create_campaign(slug=slug, name=slug) for slug in ("busy", "quiet"))
    sender, colleague = add_inspectors(busy, 2)
    clients = {
        "the same sender": ("busy", sender),
        "a colleague": ("busy", colleague),
        "another campaign": ("quiet", *add_inspectors(quiet, 1)),
    }
    chance, large = random.Random(0), largest(5, 50).model_dump(mode="json", exclude_unset=True)

    def send(slug: str, token: str, survey: dict[str, Any]) -> str:
        document = inspection(chance) | {"survey": survey}
        sent = request(f"/api/v1/campaigns/{slug}/inspections/", token, document)
        if errors := send_all(site.port, [[sent]], TIMEOUT_S).errors:
            sys.exit(errors[0])
        return str(document["building"]["id"])

    def wait_for_red_s(slug: str, token: str) -> float:
        started_s = time.perf_counter()
        id = send(slug, token, {"hazards": {"collapse": "severe"}})
        wait_until(Building.objects.filter(uuid=id, tag="red").exists, "a red tag")
        return time.perf_counter() - started_s

    waits_s: dict[str, list[float]] = {name: [] for name in clients}
    with site.running(), ThreadPoolExecutor(1) as background:
        wait_until(lambda: len(heartbeat.alive()) == 4, "three workers and the sweeper")
        wait_for_red_s(*clients["another campaign"])
        sending = [background.submit(send, "busy", sender, large) for _ in range(surveys)]
        while rounds > 0:
            rounds -= sending[-1].done()
            for name, client in clients.items():
                waits_s[name].append(wait_for_red_s(*client))
        building_ids = [each.result() for each in sending]
        first = Building.objects.filter(uuid=building_ids[0])
        wait_until(first.filter(inspections__results__isnull=False).exists, "a large survey")
    return waits_s


def main() -> None:
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    add_place_arguments(parser)
    parser.add_argument("--surveys", type=int, default=9, metavar="N", help="large ones (9)")
    parser.add_argument("--rounds", type=int, default=5, metavar="N", help="after the last (5)")
    options = parser.parse_args()
    with installation(options) as site:
        waits_s = run(site, options.surveys, options.rounds)
    summary = {
        name: {"reds": len(each), "median_s": statistics.median(each), "longest_s": max(each)}
        for name, each in waits_s.items()
    }
    print(json.dumps(summary, indent=2))
    sys.exit(max(map(max, waits_s.values())) > LONGEST_WAIT_S)


if __name__ == "__main__":
    main()
