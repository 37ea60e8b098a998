"""What a reader should know about a result, whatever its tag."""

from collections.abc import Iterator

from scoring.findings import Finding, finding, register
from scoring.result import BAND_LABELS
from scoring.rounding import shown_down, under
from scoring.tagging.evidence import Evidence
from scoring.tagging.tables import MIN_LISTED_MEMBERS
from scoring.tagging.verdict import unanswered_hazards
from scoring.tags import Tag
from scoring.text import N_

register(
    {
        "exterior_only": N_("The building was inspected from outside only."),
        "judgement_not_applied": N_(
            "The inspector's verdict is milder than the findings allow, and was not applied."
        ),
        "hazards_unanswered": N_("Some hazards were not answered, so the tag could be too mild."),
        "few_members": N_(
            "Storey {storey} lists fewer than {limit} columns and walls. List the undamaged "
            "ones too."
        ),
        "r_upper_bound": N_(
            "On storey {storey}, too few columns and walls were rated, so the rest count as "
            "undamaged. R is an upper bound."
        ),
        "r_one_direction": N_(
            "On storey {storey}, the listed columns and walls act along {direction} only, so the "
            "other direction has no R."
        ),
        "vulnerable_as_built": N_(
            "The building is vulnerable as built: P25 is {score}. A strong earthquake could bring "
            "it down."
        ),
        "p25_resultants_differ": N_(
            "P25's band depends on the form of the resultant: “{printed}” as printed, and "
            "“{projected}” if projected."
        ),
        "damaged_without_p25": N_(
            "The building is damaged and has no P25 score. If it is weak as built, the tag could "
            "be too mild."
        ),
        "aftershock_collapse": N_(
            "The aftershock check predicts collapse: the building can take {margin} times the "
            "aftershock."
        ),
        "aftershock_strength_assumed": N_(
            "The building's strength was assumed, so the aftershock check does not affect the tag."
        ),
    }
)


def find_warnings(evidence: Evidence, tag: Tag | None) -> list[Finding]:
    return [
        *_vulnerability(evidence),
        *_aftershock(evidence),
        *_inspection(evidence, tag),
        *_residual_capacity(evidence),
    ]


def _vulnerability(evidence: Evidence) -> Iterator[Finding]:
    p25 = evidence.p25
    if p25 is None:
        if evidence.survey.structure == "rc" and evidence.damage_reaches("minor"):
            yield finding("damaged_without_p25")
        return
    if p25["band"] == "high_risk":
        yield finding("vulnerable_as_built", score=shown_down(p25["value"], 1))
    printed, projected = (BAND_LABELS[each["band"]] for each in p25["resultants"].values())
    if printed != projected:
        yield finding("p25_resultants_differ", printed=printed, projected=projected)


def _aftershock(evidence: Evidence) -> Iterator[Finding]:
    if outcome := evidence.aftershock:
        if under(outcome["margin"], 1):
            yield finding("aftershock_collapse", margin=shown_down(outcome["margin"], 2))
        if "yield_coefficient" in outcome["assumed"]:
            yield finding("aftershock_strength_assumed")


def _inspection(evidence: Evidence, tag: Tag | None) -> Iterator[Finding]:
    survey = evidence.survey
    if survey.access == "exterior":
        yield finding("exterior_only")
    if tag == "yellow" and unanswered_hazards(survey.hazards):
        yield finding("hazards_unanswered")
    if survey.judgement and survey.judgement.tag not in (None, tag):
        yield finding("judgement_not_applied")


def _residual_capacity(evidence: Evidence) -> Iterator[Finding]:
    if evidence.r_index is None:
        return
    for storey in evidence.tallies:
        if not storey.rated:
            continue
        rows = [row for row in evidence.r_index["storeys"] if row["storey"] == storey.level]
        if storey.listed < MIN_LISTED_MEMBERS:
            yield finding("few_members", storey=storey.level, limit=MIN_LISTED_MEMBERS)
        if any(row["upper_bound"] for row in rows):
            yield finding("r_upper_bound", storey=storey.level)
        if len(rows) == 1:
            yield finding("r_one_direction", storey=storey.level, direction=rows[0]["direction"])
