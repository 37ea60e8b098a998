"""Running aftershock checks, and storing each outcome together with the result that it gives."""

from collections.abc import Collection, Sequence

from inspections.aftershocks import messages
from inspections.aftershocks.selectors import motion_named
from inspections.core.check_plan import check_that_counts, survey_with_request
from inspections.core.selectors.inspections import checks_of
from inspections.core.services.buildings import lock_buildings
from inspections.core.services.results import score, score_overtaken_check, survey_under
from inspections.jobs.queue import enqueue
from inspections.lib.computing import atomic_computing_outside
from inspections.models.checks import AftershockCheck
from inspections.models.jobs import Job
from inspections.models.records import MotionRecord
from response_sim import RecordError
from scoring import aftershock

Status = AftershockCheck.Status


def run_checks(ids: Collection[int]) -> None:
    checks = _unfinished(ids)
    for check in checks:
        _simulate(check)
    _store(checks)
    # A record that arrived while its check was failing found no failed check to reopen.
    for campaign_id, name in {(c.campaign_id, messages.lacking_record(c.error)) for c in checks}:
        if name and MotionRecord.objects.filter(campaign=campaign_id, name=name).exists():
            payload = {"after": 0, "record": name}
            enqueue("reopen_checks", [Job(campaign_id=campaign_id, payload=payload)])


def give_up(check_id: int) -> None:
    checks = _unfinished([check_id])
    for check in checks:
        check.status, check.error = Status.FAILED, messages.stored(messages.WORKER_FAILED)
    _store(checks)


def _unfinished(ids: Collection[int]) -> list[AftershockCheck]:
    checks = AftershockCheck.objects.filter(pk__in=ids).exclude(status=Status.DONE)
    return list(checks.select_related("inspection").prefetch_related("campaign"))


def _simulate(check: AftershockCheck) -> None:
    policy = check.campaign.policy
    survey = survey_with_request(survey_under(policy, check.inspection), check.request)
    try:
        row, record = motion_named(check.campaign_id, check.request["record"])
        outcome = aftershock.check_aftershock(survey, record, policy=policy.rules)
        check.plot = aftershock.aftershock_plot(survey, record, policy=policy.rules)
    except aftershock.NotScored:
        check.status, check.error = Status.NOT_SCORED, None
    except RecordError as error:
        check.status, check.error = Status.FAILED, messages.stored(error)
    else:
        check.status, check.error, check.outcome, check.record = Status.DONE, None, outcome, row


@atomic_computing_outside
def _store(checks: Sequence[AftershockCheck]) -> None:
    lock_buildings({check.inspection.building_id for check in checks})
    finished = []
    for check in checks:
        unfinished = AftershockCheck.objects.filter(pk=check.pk).exclude(status=Status.DONE)
        is_news = unfinished.update(
            status=check.status,
            record=check.record,
            outcome=check.outcome,
            plot=check.plot,
            error=check.error,
        )
        if is_news and check.status == Status.DONE:
            finished.append(check)
    known = checks_of({check.inspection_id for check in finished})
    for check in finished:
        if check_that_counts(known[check.inspection_id]).pk != check.pk:
            score_overtaken_check(check)
    score(list({check.inspection_id: check.inspection for check in checks}.values()))
