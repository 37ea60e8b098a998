// The worst finding wins, and green must be earned.

import { preciseR, rIndex } from "./r-index.js";
import { findReasons } from "./reasons.js";
import { over, rounded, shown, shownDown, shownUp, under } from "./rounding.js";
import { applies } from "./structures.js";
import {
  AXES,
  countOf,
  fromClass,
  isVertical,
  ratedOf,
  shareOf,
  tallyCells,
  verticalAlong,
} from "./tally.js";

/**
 * @import { Definition, Evidence, Gap, Hazard, Reason, Rules, Survey, Tag, Tally
 *   } from "./types.js"
 */

/**
 * All that the tag depends on. `level` is the worst of R's, the precise R's and the structural
 * hazard's; `worsePrecise` is the precise R where its level is worse than R's.
 * @type {(survey: Survey, tallies: Tally[], p25: Evidence["p25"], rules: Rules) => Evidence}
 */
export function evidenceOf(survey, tallies, p25, rules) {
  const hasR = applies("r_index", survey.structure, rules);
  const r = hasR ? rIndex(tallies, survey.options.reduction_table, rules) : null;
  const precise = hasR ? preciseR(tallies, survey.options.reduction_table, rules) : null;
  const { structural } = survey.hazards;
  const seen = structural && rules.tag.structural_levels[structural];
  const levels = [r?.damage_level, precise?.damage_level, seen];
  const level = rules.tag.damage_levels.findLast((one) => levels.includes(one)) ?? null;
  const isWorse =
    r && precise && precise.damage_level !== r.damage_level && precise.value < r.value;
  return { survey, tallies, r, precise, worsePrecise: isWorse ? precise : null, p25, level };
}

/** @type {(survey: Survey, rules: Rules) => Hazard[]} */
export const unansweredHazards = ({ hazards }, rules) =>
  rules.tag.required_hazards.filter((name) => !hazards[name]);

/** @type {(storey: Tally) => number} */
const crackedIn = ({ cells }) => countOf(fromClass(cells.filter(isVertical), "II"));

/** @type {(storeys: Tally[], rules: Rules) => Generator<Gap>} */
function* membersNeeded(storeys, { tag: { min_listed_members: limit }, policy }) {
  for (const { level: storey, listed } of storeys) {
    if (listed < limit) yield ["green_needs_members", ["storeys"], { storey, limit }];
  }
  const needed = policy.green_coverage;
  const short = storeys.flatMap((storey) =>
    AXES.flatMap((direction) => {
      const cells = verticalAlong(storey, direction);
      const [listed, rated] = [countOf(cells), countOf(ratedOf(cells))];
      if (!listed || !under(rated / listed, needed)) return [];
      const count = Math.ceil(rounded(needed * listed)) - rated;
      return { share: rated / listed, params: { storey: storey.level, direction, count } };
    }),
  );
  if (!short.length) return;
  const percent = shownDown(100 * Math.min(...short.map(({ share }) => share)), 1);
  yield ["green_needs_coverage", ["storeys"], { percent, limit_percent: shown(100 * needed, 3) }];
  for (const { params } of short) yield ["green_needs_rating", ["storeys"], params];
}

/** @type {(storeys: Tally[], rules: Rules) => Generator<Gap>} */
function* accessNeeded(storeys, rules) {
  for (const storey of storeys) {
    const share = shareOf(crackedIn(storey), storey.cells.filter(isVertical), rules);
    if (!over(share, rules.tag.full_access_share)) continue;
    const params = { storey: storey.level, percent: shownUp(100 * share, 1) };
    yield ["green_needs_full_access", ["access"], params];
    return;
  }
}

/** @type {(evidence: Evidence, definition: Definition) => Generator<Gap>} */
function* greenNeeds({ survey, tallies }, { rules, schema }) {
  if (survey.access === "none") yield ["green_needs_access", ["access"]];
  const names = unansweredHazards(survey, rules);
  if (names.length) {
    const items = names.map((name) => schema.$defs.Hazards.properties[name].title);
    yield ["green_needs_hazards", names.map((name) => `hazards.${name}`), { items }];
  }
  const cracked = tallies.filter(crackedIn);
  if (!cracked.length) return;
  const ground = tallies.find(({ level }) => level === 1) ?? tallyCells(1, []);
  const storeys = [...new Set([ground, ...cracked])].sort((a, b) => a.level - b.level);
  yield* membersNeeded(storeys, rules);
  if (survey.access !== "full") yield* accessNeeded(cracked, rules);
}

/**
 * `withheld` is what green still needs, as [code, fields, params]; it is empty unless the tag is
 * null.
 * @type {(evidence: Evidence, definition: Definition) => {tag: Tag | null, reasons: Reason[],
 *   withheld: Gap[]}}
 */
export function decide(evidence, definition) {
  const reasons = findReasons(evidence, definition.rules);
  if (reasons.length) return { tag: reasons[0][1], reasons, withheld: [] };
  const withheld = [...greenNeeds(evidence, definition)];
  if (withheld.length) return { tag: null, reasons: [], withheld };
  return { tag: "green", reasons: [["no_restricting_finding", "green"]], withheld };
}
