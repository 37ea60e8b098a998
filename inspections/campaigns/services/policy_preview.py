"""Which tags a proposed policy would move, by the code that would move them. No tag is written."""

from collections import Counter
from collections.abc import Sequence

from django.db import transaction

from inspections.campaigns.services.policies import advance
from inspections.core.history import Outcome
from inspections.core.life import present_reports
from inspections.core.selectors.history import histories
from inspections.core.services.results import trial_results
from inspections.core.standing import Standing, derive_standing
from inspections.models.buildings import Building, ReviewReason
from inspections.models.inspections import Inspection
from inspections.models.policy_changes import PolicyChange, PolicyMove

BUILDINGS_A_PIECE = 200
MOVES_DELETED_AT_ONCE = 20_000

Effect, Status = PolicyMove.Effect, PolicyChange.Status


def preview_next_piece(change: PolicyChange) -> None:
    inspected = change.campaign.buildings.live().filter(inspection_count__gt=0)
    total = inspected.count() if change.total is None else change.total
    piece = inspected.filter(pk__gt=change.cursor).order_by("pk").only("pk")
    buildings = list(piece[:BUILDINGS_A_PIECE])
    moves = _moves(change, buildings)
    done = change.done + len(buildings)
    with transaction.atomic():
        if advance(
            change,
            status=Status.READY if len(buildings) < BUILDINGS_A_PIECE else Status.PREVIEWING,
            cursor=buildings[-1].pk if buildings else change.cursor,
            done=done,
            total=max(total, done),
            counts=counts_with(change, moves),
        ):
            PolicyMove.objects.bulk_create(moves)


def note_preview_failed(change_id: int) -> None:
    PolicyChange.objects.filter(pk=change_id, status=Status.PREVIEWING).update(status=Status.FAILED)


def clear_discarded_previews() -> None:
    discarded = PolicyChange.objects.filter(status=Status.DISCARDED)
    moves = PolicyMove.objects.filter(change__in=discarded).values("pk")
    PolicyMove.objects.filter(pk__in=moves[:MOVES_DELETED_AT_ONCE]).delete()


def _moves(change: PolicyChange, buildings: Sequence[Building]) -> list[PolicyMove]:
    history_of = histories(buildings)
    now = {pk: derive_standing(history) for pk, history in history_of.items()}
    reports = {r.id: r for history in history_of.values() for r in present_reports(history)}
    inspections = list(Inspection.objects.filter(pk__in=reports))
    for result in trial_results(inspections, change.proposed()):
        outcomes = reports[result.inspection_id].outcomes
        outcomes.append(Outcome(outcomes[-1].id, result.tag, settled_by_id=result.settled_by_id))
    moves = []
    for pk, history in history_of.items():
        if move := move_between(now[pk], derive_standing(history)):
            move.change, move.building_id = change, pk
            moves.append(move)
    return moves


def move_between(now: Standing | Building, then: Standing | Building) -> PolicyMove | None:
    if then.tag != now.tag:
        return PolicyMove(before=now.tag, after=then.tag, effect=Effect.TIGHTENS)
    if then.computed_tag == now.computed_tag:
        return None
    waits = then.computed_tag != then.tag and then.review_reason in ReviewReason.values
    effect = Effect.REVIEW if waits else Effect.NONE
    return PolicyMove(before=now.computed_tag, after=then.computed_tag, effect=effect)


def counts_with(change: PolicyChange, moves: Sequence[PolicyMove]) -> list[dict[str, object]]:
    counts = Counter((move.effect, move.before, move.after) for move in moves)
    for row in change.counts:
        counts[row["effect"], row["before"], row["after"]] += row["buildings"]
    in_order = sorted(counts, key=lambda key: (Effect.values.index(key[0]), key))
    return [
        dict(zip(("effect", "before", "after"), key, strict=True), buildings=counts[key])
        for key in in_order
    ]
