// R, P25 and the tag, worked out on the tablet. Tables, thresholds and sentences are the server's,
// so only the arithmetic exists twice; a test runs both sides on the same surveys.

import { findAdvice } from "./advice.js";
import { finding, pointing, reason } from "./findings.js";
import { score } from "./scores.js";
import { decide } from "./verdict.js";
import { findWarnings } from "./warnings.js";

/** @import { Definition, FieldFinding, Json, Warning } from "./types.js" */

export { confidence } from "./confidence.js";

/**
 * The result of a valid survey, less the detailed evaluation and the aftershock check.
 * @param {Json} survey
 * @param {Definition} definition
 */
export function assess(survey, definition) {
  const { rules } = definition;
  const { evidence, lacking, awaitsAftershock } = score(survey, definition);
  const { tag, reasons, withheld } = decide(evidence, definition);
  const { p25 } = evidence;
  /** @type {(parts: Warning) => FieldFinding} */
  const warning = ([code, params, path]) => pointing(rules, code, path ? [path] : [], params);
  return {
    tag,
    reasons: reasons.map((parts) => reason(rules, ...parts)),
    warnings: findWarnings(evidence, tag, awaitsAftershock, definition).map(warning),
    missing: [...withheld.map((parts) => pointing(rules, ...parts)), ...lacking],
    advice: findAdvice(
      evidence,
      tag,
      reasons.map(([code]) => code),
      rules,
    ).map((code) => finding(rules, code)),
    policy: { name: rules.policy.name, version: rules.policy.version },
    access: evidence.survey.access,
    damage_level: evidence.level,
    r_index: evidence.r,
    precise_r: evidence.precise,
    p25: p25?.isBound ? null : p25,
    p25_bound: p25?.isBound ? { value: p25.value, band: p25.band } : null,
  };
}
