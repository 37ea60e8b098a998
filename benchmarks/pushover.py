"""Check the pushover of an invented four-storey school against OpenSeesPy.

OpenSees gets one spring for each row of members, with the corners that our result reports, and
is pushed in small steps. So this checks the storey sums, the load pattern, the ultimate point and
the area under the curve; it does not check the hinges. It exits with 1 if the two disagree.
"""

import argparse
import json
import os
import sys
from itertools import product
from pathlib import Path
from typing import Literal, NamedTuple

import numpy as np
import openseespy.opensees as opensees
from frame import school
from matplotlib.figure import Figure
from numpy.typing import NDArray

from scoring import Survey, assess
from scoring.detailed import spectrum
from scoring.detailed.results import HingeResult, PushoverState
from scoring.survey import AXES, Axis

When = Literal["before", "after"]
WHENS: tuple[When, When] = ("before", "after")
STEP_MM = 0.005
TOLERANCE = 0.002
# A plateau has no stiffness, and the solver needs some.
TRACE_KN_MM = 1e-5


class Trace(NamedTuple):
    shear_kn: NDArray[np.float64]
    floors_mm: NDArray[np.float64]


def build(hinges: list[HingeResult], when: When, loads: NDArray[np.float64]) -> None:
    opensees.wipe()
    opensees.model("basic", "-ndm", 1, "-ndf", 1)
    for level in range(len(loads) + 1):
        opensees.node(level, 0.0)
    opensees.fix(0, 1)
    for tag, hinge in enumerate(hinges, start=1):
        corners = hinge[when]
        force_kn = hinge["count"] * corners["strength_kn"]
        if force_kn:
            # OpenSees needs the corners apart.
            end_mm, gone_mm = corners["plateau_end_mm"] + 1e-6, corners["collapse_mm"] + 2e-6
            at_mm = [-corners["yield_mm"], corners["yield_mm"], end_mm, gone_mm, 1e6]
            forces_kn = [-force_kn, force_kn, force_kn, 0.0, 0.0]
            points = ["-strain", *at_mm, "-stress", *forces_kn]
            opensees.uniaxialMaterial("ElasticMultiLinear", tag, 0.0, *points)
            add_spring(tag, hinge["storey"])
    opensees.timeSeries("Linear", 1)
    opensees.pattern("Plain", 1, 1)
    for level, load in enumerate(loads / loads.sum(), start=1):
        opensees.uniaxialMaterial("Elastic", len(hinges) + level, TRACE_KN_MM)
        add_spring(len(hinges) + level, level)
        opensees.load(level, float(load))


def add_spring(tag: int, level: int) -> None:
    opensees.element("zeroLength", tag, level - 1, level, "-mat", tag, "-dir", 1)


def push(heights_mm: NDArray[np.float64]) -> Trace:
    """Push the roof until a storey drifts 2 %, a fifth of the strength is gone, or it snaps."""
    roof = len(heights_mm)
    opensees.system("FullGeneral")
    opensees.numberer("Plain")
    opensees.constraints("Plain")
    opensees.test("NormDispIncr", 1e-9, 50)
    opensees.algorithm("Newton")
    opensees.integrator("DisplacementControl", roof, 1, STEP_MM)
    opensees.analysis("Static")
    shears_kn, floors_mm, peak_kn = [0.0], [[0.0] * roof], 0.0
    while shears_kn[-1] >= 0.8 * peak_kn and opensees.analyze(1) == 0:
        shape_mm = [opensees.nodeDisp(level, 1) for level in range(1, roof + 1)]
        if (np.diff(shape_mm, prepend=0) > 0.02 * heights_mm).any():
            break
        floors_mm.append(shape_mm)
        shears_kn.append(opensees.getLoadFactor(1))
        peak_kn = max(peak_kn, shears_kn[-1])
    return Trace(np.array(shears_kn), np.array(floors_mm))


def ultimate(trace: Trace, weights_kn: NDArray[np.float64], survey: Survey) -> dict[str, float]:
    assert survey.site and survey.site.sds_g and survey.site.sd1_g
    peak = int(trace.shear_kn.argmax())
    shear_kn, u_mm = float(trace.shear_kn[peak]), trace.floors_mm[peak]
    area = float(np.trapezoid(trace.shear_kn[: peak + 1], trace.floors_mm[: peak + 1, -1]))
    sd_mm = float(weights_kn @ u_mm**2 / (weights_kn @ u_mm))
    sa_g = shear_kn * sd_mm / float(weights_kn @ u_mm)
    damping = spectrum.equivalent_damping(area, shear_kn, u_mm[-1], spectrum.POOR_HYSTERESIS)
    bs, b1 = spectrum.damping_factors(damping)
    corner_s = spectrum.corner_period_s(survey.site.sds_g, survey.site.sd1_g, bs, b1)
    ap_g = spectrum.ground_acceleration_g(sa_g, spectrum.secant_period_s(sd_mm, sa_g), corner_s, bs)
    return {"strength_kn": shear_kn, "roof_mm": float(u_mm[-1]), "damping": damping, "ap_g": ap_g}


def draw(runs: dict[tuple[Axis, When], tuple[PushoverState, Trace]], path: Path) -> None:
    figure = Figure(figsize=(9, 3.8), layout="constrained")
    panels = dict(zip(AXES, figure.subplots(1, 2), strict=True))
    for (axis, when), (ours, theirs) in runs.items():
        panel, colour = panels[axis], "C0" if when == "before" else "C1"
        wide = {"color": colour, "linewidth": 6, "alpha": 0.3}
        panel.plot(theirs.floors_mm[:, -1], theirs.shear_kn, label=f"OpenSees, {when}", **wide)
        panel.plot(*zip(*ours["curve"], strict=True), color=colour, label=f"quaketag, {when}")
        panel.plot(ours["roof_mm"], ours["strength_kn"], "o", color=colour)
    for axis, panel in panels.items():
        panel.set(title=f"Direction {axis}", xlabel="Roof displacement, mm")
        panel.set(ylabel="Base shear, kN", xlim=(0, None), ylim=(0, None))
    figure.legend(*panels["x"].get_legend_handles_labels(), loc="outside lower center", ncols=4)
    figure.savefig(path, dpi=100)


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--figure", type=Path, help="draw the curves to this file")
    figure = parser.parse_args().figure

    # A push ends where the solver cannot follow the falling branch, which it reports at length.
    opensees.logFile(os.devnull, "-noEcho")
    survey = school()
    pushover = assess(survey)["pushover"]
    assert pushover and survey.plan_x_m and survey.plan_y_m
    heights_mm = 1000 * np.array([storey.height_m for storey in survey.storeys], dtype=float)
    weights_kn = np.full(len(heights_mm), 12.0 * survey.plan_x_m * survey.plan_y_m)
    runs, rows, worst = {}, {}, 0.0
    for axis, when in product(AXES, WHENS):
        build(pushover[axis]["hinges"], when, weights_kn * heights_mm.cumsum())
        state, trace = runs[axis, when] = pushover[axis][when], push(heights_mm)
        theirs = ultimate(trace, weights_kn, survey)
        ours = {name: value for name, value in state.items() if isinstance(value, float)}
        if when == "after":
            sound = ultimate(runs[axis, "before"][1], weights_kn, survey)
            theirs["ap_g"] = min(theirs["ap_g"], sound["ap_g"])
        rows[f"{axis} {when}"] = {
            name: {"quaketag": round(ours[name], 4), "opensees": round(value, 4)}
            for name, value in theirs.items()
        }
        worst = max(worst, *(abs(ours[name] / value - 1) for name, value in theirs.items()))
    print(json.dumps({"pushovers": rows, "greatest_relative_difference": worst}, indent=2))
    if figure:
        draw(runs, figure)
    return int(worst > TOLERANCE)


if __name__ == "__main__":
    sys.exit(main())
