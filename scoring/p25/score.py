"""P25, or its bound: the score with every blank at its best, so that the true one is no higher."""

import math
from typing import NamedTuple, TypeVar

from scoring.p25 import equations as eq
from scoring.p25 import quantities as q
from scoring.p25 import tables
from scoring.p25.inputs import at_best, compared_levels
from scoring.p25.sections import Sections, section_sums
from scoring.policy import Policy
from scoring.result import Band, P25Score, P25Variant
from scoring.rounding import under
from scoring.survey import AXES, P25, Resultant, Storey, Survey
from scoring.survey.vulnerability import Overhang, Pounding, ShortColumns
from scoring.working import Group, Step, group

T = TypeVar("T")


class Vulnerability(NamedTuple):
    """`from_ground` is true where the band would be milder on firm ground."""

    score: P25Score
    is_bound: bool
    from_ground: bool


class _Variant(NamedTuple):
    """All that depends on the form of the resultant."""

    scores: list[float]
    weighted: float
    beta: float
    value: float


def band(score: float, policy: Policy) -> Band:
    """Gulay et al. (2011), section 6, with the policy's limits."""
    if under(score, policy.p25_detailed_study_from):
        return "high_risk"
    return "detailed_study" if under(score, policy.p25_low_risk_from) else "low_risk"


def score_p25(
    survey: Survey, policy: Policy, *, is_bound: bool = False
) -> tuple[Vulnerability, list[Group]]:
    """The score and its working. It is a bound unless `missing_inputs(survey)` is empty."""
    answers = at_best(_given(survey.p25))
    listed = {storey.level: storey for storey in survey.storeys}
    storeys = [
        listed.get(level) or Storey(level=level) for level in compared_levels(survey, answers)
    ]
    sections = [section_sums(storey) for storey in storeys]
    working = _section_groups(storeys, sections)
    steps: list[Step] = []

    indices = _indices(survey, answers, sections[0], steps, working)
    factors: list[float] = []
    h0 = None
    if indices:
        factors = _factors(answers, sections[0], steps)
        steps += [step(factor) for step, factor in zip(q.FACTORS, factors, strict=True)]
        steps.append(q.FACTOR_PRODUCT(math.prod(factors)))
        h0 = _height_correction(survey, steps)
    others = _other_scores(answers, _soft_storey(storeys, sections, steps))
    alpha = eq.demand_correction(
        _given(answers.importance),
        _given(answers.ground_acceleration_g),
        _given(answers.live_load_share),
        tables.TOPOGRAPHY_FACTORS[_given(answers.topography)],
    )

    angle_deg = min(answers.angle_deg, tables.MAX_ANGLE_DEG)
    form = survey.options.p25_resultant
    variants: dict[Resultant, _Variant] = {}
    for each, (area_step, inertia_step) in q.RESULTANTS.items():
        p1 = tables.MAX_SCORE
        if indices and h0:
            area, inertia = (eq.resultant(x, y, angle_deg, each) for x, y in indices)
            p1 = eq.basic_score(area, inertia, math.prod(factors), h0)
            if each == form:
                steps += [q.ANGLE(angle_deg), area_step(area), inertia_step(inertia)]
        variants[each] = _variant([p1, *others], alpha)

    steps += _closing_steps(variants[form], alpha, is_bound)
    score = _summary(variants, form, alpha, factors, policy)
    on_firm_ground = _variant([*variants[form].scores[:5], *[tables.MAX_SCORE] * 2], alpha)
    from_ground = band(on_firm_ground.value, policy) != score["band"]
    return Vulnerability(score, is_bound, from_ground), [*working, group("p25", steps)]


def with_other_concrete(score: P25Score, given_mpa: float, other_mpa: float) -> float | None:
    """P, which concrete reaches only as a factor of P1. None where P1's cap hides its value."""
    if not score["factors"]:
        return score["value"]
    if score["p1"] == tables.MAX_SCORE:
        return None
    ratio = eq.concrete_factor(other_mpa) / eq.concrete_factor(given_mpa)
    p1 = min(tables.MAX_SCORE, score["p1"] * ratio)
    others = [score["p2"], score["p3"], score["p4"], score["p5"], score["p6"], score["p7"]]
    return _variant([p1, *others], score["alpha"]).value


def _given(value: T | None) -> T:
    assert value is not None, "at_best() fills every blank that is read here"
    return value


def _variant(scores: list[float], alpha: float) -> _Variant:
    weighted = eq.weighted_score(scores)
    beta = eq.interaction_correction(weighted)
    return _Variant(scores, weighted, beta, eq.final_score(alpha, beta, min(scores)))


def _section_groups(storeys: list[Storey], sections: list[Sections | None]) -> list[Group]:
    return [
        group("p25", [q.AREA(area), q.INERTIA(inertia)], storey=storey.level, direction=axis)
        for storey, sums in zip(storeys, sections, strict=True)
        if sums
        for axis, area, inertia in zip(AXES, sums.area_m2, sums.inertia_m4, strict=True)
    ]


def _indices(
    survey: Survey, answers: P25, critical: Sections | None, steps: list[Step], working: list[Group]
) -> tuple[list[float], list[float]] | None:
    """CA and CI along x and y; None where P1 lacks an input that has no best value.

    Their steps join the critical storey's groups, the first two.
    """
    x_m, y_m = survey.plan_x_m, survey.plan_y_m
    if not (x_m and y_m and critical and survey.height_m and answers.concrete_mpa):
        return None
    plan_inertias = (eq.rectangle_inertia(x_m, y_m), eq.rectangle_inertia(y_m, x_m))
    areas = [eq.area_index(area, x_m * y_m) for area in critical.area_m2]
    inertias = list(map(eq.inertia_index, critical.inertia_m4, plan_inertias))
    steps.append(q.PLAN_AREA(x_m * y_m))
    for along, plan, area, inertia in zip(working, plan_inertias, areas, inertias, strict=False):
        along["steps"] += [q.PLAN_INERTIA(plan), q.AREA_INDEX(area), q.INERTIA_INDEX(inertia)]
    return areas, inertias


def _height_correction(survey: Survey, steps: list[Step]) -> float:
    height_m = min(max(_given(survey.height_m), tables.MIN_HEIGHT_M), tables.MAX_HEIGHT_M)
    if height_m != survey.height_m:
        steps.append(q.HELD_HEIGHT(height_m))
    h0 = eq.height_correction(height_m)
    steps.append(q.HEIGHT_CORRECTION(h0))
    return h0


def _factors(answers: P25, critical: Sections | None, steps: list[Step]) -> list[float]:
    """f1 to f14."""
    *first_six, split_levels = [
        row[getattr(answers, name)] for name, row in tables.IRREGULARITY_FACTORS.items()
    ]
    return [
        *first_six,
        eq.mezzanine_factor(_given(answers.mezzanine_share)),
        split_levels,
        eq.concrete_factor(_given(answers.concrete_mpa)),
        _strong_columns(answers, critical, steps),
        eq.tie_spacing_factor(_given(answers.tie_spacing_mm)),
        tables.SOIL_FACTORS[_given(answers.soil)],
        tables.FOUNDATION_FACTORS[_given(answers.foundation)],
        eq.foundation_depth_factor(_given(answers.foundation_depth_m)),
    ]


def _strong_columns(answers: P25, critical: Sections | None, steps: list[Step]) -> float:
    column_m4 = critical.column_inertia_m4 if critical else None
    if not (column_m4 and answers.beam_depth_mm and answers.beam_width_mm):
        return 1.0
    beam_m4 = eq.rectangle_inertia(answers.beam_depth_mm / 1000, answers.beam_width_mm / 1000)
    steps += [q.COLUMN_INERTIA(column_m4), q.BEAM_INERTIA(beam_m4)]
    return eq.strong_column_factor(column_m4, beam_m4)


def _soft_storey(
    storeys: list[Storey], sections: list[Sections | None], steps: list[Step]
) -> float:
    if len(storeys) == 1:
        return tables.MAX_SCORE
    critical, above = sections
    critical_m, above_m = (storey.height_m for storey in storeys)
    if not (critical and above and critical_m and above_m):
        return tables.MAX_SCORE
    area = eq.storey_ratio(critical.area_m2, above.area_m2)
    inertia = eq.storey_ratio(critical.inertia_m4, above.inertia_m4)
    steps += [q.AREA_RATIO(area), q.INERTIA_RATIO(inertia), q.HEIGHT_RATIO(above_m / critical_m)]
    return eq.soft_storey_score(area, inertia, above_m / critical_m)


def _other_scores(answers: P25, p3: float) -> list[float]:
    """P2 to P7. A hazard answered "none" scores full marks."""
    p2 = p4 = p5 = tables.MAX_SCORE
    if isinstance(short := answers.short_columns, ShortColumns):
        p2 = eq.short_column_score(_given(short.share), _given(short.height_ratio))
    if isinstance(overhang := answers.overhang, Overhang):
        p4 = eq.overhang_score(_given(overhang.facades), _given(overhang.perimeter_beams))
    if isinstance(hit := answers.pounding, Pounding):
        p5 = eq.pounding_score(_given(hit.type), _given(hit.eccentric), _given(hit.slabs_level))
    water_m = _given(answers.groundwater_depth_m)
    p6 = eq.liquefaction_score(_given(answers.liquefaction), water_m)
    return [p2, p3, p4, p5, p6, eq.soil_movement_score(_given(answers.soil), water_m)]


def _closing_steps(chosen: _Variant, alpha: float, is_bound: bool) -> list[Step]:
    return [
        *[step(score) for step, score in zip(q.SCORES, chosen.scores, strict=True)],
        q.WEIGHTED(chosen.weighted),
        q.ALPHA(alpha),
        q.BETA(chosen.beta),
        (q.BOUND if is_bound else q.FINAL)(chosen.value),
    ]


def _summary(
    variants: dict[Resultant, _Variant],
    form: Resultant,
    alpha: float,
    factors: list[float],
    policy: Policy,
) -> P25Score:
    both: dict[Resultant, P25Variant] = {
        name: {"value": each.value, "band": band(each.value, policy)}
        for name, each in variants.items()
    }
    p1, p2, p3, p4, p5, p6, p7 = variants[form].scores
    return {
        "value": both[form]["value"],
        "band": both[form]["band"],
        "p1": p1,
        "p2": p2,
        "p3": p3,
        "p4": p4,
        "p5": p5,
        "p6": p6,
        "p7": p7,
        "alpha": alpha,
        "beta": variants[form].beta,
        "factors": factors,
        "resultants": both,
    }
