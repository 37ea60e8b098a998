// A reinforced column's failure mode, and why a section cannot exist. In N, mm and MPa.

import { entriesOf } from "./entries.js";
import { rounded } from "./rounding.js";

/** @import { Axis, Member, Mode, Params, Reinforcement, SizedMember } from "./types.js" */
/** @typedef {{atMm: number, areaMm2: number}} Layer */
/** @typedef {[field: keyof Reinforcement, code: string, params: Record<string, number>]} Fault */

const STEEL_STRESS_AT_CRUSHING_MPA = 200_000 * 0.003;
const BLOCK_STRESS_RATIO = 0.85;
const BISECTIONS = 44;
/** @type {(keyof Reinforcement)[]} */
const NEEDED = [
  "clear_height_mm",
  "concrete_mpa",
  "axial_load_kn",
  "cover_mm",
  "bar_diameter_mm",
  "bars_along_x",
  "bars_along_y",
  "bar_yield_mpa",
  "tie_diameter_mm",
  "tie_spacing_mm",
  "tie_legs_x",
  "tie_legs_y",
  "tie_yield_mpa",
];
export const SIZES = /** @type {const} */ (["size_x_mm", "size_y_mm"]);
/** @type {Record<Axis, Axis>} */
const ACROSS = { x: "y", y: "x" };

/** @type {(diameterMm: number) => number} */
const barAreaMm2 = (diameterMm) => (Math.PI * diameterMm ** 2) / 4;
/** @type {(value: number, low: number, high: number) => number} */
const clamp = (value, low, high) => Math.min(high, Math.max(low, value));

/**
 * Rows of bars spaced evenly round the perimeter: a full row at each face, pairs between.
 * @type {(depthMm: number, effectiveDepthMm: number, steel: Reinforcement, axis: Axis) => Layer[]}
 */
function barLayers(depthMm, effectiveDepthMm, steel, axis) {
  const firstMm = depthMm - effectiveDepthMm;
  const last = steel[`bars_along_${axis}`] - 1;
  const stepMm = (effectiveDepthMm - firstMm) / last;
  return Array.from({ length: last + 1 }, (_unused, row) => ({
    atMm: firstMm + row * stepMm,
    areaMm2:
      barAreaMm2(steel.bar_diameter_mm) * (row % last ? 2 : steel[`bars_along_${ACROSS[axis]}`]),
  }));
}

/**
 * Mn for Chiu et al. (2019), Eq 10, by strain compatibility with ACI 318's stress block.
 * @type {(widthMm: number, depthMm: number, layers: Layer[], steel: Reinforcement) => number}
 */
function nominalMomentNmm(widthMm, depthMm, layers, steel) {
  const beta = clamp(0.85 - (0.05 * (steel.concrete_mpa - 28)) / 7, 0.65, 0.85);
  const blockMpa = BLOCK_STRESS_RATIO * steel.concrete_mpa;
  let [low, high, momentNmm] = [0, 1, 0];
  for (let step = 0; step < BISECTIONS; step += 1) {
    const middle = (low + high) / 2;
    const neutralAxisMm = (depthMm * middle) / (1 - middle);
    const blockMm = Math.min(beta * neutralAxisMm, depthMm);
    let forceN = blockMpa * widthMm * blockMm;
    momentNmm = (forceN * (depthMm - blockMm)) / 2;
    for (const { atMm, areaMm2 } of layers) {
      const elasticMpa = STEEL_STRESS_AT_CRUSHING_MPA * (1 - atMm / neutralAxisMm);
      const displacedMpa = atMm < blockMm ? blockMpa : 0;
      const stressMpa = clamp(elasticMpa, -steel.bar_yield_mpa, steel.bar_yield_mpa) - displacedMpa;
      forceN += stressMpa * areaMm2;
      momentNmm += stressMpa * areaMm2 * (depthMm / 2 - atMm);
    }
    if (forceN < steel.axial_load_kn * 1000) low = middle;
    else high = middle;
  }
  return low === 0 || high === 1 ? 0 : Math.max(0, momentNmm);
}

/**
 * Vn of Chiu et al. (2019), Eqs 7 to 9, with Eq 8's constants converted to MPa.
 * @type {(widthMm: number, depthMm: number, effectiveDepthMm: number, steel: Reinforcement,
 *   axis: Axis) => number}
 */
function shearStrengthN(widthMm, depthMm, effectiveDepthMm, steel, axis) {
  const axialFactor = Math.max(0, 1 + (steel.axial_load_kn * 1000) / (13.7 * widthMm * depthMm));
  const concreteN =
    0.157 * axialFactor * Math.sqrt(steel.concrete_mpa) * widthMm * effectiveDepthMm;
  const tieAreaMm2 = steel[`tie_legs_${axis}`] * barAreaMm2(steel.tie_diameter_mm);
  return concreteN + (tieAreaMm2 * steel.tie_yield_mpa * effectiveDepthMm) / steel.tie_spacing_mm;
}

/**
 * The paths, within a column, of the values that its capacity still needs.
 * @type {(member: Member) => string[]}
 */
export function missingValues({ reinforcement: steel, ...member }) {
  if (!steel) return ["reinforcement"];
  return [
    ...SIZES.filter((key) => !member[key]),
    ...NEEDED.filter((key) => steel[key] == null).map((key) => `reinforcement.${key}`),
  ];
}

/**
 * @param {Member} member
 * @returns {member is SizedMember & {reinforcement: Reinforcement}}
 */
const isWholeColumn = (member) => member.kind === "column" && !missingValues(member).length;

/**
 * Chiu et al. (2019), section 5.1; null unless this is a column with all its values.
 * @type {(member: Member, axis: Axis) => {mode: Mode, strengthKn: number} | null}
 */
export function columnCapacity(member, axis) {
  if (!isWholeColumn(member)) return null;
  const steel = member.reinforcement;
  const [depthMm, widthMm] = [member[`size_${axis}_mm`], member[`size_${ACROSS[axis]}_mm`]];
  const effectiveDepthMm =
    depthMm - steel.cover_mm - steel.tie_diameter_mm - steel.bar_diameter_mm / 2;
  const layers = barLayers(depthMm, effectiveDepthMm, steel, axis);
  const flexuralShearN =
    (2 * nominalMomentNmm(widthMm, depthMm, layers, steel)) / steel.clear_height_mm;
  const shearN = shearStrengthN(widthMm, depthMm, effectiveDepthMm, steel, axis);
  const ratio = rounded(flexuralShearN / shearN);
  const pastFlexure = ratio <= 1 ? "flexure_shear" : "shear";
  return {
    mode: ratio < 0.6 ? "flexure" : pastFlexure,
    strengthKn: Math.min(flexuralShearN, shearN) / 1000,
  };
}

/** @type {(member: Member, axis: Axis) => Mode | null} */
export const derivedMode = (member, axis) => columnCapacity(member, axis)?.mode ?? null;

/** @type {(member: Member, steel: Partial<Reinforcement>) => Generator<Fault>} */
function* fitFaults(member, steel) {
  // A thickness that is not given takes no room: what does not fit then can never fit.
  const [cover, tie, bar] = [
    steel.cover_mm ?? 0,
    steel.tie_diameter_mm ?? 0,
    steel.bar_diameter_mm ?? 0,
  ];
  if (steel.tie_spacing_mm != null && steel.tie_spacing_mm < tie) {
    yield [
      "tie_spacing_mm",
      "ties_overlap",
      { diameter_mm: tie, spacing_mm: steel.tie_spacing_mm },
    ];
  }
  for (const [along, across] of entriesOf(ACROSS)) {
    const side = member[`size_${along}_mm`];
    if (!side) continue;
    const core = side - 2 * (cover + tie);
    if (core <= 0 && cover > 0)
      yield ["cover_mm", "cover_leaves_no_core", { cover_mm: cover, side_mm: side }];
    /** @type {[field: keyof Reinforcement, code: string, diameter: number, room: number][]} */
    const rows = [
      [`bars_along_${along}`, "bars_do_not_fit", bar, core],
      [`tie_legs_${across}`, "tie_legs_do_not_fit", tie, side - 2 * cover],
    ];
    for (const [field, code, diameter, room] of rows) {
      const count = steel[field];
      if (count && diameter && rounded(count * diameter - room) > 0) {
        yield [field, code, { count, diameter_mm: diameter, room_mm: room }];
      }
    }
  }
}

/** @type {(member: Member, steel: Partial<Reinforcement>) => Generator<Fault>} */
function* loadFaults(member, steel) {
  const { axial_load_kn: loadKn, bar_yield_mpa: yieldMpa, concrete_mpa: concreteMpa } = steel;
  if (!(steel.bars_along_x && steel.bars_along_y && steel.bar_diameter_mm && yieldMpa && loadKn))
    return;
  const steelMm2 =
    (2 * (steel.bars_along_x + steel.bars_along_y) - 4) * barAreaMm2(steel.bar_diameter_mm);
  const tensionKn = (steelMm2 * yieldMpa) / 1000;
  if (-loadKn > tensionKn) {
    yield ["axial_load_kn", "tension_beyond_bars", { load_kn: -loadKn, limit_kn: tensionKn }];
  }
  if (!(member.size_x_mm && member.size_y_mm && concreteMpa)) return;
  const concreteN =
    BLOCK_STRESS_RATIO * concreteMpa * (member.size_x_mm * member.size_y_mm - steelMm2);
  const squashKn = (concreteN + yieldMpa * steelMm2) / 1000;
  if (loadKn > squashKn)
    yield ["axial_load_kn", "above_squash_load", { load_kn: loadKn, limit_kn: squashKn }];
}

/**
 * The first reason why a section cannot exist: the reinforcement's field, a code and its numbers.
 * @type {(member: Member) => {field: string, code: string, params: Params} | null}
 */
export function sectionFault(member) {
  const steel = member.reinforcement ?? {};
  const [fault] = [...fitFaults(member, steel), ...loadFaults(member, steel)];
  if (!fault) return null;
  const [field, code, params] = fault;
  const numbers = Object.entries(params).map(([name, value]) => [name, rounded(value, 1)]);
  return { field, code, params: Object.fromEntries(numbers) };
}
