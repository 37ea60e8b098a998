// How a member fails along one axis, and how strong and ductile it is.

import { under } from "./rounding.js";
import { columnCapacity } from "./section.js";

/** @import { Axis, Behaviour, Member, Mode, PreciseTables, Rules } from "./types.js" */

/**
 * τ times the area: Maeda and Kang (2009), Table 3. It is 0 without the sizes.
 * @type {(member: Member, tables: PreciseTables) => number}
 */
function plainStrengthKn(member, tables) {
  const stressMpa =
    member.kind === "wall"
      ? tables.wall_shear_stress_mpa[member.boundary_columns]
      : tables.column_shear_stress_mpa;
  return (stressMpa * (member.size_x_mm ?? 0) * (member.size_y_mm ?? 0)) / 1000;
}

/**
 * F of Maeda and Kang's appendix.
 * @type {(member: Member, axis: Axis, mode: Mode, tables: PreciseTables) => number}
 */
function ductilityIndex(member, axis, mode, tables) {
  const [heightMm, depthMm] = [member.reinforcement?.clear_height_mm, member[`size_${axis}_mm`]];
  if (member.kind === "column" && heightMm && depthMm && under(heightMm, 2 * depthMm))
    return tables.short_column_f;
  return mode === "flexure" ? tables.ductile_f : tables.brittle_f;
}

/**
 * The mode is the more brittle of the one entered and the one derived; with neither, shear.
 * @type {(member: Member, axis: Axis, rules: Rules) => Behaviour}
 */
export function behaviour(member, axis, { r_index: modes, precise_r: tables }) {
  const capacity = columnCapacity(member, axis);
  const known = [member.failure_mode, capacity?.mode];
  const mode = modes.brittle_first.find((one) => known.includes(one)) ?? modes.fallback_mode;
  return {
    mode,
    strengthKn: member.strength_kn ?? capacity?.strengthKn ?? plainStrengthKn(member, tables),
    ductility: member.ductility_index ?? ductilityIndex(member, axis, mode, tables),
  };
}
