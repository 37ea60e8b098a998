// A storey's members reduced to what matters for R and the tag.

import { behaviour } from "./behaviour.js";
import { hasWideShearCrack, memberClass, severity } from "./damage.js";
import { sum } from "./rounding.js";

/**
 * @import { Axis, Cell, DamageClass, Kind, Member, Rules, Structure, Survey, Tally
 *   } from "./types.js"
 */

/** @type {Axis[]} */
export const AXES = ["x", "y"];
/** @type {Kind[]} */
export const VERTICAL = ["column", "wall"];

/** @type {(cell: {kind: Kind}) => boolean} */
export const isVertical = (cell) => VERTICAL.includes(cell.kind);

/** @type {(cell: {direction: Axis | "both"}, axis: Axis) => boolean} */
export const acts = ({ direction }, axis) => direction === axis || direction === "both";

/** @type {(cells: {count: number}[]) => number} */
export const countOf = (cells) => sum(cells.map((cell) => cell.count));

/** @type {(cells: Cell[]) => Cell[]} */
export const ratedOf = (cells) => cells.filter((cell) => cell.damage);

/** @type {(storey: Tally, axis: Axis) => Cell[]} */
export const verticalAlong = ({ cells }, axis) =>
  cells.filter((cell) => isVertical(cell) && acts(cell, axis));

/**
 * Those in this class or a worse one.
 * @type {(cells: Cell[], damage: DamageClass) => Cell[]}
 */
export const fromClass = (cells, damage) =>
  cells.filter((cell) => severity(cell.damage) >= severity(damage));

/**
 * Ours: how many count as sound so that half are rated. One crack condemns no storey.
 * @type {(cells: Cell[], rules: Rules) => number}
 */
export const addedSound = (cells, rules) =>
  Math.max(0, rules.r_index.min_coverage * countOf(cells) - countOf(ratedOf(cells)));

/**
 * Of those rated, or of half of those listed where fewer are rated.
 * @type {(count: number, cells: Cell[], rules: Rules) => number}
 */
export const shareOf = (count, cells, rules) =>
  count && count / (countOf(ratedOf(cells)) + addedSound(cells, rules));

/**
 * `weight` is C, the relative strength.
 * @type {(member: Member, rules: Rules, structure: Structure) => Cell}
 */
const cellOf = (member, rules, structure) => ({
  kind: member.kind,
  direction: member.direction,
  weight: member.kind === "wall" ? rules.r_index.wall_weights[member.boundary_columns] : 1,
  x: behaviour(member, "x", rules),
  y: behaviour(member, "y", rules),
  damage: memberClass(member, rules, structure),
  wideShearCrack: hasWideShearCrack(member, rules, structure),
  count: member.count,
});

/**
 * What a cell's members have in common, in the order by which the server sorts cells.
 * @type {(cell: Cell) => (string | number | boolean)[]}
 */
export const cellKey = ({ kind, direction, weight, x, y, damage, wideShearCrack }) => [
  kind,
  direction,
  weight,
  ...Object.values(x),
  ...Object.values(y),
  damage ?? "",
  wideShearCrack,
];

/**
 * Like cells are merged. `listed` and `rated` count columns and walls.
 * @type {(level: number, given: Cell[]) => Tally}
 */
export function tallyCells(level, given) {
  /** @type {Map<string, Cell>} */
  const merged = new Map();
  for (const cell of given) {
    const key = cellKey(cell).join();
    merged.set(key, { ...cell, count: cell.count + (merged.get(key)?.count ?? 0) });
  }
  const cells = [...merged.values()].filter(({ count }) => count);
  const vertical = cells.filter(isVertical);
  const [listed, rated] = [countOf(vertical), countOf(ratedOf(vertical))];
  return { level, cells, listed, rated, coverage: listed ? rated / listed : 0 };
}

/**
 * Lowest storey first.
 * @type {(survey: Survey, rules: Rules) => Tally[]}
 */
export const talliesOf = ({ storeys, structure }, rules) =>
  storeys
    .map(({ level, members }) =>
      tallyCells(
        level,
        members.map((member) => cellOf(member, rules, structure)),
      ),
    )
    .sort((a, b) => a.level - b.level);

/** @type {(storey: Tally, kind: Kind, damage: DamageClass) => number} */
export const inClass = (storey, kind, damage) =>
  countOf(storey.cells.filter((cell) => cell.kind === kind && cell.damage === damage));

/**
 * The lowest among the ground storey and the storeys that have a rated column or wall.
 * @type {(tallies: Tally[]) => number}
 */
export function buildingCoverage(tallies) {
  if (!tallies.some(({ level }) => level === 1)) return 0;
  return Math.min(
    ...tallies.filter(({ rated, level }) => rated || level === 1).map(({ coverage }) => coverage),
  );
}
