"""A survey in, its result out."""

from typing import Any, cast

from scoring.aftershock_status import status_warnings
from scoring.behaviour import mode_warnings
from scoring.derived_members import derive_members, member_warnings, member_working
from scoring.detailed.evaluation import Evaluation, evaluate
from scoring.plausibility import unusual_answers
from scoring.policy import STANDARD_POLICY, Policy
from scoring.r_working import r_working
from scoring.result import AftershockOutcome, AftershockState, Result
from scoring.scores import score
from scoring.structures import applies
from scoring.survey import Survey
from scoring.tagging.advice import find_advice
from scoring.tagging.verdict import decide
from scoring.tagging.warnings import find_warnings


def assess(
    survey: Survey, *, policy: Policy = STANDARD_POLICY, aftershock: AftershockState = None
) -> Result:
    """Score a survey by every method that has its inputs, and decide the tag.

    The aftershock check is slow and is never run here. Pass its outcome as `aftershock`, or
    "pending" or "failed"; with None, a survey that asks for one is told that it was not run.
    """
    scores = score(survey, policy, aftershock)
    evidence, options = scores.evidence, survey.options
    tag, reasons, withheld = decide(evidence, policy)
    members = derive_members(survey)
    result: Result = {
        "tag": tag,
        "reasons": reasons,
        "warnings": [
            *find_warnings(evidence, tag),
            *status_warnings(scores.aftershock_status),
            *member_warnings(members),
            *mode_warnings(survey),
            *unusual_answers(survey),
        ],
        "missing": withheld + scores.missing,
        "advice": find_advice(evidence, tag, [each["code"] for each in reasons]),
        "policy": {"name": policy.name, "version": policy.version},
        "options": {
            "reduction_table": options.reduction_table,
            "hinge_table": options.hinge_table,
            "p25_resultant": options.p25_resultant,
        },
        "access": survey.access,
        "damage_level": evidence.damage_level,
        "members": members,
        "r_index": evidence.r_index,
        "precise_r": evidence.precise_r,
        "p25": None,
        "p25_bound": None,
        "columns": [],
        "pushover": None,
        "seismic_index": None,
        "aftershock": None,
        "aftershock_status": scores.aftershock_status,
        "working": member_working(members, survey.structure),
    }
    if evidence.r_index:
        result["working"] += r_working(evidence.tallies, scores.sums, options.reduction_table)
    if vulnerability := evidence.vulnerability:
        p25 = vulnerability.score
        if vulnerability.is_bound:
            result["p25_bound"] = {"value": p25["value"], "band": p25["band"]}
        else:
            result["p25"] = p25
        result["working"] += scores.p25_working
    if applies("detailed", survey.structure):
        r_value = evidence.r_index["value"] if evidence.r_index else None
        _add_evaluation(result, evaluate(survey, r_value, policy))
    if evidence.aftershock:
        _add_aftershock(result, evidence.aftershock)
    return result


def _add_evaluation(result: Result, evaluation: Evaluation) -> None:
    result["columns"] = evaluation.columns
    result["pushover"] = evaluation.pushover
    result["seismic_index"] = evaluation.seismic_index
    result["warnings"] += evaluation.warnings
    result["missing"] += evaluation.missing
    result["advice"] += evaluation.advice
    result["working"] += evaluation.working


def _add_aftershock(result: Result, outcome: AftershockOutcome) -> None:
    """The check's own warnings and working join the result's; all else is carried through."""
    carried: dict[str, Any] = dict(outcome)
    result["warnings"] += carried.pop("warnings", [])
    result["working"] += carried.pop("working", [])
    result["aftershock"] = cast(AftershockOutcome, carried)
