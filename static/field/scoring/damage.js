// A member's damage class, from what was entered, its cracks and its signs.

import { over, under } from "./rounding.js";

export const CLASSES = ["0", "I", "II", "III", "IV", "V"];

/** The worst of these classes; null if none of them is one. */
export const worstClass = (classes) => CLASSES.findLast((one) => classes.includes(one)) ?? null;

/** Maeda and Kang (2009), Table 1. */
function crackClass(widthMm, limitsMm) {
  if (!over(widthMm, 0)) return "0";
  if (under(widthMm, limitsMm.I)) return "I";
  if (under(widthMm, limitsMm.II)) return "II";
  return over(widthMm, limitsMm.III) ? "IV" : "III";
}

export function derivedClass({ cracks, signs }, rules) {
  const widthsMm = [cracks?.flexural_mm, cracks?.shear_mm].filter((width) => width != null);
  return worstClass([
    ...(signs ?? []).map((sign) => rules.damage.sign_classes[sign]),
    ...widthsMm.map((width) => crackClass(width, rules.damage.crack_limits_mm)),
  ]);
}

export const memberClass = (member, rules) =>
  worstClass([member.damage, derivedClass(member, rules)]);
