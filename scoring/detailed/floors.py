"""The floors above ground and their weights, which the pushover and Is share."""

from scoring.detailed.notes import Needs
from scoring.findings import Finding, finding, register
from scoring.survey import Survey
from scoring.text import N_

FLOOR_LOAD_KN_M2 = 12.0

register(
    {
        "assumed_floor_weight": N_(
            "Floors whose weight was not given are taken to weigh {load} kN per m² of plan."
        ),
    }
)


def floor_weights_kn(survey: Survey, lowest: int, needs: Needs) -> dict[int, float]:
    """The weight of each floor from level `lowest` up. What is lacking goes to `needs`."""
    count = survey.storey_count
    entered = {storey.level: storey.weight_kn for storey in survey.storeys if storey.level > 0}
    highest = max(entered, default=1)
    if count is None:
        needs.add(N_("the number of storeys"), ["storey_count"])
    elif highest > count:
        needs.add(N_("a number of storeys that includes every storey listed"), ["storey_count"])

    by_plan_kn = FLOOR_LOAD_KN_M2 * (survey.plan_x_m or 0) * (survey.plan_y_m or 0)
    levels = range(lowest, (count or highest) + 1)
    weights_kn = {level: entered.get(level) or by_plan_kn for level in levels}
    if 0 in weights_kn.values():
        sides = [name for name in ("plan_x_m", "plan_y_m") if getattr(survey, name) is None]
        needs.add(N_("the plan's size or each floor's weight"), sides)
    return weights_kn


def weight_assumptions(survey: Survey, weights_kn: dict[int, float]) -> list[Finding]:
    entered = {storey.level for storey in survey.storeys if storey.weight_kn}
    if entered.issuperset(weights_kn):
        return []
    return [finding("assumed_floor_weight", load=FLOOR_LOAD_KN_M2)]
