// A member's damage class, from what was entered, its cracks and its signs.

import { over, under } from "./rounding.js";
import { applies } from "./structures.js";

/** @import { DamageClass, Member, Rules, Structure } from "./types.js" */

/** @type {DamageClass[]} */
export const CLASSES = ["0", "I", "II", "III", "IV", "V"];

/**
 * -1 for a member that was not seen.
 * @type {(damage: DamageClass | null) => number}
 */
export const severity = (damage) => (damage ? CLASSES.indexOf(damage) : -1);

/**
 * The worst of these classes; null if none of them is one.
 * @type {(classes: (DamageClass | null | undefined)[]) => DamageClass | null}
 */
export const worstClass = (classes) => CLASSES.findLast((one) => classes.includes(one)) ?? null;

/**
 * Concrete by Maeda and Kang (2009), Table 1; all else by Burland's scale.
 * @type {(widthMm: number, rules: Rules, structure?: Structure) => DamageClass}
 */
export function crackClass(widthMm, rules, structure = "rc") {
  const isConcrete = applies("concrete_cracks", structure, rules);
  const { crack_limits_mm: concreteMm, burland_limits_mm: burlandMm } = rules.damage;
  const limitsMm = isConcrete ? concreteMm : burlandMm;
  if (!over(widthMm, 0)) return "0";
  if (under(widthMm, limitsMm.I)) return "I";
  if (!isConcrete)
    return (
      /** @type {const} */ (["II", "III", "IV"]).find((one) => !over(widthMm, burlandMm[one])) ??
      "V"
    );
  if (under(widthMm, limitsMm.II)) return "II";
  return over(widthMm, limitsMm.III) ? "IV" : "III";
}

/** @type {(member: Member, rules: Rules, structure?: Structure) => DamageClass | null} */
export function derivedClass({ kind, cracks, signs }, rules, structure = "rc") {
  const widthsMm = [cracks?.flexural_mm, cracks?.shear_mm].filter((width) => width != null);
  // Burland's scale was made for settlement, and is too mild for these.
  const fractured =
    applies("fracture_cracks", structure, rules) && widthsMm.some((width) => over(width, 0));
  const sheared =
    !applies("concrete_cracks", structure, rules) &&
    over(cracks?.shear_mm ?? 0, rules.damage.serious_shear_crack_mm);
  return worstClass([
    ...(signs ?? []).map((sign) => rules.damage.sign_classes[sign]),
    ...widthsMm.map((width) => crackClass(width, rules, structure)),
    kind !== "infill" && (fractured || sheared) ? "III" : null,
  ]);
}

/** @type {(member: Member, rules: Rules, structure?: Structure) => DamageClass | null} */
export const memberClass = (member, rules, structure = "rc") =>
  worstClass([member.damage, derivedClass(member, rules, structure)]);

/** @type {(member: Member, rules: Rules, structure: Structure) => boolean} */
export const hasWideShearCrack = ({ kind, cracks }, rules, structure) =>
  ["column", "wall"].includes(kind) &&
  applies("concrete_cracks", structure, rules) &&
  over(cracks?.shear_mm ?? 0, rules.damage.wide_shear_crack_mm);
