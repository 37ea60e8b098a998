"""Timing one burst of inspections, and checking what became of them. Django must be set up."""

import os
import random
import statistics
import time
from collections import Counter
from dataclasses import dataclass
from typing import Any
from uuid import uuid4

from django.db import connection
from django.db.models import Count, Max
from load_bare import Submission
from load_clients import inspection, request, send_all
from load_site import TIMEOUT_S, Site, cpu_s, resident_mb, wait_until

from inspections.models.campaigns import Campaign, Role
from inspections.models.inspections import Inspection, Member
from inspections.models.jobs import Job
from inspections.models.rollups import BuildingDelta
from inspections.people.services.members import create_user, set_membership
from inspections.people.services.tokens import issue_token, use_token

MEMBER_ROWS = 40


@dataclass(frozen=True)
class Burst:
    """What each client sends. A `batch_size` of 0 is one inspection, not in a list."""

    part: str
    requests: int
    batch_size: int = 0


def add_inspectors(campaign: Campaign, count: int) -> list[str]:
    """Their tokens, each used once already."""
    secrets = []
    for _ in range(count):
        user = create_user(username=f"load-{uuid4().hex}", password=None)
        set_membership(campaign=campaign, user=user, role=Role.INSPECTOR)
        secrets.append(issue_token(user=user)[1])
        use_token(secrets[-1])
    return secrets


def measure(site: Site, campaign: Campaign, tokens: list[str], burst: Burst) -> dict[str, Any]:
    """The rate is from the first request until the last tag stands, with every worker running."""
    requests, ids = _prepare(campaign, tokens, burst)
    stored = Submission._default_manager if burst.part == "bare" else Inspection.objects
    last_before = stored.aggregate(last=Max("pk"))["last"] or 0
    owed = Job.objects.exclude(status=Job.Status.FAILED)

    cpu_at_start, started_s = _cpu_s(site), time.perf_counter()
    answers = send_all(site.port, requests, TIMEOUT_S)
    stored_s = time.perf_counter() - started_s
    wait_until(lambda: not owed.filter(queue="tags").exists(), "the tags")
    tagged_s, cpu_when_tagged = time.perf_counter() - started_s, _cpu_s(site)
    wait_until(lambda: not (owed.exists() or BuildingDelta.objects.exists()), "background work")
    settled_s, cpu_when_settled = time.perf_counter() - started_s, _cpu_s(site)

    errors = answers.errors
    if not answers.stored == stored.filter(pk__gt=last_before).count() == len(ids):
        errors.append(f"{len(ids)} were sent, but not as many acknowledged and stored.")
    tags = Counter[str]() if burst.part == "bare" else _checked_tags(last_before, ids, errors)
    return {
        "part": burst.part,
        "inspections": len(ids),
        "per_s": len(ids) / tagged_s,
        "stored_per_s": len(ids) / stored_s,
        "settled_per_s": len(ids) / settled_s,
        "median_wait_s": statistics.median(answers.waits_s or [0]),
        "longest_wait_s": max(answers.waits_s, default=0),
        "cpu_ms": _ms_each(cpu_at_start, cpu_when_tagged, len(ids)),
        "cpu_ms_afterwards": _ms_each(cpu_when_tagged, cpu_when_settled, len(ids)),
        "resident_mb": {name: sum(map(resident_mb, pids)) for name, pids in site.pids().items()},
        "tags": dict(tags),
        "errors": errors,
    }


def _prepare(
    campaign: Campaign, tokens: list[str], burst: Burst
) -> tuple[list[list[bytes]], set[str]]:
    path = "/bare/" if burst.part == "bare" else f"/api/v1/campaigns/{campaign.slug}/inspections/"
    chance, ids = random.Random(0), set[str]()

    def next_request(token: str) -> bytes:
        documents = [inspection(chance) for _ in range(burst.batch_size or 1)]
        ids.update(document["id"] for document in documents)
        return request(path, token, documents if burst.batch_size else documents[0])

    return [[next_request(token) for _ in range(burst.requests)] for token in tokens], ids


def _checked_tags(last_before: int, ids: set[str], errors: list[str]) -> Counter[str]:
    new = Inspection.objects.filter(pk__gt=last_before)
    rows = list(new.values_list("uuid", "results__tag", "building__tag", "results__p25"))
    if sorted(str(row[0]) for row in rows) != sorted(ids):
        errors.append("Not every inspection is stored once, with one result.")
    if not all(tag and tag == standing and p25 is not None for _, tag, standing, p25 in rows):
        errors.append("Not every building has its inspection's tag, scored with P25.")
    members = Member.objects.filter(storey__inspection__gt=last_before).values("storey__inspection")
    if members.annotate(rows=Count("pk")).filter(rows=MEMBER_ROWS).count() != len(ids):
        errors.append(f"Not every inspection has its {MEMBER_ROWS} member rows.")
    if Job.objects.filter(status=Job.Status.FAILED).exists():
        errors.append("Some jobs failed.")
    return Counter(row[1] for row in rows)


def _cpu_s(site: Site) -> dict[tuple[str, int], float]:
    pids = site.pids() | {"clients": [os.getpid()]}
    if connection.vendor == "postgresql":
        with connection.cursor() as cursor:
            cursor.execute("SELECT pid FROM pg_stat_activity WHERE datname = current_database()")
            pids["postgresql"] = [pid for (pid,) in cursor.fetchall()]
    return {(name, pid): cpu_s(pid) for name, group in pids.items() for pid in group}


def _ms_each(
    before: dict[tuple[str, int], float], after: dict[tuple[str, int], float], count: int
) -> dict[str, float]:
    used: dict[str, float] = {}
    for (name, pid), total_s in after.items():
        used[name] = used.get(name, 0) + 1000 * (total_s - before.get((name, pid), 0)) / count
    return used
