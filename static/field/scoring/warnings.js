// What a reader should know whatever the tag, as [code, params, path]. A path names a field to
// check.

import { derivedClass, memberClass } from "./damage.js";
import { over, shown, shownDown, under } from "./rounding.js";
import { unansweredHazards } from "./verdict.js";

const outside = (value, [low, high]) => under(value, low) || over(value, high);

function* ofVulnerability({ survey, p25, level }, { labels }) {
  if (!p25) {
    if (survey.structure === "rc" && level && level !== "slight")
      yield ["damaged_without_p25", {}, "p25"];
    return;
  }
  if (p25.band === "high_risk") yield ["vulnerable_as_built", { score: shownDown(p25.value, 1) }];
  const [printed, projected] = Object.values(p25.resultants).map(({ band }) => labels.band[band]);
  if (printed !== projected) yield ["p25_resultants_differ", { printed, projected }];
}

function* ofInspection({ survey }, tag, rules) {
  if (survey.access === "exterior") yield ["exterior_only"];
  const [unanswered] = unansweredHazards(survey, rules);
  if (tag === "yellow" && unanswered) yield ["hazards_unanswered", {}, `hazards.${unanswered}`];
  if ((survey.judgement?.tag ?? tag) !== tag) yield ["judgement_not_applied"];
}

function* ofResidualCapacity({ r, tallies }, { tag: { min_listed_members: limit } }) {
  for (const { level: storey, listed } of r ? tallies.filter(({ rated }) => rated) : []) {
    const rows = r.storeys.filter((row) => row.storey === storey);
    if (listed < limit) yield ["few_members", { storey, limit }];
    if (rows.some((row) => row.upper_bound)) yield ["r_upper_bound", { storey }];
    if (rows.length === 1) yield ["r_one_direction", { storey, direction: rows[0].direction }];
  }
}

/** Each member, with its place as a sentence gives it and as a path. */
const placed = ({ level, members }, storeyIndex) =>
  members.map((member, index) => ({
    member,
    where: { storey: level, row: index + 1 },
    path: `storeys[${storeyIndex}].members[${index}]`,
  }));

function* ofClasses(survey, rules) {
  for (const { member, where, path } of survey.storeys.flatMap(placed)) {
    const [entered, derived] = [member.damage, derivedClass(member, rules)];
    if (!entered || !derived || entered === derived) continue;
    yield [
      "class_differs",
      { ...where, entered, derived, damage: memberClass(member, rules) },
      `${path}.damage`,
    ];
  }
}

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

function* ofUnusualAnswers(survey, { rules: { plausibility: usual }, schema }) {
  const { storey_count: count, height_m: heightM } = survey;
  if (count && heightM && outside(heightM / count, usual.usual_storey_height_m)) {
    yield ["unusual_height", { height_m: shown(heightM / count, 2) }, "height_m"];
  }
  for (const [index, storey] of survey.storeys.entries()) {
    if (storey.level > count)
      yield ["storey_above_roof", { storey: storey.level, count }, "storey_count"];
    for (const member of placed(storey, index)) yield* ofSizes(member, usual);
  }
  for (const [key, [low, high]] of Object.entries(usual.usual_p25_values)) {
    const value = survey.p25?.[key];
    if (value == null || !outside(value, [low, high])) continue;
    yield [
      "unusual_p25_value",
      { item: schema.$defs.P25.properties[key].title, value, low, high },
      `p25.${key}`,
    ];
  }
}

export const findWarnings = (evidence, tag, awaitsAftershock, definition) => [
  ...ofVulnerability(evidence, definition.rules),
  ...ofInspection(evidence, tag, definition.rules),
  ...ofResidualCapacity(evidence, definition.rules),
  ...(awaitsAftershock ? [["aftershock_not_run"]] : []),
  ...ofClasses(evidence.survey, definition.rules),
  ...ofUnusualAnswers(evidence.survey, definition),
];
