// Comparing with thresholds, and rounding for people, as scoring/rounding.py does.

const DECIMALS = 9;
const CLEARLY_APART = 1e-8;

export const rounded = (value, decimals = DECIMALS) => Number(value.toFixed(decimals));

/** `value < limit` after rounding both to 9 decimals, so that R = 95 is never 94.999… */
export const under = (value, limit) =>
  Math.abs(value - limit) > CLEARLY_APART ? value < limit : rounded(value) < rounded(limit);

export const over = (value, limit) => under(limit, value);

const floored = (value, decimals, lift) =>
  Math.floor(value * 10 ** decimals + lift + 1e-7) / 10 ** decimals;

export const shown = (value, decimals = 0) => floored(value, decimals, 0.5);

/** For a value that is under a limit: 94.97 must not be printed as 95. */
export const shownDown = (value, decimals = 0) => floored(value, decimals, 0);

/** For a value that is over a limit: 10.02 must not be printed as 10. */
export const shownUp = (value, decimals = 0) => 0 - shownDown(-value, decimals);

export const sum = (values) => values.reduce((all, value) => all + value, 0);

/** The first of the items whose measure is lowest. */
export const lowestBy = (items, measure) =>
  items.reduce((lowest, item) => (under(measure(item), measure(lowest)) ? item : lowest));
