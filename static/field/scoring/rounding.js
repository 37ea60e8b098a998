// Comparing with thresholds, and rounding for people, as scoring/rounding.py does.

const DECIMALS = 9;
const CLEARLY_APART = 1e-8;

/** @type {(value: number, decimals?: number) => number} */
export const rounded = (value, decimals = DECIMALS) => Number(value.toFixed(decimals));

/**
 * `value < limit` after rounding both to 9 decimals, so that R = 95 is never 94.999…
 * @type {(value: number, limit: number) => boolean}
 */
export const under = (value, limit) =>
  Math.abs(value - limit) > CLEARLY_APART ? value < limit : rounded(value) < rounded(limit);

/** @type {(value: number, limit: number) => boolean} */
export const over = (value, limit) => under(limit, value);

/** @type {(value: number, decimals: number, lift: number) => number} */
const floored = (value, decimals, lift) =>
  Math.floor(value * 10 ** decimals + lift + 1e-7) / 10 ** decimals;

/** @type {(value: number, decimals?: number) => number} */
export const shown = (value, decimals = 0) => floored(value, decimals, 0.5);

/**
 * For a value that is under a limit: 94.97 must not be printed as 95.
 * @type {(value: number, decimals?: number) => number}
 */
export const shownDown = (value, decimals = 0) => floored(value, decimals, 0);

/**
 * For a value that is over a limit: 10.02 must not be printed as 10.
 * @type {(value: number, decimals?: number) => number}
 */
export const shownUp = (value, decimals = 0) => 0 - shownDown(-value, decimals);

/** @type {(values: number[]) => number} */
export const sum = (values) => values.reduce((all, value) => all + value, 0);

/**
 * The first of the items whose measure is lowest.
 * @type {<T>(items: T[], measure: (item: T) => number) => T}
 */
export const lowestBy = (items, measure) =>
  items.reduce((lowest, item) => (under(measure(item), measure(lowest)) ? item : lowest));
