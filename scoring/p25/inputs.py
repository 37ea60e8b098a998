"""What P25 needs from a survey, and which of it is missing."""

from collections.abc import Mapping

from scoring.findings import Missing, missing, register
from scoring.p25.tables import BEST_ANSWERS, BEST_DETAILS, MAX_HEIGHT_M, MIN_HEIGHT_M
from scoring.rounding import over, under
from scoring.survey import P25, Storey, Survey
from scoring.survey.fields import Part, title_of
from scoring.text import N_

BUILDING_FIELDS = ("storey_count", "height_m", "plan_x_m", "plan_y_m")

register(
    {
        "p25_not_surveyed": N_("P25 was not scored: its section of the survey is empty."),
        "p25_not_applicable": N_("P25 does not apply: it covers heights of {low_m} to {high_m} m."),
        "p25_needs_answers": N_("P25 was not scored. It still needs: {items}."),
        "p25_needs_storey": N_(
            "P25 was not scored. It needs the columns, walls and infill of storey {storey}."
        ),
        "p25_needs_sizes": N_(
            "P25 was not scored. It needs both sizes of each column, wall and infill on storey "
            "{storey}."
        ),
        "p25_needs_storey_height": N_(
            "P25 was not scored. It needs the height of storey {storey}."
        ),
    }
)


def compared_levels(survey: Survey, answers: P25) -> list[int]:
    """The critical storey, then the one above unless the building has none."""
    critical = answers.critical_level
    above = 1 if critical == -1 else critical + 1
    is_top = survey.storey_count is None or above > survey.storey_count
    return [critical] if is_top else [critical, above]


def is_begun(answers: P25) -> bool:
    """Whether any question without a default is answered."""
    return any(
        getattr(answers, name) is not None
        for name, field in P25.model_fields.items()
        if field.default is None
    )


def at_best(answers: P25) -> P25:
    """The answers with each blank that has a best value given it."""
    best = _best_of_blanks(answers, BEST_ANSWERS)
    for name, details in BEST_DETAILS.items():
        if isinstance(feature := getattr(answers, name), Part):
            best[name] = feature.model_copy(update=_best_of_blanks(feature, details))
    return answers.model_copy(update=best) if best else answers


def _best_of_blanks(part: Part, best: Mapping[str, object]) -> dict[str, object]:
    return {name: value for name, value in best.items() if getattr(part, name) is None}


def missing_inputs(survey: Survey) -> list[Missing]:
    height_m = survey.height_m
    if height_m and (over(height_m, MAX_HEIGHT_M) or under(height_m, MIN_HEIGHT_M)):
        return [missing("p25_not_applicable", [], low_m=MIN_HEIGHT_M, high_m=MAX_HEIGHT_M)]
    return blanks(survey)


def blanks(survey: Survey) -> list[Missing]:
    if survey.p25 is None:
        return [missing("p25_not_surveyed", ["p25"])]
    lacking = []
    unanswered = {
        name: title_of(Survey, name) for name in BUILDING_FIELDS if getattr(survey, name) is None
    } | _unanswered(survey.p25, "p25")
    if unanswered:
        titles = list(unanswered.values())
        lacking.append(missing("p25_needs_answers", list(unanswered), items=titles))
    levels = compared_levels(survey, survey.p25)
    listed = {storey.level: index for index, storey in enumerate(survey.storeys)}
    for level in levels:
        if level in listed:
            index = listed[level]
            lacking += _storey_gaps(survey.storeys[index], f"storeys[{index}]", len(levels) > 1)
        else:
            lacking.append(missing("p25_needs_storey", ["storeys"], storey=level))
    return lacking


def _unanswered(part: Part, path: str) -> dict[str, str]:
    """Path -> title of each field that has no value."""
    gaps = {}
    for name, value in vars(part).items():
        if value is None:
            gaps[f"{path}.{name}"] = title_of(type(part), name)
        elif type(value) not in (str, float, int, bool):
            gaps |= _unanswered(value, f"{path}.{name}")
    return gaps


def _storey_gaps(storey: Storey, path: str, needs_height: bool) -> list[Missing]:
    gaps = []
    if all(member.kind == "beam" for member in storey.members):
        gaps.append(missing("p25_needs_storey", [f"{path}.members"], storey=storey.level))
    sizes = [
        f"{path}.members[{index}].{name}"
        for index, member in enumerate(storey.members)
        if member.kind != "beam" and not (member.size_x_mm and member.size_y_mm)
        for name in ("size_x_mm", "size_y_mm")
        if getattr(member, name) is None
    ]
    if sizes:
        gaps.append(missing("p25_needs_sizes", sizes, storey=storey.level))
    if needs_height and storey.height_m is None:
        gaps.append(missing("p25_needs_storey_height", [f"{path}.height_m"], storey=storey.level))
    return gaps
