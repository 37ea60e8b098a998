"""Replay nine days of inspections, a fifth of the buildings, and score each evening's forecast.

The real cases need QUAKETAG_REFERENCE_DATA.
"""

import argparse
import os
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

import numpy as np
from forecast_towns import Array, Town, holds, invented_towns, laquila

from scoring.forecast import plan_rounds

DAYS, ROUND_SIZE, SHARE_SEEN = 9, 25, 0.2
# The odds that the owner of a green, a yellow and a red building asks for an inspection.
REQUEST_ODDS = {
    "1:1:1": (1, 1, 1),
    "1:2:4": (1, 2, 4),
    "1:5:20": (1, 5, 20),
    "no green": (0, 1, 1),
    "only red": (0, 0, 1),
}


@dataclass(frozen=True)
class Replay:
    found: float
    by_chance: float
    by_shaking: float
    span_km: float
    last_error: float
    last_width: float
    reds_held: float
    yellows_held: float


def share_found(town: Town, seen: Array) -> float:
    return float(np.sum(town.tags[seen] == "red") / town.count("red"))


def replay(town: Town, seed: int, requested: Array | None = None) -> Replay:
    a_day = SHARE_SEEN * len(town) / DAYS
    teams = max(2, round(a_day / ROUND_SIZE))
    size = round(a_day / teams)
    seen = np.zeros(len(town), dtype=bool) if requested is None else requested.copy()
    outlook = town.forecast(seen, seed, requested)
    spans_km, held = [], []
    for day in range(DAYS):
        days_seed = 100 * seed + day
        rounds = plan_rounds(
            town.latitude, town.longitude, outlook, ~seen, teams=teams, size=size, seed=days_seed
        )
        seen[np.concatenate(rounds)] = True
        spans_km += [town.span_km(stops) for stops in rounds]
        outlook = town.forecast(seen, days_seed, requested)
        held.append([holds(outlook.totals[tag], town.count(tag)) for tag in ("red", "yellow")])

    # Neither rival is held to compact rounds, which flatters them.
    shuffled = np.random.default_rng(seed).permutation(len(town))
    by_shaking = np.nan
    if town.shaking_g is not None:
        strongest = shuffled[np.argsort(-town.shaking_g[shuffled], kind="stable")]
        by_shaking = share_found(town, strongest[: seen.sum()])
    last, reds = outlook.totals["red"], town.count("red")
    return Replay(
        share_found(town, seen),
        share_found(town, shuffled[: seen.sum()]),
        by_shaking,
        float(np.median(spans_km)),
        last.expected / reds - 1,
        (last.high - last.low) / reds,
        *np.mean(held, axis=0),
    )


def report(name: str, replays: list[Replay]) -> None:
    def column(field: str) -> Array:
        return np.array([getattr(each, field) for each in replays])

    found, errors, by_shaking = column("found"), column("last_error"), column("by_shaking")
    print(
        f"{name}, {len(replays)} runs: found {found.mean():.1%} "
        f"({found.min():.0%} to {found.max():.0%}), "
        f"by chance {column('by_chance').mean():.0%}, "
        f"by shaking {np.nanmean(by_shaking) if np.isfinite(by_shaking).any() else np.nan:.0%}; "
        f"median span {column('span_km').mean():.2f} km; "
        f"last total {errors.min():+.0%} to {errors.max():+.0%} "
        f"(median size {np.median(np.abs(errors)):.0%}), "
        f"range {np.median(column('last_width')):.0%} wide; "
        f"held reds {column('reds_held').mean():.0%} (worst run {column('reds_held').min():.0%}), "
        f"yellows {column('yellows_held').mean():.0%}",
        flush=True,
    )


def quarters(town: Town) -> Iterator[Town]:
    north = town.latitude > np.median(town.latitude)
    for half in (town.part(north), town.part(~north)):
        east = half.longitude > np.median(half.longitude)
        yield from (half.part(east), half.part(~east))


def report_requests(name: str, towns: list[Town], share: float) -> None:
    for label, odds in REQUEST_ODDS.items():
        ratios = []
        for seed, town in enumerate(towns):
            reds = town.count("red")
            asked = town.requests(min(round(share * len(town)), reds // 2), odds, seed)
            total = town.forecast(asked, seed, asked).totals["red"]
            ratios.append(np.array([total.low, total.expected, total.high]) / reds)
        held = sum(low <= 1 <= high for low, _, high in ratios)
        low, expected, high = np.median(ratios, axis=0)
        print(
            f"{name}, only requests, {label}: held {held} of {len(towns)}; "
            f"{expected:.2f} ({low:.2f} to {high:.2f}) times the truth",
            flush=True,
        )


def report_other_dispatch(town: Town) -> None:
    """How the forecast fares when teams follow something else, and nobody scouts."""
    assert town.shaking_g is not None
    lot = np.random.default_rng(0).random(len(town))
    corners = np.column_stack([town.latitude, town.longitude]) // 0.02
    place = np.unique(corners, axis=0, return_inverse=True)[1].ravel()
    red_share = np.bincount(place, town.tags == "red") / np.bincount(place)
    for name, order, flagged in (
        ("chance", lot, False),
        ("shaking", -town.shaking_g, False),
        ("knowing the worst places", -red_share[place], False),
        ("the same, flagged as requested", -red_share[place], True),
    ):
        rank = np.argsort(np.lexsort([lot, order]))
        evenings = [rank < day / DAYS * SHARE_SEEN * len(town) for day in range(1, DAYS + 1, 2)]
        totals = [town.forecast(seen, requested=seen & flagged).totals["red"] for seen in evenings]
        held = sum(holds(total, town.count("red")) for total in totals)
        last = totals[-1]
        print(
            f"Sent by {name}: held {held} of {len(totals)}; "
            f"last {last.expected:,.0f} ({last.low:,.0f} to {last.high:,.0f})",
            flush=True,
        )


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument(
        "case", choices=["laquila", "variants", "parts", "towns", "requests", "others"]
    )
    parser.add_argument("--seeds", type=int, default=5, help="runs of the whole of L'Aquila")
    parser.add_argument("--towns", type=int, default=30, help="how many towns to invent")
    args = parser.parse_args()
    if args.case == "towns":
        towns = invented_towns(args.towns)
        report("Invented towns", [replay(town, seed) for seed, town in enumerate(towns)])
        return
    if "QUAKETAG_REFERENCE_DATA" not in os.environ:
        parser.error("set QUAKETAG_REFERENCE_DATA")
    data = Path(os.environ["QUAKETAG_REFERENCE_DATA"], "data")
    region = laquila(data)
    if args.case == "laquila":
        report("L'Aquila", [replay(region, seed) for seed in range(args.seeds)])
    elif args.case == "variants":
        seeds = range(args.seeds)
        report("No shaking", [replay(region.without_shaking(), seed) for seed in seeds])
        asked = [region.requests(1000, REQUEST_ODDS["1:5:20"], seed) for seed in seeds]
        report("After 1,000 requests", [replay(region, seed, asked[seed]) for seed in seeds])
    elif args.case == "others":
        report_other_dispatch(region)
    elif args.case == "parts":
        for yellow_from, red_from in ((1, 3), (2, 4), (3, 5)):
            parts = quarters(laquila(data, yellow_from, red_from))
            replays = [replay(part, seed) for seed, part in enumerate(parts)]
            report(f"Quarters, red from state {red_from}", replays)
    else:
        report_requests("L'Aquila", [region] * args.seeds, 1000 / len(region))
        report_requests("Invented towns", list(invented_towns(args.towns)), 0.05)


if __name__ == "__main__":
    main()
