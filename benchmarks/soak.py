"""Run `quaketag serve` through a bad day, and report waits and resources from start to end.

    python benchmarks/soak.py --embedded
    python benchmarks/soak.py --server postgresql://postgres@127.0.0.1/postgres

A process is killed and another frozen. Then each round of five minutes brings every trouble in
soak_troubles.py, among ordinary traffic, while another campaign's red tags are timed. It needs
Linux, and `redis-server` unless embedded. It exits with 1 if anything acknowledged was lost or
mishandled, a wait was too long, or resources grew.
"""

import argparse
import json
import os
import random
import sys
import tempfile
import threading
import time
from collections import Counter
from collections.abc import Callable, Iterator
from concurrent.futures import ThreadPoolExecutor
from contextlib import ExitStack, contextmanager
from dataclasses import asdict
from pathlib import Path

import django
import psutil
from load_site import QUAKETAG, Site, free_port, scratch_database, wait_until
from soak_figures import Moment, Row, missed_targets, resources_of, summaries, table
from soak_stalls import Server
from soak_traffic import Client, Ledger, Mirror, inspect_a_building, time_a_red_tag

ROUND_MINUTES = 5
BURST_SIZE, BURST_EVERY_S = 32, 33


class Soak:
    """Django must have been set up."""

    def __init__(self, site: Site) -> None:
        self.site, self.ledger, self.moment = site, Ledger(), Moment(0, "start")
        self.inspector, self.troublemaker = self._clients("town", "inspector", "coordinator")
        [self.neighbour] = self._clients("neighbour", "inspector")
        self.mirror = Mirror(self.inspector)
        self.waits: list[Row] = []
        self.samples: list[Row] = []

    def run(self, minutes: float, clock_file: Path) -> Row:
        from soak_troubles import Troubles

        from inspections.models.jobs import Job

        serve = psutil.Process(self.site.processes["serve"].pid)
        troubles = Troubles(self.troublemaker, serve, clock_file)
        rounds, started_s = max(1, round(minutes / ROUND_MINUTES)), time.monotonic()
        plan = [(n + 1, each) for n in range(rounds) for each in troubles.each_round()]
        with self._ordinary_traffic(serve, started_s):
            self._cause(0, troubles.dead_and_hung_processes)
            began_s = time.monotonic()
            for done, (number, trouble) in enumerate(plan, start=1):
                self._cause(number, trouble)
                time.sleep(max(1, began_s + 60 * minutes * done / len(plan) - time.monotonic()))
        ended_s, owed = time.monotonic(), Job.objects.exclude(status=Job.Status.FAILED)
        with self._noting_errors():
            wait_until(lambda: not owed.exists(), "the background work")
            self._check()
        by_round = summaries(self.waits, self.samples, "round")
        return {
            "minutes": (ended_s - started_s) / 60,
            "settled_after_s": time.monotonic() - ended_s,
            "cores_used": (self.samples[-1]["cpu_s"] - self.samples[0]["cpu_s"])
            / self.samples[-1]["at_s"],
            "inspections": len(self.ledger.inspections),
            "photos": len(self.ledger.photos),
            "resent": Counter(self.ledger.resent),
            "errors": self.ledger.errors,
            "missed": missed_targets(by_round),
            "rounds": by_round,
            "troubles": summaries(self.waits, self.samples, "trouble"),
            "waits": self.waits,
            "samples": self.samples,
        }

    def _clients(self, slug: str, *roles: str) -> list[Client]:
        from inspections.campaigns.services.campaigns import create_campaign
        from inspections.people.services.members import create_user, set_membership
        from inspections.people.services.tokens import issue_token

        campaign, clients = create_campaign(slug=slug, name=f"Invented {slug}"), []
        for role in roles:
            user = create_user(username=f"{slug}-{role}", password=None)
            set_membership(campaign=campaign, user=user, role=role)
            server = Server(self.site.port, issue_token(user=user)[1])
            clients.append(Client(server, slug, self.ledger))
        return clients

    def _cause(self, round: int, trouble: Callable[[], None]) -> None:
        self.moment = Moment(round, trouble.__name__)
        print(f"round {round}: {trouble.__name__}", file=sys.stderr)
        with self._noting_errors():
            trouble()

    @contextmanager
    def _ordinary_traffic(self, serve: psutil.Process, started_s: float) -> Iterator[None]:
        stop, chance = threading.Event(), random.Random(0)

        def now() -> Row:
            return asdict(self.moment) | {"at_s": time.monotonic() - started_s}

        def time_a_tag() -> None:
            when, (stored_s, tagged_s) = now(), time_a_red_tag(self.neighbour)
            self.waits.append(when | {"stored_s": stored_s, "tagged_s": tagged_s})

        def inspect() -> None:
            inspect_a_building(self.inspector, chance)

        def burst() -> None:
            with ThreadPoolExecutor(BURST_SIZE) as tablets:
                list(tablets.map(lambda _: inspect(), range(BURST_SIZE)))

        def repeat(act: Callable[[], object], every_s: float) -> None:
            while not stop.wait(every_s):
                with self._noting_errors():
                    act()

        routine: list[tuple[Callable[[], object], float]] = [
            (inspect, 1),
            (burst, BURST_EVERY_S),
            (lambda: self.inspector.get("summary/"), 5),
            (self.mirror.catch_up, 5),
            (time_a_tag, 1),
            (lambda: self.samples.append(now() | resources_of(serve)), 1),
        ]
        with ThreadPoolExecutor(len(routine)) as threads:
            for act, every_s in routine:
                threads.submit(repeat, act, every_s)
            try:
                yield
            finally:
                stop.set()

    @contextmanager
    def _noting_errors(self) -> Iterator[None]:
        try:
            yield
        except Exception as error:
            self.ledger.errors.append(f"During {self.moment.trouble}: {error!r}")

    def _check(self) -> None:
        from django.core.files.storage import default_storage

        from inspections.models.buildings import Building
        from inspections.models.inspections import Inspection
        from inspections.models.jobs import Job
        from inspections.models.photos import Photo

        scored = Inspection.objects.filter(results__isnull=False).values_list("uuid", flat=True)
        files = Photo.objects.exclude(received_at=None).values_list("uuid", "file_name")
        kept = {str(id) for id, name in files if default_storage.exists(name)}
        tags = Building.objects.filter(campaign__slug="town").values_list("uuid", "tag")
        self.mirror.catch_up()
        faults = {
            "inspections are lost or unscored": len(self.ledger.inspections - {*map(str, scored)}),
            "photos are lost": len(self.ledger.photos - kept),
            "tags missed the change feed": sum(
                self.mirror.tags.get(str(id)) != tag for id, tag in tags
            ),
            "jobs failed": Job.objects.filter(status=Job.Status.FAILED).count(),
            "restarts were not caused here": len(self.troublemaker.get("status/")["restarts"]) - 2,
        }
        self.ledger.errors += [f"{count} {fault}." for fault, count in faults.items() if count]


def described(report: Row) -> str:
    totals = (
        "{minutes:.1f} minutes on {cores_used:.2f} cores: {inspections:,} inspections and {photos}"
        " photos acknowledged; background work ended {settled_after_s:.0f} s later."
    )
    return "\n\n".join(
        [
            "Medians, with the greatest in brackets. Round 0 holds the restarts.",
            table(report["rounds"], "round"),
            table(report["troubles"], "trouble"),
            totals.format(**report) + f"\nSent again: {dict(report['resent']) or 'nothing'}",
            "\n".join(report["errors"][:20]) or "Nothing was lost or mishandled.",
            "\n".join(report["missed"]) or "No target was missed. (Growth needs three rounds.)",
        ]
    )


def read_options() -> argparse.Namespace:
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    where = parser.add_mutually_exclusive_group(required=True)
    where.add_argument("--server", metavar="URL", help="PostgreSQL: make a database, then drop it")
    where.add_argument("--embedded", action="store_true", help="SQLite, without Redis")
    parser.add_argument("--minutes", type=float, default=30, help="after the restarts (30)")
    parser.add_argument("--json", type=Path, metavar="FILE", help="also save every figure")
    return parser.parse_args()


def main() -> None:
    options = read_options()
    redis_port = None if options.embedded else free_port()
    with ExitStack() as stack:
        scratch = options.server and stack.enter_context(scratch_database(options.server))
        folder = Path(stack.enter_context(tempfile.TemporaryDirectory()))
        (clock_file := folder / "clock").write_bytes(bytes(8))
        os.environ.update(
            DATABASE_URL=scratch or "",
            REDIS_URL=f"redis://127.0.0.1:{redis_port}/0" if redis_port else "",
            QUAKETAG_DATA_DIR=str(folder / "data"),
            DJANGO_SETTINGS_MODULE="config.settings",
        )
        django.setup()
        from inspections.jobs import heartbeat
        from inspections.operations.database import prepare_database

        prepare_database()
        os.environ.update(
            DJANGO_SETTINGS_MODULE="soak_settings",
            PYTHONPATH=str(Path(__file__).resolve().parent),
            SOAK_CLOCK_FILE=str(clock_file),
            TMPDIR=str(folder),
        )
        site = Site(redis_port)
        site.commands = {name: line for name, line in site.commands.items() if name == "redis"}
        site.commands["serve"] = [*QUAKETAG, "serve", "--port", str(site.port)]
        soak = Soak(site)
        with site.running():
            wait_until(lambda: len(heartbeat.alive()) == 4, "three workers and the sweeper")
            report = soak.run(options.minutes, clock_file)
    if options.json:
        options.json.write_text(json.dumps(report, indent=1))
    print(described(report))
    sys.exit(bool(report["errors"] or report["missed"]))


if __name__ == "__main__":
    main()
