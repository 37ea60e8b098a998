// What a reader should know whatever the tag, as [code, params, path]. A path names a field to
// check.

import { derivedClass, severity } from "./damage.js";
import { entriesOf } from "./entries.js";
import { over, shown, shownDown, under } from "./rounding.js";
import { derivedMode } from "./section.js";
import { applies } from "./structures.js";
import { AXES, acts } from "./tally.js";
import { unansweredHazards } from "./verdict.js";

/**
 * @import { Definition, Evidence, Limits, Member, Plausibility, Rules, Storey, Survey, Tag, Warning
 *   } from "./types.js"
 */
/** @typedef {{member: Member, where: {storey: number, row: number}, path: string}} PlacedMember */

/** @type {(value: number, limits: Limits) => boolean} */
const outside = (value, [low, high]) => under(value, low) || over(value, high);

/** @type {(evidence: Evidence, rules: Rules) => Generator<Warning>} */
function* ofVulnerability({ survey, p25, level }, rules) {
  const { labels } = rules;
  const isUnscored = applies("p25", survey.structure, rules) && (!p25 || p25.isBound);
  if (isUnscored && level && level !== "slight") yield ["damaged_without_p25", {}, "p25"];
  if (!p25 || !survey.p25) return;
  if (p25.band === "high_risk") {
    yield ["vulnerable_as_built", { score: shownDown(p25.value, 1) }];
    if (p25.fromGround) yield ["vulnerable_ground"];
  }
  const limit = rules.p25.max_angle_deg;
  if (over(survey.p25.angle_deg, limit)) yield ["p25_angle_capped", { limit }, "p25.angle_deg"];
  const [printed, projected] = Object.values(p25.resultants).map(({ band }) => labels.band[band]);
  if (printed !== projected) yield ["p25_resultants_differ", { printed, projected }];
}

/** @type {(evidence: Evidence, tag: Tag | null, rules: Rules) => Generator<Warning>} */
function* ofInspection({ survey }, tag, rules) {
  if (survey.access === "exterior") yield ["exterior_only"];
  const [unanswered] = unansweredHazards(survey, rules);
  if (tag === "yellow" && unanswered) yield ["hazards_unanswered", {}, `hazards.${unanswered}`];
  if ((survey.judgement?.tag ?? tag) !== tag) yield ["judgement_not_applied"];
}

/** @type {(evidence: Evidence, rules: Rules) => Warning[]} */
const ofFewMembers = ({ tallies }, { tag: { min_listed_members: limit } }) =>
  tallies
    .filter(({ rated, listed }) => rated && listed < limit)
    .map(({ level: storey }) => ["few_members", { storey, limit }]);

/** @type {(evidence: Evidence) => Generator<Warning>} */
function* ofResidualCapacity({ r, worsePrecise, tallies }) {
  if (!r) return;
  for (const { level: storey } of tallies.filter(({ rated }) => rated)) {
    const rows = r.storeys.filter((row) => row.storey === storey);
    if (rows.some((row) => row.upper_bound)) yield ["r_upper_bound", { storey }];
    if (rows.length === 1) yield ["r_one_direction", { storey, direction: rows[0].direction }];
  }
  if (worsePrecise) {
    const { value, storey, direction } = worsePrecise;
    const values = { precise: shownDown(value, 1), r: shownDown(r.value, 1) };
    yield ["precise_r_worse", { ...values, storey, direction }];
  }
}

/**
 * Each member, with its place as a sentence gives it and as a path.
 * @type {(storey: Storey, storeyIndex: number) => PlacedMember[]}
 */
const placed = ({ level, members }, storeyIndex) =>
  members.map((member, index) => ({
    member,
    where: { storey: level, row: index + 1 },
    path: `storeys[${storeyIndex}].members[${index}]`,
  }));

/** @type {(survey: Survey, rules: Rules) => Generator<Warning>} */
function* ofClasses(survey, rules) {
  for (const { member, where, path } of survey.storeys.flatMap(placed)) {
    const [entered, derived] = [member.damage, derivedClass(member, rules, survey.structure)];
    if (!entered || !derived || entered === derived) continue;
    const damage = severity(entered) > severity(derived) ? entered : derived;
    yield ["class_differs", { ...where, entered, derived, damage }, `${path}.damage`];
  }
}

/** @type {(survey: Survey, rules: Rules) => Generator<Warning>} */
function* ofModes(survey, rules) {
  if (!applies("r_index", survey.structure, rules)) return;
  const labels = rules.labels.failure_mode;
  for (const { member, where, path } of survey.storeys.flatMap(placed)) {
    const entered = member.failure_mode;
    if (!entered) continue;
    for (const direction of AXES.filter((axis) => acts(member, axis))) {
      const derived = derivedMode(member, direction);
      if (!derived || derived === entered) continue;
      const modes = { entered: labels[entered], derived: labels[derived] };
      yield ["mode_differs", { ...where, ...modes, direction }, `${path}.failure_mode`];
      break;
    }
  }
}

/** @type {(placed: PlacedMember, usual: Plausibility) => Generator<Warning>} */
function* ofSizes({ member, where, path }, usual) {
  const { size_x_mm: x, size_y_mm: y, kind, direction } = member;
  if (!x || !y || kind === "beam") return;
  const side = Math.min(x, y);
  if (side < usual.min_usual_side_mm[kind])
    yield ["unusual_size", { ...where, size_mm: side }, `${path}.size_x_mm`];
  if (kind !== "column" && (direction === "x" ? x < y : y < x)) {
    yield ["wall_across_direction", { ...where, direction }, `${path}.size_x_mm`];
  }
}

/** @type {(survey: Survey, definition: Definition) => Generator<Warning>} */
function* ofUnusualAnswers(survey, { rules: { plausibility: usual }, schema }) {
  const { storey_count: count, height_m: heightM } = survey;
  if (count && heightM && outside(heightM / count, usual.usual_storey_height_m)) {
    yield ["unusual_height", { height_m: shown(heightM / count, 2) }, "height_m"];
  }
  for (const [index, storey] of survey.storeys.entries()) {
    if (count && storey.level > count)
      yield ["storey_above_roof", { storey: storey.level, count }, "storey_count"];
    for (const member of placed(storey, index)) yield* ofSizes(member, usual);
  }
  for (const [key, [low, high]] of entriesOf(usual.usual_p25_values)) {
    const value = survey.p25?.[key];
    if (typeof value !== "number" || !outside(value, [low, high])) continue;
    yield [
      "unusual_p25_value",
      { item: schema.$defs.P25.properties[key].title, value, low, high },
      `p25.${key}`,
    ];
  }
  const value = survey.seismic_index?.irregularity ?? 1;
  if (over(value, 1)) yield ["irregularity_over_one", { value }, "seismic_index.irregularity"];
}

/**
 * @type {(evidence: Evidence, tag: Tag | null, awaitsAftershock: boolean, definition: Definition)
 *   => Warning[]}
 */
export const findWarnings = (evidence, tag, awaitsAftershock, definition) => [
  ...ofVulnerability(evidence, definition.rules),
  ...ofInspection(evidence, tag, definition.rules),
  ...ofFewMembers(evidence, definition.rules),
  ...ofResidualCapacity(evidence),
  .../** @type {Warning[]} */ (awaitsAftershock ? [["aftershock_not_run"]] : []),
  ...ofClasses(evidence.survey, definition.rules),
  ...ofModes(evidence.survey, definition.rules),
  ...ofUnusualAnswers(evidence.survey, definition),
];
