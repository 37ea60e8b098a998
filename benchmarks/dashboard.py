"""Time the dashboard, map, list and search in a city of 10,000 buildings and one of 1,000,000.

    python benchmarks/dashboard.py postgresql://postgres@127.0.0.1/postgres

It makes two databases on that server and drops them, unless told to keep them for the next run.
Each request passes through all of Django, in turn on each database, so that both meet the same
load. Times are medians. It exits with 1 if a view marked * is over 3 times slower when large.
"""

import argparse
import json
import math
import os
import statistics
import subprocess
import sys
import time
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from pathlib import Path
from urllib.parse import urlsplit

import django
import psycopg

SMALL = 10_000
MOST_RATIO = 3
REPEATS = 11
MAP_PX = (1000, 560)


def views() -> dict[str, str]:
    """Names and addresses. What they look for exists at both sizes."""
    from inspections.models.buildings import Building

    buildings = Building.objects.order_by("pk")
    sample = buildings.filter(pk__gte=buildings.count() * 55 // 100, team__isnull=False)[0]
    page, api = "/c/city/", "/api/v1/campaigns/city/"
    district, team = f"district={sample.district_id}", f"team={sample.team_id}"
    street = sample.address.split()[0]
    edges = buildings.values_list("longitude", "latitude")
    (west, south), (east, north) = edges[0], edges.reverse()[0]
    x, y = ((west or 0) + (east or 0)) / 2, ((south or 0) + (north or 0)) / 2

    def view(zoom: int) -> str:
        wide, high = (pixels / 2 * 360 / 256 / 2**zoom for pixels in MAP_PX)
        high *= math.cos(math.radians(y))
        return f"{api}map/?zoom={zoom}&bbox={x - wide},{y - high},{x + wide},{y + high}"

    whole = view(int(math.log2(MAP_PX[1] * 0.79 * 360 / 256 / ((north or 0) - (south or 0)))))
    return {
        "* Summary route": f"{api}summary/",
        "* Dashboard": page,
        "* Dashboard, one district": f"{page}?{district}",
        "* Dashboard, one team": f"{page}?{team}",
        "* Dashboard, homes": f"{page}?use=residential",
        "Dashboard, district and use": f"{page}?{district}&use=residential",
        "* Situation report": f"{page}situation-report/",
        "* Map, finding its bounds": f"{api}map/bounds/",
        "* Map, whole city": whole,
        "* Map, whole city, red only": f"{whole}&tag=red",
        "* Map, a neighbourhood": view(16),
        "* Map, single buildings": view(18),
        "* Map, whole city, unassigned work": f"{whole}&work=any&assigned=no",
        "Map, whole city, no access": f"{whole}&work=no_access",
        "* List": f"{page}buildings/",
        "* List, a deep page": f"{page}buildings/?cursor=a0-{sample.pk}",
        "* List, red": f"{page}buildings/?tag=red",
        "* List, one district": f"{page}buildings/?{district}",
        "* List, a work list": f"{page}buildings/?work=no_access",
        "* List, by API": f"{api}buildings/",
        "List, red schools": f"{page}buildings/?tag=red&use=school",
        "* Search, register number": f"{page}buildings/?q={sample.external_id}",
        "* Search, address": f"{page}buildings/?q={sample.address}",
        "* Search, street": f"{page}buildings/?q={street}",
        "* Search, 1 building in 100": f"{page}buildings/?q=cumhuriyet",
        "* Search, most buildings": f"{page}buildings/?q=sokak",
        "* Search, no match": f"{page}buildings/?q=atlantis",
        "Search, two letters, no match": f"{page}buildings/?q=qx",
        "* Dispatch": f"{page}dispatch/",
    }


def serve_timings() -> None:
    """In a process of its own for each database: a view's name in, its milliseconds out."""
    os.environ["DJANGO_SETTINGS_MODULE"] = "config.settings"
    django.setup()
    from django.contrib.auth.models import User
    from django.test import Client

    from inspections import counts
    from inspections.operations.database import prepare_database

    prepare_database()
    counts.fold_all()
    counts.vacuum()
    client = Client(headers={"host": "localhost"})
    client.force_login(User.objects.get(username="city"))
    addresses = views()
    print(json.dumps(list(addresses)), flush=True)
    for name in sys.stdin:
        started = time.perf_counter()
        if (status := client.get(addresses[name.strip()]).status_code) != 200:
            raise SystemExit(f"{name.strip()} answered {status}")
        print(1000 * (time.perf_counter() - started), flush=True)


class City:
    def __init__(self, process: "subprocess.Popen[str]") -> None:
        assert process.stdin and process.stdout
        self.questions, self.answers = process.stdin, process.stdout
        self.names: list[str] = json.loads(self.answers.readline())

    def time_ms(self, name: str) -> float:
        print(name, file=self.questions, flush=True)
        return float(self.answers.readline())


@contextmanager
def city_of(count: int, server_url: str, keep: bool) -> Iterator[City]:
    name = f"quaketag_benchmark_{count}"
    url = urlsplit(server_url)._replace(path=f"/{name}").geturl()
    environment = os.environ | {"DATABASE_URL": url, "QUAKETAG_SECRET_KEY": name}
    with psycopg.connect(server_url, autocommit=True) as server:
        is_new = not server.execute("SELECT FROM pg_database WHERE datname = %s", [name]).rowcount
        filled = not is_new
        try:
            if is_new:
                server.execute(f"CREATE DATABASE {name} ENCODING 'UTF8' TEMPLATE template0")
                script = Path(__file__).with_name("city.py")
                subprocess.run([sys.executable, script, str(count)], env=environment, check=True)
                filled = True
            command = [sys.executable, __file__, url, "--serve-timings"]
            with subprocess.Popen(
                command, env=environment, stdin=subprocess.PIPE, stdout=subprocess.PIPE, text=True
            ) as process:
                yield City(process)
        finally:
            if not (keep and filled):
                server.execute(f"DROP DATABASE IF EXISTS {name} WITH (FORCE)")


def main() -> None:
    parser = argparse.ArgumentParser(description="Time the coordinator's pages at two sizes.")
    parser.add_argument("server", help="a PostgreSQL server on which to make scratch databases")
    parser.add_argument("--buildings", type=int, default=1_000_000, help="in the larger city")
    parser.add_argument("--keep", action="store_true", help="leave the databases for another run")
    parser.add_argument("--serve-timings", action="store_true", help=argparse.SUPPRESS)
    options = parser.parse_args()
    if options.serve_timings:
        serve_timings()
        return
    missed = False
    with ExitStack() as stack:
        sizes = (SMALL, options.buildings)
        cities = [stack.enter_context(city_of(n, options.server, options.keep)) for n in sizes]
        print(f"{'':36}{sizes[0]:>12,}{sizes[1]:>12,}   ratio")
        for name in cities[0].names:
            rounds = [[city.time_ms(name) for city in cities] for _ in range(REPEATS + 1)][1:]
            small, large = map(statistics.median, zip(*rounds, strict=True))
            print(f"{name:36}{small:9.0f} ms{large:9.0f} ms{large / small:8.1f}", flush=True)
            missed |= name.startswith("*") and large > MOST_RATIO * small
    sys.exit(missed)


if __name__ == "__main__":
    main()
