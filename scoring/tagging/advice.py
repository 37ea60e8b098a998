"""What to do next: repair, retrofit and further study."""

from scoring.findings import Finding, finding, register
from scoring.tagging.evidence import Evidence
from scoring.tags import Tag
from scoring.text import N_

register(
    {
        "no_repair": N_("The columns and walls keep enough capacity to need no structural repair."),
        "repair": N_("Repair the damaged members to restore the building's capacity."),
        "beyond_repair": N_(
            "The damage may be beyond repair. Have an engineer decide on shoring or demolition."
        ),
        "detailed_evaluation": N_("Have an engineer make a detailed evaluation of the structure."),
        "secure_falling_parts": N_(
            "Close off the area below loose parts, then secure or remove them."
        ),
        "study_ground": N_("Have a geotechnical engineer examine the ground and the foundation."),
        "study_pushover": N_("P25 is inconclusive: have an engineer run a pushover analysis."),
        "study_retrofit": N_("P25 shows a high risk of collapse: plan to strengthen the building."),
        "finish_inspection": N_(
            "Complete the inspection, so that the building can be given a tag."
        ),
    }
)

# A reason's code -> the advice that it calls for.
ADVICE_BY_REASON = {
    "falling_moderate": "secure_falling_parts",
    "falling_severe": "secure_falling_parts",
    "infill_damage": "secure_falling_parts",
    "ground_moderate": "study_ground",
    "ground_severe": "study_ground",
    "settlement": "study_ground",
    "tilt": "study_ground",
    "collapse_moderate": "beyond_repair",
    "collapse_severe": "beyond_repair",
    "leaning_moderate": "detailed_evaluation",
    "leaning_severe": "detailed_evaluation",
    "structural_moderate": "detailed_evaluation",
    "column_damage": "detailed_evaluation",
    "wall_damage": "detailed_evaluation",
    "beam_damage": "detailed_evaluation",
    "residual_capacity": "detailed_evaluation",
    "damaged_and_vulnerable": "detailed_evaluation",
    "damaged_and_vulnerable_at_best": "detailed_evaluation",
    "damaged_on_weak_ground": "study_ground",
    "precise_residual_capacity": "detailed_evaluation",
    "damage_grade": "detailed_evaluation",
    "wide_shear_crack": "detailed_evaluation",
    "widespread_damage": "detailed_evaluation",
    **{
        f"{hazard}_{level}": "detailed_evaluation"
        for hazard in ("connections", "out_of_plane", "racking", "foundation_shift", "buckling")
        for level in ("moderate", "severe")
    },
    "aftershock": "detailed_evaluation",
}
ADVICE_BY_LEVEL = {
    "minor": "repair",
    "moderate": "repair",
    "severe": "beyond_repair",
    "collapse": "beyond_repair",
}
ADVICE_BY_BAND = {"detailed_study": "study_pushover", "high_risk": "study_retrofit"}


def find_advice(evidence: Evidence, tag: Tag | None, reason_codes: list[str]) -> list[Finding]:
    level, known = evidence.damage_level, evidence.vulnerability
    codes = [
        "finish_inspection" if tag is None else None,
        "no_repair" if tag == "green" and evidence.r_index and level == "slight" else None,
        ADVICE_BY_LEVEL.get(level or ""),
        *[ADVICE_BY_REASON.get(code) for code in reason_codes],
        ADVICE_BY_BAND.get(known.score["band"]) if known else None,
    ]
    if "beyond_repair" in codes:
        codes = [code for code in codes if code != "repair"]
    return [finding(code) for code in dict.fromkeys(codes) if code]
