"""The pushover of a surveyed building in one direction, before and after its damage."""

from collections.abc import Sequence
from itertools import pairwise
from typing import NamedTuple

from scoring.detailed.frame import FrameStorey, Spring
from scoring.detailed.hinge import Hinge, ItoFactors
from scoring.detailed.results import HingeCorners, HingeResult, PushoverDirection, PushoverState
from scoring.detailed.shear_building import Floor, Push, push, shear_shares
from scoring.detailed.spectrum import POOR_HYSTERESIS, Performance, performance, spectral_point
from scoring.survey import Axis


class Analysis(NamedTuple):
    """One push. It has no performance if the building carries nothing."""

    floors: list[Floor]
    push: Push
    hysteresis: float
    performance: Performance | None


def analyse(
    frame: Sequence[FrameStorey], axis: Axis, sds_g: float, sd1_g: float, *, damaged: bool
) -> Analysis:
    floors = [
        Floor(
            storey.height_mm,
            storey.weight_kn,
            [(s.member.count, s.after if damaged else s.before) for s in storey.springs[axis]],
        )
        for storey in frame
    ]
    pushed = push(floors)
    hysteresis = POOR_HYSTERESIS
    if damaged:
        hysteresis *= mean_damping_factor(frame[pushed.critical_index].springs[axis])
    weights_kn = [floor.weight_kn for floor in floors]
    found = performance(pushed, weights_kn, sds_g, sd1_g, hysteresis)
    return Analysis(floors, pushed, hysteresis, found)


def mean_damping_factor(springs: Sequence[Spring]) -> float:
    """Ito's ηh of a storey, weighted by undamaged strength (ours). With Chiu's factors it is 1."""
    total_kn = kept_kn = 0.0
    for spring in springs:
        strength_kn = spring.member.count * spring.before.strength_kn
        eta = spring.factors.damping if isinstance(spring.factors, ItoFactors) else 1
        total_kn += strength_kn
        kept_kn += eta * strength_kn
    return kept_kn / total_kn if total_kn else 1.0


def direction_result(
    frame: Sequence[FrameStorey], axis: Axis, sound: Analysis, damaged: Analysis
) -> PushoverDirection:
    before, after = _state(sound), _state(damaged)
    # Damage can move the ultimate point outwards, and so seem to help (the cap is ours).
    after["ap_g"] = min(after["ap_g"], before["ap_g"])
    return {
        "before": before,
        "after": after,
        "residual_ratio": after["ap_g"] / before["ap_g"] if before["ap_g"] else 0.0,
        "hinges": [_hinge(s.level, spring) for s in frame for spring in s.springs[axis]],
    }


def _state(analysis: Analysis) -> PushoverState:
    floors, pushed, _, found = analysis
    base_shear_kn, displacements_mm = pushed.ultimate
    weights_kn = [floor.weight_kn for floor in floors]
    drifts_mm = [top - bottom for bottom, top in pairwise([0.0, *displacements_mm])]
    storeys = zip(pushed.storey_strengths_kn, shear_shares(floors), drifts_mm, strict=True)
    return {
        "strength_kn": base_shear_kn,
        "ap_g": found.ap_g if found else 0.0,
        "roof_mm": displacements_mm[-1],
        "sd_mm": found.sd_mm if found else 0.0,
        "sa_g": found.sa_g if found else 0.0,
        "period_s": found.period_s if found else None,
        "damping": found.damping if found else None,
        "critical_storey": pushed.critical_index + 1,
        "storeys": [
            {"storey": level, "strength_kn": own, "shear_kn": share * base_shear_kn, "drift_mm": mm}
            for level, (own, share, mm) in enumerate(storeys, start=1)
        ],
        "curve": [[shape_mm[-1], shear_kn] for shear_kn, shape_mm in pushed.states],
        "spectrum": [
            list(spectral_point(shear_kn, weights_kn, shape_mm))
            for shear_kn, shape_mm in pushed.states
        ],
    }


def _hinge(level: int, spring: Spring) -> HingeResult:
    return {
        "storey": level,
        "member": spring.row,
        "label": spring.member.label,
        "kind": spring.member.kind,
        "count": spring.member.count,
        "failure_mode": spring.mode,
        "damage": spring.damage,
        "factors": spring.factors._asdict(),
        "before": _corners(spring.before),
        "after": _corners(spring.after),
    }


def _corners(hinge: Hinge) -> HingeCorners:
    return {
        "strength_kn": hinge.strength_kn,
        "yield_mm": hinge.yield_mm,
        "plateau_end_mm": hinge.plateau_end_mm,
        "collapse_mm": hinge.collapse_mm,
    }
