from collections.abc import Sequence

from django.db import transaction

import scoring
from inspections.core.services.buildings import lock_buildings
from inspections.core.services.results import survey_under
from inspections.core.services.standing import refresh_standing
from inspections.lib.bulk import update_rows
from inspections.models.results import Result


def find_sensitivity(results: Sequence[Result]) -> None:
    """Add how near each tag is to changing, and send fragile greens to review."""
    for result in results:
        result.sensitivity = scoring.sensitivity(
            survey_under(result.policy, result.inspection),
            policy=result.policy.rules,
            aftershock=result.data["aftershock"],
        )
        result.fragile = result.sensitivity["fragile"]
    with transaction.atomic():
        fragile = lock_buildings({r.inspection.building_id for r in results if r.fragile})
        update_rows(results, ["sensitivity", "fragile"])
        if fragile:
            refresh_standing(fragile)
