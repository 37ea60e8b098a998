"""P25 from a survey that has every input."""

import math
from typing import NamedTuple, TypeVar

from scoring.p25 import equations as eq
from scoring.p25 import quantities as q
from scoring.p25 import tables
from scoring.p25.inputs import compared_levels
from scoring.p25.sections import Sections, section_sums
from scoring.policy import Policy
from scoring.result import Band, P25Score, P25Variant
from scoring.rounding import under
from scoring.survey import AXES, P25, Resultant, Storey, Survey
from scoring.survey.vulnerability import Overhang, Pounding, ShortColumns
from scoring.working import Group, Step, group

T = TypeVar("T")


class _Variant(NamedTuple):
    """All that depends on the form of the resultant."""

    area: float
    inertia: float
    scores: list[float]
    weighted: float
    beta: float
    value: float


def band(score: float, policy: Policy) -> Band:
    """Gulay et al. (2011), section 6, with the policy's limits."""
    if under(score, policy.p25_detailed_study_from):
        return "high_risk"
    return "detailed_study" if under(score, policy.p25_low_risk_from) else "low_risk"


def score_p25(survey: Survey, policy: Policy) -> tuple[P25Score, list[Group]]:
    """The score and its working. `missing_inputs(survey)` must be empty."""
    answers = _given(survey.p25)
    by_level = {storey.level: storey for storey in survey.storeys}
    storeys = [by_level[level] for level in compared_levels(survey, answers)]
    sections = [section_sums(storey) for storey in storeys]
    working = _section_groups(storeys, sections)
    steps: list[Step] = []

    areas, inertias = _indices(survey, sections[0], steps, working)
    h0 = eq.height_correction(_given(survey.height_m))
    factors = _factors(answers, sections[0], steps)
    product = math.prod(factors)
    steps += [q.FACTOR_PRODUCT(product), q.HEIGHT_CORRECTION(h0)]
    others = _other_scores(answers, _soft_storey(storeys, sections, steps))
    alpha = eq.demand_correction(
        _given(answers.importance),
        _given(answers.ground_acceleration_g),
        _given(answers.live_load_share),
        tables.TOPOGRAPHY_FACTORS[_given(answers.topography)],
    )

    variants: dict[Resultant, _Variant] = {}
    for form in q.RESULTANTS:
        area = eq.resultant(areas[0], areas[1], answers.angle_deg, form)
        inertia = eq.resultant(inertias[0], inertias[1], answers.angle_deg, form)
        scores = [eq.basic_score(area, inertia, product, h0), *others]
        weighted = eq.weighted_score(scores)
        beta = eq.interaction_correction(weighted)
        value = eq.final_score(alpha, beta, min(scores))
        variants[form] = _Variant(area, inertia, scores, weighted, beta, value)

    form = survey.options.p25_resultant
    steps += _closing_steps(variants[form], form, alpha)
    return _summary(variants, form, alpha, factors, policy), [*working, group("p25", steps)]


def _given(value: T | None) -> T:
    assert value is not None, "missing_inputs() names every input that is read here"
    return value


def _section_groups(storeys: list[Storey], sections: list[Sections]) -> list[Group]:
    return [
        group("p25", [q.AREA(area), q.INERTIA(inertia)], storey=storey.level, direction=axis)
        for storey, sums in zip(storeys, sections, strict=True)
        for axis, area, inertia in zip(AXES, sums.area_m2, sums.inertia_m4, strict=True)
    ]


def _indices(
    survey: Survey, critical: Sections, steps: list[Step], working: list[Group]
) -> tuple[list[float], list[float]]:
    """CA and CI along x and y. Their steps join the critical storey's groups, the first two."""
    x_m, y_m = _given(survey.plan_x_m), _given(survey.plan_y_m)
    plan_inertias = (eq.rectangle_inertia(x_m, y_m), eq.rectangle_inertia(y_m, x_m))
    areas = [eq.area_index(area, x_m * y_m) for area in critical.area_m2]
    inertias = list(map(eq.inertia_index, critical.inertia_m4, plan_inertias))
    steps.append(q.PLAN_AREA(x_m * y_m))
    for along, plan, area, inertia in zip(working, plan_inertias, areas, inertias, strict=False):
        along["steps"] += [q.PLAN_INERTIA(plan), q.AREA_INDEX(area), q.INERTIA_INDEX(inertia)]
    return areas, inertias


def _factors(answers: P25, critical: Sections, steps: list[Step]) -> list[float]:
    """f1 to f14."""
    *first_six, split_levels = [
        row[getattr(answers, name)] for name, row in tables.IRREGULARITY_FACTORS.items()
    ]
    beam_inertia_m4 = eq.rectangle_inertia(
        _given(answers.beam_depth_mm) / 1000, _given(answers.beam_width_mm) / 1000
    )
    factors = [
        *first_six,
        eq.mezzanine_factor(_given(answers.mezzanine_share)),
        split_levels,
        eq.concrete_factor(_given(answers.concrete_mpa)),
        eq.strong_column_factor(critical.column_inertia_m4, beam_inertia_m4),
        eq.tie_spacing_factor(_given(answers.tie_spacing_mm)),
        tables.SOIL_FACTORS[_given(answers.soil)],
        tables.FOUNDATION_FACTORS[_given(answers.foundation)],
        eq.foundation_depth_factor(_given(answers.foundation_depth_m)),
    ]
    if critical.column_inertia_m4 is not None:
        steps += [q.COLUMN_INERTIA(critical.column_inertia_m4), q.BEAM_INERTIA(beam_inertia_m4)]
    steps += [step(factor) for step, factor in zip(q.FACTORS, factors, strict=True)]
    return factors


def _soft_storey(storeys: list[Storey], sections: list[Sections], steps: list[Step]) -> float:
    if len(storeys) == 1:
        return tables.MAX_SCORE
    critical, above = sections
    area = eq.storey_ratio(critical.area_m2, above.area_m2)
    inertia = eq.storey_ratio(critical.inertia_m4, above.inertia_m4)
    height = _given(storeys[1].height_m) / _given(storeys[0].height_m)
    steps += [q.AREA_RATIO(area), q.INERTIA_RATIO(inertia), q.HEIGHT_RATIO(height)]
    return eq.soft_storey_score(area, inertia, height)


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


def _closing_steps(chosen: _Variant, form: Resultant, alpha: float) -> list[Step]:
    area, inertia = q.RESULTANTS[form]
    return [
        area(chosen.area),
        inertia(chosen.inertia),
        *[step(score) for step, score in zip(q.SCORES, chosen.scores, strict=True)],
        q.WEIGHTED(chosen.weighted),
        q.ALPHA(alpha),
        q.BETA(chosen.beta),
        q.FINAL(chosen.value),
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
