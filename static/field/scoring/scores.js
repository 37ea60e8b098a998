// The scores that decide a tag.

import { withDefaults } from "./defaults.js";
import { pointing } from "./findings.js";
import { missingInputs } from "./p25-inputs.js";
import { scoreP25 } from "./p25.js";
import { talliesOf } from "./tally.js";
import { evidenceOf } from "./verdict.js";

function aftershockStatus({ survey, r }) {
  if (!survey.aftershock) return "not_requested";
  return survey.structure === "rc" && (r || survey.hazards.structural) ? "not_run" : "not_scored";
}

/** The evidence for the tag, and what was missing for each method that is not part of it. */
export function score(given, definition) {
  const { rules } = definition;
  const survey = withDefaults(given, definition);
  const isConcrete = survey.structure === "rc";
  const lacking = isConcrete ? missingInputs(survey, definition) : [pointing(rules, "not_reinforced_concrete", [])];
  const p25 = lacking.length ? null : scoreP25(survey, rules);
  const evidence = evidenceOf(survey, talliesOf(survey, rules), p25, rules);
  const status = aftershockStatus(evidence);
  if (isConcrete && !evidence.r) lacking.unshift(pointing(rules, "r_needs_members", ["storeys"]));
  if (isConcrete && status === "not_scored") {
    lacking.push(pointing(rules, "aftershock_needs_damage", ["storeys", "hazards.structural"]));
  }
  return { evidence, lacking, aftershockStatus: status };
}
