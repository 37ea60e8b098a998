"""The scores that decide a tag, without the detailed evaluation, which never changes one."""

from operator import attrgetter
from typing import NamedTuple

from scoring.aftershock_status import aftershock_status
from scoring.findings import Missing, missing, register
from scoring.p25.inputs import is_begun, missing_inputs
from scoring.p25.score import score_p25
from scoring.policy import Policy
from scoring.r_index import Sums, storey_sums
from scoring.result import AftershockState, AftershockStatus
from scoring.structures import applies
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
    structure = survey.structure
    tallies = sorted((tally(each, structure) for each in survey.storeys), key=attrgetter("level"))
    evidence = Evidence(survey, tallies)
    sums: list[Sums] = []
    p25_working: list[Group] = []
    lacking = []
    if applies("r_index", structure):
        table = survey.options.reduction_table
        sums = [each for storey in tallies for each in storey_sums(storey, table)]
        evidence = evidence.with_sums(sums, policy)
        lacking += [] if sums else [missing("r_needs_members", ["storeys"])]
    else:
        lacking.append(missing("not_reinforced_concrete", []))
    if applies("p25", structure):
        p25_missing = missing_inputs(survey)
        lacking += p25_missing
        if survey.p25 and is_begun(survey.p25):
            vulnerability, p25_working = score_p25(survey, policy, is_bound=bool(p25_missing))
            evidence = evidence._replace(vulnerability=vulnerability)
    status, aftershock_missing = aftershock_status(survey, bool(sums), aftershock)
    if status == "done" and isinstance(aftershock, dict):
        evidence = evidence._replace(aftershock=aftershock)
    return Scores(evidence, sums, p25_working, status, lacking + aftershock_missing)
