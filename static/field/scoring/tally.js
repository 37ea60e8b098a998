// A storey's members reduced to what matters for R and the tag.

import { memberClass } from "./damage.js";
import { sum, under } from "./rounding.js";
import { derivedMode } from "./section.js";

export const AXES = ["x", "y"];
export const VERTICAL = ["column", "wall"];

export const isVertical = (cell) => VERTICAL.includes(cell.kind);

export const countOf = (cells) => sum(cells.map((cell) => cell.count));

/**
 * `weight` is C, the relative strength. The failure mode is the one entered, else derived, else
 * shear.
 */
function cellOf(member, rules) {
  const mode = (axis) =>
    member.failure_mode ?? derivedMode(member, axis) ?? rules.r_index.fallback_mode;
  return {
    kind: member.kind,
    direction: member.direction,
    weight: member.kind === "wall" ? rules.r_index.wall_weights[member.boundary_columns] : 1,
    modes: { x: mode("x"), y: mode("y") },
    damage: memberClass(member, rules),
    count: member.count,
  };
}

/** What a cell's members have in common. Cells sort by it as they do on the server. */
export const cellKey = ({ kind, direction, weight, modes, damage }) =>
  [kind, direction, weight, modes.x, modes.y, damage].join(" ");

/** Like cells are merged. `listed` and `rated` count columns and walls. */
export function tallyCells(level, given, rules) {
  const merged = new Map();
  for (const cell of given) {
    const key = cellKey(cell);
    merged.set(key, { ...cell, count: cell.count + (merged.get(key)?.count ?? 0) });
  }
  const cells = [...merged.values()].filter(({ count }) => count);
  const vertical = cells.filter(isVertical);
  const [listed, rated] = [countOf(vertical), countOf(vertical.filter((cell) => cell.damage))];
  const coverage = listed ? rated / listed : 0;
  return {
    level,
    cells,
    listed,
    rated,
    coverage,
    poorlyCovered: under(coverage, rules.r_index.min_coverage),
  };
}

/** Lowest storey first. */
export const talliesOf = (survey, rules) =>
  survey.storeys
    .map(({ level, members }) =>
      tallyCells(
        level,
        members.map((member) => cellOf(member, rules)),
        rules,
      ),
    )
    .sort((a, b) => a.level - b.level);

export const inClass = (storey, kind, damage) =>
  countOf(storey.cells.filter((cell) => cell.kind === kind && cell.damage === damage));

/** The lowest among the ground storey and the storeys that have a rated column or wall. */
export function buildingCoverage(tallies) {
  if (!tallies.some(({ level }) => level === 1)) return 0;
  return Math.min(
    ...tallies.filter(({ rated, level }) => rated || level === 1).map(({ coverage }) => coverage),
  );
}
