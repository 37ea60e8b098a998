"""The worst finding wins, and green must be earned."""

from typing import NamedTuple

from scoring.findings import Missing, Reason, missing, reason, register
from scoring.policy import Policy
from scoring.rounding import shown, shown_down, under
from scoring.survey.fields import title_of
from scoring.survey.hazards import REQUIRED_HAZARDS, Hazards
from scoring.tagging.evidence import Evidence
from scoring.tagging.reasons import find_reasons
from scoring.tags import Tag
from scoring.tally import VERTICAL, building_coverage
from scoring.text import N_

register(
    {
        "green_needs_access": N_(
            "A green tag needs access to the building, at least from outside."
        ),
        "green_needs_hazards": N_("A green tag needs an answer for: {items}."),
        "green_needs_coverage": N_(
            "With class II damage, a green tag needs {limit_percent} % of the columns and walls "
            "rated, on the ground storey and on each rated storey. The lowest share is {percent} %."
        ),
    }
)


class Verdict(NamedTuple):
    """`withheld` is what green still needs; it is empty unless the tag is None."""

    tag: Tag | None
    reasons: list[Reason]
    withheld: list[Missing]


def decide(evidence: Evidence, policy: Policy) -> Verdict:
    if reasons := find_reasons(evidence, policy):
        return Verdict(reasons[0]["tag"], reasons, [])
    if withheld := _green_needs(evidence, policy):
        return Verdict(None, [], withheld)
    return Verdict("green", [reason("no_restricting_finding", "green")], [])


def unanswered_hazards(hazards: Hazards) -> list[str]:
    return [name for name in REQUIRED_HAZARDS if getattr(hazards, name) is None]


def _green_needs(evidence: Evidence, policy: Policy) -> list[Missing]:
    needs = []
    if evidence.survey.access == "none":
        needs.append(missing("green_needs_access", ["access"]))
    if names := unanswered_hazards(evidence.survey.hazards):
        paths = [f"hazards.{name}" for name in names]
        titles = [title_of(Hazards, name) for name in names]
        needs.append(missing("green_needs_hazards", paths, items=titles))
    if any((kind, "II") in storey.classes for storey in evidence.tallies for kind in VERTICAL):
        coverage = building_coverage(evidence.tallies)
        if under(coverage, policy.green_coverage):
            needs.append(
                missing(
                    "green_needs_coverage",
                    ["storeys"],
                    percent=shown_down(100 * coverage, 1),
                    limit_percent=shown(100 * policy.green_coverage, 3),
                )
            )
    return needs
