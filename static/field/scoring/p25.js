// P25, or its bound: the score with every blank at its best. Equations and tables are those of
// Gulay et al. (2011).

import { entriesOf } from "./entries.js";
import { atBest, comparedLevels } from "./p25-inputs.js";
import { over, rounded, sum, under } from "./rounding.js";
import { AXES, countOf } from "./tally.js";

/**
 * @import { Axis, Band, FilledAnswers, Limits, Member, P25Answers, P25Score, P25Tables, P25Variant,
 *   Policy, Resultant, Rules, SizedMember, SizedStorey, Storey, Survey } from "./types.js"
 */

/** @type {(along: number, across: number) => number} */
const rectangleInertia = (along, across) => (across * along ** 3) / 12;

/**
 * 0 under the first limit, 2 over the second, and 1 from one to the other.
 * @type {(value: number, limits: Limits) => number}
 */
const rangeIndex = (value, [low, high]) => (under(value, low) ? 0 : 1 + Number(over(value, high)));

/** @type {(member: SizedMember, axis: Axis) => number} */
const inertiaM4 = ({ size_x_mm: x, size_y_mm: y }, axis) =>
  axis === "x" ? rectangleInertia(x / 1000, y / 1000) : rectangleInertia(y / 1000, x / 1000);

/**
 * @param {Storey | undefined} storey
 * @returns {storey is SizedStorey}
 */
function hasSections(storey) {
  const counted = storey?.members.filter(({ kind }) => kind !== "beam") ?? [];
  return counted.length > 0 && counted.every((member) => member.size_x_mm && member.size_y_mm);
}

/**
 * Eqs 7 and 8, along x and y. Columns count both ways, walls and infill along their length.
 * @type {(storey: SizedStorey, tables: P25Tables) => {areas: number[], inertias: number[]}}
 */
function sectionSums({ members }, tables) {
  /** @type {(measure: (member: SizedMember, axis: Axis) => number) => number[]} */
  const total = (measure) =>
    AXES.map((axis) => {
      const acting = members.filter(
        ({ kind, direction }) => kind === "column" || (kind !== "beam" && direction === axis),
      );
      /** @type {(member: Member) => number} */
      const share = ({ kind }) => (kind === "infill" ? tables.infill_stiffness_ratio : 1);
      return sum(acting.map((member) => member.count * share(member) * measure(member, axis)));
    });
  return {
    areas: total((member) => (member.size_x_mm * member.size_y_mm) / 1e6),
    inertias: total(inertiaM4),
  };
}

/**
 * Eqs 3 to 6 as printed, or with the cosine and sine inside the squares.
 * @type {(pair: number[], angleDeg: number, form: Resultant) => number}
 */
function resultant(pair, angleDeg, form) {
  const [low, high, angle] = [Math.min(...pair), Math.max(...pair), (angleDeg * Math.PI) / 180];
  if (form === "printed")
    return Math.sqrt(Math.cos(angle) * low ** 2 + Math.sin(angle) * high ** 2);
  return Math.hypot(Math.cos(angle) * low, Math.sin(angle) * high);
}

/**
 * f10 of Table 1; 1 without columns, or without the beam's sizes.
 * @type {(storey: SizedStorey, answers: FilledAnswers) => number}
 */
function strongColumnFactor({ members }, answers) {
  const columns = members.filter(({ kind }) => kind === "column");
  if (!(columns.length && answers.beam_depth_mm && answers.beam_width_mm)) return 1;
  const inertias = columns.map(
    (column) => (column.count * (inertiaM4(column, "x") + inertiaM4(column, "y"))) / 2,
  );
  const beamM4 = rectangleInertia(answers.beam_depth_mm / 1000, answers.beam_width_mm / 1000);
  return Math.min(1, (sum(inertias) / countOf(columns) / beamM4) ** 0.15);
}

/**
 * The product of f1 to f14: Table 1.
 * @type {(answers: FilledAnswers, concreteMpa: number, critical: SizedStorey, tables: P25Tables) =>
 *   number}
 */
function factorProduct(answers, concreteMpa, critical, tables) {
  const share = answers.mezzanine_share;
  return [
    ...entriesOf(tables.irregularity_factors).map(([key, factors]) => factors[answers[key]]),
    tables.mezzanine_factors[
      over(share, 0) ? 2 - Number(under(share, tables.mezzanine_share_limit)) : 0
    ],
    Math.sqrt(concreteMpa / 20),
    strongColumnFactor(critical, answers),
    Math.min(1, Math.max(0.6, (100 / answers.tie_spacing_mm) ** 0.25)),
    tables.soil_factors[answers.soil],
    tables.foundation_factors[answers.foundation],
    tables.foundation_depth_factors[
      rangeIndex(answers.foundation_depth_m, tables.foundation_depth_limits_m)
    ],
  ].reduce((product, factor) => product * factor);
}

/**
 * P1: Eqs 1, 2, 9 and 10.
 * @type {(survey: Survey, answers: FilledAnswers, critical: Storey | undefined, form: Resultant,
 *   tables: P25Tables) => number}
 */
function basicScore(survey, answers, critical, form, tables) {
  const { plan_x_m: x, plan_y_m: y, height_m: heightM } = survey;
  if (!(x && y && heightM && answers.concrete_mpa && hasSections(critical)))
    return tables.max_score;
  const height = Math.min(Math.max(heightM, tables.min_height_m), tables.max_height_m);
  const angleDeg = Math.min(answers.angle_deg, tables.max_angle_deg);
  const { areas, inertias } = sectionSums(critical, tables);
  const planInertias = [rectangleInertia(x, y), rectangleInertia(y, x)];
  const areaIndices = areas.map((area) => (1e5 * area) / (x * y));
  const inertiaIndices = inertias.map(
    (inertia, index) => 1e5 * (inertia / planInertias[index]) ** 0.2,
  );
  const rigidity = sum(
    [areaIndices, inertiaIndices].map((pair) => resultant(pair, angleDeg, form)),
  );
  const h0 = -0.6 * height ** 2 + 39.6 * height - 13.4;
  const factors = factorProduct(answers, answers.concrete_mpa, critical, tables);
  return Math.min(tables.max_score, (rigidity * factors) / h0);
}

/**
 * P3: Eqs 11 to 13, each direction's ratio capped at 1 and then the two averaged.
 * @type {(critical: Storey | undefined, above: Storey | undefined, tables: P25Tables) => number}
 */
function softStoreyScore(critical, above, tables) {
  if (!(hasSections(critical) && critical.height_m && hasSections(above) && above.height_m))
    return tables.max_score;
  const [lower, upper] = [critical, above].map((storey) => sectionSums(storey, tables));
  /** @type {(key: "areas" | "inertias") => number} */
  const ratio = (key) =>
    sum(lower[key].map((own, index) => (own < upper[key][index] ? own / upper[key][index] : 1))) /
    2;
  const softness = ratio("areas") * ratio("inertias") * (above.height_m / critical.height_m) ** 3;
  return Math.min(tables.max_score, 100 * softness ** 0.6);
}

/**
 * P2, P4, P5, P6 and P7: Tables 2 to 6. A feature answered "none" scores full marks.
 * @type {(answers: FilledAnswers, tables: P25Tables) => Record<`p${2 | 4 | 5 | 6 | 7}`, number>}
 */
function tabledScores(answers, tables) {
  /** @type {<T>(feature: T | "none", score: (details: T) => number) => number} */
  const unlessNone = (feature, score) => (feature === "none" ? tables.max_score : score(feature));
  const waterM = answers.groundwater_depth_m;
  return {
    p2: unlessNone(answers.short_columns, ({ share, height_ratio: ratio }) => {
      const row = tables.short_column_share_limits.filter((limit) => !under(share, limit)).length;
      return tables.short_column_scores[row][
        1 - Number(over(ratio, tables.short_column_height_limit))
      ];
    }),
    p4: unlessNone(answers.overhang, ({ facades, perimeter_beams: beams }) => {
      const row = tables.overhang_scores[beams ? "with_beams" : "without_beams"];
      return row[Math.min(facades, row.length) - 1];
    }),
    p5: unlessNone(
      answers.pounding,
      (hit) => tables.pounding_scores[hit.type][Number(hit.eccentric)][1 - Number(hit.slabs_level)],
    ),
    p6: tables.liquefaction_scores[answers.liquefaction][
      rangeIndex(waterM, tables.liquefaction_depth_limits_m)
    ],
    p7: tables.soil_movement_scores[answers.soil][
      Number(over(waterM, tables.soil_movement_depth_limit_m))
    ],
  };
}

/**
 * β: Eqs 16 and 17. Among equal lowest scores, the one of least weight takes the lowest's weight.
 * @type {(scores: number[], tables: P25Tables) => number}
 */
function interaction(scores, tables) {
  const weights = [...tables.weights];
  /** @type {(a: number, b: number) => number} */
  const order = (a, b) => rounded(scores[a]) - rounded(scores[b]) || weights[a] - weights[b];
  weights[[...scores.keys()].sort(order)[0]] = tables.lowest_score_weight;
  const weighted = sum(scores.map((score, index) => score * weights[index])) / sum(weights);
  return Math.min(1, Math.max(0.7, 0.55 + 0.0075 * weighted));
}

/**
 * α: Eq 15.
 * @type {(answers: FilledAnswers, tables: P25Tables) => number}
 */
const demand = (answers, tables) =>
  ((1.4 - answers.ground_acceleration_g) * tables.topography_factors[answers.topography]) /
  (answers.importance * (0.4 * answers.live_load_share + 0.88));

/** @type {(score: number, policy: Policy) => Band} */
function band(score, policy) {
  if (under(score, policy.p25_detailed_study_from)) return "high_risk";
  return under(score, policy.p25_low_risk_from) ? "detailed_study" : "low_risk";
}

/**
 * `fromGround` is true where the band would be milder on firm ground.
 * @type {(survey: Survey, given: P25Answers, rules: Rules) => P25Score}
 */
export function scoreP25(survey, given, { p25: tables, policy }) {
  const answers = atBest(given, tables);
  const [critical, above] = comparedLevels(given, survey.storey_count).map((level) =>
    survey.storeys.find((storey) => storey.level === level),
  );
  const { p2, p4, p5, ...ground } = tabledScores(answers, tables);
  const [p3, alpha] = [softStoreyScore(critical, above, tables), demand(answers, tables)];
  /** @type {(form: Resultant, soilScores?: {p6: number, p7: number}) => P25Variant} */
  const variant = (form, { p6, p7 } = ground) => {
    const p1 = basicScore(survey, answers, critical, form, tables);
    const scores = { p1, p2, p3, p4, p5, p6, p7 };
    const beta = interaction(Object.values(scores), tables);
    // Eq 14
    const value = Math.min(tables.max_score, alpha * beta * Math.min(...Object.values(scores)));
    return { value, band: band(value, policy), ...scores, alpha, beta };
  };
  const form = survey.options.p25_resultant;
  const resultants = { printed: variant("printed"), projected: variant("projected") };
  const onFirmGround = variant(form, { p6: tables.max_score, p7: tables.max_score });
  const fromGround = onFirmGround.band !== resultants[form].band;
  return { ...resultants[form], resultants, fromGround };
}
