// The worst finding wins, and green must be earned.

import { rIndex } from "./r-index.js";
import { findReasons } from "./reasons.js";
import { shown, shownDown, under } from "./rounding.js";
import { buildingCoverage, isVertical } from "./tally.js";

/** All that the tag depends on. `level` is the worse of R's and the structural hazard's. */
export function evidenceOf(survey, tallies, p25, rules) {
  const r =
    survey.structure === "rc" ? rIndex(tallies, survey.options.reduction_table, rules) : null;
  const levels = [r?.damage_level, rules.tag.structural_levels[survey.hazards.structural]];
  const level = rules.tag.damage_levels.findLast((one) => levels.includes(one)) ?? null;
  return { survey, tallies, r, p25, level };
}

export const unansweredHazards = ({ hazards }, rules) =>
  rules.tag.required_hazards.filter((name) => !hazards[name]);

function* greenNeeds({ survey, tallies }, { rules, schema }) {
  if (survey.access === "none") yield ["green_needs_access", ["access"]];
  const names = unansweredHazards(survey, rules);
  if (names.length) {
    const items = names.map((name) => schema.$defs.Hazards.properties[name].title);
    yield ["green_needs_hazards", names.map((name) => `hazards.${name}`), { items }];
  }
  const hasClassII = tallies.some(({ cells }) =>
    cells.some((cell) => isVertical(cell) && cell.damage === "II"),
  );
  const [coverage, needed] = [buildingCoverage(tallies), rules.policy.green_coverage];
  if (hasClassII && under(coverage, needed)) {
    const params = { percent: shownDown(100 * coverage, 1), limit_percent: shown(100 * needed, 3) };
    yield ["green_needs_coverage", ["storeys"], params];
  }
}

/**
 * `withheld` is what green still needs, as [code, fields, params]; it is empty unless the tag is
 * null.
 */
export function decide(evidence, definition) {
  const reasons = findReasons(evidence, definition.rules);
  if (reasons.length) return { tag: reasons[0][1], reasons, withheld: [] };
  const withheld = [...greenNeeds(evidence, definition)];
  if (withheld.length) return { tag: null, reasons: [], withheld };
  return { tag: "green", reasons: [["no_restricting_finding", "green"]], withheld };
}
