"""Compare the predicted strength and drifts of columns with laboratory tests.

The data are JSON Lines, each with a survey's `member` and its `measured` results: `peak_shear_kn`,
`drift_at_80_percent` and `axial_failure_drift`. The load acts along x.
"""

import argparse
import json
import os
import statistics
from pathlib import Path
from typing import NamedTuple

from matplotlib.figure import Figure
from matplotlib.ticker import FormatStrFormatter, LogLocator, NullFormatter

from scoring import assess, parse_survey
from scoring.detailed.shear_building import DRIFT_LIMIT
from scoring.survey import FailureMode

MARKERS: dict[FailureMode, str] = {"flexure": "o", "flexure_shear": "s", "shear": "^"}
TITLES = {
    "strength": "Peak shear, kN",
    "shear_drift": "Drift at 80 % strength (Eq 5), %",
    "axial_drift": "Drift at axial failure (Eq 6), %",
}


class Pair(NamedTuple):
    mode: FailureMode
    predicted: float
    measured: float


def compare(path: Path) -> dict[str, list[Pair]]:
    pairs: dict[str, list[Pair]] = {name: [] for name in TITLES}
    for line in filter(str.strip, path.read_text(encoding="utf-8-sig").splitlines()):
        test = json.loads(line)
        survey = parse_survey({"storeys": [{"level": 1, "members": [test["member"]]}]})
        ours, measured = assess(survey)["columns"][0]["x"], test["measured"]
        for name, scale, predicted, key in (
            ("strength", 1, ours["strength_kn"], "peak_shear_kn"),
            ("shear_drift", 100, ours["shear_drift"], "drift_at_80_percent"),
            ("axial_drift", 100, ours["axial_drift"], "axial_failure_drift"),
        ):
            if measured.get(key):
                pair = Pair(ours["failure_mode"], scale * predicted, scale * measured[key])
                pairs[name].append(pair)
    return pairs


def summary(pairs: list[Pair]) -> dict[str, float]:
    """Of measured over predicted: under 1, the prediction is on the unsafe side."""
    ratios = [pair.measured / pair.predicted for pair in pairs]
    if len(ratios) < 2:
        return {"tests": len(ratios)}
    return {
        "tests": len(ratios),
        "median": round(statistics.median(ratios), 2),
        "coefficient_of_variation": round(statistics.stdev(ratios) / statistics.mean(ratios), 2),
        "share_under_1": round(sum(ratio < 1 for ratio in ratios) / len(ratios), 2),
        "least": round(min(ratios), 2),
        "greatest": round(max(ratios), 2),
    }


def draw(compared: dict[str, list[Pair]], path: Path) -> None:
    figure = Figure(figsize=(11, 4.3), layout="constrained")
    panels = figure.subplots(1, len(compared))
    for panel, (name, pairs) in zip(panels, compared.items(), strict=True):
        if len(pairs) < 2:
            continue
        for mode, marker in MARKERS.items():
            own = [pair for pair in pairs if pair.mode == mode]
            x, y = [pair.predicted for pair in own], [pair.measured for pair in own]
            panel.plot(x, y, marker, markersize=4.5, alpha=0.7, label=mode.replace("_", "-"))
        values = [value for pair in pairs for value in (pair.predicted, pair.measured)]
        ends = (0.8 * min(values), 1.25 * max(values))
        panel.plot(ends, ends, "k-", linewidth=0.8, label="measured = predicted")
        panel.set(xscale="log", yscale="log", xlim=ends, ylim=ends, aspect="equal")
        note = "{tests} tests, median {median:.2f}, CoV {coefficient_of_variation:.2f}"
        panel.set_title(f"{TITLES[name]}\n{note.format(**summary(pairs))}", fontsize=11)
        panel.set(xlabel="Predicted", ylabel="Measured")
        for axis in (panel.xaxis, panel.yaxis):
            axis.set_major_locator(LogLocator(subs=(1, 2, 5)))
            axis.set_major_formatter(FormatStrFormatter("%g"))
            axis.set_minor_formatter(NullFormatter())
    figure.legend(*panels[0].get_legend_handles_labels(), loc="outside lower center", ncols=4)
    figure.savefig(path, dpi=100)


def main() -> None:
    folder = os.environ.get("QUAKETAG_REFERENCE_DATA")
    default = Path(folder, "data", "columns", "aci369.jsonl") if folder else None
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("tests", type=Path, nargs="?", default=default, help="the data file")
    parser.add_argument("--figure", type=Path, help="draw the comparison to this file")
    arguments = parser.parse_args()
    if arguments.tests is None or not arguments.tests.is_file():
        parser.error("name the data file, or set QUAKETAG_REFERENCE_DATA")

    compared = compare(arguments.tests)
    report = {
        name: {"all": summary(pairs)}
        | {mode: summary([pair for pair in pairs if pair.mode == mode]) for mode in MARKERS}
        for name, pairs in compared.items()
    }
    # The pushover stops at this drift, so only a failure before it is overrated there.
    limit = 100 * DRIFT_LIMIT
    early = sum(pair.measured < min(pair.predicted, limit) for pair in compared["shear_drift"])
    report["shear_drift"]["all"]["under_both_prediction_and_drift_limit"] = early
    print(json.dumps(report, indent=2))
    if arguments.figure:
        draw(compared, arguments.figure)


if __name__ == "__main__":
    main()
