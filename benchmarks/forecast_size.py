"""Time one forecast and one plan of an invented city.

The inspected buildings are scattered at random, which is the slowest case.
"""

import argparse
import resource
import time

import numpy as np
from forecast_towns import invented_town

from scoring.forecast import plan_rounds


def peak_mb() -> float:
    return resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1024


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--buildings", type=int, default=1_000_000)
    parser.add_argument("--seen", type=float, default=0.2, help="the share already inspected")
    parser.add_argument("--width-km", type=float, default=60)
    args = parser.parse_args()
    town = invented_town(args.buildings, width_km=args.width_km)
    rng = np.random.default_rng(0)
    seen = rng.random(len(town)) < args.seen
    print(f"{len(town):,} buildings, {town.count('red'):,} red; {peak_mb():.0f} MB so far")

    start_s = time.process_time()

    def lap(name: str) -> None:
        nonlocal start_s
        print(f"{name:28} {time.process_time() - start_s:5.1f} s, peak {peak_mb():.0f} MB")
        start_s = time.process_time()

    outlook = town.forecast(seen)
    red = outlook.totals["red"]
    lap("forecast and totals")
    outlook.by_group(rng.integers(0, 1000, len(town)), rng.integers(0, 50, len(town)))
    lap("people in 1,000 districts")
    plan_rounds(town.latitude, town.longitude, outlook, ~seen, teams=500, size=25)
    lap("500 rounds of 25")
    print(f"{red.expected:,.0f} red ({red.low:,.0f} to {red.high:,.0f})")


if __name__ == "__main__":
    main()
