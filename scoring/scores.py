"""The scores that decide a tag, without the detailed evaluation, which never changes one."""

from typing import NamedTuple

from scoring.aftershock_status import aftershock_status
from scoring.findings import Missing, missing, register
from scoring.p25.inputs import missing_inputs
from scoring.p25.score import score_p25
from scoring.policy import Policy
from scoring.r_index import Sums, building_r, storey_sums
from scoring.result import AftershockState, AftershockStatus
from scoring.survey import Survey
from scoring.tagging.evidence import Evidence
from scoring.tally import tally
from scoring.text import N_
from scoring.working import Group

register(
    {
        "not_reinforced_concrete": N_(
            "R, P25 and the detailed evaluation were not scored: they cover reinforced concrete "
            "only."
        ),
        "r_needs_members": N_("R was not scored. It needs columns or walls with a damage class."),
    }
)


class Scores(NamedTuple):
    evidence: Evidence
    sums: list[Sums]
    p25_working: list[Group]
    aftershock_status: AftershockStatus
    missing: list[Missing]


def score(survey: Survey, policy: Policy, aftershock: AftershockState) -> Scores:
    tallies = sorted(map(tally, survey.storeys), key=lambda storey: storey.level)
    if survey.structure != "rc":
        evidence = Evidence(survey, tallies, None, None, None)
        status, lacking = aftershock_status(survey, False, aftershock)
        return Scores(evidence, [], [], status, [missing("not_reinforced_concrete", []), *lacking])

    table = survey.options.reduction_table
    sums = [each for storey in tallies for each in storey_sums(storey, table)]
    r_index = building_r(tallies, sums, policy)
    p25_missing = missing_inputs(survey)
    p25, p25_working = (None, []) if p25_missing else score_p25(survey, policy)
    status, lacking = aftershock_status(survey, r_index is not None, aftershock)
    outcome = aftershock if isinstance(aftershock, dict) else None
    r_missing = [] if r_index else [missing("r_needs_members", ["storeys"])]
    return Scores(
        Evidence(survey, tallies, r_index, p25, outcome),
        sums,
        p25_working,
        status,
        [*r_missing, *p25_missing, *lacking],
    )
