/** @import { Evidence, Rules, Tag } from "./types.js" */

/**
 * The codes of what to do next: repair, retrofit and further study.
 * @type {(evidence: Evidence, tag: Tag | null, reasonCodes: string[], rules: Rules) => string[]}
 */
export function findAdvice({ r, p25, level }, tag, reasonCodes, { advice }) {
  const codes = new Set([
    tag === null && "finish_inspection",
    tag === "green" && r && level === "slight" && "no_repair",
    level && advice.advice_by_level[level],
    ...reasonCodes.map((code) => advice.advice_by_reason[code]),
    p25 && advice.advice_by_band[p25.band],
  ]);
  if (codes.has("beyond_repair")) codes.delete("repair");
  return [...codes].filter((code) => typeof code === "string");
}
