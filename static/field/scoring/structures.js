/** @import { Method, Rules, Structure } from "./types.js" */

/**
 * Whether a method or rule is for this kind of structure, as scoring/structures.py lists them.
 * @type {(method: Method, structure: Structure | null | undefined, rules: Rules) => boolean}
 */
export const applies = (method, structure, rules) =>
  rules.structures[method].includes(structure ?? "rc");
