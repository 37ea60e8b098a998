"""The sentences that say how sure a tag is."""

from scoring.findings import register
from scoring.tags import Tag
from scoring.text import N_

TAG_WORDS: dict[Tag | None, str] = {
    "green": N_("green"),
    None: N_("not determined"),
    "yellow": N_("yellow"),
    "red": N_("red"),
}

register(
    {
        "if_column": N_(
            "If {count} of the class {before} columns on storey {storey} were in class {after}, "
            "the tag would be {tag}."
        ),
        "if_wall": N_(
            "If {count} of the class {before} walls on storey {storey} were in class {after}, "
            "the tag would be {tag}."
        ),
        "if_beam": N_(
            "If {count} of the class {before} beams on storey {storey} were in class {after}, "
            "the tag would be {tag}."
        ),
        "if_infill": N_(
            "If {count} of the class {before} infill panels on storey {storey} were in class "
            "{after}, the tag would be {tag}."
        ),
        "if_all_milder": N_(
            "If every damaged member were one class milder, the tag would be {tag}."
        ),
        "if_hazard": N_("If the answer for “{hazard}” were “{level}”, the tag would be {tag}."),
        "if_damage_grade": N_("If the EMS-98 grade were {grade}, the tag would be {tag}."),
        "if_tilt": N_("If the tilt were {value} rad, the tag would be {tag}."),
        "if_settlement": N_("If the settlement were {value} m, the tag would be {tag}."),
        "if_no_judgement": N_("Without the inspector's own verdict, the tag would be {tag}."),
        "r_range": N_(
            "R lies between {low} and {high} %, depending on whether the unrated columns and "
            "walls are sound or in class {damage}, the worst seen."
        ),
        "r_range_narrow": N_(
            "R stays at {r} %, whether the unrated columns and walls are sound or as bad as the "
            "worst seen."
        ),
        "r_all_rated": N_("Every listed column and wall was rated: R is {r} %."),
        "check_access": N_("Try to see the building. The tag could then be: {tags}."),
        "check_inside": N_("Try to see the inside. The tag could then be: {tags}."),
        "check_hazards": N_("Answer these hazards: {items}. The tag could then be: {tags}."),
        "check_unrated": N_("Rate the other columns and walls. The tag could then be: {tags}."),
        "check_failure_modes": N_(
            "Note whether the cracks are flexural or diagonal. The tag could then be: {tags}."
        ),
        "check_concrete": N_(
            "Test the concrete. Between {low_mpa} and {high_mpa} MPa, the tag could also be: "
            "{tags}."
        ),
        "check_p25": N_("Complete the P25 section. The tag could then be: {tags}."),
    }
)
