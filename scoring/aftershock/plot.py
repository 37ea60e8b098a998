"""The response to the mainshock and then the aftershock, small enough to store and to draw."""

import numpy as np
from typing_extensions import TypedDict

from response_sim import Record, response_history
from response_sim.thinning import thin_path, thin_series
from scoring.aftershock.request import resolve
from scoring.policy import STANDARD_POLICY, Policy
from scoring.survey import Survey

PLOT_VERSION = 1
MOST_POINTS = 1_500


class Response(TypedDict):
    time_s: list[float]
    ductility: list[float]


class Loops(TypedDict):
    """Force is in yield forces. `aftershock_start` is the index of the aftershock's first point."""

    ductility: list[float]
    force: list[float]
    aftershock_start: int


class Plot(TypedDict):
    """Both curves stop where the building collapses, which may be before the aftershock."""

    version: int
    channel: str
    reversed: bool
    aftershock_start_s: float
    collapsed: bool
    ultimate_ductility: float
    damaged_to: float
    response: Response
    loops: Loops


def aftershock_plot(
    survey: Survey, record: Record | None = None, *, policy: Policy = STANDARD_POLICY
) -> Plot:
    """The curves for the check that `check_aftershock` runs, with its arguments and its errors."""
    building, _, record, scale = resolve(survey, record, policy)
    history = response_history(
        record, building.oscillator, damaged_to=building.damaged_to, scale=scale
    )
    in_time = thin_series(history.ductility, MOST_POINTS)
    start = int(np.searchsorted(history.time_s, history.aftershock_start_s))
    # Force is stretched as it is when drawn, where both axes span the backbone.
    ultimate = building.oscillator.ultimate_ductility
    in_loops = thin_path(history.ductility, ultimate * history.force, MOST_POINTS, split_at=start)
    return {
        "version": PLOT_VERSION,
        "channel": history.channel,
        "reversed": history.reversed,
        "aftershock_start_s": round(history.aftershock_start_s, 6),
        "collapsed": history.collapsed,
        "ultimate_ductility": ultimate,
        "damaged_to": building.damaged_to,
        "response": {
            "time_s": history.time_s[in_time].round(6).tolist(),
            "ductility": history.ductility[in_time].round(4).tolist(),
        },
        "loops": {
            "ductility": history.ductility[in_loops].round(4).tolist(),
            "force": history.force[in_loops].round(4).tolist(),
            "aftershock_start": int(np.searchsorted(in_loops, start)),
        },
    }
