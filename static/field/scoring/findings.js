// Findings with the server's codes and sentences, in the reader's language.

import { _ } from "../../shared/i18n.js";

/** @import { FieldFinding, Finding, Gap, Params, Reason, Rules, Tag } from "./types.js" */

/** Parameters with these names hold what a user typed: never translated. */
const VERBATIM = ["text", "label", "path", "record"];

/** @type {(value: Params[string], verbatim: boolean) => string} */
function spelled(value, verbatim) {
  if (Array.isArray(value)) return value.map((item) => spelled(item, verbatim)).join(", ");
  if (typeof value === "number") return String(Number(value.toPrecision(12)));
  return verbatim || !value ? value : _(value);
}

/** @type {(template: string, params: Params) => string} */
export function spell(template, params) {
  const words = Object.entries(params).map(([name, value]) => [
    name,
    spelled(value, VERBATIM.includes(name)),
  ]);
  return _(template, Object.fromEntries(words));
}

/** @type {(rules: Rules, code: string, params?: Params) => Finding} */
export const finding = (rules, code, params = {}) => ({
  code,
  message: spell(rules.messages[code], params),
  params,
});

/** @type {(rules: Rules, ...parts: Reason) => Finding & {tag: Tag}} */
export const reason = (rules, code, tag, params) => ({ ...finding(rules, code, params), tag });

/**
 * A finding with `fields`: the paths in the survey that would put it right.
 * @type {(rules: Rules, ...parts: Gap) => FieldFinding}
 */
export const pointing = (rules, code, fields, params) => ({
  ...finding(rules, code, params),
  fields,
});
