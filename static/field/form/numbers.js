// A draft keeps a number as it was typed, `{typed: "1,5"}`, so that nothing half-typed is lost.

const PLAIN = /^(\d+[.,]?\d*|[.,]\d+)$/;
const THOUSANDS_OR_DECIMALS = /^[1-9]\d{0,2}[.,]\d{3}$/;
const GROUPED = /^([1-9]\d{0,2}([., ])\d{3}(?:\2\d{3})*)(?:(?!\2)[.,](\d*))?$/;
const FRACTION = /^([\d.,]+) ?\/ ?([\d.,]+)$/;

export const isTyped = (value) => typeof value?.typed === "string";

/** Fold full-width forms, and the punctuation that a Japanese keyboard gives for , . - and /. */
const fold = (text) =>
  text
    .replace(/[¼-¾⅐-⅞]/g, " $&") // Or 1½ would fold into 11/2.
    .replace(/[²³¹⁰-⁹]/g, "?")
    .normalize("NFKC")
    .replace(/、/g, ",")
    .replace(/。/g, ".")
    .replace(/[・⁄]/g, "/")
    .replace(/[−ー‐–]/g, "-")
    .trim();

function magnitudes(text) {
  const decimal = Number(text.replace(",", "."));
  if (THOUSANDS_OR_DECIMALS.test(text)) return [decimal, Number(text.replace(/\D/, ""))];
  if (PLAIN.test(text)) return [decimal];
  const grouped = GROUPED.exec(text);
  if (grouped) return [Number(`${grouped[1].replace(/\D/g, "")}.${grouped[3] || 0}`)];
  const fraction = FRACTION.exec(text);
  if (!fraction) return [];
  return magnitudes(fraction[1]).flatMap((top) => magnitudes(fraction[2]).map((by) => top / by));
}

/** Every number that the text may mean: one, two (1,500), or none where it is no number. */
export function readings(text) {
  const [, sign, digits] = /^([+-]?)(.*)$/s.exec(fold(text));
  return magnitudes(digits)
    .filter(Number.isFinite)
    .map((size) => (sign === "-" && size ? -size : size));
}

/**
 * The number that an answer stands for, or undefined while it is empty, unreadable or ambiguous.
 */
export function numberOf(answer) {
  if (!isTyped(answer)) return answer ?? undefined;
  const meanings = readings(answer.typed);
  return meanings.length === 1 ? meanings[0] : undefined;
}

export const textOf = (answer) => (isTyped(answer) ? answer.typed : String(answer ?? ""));
