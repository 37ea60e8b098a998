// A survey as the server holds it: nulls left out, and the schema's defaults filled in.

export const known = (part) =>
  Object.fromEntries(Object.entries(part ?? {}).filter(([, value]) => value !== null));

function filled(part, schema) {
  const result = known(part);
  for (const [key, field] of Object.entries(schema.properties)) {
    if (field.default != null) result[key] ??= field.default;
  }
  return result;
}

/** The campaign's options rule, whatever the survey says. */
export function withDefaults(given, { schema, options }) {
  const parts = schema.$defs;
  const survey = filled(given, schema);
  const storeys = (survey.storeys ?? []).map((storey) => ({
    ...known(storey),
    members: (storey.members ?? []).map((member) => filled(member, parts.Member)),
  }));
  const p25 = survey.p25 && filled(survey.p25, parts.P25);
  return { ...survey, hazards: known(survey.hazards), storeys, p25, options };
}
