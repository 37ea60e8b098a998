"""Asking for aftershock checks: on one building, on all of them, and again after a failure."""

from collections.abc import Sequence
from typing import Any

from django.contrib.auth.models import User
from django.db import transaction
from django.utils.translation import gettext as _

import scoring
from inspections.aftershocks.messages import lacking_record
from inspections.aftershocks.selectors import require_record
from inspections.core.check_plan import as_request, survey_with_request
from inspections.core.documents import validated
from inspections.core.selectors.history import histories
from inspections.core.selectors.inspections import checks_of, failed_checks, withdrawals
from inspections.core.services.buildings import lock_buildings
from inspections.core.services.events import record_event
from inspections.core.services.results import queue_checks, score, survey_under
from inspections.jobs.queue import enqueue
from inspections.lib.computing import atomic_computing_outside
from inspections.lib.errors import Invalid, Stale
from inspections.models.buildings import Building
from inspections.models.campaigns import Campaign
from inspections.models.checks import AftershockCheck
from inspections.models.inspections import Inspection
from inspections.models.jobs import Job
from scoring.aftershock.messages import missing_input
from scoring.findings import render
from scoring.survey import Aftershock

PAGE = 200
MOST_CHECKS_PER_INSPECTION = 100
Status = AftershockCheck.Status


def ask_for_check(*, inspection: Inspection, actor: User, request: object) -> AftershockCheck:
    """Queue a check, once however often asked. `request` is as a survey's `aftershock`."""
    campaign = inspection.campaign
    if withdrawals(campaign.pk).filter(target=inspection.uuid).exists():
        raise Invalid(_("That inspection has been withdrawn."))
    asked = as_request(validated(Aftershock, request))
    require_record(campaign, asked["record"])
    survey = survey_with_request(survey_under(campaign.policy, inspection), asked)
    has_r = scoring.assess(survey, policy=campaign.policy.rules)["r_index"] is not None
    if lacking := missing_input(survey, has_r):
        raise Invalid(render(lacking, _))
    return _add_check(inspection, actor, asked)


@atomic_computing_outside
def _add_check(inspection: Inspection, actor: User, asked: dict[str, Any]) -> AftershockCheck:
    lock_buildings([inspection.building_id])
    # So that a check which the survey itself asks for comes before this one.
    score([inspection])
    earlier = checks_of([inspection.pk])[inspection.pk]
    if earlier and earlier[-1].request == asked and earlier[-1].status != Status.FAILED:
        return earlier[-1]
    if len(earlier) >= MOST_CHECKS_PER_INSPECTION:
        raise Invalid(_("This inspection has had too many checks. Make a new inspection."))
    check = AftershockCheck.objects.create(
        campaign=inspection.campaign,
        inspection=inspection,
        origin=AftershockCheck.Origin.ASKED,
        request=asked,
        asked_by=actor,
    )
    queue_checks([check])
    score([inspection])
    _audit("aftershock.asked", check, actor)
    return check


@atomic_computing_outside
def retry_check(*, inspection: Inspection, actor: User) -> AftershockCheck:
    lock_buildings([inspection.building_id])
    check = failed_checks(inspection.campaign_id).filter(inspection=inspection).first()
    if check is None:
        raise Stale(_("This inspection has no failed check to run again."))
    _reopen([check])
    _audit("aftershock.retried", check, actor)
    return check


@transaction.atomic
def retry_failed_checks(*, campaign: Campaign, actor: User) -> None:
    enqueue("reopen_checks", [Job(campaign=campaign, payload={"after": 0, "record": None})])
    record_event("aftershock.retried", campaign=campaign, actor=actor)


@transaction.atomic
def set_campaign_check(*, campaign: Campaign, actor: User | None, request: object) -> None:
    """Check every RC building, those inspected so far and those to come. None stops that."""
    asked = None if request is None else as_request(validated(Aftershock, request))
    if asked:
        require_record(campaign, asked["record"])
        enqueue("check_campaign", [Job(campaign=campaign, payload={"after": 0})])
    before, campaign.default_aftershock = campaign.default_aftershock, asked
    campaign.save(update_fields=["default_aftershock"])
    record_event(
        "aftershock.campaign_check_set", campaign=campaign, actor=actor, before=before, after=asked
    )


def check_next_inspections(campaign: Campaign, *, after: int) -> int | None:
    """Give one page of inspections the campaign's check. Returns where the next page starts."""
    if not campaign.default_aftershock:
        return None
    page = list(campaign.inspections.filter(pk__gt=after).order_by("pk")[:PAGE])
    score(_still_current(page), campaign_check=True)
    return page[-1].pk if len(page) == PAGE else None


def reopen_next_checks(campaign_id: int, *, record: str | None, after: int) -> int | None:
    """Queue one page of failed checks again: all, or those that lacked the record so named."""
    failed = failed_checks(campaign_id).filter(pk__gt=after)
    page = list(failed.values_list("pk", "inspection__building", "error")[:PAGE])
    wanted = {
        pk: building
        for pk, building, error in page
        if record is None or lacking_record(error) == record
    }
    _reopen_failed(campaign_id, wanted)
    return page[-1][0] if len(page) == PAGE else None


@atomic_computing_outside
def _reopen_failed(campaign_id: int, building_of: dict[int, int]) -> None:
    lock_buildings(building_of.values())
    failed = failed_checks(campaign_id).filter(pk__in=building_of)
    _reopen(list(failed.select_related("inspection")))


def _reopen(checks: Sequence[AftershockCheck]) -> None:
    for check in checks:
        check.status, check.error = Status.PENDING, None
    AftershockCheck.objects.bulk_update(checks, ["status", "error"])
    inspections = [check.inspection for check in checks]
    Job.objects.filter(
        inspection__in=inspections, kind__in=["check", "campaign_check"], status=Job.Status.FAILED
    ).delete()
    queue_checks(checks)
    score(inspections)


def _still_current(inspections: Sequence[Inspection]) -> list[Inspection]:
    """Not corrected by another, nor set aside by a reviewer, as after a repair."""
    named = Building.objects.filter(pk__in={each.building_id for each in inspections})
    live = Building.objects.filter(pk__in={b.merged_into_id or b.pk for b in named})
    governing = {building.governing_result_id for building in live if building.tag}
    current = set()
    for history in histories(list(live)).values():
        current |= {report.id for report in history.reports if not report.outcomes}
        current |= {
            report.id
            for report in history.counting_reports
            if report.outcomes[-1].settled_by_id is None
            or any(outcome.id in governing for outcome in report.outcomes)
        }
    return [each for each in inspections if each.pk in current]


def _audit(action: str, check: AftershockCheck, actor: User) -> None:
    inspection = check.inspection
    record_event(
        action,
        campaign=inspection.campaign,
        actor=actor,
        building=inspection.building,
        after={"inspection": str(inspection.uuid), **check.request},
    )
