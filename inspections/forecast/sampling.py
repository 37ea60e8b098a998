"""Which buildings the campaign sent a team to. The rest were asked for, or picked."""

from typing import Any

import numpy as np

from inspections.forecast.register import Array, Register, places_in
from inspections.models.campaigns import Campaign

MOST_IN_A_DAY = 200
LEAST_SHARE_VISITED = 0.5


def dispatched(campaign: Campaign, register: Register) -> Array:
    """True where the first visit came under an assignment that nobody had asked for.

    From more than a day's work a team picks, worst first. So a large assignment counts only
    once half of it is visited.
    """
    found = np.zeros(len(register.ids), bool)
    made = campaign.assignments.filter(requested=False, made_at__isnull=False).exclude(recipient="")
    rows: Any = made.values_list("building_ids", "made_at", "undo__created_at")
    for ids, made_at, undone_at in rows.iterator(chunk_size=20):
        places = places_in(register.ids, np.array(ids, np.int64))[0]
        visited_s = register.first_visited_s[places]
        from_s, until_s = made_at.timestamp(), undone_at.timestamp() if undone_at else np.inf
        under_it = (visited_s >= from_s) & (visited_s < until_s)
        owed = (~(visited_s < from_s)).sum()
        if owed <= MOST_IN_A_DAY or under_it.sum() >= LEAST_SHARE_VISITED * owed:
            found[places[under_it]] = True
    return found
