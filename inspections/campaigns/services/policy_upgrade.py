"""Scores standing inspections again when a release brings new rules, and records what moved.

A migration starts it. Each piece is one transaction, so a kill loses no move and repeats none.
"""

import logging
import time
from collections import Counter
from collections.abc import Collection, Sequence
from copy import copy

from django.db import transaction
from django.db.models import Exists, OuterRef

from inspections.campaigns.services.policies import advance, next_piece
from inspections.campaigns.services.policy_preview import counts_with, move_between
from inspections.core.history import History
from inspections.core.life import present_reports
from inspections.core.selectors.history import histories
from inspections.core.services import results
from inspections.core.services.buildings import lock_buildings
from inspections.core.services.standing import refresh_standing
from inspections.jobs import outages
from inspections.jobs.queue import enqueue
from inspections.lib.computing import atomic_computing_outside
from inspections.models.base import STRICTNESS
from inspections.models.decisions import Decision, Posting
from inspections.models.inspections import Inspection
from inspections.models.jobs import Job
from inspections.models.policy_changes import PolicyChange, PolicyMove
from inspections.models.results import Result

logger = logging.getLogger(__name__)

# Few, since a piece holds SQLite's write lock.
INSPECTIONS_A_PIECE = 100
BUILDINGS_AT_ONCE = 500


def upgrade_for(seconds: float) -> None:
    """Do now as much of every upgrade as the time allows. The workers do the rest."""
    deadline = time.monotonic() + seconds
    walks = PolicyChange.objects.filter(status=PolicyChange.Status.APPLYING).order_by("pk")
    for change in (each for each in walks if each.is_upgrade):
        try:
            while change.is_applying and time.monotonic() < deadline:
                upgrade_next_piece(change)
                change.refresh_from_db()
        except Exception:
            logger.exception("The upgrade of campaign %s is left to the workers", change.campaign)
            continue
        if change.total != 0:
            _report_upgrade(change)


def _report_upgrade(change: PolicyChange) -> None:
    moved: Counter[str] = Counter()
    for row in change.counts:
        moved[row["effect"]] += row["buildings"]
    logger.warning(
        "Campaign %s now uses version %s of the rules. Stricter tags: %s; others for review: %s.%s "
        "Its Settings page lists them.",
        change.campaign.slug,
        change.rules_version,
        moved[PolicyMove.Effect.TIGHTENS],
        moved[PolicyMove.Effect.REVIEW],
        " The bulk worker will score the rest." if change.is_applying else "",
    )


@atomic_computing_outside
def upgrade_next_piece(change: PolicyChange) -> None:
    """Upgrade the next buildings, each one whole when its first inspection is reached."""
    # A second run of this transaction must start where the first did.
    change = copy(change)
    building_of, progress = next_piece(change, INSPECTIONS_A_PIECE)
    if not advance(change, **progress):
        return
    if building_of:
        _upgrade(change, set(building_of.values()))
        return
    uninspected = _posted_or_decided_without_inspection(change)
    for start in range(0, len(uninspected), BUILDINGS_AT_ONCE):
        _upgrade(change, uninspected[start : start + BUILDINGS_AT_ONCE])


def _posted_or_decided_without_inspection(change: PolicyChange) -> list[int]:
    """Nothing else can have given a building a standing."""
    posted, decided = (
        Exists(model.objects.filter(building=OuterRef("pk"))) for model in (Posting, Decision)
    )
    found = change.campaign.buildings.filter(posted | decided, inspection_count=0)
    return list(found.order_by("pk").values_list("pk", flat=True))


def _upgrade(change: PolicyChange, building_ids: Collection[int]) -> None:
    before = {building.pk: building for building in lock_buildings(building_ids)}
    history_of = {pk: h for pk, h in histories(list(before.values())).items() if not _is_pending(h)}
    # One with no result yet is left to its own job, which will use the new rules.
    standing = [each.id for history in history_of.values() for each in present_reports(history)]
    done = Result.objects.filter(inspection=OuterRef("pk"), policy__gt=change.base_id)
    _score(list(Inspection.objects.filter(~Exists(done), pk__in=standing).order_by("pk")))
    _reopen_new_findings(change, standing)
    after = lock_buildings(history_of)
    refresh_standing(after)
    moves = []
    for building in after:
        if move := move_between(before[building.pk], building):
            move.change, move.building = change, building
            moves.append(move)
    PolicyMove.objects.bulk_create(moves)
    change.counts = counts_with(change, moves)
    change.save(update_fields=["counts"])


def _is_pending(history: History) -> bool:
    """Whether nothing of it is scored yet. Its first result will give it a standing."""
    return bool(history.reports) and not any(r.outcomes or r.failed for r in history.reports)


def _score(inspections: Sequence[Inspection]) -> None:
    """One that cannot be scored holds up no other: it gets a job, whose failure goes to review."""
    try:
        with transaction.atomic():
            results.score(inspections)
    except Exception as error:
        if outages.is_outage(error):
            raise
        if len(inspections) > 1:
            for inspection in inspections:
                _score([inspection])
        else:
            enqueue("rescore", [Job(campaign_id=i.campaign_id, inspection=i) for i in inspections])


def _reopen_new_findings(change: PolicyChange, inspection_ids: Collection[int]) -> None:
    """No decision covers a finding that the old rules could not have shown the reviewer."""
    settled = Result.objects.filter(inspection__in=inspection_ids, settled_by__isnull=False)
    weighed: dict[int, Result] = {}
    for result in settled.select_related("settled_by").order_by("pk"):
        if result.policy_id <= change.base_id:
            weighed[result.inspection_id] = result
        elif (old := weighed.get(result.inspection_id)) and _has_news(result, old):
            Result.objects.filter(pk=result.pk).update(settled_by=None)


def _has_news(result: Result, old: Result) -> bool:
    decision = result.settled_by
    if decision is None or decision.created_at > result.created_at:
        return False
    floor = STRICTNESS[decision.tag]
    return bool(results.findings_over(result, floor) - results.findings_over(old, floor))
