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
from scoring.r_index import damage_level
from scoring.rounding import shown_down, under
from scoring.survey import AXES, Survey
from scoring.text import N_
from scoring.working import Group

register(
    {
        "precise_r_worse": N_(
            "The precise R is {precise} % on storey {storey} in direction {direction}: a worse "
            "damage level than that of the R index, {r} %, on which the tag rests."
        ),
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
    if index and r_value is not None:
        warnings += _precise_r_warnings(index, r_value, policy)
    return Evaluation(
        columns, pushover, index, warnings, notes.missing, notes.advice, notes.working
    )


def _precise_r_warnings(index: SeismicIndexResult, r_value: float, policy: Policy) -> list[Finding]:
    precise = index["r_precise"]
    if not under(precise, r_value) or damage_level(precise, policy) == damage_level(
        r_value, policy
    ):
        return []
    return [
        finding(
            "precise_r_worse",
            precise=shown_down(precise, 1),
            r=shown_down(r_value, 1),
            storey=index["storey"],
            direction=index["direction"],
        )
    ]
