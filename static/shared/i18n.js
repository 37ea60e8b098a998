let catalogue = {};

/** Use these translations, keyed by their English, from now on. */
export function setCatalogue(translations) {
  catalogue = translations ?? {};
}

/** Translate a sentence, and fill its {named} placeholders. */
export function _(english, values = {}) {
  const text = Object.hasOwn(catalogue, english) ? catalogue[english] : english;
  return text.replace(/\{(\w+)\}/g, (whole, name) => (name in values ? values[name] : whole));
}

/** Mark a sentence for translation where it is defined; `_` translates it where it is shown. */
export const N_ = (english) => english;
