"""Time 500 clients that sync inspections, beside a bare view that only stores the same JSON.

    python benchmarks/load.py --server postgresql://postgres@127.0.0.1/postgres
    python benchmarks/load.py --database postgresql://postgres@127.0.0.1/filled_by_city_py
    python benchmarks/load.py --embedded

It needs Linux, and `redis-server` unless embedded. It exits with 1 if anything was refused, lost,
stored twice or left without its tag.
"""

import argparse
import json
import os
import statistics
import sys
import tempfile
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from pathlib import Path
from typing import Any

import django
from city import fill_city
from load_site import Site, free_port, scratch_database, wait_until

PARTS = ("bare", "single", "batch")
CAMPAIGN = "city"
WARM_UP_CLIENTS = 50

Round = dict[str, Any]


def run(site: Site, options: argparse.Namespace) -> dict[str, Any]:
    from django.db import connection
    from load_bare import Submission
    from load_rounds import Burst, add_inspectors, measure

    from inspections.jobs import heartbeat
    from inspections.models.campaigns import Campaign
    from inspections.models.heartbeats import Heartbeat
    from inspections.operations.database import prepare_database

    prepare_database()
    campaign = Campaign.objects.filter(slug=CAMPAIGN, is_demo=True).first()
    if campaign is None and Campaign.objects.exists():
        sys.exit("This database holds a campaign that benchmarks/city.py did not make.")
    campaign = campaign or fill_city(CAMPAIGN, options.buildings)
    if Submission._meta.db_table not in connection.introspection.table_names():
        with connection.schema_editor() as editor:
            editor.create_model(Submission)
    tokens, buildings = add_inspectors(campaign, options.clients), campaign.buildings.count()
    bursts = {
        "bare": Burst("bare", options.bare_posts),
        "single": Burst("single", options.posts),
        "batch": Burst("batch", options.batches, options.batch_size),
    }
    Heartbeat.objects.all().delete()
    with site.running():
        wait_until(lambda: len(heartbeat.alive()) == 4, "three workers and the sweeper")
        warm_up = [
            measure(site, campaign, tokens[:WARM_UP_CLIENTS], burst)
            for burst in (Burst("bare", 4), Burst("single", 2), Burst("batch", 1, 10))
        ]
        rounds = []
        for part in options.parts * options.rounds:
            rounds.append(measure(site, campaign, tokens, bursts[part]))
            print(described(rounds[-1]), file=sys.stderr if options.json else sys.stdout)
    rates = {
        part: statistics.median(each["per_s"] for each in rounds if each["part"] == part)
        for part in options.parts
    }
    return {
        "database": connection.vendor,
        "buildings": buildings,
        "clients": options.clients,
        "per_s": rates,
        "of_bare": {part: rate / rates["bare"] for part, rate in rates.items() if "bare" in rates},
        "errors": [error for each in warm_up + rounds for error in each["errors"]],
        "rounds": rounds,
    }


def described(result: Round) -> str:
    def listed(name: str, digits: int) -> str:
        figures = result[name]
        parts = [f"{key} {value:.{digits}f}" for key, value in figures.items() if value >= 0.005]
        return f"{sum(figures.values()):.{digits}f} ({', '.join(parts)})"

    return (
        "{part}: {inspections} at {per_s:.0f} a second; stored at {stored_per_s:.0f}, and with"
        " all background work {settled_per_s:.0f}; answers took {median_wait_s:.1f} s, at most"
        " {longest_wait_s:.1f} s\n".format(**result)
        + f"  CPU ms each: {listed('cpu_ms', 2)}\n"
        + f"  afterwards:  {listed('cpu_ms_afterwards', 2)}\n"
        + f"  resident MB: {listed('resident_mb', 0)}"
    )


def add_place_arguments(parser: argparse.ArgumentParser) -> None:
    where = parser.add_mutually_exclusive_group(required=True)
    where.add_argument("--server", metavar="URL", help="PostgreSQL: make a database, then drop it")
    where.add_argument("--database", metavar="URL", help="a scratch database, added to and kept")
    where.add_argument("--embedded", action="store_true", help="SQLite, without Redis")


def read_options() -> argparse.Namespace:
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    add_place_arguments(parser)
    parser.add_argument("--parts", nargs="+", choices=PARTS, default=list(PARTS))
    for flag, default, meaning in (
        ("--rounds", 2, "how often each part is run, in turn"),
        ("--clients", 500, "each with its own user, token and connection"),
        ("--buildings", 1000, "stored beforehand, if the database is empty"),
        ("--bare-posts", 10, "a client's posts to the bare view in a round"),
        ("--posts", 5, "a client's single posts in a round"),
        ("--batches", 1, "a client's batches in a round"),
        ("--batch-size", 20, "inspections in a batch"),
    ):
        parser.add_argument(
            flag, type=int, default=default, metavar="N", help=f"{meaning} ({default})"
        )
    parser.add_argument("--json", action="store_true", help="print every figure as JSON")
    return parser.parse_args()


@contextmanager
def installation(options: argparse.Namespace) -> Iterator[Site]:
    """Set Django up on the chosen database, and give a site that is not yet running."""
    redis_port = None if options.embedded else free_port()
    with ExitStack() as stack:
        scratch = options.server and stack.enter_context(scratch_database(options.server))
        os.environ.update(
            DATABASE_URL=scratch or options.database or "",
            REDIS_URL=f"redis://127.0.0.1:{redis_port}/0" if redis_port else "",
            QUAKETAG_DATA_DIR=stack.enter_context(tempfile.TemporaryDirectory()),
            DJANGO_SETTINGS_MODULE="load_settings",
            PYTHONPATH=str(Path(__file__).resolve().parent),
        )
        django.setup()
        yield Site(redis_port)


def main() -> None:
    options = read_options()
    with installation(options) as site:
        report = run(site, options)
    if options.json:
        print(json.dumps(report, indent=2))
    else:
        print("\n{clients} clients, {database}, {buildings:,} buildings before:".format(**report))
        for part, rate in report["per_s"].items():
            share = f"{report['of_bare'][part]:6.2f} of bare" if report["of_bare"] else ""
            print(f"  {part:7}{rate:6.0f} a second{share}")
        print(f"  {len(report['errors'])} errors", *report["errors"][:5], sep="\n  ")
    sys.exit(bool(report["errors"]))


if __name__ == "__main__":
    main()
