// Every finding that makes a tag yellow or red, as [code, tag, params].

import { over, shown, shownDown, shownUp } from "./rounding.js";
import { VERTICAL, countOf, inClass } from "./tally.js";

/** The stricter tag whose limit the value is over, and that limit. */
function exceeded(value, yellow, red) {
  if (!over(value, yellow)) return null;
  return over(value, red) ? { tag: "red", limit: red } : { tag: "yellow", limit: yellow };
}

function* ofHazards(hazards, { tag: tables, policy }) {
  for (const [name, tags] of Object.entries(tables.hazard_tags)) {
    if (tags[hazards[name]]) yield [`${name}_${hazards[name]}`, tags[hazards[name]]];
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

function* ofStorey(storey, { tag: tables, policy }) {
  for (const [kind, tags] of Object.entries(tables.member_tags)) {
    for (const [damage, tag] of Object.entries(tags)) {
      const count = inClass(storey, kind, damage);
      if (count) yield [`${kind}_damage`, tag, { storey: storey.level, damage, count }];
    }
  }
  for (const kind of VERTICAL) {
    const count = inClass(storey, kind, "IV");
    if (!count) continue;
    const share =
      count /
      countOf(
        storey.cells.filter((cell) => cell.kind === kind && (cell.damage || storey.poorlyCovered)),
      );
    const found = exceeded(share, policy.class_iv_yellow_share, policy.class_iv_red_share);
    if (!found) continue;
    const params = {
      storey: storey.level,
      percent: shownUp(100 * share, 1),
      limit_percent: shown(100 * found.limit, 3),
    };
    yield [`${kind}_class_iv_share`, found.tag, params];
  }
}

function* ofCombination(reasons, { tag: tables, policy }) {
  const yellow = reasons.filter(([, tag]) => tag === "yellow").map(([code]) => code);
  const items = Object.keys(tables.combining).filter((name) =>
    tables.combining[name].some((code) => yellow.includes(code)),
  );
  if (items.length >= policy.yellows_for_red) yield ["combination", "red", { items }];
}

/** The structural hazard has its own reason, so its level is named only beside P25. */
function* ofDamageLevel({ r, p25, level }, { tag: { level_tags: tags }, labels }) {
  if (r && tags[r.damage_level].low_risk !== "green") {
    const { storey, direction, damage_level: own } = r;
    const params = { r: shownDown(r.value, 1), storey, direction, level: labels.damage_level[own] };
    yield ["residual_capacity", tags[own].low_risk, params];
  }
  if (p25 && level && tags[level][p25.band] !== tags[level].low_risk) {
    const params = {
      level: labels.damage_level[level],
      score: shownDown(p25.value, 1),
      band: labels.band[p25.band],
    };
    yield ["damaged_and_vulnerable", tags[level][p25.band], params];
  }
}

function* ofJudgement(judgement) {
  if (!["yellow", "red"].includes(judgement?.tag)) return;
  const text = judgement.reason?.trim();
  yield text ? ["judgement", judgement.tag, { text }] : ["judgement_without_reason", judgement.tag];
}

/** The red ones first. */
export function findReasons(evidence, rules) {
  const { survey, tallies } = evidence;
  const seen = [
    ...ofHazards(survey.hazards, rules),
    ...tallies.flatMap((storey) => [...ofStorey(storey, rules)]),
  ];
  const all = [
    ...seen,
    ...ofCombination(seen, rules),
    ...ofDamageLevel(evidence, rules),
    ...ofJudgement(survey.judgement),
  ];
  return ["red", "yellow"].flatMap((wanted) => all.filter(([, tag]) => tag === wanted));
}
