"""The pushover in both directions, its assumptions, and whether the building needs a retrofit."""

from collections.abc import Sequence

from scoring.damage import damage_class
from scoring.detailed.floors import weight_assumptions
from scoring.detailed.frame import FrameStorey, frame_of
from scoring.detailed.notes import Needs, Notes
from scoring.detailed.pushover import analyse, direction_result
from scoring.detailed.pushover_working import DEMAND, direction_working
from scoring.detailed.results import Pushover, PushoverDirection
from scoring.detailed.spectrum import demand_g
from scoring.findings import Finding, finding, register
from scoring.rounding import shown, shown_down, under
from scoring.survey import AXES, Axis, Site, Survey
from scoring.text import N_
from scoring.working import group

_NO_SITE = Site()

register(
    {
        "pushover_not_scored": N_("The pushover was not scored. It needs: {needs}."),
        "retrofit_ap": N_(
            "Retrofit the building: in direction {direction} it withstands a ground acceleration "
            "of {ap} g, and the site demands {at} g."
        ),
        "retrofit_r": N_("Repair is not enough: R is {r} %, under {limit} %. Retrofit or rebuild."),
        "retrofit_class_v": N_(
            "Repair is not enough: a column or wall is in class V. Retrofit or rebuild."
        ),
        "pushover_unrated": N_(
            "The pushover counts unrated columns and walls as undamaged, so it may overstate the "
            "capacity left. Unrated: {count}."
        ),
        "pushover_leaves_out": N_(
            "The pushover leaves out beams, infill and basements, and any damage to them."
        ),
        "pushover_ignores_entry": N_(
            "The pushover takes each column's strength and failure mode from its reinforcement, "
            "not from what was entered."
        ),
        "assumed_shear_building": N_(
            "The building is a stack of storeys with rigid floors, pushed in proportion to weight "
            "times height. Twisting and the overturning effect of drift are left out."
        ),
        "assumed_columns": N_(
            "Each column bends in double curvature under a constant axial load. "
            "Laboratory tests show that its drift at shear failure is on the optimistic side."
        ),
        "assumed_ultimate_point": N_(
            "The ultimate point is the last at which the critical storey holds its greatest shear, "
            "within a drift of 2 %. The damaged Ap is never taken above the undamaged one."
        ),
        "assumed_spectrum": N_(
            "Damping follows ATC-40 for poor hysteresis. The spectrum's shape and the demand AT "
            "follow Taiwan's seismic design code."
        ),
        "assumed_walls": N_(
            "A wall is a shear hinge that peaks at 1/250 of the storey's height and is gone at "
            "1/100. Unless its strength was given, it carries 1 to 3 N/mm² of its area."
        ),
        "assumed_chiu_2019": N_(
            "Damaged hinges use the factors of Chiu and others, with no residual displacement."
        ),
        "assumed_ito_2015": N_(
            "Damaged hinges use the factors of Ito and others. Their stiffness is unchanged, and "
            "a flexure-shear column takes the factors for shear."
        ),
    }
)


def score_pushover(
    survey: Survey, r_value: float | None, repairable_from: float, notes: Notes
) -> Pushover | None:
    needs = Needs()
    site = survey.site or _NO_SITE
    if site.sds_g is None or site.sd1_g is None:
        lacking = [f"site.{name}" for name, value in vars(site).items() if value is None]
        needs.add(N_("the site's design spectrum"), lacking)
    frame = frame_of(survey, needs)
    if needs or site.sds_g is None or site.sd1_g is None:
        notes.missing.append(needs.as_missing("pushover_not_scored"))
        return None

    both: dict[Axis, PushoverDirection] = {}
    for axis in AXES:
        sound = analyse(frame, axis, site.sds_g, site.sd1_g, damaged=False)
        damaged = analyse(frame, axis, site.sds_g, site.sd1_g, damaged=True)
        both[axis] = direction_result(frame, axis, sound, damaged)
        notes.working += direction_working(frame, axis, sound, damaged, both[axis])
    at_g = demand_g(site.sds_g)
    notes.working.append(group("pushover", [DEMAND(at_g)]))

    reasons = _short_of_demand(both, at_g) + _beyond_repair(survey, r_value, repairable_from)
    notes.advice += reasons
    notes.warnings += _warnings(survey, frame)
    return {
        "x": both["x"],
        "y": both["y"],
        "at_g": at_g,
        "retrofit": bool(reasons),
        "retrofit_reasons": reasons,
        "hinge_table": survey.options.hinge_table,
        "assumptions": _assumptions(survey, frame),
    }


def _short_of_demand(both: dict[Axis, PushoverDirection], at_g: float) -> list[Finding]:
    left_g = {axis: result["after"]["ap_g"] for axis, result in both.items()}
    return [
        finding("retrofit_ap", direction=axis, ap=shown_down(ap_g, 3), at=shown(at_g, 4))
        for axis, ap_g in left_g.items()
        if under(ap_g, at_g)
    ]


def _beyond_repair(survey: Survey, r_value: float | None, repairable_from: float) -> list[Finding]:
    """Ap can rise as damage worsens, so it cannot be the only test (ours)."""
    reasons = []
    if r_value is not None and under(r_value, repairable_from):
        reasons.append(finding("retrofit_r", r=shown_down(r_value, 1), limit=repairable_from))
    if any(
        member.kind in ("column", "wall") and damage_class(member) == "V"
        for storey in survey.storeys
        for member in storey.members
    ):
        reasons.append(finding("retrofit_class_v"))
    return reasons


def _warnings(survey: Survey, frame: Sequence[FrameStorey]) -> list[Finding]:
    springs = [(s.level, spring) for s in frame for axis in AXES for spring in s.springs[axis]]
    unrated = {(level, s.row): s.member.count for level, s in springs if s.damage is None}
    warnings = [finding("pushover_unrated", count=sum(unrated.values()))] if unrated else []
    if any(
        storey.level < 0 or member.kind in ("beam", "infill")
        for storey in survey.storeys
        for member in storey.members
    ):
        warnings.append(finding("pushover_leaves_out"))
    if any(
        s.member.kind == "column"
        and (s.member.strength_kn or s.member.failure_mode not in (None, s.mode))
        for _, s in springs
    ):
        warnings.append(finding("pushover_ignores_entry"))
    return warnings


def _assumptions(survey: Survey, frame: Sequence[FrameStorey]) -> list[Finding]:
    kinds = {s.member.kind for storey in frame for axis in AXES for s in storey.springs[axis]}
    codes = [
        "assumed_shear_building",
        "pushover_leaves_out",
        *(f"assumed_{kind}s" for kind in sorted(kinds)),
        f"assumed_{survey.options.hinge_table}",
        "assumed_ultimate_point",
        "assumed_spectrum",
    ]
    weights_kn = {storey.level: storey.weight_kn for storey in frame}
    return [*map(finding, codes), *weight_assumptions(survey, weights_kn)]
