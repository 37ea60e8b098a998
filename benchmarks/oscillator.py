"""Time for one step of one oscillator on one core: the kernel, the plain solver and OpenSeesPy.

All three run the same building through the same steps of `wave_s`, at factors that take it from
yield to near collapse. OpenSees has no material with our rules, so it uses its nearest,
Hysteretic, on the same backbone. Each is timed in CPU time, in alternating rounds, and its best
round counts. The kernel's time includes its Python wrapper; OpenSees's is one `analyze` call.

The kernel is timed twice: with a full batch of factors, among which its time is divided, and for
one oscillator alone, which pays for the whole run.
"""

import argparse
import json
import time
import tracemalloc
from collections import deque
from collections.abc import Callable

import numpy as np
import openseespy.opensees as opensees
from numpy.typing import ArrayLike

from response_sim import Oscillator, builtin_record, capacity
from response_sim.excitation import ground_steps
from response_sim.lanes import WIDTH
from response_sim.oscillator import CRACKING_DUCTILITY, DAMPING_RATIO
from response_sim.reference import respond
from response_sim.shaker import Shaker, at_rest, peak_ductility

ROUNDS = 40
KERNEL_RUNS_PER_ROUND = 100
OSCILLATOR = Oscillator(period_s=0.3, yield_coefficient=0.3, ultimate_ductility=5)


def cpu_seconds(work: Callable[[], object]) -> float:
    start = time.thread_time()
    work()
    return time.thread_time() - start


def build_opensees_model(ground_m_s2: list[float], dt_s: float) -> None:
    """A unit mass on one spring, with displacement in yield displacements."""
    frequency = OSCILLATOR.yield_frequency_rad_s
    corners = (CRACKING_DUCTILITY, 1.0, OSCILLATOR.ductility_at_peak_force)
    backbone = [value for at in corners for value in (frequency**2 * OSCILLATOR.backbone(at), at)]
    pinching, damage, unloading_exponent = (0.6, 0.4), (0.0, 0.0), 0.4
    opensees.wipe()
    opensees.model("basic", "-ndm", 1, "-ndf", 1)
    opensees.node(1, 0.0)
    opensees.node(2, 0.0, "-mass", 1.0)
    opensees.fix(1, 1)
    both_sides = backbone + [-value for value in backbone]
    opensees.uniaxialMaterial("Hysteretic", 1, *both_sides, *pinching, *damage, unloading_exponent)
    opensees.element("zeroLength", 1, 1, 2, "-mat", 1, "-dir", 1)
    opensees.rayleigh(2 * DAMPING_RATIO * frequency, 0.0, 0.0, 0.0)
    factor = frequency**2 / OSCILLATOR.yield_acceleration_m_s2
    opensees.timeSeries("Path", 1, "-dt", dt_s, "-values", 0.0, *ground_m_s2, "-factor", factor)
    opensees.pattern("UniformExcitation", 1, 1, "-accel", 1)
    opensees.constraints("Plain")
    opensees.numberer("Plain")
    opensees.system("ProfileSPD")
    opensees.test("NormDispIncr", 1e-6, 20)
    opensees.algorithm("Newton")
    opensees.integrator("Newmark", 0.5, 0.25)
    opensees.analysis("Transient")


def opensees_peak_ductility(ground_m_s2: list[float], dt_s: float) -> float:
    """Untimed: it shows that the peer converges, and does comparable nonlinear work."""
    build_opensees_model(ground_m_s2, dt_s)
    peak = 0.0
    for _ in ground_m_s2:
        if opensees.analyze(1, dt_s) != 0:
            raise RuntimeError("OpenSees did not converge.")
        peak = max(peak, abs(opensees.nodeDisp(2, 1)))
    return peak


def measure() -> dict[str, float]:
    record = builtin_record("wave_s")
    factors = capacity(record, OSCILLATOR).margin * np.linspace(0.5, 0.95, WIDTH)
    shaker = Shaker(record.channels[0], OSCILLATOR)
    state, intensities = at_rest(), factors * shaker.intensity_as_recorded
    recorded_m_s2, dt_s = ground_steps(record.channels[0], OSCILLATOR.period_s)
    middle = WIDTH // 2
    ground_m_s2 = (recorded_m_s2 * factors[middle]).tolist()
    steps = len(ground_m_s2)

    def kernel_run_s(at: ArrayLike) -> float:
        runs = (shaker.shake(state, at) for _ in range(KERNEL_RUNS_PER_ROUND))
        return cpu_seconds(lambda: deque(runs, 0)) / KERNEL_RUNS_PER_ROUND

    kernel_s, alone_s, plain_s, opensees_s = [], [], [], []
    for _ in range(ROUNDS):
        kernel_s.append(kernel_run_s(intensities) / WIDTH)
        alone_s.append(kernel_run_s(intensities[middle]))
        plain_s.append(cpu_seconds(lambda: deque(respond(OSCILLATOR, ground_m_s2, dt_s), 0)))
        build_opensees_model(ground_m_s2, dt_s)
        opensees_s.append(cpu_seconds(lambda: opensees.analyze(steps, dt_s)))

    tracemalloc.start()
    peaks = peak_ductility(shaker.shake(state, intensities))
    _, run_bytes = tracemalloc.get_traced_memory()
    tracemalloc.stop()
    plain_peak = max(abs(spring.ductility) for spring in respond(OSCILLATOR, ground_m_s2, dt_s))
    return {
        "times_faster_than_opensees": min(opensees_s) / min(kernel_s),
        "alone_times_faster_than_opensees": min(opensees_s) / min(alone_s),
        "times_faster_than_plain": min(plain_s) / min(kernel_s),
        "kernel_ns_per_step": min(kernel_s) / steps * 1e9,
        "alone_ns_per_step": min(alone_s) / steps * 1e9,
        "plain_ns_per_step": min(plain_s) / steps * 1e9,
        "opensees_ns_per_step": min(opensees_s) / steps * 1e9,
        "kernel_peak_ductility": float(peaks[middle]),
        "plain_peak_ductility": plain_peak,
        "opensees_peak_ductility": opensees_peak_ductility(ground_m_s2, dt_s),
        "steps": steps,
        "lanes": WIDTH,
        "bytes_allocated_by_one_run": run_bytes,
    }


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--json", action="store_true", help="print JSON")
    as_json = parser.parse_args().json
    figures = measure()
    if as_json:
        print(json.dumps(figures))
        return
    for name, value in figures.items():
        print(f"{name.replace('_', ' '):<34}{value:>12,.5g}")


if __name__ == "__main__":
    main()
