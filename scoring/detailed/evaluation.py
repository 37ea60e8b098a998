"""The detailed evaluation of a reinforced concrete building, as `assess` calls it."""

from typing import NamedTuple

from scoring.detailed.column_results import score_columns
from scoring.detailed.notes import MOST_ROWS_WORKED, Notes
from scoring.detailed.results import ColumnResult, Pushover, SeismicIndexResult
from scoring.detailed.scope import column_warnings, height_warnings
from scoring.detailed.seismic_index import score_seismic_index
from scoring.detailed.verdict import score_pushover
from scoring.findings import Finding, Missing, finding, register
from scoring.policy import Policy
from scoring.survey import AXES, Survey
from scoring.text import N_
from scoring.working import Group

register(
    {
        "working_shortened": N_(
            "The working shows the first {count} rows of columns and hinges. All rows are scored."
        ),
    }
)


class Evaluation(NamedTuple):
    columns: list[ColumnResult]
    pushover: Pushover | None
    seismic_index: SeismicIndexResult | None
    warnings: list[Finding]
    missing: list[Missing]
    advice: list[Finding]
    working: list[Group]


def evaluate(survey: Survey, r_value: float | None, policy: Policy) -> Evaluation:
    """Score each part that has its inputs. `r_value` is the building's R index, if it has one."""
    notes = Notes()
    columns = score_columns(survey, notes)
    pushover = score_pushover(survey, r_value, policy.r_moderate_from, notes)
    index = score_seismic_index(survey, notes)

    warnings = notes.warnings
    if columns or pushover:
        warnings += height_warnings(survey) + column_warnings(survey, columns)
        hinge_rows = [len(pushover[axis]["hinges"]) for axis in AXES] if pushover else []
        if max([len(columns), *hinge_rows]) > MOST_ROWS_WORKED:
            warnings.append(finding("working_shortened", count=MOST_ROWS_WORKED))
    return Evaluation(
        columns, pushover, index, warnings, notes.missing, notes.advice, notes.working
    )
