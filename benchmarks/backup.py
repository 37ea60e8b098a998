"""Time and memory of moving an invented campaign from SQLite to PostgreSQL and back.

    python benchmarks/backup.py postgresql://postgres@127.0.0.1/postgres

It makes a database on that server for each size, and drops it. It exits with 1 if a step's peak
memory at the larger size is over 1.5 times that at the smaller.
"""

import argparse
import sys
import tempfile
from pathlib import Path

from installation import Installation
from load_site import scratch_database

MAX_MEMORY_RATIO = 1.5


def measure(server_url: str, buildings: int) -> dict[str, dict[str, float]]:
    with tempfile.TemporaryDirectory() as folder, scratch_database(server_url) as database_url:
        archive = Path(folder, "backup.tar")
        laptop, returned = Installation(Path(folder, "laptop")), Installation(Path(folder, "back"))
        server = Installation(Path(folder, "server"), database_url)
        laptop.fill(buildings)
        used = {
            "Backup, SQLite": laptop.measure("backup", str(archive)),
            "Restore, PostgreSQL": server.measure("restore", str(archive)),
            "Backup, PostgreSQL": server.measure("backup", str(archive)),
            "Restore, SQLite": returned.measure("restore", str(archive)),
        }
        print(f"{buildings:,} buildings make a file of {archive.stat().st_size / 1e6:.0f} MB.")
        return used


def main() -> None:
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    parser.add_argument("server", metavar="URL")
    parser.add_argument("--buildings", type=int, nargs=2, default=[10_000, 100_000])
    options = parser.parse_args()
    small, large = (measure(options.server, count) for count in options.buildings)
    print("| Step | {:,} buildings | {:,} |\n| --- | --- | --- |".format(*options.buildings))
    for step in small:
        cells = (
            "{seconds:.0f} s, {peak_memory_mib} MiB".format(**run[step]) for run in (small, large)
        )
        print(f"| {step} | {' | '.join(cells)} |")
    growth = max(large[step]["peak_memory_mib"] / small[step]["peak_memory_mib"] for step in small)
    sys.exit(growth > MAX_MEMORY_RATIO)


if __name__ == "__main__":
    main()
