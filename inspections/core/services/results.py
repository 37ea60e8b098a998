"""Scoring inspections under their campaign's policy, and keeping the results."""

from collections.abc import Sequence
from copy import copy
from dataclasses import dataclass
from functools import partial
from typing import Any

from django.db import transaction
from django.utils import timezone

import scoring
from config.version import __version__
from inspections.core import check_plan
from inspections.core.selectors.inspections import checks_of, current_results
from inspections.core.selectors.moments import moments_ahead
from inspections.core.services.buildings import lock_buildings
from inspections.core.services.retiring import restore_if_unscored
from inspections.core.services.standing import refresh_after_scoring, refresh_standing
from inspections.jobs.costs import cost_of
from inspections.jobs.queue import enqueue
from inspections.lib.bulk import insert_objects, update_rows
from inspections.lib.computing import computed
from inspections.models.base import STRICTNESS, Packed
from inspections.models.buildings import Building
from inspections.models.campaigns import Campaign, PolicyVersion
from inspections.models.checks import AftershockCheck
from inspections.models.decisions import Decision
from inspections.models.inspections import Inspection
from inspections.models.jobs import Job
from inspections.models.results import Result

_Case = tuple[Inspection, PolicyVersion, list[AftershockCheck], dict[str, Any] | None]


@dataclass(frozen=True)
class _Scored:
    """An unsaved result, the checks that it was scored with, and any new one that it calls for."""

    result: Result
    checks_seen: str
    new_check: AftershockCheck | None
    cost_ms: int


def survey_under(policy: PolicyVersion, inspection: Inspection) -> scoring.Survey:
    """An inspection's survey with the policy's options in place of its own."""
    # Not `inspection.survey`, which would keep a whole batch's surveys in memory.
    entered = inspection.document.get("survey") or {}
    return scoring.parse_survey(entered | {"options": policy.options})


def score(inspections: Sequence[Inspection], *, campaign_check: bool = False) -> None:
    """Add a result wherever it differs from the current one, so a second run does nothing.

    Aftershock checks that are owed are queued: with `campaign_check`, the campaign's own too.
    A caller that needs a transaction round it must use `atomic_computing_outside`.
    """
    scored = _assess_all(inspections, campaign_check)
    while stale := _store(inspections, scored):
        scored |= _assess_all(stale, campaign_check)


@transaction.atomic
def _store(inspections: Sequence[Inspection], scored: dict[int, _Scored]) -> list[Inspection]:
    """Store them all, or else none and give those that must be assessed again."""
    buildings = lock_buildings({inspection.building_id for inspection in inspections})
    # A check may have begun or ended meanwhile. Under the lock, none can.
    checks = checks_of(scored.keys())
    if stale := [i for i in inspections if scored[i.pk].checks_seen != _seen(checks[i.pk])]:
        return stale
    restore_if_unscored(buildings)
    new_checks = [copy(each.new_check) for each in scored.values() if each.new_check]
    queue_checks(AftershockCheck.objects.bulk_create(new_checks))
    if news := _keep(list(scored.values()), buildings):
        refresh_after_scoring(buildings, scored=news)
    return []


def trial_results(inspections: Sequence[Inspection], policy: PolicyVersion) -> list[Result]:
    """What `score` would give under a policy that need not be saved. Nothing is stored."""
    ids = [inspection.pk for inspection in inspections]
    checks, current = checks_of(ids), current_results(ids)
    results = [_assess(each, policy, checks[each.pk], None).result for each in inspections]
    for result in results:
        previous = current.get(result.inspection_id)
        if previous and _already_weighed(result, previous):
            result.settled_by_id = previous.settled_by_id
    return results


def score_overtaken_check(check: AftershockCheck) -> None:
    """Store bad news from a check though a later check is done. Call `score` next."""
    policy = Campaign.objects.get(pk=check.campaign_id).policy
    [scored] = _assess_each([(check.inspection, policy, [check], None)])
    reasons = scored.result.data["reasons"]
    buildings = lock_buildings([check.inspection.building_id])
    if any(each["code"] == "aftershock" for each in reasons) and _keep([scored], buildings):
        refresh_standing(buildings)


def queue_checks(checks: Sequence[AftershockCheck]) -> None:
    """One that a person waits for goes ahead of the campaign's."""
    jobs: dict[str, list[Job]] = {"check": [], "campaign_check": []}
    for check in checks:
        if check.status == check.Status.PENDING:
            kind = "campaign_check" if check.origin == check.Origin.CAMPAIGN else "check"
            owner = {"campaign_id": check.campaign_id, "inspection_id": check.inspection_id}
            jobs[kind].append(Job(**owner, payload={"check": check.pk}))
    for kind, owed in jobs.items():
        enqueue(kind, owed)


def _seen(checks: list[AftershockCheck]) -> str:
    """Without their ids: a check that is rolled back and made again gets another."""
    return repr([(str(c.origin), c.asked_by_id, c.request, str(c.status)) for c in checks])


def _assess_all(inspections: Sequence[Inspection], campaign_check: bool) -> dict[int, _Scored]:
    # Checks first: the campaign is then at least as new as any check that it gave rise to.
    checks = checks_of([inspection.pk for inspection in inspections])
    campaigns = Campaign.objects.in_bulk({inspection.campaign_id for inspection in inspections})
    cases = []
    for each in inspections:
        campaign = campaigns[each.campaign_id]
        default = campaign.default_aftershock if campaign_check else None
        cases.append((each, campaign.policy, checks[each.pk], default))
    return {each.result.inspection_id: each for each in _assess_each(cases)}


def _assess_each(cases: Sequence[_Case]) -> list[_Scored]:
    work = {}
    for inspection, policy, checks, default in cases:
        key = (inspection.pk, policy.pk, _seen(checks), repr(default))
        work[key] = partial(_assess, inspection, policy, checks, default)
    return computed(work)


def _assess(
    inspection: Inspection,
    policy: PolicyVersion,
    checks: list[AftershockCheck],
    campaign_request: dict[str, Any] | None,
) -> _Scored:
    survey = survey_under(policy, inspection)
    new = check_plan.check_owed(survey, checks, campaign_request)
    if known := [*checks, new] if new else checks:
        check = check_plan.check_that_counts(known)
        survey = check_plan.survey_with_request(survey, check.request)
        data = scoring.assess(survey, policy=policy.rules, aftershock=check_plan.state_of(check))
        if check is known[-1] and check_plan.is_outdated(check, survey, data):
            new = AftershockCheck(
                origin=check.origin, request=check.request, asked_by_id=check.asked_by_id
            )
    else:
        data = scoring.assess(survey, policy=policy.rules)
    if new:
        new.campaign_id, new.inspection = inspection.campaign_id, inspection
        if data["aftershock_status"] == "not_scored":
            new.status = new.Status.NOT_SCORED
    result = Result(
        inspection=inspection,
        policy=policy,
        program_version=__version__,
        data=Packed(data),
        tag=data["tag"] or "",
        r_index=data["r_index"]["value"] if data["r_index"] else None,
        p25=data["p25"]["value"] if data["p25"] else None,
        no_access=survey.access == "none",
    )
    return _Scored(result, _seen(checks), new, cost_of(survey))


def _keep(scored: Sequence[_Scored], locked: Sequence[Building]) -> list[int]:
    """The ids of the inspections for which it was news."""
    current = current_results([each.result.inspection_id for each in scored])
    # One that was never revised has had no act, and is most of them.
    now, ahead = timezone.now(), moments_ahead([b for b in locked if b.revision > 1])
    new = []
    for each in scored:
        # A copy, since this transaction may be rolled back and run again.
        result, previous = copy(each.result), current.get(each.result.inspection_id)
        if previous is None or _replaces(result, previous):
            if previous and _already_weighed(result, previous):
                result.settled_by_id = previous.settled_by_id
            visit = result.inspection
            result.created_at = ahead.get(visit.building_id) or max(now, visit.received_at)
            new.append((result, each.cost_ms))
    insert_objects([result for result, _cost_ms in new])
    jobs = [
        Job(campaign_id=r.inspection.campaign_id, payload={"result": r.pk}, cost_ms=cost_ms)
        for r, cost_ms in new
    ]
    enqueue("sensitivity", jobs)
    return [result.inspection_id for result, _cost_ms in new]


def _replaces(result: Result, previous: Result) -> bool:
    """A slow worker must not bring back a policy that has since been changed."""
    return result.policy_id >= previous.policy_id and bool(result.data != previous.data)


def _already_weighed(result: Result, previous: Result) -> bool:
    """Scoring again must not undo a decision, unless it is worse news or would relax the tag."""
    if previous.settled_by is None:
        return False
    floor, ceiling = STRICTNESS[previous.settled_by.tag], STRICTNESS[previous.tag]
    overridden = previous.settled_by.kind == Decision.Kind.OVERRIDE
    if overridden and findings_over(result, floor) - findings_over(previous, floor):
        return False
    return result.tag == previous.tag or floor <= STRICTNESS[result.tag] <= ceiling


def findings_over(result: Result, floor: int) -> set[tuple[object, ...]]:
    """Those stricter than `floor`, each at its own strictness and at every lesser one."""
    return {
        (each["code"], each["params"].get("storey"), each["params"].get("damage"), strictness)
        for each in result.data["reasons"]
        # This one only says where another reason's P25 band came from.
        if each["code"] != "damaged_on_weak_ground"
        for strictness in range(floor + 1, STRICTNESS[each["tag"]] + 1)
    }


@transaction.atomic
def note_failure(inspection: Inspection) -> None:
    """Put the building before a reviewer: its standing tag may be missing bad news."""
    buildings = lock_buildings([inspection.building_id])
    restore_if_unscored(buildings)
    refresh_standing(buildings)


def find_sensitivity(results: Sequence[Result]) -> None:
    """Add how near each tag is to changing, and send fragile greens to review."""
    for result in results:
        found = scoring.sensitivity(
            survey_under(result.policy, result.inspection),
            policy=result.policy.rules,
            aftershock=result.data["aftershock"],
        )
        result.sensitivity, result.fragile = Packed(found), found["fragile"]
    with transaction.atomic():
        fragile = lock_buildings({r.inspection.building_id for r in results if r.fragile})
        update_rows(results, ["sensitivity", "fragile"])
        if fragile:
            refresh_after_scoring(fragile, fragile=[r.inspection_id for r in results if r.fragile])
