// The scores that decide a tag.

import { withDefaults } from "./defaults.js";
import { pointing } from "./findings.js";
import { missingInputs } from "./p25-inputs.js";
import { scoreP25 } from "./p25.js";
import { talliesOf } from "./tally.js";
import { evidenceOf } from "./verdict.js";

/** Why the aftershock check cannot be scored, as [code, fields]; null if it can. */
function aftershockGap({ survey, r }) {
  if (survey.structure !== "rc") return ["aftershock_needs_rc", ["structure"]];
  if (!r && !survey.hazards.structural) {
    return ["aftershock_needs_damage", ["storeys", "hazards.structural"]];
  }
  if (survey.aftershock.period_s || survey.height_m || survey.storey_count) return null;
  return ["aftershock_needs_height", ["height_m", "storey_count", "aftershock.period_s"]];
}

/** The evidence for the tag, and what was missing for each method that is not part of it. */
export function score(given, definition) {
  const { rules } = definition;
  const survey = withDefaults(given, definition);
  const isConcrete = survey.structure === "rc";
  const lacking = isConcrete
    ? missingInputs(survey, definition)
    : [pointing(rules, "not_reinforced_concrete", [])];
  const p25 = lacking.length ? null : scoreP25(survey, rules);
  const evidence = evidenceOf(survey, talliesOf(survey, rules), p25, rules);
  if (isConcrete && !evidence.r) lacking.unshift(pointing(rules, "r_needs_members", ["storeys"]));
  const gap = survey.aftershock && aftershockGap(evidence);
  if (gap) lacking.push(pointing(rules, ...gap));
  return { evidence, lacking, awaitsAftershock: Boolean(survey.aftershock) && !gap };
}
