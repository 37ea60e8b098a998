"""What the soak measures, how it is judged, and how it is printed."""

import statistics
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass
from typing import Any

import psutil
from django.db import connection

STORED_WITHIN_S, TAGGED_WITHIN_S = 2, 5
RESOURCES = ("memory_mb", "threads", "open_files", "connections")
# From the second round's median to the last one's.
ALLOWED_GROWTH = 1.15
ALLOWED_EXTRA = {"memory_mb": 0, "threads": 4, "open_files": 16, "connections": 4}

Row = dict[str, Any]


@dataclass(frozen=True)
class Moment:
    """Round 0 holds the restarts, during which a tag may rightly wait."""

    round: int
    trouble: str


def resources_of(serve: psutil.Process) -> Row:
    """Of `serve` and all that it has started. Open files include sockets."""
    totals = dict.fromkeys((*RESOURCES, "cpu_s"), 0.0)
    for process in (serve, *serve.children(recursive=True)):
        with suppress(psutil.Error):
            totals["memory_mb"] += process.memory_info().rss / 1e6
            totals["threads"] += process.num_threads()
            totals["open_files"] += process.num_fds()
            totals["cpu_s"] += sum(process.cpu_times()[:4])
    if connection.vendor == "postgresql":
        with connection.cursor() as cursor:
            cursor.execute(
                "SELECT COUNT(*) FROM pg_stat_activity WHERE datname = current_database()"
                " AND backend_type = 'client backend' AND pid <> pg_backend_pid()"
            )
            totals["connections"] = cursor.fetchone()[0]
    return totals


def summaries(waits: Sequence[Row], samples: Sequence[Row], key: str) -> list[Row]:
    """One row for each round, or for each trouble."""
    rows = []
    for value in dict.fromkeys(each[key] for each in samples):
        timed = [each for each in waits if each[key] == value]
        sampled = [each for each in samples if each[key] == value]
        tagged_s = [each["tagged_s"] for each in timed] or [0]
        row = {
            key: value,
            "tags": len(timed),
            "stored_s_most": max((each["stored_s"] for each in timed), default=0),
            "tagged_s": statistics.median(tagged_s),
            "tagged_s_most": max(tagged_s),
        }
        for name in RESOURCES:
            row[name] = statistics.median(each[name] for each in sampled)
            row[f"{name}_most"] = max(each[name] for each in sampled)
        rows.append(row)
    return rows


def missed_targets(rounds: Sequence[Row]) -> list[str]:
    rounds, missed = [each for each in rounds if each["round"]], []
    for name, limit_s in (("stored", STORED_WITHIN_S), ("tagged", TAGGED_WITHIN_S)):
        if (most_s := max(each[f"{name}_s_most"] for each in rounds)) > limit_s:
            missed.append(f"A red was {name} after {most_s:.1f} s, not within {limit_s}.")
    # The first round fills pools and caches, so growth shows only from the third.
    for name in RESOURCES if len(rounds) > 2 else ():
        early, late = rounds[1][name], rounds[-1][name]
        if late > early * ALLOWED_GROWTH + ALLOWED_EXTRA[name]:
            missed.append(f"{name} grew from {early:.0f} to {late:.0f}.")
    return missed


def table(rows: Sequence[Row], key: str) -> str:
    """Each figure is a median, with the greatest in brackets."""
    headings = ("reds", "stored s", "tagged s", "memory MB", "threads", "open files", "connections")
    lines: list[tuple[str, ...]] = [(key, *headings)]
    for row in rows:
        lines.append(
            (
                str(row[key]).replace("_", " "),
                str(row["tags"]),
                f"({row['stored_s_most']:.2f})",
                f"{row['tagged_s']:.2f} ({row['tagged_s_most']:.2f})",
                *(f"{row[name]:.0f} ({row[f'{name}_most']:.0f})" for name in RESOURCES),
            )
        )
    return "\n".join(f"{line[0]:24}" + "".join(f"{x:>14}" for x in line[1:]) for line in lines)
