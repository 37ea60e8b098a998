// The scores that decide a tag.

import { withDefaults } from "./defaults.js";
import { pointing } from "./findings.js";
import { isBegun, missingInputs } from "./p25-inputs.js";
import { scoreP25 } from "./p25.js";
import { applies } from "./structures.js";
import { talliesOf } from "./tally.js";
import { evidenceOf } from "./verdict.js";

/** @import { Definition, Evidence, Gap, Json, Rules } from "./types.js" */

/**
 * Why the aftershock check cannot be scored, as [code, fields]; null if it can.
 * @type {(evidence: Evidence, rules: Rules) => Gap | null}
 */
function aftershockGap({ survey, r }, rules) {
  if (!applies("aftershock", survey.structure, rules))
    return ["aftershock_needs_rc", ["structure"]];
  if (!r && !survey.hazards.structural) {
    return ["aftershock_needs_damage", ["storeys", "hazards.structural"]];
  }
  if (survey.aftershock?.period_s || survey.height_m || survey.storey_count) return null;
  return ["aftershock_needs_height", ["height_m", "storey_count", "aftershock.period_s"]];
}

/**
 * The evidence for the tag, and what was missing for each method that is not part of it.
 * @param {Json} given
 * @param {Definition} definition
 */
export function score(given, definition) {
  const { rules } = definition;
  const survey = withDefaults(given, definition);
  const hasR = applies("r_index", survey.structure, rules);
  const hasP25 = applies("p25", survey.structure, rules);
  const lacking = hasP25 ? missingInputs(survey, definition) : [];
  const p25 =
    hasP25 && survey.p25 && isBegun(survey.p25, definition.schema)
      ? { ...scoreP25(survey, survey.p25, rules), isBound: lacking.length > 0 }
      : null;
  const evidence = evidenceOf(survey, talliesOf(survey, rules), p25, rules);
  if (!hasR) lacking.unshift(pointing(rules, "not_reinforced_concrete", []));
  else if (!evidence.r) lacking.unshift(pointing(rules, "r_needs_members", ["storeys"]));
  const gap = survey.aftershock && aftershockGap(evidence, rules);
  if (gap) lacking.push(pointing(rules, ...gap));
  return { evidence, lacking, awaitsAftershock: Boolean(survey.aftershock) && !gap };
}
