from typing import Any
from uuid import UUID

from django.db.models import F, QuerySet
from django.utils.translation import gettext as _

from inspections.jobs.kinds import kinds
from inspections.lib.errors import NotFound
from inspections.lib.text import fold
from inspections.models.campaigns import Campaign, PolicyVersion
from inspections.models.forecasts import Forecast
from inspections.models.jobs import Job
from inspections.models.policy_changes import PolicyChange
from scoring.survey import Options

NEWEST_READ = 500
MOST_COLUMNS_LISTED = 300


def register_columns(campaign: Campaign) -> list[str]:
    """The attributes of the newest buildings, and those that the forecast found among all."""
    newest = campaign.buildings.order_by("-pk").values_list("attributes", flat=True)
    sampled = Forecast.objects.filter(campaign=campaign).values_list("attributes", flat=True)
    names = {fold(name): name for each in (*newest[:NEWEST_READ], *sampled) for name in each}
    return [names[folded] for folded in sorted(names) if folded][:MOST_COLUMNS_LISTED]


def values_of(policy: PolicyVersion) -> dict[str, Any]:
    """Options and thresholds together, with the standard value for any added since."""
    options = Options.model_validate(policy.options).model_dump()
    return options | policy.rules.model_dump(exclude={"name", "version"})


def differences(old: PolicyVersion, new: PolicyVersion) -> dict[str, tuple[Any, Any]]:
    before = values_of(old)
    return {key: (before[key], now) for key, now in values_of(new).items() if now != before[key]}


def change_by_id(campaign: Campaign, id: UUID) -> PolicyChange:
    change = campaign.policy_changes.select_related("base").filter(uuid=id).first()
    if change is None:
        raise NotFound(_("This campaign has no such policy change."))
    return change


def upgrades(campaign: Campaign) -> QuerySet[PolicyChange]:
    return campaign.policy_changes.exclude(rules_version=F("base__rules_version"))


def running_upgrade(campaign: Campaign) -> PolicyChange | None:
    return upgrades(campaign).filter(status=PolicyChange.Status.APPLYING).first()


def rescoring_job_kind(change: PolicyChange) -> str:
    """The kind of job that scores again under it."""
    return "upgrade_policy" if change.is_upgrade else "apply_policy"


def rescore_jobs(campaign: Campaign) -> QuerySet[Job]:
    kind = kinds()["rescore"]
    return campaign.jobs.filter(queue=kind.queue, priority=kind.priority, kind="rescore")


def has_failures(change: PolicyChange) -> bool:
    """Whether scoring again has left work that only a retry will finish."""
    walk = kinds()[rescoring_job_kind(change)]
    walks = change.campaign.jobs.filter(queue=walk.queue, priority=walk.priority)
    jobs = rescore_jobs(change.campaign) | walks.filter(kind=rescoring_job_kind(change))
    return jobs.filter(status=Job.Status.FAILED).exists()
