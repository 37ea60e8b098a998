"""A building's response in time to a mainshock, then an aftershock (Maeda and Kang, Fig. 11)."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from response_sim.errors import require_within
from response_sim.margins import governing_channel
from response_sim.oscillator import Oscillator
from response_sim.record import Record

STRONGEST_INTENSITY = 1e9  # anything falls at once, and single precision does not yet overflow


@dataclass(frozen=True, eq=False)
class History:
    """The response at every step, ending early if it `collapsed`. Force is in yield forces.

    `mainshock_scale` is the factor on the record that did the damage: 0 if there was none.
    """

    channel: str
    reversed: bool
    mainshock_scale: float
    aftershock_start_s: float
    collapsed: bool
    time_s: NDArray[np.float64]
    ductility: NDArray[np.float64]
    force: NDArray[np.float64]


def response_history(
    record: Record, oscillator: Oscillator, *, damaged_to: float = 0, scale: float = 1
) -> History:
    """The mainshock that reaches `damaged_to`, 5 s of rest, then the record times `scale`.

    The channel and the aftershock's sign are those that govern the capacity.
    """
    require_within("scale", scale, 0, 1e12)
    capacity, search = governing_channel(record, oscillator, damaged_to)
    shaker, mainshock = search.shaker, search.mainshock(damaged_to)
    state, traces, mainshock_scale = search.undamaged_state, [np.zeros((1, 2), np.float32)], 0.0
    if mainshock is not None:
        mainshock_scale = mainshock.intensity / shaker.intensity_as_recorded
        for loads in (shaker.loads, shaker.rest_loads):
            state, trace = shaker.trace(state, mainshock.intensity, loads)
            traces.append(trace)
    aftershock_start_s = (sum(map(len, traces)) - 1) * shaker.dt_s
    intensity = min(scale * shaker.intensity_as_recorded, STRONGEST_INTENSITY)
    traces.append(
        shaker.trace(state, -intensity if capacity.reversed else intensity, shaker.loads)[1]
    )

    steps = np.concatenate(traces)
    fallen = np.flatnonzero(np.abs(steps[:, 0]) >= oscillator.ultimate_ductility)
    ductility, force = (steps[: fallen[0] + 1] if len(fallen) else steps).astype(np.float64).T
    return History(
        channel=capacity.channel,
        reversed=capacity.reversed,
        mainshock_scale=mainshock_scale,
        aftershock_start_s=aftershock_start_s,
        collapsed=bool(len(fallen)),
        time_s=np.arange(len(ductility), dtype=np.float64) * shaker.dt_s,
        ductility=ductility,
        force=force,
    )
