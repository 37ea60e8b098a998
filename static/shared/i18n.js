/** @type {Record<string, string>} */
let catalogue = {};

/**
 * Use these translations, keyed by their English, from now on.
 * @param {Record<string, string> | null} [translations]
 */
export function setCatalogue(translations) {
  catalogue = translations ?? {};
}

/**
 * Translate a sentence, and fill its {named} placeholders.
 * @type {(english: string, values?: Record<string, unknown>) => string}
 */
export function _(english, values = {}) {
  const text = Object.hasOwn(catalogue, english) ? catalogue[english] : english;
  return text.replace(/\{(\w+)\}/g, (whole, name) => (name in values ? `${values[name]}` : whole));
}

/**
 * Mark a sentence for translation where it is defined; `_` translates it where it is shown.
 * @param {string} english
 */
export const N_ = (english) => english;
