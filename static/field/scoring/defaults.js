// A survey as the server holds it: nulls left out, and the schema's defaults filled in.

/** @import { Definition, Json, PartSchema, Survey } from "./types.js" */

/** @type {(part: unknown) => Json} */
export const known = (part) =>
  Object.fromEntries(Object.entries(part ?? {}).filter(([, value]) => value !== null));

/** @type {(part: unknown, schema: PartSchema) => Json} */
function filled(part, schema) {
  const result = known(part);
  for (const [key, field] of Object.entries(schema.properties)) {
    if (field.default != null) result[key] ??= field.default;
  }
  return result;
}

/**
 * The campaign's options rule, whatever the survey says.
 * @type {(given: Json, definition: Definition) => Survey}
 */
export function withDefaults(given, { schema, options }) {
  const parts = schema.$defs;
  const survey = filled(given, schema);
  const storeys = /** @type {{members?: Json[]}[]} */ (survey.storeys ?? []).map((storey) => ({
    ...known(storey),
    members: (storey.members ?? []).map((member) => filled(member, parts.Member)),
  }));
  const p25 = survey.p25 && filled(survey.p25, parts.P25);
  const whole = { ...survey, hazards: known(survey.hazards), storeys, p25, options };
  // The form has checked the survey against the schema, which the type checker cannot see.
  return /** @type {Survey} */ (/** @type {unknown} */ (whole));
}
