"""The fast solver: `WIDTH` copies of one oscillator, each under its own factor on the record.

It follows the rules of `hysteresis.py`, arranged for speed. All that depends on the peaks is
worked out again only in the few steps that pass one.
"""

from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from response_sim.compilation import compiled, inlined
from response_sim.lanes import (
    absolute,
    any_lane,
    first_lane,
    load,
    maximum,
    minimum,
    negative,
    sqrt,
    store,
    where,
)
from response_sim.oscillator import (
    CRACKED_STIFFNESS,
    CRACKING_DUCTILITY,
    CRACKING_FORCE,
    MOST_DUCTILITY,
    UNLOADING_STIFFNESS_AT_YIELD,
    YIELDED_STIFFNESS,
)

Floats = NDArray[np.float32]
Lanes = Any  # `lanes.LANES`, which exists only in compiled code

# The rows of the state. The negative peak is kept as a negative number.
ROWS = 8
DUCTILITY, TRAVEL, FORCE, LAST_FORCE, SURPRISE, ZERO, POSITIVE_PEAK, NEGATIVE_PEAK = range(ROWS)

# There is no vector pow, so peak^-0.4 is a polynomial in peak^-0.5, good to a part in 100,000.
_PINCHES = np.geomspace(MOST_DUCTILITY**-0.5, 1, 200)
POWER_TERMS = tuple(np.polyfit(_PINCHES, _PINCHES**0.8, 7, w=1 / _PINCHES).tolist())


class Constants(NamedTuple):
    """What all the lanes share. With h the step in radians of the yield frequency:"""

    carry: float  # (1 - ζh) / (1 + ζh)
    gain: float  # h² / (1 + ζh)
    ductility_at_peak_force: float
    peak_force: float
    softening_stiffness: float
    ultimate_ductility: float


class Side(NamedTuple):
    """What one side's peak decides. Forces are sizes; `secant` has the side's sign."""

    unloading_slope: Lanes
    unloading_flexibility: Lanes
    aim: Lanes
    pinched_aim: Lanes
    secant: Lanes


@inlined
def _side(signed_peak: Lanes, cap: Lanes) -> Side:
    peak = absolute(signed_peak)
    cracked = 1 + CRACKED_STIFFNESS * (peak - 1)
    aim = minimum(minimum(cracked, 1 + YIELDED_STIFFNESS * (peak - 1)), cap)
    pinch = 1 / sqrt(maximum(peak, 1))
    power = POWER_TERMS[0] * pinch + POWER_TERMS[1]
    for term in POWER_TERMS[2:]:
        power = power * pinch + term
    slope = where(
        peak > 1,
        UNLOADING_STIFFNESS_AT_YIELD * power,
        (CRACKING_FORCE + cracked) / (CRACKING_DUCTILITY + peak),
    )
    return Side(slope, 1 / slope, aim, aim * pinch, aim / signed_peak)


@inlined
def _memory(high: Lanes, low: Lanes, constants: Constants) -> tuple[Side, Side, Any]:
    """The positive side, the negative side, and which lanes have not collapsed."""
    larger = maximum(high, negative(low))
    past_peak = maximum(larger - constants.ductility_at_peak_force, 0)
    cap = maximum(constants.peak_force + constants.softening_stiffness * past_peak, 0)
    return _side(high, cap), _side(low, cap), larger < constants.ultimate_ductility


@compiled
def advance(
    state: Floats, factors: Floats, loads: Floats, constants: Constants, trace: Floats
) -> None:
    """Take one step for each load. `trace`, unless empty, gets lane 0's ductility and force.

    Newmark's β = 1/4 is, without its velocity and acceleration, the recurrence

        travel = carry · last travel + gain · (mean load - mean force),

    each mean weighing the last, present and next values 1:2:1. The next force is taken to go on
    in a straight line, and the spring is moved once. What it really gives, less that guess, is
    the surprise, which corrects the travel at the start of the next step.

    A lane that collapses keeps its peaks. The rest of its state then means nothing.
    """
    ductility, travel, zero = load(state[DUCTILITY]), load(state[TRAVEL]), load(state[ZERO])
    force, last_force, surprise = load(state[FORCE]), load(state[LAST_FORCE]), load(state[SURPRISE])
    high, low = load(state[POSITIVE_PEAK]), load(state[NEGATIVE_PEAK])
    up, down, standing = _memory(high, low, constants)
    carry, gain = constants.carry, constants.gain
    drive = load(factors) * gain
    was_down = force < 0
    per_span = 1 / (where(was_down, low, high) - zero)

    for step in range(len(loads)):
        uncorrected = carry * travel + drive * loads[step] - gain * force
        travel = uncorrected - carry * gain / 4 * surprise
        move = uncorrected - (1 + carry) * gain / 4 * surprise

        on_slope = force + where(was_down, down.unloading_slope, up.unloading_slope) * move
        is_down = on_slope < 0
        crossed = is_down ^ was_down
        # The slow division starts before we know whether the force crossed zero and needs it.
        flexibility = where(was_down, down.unloading_flexibility, up.unloading_flexibility)
        crossing = ductility - force * flexibility
        per_span = where(crossed, 1 / (where(was_down, high, low) - crossing), per_span)
        zero = where(crossed, crossing, zero)
        ductility = ductility + move

        if any_lane(standing & ((ductility > high) | (ductility < low))):
            high = where(standing, maximum(high, ductility), high)
            low = where(standing, minimum(low, ductility), low)
            up, down, standing = _memory(high, low, constants)
            per_span = 1 / (where(is_down, low, high) - zero)

        share = (ductility - zero) * per_span
        line = where(is_down, down.aim, up.aim) * share
        pinched = where(is_down, down.pinched_aim, up.pinched_aim) * share
        secant = where(is_down, down.secant, up.secant) * ductility
        bound = where(crossed, np.inf, absolute(on_slope))
        size = minimum(minimum(line, bound), maximum(pinched, secant))

        guess = 2 * force - last_force
        last_force, force = force, where(is_down, negative(size), size)
        surprise, was_down = force - guess, is_down
        if len(trace):
            trace[step, 0], trace[step, 1] = first_lane(ductility), first_lane(force)

    rows = (ductility, travel, force, last_force, surprise, zero, high, low)
    for row in range(ROWS):
        store(state[row], rows[row])
