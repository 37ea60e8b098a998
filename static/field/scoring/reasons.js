// Every finding that makes a tag yellow or red, as [code, tag, params].

import { entriesOf } from "./entries.js";
import { over, shown, shownDown, shownUp } from "./rounding.js";
import { applies } from "./structures.js";
import { AXES, VERTICAL, countOf, fromClass, inClass, shareOf, verticalAlong } from "./tally.js";

/** @import { Evidence, Hazards, Reason, Rules, Structure, Survey, Tag, Tally } from "./types.js" */

/**
 * The stricter tag whose limit the value is over, and that limit.
 * @type {(value: number, yellow: number, red: number) => {tag: Tag, limit: number} | null}
 */
function exceeded(value, yellow, red) {
  if (!over(value, yellow)) return null;
  return over(value, red) ? { tag: "red", limit: red } : { tag: "yellow", limit: yellow };
}

/** @type {(hazards: Hazards, rules: Rules) => Generator<Reason>} */
function* ofHazards(hazards, { tag: tables, policy }) {
  for (const [name, tags] of entriesOf(tables.hazard_tags)) {
    const answer = hazards[name];
    if (answer && tags[answer]) yield [`${name}_${answer}`, tags[answer]];
  }
  const { tilt_rad: tilt = 0, settlement_m: settlement = 0 } = hazards;
  const tilted = exceeded(tilt, policy.tilt_yellow_rad, policy.tilt_red_rad);
  if (tilted)
    yield [
      "tilt",
      tilted.tag,
      { tilt_rad: shownUp(tilt, 4), limit_rad: shownDown(tilted.limit, 4) },
    ];
  const sunk = exceeded(settlement, policy.settlement_yellow_m, policy.settlement_red_m);
  if (sunk)
    yield ["settlement", sunk.tag, { settlement_m: shownUp(settlement, 3), limit_m: sunk.limit }];
}

/** @type {(grade: number | undefined, rules: Rules) => Generator<Reason>} */
function* ofGrade(grade, { tag: { grade_tags: tags } }) {
  if (grade && tags[grade]) yield ["damage_grade", tags[grade], { grade }];
}

/** @type {(storey: Tally, rules: Rules) => Generator<Reason>} */
function* ofWidespreadDamage(storey, rules) {
  for (const direction of AXES) {
    const cells = verticalAlong(storey, direction);
    for (const [damage, tag] of entriesOf(rules.tag.widespread_tags)) {
      const share = shareOf(countOf(fromClass(cells, damage)), cells, rules);
      if (!over(share, rules.tag.widespread_share)) continue;
      const percent = shownUp(100 * share, 1);
      yield ["widespread_damage", tag, { storey: storey.level, direction, percent, damage }];
      break;
    }
  }
}

/** @type {(storey: Tally, rules: Rules, structure: Structure) => Generator<Reason>} */
function* ofStorey(storey, rules, structure) {
  const { tag: tables, policy } = rules;
  for (const [kind, tags] of entriesOf(tables.member_tags)) {
    for (const [damage, tag] of entriesOf(tags)) {
      const count = inClass(storey, kind, damage);
      if (count) yield [`${kind}_damage`, tag, { storey: storey.level, damage, count }];
    }
  }
  const split = countOf(storey.cells.filter((cell) => cell.wideShearCrack));
  if (split) {
    const limitMm = rules.damage.wide_shear_crack_mm;
    yield ["wide_shear_crack", "red", { storey: storey.level, count: split, limit_mm: limitMm }];
  }
  for (const kind of VERTICAL) {
    const count = inClass(storey, kind, "IV");
    if (!count) continue;
    const ofKind = storey.cells.filter((cell) => cell.kind === kind);
    const share = shareOf(count, ofKind, rules);
    const found = exceeded(share, policy.class_iv_yellow_share, policy.class_iv_red_share);
    if (!found) continue;
    const params = {
      storey: storey.level,
      percent: shownUp(100 * share, 1),
      limit_percent: shown(100 * found.limit, 3),
    };
    yield [`${kind}_class_iv_share`, found.tag, params];
  }
  if (applies("widespread_damage", structure, rules)) yield* ofWidespreadDamage(storey, rules);
}

/** @type {(reasons: Reason[], rules: Rules) => Generator<Reason>} */
function* ofCombination(reasons, { tag: tables, policy }) {
  const yellow = reasons.filter(([, tag]) => tag === "yellow").map(([code]) => code);
  const items = Object.keys(tables.combining).filter((name) =>
    tables.combining[name].some((code) => yellow.includes(code)),
  );
  if (items.length >= policy.yellows_for_red) yield ["combination", "red", { items }];
}

/**
 * The structural hazard has its own reason, so its level is named only beside P25.
 * @type {(evidence: Evidence, rules: Rules) => Generator<Reason>}
 */
function* ofDamageLevel(evidence, { tag: { level_tags: tags }, labels }) {
  const { p25, level } = evidence;
  const ratios = {
    residual_capacity: evidence.r,
    precise_residual_capacity: evidence.worsePrecise,
  };
  for (const [code, r] of Object.entries(ratios)) {
    if (!r || tags[r.damage_level].low_risk === "green") continue;
    const { storey, direction, damage_level: own } = r;
    const params = { r: shownDown(r.value, 1), storey, direction, level: labels.damage_level[own] };
    yield [code, tags[own].low_risk, params];
  }
  if (p25 && level && tags[level][p25.band] !== tags[level].low_risk) {
    const params = {
      level: labels.damage_level[level],
      score: shownDown(p25.value, 1),
      band: labels.band[p25.band],
    };
    const tag = tags[level][p25.band];
    yield [p25.isBound ? "damaged_and_vulnerable_at_best" : "damaged_and_vulnerable", tag, params];
    if (p25.fromGround) yield ["damaged_on_weak_ground", tag];
  }
}

/** @type {(judgement: Survey["judgement"]) => Generator<Reason>} */
function* ofJudgement(judgement) {
  if (judgement?.tag !== "yellow" && judgement?.tag !== "red") return;
  const text = judgement.reason?.trim();
  yield text ? ["judgement", judgement.tag, { text }] : ["judgement_without_reason", judgement.tag];
}

/**
 * The red ones first.
 * @type {(evidence: Evidence, rules: Rules) => Reason[]}
 */
export function findReasons(evidence, rules) {
  const { survey, tallies } = evidence;
  const seen = [
    ...ofHazards(survey.hazards, rules),
    ...ofGrade(survey.damage_grade, rules),
    ...tallies.flatMap((storey) => [...ofStorey(storey, rules, survey.structure)]),
  ];
  const all = [
    ...seen,
    ...ofCombination(seen, rules),
    ...ofDamageLevel(evidence, rules),
    ...ofJudgement(survey.judgement),
  ];
  return ["red", "yellow"].flatMap((wanted) => all.filter(([, tag]) => tag === wanted));
}
