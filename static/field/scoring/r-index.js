// R: the share of its seismic capacity that a building has left (Maeda and Kang 2009, Eq 3).

import { lowestBy, over, sum, under } from "./rounding.js";
import {
  AXES,
  VERTICAL,
  acts,
  addedSound,
  buildingCoverage,
  countOf,
  ratedOf,
  verticalAlong,
} from "./tally.js";

/**
 * @import { Axis, Cell, DamageClass, DamageLevel, Factors, Policy, RIndex, Rules, StoreyR, Tally
 *   } from "./types.js"
 */
/**
 * @template T
 * @typedef {(storey: Tally, axis: Axis, factors: Factors, rules: Rules) => T | null} Measure
 */

/** @type {(r: number, policy: Policy) => DamageLevel} */
function damageLevel(r, policy) {
  if (!under(r, policy.r_slight_from)) return "slight";
  if (!under(r, policy.r_minor_from)) return "minor";
  if (!under(r, policy.r_moderate_from)) return "moderate";
  return over(r, 0) ? "severe" : "collapse";
}

/**
 * η; 1 for members that were not rated.
 * @type {(cell: Cell, axis: Axis, factors: Factors, damage?: DamageClass | null) => number}
 */
export const reduction = (cell, axis, factors, damage = cell.damage) =>
  damage ? factors[cell.kind][cell[axis].mode][damage] : 1;

/** @type {(cells: Cell[], sound: number, axis: Axis, factors: Factors) => number} */
function residualRatio(cells, sound, axis, factors) {
  const residual = sum(
    cells.map((cell) => cell.count * cell.weight * reduction(cell, axis, factors)),
  );
  return (100 * (sound + residual)) / (sound + sum(cells.map((cell) => cell.count * cell.weight)));
}

/** @type {Measure<{value: number, coverage: number, upper_bound: boolean}>} */
function storeyR(storey, axis, factors, rules) {
  const vertical = verticalAlong(storey, axis);
  const [rated, sound] = [ratedOf(vertical), addedSound(vertical, rules)];
  // Ours: the lower of the two, so that sound beams never dilute failed columns.
  const beams = ratedOf(storey.cells).filter((cell) => cell.kind === "beam" && acts(cell, axis));
  const value = Math.min(
    residualRatio(rated, sound, axis, factors),
    residualRatio([...rated, ...beams], sound, axis, factors),
  );
  return { value, coverage: storey.coverage, upper_bound: sound > 0 };
}

/**
 * The best over F of F times the strength of the members at least that ductile.
 * @type {<T extends {ductility: number}>(members: T[], strengthOf: (member: T) => number) =>
 *   number}
 */
const capacity = (members, strengthOf) =>
  Math.max(
    ...[...new Set(members.map(({ ductility }) => ductility))].map(
      (least) => least * sum(members.filter(({ ductility }) => ductility >= least).map(strengthOf)),
    ),
  );

/**
 * Eq 1, which weighs members by strength. Null where no member of some kind has a strength.
 * @type {Measure<{value: number}>}
 */
function storeyPreciseR(storey, axis, factors) {
  const members = [];
  for (const kind of VERTICAL) {
    const acting = verticalAlong(storey, axis).filter((cell) => cell.kind === kind);
    const known = acting.filter((cell) => cell[axis].strengthKn);
    if (acting.length && !known.length) return null;
    // Ours: a member with no strength takes the mean of its kind.
    const meanKn = sum(known.map((cell) => cell.count * cell[axis].strengthKn)) / countOf(known);
    for (const cell of acting) {
      const { strengthKn, ductility } = cell[axis];
      const totalKn = cell.count * (strengthKn || meanKn);
      members.push({ ductility, totalKn, leftKn: totalKn * reduction(cell, axis, factors) });
    }
  }
  const left = capacity(members, ({ leftKn }) => leftKn);
  return { value: 100 * (left / capacity(members, ({ totalKn }) => totalKn)) };
}

/**
 * A measure of each rated storey, in each direction that has a column or wall.
 * @type {<T extends {value: number}>(tallies: Tally[], table: string, rules: Rules,
 *   measure: Measure<T>) => (T & StoreyR)[]}
 */
function byStorey(tallies, table, rules, measure) {
  const factors = rules.r_index.reduction_tables[table];
  return tallies
    .filter(({ rated }) => rated)
    .flatMap((storey) =>
      AXES.flatMap((axis) => {
        const found = verticalAlong(storey, axis).length && measure(storey, axis, factors, rules);
        if (!found) return [];
        const level = damageLevel(found.value, rules.policy);
        return { storey: storey.level, direction: axis, ...found, damage_level: level };
      }),
    );
}

/**
 * The lowest R; among equals, the lowest storey's, then x's. Null where nothing is rated.
 * @type {(tallies: Tally[], table: string, rules: Rules) => RIndex | null}
 */
export function rIndex(tallies, table, rules) {
  const storeys = byStorey(tallies, table, rules, storeyR);
  if (!storeys.length) return null;
  return {
    ...lowestBy(storeys, ({ value }) => value),
    coverage: buildingCoverage(tallies),
    upper_bound: storeys.some((storey) => storey.upper_bound),
    storeys,
  };
}

/** @type {(tallies: Tally[], table: string, rules: Rules) => StoreyR | null} */
export function preciseR(tallies, table, rules) {
  const storeys = byStorey(tallies, table, rules, storeyPreciseR);
  return storeys.length ? lowestBy(storeys, ({ value }) => value) : null;
}
