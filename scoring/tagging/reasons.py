"""Every finding that makes a tag yellow or red."""

from collections.abc import Hashable, Iterator

from scoring.damage import WIDE_SHEAR_CRACK_MM
from scoring.findings import Reason, reason
from scoring.policy import Policy
from scoring.r_index import Sums, damage_level
from scoring.result import BAND_LABELS, DAMAGE_LEVEL_LABELS
from scoring.rounding import over, shown, shown_down, shown_up, under
from scoring.structures import applies
from scoring.survey import AXES, Hazards, Structure, Survey
from scoring.tagging import sentences
from scoring.tagging.evidence import Evidence
from scoring.tagging.tables import (
    GRADE_TAGS,
    HAZARD_TAGS,
    LEVEL_TAGS,
    MEMBER_TAGS,
    WIDESPREAD_SHARE,
    WIDESPREAD_TAGS,
)
from scoring.tags import Tag
from scoring.tally import VERTICAL, Tally


def find_reasons(evidence: Evidence, policy: Policy) -> list[Reason]:
    """The red ones first. A rule goes in one of the four parts, which trials repeat apart."""
    reasons = answer_reasons(evidence.survey, policy)
    for storey in evidence.tallies:
        reasons += storey_reasons(storey, evidence.survey.structure, policy)
    reasons += [*combined_reasons(reasons, policy), *score_reasons(evidence, policy)]
    return sorted(reasons, key=lambda each: each["tag"] != "red")


def answer_reasons(survey: Survey, policy: Policy) -> list[Reason]:
    """These read no members."""
    reasons = [*_hazards(survey.hazards), *_movement(survey.hazards, policy)]
    if (grade := survey.damage_grade or 0) in GRADE_TAGS:
        reasons.append(reason("damage_grade", GRADE_TAGS[grade], grade=grade))
    return reasons


def storey_reasons(storey: Tally, structure: Structure, policy: Policy) -> list[Reason]:
    reasons = [*_members(storey), *_class_iv_shares(storey, policy)]
    if applies("widespread_damage", structure):
        reasons += _widespread_damage(storey)
    return reasons


def score_reasons(evidence: Evidence, policy: Policy) -> list[Reason]:
    """Of the members, their tags depend only on what `members_seen_by_scores` gives."""
    return [
        *_residual_capacity(evidence),
        *_vulnerability(evidence),
        *_aftershock(evidence, policy),
        *_judgement(evidence),
    ]


def members_seen_by_scores(tallies: list[Tally], sums: list[Sums], policy: Policy) -> Hashable:
    """The damage levels of R and the precise R, and whether a column or wall is in class II."""
    plain = [each.r for each in sums]
    precise = [each.precise_r for each in sums if each.precise_r is not None]
    return (
        damage_level(min(plain), policy) if plain else None,
        damage_level(min(precise), policy) if precise else None,
        any(each.reaches("II") for each in tallies),
    )


def _exceeded(value: float | None, yellow: float, red: float) -> tuple[Tag, float] | None:
    """The stricter tag whose limit the value is over, and that limit."""
    if value is None or not over(value, yellow):
        return None
    return ("red", red) if over(value, red) else ("yellow", yellow)


def _hazards(hazards: Hazards) -> Iterator[Reason]:
    for name, tags in HAZARD_TAGS.items():
        level = getattr(hazards, name)
        if level in tags:
            yield reason(f"{name}_{level}", tags[level])


def _movement(hazards: Hazards, policy: Policy) -> Iterator[Reason]:
    tilt, settlement = hazards.tilt_rad or 0, hazards.settlement_m or 0
    if found := _exceeded(tilt, policy.tilt_yellow_rad, policy.tilt_red_rad):
        yield reason(
            "tilt", found[0], tilt_rad=shown_up(tilt, 4), limit_rad=shown_down(found[1], 4)
        )
    if found := _exceeded(settlement, policy.settlement_yellow_m, policy.settlement_red_m):
        yield reason("settlement", found[0], settlement_m=shown_up(settlement, 3), limit_m=found[1])


def _members(storey: Tally) -> Iterator[Reason]:
    for kind, tags in MEMBER_TAGS.items():
        for damage, tag in tags.items():
            if count := storey.classes.get((kind, damage)):
                yield reason(f"{kind}_damage", tag, storey=storey.level, damage=damage, count=count)
    if count := sum(n for cell, n in storey.cells.items() if cell.wide_shear_crack):
        yield reason(
            "wide_shear_crack",
            "red",
            storey=storey.level,
            count=count,
            limit_mm=WIDE_SHEAR_CRACK_MM,
        )


def _widespread_damage(storey: Tally) -> Iterator[Reason]:
    for axis in AXES:
        counts = storey.counts(axis=axis)
        for damage, tag in WIDESPREAD_TAGS.items():
            if over(share := counts.share_from(damage), WIDESPREAD_SHARE):
                yield reason(
                    "widespread_damage",
                    tag,
                    storey=storey.level,
                    direction=axis,
                    percent=shown_up(100 * share, 1),
                    damage=damage,
                )
                break


def _class_iv_shares(storey: Tally, policy: Policy) -> Iterator[Reason]:
    for kind in VERTICAL:
        if not (count := storey.classes.get((kind, "IV"))):
            continue
        share = storey.counts((kind,)).share(count)
        if found := _exceeded(share, policy.class_iv_yellow_share, policy.class_iv_red_share):
            yield reason(
                f"{kind}_class_iv_share",
                found[0],
                storey=storey.level,
                percent=shown_up(100 * share, 1),
                limit_percent=shown(100 * found[1], 3),
            )


def combined_reasons(reasons: list[Reason], policy: Policy) -> Iterator[Reason]:
    if len(reasons) < policy.yellows_for_red:
        return
    yellow = {each["code"] for each in reasons if each["tag"] == "yellow"}
    present = [name for name, codes in sentences.COMBINING.items() if yellow.intersection(codes)]
    if len(present) >= policy.yellows_for_red:
        yield reason("combination", "red", items=present)


def _residual_capacity(evidence: Evidence) -> Iterator[Reason]:
    """The structural hazard has its own reason, so its level is named only beside P25."""
    for code, r in (
        ("residual_capacity", evidence.r_index),
        ("precise_residual_capacity", evidence.worse_precise_r),
    ):
        if r and (tag := LEVEL_TAGS[r["damage_level"]]["low_risk"]) != "green":
            yield reason(
                code,
                tag,
                r=shown_down(r["value"], 1),
                storey=r["storey"],
                direction=r["direction"],
                level=DAMAGE_LEVEL_LABELS[r["damage_level"]],
            )


def _vulnerability(evidence: Evidence) -> Iterator[Reason]:
    if not (evidence.vulnerability and (level := evidence.damage_level)):
        return
    p25, is_bound, from_ground = evidence.vulnerability
    if (tag := LEVEL_TAGS[level][p25["band"]]) != LEVEL_TAGS[level]["low_risk"]:
        yield reason(
            "damaged_and_vulnerable_at_best" if is_bound else "damaged_and_vulnerable",
            tag,
            level=DAMAGE_LEVEL_LABELS[level],
            score=shown_down(p25["value"], 1),
            band=BAND_LABELS[p25["band"]],
        )
        if from_ground:
            yield reason("damaged_on_weak_ground", tag)


def _aftershock(evidence: Evidence, policy: Policy) -> Iterator[Reason]:
    outcome = evidence.aftershock
    if outcome is None or "yield_coefficient" in outcome["assumed"]:
        return
    margin = outcome["margin"]
    if under(margin, policy.margin_red) and evidence.damage_reaches("moderate"):
        yield reason("aftershock", "red", margin=shown_down(margin, 2), limit=policy.margin_red)
    elif under(margin, policy.margin_yellow) and evidence.damage_reaches("minor"):
        yield reason(
            "aftershock", "yellow", margin=shown_down(margin, 2), limit=policy.margin_yellow
        )
    elif under(margin, policy.margin_red) and any(each.reaches("II") for each in evidence.tallies):
        yield reason("aftershock", "yellow", margin=shown_down(margin, 2), limit=policy.margin_red)


def _judgement(evidence: Evidence) -> Iterator[Reason]:
    judgement = evidence.survey.judgement
    if judgement and judgement.tag in ("yellow", "red"):
        if text := (judgement.reason or "").strip():
            yield reason("judgement", judgement.tag, text=text)
        else:
            yield reason("judgement_without_reason", judgement.tag)
