"""What a reader should know about a result, whatever its tag."""

from collections.abc import Iterator

from scoring.findings import Finding, finding, register
from scoring.p25.tables import MAX_ANGLE_DEG
from scoring.result import BAND_LABELS
from scoring.rounding import over, shown_down, under
from scoring.structures import applies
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
            "On storey {storey}, under half of the columns and walls were rated, so some unseen "
            "ones count as undamaged. R is an upper bound on what was seen: rate more of them."
        ),
        "precise_r_worse": N_(
            "The precise R is {precise} % on storey {storey} in direction {direction}: a worse "
            "damage level than that of the R index, {r} %. Check the damaged members' sizes."
        ),
        "r_one_direction": N_(
            "On storey {storey}, the listed columns and walls act along {direction} only, so the "
            "other direction has no R."
        ),
        "vulnerable_as_built": N_(
            "The building is vulnerable as built: P25 is in the high-risk band. A strong "
            "earthquake could bring it down."
        ),
        "vulnerable_ground": N_(
            "The ground, not the frame, puts P25 in the high-risk band: soft soil or liquefaction. "
            "Have a geotechnical engineer confirm it."
        ),
        "p25_angle_capped": N_(
            "An angle over {limit}° would credit the strong direction, so P25 was computed at "
            "{limit}°. Measure the angle from the weaker direction."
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
            "The shaking exceeds the model's capacity: the margin is {margin}. Have an engineer "
            "evaluate the building."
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
        *_few_members(evidence),
        *_residual_capacity(evidence),
    ]


def _vulnerability(evidence: Evidence) -> Iterator[Finding]:
    survey, known = evidence.survey, evidence.vulnerability
    unscored = applies("p25", survey.structure) and (known is None or known.is_bound)
    if unscored and evidence.damage_reaches("minor"):
        yield finding("damaged_without_p25")
    if known is None:
        return
    p25 = known.score
    if p25["band"] == "high_risk":
        yield finding("vulnerable_as_built", score=shown_down(p25["value"], 1))
        if known.from_ground:
            yield finding("vulnerable_ground")
    if survey.p25 and over(survey.p25.angle_deg, MAX_ANGLE_DEG):
        yield finding("p25_angle_capped", limit=MAX_ANGLE_DEG)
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


def _few_members(evidence: Evidence) -> Iterator[Finding]:
    for storey in evidence.tallies:
        if storey.rated and storey.listed < MIN_LISTED_MEMBERS:
            yield finding("few_members", storey=storey.level, limit=MIN_LISTED_MEMBERS)


def _residual_capacity(evidence: Evidence) -> Iterator[Finding]:
    if evidence.r_index is None:
        return
    for storey in evidence.tallies:
        if not storey.rated:
            continue
        rows = [row for row in evidence.r_index["storeys"] if row["storey"] == storey.level]
        if any(row["upper_bound"] for row in rows):
            yield finding("r_upper_bound", storey=storey.level)
        if len(rows) == 1:
            yield finding("r_one_direction", storey=storey.level, direction=rows[0]["direction"])
    if precise := evidence.worse_precise_r:
        yield finding(
            "precise_r_worse",
            precise=shown_down(precise["value"], 1),
            r=shown_down(evidence.r_index["value"], 1),
            storey=precise["storey"],
            direction=precise["direction"],
        )
