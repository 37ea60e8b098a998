"""Scoring inspections under their campaign's policy, and keeping the results."""

from collections.abc import Sequence

from django.db import transaction

import scoring
from config.version import __version__
from inspections.jobs.queue import enqueue
from inspections.models.campaigns import PolicyVersion
from inspections.models.inspections import Inspection
from inspections.models.jobs import Job
from inspections.models.results import Result
from inspections.selectors.inspections import current_results
from inspections.services.buildings import lock_buildings
from inspections.services.standing import refresh_standing
from inspections.standing import STRICTNESS
from scoring.survey import Options


def survey_under(policy: PolicyVersion, inspection: Inspection) -> scoring.Survey:
    """In a campaign, the campaign's options rule."""
    return inspection.survey.model_copy(update={"options": Options.model_validate(policy.options)})


def score(inspections: Sequence[Inspection]) -> None:
    """Add a result wherever it differs from the current one, so a second run does nothing."""
    policies: dict[int, PolicyVersion] = {}
    results = []
    for inspection in inspections:
        if inspection.campaign_id not in policies:
            policies[inspection.campaign_id] = inspection.campaign.policy
        results.append(_assess(inspection, policies[inspection.campaign_id]))
    _keep(results)


def _assess(inspection: Inspection, policy: PolicyVersion) -> Result:
    survey = survey_under(policy, inspection)
    data = scoring.assess(survey, policy=policy.rules)
    return Result(
        inspection=inspection,
        policy=policy,
        program_version=__version__,
        data=data,
        tag=data["tag"] or "",
        r_index=data["r_index"]["value"] if data["r_index"] else None,
        p25=data["p25"]["value"] if data["p25"] else None,
        no_access=survey.access == "none",
    )


@transaction.atomic
def _keep(results: Sequence[Result]) -> None:
    buildings = lock_buildings({result.inspection.building_id for result in results})
    current = current_results([result.inspection_id for result in results])
    new = []
    for result in results:
        previous = current.get(result.inspection_id)
        if previous is None or _replaces(result, previous):
            if previous and _already_weighed(result, previous):
                result.settled_by_id = previous.settled_by_id
            current[result.inspection_id] = result
            new.append(result)
    if not new:
        return
    Result.objects.bulk_create(new)
    refresh_standing(buildings)
    enqueue(
        "sensitivity",
        [Job(campaign_id=r.inspection.campaign_id, payload={"result": r.pk}) for r in new],
    )


def _replaces(result: Result, previous: Result) -> bool:
    """A slow worker must not bring back a policy that has since been changed."""
    return result.policy_id >= previous.policy_id and bool(result.data != previous.data)


def _already_weighed(result: Result, previous: Result) -> bool:
    """Scoring again must not undo a decision, unless it is worse news or would relax the tag."""
    if previous.settled_by is None:
        return False
    floor, ceiling = STRICTNESS[previous.settled_by.tag], STRICTNESS[previous.tag]
    return result.tag == previous.tag or floor <= STRICTNESS[result.tag] <= ceiling


@transaction.atomic
def note_failure(inspection: Inspection) -> None:
    """Put the building before a reviewer: its standing tag may be missing bad news."""
    refresh_standing(lock_buildings([inspection.building_id]))
