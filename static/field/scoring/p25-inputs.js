// What P25 needs from a survey, and which of it is missing.

import { known } from "./defaults.js";
import { entriesOf } from "./entries.js";
import { pointing } from "./findings.js";
import { over, under } from "./rounding.js";
import { SIZES } from "./section.js";

/**
 * @import { Definition, FieldFinding, FilledAnswers, Json, P25Answers, P25Tables, PartSchema,
 *   Rules, Schema, Survey } from "./types.js"
 */

/** @type {Record<string, string>} */
const FEATURES = { short_columns: "ShortColumns", overhang: "Overhang", pounding: "Pounding" };

/**
 * The critical storey, then the one above unless the building has none.
 * @type {(answers: P25Answers, storeyCount?: number) => number[]}
 */
export function comparedLevels({ critical_level: critical }, storeyCount) {
  const above = critical === -1 ? 1 : critical + 1;
  return storeyCount && above <= storeyCount ? [critical, above] : [critical];
}

/**
 * The path and title of each of these fields that has no value.
 * @param {Json} part
 * @param {string} prefix
 * @param {PartSchema} schema
 * @param {Schema["$defs"]} parts
 * @returns {{path: string, title: string}[]}
 */
function unanswered(part, prefix, schema, parts, keys = Object.keys(schema.properties)) {
  return keys.flatMap((key) => {
    if (part[key] == null) return { path: prefix + key, title: schema.properties[key].title };
    const isDescribed = typeof part[key] === "object";
    return isDescribed
      ? unanswered(known(part[key]), `${prefix}${key}.`, parts[FEATURES[key]], parts)
      : [];
  });
}

/**
 * @type {(survey: Survey, level: number, needsHeight: boolean, rules: Rules) =>
 *   Generator<FieldFinding>}
 */
function* storeyGaps(survey, level, needsHeight, rules) {
  const index = survey.storeys.findIndex((storey) => storey.level === level);
  /** @type {(code: string, fields: string[]) => FieldFinding} */
  const gap = (code, fields) => pointing(rules, code, fields, { storey: level });
  if (index < 0) {
    yield gap("p25_needs_storey", ["storeys"]);
    return;
  }
  const [{ members, height_m: heightM }, path] = [survey.storeys[index], `storeys[${index}]`];
  if (members.every(({ kind }) => kind === "beam"))
    yield gap("p25_needs_storey", [`${path}.members`]);
  const sizes = members.flatMap((member, row) =>
    SIZES.filter((key) => member.kind !== "beam" && !member[key]).map(
      (key) => `${path}.members[${row}].${key}`,
    ),
  );
  if (sizes.length) yield gap("p25_needs_sizes", sizes);
  if (needsHeight && !heightM) yield gap("p25_needs_storey_height", [`${path}.height_m`]);
}

/**
 * Whether any question without a default is answered.
 * @type {(answers: Json | undefined, schema: Schema) => boolean}
 */
export const isBegun = (answers, schema) =>
  Object.entries(schema.$defs.P25.properties).some(
    ([key, field]) => field.default == null && answers?.[key] != null,
  );

/**
 * The answers with each blank that has a best value given it.
 * @type {(answers: P25Answers, tables: P25Tables) => FilledAnswers}
 */
export function atBest(answers, tables) {
  const best = { ...tables.best_answers, ...answers };
  for (const [key, details] of entriesOf(tables.best_details)) {
    if (best[key] !== "none") Object.assign(best, { [key]: { ...details, ...known(best[key]) } });
  }
  return best;
}

/** @type {(survey: Survey, definition: Definition) => FieldFinding[]} */
export function missingInputs(survey, { schema, rules }) {
  const { min_height_m: lowM, max_height_m: highM } = rules.p25;
  if (survey.height_m && (over(survey.height_m, highM) || under(survey.height_m, lowM))) {
    return [pointing(rules, "p25_not_applicable", [], { low_m: lowM, high_m: highM })];
  }
  if (!survey.p25) return [pointing(rules, "p25_not_surveyed", ["p25"])];
  const gaps = [
    ...unanswered(survey, "", schema, schema.$defs, rules.p25.building_fields),
    ...unanswered(survey.p25, "p25.", schema.$defs.P25, schema.$defs),
  ];
  const items = gaps.map(({ title }) => title);
  const levels = comparedLevels(survey.p25, survey.storey_count);
  return [
    ...(gaps.length
      ? [
          pointing(
            rules,
            "p25_needs_answers",
            gaps.map(({ path }) => path),
            { items },
          ),
        ]
      : []),
    ...levels.flatMap((level) => [...storeyGaps(survey, level, levels.length > 1, rules)]),
  ];
}
