// What P25 needs from a survey, and which of it is missing.

import { known } from "./defaults.js";
import { pointing } from "./findings.js";
import { over, under } from "./rounding.js";

const FEATURES = { short_columns: "ShortColumns", overhang: "Overhang", pounding: "Pounding" };

/** The critical storey, then the one above unless the building has none. */
export function comparedLevels({ p25, storey_count: storeyCount }) {
  const critical = p25.critical_level;
  const above = critical === -1 ? 1 : critical + 1;
  return above <= storeyCount ? [critical, above] : [critical];
}

/** The path and title of each of these fields that has no value. */
function unanswered(part, prefix, schema, parts, keys = Object.keys(schema.properties)) {
  return keys.flatMap((key) => {
    if (part[key] == null) return { path: prefix + key, title: schema.properties[key].title };
    const isDescribed = typeof part[key] === "object";
    return isDescribed
      ? unanswered(part[key], `${prefix}${key}.`, parts[FEATURES[key]], parts)
      : [];
  });
}

function* storeyGaps(survey, level, needsHeight, rules) {
  const index = survey.storeys.findIndex((storey) => storey.level === level);
  const gap = (code, fields) => pointing(rules, code, fields, { storey: level });
  if (index < 0) {
    yield gap("p25_needs_storey", ["storeys"]);
    return;
  }
  const [{ members, height_m: heightM }, path] = [survey.storeys[index], `storeys[${index}]`];
  if (members.every(({ kind }) => kind === "beam"))
    yield gap("p25_needs_storey", [`${path}.members`]);
  const sizes = members.flatMap((member, row) =>
    ["size_x_mm", "size_y_mm"]
      .filter((key) => member.kind !== "beam" && !member[key])
      .map((key) => `${path}.members[${row}].${key}`),
  );
  if (sizes.length) yield gap("p25_needs_sizes", sizes);
  if (needsHeight && !heightM) yield gap("p25_needs_storey_height", [`${path}.height_m`]);
}

/** Whether any question without a default is answered. */
export const isBegun = (answers, schema) =>
  Object.entries(schema.$defs.P25.properties).some(
    ([key, field]) => field.default == null && answers?.[key] != null,
  );

/** The answers with each blank that has a best value given it. */
export function atBest(answers, tables) {
  const best = { ...tables.best_answers, ...answers };
  for (const [key, details] of Object.entries(tables.best_details)) {
    if (best[key] !== "none") best[key] = { ...details, ...known(best[key]) };
  }
  return best;
}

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
  const levels = comparedLevels(survey);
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
