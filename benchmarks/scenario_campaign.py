"""Time `quaketag scenario` from end to end, on invented campaigns in scratch databases.

Where benchmarks/scenario.py times the analysis alone, this includes reading every inspection and
its result, storing the ranking, and printing it.
"""

import argparse
import json
import tempfile
from pathlib import Path

from installation import Installation


def measure(count: int) -> dict[str, float]:
    with tempfile.TemporaryDirectory() as folder:
        site = Installation(Path(folder, "site"))
        site.fill(count)
        used = site.measure("scenario", "wave_s", "--pga-g", "0.3", "--campaign", "city", "--json")
        ranked = json.loads(site.output.read_text())["counts"]["ranked"]
        return {"buildings": count, "ranked": ranked, **used}


def main() -> None:
    parser = argparse.ArgumentParser(description="Time a scenario from end to end.")
    parser.add_argument("sizes", type=int, nargs="*", default=[10_000, 100_000])
    parser.add_argument("--json", action="store_true")
    options = parser.parse_args()
    runs = [measure(count) for count in options.sizes]
    lines = (", ".join(f"{name}: {value}" for name, value in run.items()) for run in runs)
    print(json.dumps({"runs": runs}) if options.json else "\n".join(lines))


if __name__ == "__main__":
    main()
