"""The plain solver: one oscillator, double precision, iterated to equilibrium at every step.

The product runs `kernel.py`. This one is for reading, and for testing that one against.
"""

from collections.abc import Iterable, Iterator

from response_sim.hysteresis import Spring, move
from response_sim.oscillator import DAMPING_RATIO, Oscillator

TOLERANCE = 1e-10
MOST_ITERATIONS = 20


def respond(oscillator: Oscillator, ground_m_s2: Iterable[float], dt_s: float) -> Iterator[Spring]:
    """The spring at each ground sample, from rest until it collapses, by Newmark's β = 1/4.

    With time in radians of the yield frequency, the equation is u″ + 2ζu′ + f(u) = load.
    """
    step = oscillator.yield_frequency_rad_s * dt_s
    damping = 2 * DAMPING_RATIO
    inertia = 4 / step**2 + 2 * damping / step
    spring, velocity, acceleration = Spring(), 0.0, 0.0
    for sample_m_s2 in ground_m_s2:
        load = -sample_m_s2 / oscillator.yield_acceleration_m_s2
        drive = load + (4 / step + damping) * velocity + acceleration
        moved = spring
        # Inertia is over a hundred times the spring's stiffness, so substitution converges fast.
        for _ in range(MOST_ITERATIONS):
            travel, assumed_force = (drive - moved.force) / inertia, moved.force
            moved = move(oscillator, spring, spring.ductility + travel)
            if abs(moved.force - assumed_force) < TOLERANCE:
                break
        acceleration = 4 * travel / step**2 - 4 * velocity / step - acceleration
        velocity = 2 * travel / step - velocity
        spring = moved
        yield spring
        if abs(spring.ductility) >= oscillator.ultimate_ductility:
            return
